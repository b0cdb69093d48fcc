import type { Store } from "../store/store";
import type { Cells } from "../store/table";
import type { Row } from "../types";
import { type Call, sanitize } from "../wire/call";
import { NO_ID, refuse } from "../wire/reply";
import { decode, fromBase64, isFalsy } from "../wire/text";

const ASYNC_TYPES = ["21", "22", "23"];

/** Creates a module and returns its id, or `undefined` if the name is taken or refused. */
export function createModule(call: Call, agent: Row, name: string, values: Cells): string | undefined {
    if (isFalsy(name) || /^[¡¿÷ºª]/.test(decode(name)) || call.moduleNamed(agent, name)) return undefined;
    const id = call.insert("tagente_modulo", { ...values, nombre: name, id_agente: agent.id_agente });
    addState(call.db, id);
    return id;
}

/** Adds the state row of a module that has not run yet. */
export function addState(db: Store, id: string): void {
    const module = db.first("tagente_modulo", { id_agente_modulo: id })!;
    const status = ASYNC_TYPES.includes(module.id_tipo_modulo!) ? 0 : 4;
    db.insert("tagente_estado", {
        id_agente_modulo: id,
        id_agente: module.id_agente,
        datos: "",
        timestamp: "0000-00-00 00:00:00",
        estado: status,
        known_status: status,
        last_status: status,
        last_known_status: status,
    });
}

/** Deletes a module and its descendants as the console does: the row stays, renamed and marked. */
export function deleteModule(db: Store, module: Row): void {
    if (module.delete_pending === "1") return;
    const id = module.id_agente_modulo;
    db.update("tagente_modulo", { id_agente_modulo: id }, { nombre: "pendingdelete", disabled: 1, delete_pending: 1 });
    db.remove("tagente_estado", { id_agente_modulo: id });
    db.remove("ttag_module", { id_agente_modulo: id });
    db.remove("talert_template_modules", { id_agent_module: id });
    for (const child of db.all("tagente_modulo", { parent_module_id: id })) deleteModule(db, child);
}

/** The stored form of the flag that lets a module raise events when it goes unknown. */
export function unknownEvents(flag: string | undefined): string {
    return JSON.stringify({ going_unknown: isFalsy(flag) ? 1 : 0 });
}

/** Refuses unless the three choices of SNMP v3 are among the few that the API knows. */
export function requireSnmp3Choices(values: Cells, failure: string): void {
    const choices = [
        ["custom_string_1", "snmp3_priv_method", ["AES", "DES"]],
        ["custom_string_3", "snmp3_sec_level", ["authNoPriv", "authPriv", "noAuthNoPriv"]],
        ["plugin_parameter", "snmp3_auth_method", ["MD5", "SHA"]],
    ] as const;
    for (const [column, label, allowed] of choices) {
        if (allowed.some((choice) => choice === values[column])) continue;
        const stray = column === "custom_string_1" && failure.endsWith("created.") ? "." : "";
        refuse(`${failure}${stray} ${label} does not exist. Set it to '${allowed.join("' or '")}'. `);
    }
}

/** The plugin's field definitions with the values of a base64 slot laid over them; empty if the slot is. */
export function pluginMacros(call: Call, pluginId: Cells[string], slot = ""): string {
    const plugin = call.db.first("tplugin", { id: pluginId ?? 0 }) ?? refuse(NO_ID);
    const text = fromBase64(slot.replaceAll("&#x20", "+"));
    if (!text) return "";
    const given = parseObject(text) ?? refuse("JSON string in macros is invalid.");
    const fields = parseObject(plugin.macros ?? "");
    for (const [key, field] of Object.entries(fields ?? {})) {
        const value = (given[key] as { value?: unknown } | null | undefined)?.value;
        if (value !== undefined)
            Object.assign(field as object, {
                value: typeof value === "string" ? sanitize(value, call.release) : value,
            });
    }
    return fields ? JSON.stringify(fields) : "";
}

export function parseObject(text: string): Record<string, unknown> | undefined {
    try {
        const value: unknown = JSON.parse(text);
        return typeof value === "object" && value !== null ? (value as Record<string, unknown>) : undefined;
    } catch {
        return undefined;
    }
}
