/** A template's weekly schedule. The console keeps a list of periods for each day, and a program groups equal ones. */
import type { Row } from "../../client/replies";
import { records, recordsCell, recordsOf, switches, WEEKDAYS } from "../fields/collections";
import { viaExtension } from "../fields/extended";
import type { Field, ValueType } from "../fields/field";
import { timeOfDay } from "../fields/types";
import { defineFields, fromValues, toValues, type Values } from "../fields/values";
import { MIDNIGHT, type Periods, periodsIn } from "./template-schedule";

const rangeFields = defineFields({
    days: { type: switches(WEEKDAYS), doc: "The days that have this range.", default: WEEKDAYS },
    from: { type: timeOfDay, doc: "When it begins, on the server's clock. Omit both times for the whole day." },
    to: { type: timeOfDay, doc: "When it ends, on the same day. Omit it for midnight." },
});

export type Range = Values<typeof rangeFields>;

function toPeriods(cell: string): Periods {
    const ranges = recordsOf(cell).map((cells) => toValues(rangeFields, cells) as Range);
    const days = WEEKDAYS.map((day) => {
        const periods = ranges
            .filter(({ days }) => days.includes(day))
            .map(({ from, to }) => ({ start: timeOfDay.toCell(from), end: timeOfDay.toCell(to) }));
        return [day, periods.toSorted((a, b) => (a.start + a.end < b.start + b.end ? -1 : 1))] as const;
    });
    return Object.fromEntries(days.filter(([, periods]) => periods.length > 0));
}

function fromPeriods(periods: Periods): string {
    const byTimes = new Map<string, Range>();
    for (const day of WEEKDAYS) {
        for (const { start: from, end: to } of periods[day] ?? []) {
            byTimes.set(from + to, { from, to, days: [...(byTimes.get(from + to)?.days ?? []), day] });
        }
    }
    return recordsCell([...byTimes.values()].map((range) => fromValues(rangeFields, range)));
}

const ranges = records("AlertTemplateRange", rangeFields);

/** Lists that group the same periods in different ways have the same cell. */
const type: ValueType & Pick<typeof ranges, "forRecipes"> = {
    ...ranges,
    toCell: (value) => fromPeriods(toPeriods(ranges.toCell(value))),
    members: undefined,
};

export const weeklySchedule = {
    type,
    doc: "The times at which it may fire, with any number of ranges a day. It overrides `from` and `to`, while `days` still holds. Without it, `schedule` says whether the template may have one.",
    stored: {
        columns: { schedule: "json" },
        read: (row: Row) => fromPeriods(periodsIn(row.schedule ?? "") ?? {}),
        write: (cell) => ({ schedule: JSON.stringify(toPeriods(cell)) }),
    },
    ...viaExtension,
} satisfies Field;

/** Why the server would never fire in one of these ranges. */
export function rangeFaults(all: readonly Range[] | undefined): string[] {
    if (all?.length === 0) return ["has no range with a day, so the template would never fire; add one"];
    return (all ?? [])
        .filter(({ from, to }) => timeOfDay.toCell(to) !== MIDNIGHT && timeOfDay.toCell(from) > timeOfDay.toCell(to))
        .map(
            ({ from, to }) =>
                `has a range from ${from} to ${to}, and the server ignores one that runs past midnight; split it ` +
                `into { from: "${from}" } and, for the next days, { to: "${to}" }`,
        );
}
