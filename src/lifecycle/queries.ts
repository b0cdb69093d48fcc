/** Finds existing objects by name, for the lookups. Results hold no secret. */
import { listServers, type Server } from "../client/account";
import { PandoraError } from "../client/errors";
import { nameKey } from "../client/text";
import { agent } from "../resources/agents/agent";
import { operatingSystem } from "../resources/agents/agent-fields";
import { descendsFrom, group } from "../resources/agents/group";
import type { Fields, Inputs } from "../resources/fields/field";
import { id as anId, quoted } from "../resources/fields/types";
import { nearest } from "../resources/fields/validate";
import { identifyByName, listModuleNames } from "../resources/modules/module-reads";
import type { Found } from "../resources/session/found";
import type { Session } from "../resources/session/session";
import { agentNameOf } from "../resources/shared/agent-names";

/** The one of `all` that has `name`, exactly or else as the console compares names. */
export function theOneNamed<T extends Found>(all: readonly T[], noun: string, name: unknown): T {
    if (typeof name !== "string" || name === "") throw new PandoraError(`Give the name of the ${noun} to look up.`);
    const own = (found: Found): string => found.names.at(-1) ?? "";
    const exact = all.filter((found) => own(found) === name);
    const matches = exact.length > 0 ? exact : all.filter((found) => nameKey(own(found)) === nameKey(name));
    const [match] = matches;
    if (match && matches.length === 1) return match;
    if (match) {
        const ids = matches.map(({ id }) => id).join(", ");
        throw new PandoraError(
            `The ${noun} name "${name}" is not unique (ids ${ids}). Rename all but one, or use the id.`,
        );
    }
    const near = nearest(name, all.map(own), 3);
    throw new PandoraError(
        `No ${noun} is named "${name}". ${near.length > 0 ? `Nearest: ${quoted(near)}.` : "This account sees none."}`,
    );
}

/** An object's id and the values of the fields at `paths`. */
export function valuesOf({ id, cells }: Found, fields: Fields, paths: readonly string[]): Inputs {
    const values = paths.map((path) => [
        path,
        fields[path] ? fields[path].type.fromCell(cells[path] ?? "") : cells[path],
    ]);
    return { id, ...Object.fromEntries(values) };
}

function checkedId(value: unknown, property: string): string {
    const parsed = anId.schema.safeParse(value);
    if (!parsed.success) throw new PandoraError(`${property} ${parsed.error.issues[0]?.message}.`);
    return String(parsed.data);
}

export interface AgentFilter {
    groupId?: string | number;
    subgroups?: boolean;
    os?: string | number;
    namePattern?: string;
}

/** The matching agents, by name. A group that does not exist is an error, lest a typo empty a policy. */
export async function agentsMatching(
    session: Session,
    { groupId, subgroups, os, namePattern }: AgentFilter,
): Promise<Found[]> {
    let all = await agent.find.all(session);
    if (groupId !== undefined) {
        const [wanted, groups] = [checkedId(groupId, "groupId"), await group.find.all(session)];
        if (!groups.some(({ id }) => id === wanted))
            throw new PandoraError(`This account sees no group with the id ${wanted}.`);
        const chosen = new Set(
            groups
                .filter(({ id }) => (subgroups ? descendsFrom(groups, id, wanted) : id === wanted))
                .map(({ id }) => id),
        );
        all = all.filter(({ cells }) => chosen.has(cells.groupId ?? ""));
    }
    if (os !== undefined) {
        const problem = operatingSystem.schema.safeParse(os).error?.issues[0]?.message;
        if (problem) throw new PandoraError(`os ${problem}.`);
        all = all.filter(({ cells }) => cells.os === operatingSystem.toCell(os));
    }
    if (namePattern !== undefined) {
        const source = namePattern
            .replace(/[\\^$.+()[\]{}|]/g, "\\$&")
            .replace(/\*+/g, ".*")
            .replaceAll("?", ".");
        const pattern = new RegExp(`^${source}$`, "isu");
        all = all.filter(({ names }) => pattern.test(names[0] ?? ""));
    }
    return all.sort((a, b) => ((a.names[0] ?? "") < (b.names[0] ?? "") ? -1 : 1));
}

export async function moduleOf(session: Session, args: { agentId?: unknown; name?: unknown }): Promise<Inputs> {
    const agentId = checkedId(args.agentId, "agentId");
    const agentName = await agentNameOf(session, agentId);
    const { name } = args;
    const direct =
        typeof name === "string" && name && (await identifyByName(session, { id: agentId, name: agentName }, name));
    const resultOf = ({ id, names, extra: kind }: Found<string>): Inputs => ({ id, agentId, name: names[1], kind });
    if (direct) return resultOf(direct);
    const siblings = (await listModuleNames(session)).filter(({ cells }) => cells.agentId === agentId);
    return resultOf(theOneNamed(siblings, `module of "${agentName}"`, name));
}

export async function serversOf(session: Session): Promise<{ servers: Server[]; names: string[]; master?: string }> {
    const servers = await listServers(session.api);
    return {
        servers,
        names: [...new Set(servers.map(({ name }) => name))],
        master: servers.find(({ master }) => master)?.name,
    };
}
