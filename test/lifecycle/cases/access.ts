import type { Inputs } from "../../support/managed";
import { passwordOf } from "../../support/passwords";
import { stored } from "../../support/world";
import {
    added,
    type Case,
    choice,
    flag,
    line,
    named,
    number,
    type Probe,
    prose,
    ref,
    replaceRows,
    rowFor,
    two,
    withExtension,
} from "./case";

const RIGHTS: Record<string, string> = {
    agentView: "agent_view",
    agentEdit: "agent_edit",
    agentDisable: "agent_disable",
    alertEdit: "alert_edit",
    alertManagement: "alert_management",
    userManagement: "user_management",
    databaseManagement: "db_management",
    pandoraManagement: "pandora_management",
};
for (const [name, prefix] of Object.entries({
    event: "event",
    report: "report",
    map: "map",
    visualConsole: "vconsole",
})) {
    for (const right of ["View", "Edit", "Management"]) RIGHTS[name + right] = `${prefix}_${right.toLowerCase()}`;
}
export const rightColumns = (given: string[]) =>
    Object.fromEntries(Object.entries(RIGHTS).map(([name, column]) => [column, Number(given.includes(name))]));
export const RIGHT_NAMES = Object.keys(RIGHTS);

const detail = (column: string, options: Partial<Probe> = {}) =>
    line(column, { omitted: { [column]: "&#x20;" }, ...options });

const plainCases: Case[] = [
    {
        kind: "Profile",
        setup: async (world) => ({
            table: {
                name: "tperfil",
                id: "id_perfil",
                foreign: { [world.target.version === "800" ? "alert_execute" : "network_config_view"]: 1 },
            },
            identity: named(world, "name"),
            renames: true,
            probes: {
                permissions: {
                    a: RIGHT_NAMES.filter((_, at) => at % 2 === 0),
                    b: RIGHT_NAMES.filter((_, at) => at % 3 === 1),
                    columns: rightColumns,
                    omitted: rightColumns([]),
                },
            },
        }),
    },
    {
        kind: "User",
        async setup(world) {
            const [near, far] = await two(() => world.group());
            const filters = await two(() => world.db.insert("tevent_filter", { id_name: world.name() }));
            const cell = (rows: unknown[][]) =>
                rows
                    .map((row) => row.join(":"))
                    .sort()
                    .join();
            return {
                table: {
                    name: "tusuario",
                    id: "id_user",
                    foreign: { timezone: "Asia/Tokyo", not_login: 1 },
                    ignored: ["api_token", "last_pass_change"],
                    async widen(row) {
                        const rows = await world.db.select("tusuario_perfil", { id_usuario: row.id_user! });
                        const grants = cell(rows.map((r) => [r.id_perfil, r.id_grupo, r.no_hierarchy]));
                        // 772 stores the label of the home screen on an update.
                        const section = row.section!.toLowerCase().replace(/ |&#x20;/, "_");
                        const password = passwordOf(row.password ?? "", stored(PASSWORDS.a), stored(PASSWORDS.b));
                        return { ...row, grants, section, password };
                    },
                    plant(id_usuario, { grants }) {
                        const rows = String(grants)
                            .split(",")
                            .map((one) => one.split(":") as [string, string]);
                        return replaceRows(
                            world,
                            "tusuario_perfil",
                            { id_usuario },
                            rows.map(([id_perfil, id_grupo]) => ({ id_perfil, id_grupo })),
                        );
                    },
                    async remove(id_user) {
                        await world.db.remove("tusuario_perfil", { id_usuario: id_user });
                        await world.db.remove("tusuario", { id_user });
                    },
                },
                identity: named(world, "id_user"),
                probes: {
                    password: {
                        ...PASSWORDS,
                        columns: (value) => ({ password: stored(value) }),
                        omitted: "required",
                        unread: true,
                        secret: true,
                    },
                    fullName: detail("fullname"),
                    firstName: detail("firstname"),
                    middleName: detail("middlename", { text: false }),
                    lastName: detail("lastname"),
                    email: detail("email"),
                    phone: detail("phone"),
                    description: prose("comments"),
                    admin: flag("is_admin"),
                    disabled: flag("disabled"),
                    grants: {
                        a: [
                            { profileId: 1, groupId: near, noHierarchy: true },
                            { profileId: 2, groupId: 0 },
                        ],
                        b: [
                            { profileId: 1, groupId: near },
                            { profileId: 3, groupId: far },
                        ],
                        columns: (grants) => ({
                            grants: cell(grants.map((g: Inputs) => [g.profileId, g.groupId, Number(!!g.noHierarchy)])),
                        }),
                        omitted: "kept",
                    },
                    language: line("language", { a: "es", b: "en_GB", omitted: { language: "default" }, text: false }),
                    homeScreen: choice("section", { group_view: "group_view", event_list: "event_list" }, "default"),
                    pageSize: number("block_size", 50, 0, 20),
                    autoRefresh: number("time_autorefresh", 60, 0, 30),
                    eventFilterId: ref("default_event_filter", filters),
                    sessionTimeout: {
                        a: 5400,
                        b: "never",
                        columns: (value) => ({ session_time: value === "never" ? -1 : 90 }),
                        omitted: { session_time: 0 },
                    },
                },
            };
        },
    },
];

const NETWORK_RIGHTS = ["view", "edit", "management"];

const networkPermissions: Probe = {
    a: ["view", "management"],
    b: ["edit"],
    columns: (given) =>
        Object.fromEntries(NETWORK_RIGHTS.map((right) => [`network_config_${right}`, Number(given.includes(right))])),
    omitted: "kept",
};

const PASSWORDS = { a: "`s3cret é+|%", b: "0ther-s3cret" };

export const accessCases: Case[] = [
    ...plainCases,
    withExtension(rowFor(plainCases, "Profile"), ({ table }, { target }) =>
        target.version === "800" ? {} : { table: { ...table, foreign: undefined }, probes: { networkPermissions } },
    ),
    withExtension(rowFor(plainCases, "User"), ({ table, probes }) => ({
        table: { ...table, foreign: { id_skin: 7, strict_acl: 1 } },
        probes: {
            password: { ...probes.password!, unread: true },
            // The tags and `noHierarchy` of grants are in grants.test.ts.
            homeScreen: choice("section", { other: "other", external_link: "external_link" }, "required"),
            homePage: added(line("data_section")),
            timeZone: added(line("timezone", { a: "Europe/Madrid", b: "UTC", text: false })),
            autoRefreshPages: {
                a: ["operation/agentes/tactical", "operation/events/events"],
                b: [],
                columns: (pages) => ({ autorefresh_white_list: pages.length > 0 ? JSON.stringify(pages) : "" }),
                omitted: "kept",
            },
            hideTips: added(
                flag("show_tips_startup", false, { columns: (on) => ({ show_tips_startup: Number(!on) }) }),
            ),
            apiOnly: added(flag("not_login")),
            local: added(flag("local_user")),
            allowedAddresses: {
                a: ["192.0.2.7", "192.168.1.0"],
                b: [],
                columns: (list) => ({ allowed_ip_active: Number(list.length > 0), allowed_ip_list: list.join() }),
                omitted: "kept",
            },
        },
    })),
];
