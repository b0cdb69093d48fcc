import { z } from "zod";
import { throughCsv } from "../../client/lossy";
import type { Row } from "../../client/replies";
import { fromStored, textProblem } from "../../client/text";
import { columnOf } from "../fields/cells";
import { fromColumns, switches, WEEKDAYS } from "../fields/collections";
import { viaExtension } from "../fields/extended";
import type { Field, ValueType } from "../fields/field";
import { type InColumns, inColumn, inSwitches } from "../fields/storage";
import {
    blankAs,
    choice,
    decimal,
    flag,
    idOrZero,
    integer,
    LONG,
    name,
    NO_ID,
    noLeadingBacktick,
    notEmpty,
    prose,
    ruled,
    survivesCsv,
    text,
    timeOfDay,
} from "../fields/types";
import { defineFields, under } from "../fields/values";
import { type AlertEvent, FIRST_FIELDS, LAST_FIELDS, messageFields } from "./message-fields";
import { keepsHours } from "./template-schedule";
import { weeklySchedule } from "./weekly-schedule";

export const SEVERITIES = { maintenance: 0, informational: 1, normal: 2, minor: 5, warning: 3, major: 6, critical: 4 };

const forTypes = <const Types extends string[]>(...types: Types): { when: { path: "type"; in: Types } } => ({
    when: { path: "type", in: types },
});

/**
 * The server uses a pattern without decoding it, so it must be stored raw. A raw quote or leading backtick would break
 * the console's SQL, so those are written as hex escapes, which mean the same in a regular expression.
 */
