/** The types of lists and maps. Their cells ignore order, unless a type says otherwise. */
import { z } from "zod";
import { parseJson } from "../../client/replies";
import { pick, toCells } from "./cells";
import { toInputs } from "./compare";
import { type Cells, type ColumnReader, type Field, type Fields, UNKNOWN, type ValueType } from "./field";
import { isObject, mapValues } from "./paths";
import { choice, notEmpty, type Rule } from "./types";
import { fromValues, toValues, type Values } from "./values";

const A_LIST = { error: "must be a list" };

/** JSON that is the same for equal maps. */
export function sortedJson(map: Readonly<Record<string, unknown>>): string {
    return JSON.stringify(Object.fromEntries(Object.entries(map).sort(([a], [b]) => (a < b ? -1 : 1))));
}

/** The cell of a set whose members have these cells. */
export function setCell(members: Iterable<string>): string {
    return JSON.stringify([...new Set(members)].sort());
}

export function membersOf(cell: string | undefined): string[] {
    const members = parseJson(cell ?? "");
    return Array.isArray(members) ? members.map(String) : [];
}

export function setOf<Member>(member: ValueType<Member>): ValueType<Member[]> {
    return {
        schema: z.array(member.schema, A_LIST),
        ts: `(${member.ts})[]`,
        blank: "[]",
        toCell: (values) => setCell((values as unknown[]).map((value) => member.toCell(value))),
        fromCell: (cell) => membersOf(cell).map((one) => member.fromCell(one)),
        members: membersOf,
    };
}

/** {@link setOf} for an unmanaged input that few objects use. Generated code leaves it out while it is empty. */
export function rareSetOf<Member>(member: ValueType<Member>): ValueType<Member[]> {
    return { ...setOf(member), members: undefined };
}

/** A list that the console keeps in order, joined by commas. */
export function commaList(member: (...rules: Rule[]) => ValueType<string>): ValueType<string[]> {
    const one = member(notEmpty, (value) =>
        value.includes(",") ? "holds a comma, by which the console divides the entries; reword it" : undefined,
    );
    return {
        schema: z.array(one.schema, A_LIST),
        ts: "string[]",
        blank: "",
        toCell: (values) => (values as unknown[]).map((value) => one.toCell(value)).join(),
        fromCell: (cell) => (cell === "" ? [] : cell.split(",")),
    };
}

/** A set of names that the console keeps as one 0-or-1 column each, in the order given. */
export function switches<Name extends string>(names: readonly Name[]): ValueType<Name[]> {
    const one = choice(names);
    return {
        schema: z.array(one.schema, A_LIST),
        ts: `(${one.ts})[]`,
        blank: names.map(() => "0").join(),
        spread: names.length,
        toCell: (values) => names.map((name) => ((values as unknown[]).includes(name) ? "1" : "0")).join(),
        fromCell: (cell) => names.filter((_, at) => Number(cell.split(",")[at]) > 0),
    };
}

/** Reads the cell of {@link switches} from its columns. */
export function fromColumns(columns: readonly string[]): (column: ColumnReader) => string {
    return (column) => columns.map((one) => column(one)).join();
}

export const WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"] as const;

export function mapOf<Value>(key: z.ZodType<string>, value: ValueType<Value>): ValueType<Record<string, Value>> {
    return {
        schema: z.record(key, value.schema, {
            error: (issue) => (issue.code === "invalid_key" ? issue.issues[0]?.message : "must be an object"),
        }),
        ts: `Record<string, ${value.ts}>`,
        blank: "{}",
        toCell: (map) => sortedJson(mapValues(map, value.toCell)),
        fromCell: (cell) => mapValues(parseJson(cell), (one) => value.fromCell(String(one))),
    };
}

/** The cell of a list of objects that have these cells. Repeats are kept, since they have an effect. */
export function recordsCell(records: readonly Cells[]): string {
    return JSON.stringify(records.map(sortedJson).sort());
}

export function recordsOf(cell: string | undefined): Cells[] {
    return membersOf(cell).map((member) => JSON.parse(member) as Cells);
}

export interface RecordsType<F> extends ValueType {
    forRecipes: { fromCell(cell: string): Values<F>[]; toCell(values: Values<F>[]): string };
}

