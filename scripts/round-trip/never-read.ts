/**
 * The kinds of module share one table, as do those of template and of downtime, and forms and components leave values in columns
 * that belong to another kind. This file says which columns the server never reads for an object, going by the Perl
 * module named at each rule. docs/round-trip.md lists them.
 */
import { type Columns, DAYS, isSnmp, json } from "./spellings";

const SNMP = ["snmp_community", "snmp_oid"];
const TCP = ["tcp_send", "tcp_rcv"];
const LOGIN = ["plugin_user", "plugin_pass"];
const PRIVACY = ["custom_string_1", "custom_string_2"];
const V3 = [...LOGIN, "plugin_parameter", ...PRIVACY, "custom_string_3"];
const PATIENCE = ["max_timeout", "max_retries"];
const PLUGIN = ["id_plugin", "macros"];

/** NetworkServer.pm */
function ofNetworkModule(module: Columns): string[] {
    const type = Number(module.id_tipo_modulo);
    if (type === 6 || type === 7) return ["tcp_port", ...TCP, ...SNMP, ...V3];
    if (type >= 8 && type <= 11) return [...SNMP, ...V3];
    if (!isSnmp(module)) return [];
    if (module.tcp_send !== "3") return ["tcp_rcv", ...V3];
    const unused = { noAuthNoPriv: ["plugin_pass", "plugin_parameter", ...PRIVACY], authNoPriv: PRIVACY };
    return ["tcp_rcv", "snmp_community", ...(unused[module.custom_string_3 as keyof typeof unused] ?? [])];
}

function ofModule(module: Columns): string[] {
    const strings = [...PRIVACY, "custom_string_3"];
    switch (module.id_modulo) {
        case "1": // DataServer.pm
            return ["ip_target", "tcp_port", ...TCP, ...SNMP, ...V3, ...PATIENCE, "id_plugin"];
        case "2":
            return [...ofNetworkModule(module), ...PLUGIN];
        case "4": // PluginServer.pm
            return [...TCP, ...SNMP, ...strings, ...PATIENCE];
        case "6": // WMIServer.pm
            return ["tcp_rcv", "plugin_parameter", ...strings, ...PATIENCE, ...PLUGIN];
        case "7": // WebServer.pm
            return [...strings, ...PLUGIN];
        default:
            return [];
    }
}

/** Core.pm, the functions `pandora_planned_downtime_*`. */
function ofDowntime({ type_execution, type_periodicity, type_downtime }: Columns): string[] {
    const hours = ["type_periodicity", "periodically_time_from", "periodically_time_to"];
    const times: Record<string, string[]> = {
        once: ["date_from", "date_to"],
        cron: ["cron_interval_from", "cron_interval_to"],
        weekly: [...hours, ...DAYS],
        monthly: [...hours, "periodically_day_from", "periodically_day_to"],
    };
    const read = times[(type_execution === "periodically" ? type_periodicity : type_execution) ?? ""];
    const wholeAgents = type_downtime === "disable_agents" || type_downtime === "disable_agents_alerts";
    return [
        ...Object.values(times).flatMap((columns) => columns.filter((column) => read && !read.includes(column))),
        ...(wholeAgents ? ["tplanned_downtime_modules"] : []),
    ];
}

/** Core.pm, `pandora_evaluate_alert`. */
function ofTemplate({ type = "" }: Columns): string[] {
    const conditions: Record<string, string[]> = {
        min: ["min_value"],
        max: ["max_value"],
        max_min: ["min_value", "max_value", "matches_value"],
        onchange: ["matches_value"],
        equal: ["value"],
        not_equal: ["value"],
        regex: ["value", "matches_value"],
        complex: ["value", "math_function", "condition", "time_window"],
    };
    return Object.values(conditions).flatMap((columns) => columns.filter((one) => !conditions[type]?.includes(one)));
}

/** The columns of an object that the server never reads. It looks at `cps` only before it evaluates an alert. */
export function neverRead(table: string, columns: Columns, alerted: boolean): string[] {
    const cps = alerted ? [] : ["cps"];
    // `alias_as_name` notes how the agent got its name. Nothing goes by it, and saving the agent's form clears it.
    if (table === "tagente") return [...cps, "alias_as_name"];
    if (table === "tagente_modulo") return [...cps, ...ofModule(columns)];
    // The server reads an alert joined with its template, whose priority hides the alert's (`pandora_generate_alerts`).
    if (table === "talert_template_modules") return ["priority"];
    if (table === "talert_templates") return ofTemplate(columns);
    // PluginServer.pm takes no notice of these, and the plugin's form has no box for them.
    if (table === "tplugin") return ["max_retries", "net_dst_opt", "net_port_opt", "user_opt", "pass_opt"];
    return table === "tplanned_downtime" ? ofDowntime(columns) : [];
}

/** What the server reads of an object's columns. A module also holds copies of the labels of its plugin's fields. */
export function readByServer(table: string, columns: Columns, alerted: boolean): Columns {
    const read = { ...columns };
    if (table === "tagente_modulo")
        read.macros = json(columns.macros, (fields: Record<string, object>) =>
            Object.values(fields).map((field) => ({ ...field, desc: "", help: "" })),
        );
    for (const column of neverRead(table, columns, alerted)) read[column] = "";
    return read;
}
