/** What the extension lists, and how it checks a request before it touches a row. */
import type { Column } from "../store/column";
import { words } from "../store/store";
import type { Row } from "../types";
import type { Call } from "../wire/call";
import { refuse } from "../wire/reply";
import { CENTRAL, DENIED, type Rule, RULES } from "./extension-rules";
import { EXTENSION_TABLES } from "./extension-tables";

export const PROTOCOL = 1;
const MAX_REQUEST_BYTES = 2_000_000;
const MAX_BRACKETS = 50_000;
const MEMBERS = { insert: "values", update: "key expect values", delete: "key expect" };

export interface Listed {
    name: string;
    key: string[];
    verbs: string[];
    /** The form of each listed column that the release has. */
    forms: Map<string, string>;
    absent: string[];
    columns: ReadonlyMap<string, Column>;
}

export interface Query {
    table: Listed;
    where: Row;
    after?: Row;
}

export interface Change {
    verb: keyof typeof MEMBERS;
    table: Listed;
    key: Row;
    expect: Row;
    values: Row;
    /** False for an update without values, which only checks `expect`. */
    writes: boolean;
}

export function decline(reason: string, message: string): never {
    return refuse(JSON.stringify({ protocol: PROTOCOL, refused: reason, message }));
}

export function rule(table: string, name: Rule): string[] {
    return words(RULES[table]?.[name] ?? "").filter(Boolean);
}

/** An entry of the generated list, less what is denied, what the rules do not allow and what an older copy lacks. */
export function listed({ db, extension }: Call, name: string): Listed | undefined {
    const entry = Object.hasOwn(EXTENSION_TABLES, name) ? EXTENSION_TABLES[name] : undefined;
    if (!entry) return undefined;
    const hidden = words(DENIED);
    if (extension.state === "older") {
        const last = Object.keys(entry.columns).findLast((column) => !entry.key.includes(column));
        hidden.push(...(extension.lacks ?? [`${name}.${last}`]));
    }
    if (hidden.includes(name)) return undefined;
    const columns = db.columns(name);
    const forms = Object.entries(entry.columns).filter(([column]) => !hidden.includes(`${name}.${column}`));
    return {
        name,
        key: entry.key,
        verbs: entry.verbs.filter((verb) => rule(name, "verbs").includes(verb)),
        forms: new Map(forms.filter(([column]) => columns.has(column))),
        absent: forms.map(([column]) => column).filter((column) => !columns.has(column)),
        columns,
    };
}

