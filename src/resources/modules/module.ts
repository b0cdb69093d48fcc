/** The four kinds of module that the API creates. */
import { PandoraError } from "../../client/errors";
import type { Values } from "../fields/values";
import type { Kind } from "../kind/kind";
import { defineKind } from "../kind/recipe";
import { agentNameOf } from "../shared/agent-names";
import { type Layout, LAYOUTS } from "./module-calls";
import { dataFields, type ModuleFields, networkFields, pluginFields, snmpFields } from "./module-fields";
import { actsAsAuto } from "./module-form";
import { apiReads, type ModuleExtra, rowReadsOf } from "./module-found";
import { checkParent } from "./module-links";
import { type Description, planUpdate, sharedRecipe } from "./module-recipe";
import { moduleTable } from "./module-table";
import { layoutOf, pendingAfterCreate, storedByCreate } from "./module-writes";
import { checkPluginFields } from "./plugins";

export type { ModuleExtra };

const PASSWORDS_FOR = {
    noAuthNoPriv: [],
    authNoPriv: ["authPassword"],
    authPriv: ["authPassword", "privacyPassword"],
} as const;

/** Only a new SNMPv3 module needs its passwords declared: an adopted one has them already. */
function checkPasswords(values: Values<ModuleFields>): void {
    const { securityLevel = "noAuthNoPriv" } = values;
    const missing = PASSWORDS_FOR[securityLevel].filter((path) => !values[path]);
    if (missing.length === 0) return;
    throw new PandoraError(`${missing.join(" and ")} must be given for the security level ${securityLevel}.`);
}

const WITHOUT_EXTENSION = "Updates leave alone whatever the web console has set of the inputs marked †.";

const WITH_EXTENSION =
    "An omitted input that only the extension can read, such as `tagIds`, keeps the value that the console has. `drift --unmanaged` lists it.";

function moduleKind(own: Layout, fields: ModuleFields, description: Description): Kind<ModuleExtra> {
    const { withoutExtension = [], withExtension = [] } = description.docs;
    const docs = {
        ...description.docs,
        withoutExtension: [...withoutExtension, WITHOUT_EXTENSION],
        withExtension: [...withExtension, WITH_EXTENSION],
    };
    return defineKind<ModuleFields, ModuleExtra>({
        ...sharedRecipe(own, fields, { ...description, docs }),
        find: apiReads(description.name, fields),
        create: {
            sends: [...new Set(Object.values(LAYOUTS).flatMap(({ create }) => create.carries))],
            async prepare(session, values) {
                await checkPluginFields(session, values);
                await checkParent(session, values);
                checkPasswords(values);
                const [layout, agentName] = [layoutOf(own, values), await agentNameOf(session, values.agentId)];
                return async () => {
                    const id = await LAYOUTS[layout].create.send(session, values, agentName);
                    // The console merges a plugin's fields with their defaults, so such a module must be read back.
                    if (own === "plugin") return id;
                    // 772 ignores the slot of `escalateAfter`. A read shows that, and the extension then writes it.
                    if (session.usesExtension && values.escalateAfter) return id;
                    const extra = { unreachable: false, secretFields: [] };
                    return {
                        id,
                        names: [agentName, values.name],
                        cells: storedByCreate(fields, layout, values),
                        extra,
                    };
                };
            },
            pending: (values) => pendingAfterCreate(fields, layoutOf(own, values), values),
        },
        update: { plan: (session, change) => planUpdate(session, fields, own, change) },
        codegen: { omit: async (session, { values }) => ((await actsAsAuto(session, own, values)) ? ["target"] : []) },
        extension: { table: moduleTable, find: rowReadsOf(description.name, fields) },
    });
}

export const networkModule = moduleKind("network", networkFields, {
    name: "NetworkModule",
    noun: "network module",
    docs: {
        summary: "A ping or TCP check that the server runs against a host.",
        example: `{ agentId: host.id, name: "Latency", type: "remote_icmp", warning: { min: 100 }, critical: { min: 250 } }`,
    },
});

export const dataModule = moduleKind("data", dataFields, {
    name: "DataModule",
    noun: "data module",
    docs: {
        summary: "A value that a software agent or a script reports.",
        example: `{ agentId: host.id, name: "CPU load", warning: { min: 80 }, critical: { min: 95 } }`,
        notes: [
            "It does not make a software agent collect the value: the agent's own configuration must have a module of this name. Unless the agent's mode is `normal`, [its reports overwrite](../server.md#what-reports-overwrite) `description` and `interval`. Omit them, and that is no drift.",
        ],
    },
});

export const pluginModule = moduleKind("plugin", pluginFields, {
    name: "PluginModule",
    noun: "plugin module",
    docs: {
        summary: "A check that the server runs through one of its plugins.",
        example: `{
    agentId: host.id,
    name: "DNS",
    type: "generic_proc",
    pluginId: pandora.getPluginOutput({ name: "DNS Plugin" }).id,
    fields: { 1: "192.0.2.10", 2: "example.com", 3: "192.0.2.53" },
}`,
        withoutExtension: [
            "A refresh takes one call for each plugin module, since the console's listing cannot give its fields. Fields that are not declared are checked for drift only if the account may list plugins.",
        ],
        withExtension: [
            "The module keeps a copy of its plugin's fields. One that has an old default, or lacks a field that the plugin's parameters use, shows as drift in `fields`.",
        ],
    },
});

export const snmpModule = moduleKind("snmp", snmpFields, {
    name: "SnmpModule",
    noun: "SNMP module",
    docs: {
        summary: "An OID that the server polls, with SNMP 1, 2c or 3.",
        example: `{ agentId: host.id, name: "Uptime", oid: ".1.3.6.1.2.1.1.3.0", community: config.requireSecret("community") }`,
        notes: ["After a change from version 3, the console keeps the old credentials, unused."],
        withoutExtension: [
            "A refresh takes one call for each version 3 module.",
            "An earlier release stored a `privacyPassword` with a space or punctuation in a form that the server cannot use, so that the module never gets data. Any update of the module, such as a new `description`, sends the password again and mends it.",
        ],
    },
});
