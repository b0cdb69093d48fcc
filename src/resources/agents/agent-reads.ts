/** Finding agents. No call reads one agent whole, so all reads share one listing of the agents alone. */
import { z } from "zod";
import { PandoraError } from "../../client/errors";
import { agentNameOrWords } from "../../client/find";
import { cell, json } from "../../client/replies";
import { nameKey, raw } from "../../client/text";
import { emptyRow, ODD_NAME, readTree } from "../../client/tree";
import { readCells, readNames } from "../core/cells";
import type { Cells } from "../core/field";
import type { Found, Known } from "../core/kind";
import { hiddenError } from "../core/listed";
import { type Freshness, listing } from "../core/listing";
import type { Session } from "../core/session";
import { agentFields, CLUSTER_OS } from "./agent-fields";

const COLUMNS = ["agent_id", ...readNames(agentFields)];
const EMPTY = emptyRow(COLUMNS);

export const UNREACHABLE = "its name is stored in a form that the API cannot find; rename it in the web console";

/** The `extra` of an agent for which a software agent has reported. */
export const REPORTING = "reporting";

export const agents = listing(
    async (session) => {
        const byId = new Map<string, Found>();
        let groupId: string | undefined;
        for (const row of await readTree(session.api, [...COLUMNS, "group_id", "agent_version"])) {
            if (row.type_row === "group") groupId = row.group_id;
            if (row.type_row !== "agent" || row.agent_id === undefined) continue;
            const found = byId.get(row.agent_id) ?? toAgent(row.agent_id, readCells(agentFields, { ...EMPTY, ...row }));
            if (row.agent_version) found.extra = REPORTING;
            if (row[ODD_NAME]) found.problem = UNREACHABLE;
            if (groupId !== found.cells.groupId) found.remarks = ["its secondary groups cannot be set through the API"];
            byId.set(found.id, found);
        }
        return byId;
    },
    { amended: true },
);

export function toAgent(id: string, cells: Cells): Found {
    const problem = cells.os === CLUSTER_OS ? "it belongs to a cluster, which the API cannot manage" : undefined;
    return { id, names: [cells.name ?? ""], cells, problem };
}

const idByName = json(z.object({ type: z.literal("array"), data: z.record(z.string(), cell).or(z.array(cell)) }));

/** The id that calls by this name reach, whoever may see it, or `"0"`. */
export function agentIdOf(session: Session, name: string): Promise<string> {
    const request = { op2: "agent_id", slots: [raw(name)], format: "json" } as const;
    return session.api.get(request, (body) => Object.values(idByName(body)?.data ?? {})[0]);
}

/** An agent by id, with its name only. That name is proved to lead back to it, as calls by name need. */
export function identifyAgent(session: Session, id: string): Promise<Found | undefined> {
    return session.once(`Agent:${id}`, async () => {
        const name = await agentNameOrWords(session.api, id);
        const reached = await agentIdOf(session, name);
        if (reached === "0") return undefined;
        return { id, names: [name], cells: {}, problem: reached === id ? undefined : sharedName(reached) };
    });
}

export function sharedName(otherId: string): string {
    return `it has the same name as agent ${otherId}, which the API would take for it; rename or delete one in the web console`;
}

/** The name by which calls reach the agent with this id. */
export async function agentNameOf(session: Session, id: string | undefined): Promise<string> {
    const found = await identifyAgent(session, id ?? "0");
    if (!found) throw new PandoraError(`this account sees no agent with the id ${id}. Run \`pulumi refresh\`.`);
    if (found.problem) throw new PandoraError(`agent ${id} cannot be used: ${found.problem}.`);
    return found.names[0] ?? "";
}

export async function readAgent(
    session: Session,
    { id, names }: Known,
    freshness: Freshness,
): Promise<Found | undefined> {
    const [name = ""] = names;
    const listed = (await agents(session).get(freshness)).get(id);
    if (listed) return listed;
    if ((await agentIdOf(session, name)) !== id) return undefined;
    const again = (await agents(session).get("fresh")).get(id);
    if (again) return again;
    if ((await agentNameOrWords(session.api, id)) !== name) throw hiddenError();
    // The listing goes group by group, so it lacks an agent whose group is gone.
    return toAgent(id, { name, groupId: "0" });
}

export async function findAgents(session: Session, { name = "" }: Cells, freshness: Freshness): Promise<Found[]> {
    const id = await agentIdOf(session, name);
    if (id === "0") return [];
    const found = await readAgent(session, { id, names: [name], cells: {} }, freshness);
    const twins = (await agentsByName(session)).get(nameKey(name)) ?? [];
    return found ? [found, ...twins.filter((twin) => twin.id !== id)] : [];
}

const indexes = new WeakMap<Map<string, Found>, Map<string, Found[]>>();

/** 772 lets agents share a name. Twins are never this run's own, so an index of the listing as fetched will do. */
async function agentsByName(session: Session): Promise<Map<string, Found[]>> {
    const all = await agents(session).get("cached");
    let index = indexes.get(all);
    if (!index) {
        indexes.set(all, (index = new Map()));
        for (const found of all.values()) {
            const key = nameKey(found.names[0] ?? "");
            index.set(key, [...(index.get(key) ?? []), found]);
        }
    }
    return index;
}