/** A list of objects with the given fields. `name` becomes the name of their interface. */
export function records<F extends Fields>(name: string, fields: F): RecordsType<F> {
    const shape = Object.entries(fields).map(([key, { type, required }]) => [
        key,
        required ? type.schema : type.schema.optional(),
    ]);
    const item = z.strictObject(Object.fromEntries(shape), {
        error: (issue) =>
            issue.code === "unrecognized_keys"
                ? `has the unknown property ${issue.keys.join(", ")}; it takes ${Object.keys(fields).join(", ")}`
                : "must be an object",
    });
    // These may be omitted, and are read only by the extension. They do not make an item another item.
    const added = Object.keys(fields).filter((key) => fields[key]?.unmanaged);
    const core = Object.keys(fields).filter((key) => !added.includes(key));
    const matches = (expected: string, actual: string): boolean =>
        pairRecords(recordsOf(expected), recordsOf(actual), added).every(([wanted, seen]) => wanted && seen);
    return {
        schema: z.array(item, A_LIST),
        ts: `${name}[]`,
        blank: "[]",
        item: { name, fields },
        toCell: (values) => recordsCell((values as unknown[]).map((v) => toCells(fields, isObject(v) ? v : UNKNOWN))),
        fromCell: (cell) => recordsOf(cell).map((cells) => toInputs(fields, cells)),
        forRecipes: {
            fromCell: (cell) => recordsOf(cell).map((cells) => toValues(fields, cells) as Values<F>),
            toCell: (values) => recordsCell(values.map((one) => fromValues(fields, one))),
        },
        members: (cell) => recordsOf(cell).map((cells) => sortedJson(pick(cells, core))),
        matches: added.length > 0 ? matches : undefined,
        declaredPart:
            added.length > 0 ? (expected, actual) => declaredRecords(expected, actual, core, added) : undefined,
        omitted: (expected, actual) =>
            pairRecords(recordsOf(expected), recordsOf(actual), added).flatMap(([wanted, seen]) =>
                added.flatMap((key) => {
                    const [{ type }, cell] = [fields[key] as Field, seen?.[key]];
                    const isSet = wanted && !(key in wanted) && cell !== undefined && cell !== type.blank;
                    return isSet ? [{ path: `[].${key}`, actual: type.fromCell(cell) }] : [];
                }),
            ),
    };
}

/**
 * Pairs each expected record with an actual one that has the same cells. The `optional` ones count only where both
 * have them. A record without a partner is paired with `undefined`.
 */
export function pairRecords(
    expected: readonly Cells[],
    actual: readonly Cells[],
    optional: readonly string[],
): [expected: Cells | undefined, actual: Cells | undefined][] {
    const spare = [...actual];
    const agree = (a: Cells, b: Cells): boolean =>
        Object.keys({ ...a, ...b }).every(
            (key) => a[key] === b[key] || (optional.includes(key) && !(key in a && key in b)),
        );
    // Those that say more choose first.
    const pairs = expected
        .toSorted((a, b) => Object.keys(b).length - Object.keys(a).length)
        .map((wanted): [Cells, Cells | undefined] => {
            const at = spare.findIndex((seen) => agree(wanted, seen));
            return [wanted, at < 0 ? undefined : spare.splice(at, 1)[0]];
        });
    return [...pairs, ...spare.map((seen): [undefined, Cells] => [undefined, seen])];
}

/** `actual` without the `optional` cells that the expected record in the same place omits. */
function declaredRecords(
    expected: string,
    actual: string,
    core: readonly string[],
    optional: readonly string[],
): string {
    const pairs = pairRecords(recordsOf(expected), recordsOf(actual), optional);
    const unmet = pairs.flatMap(([wanted, seen]) => (wanted && !seen ? [wanted] : []));
    const records = pairs.flatMap(([wanted, seen]) => {
        if (!seen) return [];
        const like = wanted ?? unmet.find((one) => core.every((key) => one[key] === seen[key]));
        return [like ? pick(seen, Object.keys(like)) : seen];
    });
    return recordsCell(records);
}

/** The members of `these` that `those` lacks, counting repeats. */
export function without<T>(these: readonly T[], those: readonly T[], keyOf: (member: T) => string = String): T[] {
    const left = new Map<string, number>();
    for (const key of those.map(keyOf)) left.set(key, (left.get(key) ?? 0) + 1);
    return these.filter((member) => {
        const count = left.get(keyOf(member)) ?? 0;
        left.set(keyOf(member), count - 1);
        return count <= 0;
    });
}
