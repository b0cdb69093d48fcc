/** The steps that change an agent. */
import { listServers } from "../../client/account";
import { isFault, PandoraError } from "../../client/errors";
import type { RowChange, RowValues } from "../../client/extension";
import { storedText } from "../fields/storage";
import { NO_ID, quoted } from "../fields/types";
import { only, type Path, type Values } from "../fields/values";
import { toFound, type TypedChange, type TypedFound, type TypedStep } from "../kind/recipe";
import { modules, moduleWithId } from "../modules/module-reads";
import { rowsHaving } from "../rows/read";
import { type Found, ownName } from "../session/found";
import { labelOf } from "../session/labels";
import type { Session } from "../session/session";
import { identifyAgent } from "../shared/agent-names";
import { agentTable } from "../shared/agent-table";
import { fitsSingleColumn, updateAgent, updateAgentField } from "./agent-calls";
import { type AgentFields, agentFields as fields, SYSTEMS } from "./agent-fields";
import { agents } from "./agent-reads";
import { lineageInRows, modulesAimedAt } from "./agent-rows";
import { withSystemId } from "./agent-systems";
import { customValueChanges, VALUE_LISTS } from "./custom-values";
import { agentLimitOf, descendsFrom } from "./group";

/** The names of the registered servers, the master first. */
export function serverNames(session: Session): Promise<string[]> {
    return session.once("servers", async () => [...new Set((await listServers(session.api)).map(({ name }) => name))]);
}

/** The server for an agent: the declared one, which must be registered, or else the master. */
export async function checkServer(session: Session, server: string | undefined): Promise<string> {
    const names = await serverNames(session);
    const [master] = names;
    if (master === undefined) {
        throw new PandoraError(
            "the console has no registered server, which an agent needs. Start pandora_server once.",
        );
    }
    if (server === undefined || names.includes(server)) return server ?? master;
    throw new PandoraError(`server is ${quoted([server])}, which is not registered. Use one of ${quoted(names)}.`);
}

type AgentValues = Values<AgentFields>;

export async function checkCascade(
    session: Session,
    { cascadeModuleId = NO_ID, parentId }: AgentValues,
): Promise<void> {
    if (cascadeModuleId === NO_ID || (await moduleWithId(session, cascadeModuleId))?.agentId === parentId) return;
    throw new PandoraError("cascadeModuleId is not a module of the agent in parentId. Choose one that is.");
}

/** Puts what this run wrote into the listing of agents, which is too costly to load again. */
export function record(session: Session, found: Found): Found {
    agents(session).amend((all) => all.set(found.id, found));
    return found;
}

/**
 * Whether to write single columns rather than the whole row. `update_agent` checks every column, so it refuses any
 * change to an agent in a full group, or whose server, parent or system is gone. `update_agent_field` checks only
 * what it is sent, but cannot write everything and does not add an address to the agent's list.
 */
async function needsSingleColumns(session: Session, change: TypedChange<AgentFields>): Promise<boolean> {
    const { found, changed, desired } = change;
    if (![...changed].every((path) => fitsSingleColumn(path, desired))) return false;

    const { server, parentId, groupId, os } = { ...found.values, ...desired };
    if (server === undefined || !(await serverNames(session)).includes(server)) return true;
    if (parentId !== NO_ID && !(await identifyAgent(session, parentId))) return true;
    const limit = await agentLimitOf(session, groupId);
    if (!changed.has("address"))
        return limit > 0 || !Object.values<number>(SYSTEMS).includes(Number(fields.os.type.toCell(os)));
    if (limit === 0) return false;
    return (await countInGroup(session, groupId)) >= limit;
}

async function countInGroup(session: Session, groupId: string): Promise<number> {
    if (session.usesExtension) return (await rowsHaving(session, agentTable, "id_grupo", groupId, "fresh")).length;
    return [...(await agents(session).get("recent")).values()].filter(({ cells }) => cells.groupId === groupId).length;
}

async function isAtOrBelow(session: Session, start: string, id: string): Promise<boolean> {
    if (session.usesExtension) return (await lineageInRows(session, start)).has(id);
    return descendsFrom((await agents(session).get("recent")).values(), start, id);
}

