/** Finding modules through the console extension, from their rows alone. */
import type { Row } from "../../client/replies";
import { fromStored, nameKey, toStored } from "../../client/text";
import { columnOf } from "../fields/cells";
import { allRows, rowsHaving, rowWithId } from "../rows/read";
import type { Found } from "../session/found";
import type { Freshness } from "../session/listing";
import type { Session } from "../session/session";
import { kindOf, type Traits } from "./module-classes";
import { moduleTable, ownerTable } from "./module-table";

/** A module's row, and that of its agent. Their text is in stored form. */
export interface StoredModule {
    row: Row;
    agent: Row;
}

export function traitsOf({ id_modulo, id_tipo_modulo, descripcion = "" }: Row): Traits {
    return { server: id_modulo, type: id_tipo_modulo, description: fromStored(descripcion) };
}

export function namesOf({ row, agent }: StoredModule): string[] {
    return [fromStored(columnOf(agent, "nombre")), fromStored(columnOf(row, "nombre"))];
}

/** Whether a name is stored in another form than the API writes, so that no call by name finds it. */
export function hasOddName({ nombre = "" }: Row): boolean {
    return toStored(fromStored(nombre)) !== nombre;
}

/** A module with its names and its agent only. `extra` is its kind. */
export function identityOf(module: StoredModule): Found<string> {
    const [{ row }, names] = [module, namesOf(module)];
    return {
        id: columnOf(row, "id_agente_modulo"),
        names,
        cells: { agentId: columnOf(row, "id_agente"), name: names[1] ?? "" },
        extra: kindOf(traitsOf(row), true),
    };
}

/** Every module. One whose agent is gone is in no page of the console, and is left out. */
export async function storedModules(session: Session): Promise<StoredModule[]> {
    const [modules, agents] = await Promise.all([
        allRows(session, moduleTable, "cached"),
        allRows(session, ownerTable, "cached"),
    ]);
    return modules.rows.flatMap((row) =>
        agents.having("id_agente", columnOf(row, "id_agente")).map((agent) => ({ row, agent })),
    );
}

/** The modules that have a parent, with their names and `parentId` only. */
export async function childModules(session: Session): Promise<Found[]> {
    const children = (await storedModules(session)).filter(({ row }) => Number(row.parent_module_id) > 0);
    return children.map((module) => ({
        ...identityOf(module),
        cells: { parentId: columnOf(module.row, "parent_module_id") },
    }));
}

async function withAgent(
    session: Session,
    row: Row | undefined,
    freshness: Freshness,
): Promise<StoredModule | undefined> {
    const agent = row && (await rowWithId(session, ownerTable, columnOf(row, "id_agente"), freshness));
    return row && agent && { row, agent };
}

export async function storedModule(
    session: Session,
    id: string,
    freshness: Freshness,
): Promise<StoredModule | undefined> {
    return withAgent(session, await rowWithId(session, moduleTable, id, freshness), freshness);
}

/** The agent's modules that have this name, as the console compares names. */
export async function storedModulesNamed(session: Session, agentId: string, name: string): Promise<StoredModule[]> {
    const where = { id_agente: agentId, nombre: toStored(name) };
    const [exact, odd] = await Promise.all([
        session.extension().then((extension) => extension.rows({ table: moduleTable.name, where })),
        oddlyNamed(session, agentId),
    ]);
    const others = odd
        .filter((row) => nameKey(fromStored(columnOf(row, "nombre"))) === nameKey(name))
        .filter((row) => !exact.some(({ id_agente_modulo: id }) => id === row.id_agente_modulo))
        .map((row) => storedModule(session, columnOf(row, "id_agente_modulo"), "fresh"));
    const all = await Promise.all([...exact.map((row) => withAgent(session, row, "fresh")), ...others]);
    return all.filter((module) => module !== undefined);
}

/** The database does not find these by their names. No write of ours makes one, so one read serves a whole run. */
function oddlyNamed(session: Session, agentId: string): Promise<Row[]> {
    return session.once(`odd names on agent ${agentId}`, async () =>
        (await rowsHaving(session, moduleTable, "id_agente", agentId, "fresh")).filter(hasOddName),
    );
}
