import type { Store } from "./store/store";

const DAY = /^(?:(\d{4})[-/](\d\d?)[-/](\d\d?)|(\d\d?)\/(\d\d?)\/(\d{4}))$/;
const TIME = /^(\d\d?):(\d\d)(?::(\d\d))?$/;

/** The time in Unix seconds. */
export function now(): number {
    return Math.floor(Date.now() / 1000);
}

/** A moment as `YYYY-MM-DD HH:MM:SS` in the console's zone. */
export function localTime(db: Store, seconds = now()): string {
    return wallClock(seconds, consoleZone(db));
}

/**
 * Reads `[date] [zone] [time]` into Unix seconds, or 0 if it is not understood. The date is `YYYY-MM-DD`,
 * `YYYY/MM/DD` or `MM/DD/YYYY` and defaults to today; the zone is a name or an offset and defaults to the console's.
 */
export function parseMoment(db: Store, text: string): number {
    const parts = text.split(" ").filter(Boolean);
    if (parts.length === 0) return now();
    const day = DAY.exec(parts.find((part) => DAY.test(part)) ?? localTime(db).slice(0, 10)) ?? [];
    const time = TIME.exec(parts.find((part) => TIME.test(part)) ?? "00:00") ?? [];
    const zone = parts.find((part) => !DAY.test(part) && !TIME.test(part)) ?? consoleZone(db);
    const [year, month, date] = [day[1] ?? day[6], day[2] ?? day[4], day[3] ?? day[5]].map(Number);
    const [hours, minutes, seconds] = [time[1], time[2], time[3] ?? 0].map(Number);
    if (month! > 12 || date! > 31 || hours! > 24 || minutes! > 59) return 0;
    const asUtc = Date.UTC(year!, month! - 1, date, hours, minutes, seconds) / 1000;
    try {
        return asUtc - offset(asUtc - offset(asUtc, zone), zone);
    } catch {
        return 0; // Not a zone.
    }
}

function consoleZone(db: Store): string {
    return db.setting("timezone") || "UTC";
}

function wallClock(seconds: number, timeZone: string): string {
    return new Date((seconds + offset(seconds, timeZone)) * 1000).toISOString().slice(0, 19).replace("T", " ");
}

/** How many seconds the zone is ahead of UTC at a moment. */
function offset(seconds: number, timeZone: string): number {
    const name = /^[+-]/.test(timeZone)
        ? timeZone
        : new Date(seconds * 1000).toLocaleString("en-US", { timeZone, timeZoneName: "longOffset" });
    const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?$/.exec(name) ?? [];
    return (sign === "-" ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
}
