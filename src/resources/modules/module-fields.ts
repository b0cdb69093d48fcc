/** The fields of each kind of module that the API creates. Policies reuse them. */
import { mapOf } from "../fields/collections";
import { viaExtension } from "../fields/extended";
import type { Field } from "../fields/field";
import { keysOf } from "../fields/paths";
import { inColumn } from "../fields/storage";
import { blankAs, choice, id, integer, line, LONG, notEmpty, notZero, ruled, spacedLine, text } from "../fields/types";
import { defineFields, type ValueOf } from "../fields/values";
import { column, common, GENERIC, identity, typeField } from "./common-fields";
import { SNMP } from "./module-classes";
import { WEB, webFields } from "./web-fields";
import { wmiFields } from "./wmi-fields";

const target: Field<string> = {
    type: line(100, (value) =>
        ["custom", "force_pri"].includes(value)
            ? "is a word that the API takes for a command; give an address"
            : undefined,
    ),
    doc: "The address to check. `auto` is the agent's address.",
    default: "auto",
    ...column("ip_target"),
};

const port: Field<number> = { type: integer(0, 65535), doc: "", ...column("tcp_port") };

const community = {
    type: line(100),
    doc: "The SNMP community.",
    secret: true,
    empty: "never",
    ...column("snmp_community"),
} satisfies Field;

const oid: Field<string> = {
    type: line(255),
    doc: "The OID to read, in numbers, such as `.1.3.6.1.2.1.1.3.0`. The server rewrites a name as numbers, or disables the module if it lacks the MIB.",
    empty: "never",
    ...column("snmp_oid"),
};

const TCP = { remote_tcp: 8, remote_tcp_proc: 9, remote_tcp_string: 10, remote_tcp_inc: 11 };
const NETWORK = { remote_icmp_proc: 6, remote_icmp: 7, ...TCP };
const forTcp = { path: "type", in: keysOf(TCP) } as const;

export const networkFields = defineFields({
    ...identity,
    type: typeField(
        "What is checked. A `_proc` type is up or down, and `remote_icmp` is the round trip in milliseconds. Only a `_proc` type turns critical when the target is down: the others get no value and go unknown.",
        NETWORK,
    ),
    target,
    port: { ...port, type: integer(1, 65535), doc: "The TCP port.", required: true, when: forTcp },
    send: {
        type: text(LONG, (value) => (value === "3" ? 'is "3", which the API takes for an SNMP version' : undefined)),
        doc: "Text to send once connected. `^M` stands for CR LF. A `|` divides steps, and the server goes on to the next only after the reply in `expect`.",
        when: forTcp,
        empty: "never",
        ...column("tcp_send"),
    },
    expect: {
        type: text(LONG),
        doc: "For `remote_tcp_proc`: the check is up only if the reply matches this Perl regular expression, ignoring case. A `|` divides steps as in `send`, so it cannot stand for a choice.",
        when: forTcp,
        column: "tcp_rcv",
        ...viaExtension,
    },
    ...common,
});

const ASYNC = { async_proc: 21, async_data: 22, async_string: 23 };
const DATA = { ...GENERIC, ...ASYNC, keep_alive: 100 };
const DATA_TYPE =
    "The kind of value. A `_proc` type is up or down, an `_inc` type stores a counter's change per second, and `_inc_abs` its change since the last value. An `async` type never goes unknown, and returns to normal after two intervals without a value.";

export const dataFields = defineFields({
    ...identity,
    type: typeField(DATA_TYPE, DATA, "generic_data"),
    ...common,
});

const user: Field<string> = {
    type: line(LONG),
    doc: "A user name that is stored with the module. Current servers do not pass it to the plugin: use `fields`.",
    empty: "never",
    ...column("plugin_user"),
};

const password = {
    type: spacedLine(LONG),
    doc: "A password that is stored with the module. Current servers do not pass it to the plugin: use `fields`.",
    secret: true,
    empty: "never",
    ...column("plugin_pass"),
    stored: inColumn("plugin_pass", "password"),
} satisfies Field;

/** The values of a plugin's fields. */
export const valuesByNumber = mapOf(
    ruled((key) => (/^[1-9]\d*$/.test(key) ? undefined : "must be a field's number: 1 for `_field1_`")),
    spacedLine(16_000),
);

