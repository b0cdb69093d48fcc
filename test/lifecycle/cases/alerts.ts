import type { Inputs } from "../../support/managed";
import { stored, type World } from "../../support/world";
import {
    type Case,
    choice,
    days,
    flag,
    idsIn,
    joined,
    named,
    number,
    type Probe,
    prose,
    ref,
    replaceRows,
    type Setup,
    text,
    two,
    WEEK,
    withExtension,
} from "./case";

const time = (column: string, a: string, b: string, omitted: Probe["omitted"]): Probe => ({
    a,
    b,
    columns: (value) => ({ [column]: `${value}:00` }),
    omitted,
});

function template(world: World, fixed: Inputs, probes: Record<string, Probe>): Setup {
    const table = { name: "talert_templates", id: "id", foreign: { field16: "keep", disable_event: 1 } };
    return { table, identity: named(world, "name"), renames: true, fixed, probes };
}

function messageFields(first: number, last: number, omitted?: Probe["omitted"]): Record<string, Probe> {
    const numbers = Array.from({ length: last - first + 1 }, (_, at) => first + at);
    const probe = (column: string) =>
        text(column, {
            a: `a ${column}; <b>x</b>`,
            b: `b ${column}\n'y'`,
            omitted: omitted ?? { [column]: "" },
            text: column === "field3",
        });
    return Object.fromEntries(
        numbers.flatMap((n) => [
            [`firing.field${n}`, probe(`field${n}`)],
            [`recovery.field${n}`, probe(`field${n}_recovery`)],
        ]),
    );
}

async function downtime(world: World, fixed: Inputs, probes: Record<string, Probe>): Promise<Setup> {
    const targets = { agents: "id_agent", modules: "id_agent_module" };
    return {
        table: {
            name: "tplanned_downtime",
            id: "id",
            foreign: { only_alerts: 1 },
            async widen(row) {
                if (row.name!.includes("~retired-")) return undefined;
                const ids = async (what: "agents" | "modules") =>
                    [
                        ...new Set(
                            (
                                await idsIn(world, `tplanned_downtime_${what}`, { id_downtime: row.id! }, targets[what])
                            ).split(","),
                        ),
                    ].join();
                return { ...row, agents: await ids("agents"), modules: await ids("modules") };
            },
            async plant(id, { agents, modules }) {
                const where = { id_downtime: id };
                if (agents)
                    return replaceRows(
                        world,
                        "tplanned_downtime_agents",
                        where,
                        String(agents)
                            .split(",")
                            .map((id_agent) => ({ id_agent })),
                    );
                const id_agent = (await world.row("tagente_modulo", {
                    id_agente_modulo: String(modules).split(",")[0]!,
                }))!.id_agente!;
                await replaceRows(
                    world,
                    "tplanned_downtime_modules",
                    where,
                    String(modules)
                        .split(",")
                        .map((id_agent_module) => ({ id_agent, id_agent_module })),
                );
            },
        },
        identity: named(world, "name"),
        renames: true,
        fixed,
        probes,
    };
}

function moment(column: string, timeColumn: string, a: string, b: string): Probe {
    const columns = (value: string) => ({
        [column]: Date.parse(value) / 1000,
        [timeColumn]: new Date(value).toISOString().slice(11, 19),
    });
    return { a, b, columns, omitted: "required" };
}

const usesCell = (rows: any[][]) =>
    rows
        .map((row) => row.join(":"))
        .sort()
        .join();

/** Special days cannot share a date, so each run takes its own from a random point on. */
let nextDay = Date.UTC(2200, 0, 1) + Math.floor(Math.random() * 2_000_000) * 86_400_000;

async function newDay() {
    const date = new Date((nextDay += 86_400_000)).toISOString().slice(0, 10);
    return { inputs: { date }, columns: { date } };
}

