/** Which downtimes hold their targets switched off now. Without the extension no call tells, so we work it out as the server does. */
import { consoleZone, serverOffset, WIDEST_OFFSET, zoneOffset } from "../../client/clocks";
import { WEEKDAYS } from "../fields/collections";
import { isOn } from "../fields/types";
import { listing } from "../session/listing";
import type { Session } from "../session/session";
import { type DowntimeRow, type DowntimeType, type Header, loadDowntimes, RETIRED, RETIRED_AGO } from "./downtimes";

/** The server looks at downtimes about once a minute, so targets stay off for up to this many seconds after the end. */
const SERVER_LAG = 90;

const downtimes = listing(loadDowntimes);

const isPeriodic = ({ row }: DowntimeRow): boolean => row.type_execution === "periodically";

/** Whether a downtime's window holds `now`. Periodic ones go by the wall clock in `zone`. */
export function isRunning(row: Header, now: Date, zone: string): boolean {
    const seconds = now.getTime() / 1000;
    if (row.type_execution === "once") return Number(row.date_from) <= seconds && seconds <= Number(row.date_to);
    // The API does not give the expressions of a cron downtime. It counts as running, so that it is never undone.
    if (row.type_execution !== "periodically") return true;

    const wall = now.toLocaleString("sv-SE", { timeZone: zone });
    const [date, time] = [wall.slice(0, 10), wall.slice(11)];
    const { periodically_time_from: from, periodically_time_to: to } = row;
    if (row.type_periodicity === "monthly") {
        const on = (day: string): string => day.padStart(2, "0");
        const [first, last, at] = [
            on(row.periodically_day_from) + from,
            on(row.periodically_day_to) + to,
            date.slice(8) + time,
        ];
        return first <= last ? first <= at && at <= last : first <= at || at <= last;
    }
    const days = WEEKDAYS.map((weekday) => isOn(row[weekday]));
    const chosen = (daysAgo: number): boolean => days[(new Date(date).getUTCDay() + 13 - daysAgo) % 7] === true;
    if (from <= to) return chosen(0) && from <= time && time <= to;
    return (chosen(0) && time >= from) || ((chosen(1) || chosen(0)) && time <= to);
}

/** Whether it is running, or the server may not have ended it yet. The server's clock is `offset` seconds ahead of UTC. */
function isInEffect({ row }: DowntimeRow, offset: number): boolean {
    const now = Date.now() / 1000;
    if (row.type_execution !== "once")
        return [0, SERVER_LAG].some((ago) => isRunning(row, new Date((now + offset - ago) * 1000), "UTC"));
    const lag = SERVER_LAG + (RETIRED.test(row.name) ? RETIRED_AGO : 0);
    return Number(row.date_from) <= now && now <= Number(row.date_to) + lag;
}

const zoneOf = (session: Session): Promise<string> => session.once("zone", () => consoleZone(session.api));

/** Those of `all` that are in effect. Where the server's offset is not known, it is taken to share the console's zone. */
async function inEffect(session: Session, all: DowntimeRow[], offset: number | undefined): Promise<DowntimeRow[]> {
    if (session.usesExtension) return all.filter(({ running }) => running);
    const assumed = offset ?? (all.some(isPeriodic) ? zoneOffset(await zoneOf(session)) : 0);
    return all.filter((downtime) => isInEffect(downtime, assumed));
}

/** The console's downtimes that are in effect, for a caller that has already looked for the server's offset. */
export async function downtimesInEffect(session: Session, offset: number | undefined): Promise<DowntimeRow[]> {
    return inEffect(session, await downtimes(session).get("recent"), offset);
}

/** The flag that a downtime of a type sets on its targets. */
type FlagOf<Type> = Type extends "quiet" ? "quiet" : "disabled";

/**
 * A downtime makes its targets quiet or disabled in the database, which looks like drift. This gives that one field if
 * it differs and a downtime of this `type` that covers the agent is in effect, and otherwise no field.
 */
export async function pausedFields<Type extends DowntimeType>(
    session: Session,
    type: Type,
    agentId: string | undefined,
    { names, values }: { names: readonly string[]; values: { disabled?: boolean; quiet?: boolean } },
    differing: readonly string[],
): Promise<FlagOf<Type>[]> {
    const flag = (type === "quiet" ? "quiet" : "disabled") as FlagOf<Type>;
    if (!differing.includes(flag) || !values[flag] || agentId === undefined) return [];
    const all = await downtimes(session).get("recent");
    const covering = all.filter(({ row, agentIds }) => row.type_downtime === type && agentIds.includes(agentId));
    if (session.usesExtension) return covering.some(({ running }) => running) ? [flag] : [];
    const offset = covering.some(isPeriodic)
        ? await session.once("server offset", () => serverOffset(session.api))
        : undefined;
    if ((await inEffect(session, covering, offset)).length > 0) return [flag];

    const doubtful = offset === undefined && covering.filter(isPeriodic).find(runsInSomeZone);
    if (doubtful) {
        session.reporter.warn(
            `"${names.join(" / ")}" is ${flag} and is covered by the downtime "${doubtful.row.name}". By the console's ` +
                `time zone, ${await zoneOf(session)}, that is not running, so this counts as drift and \`pulumi up\` ` +
                "undoes it. But downtimes go by the server's clock, which no module's data shows yet. If the two " +
                "differ, that ends the downtime early: give the console the server's zone in Setup > General setup.",
        );
    }
    return [];
}

function runsInSomeZone(downtime: DowntimeRow): boolean {
    for (let offset = -WIDEST_OFFSET; offset <= WIDEST_OFFSET; offset += 900)
        if (isInEffect(downtime, offset)) return true;
    return false;
}
