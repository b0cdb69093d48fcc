import type { Inputs } from "../../support/managed";
import { stored, type World } from "../../support/world";
import {
    type Case,
    choice,
    flag,
    idsIn,
    joined,
    line,
    named,
    number,
    type Probe,
    prose,
    ref,
    type Setup,
    spacedLine,
    text,
    two,
} from "./case";

const unread = { unread: true };
const stuck = { omitted: "refused" } as const;
const secret = { a: "s3cret (a) & co", b: "0ther-s3cret%+|", secret: true };
const base64 = (value: unknown) => Buffer.from(JSON.stringify(value)).toString("base64");
const mapValues = (map: Inputs, convert: (value: string) => unknown) =>
    Object.fromEntries(Object.entries(map).map(([key, value]) => [key, convert(value)]));

const target = line("ip_target", { a: "192.0.2.7", b: "", omitted: { ip_target: "auto" }, text: false });
const replaces = { change: "replace" } as const;

async function moduleSetup(world: World, fixed: Inputs, own: Record<string, Probe>): Promise<Setup> {
    const agentId = await world.agent();
    const tags = [...(await two(() => world.tag())), await world.tag()];
    const groups = await two(() => world.db.insert("tmodule_group", { name: world.name() }));
    const modern: Record<string, Probe> = {
        ignoreUnknown: flag("ignore_unknown", false, unread),
        escalateAfter: number("warning_time", 3, 4, 0, unread),
    };
    const common: Record<string, Probe> = {
        description: prose("descripcion"),
        interval: number("module_interval", 60, 0, 300),
        "warning.min": number("min_warning", 10.5, -3.25),
        "warning.max": number("max_warning", 20, 21),
        "warning.pattern": text("str_warning", stuck),
        "warning.inverse": flag("warning_inverse"),
        "critical.min": number("min_critical", 30, 31),
        "critical.max": number("max_critical", 40, 1e15),
        "critical.pattern": text("str_critical", stuck),
        "critical.inverse": flag("critical_inverse"),
        disabled: flag("disabled"),
        history: flag("history_data", true),
        moduleGroupId: ref("id_module_group", groups),
        tagIds: joined("tags", tags.slice(0, 2), tags.slice(1), { unread: true, omitted: { tags: "" } }),
        multiplier: number("post_process", 0.125, 1e-7),
        minValue: number("min", -5, 2),
        maxValue: number("max", 9007199254740991, 100),
        customId: line("custom_id"),
        macros: {
            a: { _a_: 'say "é" \\n', _b_: "" },
            b: { _c_: "x>y?~" },
            columns: (macros) => ({ module_macros: base64(mapValues(macros, stored)) }),
            omitted: { module_macros: base64([]) },
        },
        "flipFlop.count": number("min_ff_event", 2, 3),
        "flipFlop.perStatus": flag("each_ff", false, unread),
        "flipFlop.normal": number("min_ff_event_normal", 4, 5, 0, unread),
        "flipFlop.warning": number("min_ff_event_warning", 6, 7, 0, unread),
        "flipFlop.critical": number("min_ff_event_critical", 8, 9, 0, unread),
        "flipFlop.keepCounters": flag("ff_type", false, unread),
        "flipFlop.timeout": number("ff_timeout", 11, 12, 0, unread),
        unknownEvents: {
            a: false,
            b: true,
            columns: (on) => ({ disabled_types_event: `{"going_unknown":${on ? 0 : 1}}` }),
            omitted: { disabled_types_event: '{"going_unknown":0}' },
            unread: true,
        },
        ...(world.target.version === "772" ? {} : modern),
    };
    return {
        table: {
            name: "tagente_modulo",
            id: "id_agente_modulo",
            foreign: { unit: "ms", quiet: 1, max_timeout: 9, critical_instructions: "Call", tcp_rcv: "OK" },
            async widen(row) {
                if (row.delete_pending === "1") return undefined;
                const tags = await idsIn(world, "ttag_module", { id_agente_modulo: row.id_agente_modulo! }, "id_tag");
                const fields = Object.entries<any>(JSON.parse(row.macros || "{}")).map(
                    ([n, { value }]) => `${n}=${value}`,
                );
                return { ...row, tags, fields: fields.join(" ") };
            },
            ignored: ["macros"],
            async plant(id, { fields }) {
                const macros = JSON.parse((await world.row("tagente_modulo", { id_agente_modulo: id }))!.macros!);
                for (const [n, value] of String(fields)
                    .split(" ")
                    .map((pair) => pair.split("=")))
                    macros[n!].value = value;
                await world.db.update("tagente_modulo", { id_agente_modulo: id }, { macros: JSON.stringify(macros) });
            },
            async remove(id) {
                await world.db.remove("tagente_estado", { id_agente_modulo: id });
                await world.db.update(
                    "tagente_modulo",
                    { id_agente_modulo: id },
                    { nombre: "pendingdelete", delete_pending: 1, disabled: 1 },
                );
            },
        },
        async identity() {
            const { inputs, columns } = await named(world, "nombre")();
            return { inputs: { ...inputs, agentId }, columns: { ...columns, id_agente: agentId } };
        },
        fixed,
        probes: { ...own, ...common },
    };
}

