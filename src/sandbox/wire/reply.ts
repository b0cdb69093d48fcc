import type { Release } from "../types";
import { stripTags } from "./tags";
import { decode, isNumeric } from "./text";

/** Ends a call early with HTTP 200 and this body. */
export class Refusal {
    constructor(readonly body: string) {}
}

/** Ends a call with HTTP 500, as a PHP error does. What was written before it stays written. */
export class Crash {
    constructor(readonly body = "") {}
}

export function refuse(body: string): never {
    throw new Refusal(body);
}

export function crash(body?: string): never {
    throw new Crash(body);
}

export const NO_OPERATION = "This operation does not exist.";
export const NO_ID = "The Id does not exist in database.";
export const NO_DATA = "No data to show.";
export const BAD_PARAMETER = "Parameter error.";
export const FORBIDDEN = "The user has not enough permissions for perform this action.";
export const CENTRALIZED =
    "This console is not the environment administrator. Please, manage this feature from centralized manager console (Metaconsole).";

/** What a call hands to the formatter. With `list_index`, CSV has those columns and keeps the stored form. */
export interface Payload {
    type?: string;
    data: unknown;
    list_index?: string[];
}

/** Formats a payload in the given `return_type`. An unknown one gives an empty body. */
export function render(payload: Payload, format: string, separator: string, release: Release): string {
    if (format === "json") {
        // The separator reaches the JSON encoder as its flags, which must be a number.
        if (separator !== ";" && separator !== "" && !isNumeric(separator)) crash();
        return json(payload, release);
    }
    if (!["string", "csv", "csv_head"].includes(format)) return "";
    const { data, list_index: fields } = payload;
    if (format === "string" || typeof data !== "object" || data === null) return cells(data).join(separator);
    if (!fields) return csv(Object.values(data), separator);
    const lines = (data as Record<string, unknown>[]).map((row) =>
        fields.map((field) => String(row[field] ?? "").replaceAll("\n", " ")),
    );
    if (format === "csv_head") lines.unshift(fields);
    return lines.map((line) => `${line.join(separator)}\n`).join("");
}

/** JSON as the console writes it: values are decoded once and keys are not. 772 writes NULL as an empty text. */
export function json(value: unknown, release: Release): string {
    const absent = release === "772" ? "" : null;
    return JSON.stringify(value, (_, member: unknown) =>
        typeof member === "string" ? decode(member) : (member ?? absent),
    ).replace(/[/\u0080-\uffff]/g, (character) =>
        character === "/" ? "\\/" : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
}

/** The lossy CSV of most lists: decoded text without line breaks, tags and semicolons, and with no quoting. */
export function csv(rows: unknown[], separator = ";"): string {
    const cell = (value: unknown): string => {
        if (typeof value === "object" && value !== null) crash();
        return stripTags(decode(String(value ?? "")).replace(/[\r\n]/g, " ")).replaceAll(";", " ");
    };
    const line = (row: unknown): unknown[] => (typeof row === "object" && row !== null ? Object.values(row) : [row]);
    return rows.map((row) => `${line(row).map(cell).join(separator)}\n`).join("");
}

function cells(value: unknown): string[] {
    return typeof value === "object" && value !== null ? Object.values(value).flatMap(cells) : [String(value ?? "")];
}
