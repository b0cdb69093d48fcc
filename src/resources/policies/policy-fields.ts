import { actionsField, repeatedActions } from "../alerts/action-uses";
import { mapOf, records, setOf, sortedJson } from "../fields/collections";
import { viaExtension } from "../fields/extended";
import { type Field, type Fields, type Inputs, UNKNOWN } from "../fields/field";
import { isObject, mapValues } from "../fields/paths";
import {
    flag,
    id,
    idOrZero,
    integer,
    LONG,
    name,
    noLeadingBacktick,
    notEmpty,
    prose,
    quoted,
    ruled,
    text,
} from "../fields/types";
import { defineFields, type FaultIn, type Values } from "../fields/values";
import { createCall, updateCall } from "../kind/call";
import { positive } from "../shared/enterprise";
import { modulesIn, modulesType } from "./policy-modules";

export const agentsField = {
    type: mapOf(ruled(notEmpty), id),
    doc: "The agents' ids, under keys of your own that identify them for good.",
    unmanaged: true,
    ref: "Agent",
    read: true,
} satisfies Field;

const alertFields = defineFields({
    module: {
        type: text(LONG, notEmpty),
        doc: "The key of a module in `modules`.",
        required: true,
        keyOf: "modules",
        read: true,
    },
    templateId: { type: id, doc: "When to fire.", required: true, ref: "AlertTemplate" },
    actions: actionsField,
    disabled: { type: flag, doc: "Keeps the alert from firing." },
    standby: {
        type: flag,
        doc: "Lets the alert fire without running its actions. Only a `PortablePolicy` takes it.",
        ...viaExtension,
    },
});

export type PolicyAlert = Values<typeof alertFields>;

export const alertsField = {
    type: records("PolicyAlert", alertFields),
    doc: "The alerts on the policy's modules.",
    unmanaged: true,
    read: true,
} satisfies Field;

function moduleRefusal(from: string, to: string): string | undefined {
    const before = Object.entries(modulesIn(from));
    const after = modulesIn(to);
    for (const [key, b] of Object.entries(after)) {
        if (before.some(([old, a]) => (old === key || a.name === b.name) && (a.kind !== b.kind || a.type !== b.type))) {
            return `changes the kind or type of ${key}, which a policy cannot. Give it a new key and name, or remove it in one update and add it in the next`;
        }
        const [former] = before.find(([old, a]) => old !== key && old in after && a.name === b.name) ?? [];
        if (former !== undefined)
            return `gives ${key} the name that ${former} has now, which would mix up their histories. Rename ${former} first, in an update of its own`;
    }
    return undefined;
}

const members = defineFields({
    agents: agentsField,
    groupIds: {
        type: setOf(id),
        doc: "Groups whose agents the server keeps in the policy, as they join and leave.",
        unmanaged: true,
        ref: "Group",
        read: true,
    },
    modules: {
        type: modulesType,
        doc: "The modules, under keys of your own that identify them for good. Each has a `kind` and that class's inputs; its name defaults to its key.",
        unmanaged: true,
        read: true,
        lossy: (cell) =>
            sortedJson(
                Object.fromEntries(
                    Object.entries(modulesIn(cell)).map(([key, { privacyPassword, ...rest }]) => [key, rest]),
                ),
            ),
        refuse: moduleRefusal,
    },
    alerts: alertsField,
    plugins: {
        type: setOf(text(LONG, notEmpty)),
        doc: "The command lines of agent plugins. They need remote configuration on the agent.",
        unmanaged: true,
        read: true,
    },
    collectionIds: {
        type: setOf(id),
        doc: "The file collections that the agents get. They need remote configuration on the agent.",
        unmanaged: true,
        ref: "Collection",
        read: true,
    },
});

/** No read shows whether the server has applied a member, so a changed one must always lead to an apply. */
function alwaysApplied<F extends Fields>(fields: F): F {
    return mapValues(fields, (field) => ({ ...(field as Field), partial: true })) as F;
}

export const policyFields = defineFields({
    name: {
        type: name(LONG, noLeadingBacktick),
        doc: "The policy's name. Defaults to the Pulumi name.",
        required: true,
        read: "name",
    },
    groupId: {
        type: idOrZero,
        doc: "The group that owns it. Omit it for all. It does not choose the agents.",
        ref: "Group",
        read: "id_group",
    },
    description: {
        type: prose(255),
        doc: "Free text about the policy.",
        empty: "space",
        read: "description",
    },
    ...alwaysApplied(members),
    applyTimeout: {
        type: integer(1),
        doc: "Seconds to wait for the server to apply the policy.",
        default: 600,
        local: true,
    },
});

export type PolicyFields = typeof policyFields;

const slots = ["name", "groupId", "description"] as const;
export const createPolicy = createCall(policyFields, {
    op2: "create_policy",
    slots,
    format: "json",
    success: positive,
});
export const updatePolicy = updateCall(policyFields, {
    op2: "update_policy",
    slots,
    format: "json",
    success: positive,
});

/** The faults that involve several of `agents`, `modules` and `alerts`, which both classes of policy have. */
export function memberFaults(
    values: { alerts?: PolicyAlert[] },
    { agents, modules, alerts }: Inputs,
): FaultIn<PolicyFields>[] {
    const faults: FaultIn<PolicyFields>[] = [];
    const keys = Object.keys(isObject(modules) ? modules : {});
    for (const [at, alert] of (Array.isArray(alerts) && modules !== UNKNOWN ? alerts : []).entries()) {
        const module: unknown = isObject(alert) ? alert.module : undefined;
        if (typeof module !== "string" || module === UNKNOWN || keys.includes(module)) continue;
        const known = keys.length > 0 ? `use one of ${quoted(keys)}` : "add it there";
        faults.push({
            path: `alerts[${at}].module`,
            reason: `is "${module}", which is not a key of modules; ${known}`,
        });
    }
    const seen = new Set<string>();
    for (const { module, templateId, actions } of values.alerts ?? []) {
        const pair = `template ${templateId} on ${module}`;
        if (seen.has(pair))
            faults.push({ path: "alerts", reason: `has ${pair} twice; give one alert all its actions` });
        seen.add(pair);
        faults.push(...repeatedActions("alerts", actions));
    }
    const keyById = new Map<string, string>();
    for (const [key, agentId] of Object.entries(isObject(agents) ? agents : {})) {
        const twin = agentId === UNKNOWN ? undefined : keyById.get(String(agentId));
        if (twin !== undefined)
            faults.push({ path: `agents.${key}`, reason: `is the same agent as agents.${twin}; remove one` });
        keyById.set(String(agentId), key);
    }
    return faults;
}
