import { stored, type World } from "../../support/world";
import {
    added,
    type Case,
    choice,
    flag,
    line,
    named,
    number,
    type Probe,
    ref,
    replaceRows,
    rowFor,
    type Setup,
    text,
    two,
    withExtension,
} from "./case";

const agentTable = {
    name: "tagente",
    id: "id_agente",
    foreign: { url_address: "http://example.com", quiet: 1, icon_path: "x", agent_version: "7.0" },
    ignored: ["update_module_count"],
};

async function agentSetup(world: World): Promise<Setup> {
    const [parent, other] = await two(() => world.agent());
    const servers = [await world.server(), world.name("server")];
    await world.db.insert("tserver", { name: servers[1]! });
    const osVersion = line("os_version", { omitted: "kept" });
    return {
        table: agentTable,
        async identity() {
            const name = world.name("Añ ");
            return { inputs: { name }, columns: { nombre: stored(name) } };
        },
        probes: {
            groupId: ref("id_grupo", await two(() => world.group()), { omitted: "required" }),
            alias: line("alias", { omitted: "required" }),
            address: line("direccion"),
            description: text("comentarios"),
            os: choice("id_os", { Windows: 9, "HP-UX": 5 }, 10),
            ...(world.target.version === "772" ? {} : { osVersion }),
            interval: number("intervalo", 60, 0, 300),
            server: line("server_name", { a: servers[1], b: servers[0], omitted: "kept", text: false }),
            mode: choice("modo", { autodisable: 2, normal: 0 }, 1),
            disabled: flag("disabled"),
            customId: line("custom_id"),
            parentId: ref("id_parent", [parent!, other!]),
            cascadeProtection: flag("cascade_protection"),
        },
    };
}

const plainCases: Case[] = [
    {
        kind: "Group",
        setup: async (world) => ({
            table: { name: "tgrupo", id: "id_grupo", foreign: { id_skin: 7 } },
            identity: named(world, "nombre"),
            renames: true,
            probes: {
                parentId: ref("parent", await two(() => world.group())),
                description: text("description"),
                icon: line("icon", {
                    a: "web@groups.svg",
                    b: "it's.svg",
                    omitted: { icon: "without-group@groups.svg" },
                    text: false,
                }),
                propagate: flag("propagate"),
                alertsDisabled: flag("disabled"),
                customId: line("custom_id"),
                contact: text("contact"),
                other: text("other"),
                maxAgents: number("max_agents", 5, 9),
                password: {
                    a: "s3cret & co",
                    b: "0ther-s3cret",
                    columns: (value) => ({ password: stored(stored(value)) }),
                    change: "refused",
                    omitted: "kept",
                    secret: true,
                },
            },
        }),
    },
    { kind: "Agent", setup: agentSetup },
    {
        kind: "Agent",
        title: "Agent with a cascade module",
        async setup(world) {
            const parentId = await world.agent();
            return {
                table: agentTable,
                identity: named(world, "nombre"),
                fixed: { groupId: await world.group(), parentId, cascadeProtection: true },
                probes: { cascadeModuleId: ref("cascade_protection_module", await two(() => world.module(parentId))) },
            };
        },
    },
    {
        kind: "AgentPosition",
        permanent: true,
        async setup(world) {
            const id_grupo = await world.group();
            return {
                table: {
                    name: "tgis_data_status",
                    id: "tagente_id_agente",
                    ignored: [
                        "current_latitude",
                        "current_longitude",
                        "current_altitude",
                        "start_timestamp",
                        "description",
                    ],
                },
                async identity() {
                    const agentId = await world.agent({ id_grupo });
                    return { inputs: { agentId }, columns: { tagente_id_agente: agentId } };
                },
                probes: {
                    latitude: number("stored_latitude", 40.4168, -12.5, "required"),
                    longitude: number("stored_longitude", -3.7038, 170, "required"),
                    altitude: number("stored_altitude", 657, 12.25),
                },
            };
        },
    },
    {
        kind: "CustomField",
        permanent: true,
        setup: async (world) => ({
            table: { name: "tagent_custom_fields", id: "id_field" },
            identity: named(world, "name"),
            probes: {
                showOnFront: flag("display_on_front", false, { change: "refused", omitted: "refused", unread: true }),
                password: flag("is_password_type", false, { change: "refused", omitted: "refused", unread: true }),
            },
        }),
    },
];

const opposite = (column: string): Probe =>
    added(flag(column, false, { columns: (on) => ({ [column]: Number(!on) }) }));

