/** Checks of what a script passes. Each gives the value as it is sent, or throws an error that names the argument. */
import { PandoraError } from "./errors";
import { nameProblem, textProblem, toStored } from "./text";

/** The bytes that a `text` column holds. */
export const TEXT_BYTES = 65_535;

/** The error for an argument that cannot be used. */
export function invalid(argument: string, problem: string): PandoraError {
    return new PandoraError(`${argument} ${problem}.`);
}

/** An id as digits. The console would read `12abc` as 12. */
export function checkId(argument: string, id: unknown): string {
    if ((typeof id === "string" || typeof id === "number") && /^(0|[1-9]\d{0,17})$/.test(String(id))) return String(id);
    throw invalid(argument, "must be an id: a whole number, or its digits");
}

/** Text that the console stores as it is, in a column of that many bytes. */
export function checkText(argument: string, text: unknown, bytes = Infinity): string {
    if (typeof text !== "string") throw invalid(argument, "must be a string");
    const problem = textProblem(text);
    if (problem) throw invalid(argument, problem);
    const size = Buffer.byteLength(toStored(text));
    if (size <= bytes) return text;
    throw invalid(argument, `takes ${size} bytes as stored (a space takes 6) and would be cut at ${bytes}; shorten it`);
}

/** Like {@link checkText}, and not blank. */
export function checkFilled(argument: string, text: unknown, bytes: number): string {
    const checked = checkText(argument, text, bytes);
    if (checked.trim() === "") throw invalid(argument, "is empty; give some text");
    return checked;
}

/** A name that the API takes for that name only. */
export function checkName(argument: string, name: unknown): string {
    const checked = checkText(argument, name);
    const problem = nameProblem(checked);
    if (problem) throw invalid(argument, problem);
    return checked;
}

/** The position of `choice` among `choices`. */
export function checkChoice(argument: string, choice: unknown, choices: readonly string[]): number {
    const at = choices.indexOf(choice as string);
    if (at < 0) throw invalid(argument, `must be one of ${choices.join(", ")}`);
    return at;
}

/** A real boolean, so that the text `"false"` cannot switch something on. */
export function checkFlag(argument: string, flag: unknown): boolean {
    if (typeof flag !== "boolean") throw invalid(argument, "must be true or false");
    return flag;
}

/** A whole number above 0. */
export function checkCount(argument: string, count: unknown): number {
    if (Number.isSafeInteger(count) && Number(count) > 0) return Number(count);
    throw invalid(argument, "must be a whole number above 0");
}

/** A moment in Unix seconds. */
export function checkTime(argument: string, time: unknown): number {
    if (time instanceof Date && time.getTime() >= 0 && time.getUTCFullYear() <= 9999) {
        return Math.floor(time.getTime() / 1000);
    }
    throw invalid(argument, "must be a valid Date, in 1970 or later");
}

/** An object with no other keys than `keys`, so that a misspelt filter is not silently ignored. */
export function checkKeys(argument: string, value: unknown, keys: readonly string[]): void {
    if (typeof value !== "object" || value === null) throw invalid(argument, "must be an object");
    const unknown = Object.keys(value).find((key) => !keys.includes(key));
    if (unknown !== undefined) throw invalid(argument, `has the unknown key "${unknown}"; it takes ${keys.join(", ")}`);
}
