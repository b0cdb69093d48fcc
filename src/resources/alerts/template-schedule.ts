/**
 * Saving a template in the web console stores its hours a second time, as a schedule. The server then goes by the
 * schedule, which the API can neither change nor remove. That does no harm while both say the same.
 */
import { z } from "zod";
import { parseJson } from "../../client/replies";
import { WEEKDAYS } from "../fields/collections";
import { timeOfDay } from "../fields/types";

/** When a template may fire, as its own columns have it. */
export interface Hours {
    days?: readonly string[];
    from?: string;
    to?: string;
    calendarId?: number;
}

export const MIDNIGHT = timeOfDay.blank;
const periodsByDay = z.record(z.string(), z.array(z.object({ start: z.string(), end: z.string() })));

export type Periods = z.infer<typeof periodsByDay>;

/** The periods of a stored schedule, if it can be understood. The form stores an empty list for one without days. */
export function periodsIn(schedule: string): Periods | undefined {
    return schedule === "[]" ? {} : periodsByDay.safeParse(parseJson(schedule)).data;
}

/** Whether the server fires at the same times with this stored `schedule` as it would by `hours` alone. */
export function keepsHours(schedule: string, { days = WEEKDAYS, calendarId = 0, ...hours }: Hours): boolean {
    if (schedule === "") return true;
    const periods = periodsIn(schedule);
    const [from, to] = [timeOfDay.toCell(hours.from ?? MIDNIGHT), timeOfDay.toCell(hours.to ?? MIDNIGHT)];
    // In a schedule, a period that runs past midnight never begins.
    if (!periods || (from > to && to !== MIDNIGHT)) return false;
    // The server also checks the template's own days, so the others do not matter. With a calendar they do: a special
    // day that stands for one of `days` must have its real weekday in the schedule too.
    return (calendarId === 0 ? days : WEEKDAYS).every((day) => {
        const [period, ...more] = periods[day] ?? [];
        if (!period || more.length > 0) return false;
        return from === to ? period.start === period.end : period.start === from && period.end === to;
    });
}