const plainCases: Case[] = [
    {
        kind: "AlertTemplate",
        setup: async (world) =>
            template(
                world,
                {},
                {
                    type: choice("type", { not_normal: "not_normal", always: "always" }, "required"),
                    description: prose("description"),
                    priority: choice("priority", { major: 6, maintenance: 0 }, 1),
                    groupId: ref("id_group", await two(() => world.group())),
                    defaultActionId: ref("id_alert_action", ["1", "3"], { omitted: "refused" }),
                    days: days(Object.fromEntries(WEEK.map((day) => [day, 1]))),
                    from: time("time_from", "22:00", "08:30", { time_from: "00:00:00" }),
                    to: time("time_to", "06:00", "17:15", { time_to: "00:00:00" }),
                    calendarId: number("special_day", 1, 2),
                    timeThreshold: number("time_threshold", 600, 0, 86400),
                    maxAlerts: number("max_alerts", 5, 6, 1),
                    minAlerts: number("min_alerts", 2, 3),
                    resetCounter: flag("min_alerts_reset_counter"),
                    notifyRecovery: flag("recovery_notify"),
                    ...messageFields(1, 15, "refused"),
                },
            ),
    },
    {
        kind: "AlertTemplate",
        title: "AlertTemplate on a range",
        setup: async (world) =>
            template(
                world,
                { type: "max_min" },
                {
                    min: number("min_value", 1.5, -2, "required"),
                    max: number("max_value", 90, 0, "required"),
                    matches: flag("matches_value", true),
                },
            ),
    },
    {
        kind: "AlertTemplate",
        title: "AlertTemplate on a number",
        setup: async (world) => template(world, { type: "equal" }, { value: number("value", 404, 0, "required") }),
    },
    {
        kind: "AlertTemplate",
        title: "AlertTemplate on a pattern",
        setup: async (world) =>
            template(
                world,
                { type: "regex" },
                {
                    pattern: {
                        a: String.raw`^(a|b) \d+% é$`,
                        b: String.raw`it's "x"\\ \n`,
                        columns: (value) => ({ value: value.replace("'", "\\x27") }),
                        omitted: "required",
                    },
                },
            ),
    },
    {
        kind: "ModuleAlert",
        async setup(world) {
            const [agentId, templateId] = [
                await world.agent(),
                await world.template({ name: stored(world.name("Añ (x) ")) }),
            ];
            const table = "talert_template_module_actions";
            return {
                table: {
                    name: "talert_template_modules",
                    id: "id",
                    foreign: { standby: 1, times_fired: 3 },
                    async widen(row) {
                        const rows = await world.db.select(table, { id_alert_template_module: row.id! });
                        return {
                            ...row,
                            actions: usesCell(
                                rows.map((r) => [
                                    r.id_alert_action,
                                    r.fires_min,
                                    r.fires_max,
                                    r.module_action_threshold,
                                ]),
                            ),
                        };
                    },
                    plant(id, { actions }) {
                        const rows = String(actions)
                            .split(",")
                            .map((one) => one.split(":") as [string, string, string, string]);
                        return replaceRows(
                            world,
                            table,
                            { id_alert_template_module: id },
                            rows.map(([id_alert_action, fires_min, fires_max, module_action_threshold]) => ({
                                module_action_threshold,
                                id_alert_action,
                                fires_min,
                                fires_max,
                            })),
                        );
                    },
                },
                async identity() {
                    const moduleId = await world.module(agentId, { nombre: stored(world.name("50% 'é' |")) });
                    return {
                        inputs: { moduleId, templateId },
                        columns: { id_agent_module: moduleId, id_alert_template: templateId },
                    };
                },
                probes: {
                    actions: {
                        a: [{ actionId: 5, fromFiring: 2, toFiring: 4 }],
                        b: [{ actionId: "1" }, { actionId: 5, fromFiring: 2, toFiring: 4 }, { actionId: 3 }],
                        columns: (uses) => ({
                            actions: usesCell(
                                uses.map((u: any) => [
                                    u.actionId,
                                    u.fromFiring ?? 0,
                                    u.toFiring ?? 0,
                                    u.threshold ?? 0,
                                ]),
                            ),
                        }),
                        omitted: "kept",
                    },
                    disabled: flag("disabled"),
                },
            };
        },
    },
    {
        kind: "AlertCommand",
        permanent: true,
        async setup(world) {
            const fixed = { change: "refused", omitted: "refused" } as const;
            const numbered = (column: string): Probe => ({
                a: { 1: "a,A;b,B", 3: "It's" },
                b: { 10: "x" },
                columns: (map) => ({
                    [column]: JSON.stringify(Array.from({ length: 10 }, (_, at) => stored(map[at + 1] ?? ""))),
                }),
                ...fixed,
            });
            return {
                table: { name: "talert_commands", id: "id" },
                identity: named(world, "name"),
                probes: {
                    command: text("command", {
                        a: "echo '_field1_'; cat <x >y",
                        change: "refused",
                        omitted: "required",
                    }),
                    description: text("description", fixed),
                    groupId: ref("id_group", await two(() => world.group()), fixed),
                    internal: flag("internal", false, fixed),
                    fieldLabels: numbered("fields_descriptions"),
                    fieldChoices: numbered("fields_values"),
                },
            };
        },
    },
    {
        kind: "SpecialDay",
        async setup(world) {
            const replaces = { change: "replace" } as const;
            const calendars = [world.name("calendar"), "Default"];
            const ids = [await world.db.insert("talert_calendar", { name: calendars[0]! }), "1"];
            return {
                table: { name: "talert_special_days", id: "id" },
                identity: newDay,
                probes: {
                    treatAs: choice("day_code", { sunday: 7, monday: 1 }, 8, replaces),
                    description: text("description", {
                        a: world.name("a; é"),
                        b: world.name("'b'"),
                        omitted: "required",
                        ...replaces,
                    }),
                    groupId: ref("id_group", await two(() => world.group()), replaces),
                    calendar: choice(
                        "id_calendar",
                        Object.fromEntries(calendars.map((name, at) => [name, ids[at]!])),
                        1,
                        { ...replaces, unread: true },
                    ),
                },
            };
        },
    },
    {
        kind: "Downtime",
        async setup(world) {
            const agents = await two(() => world.agent());
            return downtime(
                world,
                {},
                {
                    type: choice(
                        "type_downtime",
                        { disable_agents: "disable_agents", disable_agents_alerts: "disable_agents_alerts" },
                        "required",
                        { change: "replace" },
                    ),
                    agentIds: joined("agents", agents.slice(0, 1), agents),
                    start: moment(
                        "date_from",
                        "periodically_time_from",
                        "2035-01-15T23:30:00+01:00",
                        "2020-06-01T00:00:00Z",
                    ),
                    end: moment("date_to", "periodically_time_to", "2035-07-16T04:00:00Z", "2036-01-01T00:00Z"),
                    description: prose("description"),
                    groupId: ref("id_group", await two(() => world.group())),
                },
            );
        },
    },
    {
        kind: "Downtime",
        title: "Downtime, weekly and quiet",
        async setup(world) {
            const agentId = await world.agent();
            const modules = await two(() => world.module(agentId, { nombre: stored(world.name("é 'm' ")) }));
            return downtime(
                world,
                { type: "quiet", repeat: "weekly" },
                {
                    moduleIds: joined("modules", modules.slice(0, 1), modules),
                    days: days("required"),
                    from: time("periodically_time_from", "22:00", "00:00", "required"),
                    to: time("periodically_time_to", "06:00", "23:00", "required"),
                },
            );
        },
    },
    {
        kind: "Downtime",
        title: "Downtime, monthly on modules",
        async setup(world) {
            const agentId = await world.agent();
            const modules = await two(() => world.module(agentId));
            return downtime(
                world,
                { type: "disable_agent_modules", repeat: "monthly", from: "01:00", to: "02:00" },
                {
                    moduleIds: joined("modules", modules.slice(0, 1), modules, { unread: true }),
                    firstDay: number("periodically_day_from", 3, 1, "required"),
                    lastDay: number("periodically_day_to", 5, 31, "required"),
                },
            );
        },
    },
];

