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
    replaceRows,
    type Setup,
    spacedLine,
    text,
    two,
    withExtension,
} from "./case";
import { pluginCase } from "./plugins";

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
                const category = (await world.row("tcategory", { id: row.id_category ?? 0 }))?.name ?? "";
                return { ...row, tags, category, fields: fields.join(" ") };
            },
            ignored: ["macros", "id_category"],
            async plant(id, { fields, tags, category }) {
                const own = { id_agente_modulo: id };
                if (tags !== undefined) {
                    const links = String(tags).split(",");
                    return replaceRows(
                        world,
                        "ttag_module",
                        own,
                        links.map((id_tag) => ({ id_tag })),
                    );
                }
                if (category !== undefined) {
                    const id_category = (await world.row("tcategory", { name: category }))!.id!;
                    return world.db.update("tagente_modulo", own, { id_category });
                }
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

const byApi: Case[] = [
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
];

const kept = { omitted: "kept" } as const;

/** What the extension adds to the row of any kind of module. */
async function extended(setup: Setup, world: World, own: Record<string, Probe> = {}): Promise<Partial<Setup>> {
    const { agentId } = (await setup.identity()).inputs;
    const [a, b] = [world.name("Catégorie & "), world.name("category")];
    // The fault matrix needs the same calls in every trial, so no trial may be the one that adds these.
    for (const name of [a, b]) await world.db.insert("tcategory", { name: stored(name) });
    return {
        table: { ...setup.table, foreign: { id_export: 3, extended_info: "Rack", custom_integer_2: 7 } },
        probes: {
            ...own,
            "warning.percentage": flag("percentage_warning", false, kept),
            "critical.percentage": flag("percentage_critical", false, kept),
            "flipFlop.interval": number("module_ff_interval", 30, 45, "kept"),
            unit: line("unit", kept),
            "instructions.critical": text("critical_instructions", kept),
            "instructions.warning": text("warning_instructions", kept),
            "instructions.unknown": text("unknown_instructions", kept),
            schedule: { a: "* 8-18 * * 1-5", b: "30 22-2 1 12 *", columns: (v) => ({ cron_interval: v }), ...kept },
            timeout: number("max_timeout", 7, 9, "kept"),
            retries: number("max_retries", 2, 3, "kept"),
            quiet: flag("quiet", false, kept),
            category: { a, b, columns: (name) => ({ category: stored(name) }), ...kept },
            parentId: ref("parent_module_id", await two(() => world.module(agentId)), kept),
            // While this is on, Enterprise's server owns the fixed thresholds.
            "dynamicThresholds.interval": number("dynamic_interval", 0, 86400, "kept"),
            "dynamicThresholds.min": number("dynamic_min", 5, -5, "kept"),
            "dynamicThresholds.max": number("dynamic_max", 10, 20, "kept"),
            "dynamicThresholds.twoTailed": flag("dynamic_two_tailed", false, kept),
            ...(world.target.version === "772" ? {} : { anomalyDetection: flag("made_enabled", false, kept) }),
        },
    };
}

const WEB_TYPES = { web_data: 30, web_server_status_code_string: 38, web_proc: 31 };

/** The row of a kind that exists only with the extension. `server` is the console's number for it. */
function converted(kind: string, server: number, own: Record<string, Probe>): Case {
    const plain: Case = {
        kind,
        async setup(world) {
            const setup = await moduleSetup(world, {}, own);
            // The same goes for the web types that Pandora Open lacks.
            for (const [nombre, id_tipo] of Object.entries(kind === "WebModule" ? WEB_TYPES : {}))
                if (!(await world.row("ttipo_modulo", { id_tipo })))
                    await world.db.insert("ttipo_modulo", { id_tipo, nombre, categoria: 9 });
            async function identity() {
                const { inputs, columns } = await setup.identity();
                return { inputs, columns: { ...columns, id_modulo: server } };
            }
            return { ...setup, identity };
        },
    };
    return { ...withExtension(plain, extended), title: kind, plain: undefined };
}

const script = (url: string) => `task_begin\nhttp_auth_user u\nhttp_auth_pass s3cret (a)\nget ${url}\ntask_end`;

export const moduleCases: Case[] = [
    ...byApi,
    ...byApi.map((row) =>
        withExtension(row, (setup, world) =>
            extended(setup, world, row.kind === "NetworkModule" ? { expect: text("tcp_rcv", kept) } : {}),
        ),
    ),
    converted("WmiModule", 6, {
        type: choice("id_tipo_modulo", { generic_proc: 2, generic_data_string: 3 }, 1, replaces),
        query: text("snmp_oid", { omitted: "required" }),
        fieldNumber: number("tcp_port", 1, 2),
        keyString: text("snmp_community"),
        namespace: line("tcp_send"),
        target: { ...target, omitted: { ip_target: "_address_" } },
        user: line("plugin_user"),
        password: spacedLine("plugin_pass", secret),
    }),
    converted("WebModule", 7, {
        type: choice("id_tipo_modulo", WEB_TYPES, 31, replaces),
        script: text("plugin_parameter", {
            a: script("http://127.0.0.1:9/?a=1&b=é"),
            b: script("http://127.0.0.1:9/other"),
            omitted: "required",
            text: false,
            secret: true,
        }),
        httpAuth: choice("tcp_port", { basic: 3, ntlm: 1 }, 0),
        userAgent: line("plugin_user", { omitted: { plugin_user: stored("Pandora FMS / Webcheck") } }),
        requests: number("plugin_pass", 3, 2, 1),
        "proxy.url": line("snmp_oid", { a: "http://127.0.0.1:3128", b: "127.0.0.2:8080", text: false }),
        "proxy.user": line("tcp_send"),
        "proxy.password": spacedLine("tcp_rcv", secret),
        "proxy.server": line("ip_target"),
        "proxy.realm": line("snmp_community"),
    }),
    pluginCase,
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