/** The values of the custom fields with these ids, as one column. */
function customValues(column: string, a: object[], b: object[]): Probe {
    const storedValue = ({ value, url }: any) => (url ? JSON.stringify([stored(value), stored(url)]) : stored(value));
    const columns = (values: any[]) => ({
        [column]: JSON.stringify(Object.fromEntries(values.map((one) => [one.fieldId, storedValue(one)]))),
    });
    return { a, b, columns, omitted: "kept" };
}

async function agentExtras({ probes }: Setup, world: World): Promise<Partial<Setup>> {
    const field = (values = {}) => world.db.insert("tagent_custom_fields", { name: world.name("field"), ...values });
    const [rack, wiki, pin] = [
        await field(),
        await field({ is_link_enabled: 1 }),
        await field({ is_password_type: 1 }),
    ];
    const lists = { custom: [rack, wiki], secret: [pin] };
    const modern = {
        ignoreUnknown: added(flag("ignore_unknown")),
        vulnerabilityScan: added(choice("vul_scan_enabled", { enabled: 1, disabled: 0 }, 2)),
    };
    return {
        table: {
            ...agentTable,
            foreign: { agent_version: "7.0", timezone_offset: 2 },
            async widen(row) {
                const rows = await world.db.select("tagent_custom_data", { id_agent: row.id_agente! });
                const columns = Object.entries(lists).map(([column, ids]) => {
                    const own = rows.filter(({ id_field }) => ids.includes(id_field!));
                    return [
                        column,
                        JSON.stringify(Object.fromEntries(own.map((one) => [one.id_field, one.description]))),
                    ];
                });
                return { ...row, ...Object.fromEntries(columns) };
            },
            async plant(id_agent, columns) {
                for (const values of Object.values(columns))
                    for (const [id_field, description] of Object.entries<string>(JSON.parse(String(values))))
                        await replaceRows(world, "tagent_custom_data", { id_agent, id_field }, [{ description }]);
            },
        },
        probes: {
            ...probes,
            url: added(line("url_address")),
            quiet: added(flag("quiet")),
            fixedAddress: added(flag("fixed_ip")),
            icon: added(line("icon_path", { a: "marker", b: "star", text: false })),
            ignoreGisData: opposite("update_gis_data"),
            ...(world.target.version === "772" ? {} : modern),
            customFields: customValues(
                "custom",
                [
                    { fieldId: rack, value: "café (a) & 'x'" },
                    { fieldId: wiki, value: "The wiki", url: "https://example.com/?a=1&b=2" },
                ],
                [
                    { fieldId: rack, value: 'two\n"lines"' },
                    { fieldId: wiki, value: "", url: "https://example.com/b" },
                ],
            ),
            secretCustomFields: {
                ...customValues(
                    "secret",
                    [{ fieldId: pin, value: "s3cret & co" }],
                    [{ fieldId: pin, value: "0ther-s3cret" }],
                ),
                secret: true,
            },
        },
    };
}

export const agentCases: Case[] = [
    ...plainCases,
    withExtension(rowFor(plainCases, "Group")),
    withExtension(rowFor(plainCases, "Agent"), agentExtras),
    withExtension(rowFor(plainCases, "Agent with a cascade module")),
    {
        kind: "AgentSafeMode",
        extension: true,
        async setup(world) {
            const id_grupo = await world.group();
            return {
                table: {
                    name: "tagente",
                    id: "id_agente",
                    widen: async (row) => (row.safe_mode_module === "0" ? undefined : row),
                    remove: (id_agente) => world.db.update("tagente", { id_agente }, { safe_mode_module: 0 }),
                },
                // The module must be the agent's own, so a change of it is in agent-extras.test.ts.
                async identity() {
                    const agentId = await world.agent({ id_grupo });
                    const moduleId = await world.module(agentId);
                    return {
                        inputs: { agentId, moduleId },
                        columns: { id_agente: agentId, safe_mode_module: moduleId },
                    };
                },
                probes: {},
            };
        },
    },
    {
        ...withExtension(rowFor(plainCases, "AgentPosition"), ({ table }, world) => ({
            table: {
                ...table,
                async widen(row) {
                    const agent = await world.row("tagente", { id_agente: row.tagente_id_agente! });
                    return { ...row, update_gis_data: agent!.update_gis_data! };
                },
                plant: (id_agente, values) => world.db.update("tagente", { id_agente }, values),
            },
            // A movable position has a test of its own, since its coordinates are no drift.
            probes: { movable: added(flag("update_gis_data", true)) },
        })),
        permanent: true,
    },
    withExtension(rowFor(plainCases, "CustomField"), () => ({
        renames: true,
        probes: {
            choices: {
                a: ["Rack 2", "café & co", "1"],
                b: ["b", "a"],
                columns: (choices) => ({ combo_values: stored(choices.join()) }),
                omitted: "kept",
            },
            link: added(flag("is_link_enabled")),
        },
    })),
];
