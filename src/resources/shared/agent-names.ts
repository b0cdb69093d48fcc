/** Most calls take an agent by its name, while a program knows it by its id. These lead from one to the other. */
import { z } from "zod";
import { PandoraError } from "../../client/errors";
import { agentNameOrWords } from "../../client/find";
import { cell, json, type Row } from "../../client/replies";
import { fromStored, raw, toStored } from "../../client/text";
import { columnOf } from "../fields/cells";
import { NO_ID } from "../fields/types";
import { rowsNamed, rowWithId } from "../rows/read";
import { type Found, ownName } from "../session/found";
import type { Session } from "../session/session";
import { agentTable } from "./agent-table";

export const UNREACHABLE = "its name is stored in a form that the API cannot find; rename it in the web console";

const idByName = json(z.object({ type: z.literal("array"), data: z.record(z.string(), cell).or(z.array(cell)) }));

/** The id of the agent that calls by this name reach, even if the account may not see it, or {@link NO_ID}. */
export function agentIdOf(session: Session, name: string): Promise<string> {
    const request = { op2: "agent_id", slots: [raw(name)], format: "json" } as const;
    return session.api.get(request, (body) => Object.values(idByName(body)?.data ?? {})[0]);
}

/**
 * An agent by id, with its name only. The console answers an unknown id with a sentence that looks like a name, and
 * two agents can share a name, so the name is checked to lead back to this id.
 */
export function identifyAgent(session: Session, id: string): Promise<Found | undefined> {
    return session.once(`Agent:${id}`, async () => {
        if (session.usesExtension) return identifyByRow(session, id);
        const name = await agentNameOrWords(session.api, id);
        const reached = await agentIdOf(session, name);
        if (reached === NO_ID) return undefined;
        return { id, names: [name], cells: {}, problem: reached === id ? undefined : sharedName(reached) };
    });
}

/** Whether an agent's row has its name in the form that the API's calls look for. */
export function isReachable({ nombre: stored = "" }: Row): boolean {
    return toStored(fromStored(stored)) === stored;
}

async function identifyByRow(session: Session, id: string): Promise<Found | undefined> {
    // Another process of this run may have created the agent since the table was read.
    const cached = await rowWithId(session, agentTable, id, "cached");
    const row = cached ?? (await rowWithId(session, agentTable, id, "fresh"));
    if (!row) return undefined;
    const name = fromStored(columnOf(row, "nombre"));
    const found = { id, names: [name], cells: {} };
    if (!isReachable(row)) return { ...found, problem: UNREACHABLE };
    // A call by name reaches the agent with the lowest id.
    const twins = await rowsNamed(session, agentTable, "nombre", name, cached ? "cached" : "fresh");
    const reached = twins.find(isReachable)?.id_agente ?? id;
    return { ...found, problem: reached === id ? undefined : sharedName(reached) };
}

export function sharedName(otherId: string): string {
    return `it has the same name as agent ${otherId}, which the API would take for it; rename or delete one in the web console`;
}

/** The name by which calls reach the agent with this id. */
export async function agentNameOf(session: Session, id: string): Promise<string> {
    const found = await identifyAgent(session, id);
    if (!found) throw new PandoraError(`this account sees no agent with the id ${id}. Run \`pulumi refresh\`.`);
    if (found.problem) throw new PandoraError(`agent ${id} cannot be used: ${found.problem}.`);
    return ownName(found);
}
