/** The changes of rows that give an idle downtime its targets, through the console extension. */
import type { RowChange } from "../../client/extension";
import type { Row } from "../../client/replies";
import { columnOf } from "../fields/cells";
import type { Table } from "../fields/storage";
import { requireModule } from "../modules/module-reads";
import { rowsHaving } from "../rows/read";
import type { Session } from "../session/session";
import { downtimeAgents, downtimeModules } from "../shared/downtimes";

/** The deletes and inserts that leave a row in `table` for each of `wanted`, which are told apart by `column`. */
async function changesIn(
    session: Session,
    table: Table,
    downtimeId: string,
    column: string,
    wanted: readonly Row[],
): Promise<{ deletes: RowChange[]; inserts: RowChange[] }> {
    const link = { id_downtime: downtimeId };
    const rows = await rowsHaving(session, table, "id_downtime", downtimeId, "fresh");
    const [have, want] = [new Set(rows.map((row) => row[column])), new Set(wanted.map((row) => row[column]))];
    return {
        deletes: rows
            .filter((row) => !want.has(row[column]))
            .map((row) => ({ verb: "delete", table: table.name, key: { id: columnOf(row, "id") }, expect: link })),
        inserts: wanted
            .filter((row) => !have.has(row[column]))
            .map((row) => ({ verb: "insert", table: table.name, values: { ...row, ...link } })),
    };
}

export async function agentChanges(session: Session, id: string, agentIds: readonly string[]): Promise<RowChange[]> {
    const rows = agentIds.map((agentId) => ({ id_agent: agentId, all_modules: "1" }));
    const { deletes, inserts } = await changesIn(session, downtimeAgents, id, "id_agent", rows);
    return [...deletes, ...inserts];
}

/** The server finds a downtime's modules through its agents, so each module's agent gets a row too. */
export async function moduleChanges(session: Session, id: string, moduleIds: readonly string[]): Promise<RowChange[]> {
    const moduleRows = await Promise.all(
        moduleIds.map(async (moduleId) => ({
            id_agent: (await requireModule(session, moduleId)).agentId,
            id_agent_module: moduleId,
        })),
    );
    const agentIds = new Set(moduleRows.map((row) => row.id_agent));
    const agentRows = [...agentIds].map((agentId) => ({ id_agent: agentId, all_modules: "0" }));
    const [modules, agents] = await Promise.all([
        changesIn(session, downtimeModules, id, "id_agent_module", moduleRows),
        changesIn(session, downtimeAgents, id, "id_agent", agentRows),
    ]);
    // The extension deletes an agent's modules along with it, so those go first.
    return [...modules.deletes, ...agents.deletes, ...agents.inserts, ...modules.inserts];
}
