/** What a module refers to and the API knows nothing of: its parent, its category and its type. */
import { PandoraError } from "../../client/errors";
import { ExtensionError, type RowValues } from "../../client/extension";
import type { Row } from "../../client/replies";
import { fromStored } from "../../client/text";
import { columnOf } from "../fields/cells";
import { storedText, type Table } from "../fields/storage";
import { NO_ID } from "../fields/types";
import type { SomeValues } from "../fields/values";
import type { TypedChange, TypedStep } from "../kind/recipe";
import { idColumnOf, rowsHaving, rowWithId } from "../rows/read";
import type { Freshness } from "../session/listing";
import type { Session } from "../session/session";
import type { ModuleFields } from "./module-fields";
import { categoryTable, moduleTable, typeTable } from "./module-table";
import { WEB } from "./web-fields";

/** The web form offers only the agent's own modules, and the console's delete would follow a circle without end. */
export async function checkParent(
    session: Session,
    { agentId, parentId = NO_ID }: SomeValues<ModuleFields>,
    ownId?: string,
): Promise<void> {
    const seen = new Set([ownId]);
    for (let id = parentId; id !== NO_ID;) {
        if (seen.has(id)) throw new PandoraError("parentId leads in a circle of parents. Choose another module.");
        seen.add(id);
        const row = await rowWithId(session, moduleTable, id, "fresh");
        if (id === parentId && row && row.id_agente !== agentId)
            throw new PandoraError("parentId is a module of another agent. Choose one of the same agent.");
        id = row?.parent_module_id || NO_ID;
    }
}

export async function categoryOf(session: Session, { id_category: id }: Row, freshness: Freshness): Promise<string> {
    const row = id && id !== NO_ID ? await rowWithId(session, categoryTable, id, freshness) : undefined;
    return fromStored(row?.name ?? "");
}

/** The id of the row that has the value of `values` in the column `by`. It is inserted if there is none. */
function idOfRow(
    session: Session,
    table: Table,
    by: string,
    values: RowValues,
    onInsert?: () => void,
): Promise<string> {
    const value = values[by] ?? "";
    return session.once(`${table.name} ${value}`, async () => {
        const find = async (): Promise<Row | undefined> => (await rowsHaving(session, table, by, value, "fresh"))[0];
        const known = await find();
        if (known) return columnOf(known, idColumnOf(table));
        try {
            const [id] = await session.writeRows([{ verb: "insert", table: table.name, values }]);
            onInsert?.();
            return id ?? value;
        } catch (error) {
            // Another run may have been faster.
            const added = error instanceof ExtensionError && error.code === "taken" && (await find());
            if (!added) throw error;
            return columnOf(added, idColumnOf(table));
        }
    });
}

/** The ids of categories differ between consoles, so a program gives the name. */
export function categorySteps(
    session: Session,
    { found, desired: { category, agentId, name }, changed }: TypedChange<ModuleFields>,
): TypedStep<ModuleFields>[] {
    if (!changed.has("category") || category === undefined || category === found.values.category) return [];
    async function run(): Promise<unknown> {
        const id = category ? await idOfRow(session, categoryTable, "name", { name: storedText(category) }) : NO_ID;
        return session.writeRows([
            {
                verb: "update",
                table: moduleTable.name,
                key: { id_agente_modulo: found.id },
                expect: { id_agente: agentId, nombre: storedText(name) },
                values: { id_category: id },
            },
        ]);
    }
    return [{ key: "category", fields: ["category"], run }];
}

/** The console's number for the family of web types, by which its form offers them. */
const WEB_FAMILY = "9";

/** A new Pandora Open has the web server and its form, but not the types, without which that server measures nothing. */
export async function addWebType(session: Session, type: string): Promise<void> {
    const id = (WEB as Partial<Record<string, number>>)[type];
    if (id === undefined) return;
    const values = {
        id_tipo: String(id),
        nombre: type,
        categoria: WEB_FAMILY,
        descripcion: storedText(`Web check (${type})`),
        icon: "server-web@svg.svg",
    };
    await idOfRow(session, typeTable, "id_tipo", values, () =>
        session.reporter.warn(
            `This console lacked the module type ${type}, which its server needs for such a check. It was added, and stays when the module is deleted.`,
        ),
    );
}
