import { fromColumns, setOf, switches, WEEKDAYS } from "../fields/collections";
import { inColumn } from "../fields/storage";
import {
    choice,
    id,
    idOrZero,
    integer,
    line,
    LONG,
    moment,
    name,
    noLeadingBacktick,
    notZero,
    prose,
    type Rule,
    timeOfDay,
} from "../fields/types";
import { defineFields, type FaultIn, type SomeValues } from "../fields/values";
import { DOWNTIME_TYPES, RETIRED } from "../shared/downtimes";

const repeating = <const Repeats extends string[]>(
    ...repeats: Repeats
): { when: { path: "repeat"; in: Repeats }; required: true } => ({
    when: { path: "repeat", in: repeats },
    required: true,
});

/** The console keeps this in two columns, and demands a periodicity even of a downtime that comes once. */
const REPEATS = {
    once: "once,weekly",
    weekly: "periodically,weekly",
    monthly: "periodically,monthly",
    cron: "cron,weekly",
};

/** The least and the most of each part of a cron expression: minute, hour, day, month and weekday. */
const CRON_BOUNDS = [
    [0, 59],
    [0, 23],
    [1, 31],
    [1, 12],
    [0, 6],
] as const;

const isCron: Rule = (value) => {
    const parts = value.split(" ");
    const fits = CRON_BOUNDS.every(([least, most], at) => {
        const [whole, first = least, last = first] =
            /^(?:\*|(\d+)-(\d+))$/.exec(parts[at] ?? "") ?? /^(?:\*|(\d+))(?:\/[1-9]\d?)?$/.exec(parts[at] ?? "") ?? [];
        return whole !== undefined && least <= Number(first) && Number(first) <= Number(last) && Number(last) <= most;
    });
    return fits && parts.length === CRON_BOUNDS.length
        ? undefined
        : 'must be minute, hour, day, month and weekday (0 is Sunday), each as *, 5, 1-5 or */15, such as "30 2 * * 0"';
};

/** The recipe writes these by itself, since the extension's write must come before the API's edit. */
const cronField = { type: line(100, isCron), ...repeating("cron"), needsExtension: true } as const;

export const downtimeFields = defineFields({
    name: {
        type: name(100, noLeadingBacktick, (value) =>
            RETIRED.test(value) ? "is the name of a retired downtime; choose another" : undefined,
        ),
        doc: "The downtime's name. Defaults to the Pulumi name.",
        required: true,
        read: "name",
        stored: inColumn("name", "read"),
        column: "name",
    },
    type: {
        type: choice(DOWNTIME_TYPES),
        doc: "What it does. `quiet` keeps modules collecting data, without events or alerts; the others switch off agents, their alerts, or modules.",
        required: true,
        // At the end, the server switches back on whatever the type and targets then say. Changing either while it runs
        // would leave things off, so that makes a new downtime.
        change: "replace",
        read: "type_downtime",
    },
    agentIds: {
        type: setOf(id),
        doc: "The agents that it covers.",
        when: { path: "type", in: ["disable_agents", "disable_agents_alerts"] },
        unmanaged: true,
        change: "grow",
        ref: "Agent",
        read: true,
        extended: { change: undefined },
    },
    moduleIds: {
        type: setOf(id),
        doc: "The modules that it covers. Without the extension they are read back only for the type `quiet`.",
        when: { path: "type", in: ["quiet", "disable_agent_modules"] },
        unmanaged: true,
        change: "grow",
        ref: "Module",
        read: true,
        extended: { change: undefined },
    },
    repeat: {
        type: { ...choice(REPEATS), spread: 2 },
        doc: "How often it comes. `cron` needs the console extension.",
        default: "once",
        read: (column) => {
            const execution = column("type_execution");
            return execution === "once" || execution === "cron"
                ? REPEATS[execution]
                : `${execution},${column("type_periodicity")}`;
        },
    },
    start: {
        type: moment,
        doc: "When it starts, with the zone: `2030-01-15T22:00:00Z`.",
        ...repeating("once"),
        read: "date_from",
    },
    end: { type: moment, doc: "When it ends, with the zone.", ...repeating("once"), read: "date_to" },
    days: {
        type: switches(WEEKDAYS),
        doc: "The days on which it starts.",
        ...repeating("weekly"),
        read: fromColumns(WEEKDAYS),
    },
    firstDay: {
        type: integer(1, 31),
        doc: "The day of the month on which it starts.",
        ...repeating("monthly"),
        read: "periodically_day_from",
    },
    lastDay: {
        type: integer(1, 31),
        doc: "The day of the month on which it ends.",
        ...repeating("monthly"),
        read: "periodically_day_to",
    },
    from: {
        type: timeOfDay,
        doc: "The time at which it starts, on the server's clock.",
        ...repeating("weekly", "monthly"),
        read: "periodically_time_from",
    },
    to: {
        type: timeOfDay,
        doc: "The time at which it ends. In a weekly one, a time before `from` is on the next day.",
        ...repeating("weekly", "monthly"),
        read: "periodically_time_to",
    },
    startCron: {
        ...cronField,
        doc: "The minutes at which it starts, as a cron expression on the server's clock: `30 2 * * 0`.",
        extended: { read: "cron_interval_from" },
    },
    endCron: {
        ...cronField,
        doc: "The minutes at which it ends, as a cron expression.",
        extended: { read: "cron_interval_to" },
    },
    description: {
        type: prose(LONG, notZero, noLeadingBacktick),
        doc: "Free text about the downtime.",
        empty: "space",
        read: "description",
        extended: { empty: undefined },
    },
    groupId: {
        type: idOrZero,
        doc: "The group that owns it. Omit it for all. It does not choose the targets.",
        ref: "Group",
        read: "id_group",
    },
});

export type DowntimeFields = typeof downtimeFields;

export function downtimeFaults(values: SomeValues<DowntimeFields>): FaultIn<DowntimeFields>[] {
    const { start, end, days, from, to, firstDay, lastDay } = values;
    const faults: FaultIn<DowntimeFields>[] = [];
    if (start && end && Date.parse(end) <= Date.parse(start))
        faults.push({ path: "end", reason: "must be after start" });
    if (values.startCron !== undefined && values.startCron === values.endCron)
        faults.push({ path: "endCron", reason: "is the same as startCron, so it would end as it starts" });
    if (days?.length === 0) faults.push({ path: "days", reason: "is empty; name at least one day" });
    if (firstDay && lastDay && lastDay < firstDay)
        faults.push({ path: "lastDay", reason: "must not be before firstDay" });
    const sameDay = firstDay !== undefined && firstDay === lastDay;
    if (from !== undefined && to !== undefined && ((days !== undefined && from === to) || (sameDay && from >= to))) {
        faults.push({ path: "to", reason: 'leaves no time after from; for a whole day use "00:00" and "23:59:59"' });
    }
    return faults;
}
