/** The fields of the four kinds of module. Policies reuse them. */
import { parseJson } from "../../client/replies";
import { fromStored, raw, toStored } from "../../client/text";
import { mapOf, setOf, sortedJson } from "../core/collections";
import type { Cells, Fault, Field, Fields } from "../core/field";
import { isObject } from "../core/paths";
import {
    choice,
    decimal,
    flag,
    id,
    idOrZero,
    integer,
    LONG,
    name,
    notEmpty,
    notZero,
    prose,
    ruled,
    text,
} from "../core/types";

/** The slot layouts. `snmp` is for versions 1 and 2c. Any layout's update works on any kind of module. */
export type Layout = "network" | "data" | "plugin" | "snmp" | "snmp3";
type Pair = readonly [create: number | null, update: number | null];

/** A field's slots in each layout, as 772 and 776 number them. */
function at(pairs: Partial<Record<Layout, Pair>>): Record<string, number> {
    const named = Object.entries(pairs).flatMap(([layout, [create, update]]) => [
        [`create_${layout}`, create],
        [`update_${layout}`, update],
    ]);
    return Object.fromEntries(named.filter(([, slot]) => slot !== null));
}

/** The usual case: the update's slot is the one before the create's. */
function from(network: number, data: number | null, plugin: number, snmp: number): Record<string, number> {
    const pair = (create: number | null): Pair => [create, create === null ? null : create - 1];
    return at({ network: pair(network), data: pair(data), plugin: pair(plugin), snmp: pair(snmp), snmp3: pair(snmp) });
}

function everywhere(pair: Pair): Record<string, number> {
    return at({ network: pair, data: pair, plugin: pair, snmp: pair, snmp3: pair });
}

/** Nearly every column is read under its own name. */
function column(name: string, readAs = name): Pick<Field, "column" | "read"> {
    return { column: name, read: `module_${readAs}` };
}

export const base64 = (value: unknown): string => Buffer.from(JSON.stringify(value)).toString("base64");

function mapValues(cell: string, convert: (value: string) => unknown): Record<string, unknown> {
    const map = parseJson(cell);
    return Object.fromEntries(
        Object.entries(isObject(map) ? map : {}).map(([key, v]) => [key, convert(String(v ?? ""))]),
    );
}

const bigInteger = integer(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);

function threshold(level: "warning" | "critical", first: [number, number], inverse: Record<string, number>): Fields {
    const slots = (offset: number): Record<string, number> =>
        from(first[0] + offset, first[1] + offset, first[0] + offset, first[0] + offset);
    return {
        [`${level}.min`]: {
            type: decimal(),
            doc: `The status is ${level} from this value up. 0 is the same as unset.`,
            ...column(`min_${level}`),
            slots: slots(0),
        },
        [`${level}.max`]: {
            type: decimal(),
            doc: `The status is ${level} below this value. 0 is no upper bound.`,
            ...column(`max_${level}`),
            slots: slots(1),
        },
        [`${level}.pattern`]: {
            type: text(LONG),
            doc: `For text data: the status is ${level} when the value matches this regular expression.`,
            empty: "never",
            ...column(`str_${level}`),
            slots: slots(2),
        },
        [`${level}.inverse`]: {
            type: flag,
            doc: `The status is ${level} outside the range, or when the pattern does not match.`,
            ...column(`${level}_inverse`),
            slots: inverse,
        },
    };
}

function flipFlopCount(status: string, offset: number): Field {
    const pair = (create: number): Pair => [create + offset, create + offset - 1];
    return {
        type: integer(),
        doc: `With \`perStatus\`: the count before a change to ${status}.`,
        column: `min_ff_event_${status}`,
        slots: at({ network: pair(25), data: pair(20), plugin: pair(30), snmp: pair(25), snmp3: pair(31) }),
    };
}

const identity: Fields = {
    agentId: {
        type: id,
        doc: "The agent that holds the module.",
        required: true,
        change: "replace",
        ref: "Agent",
        read: "module_id_agent",
    },
    name: {
        type: name(LONG, (value) =>
            /^[¡¿÷ºª]|^pendingdelete$/i.test(value)
                ? 'starts with one of ¡ ¿ ÷ º ª or is "pendingdelete", which the console refuses; choose another'
                : undefined,
        ),
        doc: "The module's name, unique on its agent. Defaults to the Pulumi name.",
        required: true,
        change: "replace",
        ...column("name"),
        slots: everywhere([0, null]),
    },
};

