/** A module's schedule: a line of cron, of which the server understands only a part. */
import type { ValueType } from "../fields/field";
import { ruled } from "../fields/types";

const PARTS = [
    { name: "minute", least: 0, most: 59 },
    { name: "hour", least: 0, most: 23 },
    { name: "day", least: 1, most: 31 },
    { name: "month", least: 1, most: 12 },
    { name: "weekday", least: 0, most: 6 },
];

/** The web forms store five stars for no schedule, and Pandora Open's form of a data module five dashes. */
function canonical(value: unknown): string {
    const line = String(value).trim().split(/\s+/).join(" ");
    return /^([*-] ){4}[*-]$/.test(line) ? "" : line.replace(/\b0+(?=\d)/g, "");
}

function problemOf(value: string): string | undefined {
    if (/^[\s*]*$/.test(value) && canonical(value) === "") return undefined;
    const parts = value.trim().split(/\s+/);
    if (parts.length !== PARTS.length)
        return 'must have five parts (minute, hour, day, month and weekday); write one such as "* 8-18 * * 1-5"';
    for (const [at, { name, least, most }] of PARTS.entries()) {
        const part = parts[at] ?? "";
        if (part === "*") continue;
        if (!/^\d+(-\d+)?$/.test(part))
            return `has the ${name} "${part}", for which the server would ignore the whole schedule; write *, a number or one range, and set the pace with interval`;
        if (part.split("-").some((number) => Number(number) < least || Number(number) > most))
            return `has the ${name} ${part}; keep it within ${least} to ${most}${name === "weekday" ? ", where 0 is Sunday" : ""}`;
    }
    // Day 0 of a month is the last of the one before, and 2000 was a leap year.
    const [day, month] = [Number(parts[2]), Number(parts[3])];
    if (day > new Date(Date.UTC(2000, month, 0)).getUTCDate())
        return `has day ${day} of month ${month}, which never comes; choose another`;
    return undefined;
}

export const cronLine: ValueType<string> = {
    schema: ruled(problemOf),
    ts: "string",
    blank: "",
    toCell: canonical,
    fromCell: canonical,
};
