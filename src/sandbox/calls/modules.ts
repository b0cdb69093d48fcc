import type { Cells } from "../store/table";
import type { Row } from "../types";
import { type Call, type Handlers, sanitize } from "../wire/call";
import { BAD_PARAMETER, crash, NO_ID } from "../wire/reply";
import { decode, isFalsy } from "../wire/text";
import { refuseCluster, refuseClusterAgent } from "./agents";
import { createModule, deleteModule, pluginMacros, requireSnmp3Choices, unknownEvents } from "./module-rows";
import { inRelease, MODULE_SLOTS } from "./module-slots";

/** For each kind: what replies call it, the server that runs it (`id_modulo`), and how a create fails. */
export const MODULE_KINDS = {
    network: { noun: "network", title: "Network", server: 2, failure: "Could not be created the network module." },
    data: { noun: "data", title: "Data", server: 1, failure: "The data module could not be created." },
    plugin: { noun: "plugin", title: "Plugin", server: 4, failure: "The plugin module could not be created." },
    snmp: { noun: "SNMP", title: "SNMP", server: 2, failure: "The SNMP module could not be created." },
} as const;

export type ModuleKind = keyof typeof MODULE_KINDS;

export const moduleCalls: Handlers = {
    ...Object.fromEntries(
        (Object.keys(MODULE_KINDS) as ModuleKind[]).flatMap((kind) => [
            [`set create_${kind}_module`, (call: Call) => create(call, kind)],
            [`set update_${kind}_module`, (call: Call) => update(call, kind)],
        ]),
    ),
    "set delete_module": remove,
    "set enable_module": (call) => setDisabled(call, false),
    "set disable_module": (call) => setDisabled(call, true),
    "set module_custom_id"(call) {
        if (!call.db.first("tagente_modulo", { id_agente_modulo: call.id })) crash(call.scalar(NO_ID, "json"));
        call.module(call.id, "AW", "json");
        call.update("tagente_modulo", { id_agente_modulo: call.id }, { custom_id: call.id2 });
        return call.scalar(call.id2, "json");
    },
};

function create(call: Call, kind: ModuleKind): string {
    const { failure, server } = MODULE_KINDS[kind];
    const version3 = kind === "snmp" && call.text(14) === "3";
    const slots = MODULE_SLOTS[version3 ? "snmp3" : kind];
    const given = call.columns(inRelease(call, slots.create));
    const name = call.text(0);
    const type = call.integer(2);

    if (kind === "plugin" || kind === "snmp") refuseCluster(call);
    if (!name && (kind === "data" || kind === "snmp")) return `${failure} Module_name cannot be left blank.`;
    if (kind === "plugin" && !given.id_plugin) return `${failure} Id_plugin cannot be left blank.`;
    if (kind === "snmp" && (type < 15 || type > 18)) return `${failure} Invalid id_module_type for a SNMP module.`;
    const byAlias = call.text(slots.byAlias) === "1";
    const agents = byAlias ? call.agentsByAlias(call.id) : [call.agentNamed(call.id, "AW")];
    if (kind === "network") {
        if (type < 6 || type > 18) return `${failure} Id_module_type is not correct for network modules.`;
        if (type >= 12 && type <= 14) return "Module type does not exist";
    }

    const values: Cells = { ...given, id_modulo: server };
    values.disabled_types_event = unknownEvents(call.slot(slots.unknownEvents));
    for (const column of ["descripcion", "module_macros"]) {
        if (column in given && isFalsy(given[column])) values[column] = "";
    }
    if (kind === "plugin") values.macros = pluginMacros(call, given.id_plugin, given.macros);
    if (given.plugin_pass) values.plugin_pass = sanitize(decode(given.plugin_pass), call.release);
    if (version3) {
        requireSnmp3Choices(given, failure);
        values.custom_string_2 = sanitize(given.custom_string_2 ?? "", call.release);
    }
    const ids = agents
        .filter((agent) => call.rights.reaches(agent, "AW"))
        .map((agent) => createModule(call, agent, name, values));
    return byAlias ? `${ids.filter(Boolean).length} agents affected` : (ids[0] ?? failure);
}

/** No update checks the module's kind, or that the module has not been deleted. */
function update(call: Call, kind: ModuleKind): string {
    const { noun, title } = MODULE_KINDS[kind];
    const failure = `The ${noun} module could not be updated.`;
    if (!call.id) return `${failure} ${kind === "network" ? "Module name" : "Id_module"} cannot be left blank.`;
    const agent = call.agent(call.module(call.id, "AW").id_agente, "AW");
    refuseClusterAgent(call, agent);

    const version3 = kind === "snmp" && call.text(13) === "3";
    const given = call.filled(inRelease(call, MODULE_SLOTS[version3 ? "snmp3" : kind].update));
    const values = call.db.known("tagente_modulo", { ...given, policy_linked: 0 });
    // A move leaves the state row with the old agent.
    if (given.id_agente) call.agent(given.id_agente, "AW");
    if (version3) requireSnmp3Choices(given, failure);
    if (kind === "plugin") {
        const macros = pluginMacros(call, given.id_plugin, given.macros);
        if (given.macros) values.macros = macros;
    }
    if (given.ip_target === "custom") values.ip_target = null;
    // The console means the module's own agent, but always looks up the one with the id 1.
    if (given.ip_target === "force_pri") values.ip_target = call.db.first("tagente", { id_agente: 1 })?.direccion ?? "";
    if (Object.keys(values).length === 0) return failure;

    const where = { id_agente_modulo: call.id };
    // The flag is written on its own, so it changes even when the rest of the statement fails.
    if (given.disabled) call.db.update("tagente_modulo", where, { disabled: given.disabled });
    call.update("tagente_modulo", where, values);
    return `${title} module updated.`;
}

function remove(call: Call): string {
    refuseCluster(call);
    const byAlias = call.text(1) === "1";
    const modules = namedModules(call, byAlias, "AD");
    if (call.text(0) !== "simulate") for (const module of modules) deleteModule(call.db, module);
    return "1".repeat(modules.length) || (byAlias ? "" : BAD_PARAMETER);
}

function setDisabled(call: Call, disabled: boolean): string {
    const byAlias = call.text(0) === "1";
    const modules = namedModules(call, byAlias, "AD");
    for (const { id_agente_modulo } of modules) {
        call.db.update("tagente_modulo", { id_agente_modulo }, { disabled: Number(disabled) });
    }
    if (byAlias) return `${disabled ? modules.length : call.agentsByAlias(call.id).length} agents affected`;
    if (!disabled) return "Module enabled successfully.";
    return modules.length > 0 ? "Module disabled successfully." : "The module could not be disabled.";
}

/** The module named `id2` on the agent named `id`, or on every agent whose alias contains `id`. */
export function namedModules(call: Call, byAlias: boolean, right: "AD" | "AW"): Row[] {
    const agents = byAlias
        ? call.agentsByAlias(call.id).map((agent) => call.agent(agent.id_agente, right))
        : [call.agentNamed(call.id, right)];
    return agents.map((agent) => call.moduleNamed(agent, call.id2)).filter((module) => module !== undefined);
}
