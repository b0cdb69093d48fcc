/** The changes of rows that give an idle downtime its targets, through the console extension. */
import type { RowChange } from "../../client/extension";
import type { Row } from "../../client/replies";
import { columnOf } from "../fields/cells";
import type { Table } from "../fields/storage";
import { isOn } from "../fields/types";
import { requireModule } from "../modules/module-reads";
import { rowsHaving } from "../rows/read";
import type { Session } from "../session/session";
import { downtimeAgents, downtimeModules } from "../shared/downtimes";

const rowsOf = (session: Session, table: Table, downtimeId: string): Promise<readonly Row[]> =>
    rowsHaving(session, table, "id_downtime", downtimeId, "fresh");

/** The deletes and inserts that turn `rows` into `wanted`. Rows are told apart by `column`. */
function changesIn(
    table: Table,
    downtimeId: string,
    column: string,
    rows: readonly Row[],
    wanted: readonly Row[],
): { deletes: RowChange[]; inserts: RowChange[] } {
    const link = { id_downtime: downtimeId };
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
    const wanted = agentIds.map((agentId) => ({ id_agent: agentId, all_modules: "1" }));
    const rows = await rowsOf(session, downtimeAgents, id);
    const { deletes, inserts } = changesIn(downtimeAgents, id, "id_agent", rows, wanted);
    return [...deletes, ...inserts];
}

/** The server finds a downtime's modules through its agents, so each module's agent gets a row too. */
export async function moduleChanges(session: Session, id: string, moduleIds: readonly string[]): Promise<RowChange[]> {
    const wanted = await Promise.all(
        moduleIds.map(async (moduleId) => ({
            id_agent: (await requireModule(session, moduleId)).agentId,
            id_agent_module: moduleId,
        })),
    );
    const [moduleRows, agentRows] = await Promise.all([
        rowsOf(session, downtimeModules, id),
        rowsOf(session, downtimeAgents, id),
    ]);
    // On 772 an agent with "all modules" and none listed is quiet as a whole. No input declares that, so it stays.
    const listed = new Set(moduleRows.map((row) => row.id_agent));
    const whole = agentRows.filter((row) => isOn(row.all_modules) && !listed.has(row.id_agent));
    const agentIds = new Set([...wanted, ...whole].map((row) => columnOf(row, "id_agent")));
    const wantedAgents = [...agentIds].map((agentId) => ({ id_agent: agentId, all_modules: "0" }));

    const modules = changesIn(downtimeModules, id, "id_agent_module", moduleRows, wanted);
    const agents = changesIn(downtimeAgents, id, "id_agent", agentRows, wantedAgents);
    // The extension deletes an agent's modules along with it, so those go first.
    return [...modules.deletes, ...agents.deletes, ...agents.inserts, ...modules.inserts];
}
