import { listUsers } from "../../client/account";
import { PandoraError } from "../../client/errors";
import { throughCsv } from "../../client/lossy";
import { type Row, said } from "../../client/replies";
import { toStored } from "../../client/text";
import { SEVERITIES } from "../alerts/alert-template";
import { omittedCell } from "../fields/cells";
import { setOf } from "../fields/collections";
import { viaExtension } from "../fields/extended";
import type { Cells, Field } from "../fields/field";
import type { Table } from "../fields/storage";
import {
    choice,
    day,
    duration,
    flag,
    id,
    idOrZero,
    LONG,
    name,
    NO_ID,
    noLeadingBacktick,
    survivesCsv,
    text,
} from "../fields/types";
import { defineFields, type Values } from "../fields/values";
import { createCall, type SlotOf, updateCall } from "../kind/call";
import { updateStep } from "../kind/one-call";
import { defineKind } from "../kind/recipe";
import { rowReads } from "../kind/row-kind";
import { tableRows } from "../layouts/read";
import { filterTable } from "../layouts/tables";
import type { Found } from "../session/found";
import { foundIn, listed } from "../session/listed";
import type { Session } from "../session/session";

const search = (doc: string, read: string, bytes = LONG): Field<string> => ({
    type: text(bytes, (value) =>
        Buffer.byteLength(toStored(value)) > bytes
            ? `is longer than the ${bytes} bytes that the console keeps; shorten it`
            : undefined,
    ),
    doc,
    empty: "never",
    lossy: throughCsv,
    column: read,
    read,
});

// prettier-ignore
const EVENT_TYPES = [
    "critical", "warning", "normal", "unknown", "going_unknown", "alert_fired", "alert_recovered", "alert_ceased",
    "alert_manual_validation", "new_agent", "recon_host_detected", "system", "error", "configuration_change", "ncm",
] as const;

const fields = defineFields({
    name: {
        type: name(600, survivesCsv, noLeadingBacktick),
        doc: "The filter's name. Defaults to the Pulumi name.",
        required: true,
        column: "id_name",
        read: "id_name",
        extended: { type: name(600, noLeadingBacktick) },
    },
    groupId: {
        type: idOrZero,
        doc: "The group that may use it. Omit it for all.",
        ref: "Group",
        column: "id_group_filter",
        read: "id_group_filter",
    },
    eventGroupId: {
        type: idOrZero,
        doc: "Only events of this group.",
        ref: "Group",
        column: "id_group",
        read: "id_group",
    },
    eventType: {
        type: choice(EVENT_TYPES),
        doc: "Only events of this type.",
        column: "event_type",
        read: "event_type",
    },
    severity: {
        type: choice({ any: -1, ...SEVERITIES, not_normal: 20, critical_or_normal: 21, warning_or_critical: 34 }),
        doc: "Only events of this severity.",
        default: "any",
        column: "severity",
        read: "severity",
    },
    status: {
        type: choice({
            any: -1,
            new: 0,
            validated: 1,
            in_process: 2,
            not_validated: 3,
            not_in_process: 4,
        }),
        doc: "Only events with this status. 772 lacks `not_in_process`.",
        default: "any",
        column: "status",
        read: "status",
    },
    search: search("Only events whose text contains this.", "search"),
    agentId: { type: idOrZero, doc: "Only events of this agent.", ref: "Agent", column: "id_agent", read: "id_agent" },
    moduleId: {
        type: idOrZero,
        doc: "Only events of this module.",
        ref: "Module",
        column: "id_agent_module",
        read: "id_agent_module",
    },
    pageSize: {
        type: choice([20, 25, 50, 100, 200, 500]),
        doc: "Events on a page.",
        default: 20,
        column: "pagination",
        read: "pagination",
    },
    maxAge: {
        type: duration(3600),
        doc: "Only events of the last so many seconds, in whole hours. 0 is any age.",
        default: 8 * 3600,
        column: "event_view_hr",
        read: "event_view_hr",
    },
    validatedBy: {
        type: { ...text(255), fromCell: (cell: string) => (cell === NO_ID ? "" : cell) },
        doc: "Only events that the user with this login validated. The user must have a grant.",
        column: "id_user_ack",
        read: "id_user_ack",
    },
    groupRepeats: { type: flag, doc: "Shows repeated events as one.", column: "group_rep", read: "group_rep" },
    fromDate: {
        type: day,
        doc: "Only events from this day on, as `YYYY-MM-DD`.",
        column: "date_from",
        read: "date_from",
    },
    toDate: { type: day, doc: "Only events up to this day.", column: "date_to", read: "date_to" },
    withTagIds: {
        type: setOf(id),
        doc: "Only events with these tags.",
        ref: "Tag",
        column: "tag_with",
        read: "tag_with",
    },
    withoutTagIds: {
        type: setOf(id),
        doc: "Only events without these tags.",
        ref: "Tag",
        column: "tag_without",
        read: "tag_without",
    },
    alertEvents: {
        type: choice({ include: -1, exclude: 0, only: 1 }),
        doc: "Whether the events of alerts are shown.",
        default: "include",
        column: "filter_only_alert",
        read: "filter_only_alert",
    },
    source: search("Only events from this source.", "source", 255),
    extraId: search("Only events with this extra id.", "id_extra", 255),
    comment: search("Only events with a comment that contains this.", "user_comment"),
    invertSearch: {
        type: flag,
        doc: "Only events whose text does not contain `search`.",
        column: "not_search",
        ...viaExtension,
    },
    includeSubgroups: {
        type: flag,
        doc: "Also the events of the groups inside `eventGroupId`.",
        column: "search_recursive_groups",
        ...viaExtension,
    },
    includeSecondaryGroups: {
        type: flag,
        doc: "Also the events of agents that have `eventGroupId` as a secondary group.",
        column: "search_secondary_groups",
        ...viaExtension,
    },
});

