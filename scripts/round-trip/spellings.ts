/**
 * The console's forms, its API and its installer spell the same setting in different ways. Each rule here maps
 * spellings that the monitoring server cannot tell apart to one. docs/round-trip.md lists them.
 */
import { decodeHTMLStrict } from "entities";

export type Columns = Record<string, string>;

/** The server uses these as they are stored, so an entity in them is a difference. JSON is decoded inside. */
const UNDECODED = /^(value|cron_interval(_from|_to)?|schedule|macros|disabled_types_event|fields_\w+)$/;

/** A browser sends each line break as CR LF, so saving a form unchanged rewrites those of a description. */
const DESCRIPTIONS = ["description", "descripcion", "comentarios"];

/** A stored value as the server reads it: NULL as empty, and with its entities decoded once. */
export function plain(column: string, stored: string | null | undefined): string {
    const text = UNDECODED.test(column) ? (stored ?? "") : decodeHTMLStrict(stored ?? "");
    return DESCRIPTIONS.includes(column) ? text.replaceAll("\r\n", "\n") : text;
}

const isBlank = (value: unknown): boolean =>
    value === null || value === "" || (typeof value === "object" && Object.keys(value).length === 0);

/** JSON by its content: with sorted keys and decoded strings, and without empty members. A list goes by position. */
function contentOf(value: unknown): unknown {
    if (value === null || typeof value !== "object") return value === null ? "" : decodeHTMLStrict(String(value));
    const members = Object.entries(value).map(([key, inner]): [string, unknown] => [key, contentOf(inner)]);
    return Object.fromEntries(members.filter(([, inner]) => !isBlank(inner)).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Text that is no JSON object or list stays as it is. */
export function json(text = "", change: (parsed: Record<string, never>) => unknown = (parsed) => parsed): string {
    try {
        const parsed: unknown = JSON.parse(text);
        if (typeof parsed !== "object") return text;
        const content = contentOf(change((parsed ?? {}) as Record<string, never>));
        return isBlank(content) ? "" : JSON.stringify(content);
    } catch {
        return text;
    }
}

/** A switch in JSON is off whether it is missing, empty or 0. */
const withoutZeros = (switches: object): object =>
    Object.fromEntries(Object.entries(switches).map(([key, value]) => [key, String(value) === "0" ? "" : value]));

const pluginFields = (text: string | undefined): string =>
    json(text, (fields: Record<string, { hide?: unknown }>) =>
        Object.values(fields).map((field) => ({ ...field, ...withoutZeros({ hide: field.hide ?? "" }) })),
    );

const zeroAsEmpty = (columns: Columns, ...names: string[]): Columns =>
    Object.fromEntries(names.map((name) => [name, columns[name] === "0" ? "" : (columns[name] ?? "")]));

/** The server only asks whether `cps` is negative (`pandora_cps_enabled`). */
const cpsOf = ({ cps }: Columns): string => (Number(cps) < 0 ? "off" : "on");

/** The server runs a module at every interval unless its schedule has this form (`cron_next_execution`). */
const SCHEDULE = /^((\*|\d+(-\d+)?)\s*){5}$/;

export const isSnmp = ({ id_modulo, id_tipo_modulo }: Columns): boolean =>
    id_modulo === "2" && Number(id_tipo_modulo) >= 15 && Number(id_tipo_modulo) <= 18;

function moduleSpellings(module: Columns): Columns {
    const { id_modulo: server, cron_interval: schedule = "", ip_target = "", tcp_send = "", plugin_parameter } = module;
    return {
        // The WMI server takes another column of the reply when `tcp_port` is NULL than when it is 0.
        ...zeroAsEmpty(module, "snmp_oid", ...(server === "6" ? [] : ["tcp_port"])),
        cps: cpsOf(module),
        cron_interval: SCHEDULE.test(schedule) && /\d/.test(schedule) ? schedule : "",
        // Only the network server takes both for the agent's address (`exec_network_module`).
        ip_target: server === "2" && ip_target === "auto" ? "" : ip_target,
        // It takes any SNMP version that it does not know for 1 (`pandora_query_snmp`).
        tcp_send: isSnmp(module) && !["2", "2c", "3"].includes(tcp_send) ? "1" : tcp_send,
        // The form stores an empty box as one line break.
        plugin_parameter: plugin_parameter === "\n" ? "" : (plugin_parameter ?? ""),
        macros: pluginFields(module.macros),
        module_macros: json(Buffer.from(module.module_macros ?? "", "base64").toString()),
        disabled_types_event: json(module.disabled_types_event, withoutZeros),
    };
}

export const DAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/**
 * The server lets a template fire on the days whose column is 1, within `schedule` or, if there is none, between
 * `time_from` and `time_to`. A range that ends when it starts is the whole day (`pandora_evaluate_alert`).
 */
function templateSpellings(template: Columns): Columns {
    const hours = [{ start: template.time_from, end: template.time_to }];
    const stored = template.schedule || JSON.stringify(Object.fromEntries(DAYS.map((day) => [day, hours])));
    const schedule = json(stored, (days: Record<string, Columns[]>) => {
        const open = Object.entries(days).filter(([day]) => template[day] !== "0");
        const spelled = ({ start, end }: Columns): string => (start === end ? "all day" : `${start} to ${end}`);
        return Object.fromEntries(open.map(([day, ranges]) => [day, ranges.map(spelled).sort().join(", ")]));
    });
    const merged = Object.fromEntries([...DAYS, "time_from", "time_to"].map((column) => [column, ""]));
    return { ...merged, ...zeroAsEmpty(template, "max_value", "min_value"), schedule };
}

const SPELLINGS: Readonly<Record<string, (columns: Columns) => Columns>> = {
    tagente: (agent) => ({ cps: cpsOf(agent) }),
    tagente_modulo: moduleSpellings,
    talert_templates: templateSpellings,
    talert_actions: (action) => zeroAsEmpty(action, "create_wu_integria"),
    talert_commands: (command) => ({
        fields_descriptions: json(command.fields_descriptions),
        fields_values: json(command.fields_values),
        fields_hidden: json(command.fields_hidden, withoutZeros),
    }),
    tplugin: (plugin) => ({ macros: pluginFields(plugin.macros) }),
};

/** Whether a row of another table says something that its absence would not. */
const SAYS_SOMETHING: Readonly<Record<string, (row: Columns, owner: Columns) => boolean>> = {
    // Saving an agent writes a row for every custom field.
    tagent_custom_data: ({ description }) => description !== "",
    // The agent's own address is compared in `direccion`.
    taddress_agent: ({ id_a }, { direccion }) => id_a !== direccion,
};

/** An object's columns in one spelling, with one more for each table that holds its parts, in any order. */
export function respelled(table: string, columns: Columns, parts: readonly [string, Columns[]][]): Columns {
    const result = { ...columns, ...SPELLINGS[table]?.(columns) };
    for (const [name, rows] of parts) {
        const said = rows.filter((row) => SAYS_SOMETHING[name]?.(row, columns) ?? true);
        const lines = said.map((row) => JSON.stringify(row, Object.keys(row).sort())).sort();
        result[name] = lines.length > 0 ? `[${lines.join()}]` : "";
    }
    return result;
}
