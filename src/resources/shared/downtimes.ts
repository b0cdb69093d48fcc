/** The console's downtimes as it lists them. */
import { z } from "zod";
import { cell, json, list, row } from "../../client/replies";
import { fromStored } from "../../client/text";
import { columnOf } from "../fields/cells";
import { WEEKDAYS } from "../fields/collections";
import { mapValues } from "../fields/paths";
import type { Table } from "../fields/storage";
import { isOn } from "../fields/types";
import { allRows } from "../rows/read";
import { rowsOrNone } from "../session/listed";
import type { Session } from "../session/session";

/** What a downtime can do, as the console stores it. */
export const DOWNTIME_TYPES = ["quiet", "disable_agents", "disable_agents_alerts", "disable_agent_modules"] as const;
export type DowntimeType = (typeof DOWNTIME_TYPES)[number];

/** The API cannot delete a downtime, so one is retired instead. It gets this after its name, which frees the name. */
export const RETIRED = /~retired-\d+$/;
/** A retired downtime is given an end this many seconds ago, which is past also for a server whose clock is slow. */
export const RETIRED_AGO = 60;

const COLUMNS = [
    ...(["id", "name", "description", "id_group", "date_from", "date_to", ...WEEKDAYS] as const),
    ...(["periodically_time_from", "periodically_time_to", "periodically_day_from", "periodically_day_to"] as const),
    ...(["type_downtime", "type_execution", "type_periodicity"] as const),
];
export type Header = Record<(typeof COLUMNS)[number], string>;

export interface DowntimeRow {
    row: Header;
    agentIds: string[];
    /** The API lists these only for a quiet downtime. */
    moduleIds: string[];
    /** Whether the server has started it and not yet ended it. Only the extension tells. */
    running?: boolean;
    /** The agents that it covers with "all modules". Only the extension tells. */
    wholeAgentIds?: string[];
}

const targets = (name: string, columns: Table["others"]): Table => ({
    name,
    key: ["id"],
    verbs: ["insert", "delete"],
    others: { id_downtime: "number", id_agent: "number", ...columns },
});

export const downtimeAgents = targets("tplanned_downtime_agents", { all_modules: "number" });
export const downtimeModules = targets("tplanned_downtime_modules", { id_agent_module: "number" });

export const downtimeTable: Table = {
    name: "tplanned_downtime",
    key: ["id"],
    verbs: ["delete"],
    others: {
        ...Object.fromEntries([...COLUMNS, "executed"].map((column) => [column, "read"])),
        ...{ description: "text", cron_interval_from: "text", cron_interval_to: "text" },
    },
    related: [downtimeAgents, downtimeModules],
};

const header = row(...COLUMNS);
const ids = cell.transform((joined) => joined.split(",").filter(Boolean));
const item = z.object({ id_downtime: cell, id_agents: ids, modules: ids });
const items = json(z.object({ type: z.literal("array"), data: z.array(item) }).transform(({ data }) => data));

export function loadDowntimes(session: Session): Promise<DowntimeRow[]> {
    return session.usesExtension ? fromRows(session) : fromApi(session);
}

async function fromRows(session: Session): Promise<DowntimeRow[]> {
    const [{ rows }, agents, modules] = await Promise.all([
        allRows(session, downtimeTable, "fresh"),
        allRows(session, downtimeAgents, "fresh"),
        allRows(session, downtimeModules, "fresh"),
    ]);
    return rows.map((row) => {
        const its = agents.having("id_downtime", columnOf(row, "id"));
        return {
            row: mapValues(row, (value) => fromStored(String(value))) as Header,
            agentIds: its.map((one) => columnOf(one, "id_agent")),
            moduleIds: modules
                .having("id_downtime", columnOf(row, "id"))
                .map((one) => columnOf(one, "id_agent_module")),
            running: isOn(row.executed),
            wholeAgentIds: its.filter((one) => isOn(one.all_modules)).map((one) => columnOf(one, "id_agent")),
        };
    });
}

async function fromApi(session: Session): Promise<DowntimeRow[]> {
    const all = { slots: [""], format: "json" } as const;
    const rows = await rowsOrNone(
        session,
        { op2: "all_planned_downtimes", ...all },
        list(header),
        "Planned downtime was not retrieved",
    );
    if (rows.length === 0) return [];
    const covered = await rowsOrNone(session, { op2: "planned_downtimes_items", ...all }, items, "No data to show.");
    const byId = new Map(covered.map((target) => [target.id_downtime, target]));
    return rows.map((row) => {
        const { id_agents: agentIds = [], modules: moduleIds = [] } = byId.get(row.id) ?? {};
        return { row, agentIds, moduleIds };
    });
}