type FilterSlot = SlotOf<typeof fields>;

/** An empty slot keeps the old value, while a word that the console does not know resets it. */
const RESET = "none";
const EVENT_TYPE: FilterSlot = { field: "eventType", as: (type) => type || RESET };
const FROM_DATE: FilterSlot = { field: "fromDate", as: (date) => (date === day.blank ? RESET : date) };
const TO_DATE: FilterSlot = { field: "toDate", as: (date) => (date === day.blank ? RESET : date) };
const VALIDATED_BY: FilterSlot = { field: "validatedBy", as: (login) => login || NO_ID };

/** The create drops an agent that is outside `eventGroupId` and the update does not, so the update sets the agent. */
const createFilter = createCall(fields, {
    op2: "create_event_filter",
    id: "name",
    // prettier-ignore
    slots: [
        /*  0 */ "groupId", "eventGroupId", EVENT_TYPE, "severity", "status",
        /*  5 */ "search", { unused: "id_agent" }, "pageSize", "maxAge", VALIDATED_BY,
        /* 10 */ "groupRepeats", FROM_DATE, TO_DATE, "withTagIds", "withoutTagIds",
        /* 15 */ "alertEvents", "moduleId", "source", "extraId", "comment",
    ],
    success: said("Event filter successfully created."),
});

const updateFilter = updateCall(fields, {
    op2: "update_event_filter",
    // prettier-ignore
    slots: [
        /*  0 */ "name", "groupId", "eventGroupId", EVENT_TYPE, "severity",
        /*  5 */ "status", "search", "agentId", "pageSize", "maxAge",
        /* 10 */ VALIDATED_BY, "groupRepeats", FROM_DATE, TO_DATE, "withTagIds",
        /* 15 */ "withoutTagIds", "alertEvents", "moduleId", "source", "extraId",
        /* 20 */ "comment",
    ],
    success: said("Event filter successfully updated."),
});

const PERIOD = ["maxAge", "fromDate", "toDate"] as const;

function remarksOn(cells: Cells): string[] {
    const unread = (["source", "extraId", "comment"] as const).filter((path) => cells[path] === undefined);
    return [
        ...(unread.length > 0 ? [`its ${unread.join(", ")} cannot be told apart in this database's listing`] : []),
        ...(cells.maxAge === undefined ? ["its period is in a column of 8.0NG that is not read"] : []),
    ];
}

function toFilter(row: Row): Found<never> {
    const found = foundIn(fields, "id_filter", row);
    return { ...found, remarks: remarksOn(found.cells) };
}

const table: Table = { name: "tevent_filter", key: ["id_filter"] };

const filters = listed({ load: async (session) => (await tableRows(session, filterTable)).map(toFilter) });

/** The console replaces a value that it does not take with a fallback, and reports success. So these are checked first. */
async function checkChoices(session: Session, { status, validatedBy }: Values<typeof fields>): Promise<void> {
    if (status === "not_in_process" && !(await session.api.release()).modern) {
        throw new PandoraError('status "not_in_process" needs Pandora FMS 776 or later. Choose another.');
    }
    if (validatedBy && !(await listUsers(session.api)).some((user) => user.id_user === validatedBy)) {
        throw new PandoraError(`validatedBy is "${validatedBy}", which is no user's login. Correct it.`);
    }
}

/** 8.0NG keeps a filter's period in one new column, for which no slot of the calls is known. */
async function checkPeriod(session: Session, values: Values<typeof fields>): Promise<void> {
    const declared = PERIOD.filter((path) => fields[path].type.toCell(values[path]) !== omittedCell(fields[path]));
    if (declared.length === 0) return;
    const [sample] = await filters.all(session);
    const hasColumns = sample ? sample.cells.maxAge !== undefined : !(await session.api.release()).version8;
    if (hasColumns) return;
    throw new PandoraError(
        `${declared.join(" and ")} cannot be set on this console, whose filters have 8.0NG's columns. Remove ` +
            `${declared.length > 1 ? "them" : "it"}, and choose the period in the web console.`,
    );
}

export const eventFilter = defineKind({
    name: "EventFilter",
    noun: "event filter",
    fields,
    key: ["name"],
    docs: {
        summary: "A saved filter for the event list.",
        example: `{ name: "Open problems", severity: "warning_or_critical", status: "not_validated" }`,
        notes: [
            "On 8.0NG, `maxAge`, `fromDate` and `toDate` cannot be set, and the filter has the console's own period.",
        ],
        withExtension: [
            "Saving the filter's editor switches off `includeSubgroups` and `includeSecondaryGroups`, which is drift.",
        ],
        noInput: [
            "owner",
            "custom data",
            "hours of the day",
            "regular expression switch",
            "private switch",
            "source event",
            "Metaconsole nodes",
        ],
    },
    find: filters,
    create: {
        sends: createFilter.carries,
        async prepare(session, values) {
            await checkChoices(session, values);
            await checkPeriod(session, values);
            return () => createFilter.send(session, values);
        },
    },
    update: {
        async plan(session, change) {
            if (change.changed.has("status") || change.changed.has("validatedBy"))
                await checkChoices(session, change.desired);
            if (PERIOD.some((path) => change.changed.has(path))) await checkPeriod(session, change.desired);
            return updateStep(session, updateFilter, change);
        },
    },
    delete: {
        run: (session, { id }) =>
            session.write({ op2: "delete_event_filter", id }, said("Event filter successfully deleted.")),
    },
    extension: { table, find: rowReads(table, fields, (_, cells) => ({ remarks: remarksOn(cells) })) },
});
