/**
 * Which agents and modules get reports. Unless an agent's mode is `normal`, the server copies settings from each report
 * into the agent and its data modules. A value that the client's `sendData` sends is such a report too.
 */
import { readTree } from "../../client/tree";
import type { Table } from "../fields/storage";
import { rowsHaving, rowWithId } from "../rows/read";
import { listing } from "../session/listing";
import type { Session } from "../session/session";
import { agentTable } from "./agent-table";

interface Reports {
    /** A software agent has reported. It gives its version, which `sendData` does not. */
    bySoftwareAgent: boolean;
    /** The interval of each data module that has had a value, by the module's id. */
    intervals: Map<string, number>;
}

const COLUMNS = [
    ...["agent_id", "agent_mode", "agent_version"],
    ...["module_id_agent_modulo", "module_id_module", "module_interval", "module_utimestamp"],
];
const [NORMAL_MODE, DATA_SERVER] = ["0", "1"];

/** The agents that take settings from reports, by id. No write of ours is a report, so one read serves a whole run. */
const learningAgents = listing(
    async (session) => {
        const byId = new Map<string, Reports>();
        let reports: Reports | undefined;
        for (const row of await readTree(session.api, COLUMNS)) {
            if (row.type_row === "agent") {
                reports = { bySoftwareAgent: row.agent_version !== undefined, intervals: new Map() };
                if (row.agent_id !== undefined && row.agent_mode !== NORMAL_MODE) byId.set(row.agent_id, reports);
            }
            const { module_id_agent_modulo: id, module_id_module: server, module_utimestamp: storedAt } = row;
            if (id !== undefined && server === DATA_SERVER && Number(storedAt) > 0)
                reports?.intervals.set(id, Number(row.module_interval));
        }
        return byId;
    },
    { amended: true },
);

const moduleIntervals: Table = {
    name: "tagente_modulo",
    key: ["id_agente_modulo"],
    others: { id_agente: "read", id_modulo: "read", module_interval: "read" },
};
const lastValues: Table = {
    name: "tagente_estado",
    key: ["id_agente_estado"],
    others: { id_agente: "read", id_agente_modulo: "read", utimestamp: "read" },
};

/** What the extension must offer for the functions below. */
export const reportTables: readonly Table[] = [moduleIntervals, lastValues];

async function reportsInRows(session: Session, agentId: string): Promise<Reports | undefined> {
    const agent = await rowWithId(session, agentTable, agentId, "cached");
    if (!agent || agent.modo === NORMAL_MODE) return undefined;
    const [modules, values] = await Promise.all([
        rowsHaving(session, moduleIntervals, "id_agente", agentId, "cached"),
        rowsHaving(session, lastValues, "id_agente", agentId, "cached"),
    ]);
    const fed = new Set(values.filter(({ utimestamp }) => Number(utimestamp) > 0).map((row) => row.id_agente_modulo));
    const reported = modules.filter((row) => row.id_modulo === DATA_SERVER && fed.has(row.id_agente_modulo));
    return {
        bySoftwareAgent: agent.agent_version !== "",
        intervals: new Map(reported.map((row) => [row.id_agente_modulo ?? "", Number(row.module_interval)])),
    };
}

/** What has been reported for an agent, if it takes settings from reports. */
async function reportsOf(session: Session, agentId: string): Promise<Reports | undefined> {
    if (session.usesExtension) return session.once(`reports of ${agentId}`, () => reportsInRows(session, agentId));
    return (await learningAgents(session).get("cached")).get(agentId);
}

/** Whether reports overwrite the settings of this data module. */
export async function isReportedModule(
    session: Session,
    agentId: string | undefined,
    moduleId: string,
): Promise<boolean> {
    const reports = agentId === undefined ? undefined : await reportsOf(session, agentId);
    return reports !== undefined && (reports.bySoftwareAgent || reports.intervals.has(moduleId));
}

/**
 * Whether `sendData` explains why an agent has the interval `actual`. Its report gives the module's interval as the
 * agent's. A software agent gives its own to the agent and to its modules alike, so where there is one, a module must
 * also show that it keeps to the `declared` interval.
 */
export async function isIntervalFromSendData(
    session: Session,
    agentId: string,
    actual: number | undefined,
    declared: number | undefined,
): Promise<boolean> {
    const reports = actual === declared ? undefined : await reportsOf(session, agentId);
    if (!reports) return false;
    const intervals = new Set<number | undefined>(reports.intervals.values());
    return intervals.has(actual) && (!reports.bySoftwareAgent || intervals.has(declared));
}
