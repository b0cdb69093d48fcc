/** What a console holds in a stack's groups and agents that the stack does not. */
import { qualifiedId } from "../../lifecycle/identity";
import { agent } from "../../resources/agents/agent";
import { agentSafeMode } from "../../resources/agents/agent-safe-mode";
import { group } from "../../resources/agents/group";
import { moduleAlert } from "../../resources/alerts/module-alert";
import { inSession } from "../../resources/kind/extended";
import type { Kind } from "../../resources/kind/kind";
import { listModuleNames } from "../../resources/modules/module-reads";
import type { Found } from "../../resources/session/found";
import type { Session } from "../../resources/session/session";
import { namesOf } from "../stack/names";
import type { Unmanaged } from "./report";

/** Groups and agents in the stack's groups, the safe modes and modules of its agents, and alerts on any of those. */
export async function unmanagedIn(
    session: Session,
    managed: readonly { kind: Kind; id: string }[],
): Promise<Unmanaged[]> {
    const managedIds = new Set(managed.map(({ kind, id }) => qualifiedId(kind, id)));
    const has = (family: string, id: string | undefined): boolean => managedIds.has(`${family}:${id}`);
    const any = (family: string): boolean => managed.some(({ kind }) => (kind.family ?? kind.name) === family);
    const result: { kind: string; found: Found }[] = [];
    const add = <T>(
        family: string,
        all: Found<T>[],
        inside: (found: Found<T>) => boolean,
        kindOf: (found: Found<T>) => string = () => family,
    ): void => {
        const strays = all
            .filter((found) => inside(found) && !has(family, found.id))
            .sort((a, b) => Number(a.id) - Number(b.id));
        for (const found of strays) result.push({ kind: kindOf(found), found });
    };

    if (any("Group")) {
        add("Group", await inSession(session, group).find.all(session), ({ cells }) => has("Group", cells.parentId));
        add("Agent", await inSession(session, agent).find.all(session), ({ cells }) => has("Group", cells.groupId));
    }
    if (any("Agent") && session.usesExtension)
        add("AgentSafeMode", await inSession(session, agentSafeMode).find.all(session), ({ id }) => has("Agent", id));
    if (any("Agent"))
        add(
            "Module",
            await listModuleNames(session),
            ({ cells }) => has("Agent", cells.agentId),
            ({ extra }) => extra ?? "",
        );
    if (any("Agent") || any("Module")) {
        add(
            "ModuleAlert",
            await inSession(session, moduleAlert).find.all(session),
            ({ cells, extra }) => has("Module", cells.moduleId) || has("Agent", extra?.agentId),
        );
    }
    return Promise.all(
        result.map(async ({ kind, found }) => ({ kind, ...(await namesOf(session, found.names)), id: found.id })),
    );
}
