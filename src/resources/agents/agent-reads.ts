/** Finding agents through the API. No call reads one agent whole, so all reads share one listing of the agents alone. */
import { agentNameOrWords } from "../../client/find";
import { nameKey } from "../../client/text";
import { emptyRow, ODD_NAME, readTree } from "../../client/tree";
import { columnOf, paddedIn, readCells, readNames } from "../fields/cells";
import type { Cells } from "../fields/field";
import { NO_ID } from "../fields/types";
import { fromValues } from "../fields/values";
import { type Found, type Known, ownName } from "../session/found";
import { hiddenError } from "../session/listed";
import { type Freshness, listing } from "../session/listing";
import type { Session } from "../session/session";
import { agentIdOf, UNREACHABLE } from "../shared/agent-names";
import { agentFields, CLUSTER_OS } from "./agent-fields";

const COLUMNS = ["agent_id", ...readNames(agentFields)];
const EMPTY = emptyRow(COLUMNS);

/** The `extra` of an agent for which a software agent has reported. */
export const REPORTING = "reporting";

export const HAS_SECONDARY_GROUPS = "its secondary groups cannot be set through the API";

/** Every agent, by id. The console lists an agent again under each of its secondary groups. */
export const agents = listing(
    async (session) => {
        const byId = new Map<string, Found>();
        let groupId: string | undefined;
        for (const row of await readTree(session.api, [...COLUMNS, "group_id", "agent_version"])) {
            if (row.type_row === "group") groupId = row.group_id;
            if (row.type_row !== "agent" || row.agent_id === undefined) continue;
            const found = byId.get(row.agent_id) ?? toAgent(row.agent_id, readCells(agentFields, { ...EMPTY, ...row }));
            found.padded = paddedIn(agentFields, row, ["address"]);
            if (row.agent_version) found.extra = REPORTING;
            if (row[ODD_NAME]) found.problem = UNREACHABLE;
            if (groupId !== found.cells.groupId) found.remarks = [HAS_SECONDARY_GROUPS];
            byId.set(found.id, found);
        }
        return byId;
    },
    { amended: true },
);

export function toAgent(id: string, cells: Cells): Found {
    const problem =
        Number(cells.os) === CLUSTER_OS ? "it belongs to a cluster, which the API cannot manage" : undefined;
    return { id, names: [columnOf(cells, "name")], cells, problem };
}

export async function readAgent(
    session: Session,
    known: Omit<Known, "cells">,
    freshness: Freshness,
): Promise<Found | undefined> {
    const [id, name] = [known.id, ownName(known)];
    const listed = (await agents(session).get(freshness)).get(id);
    if (listed) return listed;
    if ((await agentIdOf(session, name)) !== id) return undefined;
    const again = (await agents(session).get("fresh")).get(id);
    if (again) return again;
    if ((await agentNameOrWords(session.api, id)) !== name) throw hiddenError();
    // The listing goes group by group, so it lacks an agent whose group is gone.
    return toAgent(id, fromValues(agentFields, { name, groupId: NO_ID }));
}

export async function findAgents(session: Session, { name }: { name: string }, freshness: Freshness): Promise<Found[]> {
    const id = await agentIdOf(session, name);
    if (id === NO_ID) return [];
    const found = await readAgent(session, { id, names: [name] }, freshness);
    const twins = (await agentsByName(session)).get(nameKey(name)) ?? [];
    return found ? [found, ...twins.filter((twin) => twin.id !== id)] : [];
}

const indexes = new WeakMap<Map<string, Found>, Map<string, Found[]>>();

/**
 * 772 lets several agents have one name. This run never creates such a twin, so the index is built once for each fetch
 * of the listing and is not amended.
 */
async function agentsByName(session: Session): Promise<Map<string, Found[]>> {
    const all = await agents(session).get("cached");
    let index = indexes.get(all);
    if (!index) {
        indexes.set(all, (index = new Map()));
        for (const found of all.values()) {
            const key = nameKey(ownName(found));
            index.set(key, [...(index.get(key) ?? []), found]);
        }
    }
    return index;
}
