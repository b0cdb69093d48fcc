import { PandoraError } from "../../client/errors";
import { readNames } from "../fields/cells";
import { type SomeValues, toValues, type Values } from "../fields/values";
import { defineKind, type TypedFound } from "../kind/recipe";
import { pluginFields } from "../modules/module-fields";
import { checkPluginFields } from "../modules/plugins";
import { ownName } from "../session/found";
import { foundIn } from "../session/listed";
import type { Session } from "../session/session";
import { confirmDeleted, enterpriseListed, enterpriseRows } from "../shared/enterprise";
import { moduleRows, type PolicyModuleRow } from "../shared/policy-links";
import { createPolicy, memberFaults, type PolicyFields, policyFields as fields } from "./policy-fields";
import { warningsOfModules } from "./policy-modules";
import { removeAgent, removeGroup } from "./policy-member-edits";
import { PolicyPlan } from "./policy-plan";
import { PolicyQueue } from "./policy-queue";
import { type MemberList, memberRows, type PolicyRows } from "./policy-rows";
import { liveValues, type PolicyHeader, withMembers } from "./policy-view";

/** Policies without their members. */
export const policyHeaders = enterpriseListed<PolicyHeader>("policy", async (session, request) => {
    const columns = ["id", "status", "apply_to_secondary_groups", ...readNames(fields)];
    return (await enterpriseRows(session, request, columns)).map((row) => ({
        ...foundIn(fields, "id", row),
        extra: { unapplied: Number(row.status) > 0, usesSecondaryGroups: Number(row.apply_to_secondary_groups) > 0 },
    }));
});

/** A policy without modules cannot show the layout of their listing, so the oldest policy's are read. */
export async function sampleModules(session: Session): Promise<PolicyModuleRow[]> {
    return session.once("sample of policy modules", async () => {
        const [oldest] = await policyHeaders.all(session);
        return oldest ? moduleRows(session, oldest.id) : [];
    });
}

/**
 * Refuses to take a list that answers HTTP 500 for empty where the stack has put members into it. They would show as
 * removed, and be added a second time.
 */
function requireLists({ crashed }: PolicyRows, held: SomeValues<PolicyFields>): void {
    const members: Record<MemberList, unknown[] | undefined> = {
        agents: Object.keys(held.agents ?? {}),
        groups: held.groupIds,
        plugins: held.plugins,
        collections: held.collectionIds,
        alerts: held.alerts,
        actions: held.alerts?.flatMap(({ actions = [] }) => actions),
    };
    const needed = crashed.filter((list) => members[list]?.length);
    if (needed.length === 0) return;
    throw new PandoraError(
        `the console answers HTTP 500 when asked for its ${needed.join(" and ")}, which does not prove that they ` +
            "are gone. Its PHP error log has the cause. If they were removed by hand, put one back in the web console.",
        "crash",
    );
}

function queueOf(session: Session, found: TypedFound<PolicyFields>, declared: SomeValues<PolicyFields>): PolicyQueue {
    return new PolicyQueue(session, found.id, ownName(found), declared.applyTimeout ?? fields.applyTimeout.default);
}

async function checkModules(session: Session, { modules = {} }: Values<PolicyFields>): Promise<void> {
    if (Object.keys(modules).length > 0) await sampleModules(session);
    for (const module of Object.values(modules)) await checkPluginFields(session, toValues(pluginFields, module));
}

const NO_STANDBY = "has an alert with standby, which the API cannot give a policy. Use a PortablePolicy";
const NO_THRESHOLD =
    "has an action with a threshold, which the API cannot give a policy. Set it on the AlertAction, or use a PortablePolicy";

