import { stored } from "../../support/world";
import {
    added,
    type Case,
    choice,
    flag,
    named,
    number,
    type Probe,
    prose,
    ref,
    rowFor,
    spacedLine,
    text,
    two,
    withExtension,
} from "./case";

const responses = { name: "tevent_response", id: "id", foreign: { display_command: 0 } };
const stuck = { omitted: "refused" } as const;

const plainCases: Case[] = [
    {
        kind: "EventResponse",
        async setup(world) {
            const servers = await two(() => world.db.insert("tserver", { name: world.name("server") }));
            const serverId = ref("server_to_exec", servers);
            return {
                table: responses,
                identity: named(world, "name"),
                renames: true,
                fixed: { type: "command" },
                probes: {
                    target: spacedLine("target", { omitted: "required" }),
                    description: prose("description"),
                    groupId: ref("id_group", await two(() => world.group())),
                    parameters: text("params", stuck),
                    width: number("modal_width", 800, 300, 620),
                    height: number("modal_height", 600, 200, 500),
                    timeout: number("command_timeout", 10, 0, 90),
                    ...(["open", "enterprise", "800"].includes(world.target.version) ? { serverId } : {}),
                },
            };
        },
    },
    {
        kind: "EventResponse",
        title: "EventResponse in a new window",
        setup: async (world) => ({
            table: { ...responses, ignored: ["modal_width", "modal_height"] },
            identity: named(world, "name"),
            renames: true,
            fixed: { target: "https://example.com/?a=1&b=2" },
            probes: {
                type: choice("type", { url: "url", command: "command" }, "required"),
                newWindow: flag("new_window"),
            },
        }),
    },
    {
        kind: "EventFilter",
        async setup(world) {
            const agents = await two(() => world.agent());
            const tags = await two(() => world.tag());
            const users = await two(async () => (await world.account(["0"])).login);
            const day = (column: string, a: string, b: string): Probe => ({
                a,
                b,
                columns: (v) => ({ [column]: v }),
                omitted: { [column]: "0000-00-00" },
            });
            const period: Record<string, Probe> = {
                maxAge: {
                    a: 7200,
                    b: 0,
                    columns: (v) => ({ event_view_hr: v / 3600 }),
                    omitted: { event_view_hr: 8 },
                },
                fromDate: day("date_from", "2030-01-15", "2030-02-28"),
                toDate: day("date_to", "2031-03-01", "2031-12-31"),
            };
            const tagged = (column: string): Probe => ({
                a: tags,
                b: tags.slice(1),
                columns: (ids) => ({ [column]: stored(JSON.stringify([...ids].sort())) }),
                omitted: { [column]: "[]" },
            });
            return {
                table: {
                    name: "tevent_filter",
                    id: "id_filter",
                    foreign: { not_search: 1, custom_data: "keep" },
                    ignored: ["text_agent"],
                },
                identity: named(world, "id_name"),
                renames: true,
                probes: {
                    groupId: ref("id_group_filter", await two(() => world.group())),
                    eventGroupId: ref("id_group", await two(() => world.group())),
                    eventType: choice("event_type", { alert_fired: "alert_fired", system: "system" }, ""),
                    severity: choice("severity", { warning_or_critical: 34, maintenance: 0 }, -1),
                    status: choice("status", { not_validated: 3, new: 0 }, -1),
                    search: text("search", stuck),
                    agentId: ref("id_agent", agents),
                    moduleId: ref("id_agent_module", await two(() => world.module(agents[0]!))),
                    pageSize: number("pagination", 100, 500, 20),
                    validatedBy: text("id_user_ack", {
                        a: users[0],
                        b: users[1],
                        omitted: { id_user_ack: "0" },
                        text: false,
                    }),
                    groupRepeats: flag("group_rep"),
                    ...(world.target.version === "800" ? {} : period),
                    withTagIds: tagged("tag_with"),
                    withoutTagIds: tagged("tag_without"),
                    alertEvents: choice("filter_only_alert", { only: 1, exclude: 0 }, -1),
                    source: text("source", stuck),
                    extraId: text("id_extra", { ...stuck, a: "extra é", b: "other extra" }),
                    comment: text("user_comment", { ...stuck, a: "it's said", b: "said again" }),
                },
            };
        },
    },
];

export const eventCases: Case[] = [
    ...plainCases,
    withExtension(rowFor(plainCases, "EventResponse"), ({ table }) => ({
        table: { ...table, foreign: undefined },
        probes: { showCommand: added(flag("display_command")) },
    })),
    withExtension(rowFor(plainCases, "EventFilter"), ({ table }) => ({
        table: { ...table, foreign: { custom_data: "keep" } },
        probes: {
            invertSearch: added(flag("not_search")),
            includeSubgroups: added(flag("search_recursive_groups")),
            includeSecondaryGroups: added(flag("search_secondary_groups")),
        },
    })),
];
