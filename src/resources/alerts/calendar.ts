import type { Table } from "../fields/storage";
import { idOrZero, LONG, name, paragraphs } from "../fields/types";
import { defineFields } from "../fields/values";
import { defineRowKind } from "../kind/row-kind";

/** The calendar that every console has. */
export const DEFAULT_CALENDAR = { id: "1", name: "Default" };

const fields = defineFields({
    name: { type: name(100), doc: "The calendar's name. Defaults to the Pulumi name.", required: true, column: "name" },
    description: { type: paragraphs(LONG), doc: "Free text about the calendar.", column: "description" },
    groupId: { type: idOrZero, doc: "The group that may use it. Omit it for all.", ref: "Group", column: "id_group" },
});

export const calendarTable: Table = { name: "talert_calendar", key: ["id"], verbs: ["insert", "delete"] };

export const calendar = defineRowKind({
    name: "Calendar",
    noun: "calendar",
    table: calendarTable,
    fields,
    docs: {
        summary:
            "A set of special days. A `SpecialDay` joins it and an `AlertTemplate` heeds it, each by its `calendarId`.",
        example: `{ name: "Madrid office" }`,
        notes: [
            "A calendar that still has special days, or that a template heeds, is not deleted. The error names them.",
            "The calendar `Default` belongs to the console and cannot be deleted. Find it with `getCalendar`.",
            "A template can heed only a calendar whose id is at most 127, since its column holds no more. The console does not use the ids of deleted calendars again.",
        ],
    },
    requires: { standalone: true },
    codegen: { stockNames: [DEFAULT_CALENDAR.name] },
});