/** The list that the request holds under `member`. */
export function requested({ request }: Call, member: string, most: number): unknown[] {
    if (Buffer.byteLength(request) > MAX_REQUEST_BYTES || request.split(/[[{]/).length - 1 > MAX_BRACKETS) {
        decline("tooLarge", "The request is too large. Send it in parts.");
    }
    const list = members(parseJson(request, 5), member)[member];
    if (!Array.isArray(list) || list.length === 0) decline("invalid", `The request must hold a list of ${member}.`);
    if (list.length > most) decline("tooLarge", `The request holds more than ${most} ${member}. Send it in parts.`);
    return list;
}

export function parseQuery(call: Call, given: unknown): Query {
    const { table: name, where, after } = members(given, "table where after");
    const table = tableNamed(call, name);
    if (after == null) return { table, where: cells(table, where) };
    if (!Array.isArray(after) || after.length !== table.key.length) {
        decline("invalid", `\`after\` must hold one value for each column of the key of ${table.name}.`);
    }
    const last = Object.fromEntries(table.key.map((column, index): [string, unknown] => [column, after[index]]));
    return { table, where: cells(table, where), after: keyOf(table, last) };
}

export function parseChange(call: Call, given: unknown): Change {
    const verb = isObject(given) ? given.verb : undefined;
    if (verb !== "insert" && verb !== "update" && verb !== "delete") {
        decline("invalid", "The verb of a change must be insert, update or delete.");
    }
    const change = members(given, `verb table ${MEMBERS[verb]}`);
    const table = tableNamed(call, change.table);
    const key = verb === "insert" ? {} : keyOf(table, change.key);
    const expect = cells(table, change.expect, false);
    const values = cells(table, change.values);
    const empty = Object.keys(values).length === 0;
    const writes = verb !== "update" || !empty;
    if (writes && (!table.verbs.includes(verb) || (verb === "insert" && empty))) {
        decline("invalid", `The extension does not allow this ${verb} on ${table.name}.`);
    }
    for (const [column, value] of Object.entries(values)) {
        const [form = "", path] = [table.forms.get(column), `${table.name}.${column}`];
        if (form.startsWith("read") || column in key) decline("invalid", `${path} cannot be written.`);
        const isPair = path === "tagent_custom_data.description" && hasForm("json", value);
        if (!isPair && !hasForm(form, value)) {
            decline("invalid", `The value for ${path} is not in the console's stored form.`);
        }
    }
    if (writes && call.centralized && words(CENTRAL).includes(table.name)) {
        decline("centralized", `A Metaconsole manages ${table.name} on this node. Make the change there.`);
    }
    return { verb, table, key, expect, values, writes };
}

export function hasForm(form: string, value: string | null | undefined): boolean {
    if (value == null) return true;
    if (form === "number") return /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(value);
    if (form === "json" && value !== "") {
        const bare = value.replace(/"|\\\/|\\u(?!00[0-7])/g, "");
        return hasForm("text", bare) && Buffer.byteLength(value) <= 65_535 && isObject(parseJson(value, 8));
    }
    return !/[^ -\uffff]|["'<>\\]/.test(value);
}

export function isInteger(column: Column | undefined): boolean {
    return /^(id|[iu]\d+)$/.test(column?.type ?? "");
}

function tableNamed(call: Call, name: unknown): Listed {
    const table = typeof name === "string" ? listed(call, name) : undefined;
    if (table?.key.every((column) => table.forms.has(column))) return table;
    return decline("invalid", "The request names a table that the extension does not list or the console lacks.");
}

function members(object: unknown, known: string): Record<string, unknown> {
    if (isObject(object) && Object.keys(object).every((member) => words(known).includes(member))) return object;
    return decline("invalid", `Expected a JSON object with no members but these: ${known}.`);
}

function cells(table: Listed, given: unknown, reachesSql = true): Row {
    const object = given ?? {};
    if (!isObject(object) || Object.keys(object).some((column) => !table.forms.has(column))) {
        decline("invalid", `The request names a column of ${table.name} that the extension does not list.`);
    }
    for (const [column, value] of Object.entries(object)) {
        const integer = reachesSql && isInteger(table.columns.get(column));
        if (value !== null && (typeof value !== "string" || (integer && !/^-?\d{1,20}$/.test(value)))) {
            const wanted = integer ? "an integer in a string" : "a string";
            decline("invalid", `The value for ${table.name}.${column} must be ${wanted}.`);
        }
    }
    return { ...object } as Row;
}

function keyOf(table: Listed, given: unknown): Row {
    const key = cells(table, given);
    if (Object.keys(key).length === table.key.length && table.key.every((column) => key[column] != null)) return key;
    return decline("invalid", `A key of ${table.name} is made of ${table.key.join(" and ")}.`);
}

/** PHP decodes lists and objects alike. */
function isObject(value: unknown): value is Record<string, unknown> {
    return typeof value === "object" && value !== null;
}

/** Like PHP, this gives nothing for what is nested `depth` deep, or holds half of a surrogate pair. */
function parseJson(text: string, depth: number): unknown {
    const fits = (value: unknown, room: number): boolean =>
        isObject(value)
            ? room > 1 && Object.values(value).every((member) => fits(member, room - 1))
            : !/\p{Cs}/u.test(String(value));
    try {
        const value: unknown = JSON.parse(text);
        return fits(value, depth) ? value : undefined;
    } catch {
        return undefined;
    }
}