/** A template's column holds ids up to 127, which a console that has seen many tests has long passed. */
export async function lowCalendar(world: World): Promise<string> {
    const taken = new Set((await world.db.select("talert_calendar")).map(({ id }) => Number(id)));
    const id = Array.from({ length: 126 }, (_, at) => at + 2).find((one) => !taken.has(one))!;
    await world.db.insert("talert_calendar", { id, name: world.name("calendar") });
    return String(id);
}

const periods = (...times: string[]) =>
    times.map((both) => ({ start: `${both.slice(0, 5)}:00`, end: `${both.slice(6)}:00` }));

const weeklySchedule: Probe = {
    a: [
        { days: ["friday", "monday"], from: "14:00", to: "18:30" },
        { days: ["monday"], from: "8:15", to: "12:00" },
    ],
    b: [{ days: ["sunday"] }, { days: ["saturday"], from: "22:00" }],
    columns: (ranges) => ({
        schedule: JSON.stringify(
            ranges[0].from
                ? { monday: periods("08:15-12:00", "14:00-18:30"), friday: periods("14:00-18:30") }
                : { saturday: periods("22:00-00:00"), sunday: periods("00:00-00:00") },
        ),
    }),
    omitted: { schedule: "" },
};

const kept = { omitted: "kept" } as const;
const inPlace = (probe: Probe): Probe => ({ ...probe, change: undefined });
const tenOrMore = (entries: Record<number, string>) =>
    JSON.stringify(
        Array.from({ length: Math.max(10, ...Object.keys(entries).map(Number)) }, (_, at) =>
            stored(entries[at + 1] ?? ""),
        ),
    );

