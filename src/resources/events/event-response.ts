import { list, row, said } from "../../client/replies";
import { readNames } from "../fields/cells";
import { viaExtension } from "../fields/extended";
import {
    choice,
    flag,
    idOrZero,
    integer,
    LONG,
    name,
    noLeadingBacktick,
    notEmpty,
    prose,
    spacedLine,
    text,
} from "../fields/types";
import { defineFields } from "../fields/values";
import { createCall, type SlotOf, updateCall } from "../kind/call";
import { createdBy, updatedBy } from "../kind/one-call";
import { defineKind } from "../kind/recipe";
import { foundIn, listed, neverProved, rowsOrNone } from "../session/listed";

const inDialog = { path: "newWindow", in: [false] } as const;

const fields = defineFields({
    name: {
        type: name(600, noLeadingBacktick),
        doc: "The response's name. Defaults to the Pulumi name.",
        required: true,
        column: "name",
        read: "name",
    },
    type: {
        type: choice(["command", "url"]),
        doc: "Whether it runs a command or opens a page.",
        required: true,
        read: "type",
    },
    target: {
        type: spacedLine(LONG, notEmpty),
        doc: "The command line or address, with macros such as `_agent_address_`.",
        required: true,
        read: "target",
    },
    description: {
        type: prose(LONG),
        doc: "Free text about the response.",
        empty: "space",
        column: "description",
        read: "description",
    },
    groupId: {
        type: idOrZero,
        doc: "The group that may use it. Omit it for all.",
        ref: "Group",
        read: "id_group",
    },
    parameters: {
        type: text(LONG),
        doc: "Values to ask the operator for, joined by commas. Each becomes a macro, `_name_`.",
        empty: "never",
        column: "params",
        read: "params",
    },
    newWindow: {
        type: flag,
        doc: "Opens a new window in place of a dialog.",
        default: false,
        read: "new_window",
    },
    width: {
        type: integer(),
        doc: "The dialog's width in pixels.",
        default: 620,
        when: inDialog,
        read: "modal_width",
    },
    height: {
        type: integer(),
        doc: "The dialog's height in pixels.",
        default: 500,
        when: inDialog,
        read: "modal_height",
    },
    timeout: { type: integer(), doc: "Seconds that a command may run.", default: 90, read: "command_timeout" },
    serverId: {
        type: idOrZero,
        doc: "The server that runs the command; see `getServers`. Omit it for the console's machine.",
        when: { path: "type", in: ["command"] },
        needs: "openOrEnterprise",
        ref: "Server",
        read: "server_to_exec",
    },
    showCommand: {
        type: flag,
        doc: "Shows the command line above its output.",
        column: "display_command",
        ...viaExtension,
    },
});

/** The create and the update have the same slots. */
// prettier-ignore
const slots: SlotOf<typeof fields>[] = [
    /*  0 */ "name", "description", "target", "type", "groupId",
    /*  5 */ "width", "height", "newWindow", "parameters", "serverId",
    /* 10 */ "timeout",
];

const createResponse = createCall(fields, { op2: "create_event_response", slots, success: said("1") });

/** The console forgets the server when an update does not say that the type is `command`, so the type is always sent. */
const updateResponse = updateCall(fields, {
    op2: "update_event_response",
    slots,
    always: ["type"],
    success: said("1"),
});

export const eventResponse = defineKind({
    name: "EventResponse",
    noun: "event response",
    fields,
    key: ["name"],
    docs: {
        summary: "A command or link that operators can run from an event.",
        example: `{ name: "Runbook", type: "url", target: "https://wiki.example.com/_agent_alias_", newWindow: true }`,
    },
    find: listed({
        async load(session) {
            const rows = list(row("id", ...readNames(fields)));
            const all = await rowsOrNone(session, { op2: "event_responses", format: "json" }, rows, "No data to show.");
            return all.map((one) => foundIn(fields, "id", one));
        },
        provedGone: neverProved,
    }),
    create: createdBy(createResponse),
    update: updatedBy(updateResponse),
    delete: { run: (session, { id }) => session.write({ op2: "delete_event_response", id }, said("1")) },
    codegen: {
        stockNames: [
            ...["Ping to host", "Create incident from event", "Restart agent", "Ping to module agent host"],
            "Create ticket in Pandora ITSM from event",
        ],
    },
    extension: { table: { name: "tevent_response", key: ["id"] } },
});