export const moduleCases: Case[] = [
    {
        kind: "NetworkModule",
        setup: (world) =>
            moduleSetup(
                world,
                {},
                {
                    type: choice("id_tipo_modulo", { remote_tcp_string: 10, remote_tcp_proc: 9 }, "required", replaces),
                    target,
                    port: number("tcp_port", 443, 8080, "required"),
                    send: text("tcp_send", stuck),
                },
            ),
    },
    {
        kind: "DataModule",
        setup: (world) =>
            moduleSetup(
                world,
                {},
                { type: choice("id_tipo_modulo", { async_string: 23, keep_alive: 100 }, 1, replaces) },
            ),
    },
    {
        kind: "PluginModule",
        setup: async (world) =>
            moduleSetup(
                world,
                {},
                {
                    type: choice("id_tipo_modulo", { generic_proc: 2, generic_data_inc: 4 }, 1, replaces),
                    pluginId: ref("id_plugin", await two(() => world.plugin()), { omitted: "required" }),
                    fields: {
                        a: { 1: 'é "x" \\ y', 3: "s3cret-field" },
                        b: { 2: "5353", 3: "0ther-s3cret" },
                        columns: (given) => ({
                            fields: `1=${stored(given[1] ?? "")} 2=${given[2] ?? 53} 3=${given[3]}`,
                        }),
                        omitted: { fields: "1= 2=53 3=" },
                        secret: true,
                    },
                    target,
                    port: number("tcp_port", 53, 54),
                    user: line("plugin_user", stuck),
                    password: spacedLine("plugin_pass", { ...stuck, ...secret }),
                    parameters: line("plugin_parameter", stuck),
                    community: line("snmp_community", { omitted: "kept", ...secret }),
                    oid: line("snmp_oid", { omitted: "kept" }),
                },
            ),
    },
    {
        kind: "SnmpModule",
        setup: (world) =>
            moduleSetup(
                world,
                {},
                {
                    type: choice("id_tipo_modulo", { remote_snmp_proc: 18, remote_snmp_inc: 16 }, 15, replaces),
                    oid: line("snmp_oid", { omitted: "required" }),
                    version: choice("tcp_send", { 1: "1", "2c": "2c" }, "2c"),
                    community: line("snmp_community", { omitted: "required", ...secret }),
                    target,
                    port: number("tcp_port", 1161, 2161),
                },
            ),
    },
    {
        kind: "SnmpModule",
        title: "SnmpModule of version 3",
        setup: (world) =>
            moduleSetup(
                world,
                { version: "3", oid: ".1.3.6" },
                {
                    user: line("plugin_user", { omitted: "required" }),
                    authPassword: spacedLine("plugin_pass", { omitted: "kept", ...secret }),
                    authMethod: choice("plugin_parameter", { MD5: "MD5", SHA: "SHA" }, "SHA"),
                    privacyPassword: {
                        ...secret,
                        columns: (v) => ({ custom_string_2: stored(v) }),
                        omitted: "kept",
                        unread: true,
                    },
                    privacyMethod: choice("custom_string_1", { DES: "DES", AES: "AES" }, "AES", unread),
                    securityLevel: choice(
                        "custom_string_3",
                        { noAuthNoPriv: "noAuthNoPriv", authNoPriv: "authNoPriv" },
                        "required",
                        unread,
                    ),
                },
            ),
    },
    {
        kind: "ModuleGroup",
        permanent: true,
        setup: async (world) => ({
            table: { name: "tmodule_group", id: "id_mg" },
            identity: named(world, "name"),
            probes: {},
        }),
    },
];