/** What the extension adds to a row, by the row's title. */
const WITH_EXTENSION: Record<string, Parameters<typeof withExtension>[1]> = {
    AlertTemplate: async ({ table, probes }, world) => ({
        table: { ...table, foreign: { previous_name: "keep" } },
        probes: {
            defaultActionId: { ...probes.defaultActionId!, omitted: { id_alert_action: "" } },
            calendarId: { ...number("special_day", 1, 0), b: await lowCalendar(world) },
            disableEvent: flag("disable_event", false, kept),
            wizardLevel: choice("wizard_level", { advanced: "advanced", none: "nowizard" }, "", kept),
            ...messageFields(16, 20, "kept"),
        },
    }),
    ModuleAlert: ({ table, probes }) => ({
        table: { ...table, foreign: { times_fired: 3, internal_counter: 2 } },
        probes: {
            // The second value drops an action and changes another, which only the extension can do in place.
            actions: {
                ...probes.actions!,
                a: [{ actionId: 5, fromFiring: 2, toFiring: 4 }, { actionId: 1 }],
                b: [{ actionId: 5, fromFiring: 3 }, { actionId: "3" }],
            },
            standby: flag("standby", false, kept),
        },
    }),
    AlertCommand: ({ probes }) => {
        const numbered = (column: string): Probe => ({
            a: { 1: "a,A;b,B", 3: "It's" },
            b: { 2: "0", 20: `"<é>" \\` },
            columns: (entries) => ({ [column]: tenOrMore(entries) }),
            omitted: { [column]: tenOrMore({}) },
        });
        return {
            renames: true,
            probes: {
                // The console keeps an internal command as it is, so this row has none.
                internal: { ...probes.internal!, a: false, b: true, change: "refused", omitted: { internal: 0 } },
                fieldLabels: numbered("fields_descriptions"),
                fieldChoices: numbered("fields_values"),
                hiddenFields: {
                    a: [3, 1],
                    b: [],
                    columns: (all: number[]) => ({
                        fields_hidden: tenOrMore(Object.fromEntries(all.map((n) => [n, "1"]))),
                    }),
                    ...kept,
                },
            },
        };
    },
    SpecialDay: ({ probes: { treatAs, description, groupId } }) => ({
        probes: { treatAs: inPlace(treatAs!), description: inPlace(description!), groupId: inPlace(groupId!) },
    }),
    Downtime: ({ probes: { agentIds } }) => ({
        probes: { agentIds: { ...agentIds!, b: (agentIds!.b as string[]).slice(1) } },
    }),
    "Downtime, weekly and quiet": ({ probes: { moduleIds } }) => ({
        probes: { moduleIds: { ...moduleIds!, b: (moduleIds!.b as string[]).slice(1) } },
    }),
};