function typeField(doc: string, types: Record<string, number>, fallback?: string): Field {
    const omitted = fallback === undefined ? { required: true } : { default: fallback };
    const stored = column("id_tipo_modulo", "id_module_type");
    return { type: choice(types), doc, ...omitted, change: "replace", ...stored, slots: everywhere([2, null]) };
}

const target: Field = {
    type: text(100, (value) =>
        ["custom", "force_pri"].includes(value)
            ? "is a word that the API takes for a command; give an address"
            : undefined,
    ),
    doc: "The address to check. `auto` is the agent's address.",
    default: "auto",
    ...column("ip_target"),
    slots: from(12, null, 12, 12),
    encode: (cell, call) => (call.startsWith("update") && cell === "" ? "custom" : undefined),
};

const port: Field = { type: integer(0, 65535), doc: "", ...column("tcp_port"), slots: from(13, null, 13, 13) };

const community: Field = {
    type: text(100),
    doc: "The SNMP community.",
    secret: true,
    empty: "never",
    ...column("snmp_community"),
    slots: from(14, null, 14, 15),
};

const oid: Field = {
    type: text(255),
    doc: "The OID to read, such as `.1.3.6.1.2.1.1.3.0`.",
    empty: "never",
    ...column("snmp_oid"),
    slots: from(15, null, 15, 16),
};

const common: Fields = {
    description: {
        type: prose(LONG),
        doc: "Free text about the module.",
        empty: "space",
        ...column("description"),
        slots: from(21, 3, 21, 22),
    },
    interval: {
        type: integer(),
        doc: "Seconds between checks. 0 is the agent's interval.",
        default: 300,
        ...column("module_interval", "interval"),
        slots: from(16, 8, 16, 17),
    },
    ...threshold("warning", [4, 9], at({ network: [29, 28], data: [25, 24], plugin: [34, 33] })),
    ...threshold("critical", [7, 12], at({ network: [28, 27], data: [24, 23], plugin: [33, 32] })),
    disabled: {
        type: flag,
        doc: "Stops the check.",
        default: false,
        ...column("disabled"),
        slots: everywhere([1, 1]),
    },
    history: {
        type: flag,
        doc: "Keeps past values.",
        default: true,
        ...column("history_data"),
        slots: from(11, 15, 11, 11),
    },
    moduleGroupId: {
        type: idOrZero,
        doc: "The module group that it is listed under.",
        ref: "ModuleGroup",
        ...column("id_module_group"),
        slots: from(3, 4, 3, 3),
    },
    tagIds: {
        type: setOf(id),
        doc: "The module's tags. No call lists them, so only those once declared here are ever removed.",
        ref: "Tag",
    },
    multiplier: {
        type: decimal(),
        doc: "Each value is multiplied by this (post process). 0 leaves values as they are.",
        ...column("post_process"),
        slots: from(17, 7, 17, 18),
    },
    minValue: {
        type: bigInteger,
        doc: "Values below this are discarded. With `maxValue` also 0, none are.",
        ...column("min"),
        slots: from(18, 5, 18, 19),
    },
    maxValue: {
        type: bigInteger,
        doc: "Values above this are discarded. With `minValue` also 0, none are.",
        ...column("max"),
        slots: from(19, 6, 19, 20),
    },
    customId: {
        type: text(255),
        doc: "An identifier for other systems.",
        ...column("custom_id"),
        slots: from(20, null, 20, 21),
    },
    macros: {
        type: mapOf(ruled(notEmpty), text(32_000)),
        doc: 'Custom macros for alerts and plugins, such as `{ _runbook_: "https://example.com/web" }`.',
        column: "module_macros",
        read: (source) => sortedJson(mapValues((source as Record<string, string>).module_macros ?? "", fromStored)),
        slots: at({ network: [23, 22], data: [17, 16], plugin: [28, 27] }),
        // The web console encodes the values inside the JSON, and writes an empty list for none.
        encode: (cell, call) =>
            cell !== "{}" ? base64(mapValues(cell, toStored)) : call.startsWith("create") ? "" : base64([]),
    },
    "flipFlop.count": {
        type: integer(),
        doc: "How many more times in a row a new status must be seen before it counts.",
        ...column("min_ff_event"),
        slots: from(10, 18, 10, 10),
    },
    "flipFlop.perStatus": {
        type: flag,
        doc: "Uses `normal`, `warning` and `critical` in place of `count`.",
        column: "each_ff",
        slots: at({ network: [24, 23], data: [19, 18], plugin: [29, 28], snmp: [24, 23], snmp3: [30, 29] }),
    },
    "flipFlop.normal": flipFlopCount("normal", 0),
    "flipFlop.warning": flipFlopCount("warning", 1),
    "flipFlop.critical": flipFlopCount("critical", 2),
    "flipFlop.keepCounters": {
        type: flag,
        doc: "Keeps the counts when the status swings between warning and critical.",
        column: "ff_type",
        slots: at({ network: [30, 30], data: [26, 26], plugin: [35, 35], snmp: [28, 28], snmp3: [34, 34] }),
    },
    "flipFlop.timeout": {
        type: integer(),
        doc: "For asynchronous types: the seconds within which the count must be reached.",
        column: "ff_timeout",
        slots: at({ data: [23, 22] }),
    },
    unknownEvents: {
        type: flag,
        doc: "Raises an event when the module goes unknown.",
        default: true,
        column: "disabled_types_event",
        slots: at({ network: [22, 21], data: [16, 15], plugin: [26, 25], snmp: [null, 22], snmp3: [null, 28] }),
        // A create takes a flag; an update stores the slot as it comes.
        encode: (cell, call) => (call.startsWith("create") ? cell : raw(unknownEventsJson(cell))),
    },
    ignoreUnknown: {
        type: flag,
        doc: "Keeps the last status when data stops coming.",
        needs: "modern",
        column: "ignore_unknown",
        // The data create's slot for it also switches to matching agents by a part of their alias.
        slots: at({ network: [32, 31], data: [null, 27], plugin: [37, 36], snmp: [29, 29], snmp3: [36, 35] }),
    },
    escalateAfter: {
        type: integer(),
        doc: "The status turns critical after this many intervals in warning. 0 is never.",
        needs: "modern",
        column: "warning_time",
        slots: at({ network: [33, 32], data: [28, 28], plugin: [38, 37], snmp: [30, 30], snmp3: [37, 36] }),
    },
};