export const policy = defineKind({
    name: "Policy",
    noun: "policy",
    fields,
    key: ["name"],
    validate: (values, inputs) => [
        ...memberFaults(values, inputs),
        ...(values.alerts?.some(({ actions }) => actions?.some(({ threshold }) => threshold !== undefined))
            ? [{ path: "alerts", reason: NO_THRESHOLD } as const]
            : []),
        ...(values.alerts?.some(({ standby }) => standby !== undefined)
            ? [{ path: "alerts", reason: NO_STANDBY } as const]
            : []),
    ],
    warnings: (_, { modules }) => warningsOfModules(modules),
    docs: {
        summary: "An Enterprise policy: these modules and alerts, on all these agents.",
        example: `{
    agents: { web1: host.id },
    modules: { ping: { kind: "network", name: "Ping", type: "remote_icmp_proc" } },
    alerts: [{ module: "ping", templateId: down.id }],
}`,
        notes: [
            "An update sends the differences, queues one apply and waits for it. The master server does the work, and needs `policy_manager 1`. After a failure or a time-out the policy stays in the stack, and the next `pulumi up` finishes it.",
            "Drift is checked on the policy's definition, not on the modules that it put on agents. Module text is read through a list that drops `;`, line breaks and tags, and a `privacyPassword` is not read. That list answers HTTP 500 when it is empty, so a lasting 500 on a policy without alerts reads as no modules.",
            "Removing a module or an agent deletes those modules from the agents, with their history. So does removing a group, also for an agent that `agents` then adds again. A module that was renamed in the console counts as another one. An agent that is in one of `groupIds` is not drift, nor one that has it as a secondary group where the policy is set to use those.",
            "A policy is deleted only once it has no agents. If the server leaves them merely marked, the delete stops and points to Delete all agents in the web console.",
            "A `data` module is sent with a configuration block that has no command, so it collects nothing by itself. A block that you complete in the web console is left alone.",
            "Modules of other kinds (web, WMI, prediction), alerts on outside modules and inventory links are left alone.",
        ],
    },
    requires: {
        standalone: true,
        enterprise: "Use PortablePolicy, which takes the same agents, modules and alerts and works on every edition.",
    },
    find: {
        all: async (session: Session) =>
            Promise.all((await policyHeaders.all(session)).map((header) => withMembers(session, header))),
        async byId(session, known, freshness) {
            const header = await policyHeaders.byId(session, known, freshness);
            if (header?.extra?.unapplied && freshness === "cached") {
                session.reporter.warn(
                    `The policy "${header.names[0]}" has changes that were not applied. Apply it in the web console.`,
                );
            }
            const found = header && (await withMembers(session, header, known.declared()));
            if (found?.extra && freshness === "cached") requireLists(found.extra, known.declared());
            return found;
        },
        async byKey(session, values, freshness) {
            const headers = await policyHeaders.byKey(session, values, freshness);
            return Promise.all(headers.map((header) => withMembers(session, header, values)));
        },
    },
    create: {
        sends: createPolicy.carries,
        async prepare(session, values) {
            await checkModules(session, values);
            return () => createPolicy.send(session, values);
        },
    },
    update: {
        async plan(session, change) {
            if (!session.created.has(`Policy:${change.found.id}`)) requireLists(change.original.extra, change.previous);
            await checkModules(session, change.desired);
            return new PolicyPlan(session, queueOf(session, change.found, change.desired), change).steps();
        },
    },
    delete: {
        async run(session, found, declared) {
            const { id } = found;
            const { agents, groups } = found.extra;
            requireLists(found.extra, { agents: declared.agents, groupIds: declared.groupIds });
            const queue = queueOf(session, found, declared);
            await queue.idle();
            // The groups are removed first, since the server would otherwise bring their agents back.
            for (const groupId of liveValues(groups, "id_group")) await queue.edit(removeGroup(id, groupId));
            for (const agentId of liveValues(agents, "id_agent")) await queue.edit(...removeAgent(id, agentId));
            if (agents.length + groups.length > 0) await queue.apply();
            if ((await memberRows(session, "agents_policy", id))?.length) {
                throw new PandoraError(
                    'its agents are still in it after the apply, and no call of the API removes them. Use "Delete all agents" in the web console, then try again.',
                );
            }
            await queue.edit({ op2: "delete_policy", id });
            await confirmDeleted(session, policyHeaders, found);
        },
    },
    codegen: {
        stockNames: [
            ...["Windows", "Linux"].map((os) => `Basic ${os} Monitoring`),
            ...["Solaris", "AIX", "HP-UX"].map((os) => `Basic ${os} Local Monitoring`),
            "Basic Remote Checks",
        ],
    },
});
