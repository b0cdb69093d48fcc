import { throughCsv } from "../../client/lossy";
import { newId, said } from "../../client/replies";
import { fromStored } from "../../client/text";
import { columnOf, readCells } from "../fields/cells";
import { extendedFields, viaExtension } from "../fields/extended";
import { inColumn, type Table } from "../fields/storage";
import { choice, day, id, idOrZero, LONG, name, paragraphs } from "../fields/types";
import { defineFields, type SomeValues, type Values } from "../fields/values";
import { createCall } from "../kind/call";
import { createdBy } from "../kind/one-call";
import { defineKind, type Recipe } from "../kind/recipe";
import { tableRows } from "../layouts/read";
import { specialDayTable } from "../layouts/tables";
import { cellsInRows } from "../rows/cells";
import { allRows } from "../rows/read";
import { type Found, ownName } from "../session/found";
import { inList, listed, type ListedReads, neverProved } from "../session/listed";
import type { Session } from "../session/session";
import { calendar, calendarTable, DEFAULT_CALENDAR } from "./calendar";

const dayKind = choice({
    monday: 1,
    tuesday: 2,
    wednesday: 3,
    thursday: 4,
    friday: 5,
    saturday: 6,
    sunday: 7,
    holiday: 8,
});

const inPlace = { extended: { change: undefined } };

/** The API's update never changes the row and may add another, so without the extension any change makes a new special day. */
const fields = defineFields({
    date: {
        type: day,
        doc: "The day, as `YYYY-MM-DD`. The year `0001` means every year.",
        required: true,
        change: "replace",
        read: "date",
        column: "date",
    },
    treatAs: {
        type: dayKind,
        doc: "The weekday that templates take it for. On a `holiday` they do not fire.",
        default: "holiday",
        change: "replace",
        read: "day_code",
        stored: inColumn("day_code", "number"),
        ...inPlace,
    },
    description: {
        type: paragraphs(LONG),
        doc: "Free text about the day.",
        change: "replace",
        read: "description",
        column: "description",
        ...inPlace,
        lossy: throughCsv,
    },
    groupId: {
        type: idOrZero,
        doc: "It applies to templates with this `groupId`, whatever group their agents are in. Omit it for all.",
        ref: "Group",
        change: "replace",
        read: "id_group",
        column: "id_group",
        ...inPlace,
    },
    calendar: {
        type: name(100),
        doc: "The name of a calendar that was made in the web console.",
        default: DEFAULT_CALENDAR.name,
        change: "replace",
        extended: { read: true },
    },
    calendarId: {
        type: { ...id, blank: DEFAULT_CALENDAR.id },
        doc: "The `Calendar` that it is in, in place of `calendar`.",
        ref: "Calendar",
        stored: inColumn("id_calendar", "number"),
        ...viaExtension,
    },
});

/** The console takes the kind of day by its name, although it stores and lists a number. */
const createSpecialDay = createCall(fields, {
    op2: "create_special_day",
    slots: ["date", { field: "treatAs", as: (name) => name }, "description", "groupId", "calendar"],
    success: newId,
});

const reads = listed({
    by: "date",
    async load(session) {
        const rows = await tableRows(session, specialDayTable);
        return rows.map((row) => ({
            id: columnOf(row, "id"),
            names: [columnOf(row, fields.date.read)],
            cells: readCells(fields, row),
            remarks:
                row.id_calendar === DEFAULT_CALENDAR.id
                    ? undefined
                    : [`it is in calendar ${row.id_calendar}, whose name the API does not give`],
        }));
    },
    provedGone: neverProved,
});

const table: Table = { name: "talert_special_days", key: ["id"] };
const extended = extendedFields(fields);

const rowReads = listed({
    by: "date",
    async load(session) {
        const [{ rows }, calendars, cellsOf] = await Promise.all([
            allRows(session, table, "fresh"),
            allRows(session, calendarTable, "fresh"),
            cellsInRows(session, table, extended, "fresh"),
        ]);
        return rows.map((row) => {
            const [its = {}] = calendars.having("id", columnOf(row, "id_calendar"));
            const cells = { ...cellsOf(row), calendar: fromStored(columnOf(its, "name")) };
            return { id: columnOf(row, "id"), names: [columnOf(row, "date")], cells };
        });
    },
});

/** A program names the calendar in one of two ways, and the other must not show as a difference. */
function seenBy({ calendarId }: SomeValues<typeof fields>, found: Found): Found {
    const { calendarId: _, ...byName } = found.cells;
    return { ...found, cells: calendarId === undefined ? byName : { ...found.cells, calendar: DEFAULT_CALENDAR.name } };
}

/** `shown` gives an object as a program with these values sees it. */
function findIn(
    list: ListedReads<unknown, "date">,
    shown: typeof seenBy = (_, found) => found,
): Recipe<typeof fields>["find"] {
    return {
        names: async (_, { date }) => [date],
        all: list.all,
        async byId(session, known, freshness) {
            const found = await list.byId(session, known, freshness);
            return found && shown(known.declared(), found);
        },
        async byKey(session, values, freshness) {
            // 772 allows a date once in each group, and later releases only once.
            const { modern } = await session.api.release();
            return (await list.byKey(session, values, freshness))
                .filter((found) => modern || found.cells.groupId === values.groupId)
                .map((found) => shown(values, found));
        },
    };
}

/** The API takes a calendar by its name. */
async function calendarName(session: Session, values: Values<typeof fields>): Promise<string> {
    const found = values.calendarId && (await inList(session, "Calendar", values.calendarId, calendar.find.all));
    return found ? ownName(found) : values.calendar;
}

export const specialDay = defineKind({
    name: "SpecialDay",
    noun: "special day",
    fields,
    key: ["date"],
    validate: (values) =>
        values.calendarId !== undefined && values.calendar !== undefined && values.calendar !== DEFAULT_CALENDAR.name
            ? [{ path: "calendarId", reason: "names the calendar, and so does calendar; remove one" }]
            : [],
    docs: {
        summary: "A holiday, or a date that alert templates take for another weekday.",
        example: `{ date: "0001-12-25", description: "Christmas" }`,
        notes: [
            "It applies to the templates whose `calendarId` is its calendar. On 776 and Open a date can be special only once, across all groups and calendars.",
        ],
    },
    find: findIn(reads),
    // 776 and Open answer with an exception although they create it. The read that follows any failure finds it.
    create: createdBy(createSpecialDay),
    delete: { run: (session, { id }) => session.write({ op2: "delete_special_day", id }, said("success")) },
    recreate: { warning: "will be deleted and created again, since the API cannot update one." },
    extension: {
        table,
        find: findIn(rowReads, seenBy),
        create: {
            sends: createSpecialDay.carries,
            async prepare(session, values) {
                const named = { ...values, calendar: await calendarName(session, values) };
                return () => createSpecialDay.send(session, named);
            },
        },
        recreate: { warning: "will be deleted and created again in the other calendar." },
        codegen: { omit: async () => ["calendar"] },
    },
});