function inHex(pattern: unknown): string {
    return String(pattern)
        .replace(/\\[^]|'/g, (part) => (part.endsWith("'") ? "\\x27" : part))
        .replace(/^`/, "\\x60");
}

const pattern: ValueType<string> = {
    ...text(255),
    toCell: inHex,
    schema: ruled(textProblem, notEmpty, (value) =>
        [...inHex(value)].length > 255
            ? "is longer than the 255 characters that the console keeps; shorten it"
            : undefined,
    ),
};

const scheduleType: ValueType<"hours" | "console"> = {
    ...choice({ hours: "", console: "console" }),
    fromCell: (cell) => (cell ? "console" : "hours"),
    // `console` allows a schedule but does not ask for one, so it matches any template.
    matches: (expected) => expected === "console",
};

export const DELETE_IT =
    "delete the template in the console and run `pulumi up --refresh`, which also creates its declared alerts anew";

const days = switches(WEEKDAYS);

/** What `schedule` is for a row. One that only repeats the template's hours reads as none. */
export function scheduleIn(row: Row): string {
    const hours = {
        days: days.fromCell(WEEKDAYS.map((day) => row[day]).join()),
        from: timeOfDay.fromCell(columnOf(row, "time_from")),
        to: timeOfDay.fromCell(columnOf(row, "time_to")),
        calendarId: Number(columnOf(row, "special_day")),
    };
    return scheduleType.toCell(keepsHours(columnOf(row, "schedule"), hours) ? "hours" : "console");
}

/** The column is stored raw, with characters that the extension refuses to write. The API writes it. */
const rawValue: InColumns = { columns: { value: "read" }, read: (row) => row.value };

const A_CALENDAR = "must be a whole number from 0 to 127, or the `id` of a calendar that is no higher";

/** It takes a resource's id, which is a string, and gives a number back. */
const calendarNumber: ValueType<number> = {
    ...integer(),
    schema: z
        .union([z.number(), z.string().regex(/^\d+$/, { error: A_CALENDAR }).transform(Number)], { error: A_CALENDAR })
        .refine((value) => Number.isInteger(value) && value >= 0 && value <= 127, { error: A_CALENDAR }),
    ts: "number | string",
    outputTs: "number",
};

type Messages = Record<`field${(typeof FIRST_FIELDS)[number]}`, Field<string>> &
    Record<`field${(typeof LAST_FIELDS)[number]}`, Field<string> & typeof viaExtension>;

function messages(event: AlertEvent): Messages {
    const byApi = (read: string): Partial<Field<string>> => ({ empty: "never", lossy: throughCsv, read });
    return {
        ...messageFields(FIRST_FIELDS, "an action", event, byApi),
        ...messageFields(LAST_FIELDS, "an action", event, () => viaExtension),
    };
}

/** Without all of these, a `complex` template always fires. */
const forComplex = { required: true, needsExtension: true, ...forTypes("complex") } as const;

export const templateFields = defineFields({
    name: {
        type: name(LONG, survivesCsv, noLeadingBacktick),
        doc: "The template's name. Defaults to the Pulumi name.",
        required: true,
        read: "name",
        column: "name",
        extended: { type: name(LONG, noLeadingBacktick) },
    },
    type: {
        type: choice([
            "critical",
            "warning",
            "unknown",
            "not_normal",
            "max",
            "min",
            "max_min",
            "equal",
            "not_equal",
            "regex",
            "onchange",
            "always",
            "complex",
        ]),
        doc: "When it fires: on a status of the module, on a condition on its value, or always. `complex` looks at the values of a `period`, and needs the console extension and 776 or Open.",
        required: true,
        read: "type",
        column: "type",
    },
    min: {
        type: decimal(),
        doc: "The lower bound. The type `min` fires for a value below it.",
        required: true,
        ...forTypes("min", "max_min"),
        read: "min_value",
        column: "min_value",
    },
    max: {
        type: decimal(),
        doc: "The upper bound. The type `max` fires for a value above it.",
        required: true,
        ...forTypes("max", "max_min"),
        read: "max_value",
        column: "max_value",
    },
    value: {
        type: decimal(),
        doc: "The number to compare with.",
        required: true,
        ...forTypes("equal", "not_equal", "complex"),
        read: "value",
        stored: rawValue,
    },
    pattern: {
        type: pattern,
        doc: "A Perl regular expression, matched ignoring case.",
        required: true,
        ...forTypes("regex"),
        read: "value",
        stored: rawValue,
        lossy: (cell) => throughCsv(fromStored(cell)),
    },
    matches: {
        type: flag,
        doc: "Fires when the value matches, lies strictly between the bounds or has changed. `false` is the opposite.",
        default: true,
        ...forTypes("regex", "max_min", "onchange"),
        read: "matches_value",
        column: "matches_value",
    },
    aggregate: {
        type: choice({ average: "avg", min: "min", max: "max", sum: "sum" }),
        doc: "What is worked out from the values of the `period`. The result is compared with `value`, except for `average`: there the latest value is compared with the result, and `value` is ignored.",
        column: "math_function",
        ...forComplex,
    },
    comparison: {
        type: choice({ less: "lower", greater: "greater", equal: "equal" }),
        doc: "How the first of the two must compare with the second for it to fire.",
        column: "condition",
        ...forComplex,
    },
    period: {
        type: choice({
            today: "today",
            thisWeek: "this_week",
            thisMonth: "this_month",
            last24Hours: "one_day",
            last7Days: "seven_days",
            last30Days: "thirty_days",
        }),
        doc: "The time whose values count.",
        column: "time_window",
        ...forComplex,
    },
    description: {
        type: prose(LONG),
        doc: "Free text about the template.",
        empty: "space",
        lossy: throughCsv,
        read: "description",
        column: "description",
    },
    priority: {
        type: choice(SEVERITIES),
        doc: "The severity of its events. Cascade protection heeds only alerts with `critical`.",
        default: "informational",
        read: "priority",
        column: "priority",
    },
    groupId: {
        type: idOrZero,
        doc: "The group that may use it. Omit it for all.",
        ref: "Group",
        read: "id_group",
        column: "id_group",
    },
    defaultActionId: {
        type: idOrZero,
        doc: "The action that runs when none of the alert's own applies.",
        ref: "AlertAction",
        empty: "never",
        read: "id_alert_action",
        // The column is a foreign key, so "no action" is NULL and not 0.
        stored: {
            ...inColumn("id_alert_action", "number"),
            write: (cell) => ({ id_alert_action: cell === NO_ID ? null : cell }),
        },
    },
    days: {
        type: days,
        doc: "The days on which it may fire, by the server's clock.",
        default: WEEKDAYS,
        read: fromColumns(WEEKDAYS),
        stored: inSwitches(WEEKDAYS),
    },
    from: {
        type: timeOfDay,
        doc: "From when it may fire, on the server's clock. Equal times mean all day.",
        read: "time_from",
        column: "time_from",
    },
    to: {
        type: timeOfDay,
        doc: "Until when it may fire. With a time before `from`, it may fire from midnight to `to` and from `from` to midnight, on each of `days`. To cover the night after a Saturday, add Sunday.",
        read: "time_to",
        column: "time_to",
    },
    schedule: {
        type: scheduleType,
        doc: "Saving a template in the web console gives it a schedule that overrides `from` and `to`, and that only the console extension can remove. With `hours`, a schedule that fires at other times than those is drift; `console` accepts any. It has no effect beside `weeklySchedule`.",
        default: "hours",
        read: "schedule",
        stored: {
            columns: { schedule: "json" },
            read: scheduleIn,
            write: (cell): Record<string, null> => (cell === scheduleType.toCell("hours") ? { schedule: null } : {}),
        },
        refuse: (_, to) =>
            to === scheduleType.toCell("hours")
                ? 'is "console" there: a schedule saved in the web console overrides `from` and `to`, and the API cannot remove it. Accept it with `schedule: "console"`, or ' +
                  DELETE_IT
                : undefined,
    },
    weeklySchedule,
    calendarId: {
        type: calendarNumber,
        doc: "The `Calendar` of special days that applies; 1 is `Default`. Omit it for none.",
        // The API cannot list calendars, so without the extension the number is taken on trust.
        extended: { ref: "Calendar" },
        read: "special_day",
        column: "special_day",
    },
    timeThreshold: {
        type: integer(),
        doc: "The seconds over which firings are counted. When they are over, an alert whose condition still holds fires again.",
        default: 86400,
        read: "time_threshold",
        column: "time_threshold",
    },
    maxAlerts: {
        type: integer(),
        doc: "The most firings within `timeThreshold`. With 0 it never fires.",
        default: 1,
        read: "max_alerts",
        column: "max_alerts",
    },
    minAlerts: {
        type: integer(),
        doc: "How many times the condition is let pass before it fires.",
        read: "min_alerts",
        column: "min_alerts",
    },
    resetCounter: {
        type: flag,
        doc: "Starts the count for `minAlerts` anew whenever the condition stops holding.",
        read: "min_alerts_reset_counter",
        column: "min_alerts_reset_counter",
    },
    notifyRecovery: {
        type: flag,
        doc: "When the condition ends, runs the actions again and re-arms the alert. Without it, a second outage within `timeThreshold` tells nobody once `maxAlerts` is used up.",
        default: false,
        read: "recovery_notify",
        column: "recovery_notify",
    },
    disableEvent: {
        type: flag,
        doc: "Keeps its alerts from writing an event when they fire or recover. Their actions still run.",
        column: "disable_event",
        ...viaExtension,
    },
    wizardLevel: {
        type: {
            ...blankAs("none", choice({ none: "nowizard", basic: "basic", advanced: "advanced" })),
            blank: "nowizard",
        },
        doc: "The level at which the Command Center's wizard offers it.",
        column: "wizard_level",
        ...viaExtension,
    },
    ...under("firing", messages("fires")),
    ...under("recovery", messages("recovers")),
});

export type TemplateFields = typeof templateFields;
