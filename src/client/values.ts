/** Reading what modules have collected. */
import type { Api } from "./api";
import { checkCount, checkKeys, checkTime, invalid } from "./arguments";
import { isFault, PandoraError } from "./errors";
import { findModule, type Module } from "./find";
import { type Reply, SEPARATOR } from "./replies";
import { statusOf } from "./status";
import { fromStored, type Slot } from "./text";
import type { DataPoint, LastValue, ModuleRef, TimeRange } from "./types";

/** Read with the module's properties, because `module_last_value` gives its errors in the shape of a value. */
export async function lastValue(api: Api, ref: ModuleRef): Promise<LastValue | undefined> {
    const module = await findModule(api, ref);
    const { value, time, state } = module.last;
    if (time === 0 || (value === "" && !module.textual)) return undefined;
    return { ...pointOf(module, time, value), status: statusOf(state) };
}

/** See {@link PandoraClient.getHistory}. */
export async function history(api: Api, ref: ModuleRef, range: TimeRange): Promise<DataPoint[]> {
    const { whole, end, from, to } = spanOf(range);
    const module = await findModule(api, ref);
    const read = (slots: Slot[]): Promise<Map<number, string> | undefined> =>
        api.get({ op2: "module_data", id: module.id, slots: [SEPARATOR, ...slots] }, series).catch((error: unknown) => {
            if (isFault(error, "crash")) return undefined;
            throw error;
        });

    const values = await read(whole);
    // HTTP 500 means no value yet, or too many for PHP's memory. Only in the first case does the last second fail too.
    if (!values && (await read(end))) {
        throw new PandoraError("get module_data: the console failed (HTTP 500). Ask for a shorter range.", "crash");
    }
    return [...(values ?? [])]
        .filter(([time, value]) => value !== "" && time >= from && time <= to)
        .map(([time, value]) => pointOf(module, time, fromStored(value)));
}

/** The slots for a range and for its last second, and the Unix times between which its points lie. */
function spanOf(range: TimeRange): { whole: Slot[]; end: Slot[]; from: number; to: number } {
    checkKeys("range", range, ["period", "from", "to"]);
    if ("period" in range) {
        checkKeys("range", range, ["period"]);
        return { whole: [checkCount("range.period", range.period), "", ""], end: [1, "", ""], from: 0, to: Infinity };
    }
    const [from, to] = [checkTime("range.from", range.from), checkTime("range.to", range.to ?? new Date())];
    if (from > to) throw invalid("range.from", "is after the end of the range");
    // The console can leave out a value at the very end.
    const since = (start: number): Slot[] => ["", momentOf(start), momentOf(to + 1)];
    return { whole: since(from), end: since(to), from, to };
}

/** `20300115T08:00:00+00:00`. Without the offset the console would take it in its own zone. */
function momentOf(seconds: number): string {
    return `${new Date(seconds * 1000).toISOString().slice(0, 19).replaceAll("-", "")}+00:00`;
}

/** Values by time. Of two rows for one second, the first is the console's padding and the second is the value. */
const series: Reply<Map<number, string>> = (body) => {
    if (!body.endsWith("\n")) return undefined;
    const values = new Map<number, string>();
    for (const line of body.slice(0, -1).split("\n")) {
        const [time = "", ...value] = line.split(SEPARATOR);
        if (!/^-?\d+$/.test(time) || value.length === 0) return undefined;
        values.set(Number(time), value.join(SEPARATOR));
    }
    return values;
};

function pointOf({ textual }: Module, time: number, value: string): DataPoint {
    return { time: new Date(time * 1000), value: textual ? value : Number(value) };
}