async function modulesWithTarget(session: Session, agentId: string, address: string): Promise<string[]> {
    if (session.usesExtension) return modulesAimedAt(session, agentId, address);
    const all = await modules(session)
        .get("cached")
        .catch((error: unknown) => {
            // A very large console may fail to list its modules, which is no reason to stop the update.
            if (!isFault(error, "crash")) throw error;
            return undefined;
        });
    return [...(all?.values() ?? [])].flatMap(({ row }) =>
        row.module_id_agent === agentId && row.module_ip_target === address ? [row.module_name ?? ""] : [],
    );
}

/**
 * Saving a module's web form replaces the target `auto` with the agent's address. That is no drift, but the module
 * then stays behind when the address changes.
 */
async function warnOfFixedTargets(session: Session, { id, names, values }: TypedFound<AgentFields>): Promise<void> {
    const fixed = values.address ? await modulesWithTarget(session, id, values.address) : [];
    if (fixed.length === 0) return;
    session.reporter.warn(
        `The agent ${labelOf(session, names)} leaves the address ${values.address}, which is the stored target of its modules ` +
            `${quoted(fixed)}. If the program gives them no \`target\`, run \`pulumi up --refresh\` next, so that they follow.`,
    );
}

export async function plan(session: Session, change: TypedChange<AgentFields>): Promise<TypedStep<AgentFields>[]> {
    const { found, desired, changed } = change;
    if (changed.size === 0) return [];
    if (changed.has("server")) await checkServer(session, desired.server);
    if (changed.has("cascadeModuleId") || changed.has("parentId")) await checkCascade(session, desired);
    if (changed.has("parentId") && (await isAtOrBelow(session, desired.parentId, found.id))) {
        throw new PandoraError("parentId is the agent itself or one below it. Choose another.");
    }

    if (changed.has("address") && change.done.size === 0) await warnOfFixedTargets(session, found);

    const values = { ...found.values, ...desired };
    const step = (key: string, write: () => Promise<unknown>): TypedStep<AgentFields>[] => {
        const run = async (): Promise<void> => {
            await write();
            record(session, toFound(fields, { ...found, values }));
        };
        return [{ key, fields: [...changed], run }];
    };
    if (await needsSingleColumns(session, change)) {
        return step("update_agent_field", () => updateAgentField(session, found.id, only(values, changed)));
    }
    values.server ??= await checkServer(session, undefined);
    if (!(await serverNames(session)).includes(values.server)) {
        throw new PandoraError(
            "the API makes this change only to an agent with a registered server. Declare `server`.",
        );
    }
    return step(updateAgent.op2, () => updateAgent.send(session, values, found.id));
}

/** {@link plan}, and one transaction for the values of custom fields. */
export async function planWithExtension(
    session: Session,
    change: TypedChange<AgentFields>,
): Promise<TypedStep<AgentFields>[]> {
    const { found, desired, changed } = change;
    const lists = VALUE_LISTS.filter((path) => changed.has(path));
    const byApi = new Set<Path<AgentFields>>(updateAgent.among(changed));
    if (changed.has("osName")) byApi.add("os");
    const steps = await plan(session, { ...change, desired: await withSystemId(session, desired), changed: byApi });
    if (changed.has("osName")) for (const step of steps) step.fields = [...step.fields, "osName"];

    const changes = lists.length > 0 ? await customValueChanges(session, found.id, change, lists) : [];
    // `new_agent` notes that the name was taken from the alias, which is untrue once the alias is another.
    const renamed = session.created.has(`Agent:${found.id}`) && desired.alias !== desired.name;
    if (changes.length === 0 && !renamed) return steps;
    const values: RowValues = renamed ? { alias_as_name: "0" } : {};
    const [key, expect] = [{ id_agente: found.id }, { nombre: storedText(ownName(found)) }];
    const own: RowChange = { verb: "update", table: agentTable.name, key, expect, values };
    return [...steps, { key: "rows", fields: lists, run: () => session.writeRows([own, ...changes]) }];
}