/** The rows that only the extension can hold. */
const extensionCases: Case[] = [
    {
        kind: "AlertAction",
        extension: true,
        setup: async (world) => ({
            table: { name: "talert_actions", id: "id", foreign: { previous_name: "keep" } },
            identity: named(world, "name"),
            renames: true,
            probes: {
                commandId: ref("id_alert_command", ["3", "2"], { omitted: "required" }),
                groupId: ref("id_group", await two(() => world.group())),
                threshold: number("action_threshold", 600, 30),
                createWorkUnit: flag("create_wu_integria"),
                ...messageFields(1, 20),
            },
        }),
    },
    {
        kind: "Calendar",
        extension: true,
        setup: async (world) => ({
            table: { name: "talert_calendar", id: "id" },
            identity: named(world, "name"),
            renames: true,
            probes: { description: text("description"), groupId: ref("id_group", await two(() => world.group())) },
        }),
    },
];

/** The rows of kinds that the API has too, with values that only the extension can write. */
const beyondApi: Case[] = [
    {
        kind: "AlertTemplate",
        title: "AlertTemplate by a weekly schedule",
        setup: async (world) => template(world, { type: "critical" }, { weeklySchedule }),
    },
    {
        kind: "AlertTemplate",
        title: "AlertTemplate on a period",
        modern: true,
        setup: async (world) =>
            template(
                world,
                { type: "complex", value: 80 },
                {
                    aggregate: choice("math_function", { average: "avg", sum: "sum" }, "required"),
                    comparison: choice("condition", { less: "lower", greater: "greater" }, "required"),
                    period: choice("time_window", { last24Hours: "one_day", thisWeek: "this_week" }, "required"),
                },
            ),
    },
    {
        kind: "SpecialDay",
        title: "SpecialDay in a Calendar",
        async setup(world) {
            const ids = await two(() => world.db.insert("talert_calendar", { name: stored(world.name("Añ ")) }));
            return {
                table: { name: "talert_special_days", id: "id" },
                identity: newDay,
                fixed: { description: world.name() },
                probes: { calendarId: ref("id_calendar", ids, { omitted: "required" }) },
            };
        },
    },
    {
        kind: "Downtime",
        title: "Downtime by cron",
        async setup(world) {
            const cron = (column: string, a: string, b: string): Probe => ({
                a,
                b,
                columns: (value) => ({ [column]: value }),
                omitted: "required",
            });
            return downtime(
                world,
                { type: "disable_agents", repeat: "cron" },
                {
                    startCron: cron("cron_interval_from", "30 2 * * 0", "*/15 1-5 1 12 *"),
                    endCron: cron("cron_interval_to", "0 4 * * 0", "5/15 * * * 1-5"),
                },
            );
        },
    },
];

export const alertCases: Case[] = [
    ...plainCases,
    ...plainCases.map((row) => withExtension(row, WITH_EXTENSION[row.title ?? row.kind])),
    ...extensionCases,
    ...beyondApi.map((row) => ({ ...row, extension: true })),
];