export function unknownEventsJson(cell: string): string {
    return `{"going_unknown":${cell === "1" ? 0 : 1}}`;
}

export function moduleFaults({ minValue, maxValue }: Partial<Cells>): Fault[] {
    if (!(Number(maxValue) !== 0 && Number(minValue) > Number(maxValue))) return [];
    return [{ path: "minValue", reason: "is above maxValue, so every value would be discarded; swap them" }];
}

export const moduleObjects = {
    warning: "When the status is warning.",
    critical: "When the status is critical.",
    flipFlop: "Protection against a status that flaps.",
};

const TCP = { remote_tcp: 8, remote_tcp_proc: 9, remote_tcp_string: 10, remote_tcp_inc: 11 };
const forTcp = { path: "type", in: Object.keys(TCP) };

export const networkFields: Fields = {
    ...identity,
    type: typeField("What is checked. A `_proc` type is up or down; `remote_icmp` is the round trip in milliseconds.", {
        remote_icmp_proc: 6,
        remote_icmp: 7,
        ...TCP,
    }),
    target,
    port: { ...port, type: integer(1, 65535), doc: "The TCP port.", required: true, when: forTcp },
    send: {
        type: text(LONG, (value) => (value === "3" ? 'is "3", which the API takes for an SNMP version' : undefined)),
        doc: "Text to send once connected. `^M` is a carriage return.",
        when: forTcp,
        empty: "never",
        ...column("tcp_send"),
        slots: at({ snmp: [null, 13] }),
    },
    ...common,
};

const GENERIC = {
    generic_data: 1,
    generic_proc: 2,
    generic_data_string: 3,
    generic_data_inc: 4,
    generic_data_inc_abs: 5,
};
const ASYNC = { async_proc: 21, async_data: 22, async_string: 23 };
const DATA_TYPE = "The kind of value. A `_proc` type is up or down, and an `_inc` type stores the change of a counter.";

export const dataFields: Fields = {
    ...identity,
    type: typeField(DATA_TYPE, { ...GENERIC, ...ASYNC, keep_alive: 100 }, "generic_data"),
    ...common,
};

const user: Field = {
    type: text(LONG),
    doc: "The `_plugin_user_` macro.",
    empty: "never",
    ...column("plugin_user"),
    slots: at({ plugin: [23, 22], snmp3: [27, 26] }),
};

