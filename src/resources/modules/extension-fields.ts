/** The fields that every kind of module has, and that only the console extension reaches. */
import { nameKey } from "../../client/text";
import { viaExtension } from "../fields/extended";
import type { Field } from "../fields/field";
import { inColumn } from "../fields/storage";
import { flag, idOrZero, integer, line, LONG, paragraphs } from "../fields/types";
import { defineFields } from "../fields/values";
import { cronLine } from "./schedule";

function instructions(status: string): Field<string> & typeof viaExtension {
    return {
        type: paragraphs(LONG),
        doc: `What to do while the status is ${status}.`,
        column: `${status}_instructions`,
        ...viaExtension,
    };
}

export function percentage(level: "warning" | "critical"): Field<boolean> & typeof viaExtension {
    return {
        type: flag,
        doc: `The status is ${level} when the value falls by \`min\` percent or rises by \`max\` percent from the last one.`,
        column: `percentage_${level}`,
        ...viaExtension,
    };
}

const percent = integer(-(2 ** 31));

export const extensionFields = defineFields({
    unit: {
        type: line(LONG),
        doc: "What the console shows after each value, such as `ms`. `_timeticks_` shows SNMP ticks as a duration.",
        column: "unit",
        ...viaExtension,
    },
    "instructions.critical": instructions("critical"),
    "instructions.warning": instructions("warning"),
    "instructions.unknown": instructions("unknown"),
    schedule: {
        type: cronLine,
        doc: 'When the check may run, by the server\'s clock: minute, hour, day, month and weekday (0 is Sunday), each `*`, a number or one range. `"* 8-18 * * 1-5"` is office hours, and `""` is always.',
        // The column holds real spaces, unlike other text.
        stored: { ...inColumn("cron_interval", "text"), write: (cell) => ({ cron_interval: cell }) },
        ...viaExtension,
    },
    timeout: {
        type: integer(),
        doc: "Seconds that a network, SNMP or web check waits for an answer. 0 is the server's setting.",
        column: "max_timeout",
        ...viaExtension,
    },
    retries: {
        type: integer(),
        doc: "How often a network or SNMP check is tried before it counts as failed. 0 is the server's setting. A web check runs its script this many times, and one failed `check_string` fails it.",
        column: "max_retries",
        ...viaExtension,
    },
    quiet: {
        type: flag,
        doc: "Keeps the current value up to date, but raises no events and fires no alerts. What a quiet downtime does is no drift.",
        column: "quiet",
        ...viaExtension,
    },
    category: {
        type: { ...line(600), matches: (expected, actual) => nameKey(expected) === nameKey(actual) },
        doc: "The name of its category. One that the console lacks is added, and stays when no module has it any more.",
        ...viaExtension,
    },
    parentId: {
        type: idOrZero,
        doc: "The module of the same agent that it is listed under, or 0 for none. The console deletes a module along with its parent. Saving the module's web form drops the parent, which is drift.",
        ref: "Module",
        column: "parent_module_id",
        ...viaExtension,
    },
    "dynamicThresholds.interval": {
        type: integer(),
        doc: "The seconds of history that the thresholds are worked out from. 0 is off.",
        column: "dynamic_interval",
        ...viaExtension,
    },
    "dynamicThresholds.min": {
        type: percent,
        doc: "Moves the lower threshold by this many percent.",
        column: "dynamic_min",
        ...viaExtension,
    },
    "dynamicThresholds.max": {
        type: percent,
        doc: "Moves the upper threshold by this many percent.",
        column: "dynamic_max",
        ...viaExtension,
    },
    "dynamicThresholds.twoTailed": {
        type: flag,
        doc: "Values far below the usual ones change the status too.",
        column: "dynamic_two_tailed",
        ...viaExtension,
    },
    anomalyDetection: {
        type: flag,
        doc: "Has Enterprise's anomaly detection (MADE) watch the values. 772 lacks it.",
        column: "made_enabled",
        ...viaExtension,
    },
});
