/** Finding agents through the console extension, which reads them singly or all at once. */
import type { Row } from "../../client/replies";
import { fromStored } from "../../client/text";
import { columnOf } from "../fields/cells";
import { extendedFields } from "../fields/extended";
import type { Cells } from "../fields/field";
import type { Table } from "../fields/storage";
import { NO_ID } from "../fields/types";
import { cellsInRow, cellsInRows } from "../rows/cells";
import { allRows, rowsHaving, rowsNamed, rowWithId, type Snapshot } from "../rows/read";
import type { Found } from "../session/found";
import type { Freshness } from "../session/listing";
import type { Session } from "../session/session";
import { isReachable, UNREACHABLE } from "../shared/agent-names";
import { agentTable } from "../shared/agent-table";
import { reportTables } from "../shared/reports";
import { agentFields } from "./agent-fields";
import { HAS_SECONDARY_GROUPS, REPORTING, toAgent } from "./agent-reads";
import { systemNameOf, systemTable } from "./agent-systems";
import { customFieldTable, customValueTable } from "./custom-tables";
import { customValueCells } from "./custom-values";

const fields = extendedFields(agentFields);

const secondaryGroups: Table = { name: "tagent_secondary_group", key: ["id"], others: { id_agent: "read" } };

const moduleTargets: Table = {
    name: "tagente_modulo",
    key: ["id_agente_modulo"],
    others: { id_agente: "read", nombre: "read", ip_target: "read" },
};

/** The table of agents, with all that their recipe needs of the extension. */
export const agentStorage: Table = {
    ...agentTable,
    others: { ...agentTable.others, alias_as_name: "number" },
    related: [customValueTable, systemTable, secondaryGroups, moduleTargets, ...reportTables],
};

/** The small tables that give an agent's ids their meaning. */
function catalogs(session: Session, freshness: Freshness): Promise<[customFields: Snapshot, systems: Snapshot]> {
    return Promise.all([allRows(session, customFieldTable, freshness), allRows(session, systemTable, freshness)]);
}

function foundIn(row: Row, own: Cells, values: readonly Row[], [customFields, systems]: [Snapshot, Snapshot]): Found {
    const cells = {
        ...own,
        osName: systemNameOf(systems, columnOf(row, "id_os")),
        ...customValueCells(values, customFields),
    };
    const found = toAgent(columnOf(row, "id_agente"), cells);
    if (fromStored(columnOf(row, "direccion")) !== own.address) found.padded = ["address"];
    if (row.agent_version) found.extra = REPORTING;
    if (!isReachable(row)) found.problem = UNREACHABLE;
    return found;
}

export async function allAgentRows(session: Session): Promise<Found[]> {
    const [{ rows }, cellsOf, values, secondary, known] = await Promise.all([
        allRows(session, agentTable, "recent"),
        cellsInRows(session, agentTable, fields, "recent"),
        allRows(session, customValueTable, "recent"),
        allRows(session, secondaryGroups, "recent"),
        catalogs(session, "recent"),
    ]);
    return rows.map((row) => {
        const id = columnOf(row, "id_agente");
        const found = foundIn(row, cellsOf(row), values.having("id_agent", id), known);
        if (secondary.having("id_agent", id).length > 0) found.remarks = [HAS_SECONDARY_GROUPS];
        return found;
    });
}

export async function agentRowWithId(session: Session, id: string, freshness: Freshness): Promise<Found | undefined> {
    const [row, values, known] = await Promise.all([
        rowWithId(session, agentTable, id, freshness),
        rowsHaving(session, customValueTable, "id_agent", id, freshness),
        catalogs(session, freshness),
    ]);
    return row && foundIn(row, await cellsInRow(session, agentTable, fields, row, freshness), values, known);
}

export async function agentRowsNamed(session: Session, name: string, freshness: Freshness): Promise<Found[]> {
    const rows = await rowsNamed(session, agentTable, "nombre", name, freshness);
    const found = await Promise.all(rows.map((row) => agentRowWithId(session, columnOf(row, "id_agente"), freshness)));
    return found.filter((one) => one !== undefined);
}

/** The ids of an agent and of those above it. */
export async function lineageInRows(session: Session, start: string): Promise<Set<string>> {
    const seen = new Set<string>();
    for (let at = start; at !== NO_ID && !seen.has(at);) {
        seen.add(at);
        at = (await rowWithId(session, agentTable, at, "fresh"))?.id_parent || NO_ID;
    }
    return seen;
}

/** The names of an agent's modules that have this address as their stored target. */
export async function modulesAimedAt(session: Session, agentId: string, address: string): Promise<string[]> {
    return (await rowsHaving(session, moduleTargets, "id_agente", agentId, "fresh"))
        .filter((row) => fromStored(columnOf(row, "ip_target")) === address)
        .map((row) => fromStored(columnOf(row, "nombre")));
}