const password: Field = {
    type: text(LONG),
    doc: "The `_plugin_pass_` macro.",
    secret: true,
    empty: "never",
    ...column("plugin_pass"),
    slots: at({ plugin: [24, 23], snmp3: [28, 27] }),
};

export const pluginFields: Fields = {
    ...identity,
    type: typeField(DATA_TYPE, { ...GENERIC, ...ASYNC }, "generic_data"),
    pluginId: {
        type: id,
        doc: "The server plugin to run; see `getPlugin`.",
        required: true,
        ref: "Plugin",
        ...column("id_plugin"),
        slots: at({ plugin: [22, 21] }),
    },
    fields: {
        type: mapOf(
            ruled((key) => (/^[1-9]\d*$/.test(key) ? undefined : "must be a field's number: 1 for `_field1_`")),
            text(16_000),
        ),
        doc: "The plugin's fields by number, 1 for `_field1_`. Those left out have the plugin's default. All are secret, since any may be a password.",
        secret: true,
        partial: true,
        column: "macros",
        read: true,
        slots: at({ plugin: [27, 26] }),
        encode: (cell) => base64(mapValues(cell, (value) => ({ value }))),
    },
    target,
    port: { ...port, doc: "The port, for plugins that use the module's." },
    user,
    password,
    parameters: {
        type: text(LONG),
        doc: "The `_plugin_parameters_` macro.",
        empty: "never",
        ...column("plugin_parameter"),
        slots: at({ plugin: [25, 24] }),
    },
    community: { ...community, doc: "The SNMP community, for plugins that use the module's.", unmanaged: true },
    oid: { ...oid, doc: "The OID, for plugins that use the module's.", unmanaged: true },
    ...common,
};

const forV3 = { path: "version", in: ["3"] };

export const snmpFields: Fields = {
    ...identity,
    type: typeField(
        DATA_TYPE,
        { remote_snmp: 15, remote_snmp_inc: 16, remote_snmp_string: 17, remote_snmp_proc: 18 },
        "remote_snmp",
    ),
    oid: { ...oid, required: true },
    version: {
        // The server takes an empty version for 1.
        type: { ...choice(["1", "2c", "3"]), fromCell: (cell) => cell || "1" },
        doc: "The SNMP version.",
        default: "2c",
        ...column("tcp_send"),
        slots: at({ snmp: [14, 13], snmp3: [14, 13] }),
    },
    community: { ...community, required: true, when: { path: "version", in: ["1", "2c"] } },
    user: { ...user, type: text(LONG, notEmpty, notZero), doc: "The SNMPv3 user.", required: true, when: forV3 },
    authPassword: { ...password, doc: "The SNMPv3 authentication password.", when: forV3, unmanaged: true },
    authMethod: {
        // The console stores nothing until a method is chosen, and then shows MD5.
        type: { ...choice(["MD5", "SHA"]), fromCell: (cell) => cell || "MD5" },
        doc: "The SNMPv3 authentication method.",
        default: "SHA",
        when: forV3,
        ...column("plugin_parameter"),
        slots: at({ snmp3: [26, 25] }),
    },
    privacyPassword: {
        type: text(8_000, notEmpty),
        doc: "The SNMPv3 privacy password.",
        secret: true,
        unmanaged: true,
        when: forV3,
        column: "custom_string_2",
        slots: at({ snmp3: [24, 23] }),
        // The create stores it encoded twice, as the web console does. The update must be given the first round.
        encode: (cell, call) => (call.startsWith("update") ? toStored(cell) : undefined),
    },
    privacyMethod: {
        type: choice(["AES", "DES"]),
        doc: "The SNMPv3 privacy method.",
        default: "AES",
        when: forV3,
        column: "custom_string_1",
        slots: at({ snmp3: [23, 22] }),
    },
    securityLevel: {
        type: choice(["noAuthNoPriv", "authNoPriv", "authPriv"]),
        doc: "The SNMPv3 security level.",
        derive: {
            doc: "the highest that the given passwords allow",
            from: (given) => (given.privacyPassword ? "authPriv" : given.authPassword ? "authNoPriv" : "noAuthNoPriv"),
        },
        when: forV3,
        column: "custom_string_3",
        slots: at({ snmp3: [25, 24] }),
    },
    target,
    port: { ...port, doc: "The UDP port. 0 is the standard one, 161." },
    ...common,
};