export const pluginFields = defineFields({
    ...identity,
    type: typeField(DATA_TYPE, { ...GENERIC, ...ASYNC }, "generic_data"),
    pluginId: {
        type: id,
        doc: "The server plugin to run; see `Plugin` and `getPlugin`.",
        required: true,
        ref: "Plugin",
        ...column("id_plugin"),
    },
    fields: {
        type: valuesByNumber,
        doc: "The plugin's fields by number, 1 for `_field1_`. Those left out have the plugin's default. All are secret, since any may be a password.",
        secret: true,
        partial: true,
        column: "macros",
        // What counts as given depends on the plugin's defaults, so the read supplies the cell.
        stored: { columns: { macros: "read" }, read: () => undefined },
        read: true,
    },
    target: {
        ...target,
        doc: "The `_target_ip_` macro, as it stands here: `auto` reaches the plugin as that word. For the agent's address, use `_address_` in `fields`.",
    },
    port: { ...port, doc: "The `_target_port_` macro." },
    user,
    password,
    parameters: {
        // The web form has no such field, and stores a line break for it.
        type: line(LONG),
        doc: "The `_plugin_parameters_` macro.",
        empty: "never",
        ...column("plugin_parameter"),
    },
    community: {
        ...community,
        doc: "An SNMP community that is stored with the module. Current servers do not pass it to the plugin: use `fields`.",
        unmanaged: true,
    },
    oid: {
        ...oid,
        doc: "An OID that is stored with the module. Current servers do not pass it to the plugin: use `fields`.",
        unmanaged: true,
    },
    ...common,
});

const forV3 = { path: "version", in: ["3"] } as const;

export const snmpFields = defineFields({
    ...identity,
    type: typeField(
        "The kind of value. `remote_snmp_inc` stores a counter's change per second. `remote_snmp_proc` is up for the value 1, and down for any other or no answer; without an answer the other types go unknown.",
        SNMP,
        "remote_snmp",
    ),
    oid: { ...oid, required: true },
    version: {
        // The server takes an empty version for 1.
        type: blankAs("1", choice(["1", "2c", "3"])),
        doc: "The SNMP version.",
        default: "2c",
        ...column("tcp_send"),
    },
    community: { ...community, required: true, when: { path: "version", in: ["1", "2c"] } },
    user: { ...user, type: line(LONG, notEmpty, notZero), doc: "The SNMPv3 user.", required: true, when: forV3 },
    authPassword: { ...password, doc: "The SNMPv3 authentication password.", when: forV3, unmanaged: true },
    authMethod: {
        // The console stores nothing until a method is chosen, and then shows MD5.
        type: blankAs("MD5", choice(["MD5", "SHA"])),
        doc: "The SNMPv3 authentication method.",
        default: "SHA",
        when: forV3,
        ...column("plugin_parameter"),
    },
    privacyPassword: {
        type: spacedLine(8_000, notEmpty),
        doc: "The SNMPv3 privacy password.",
        secret: true,
        unmanaged: true,
        when: forV3,
        column: "custom_string_2",
        stored: inColumn("custom_string_2", "password"),
    },
    privacyMethod: {
        type: blankAs("DES", choice(["AES", "DES"])),
        doc: "The SNMPv3 privacy method.",
        default: "AES",
        when: forV3,
        column: "custom_string_1",
    },
    securityLevel: {
        type: blankAs("noAuthNoPriv", choice(["noAuthNoPriv", "authNoPriv", "authPriv"])),
        doc: "The SNMPv3 security level.",
        derive: {
            doc: "the highest that the given passwords allow",
            from: (given) => (given.privacyPassword ? "authPriv" : given.authPassword ? "authNoPriv" : "noAuthNoPriv"),
        },
        when: forV3,
        column: "custom_string_3",
    },
    target,
    port: { ...port, doc: "The UDP port. 0 is the standard one, 161." },
    ...common,
});

type OfAKind =
    | typeof networkFields
    | typeof dataFields
    | typeof pluginFields
    | typeof snmpFields
    | typeof wmiFields
    | typeof webFields;
type InEveryKind = Exclude<keyof OfAKind, "type">;
type InSomeKind<F = OfAKind> = F extends unknown ? Exclude<keyof F, keyof OfAKind> : never;
type FieldAt<P extends string> = Field<ValueOf<Extract<OfAKind, Record<P, unknown>>[P]>>;

/** The fields of a module of any kind, for the recipe and the calls that they share. Those of only some are optional. */
export type ModuleFields = Pick<typeof dataFields, InEveryKind> & { type: FieldAt<"type"> } & {
    [P in InSomeKind]?: FieldAt<P>;
};

export const allModuleFields: ModuleFields = {
    ...wmiFields,
    ...webFields,
    ...networkFields,
    ...dataFields,
    ...pluginFields,
    ...snmpFields,
    type: typeField(DATA_TYPE, { ...NETWORK, ...DATA, ...SNMP, ...WEB }),
};
