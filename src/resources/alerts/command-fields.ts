/** What a command says about each of its numbered fields. The console keeps that in three JSON lists. */
import { throughCsv } from "../../client/lossy";
import { parseJson, type Row } from "../../client/replies";
import { fromStored } from "../../client/text";
import { columnOf } from "../fields/cells";
import { mapOf, membersOf, rareSetOf, setCell, sortedJson } from "../fields/collections";
import { viaExtension } from "../fields/extended";
import type { Field } from "../fields/field";
import { mapValues } from "../fields/paths";
import { type InColumns, storedText } from "../fields/storage";
import { flag, integer, notEmpty, notZero, type Rule, ruled, text } from "../fields/types";
import { asksForCredential } from "../shared/credentials";
import { ALL_FIELDS } from "./message-fields";

/** The API and the form drop fields past the console's `max_macro_fields` setting, which is 10 unless changed. */
export const FORM_FIELDS = 10;

type ByNumber = Record<string, string>;

/** The entries of a list that are not empty, by number. A list that is no JSON gives no value. */
export function byNumber(json: string): ByNumber | undefined {
    const values = json === "" ? [] : parseJson(json);
    if (!Array.isArray(values)) return undefined;
    return Object.fromEntries(values.flatMap((value, at) => (value ? [[at + 1, String(value)]] : [])));
}

function entriesIn(row: Row, column: string): ByNumber {
    return mapValues(byNumber(columnOf(row, column)), (value) => fromStored(String(value)));
}

/** The form reads an entry for each of its fields, so a list is never shorter than that. */
function toList(entries: ByNumber): string {
    const length = Math.max(FORM_FIELDS, ...Object.keys(entries).map(Number));
    return JSON.stringify(Array.from({ length }, (_, at) => storedText(columnOf(entries, at + 1))));
}

const upTo = (most: number): ReturnType<typeof ruled> =>
    ruled((key) =>
        /^[1-9]\d?$/.test(key) && Number(key) <= most ? undefined : `must be a field's number, from 1 to ${most}`,
    );

const survivesListing: Rule = (value) =>
    /["\\<]/.test(value) ? 'holds one of " \\ <, which the API garbles when it lists commands; reword it' : undefined;

export function textByNumber(column: string, doc: string): Field<ByNumber> {
    return {
        type: mapOf(upTo(FORM_FIELDS), text(6000, notEmpty, notZero, survivesListing)),
        doc,
        change: "never",
        read: true,
        lossy: (cell) => sortedJson(mapValues(parseJson(cell), (value) => throughCsv(String(value)))),
        stored: {
            columns: { [column]: "json" },
            read: (row: Row) => sortedJson(entriesIn(row, column)),
            write: (cell) => ({ [column]: toList(mapValues(parseJson(cell), String)) }),
        },
        extended: { type: mapOf(upTo(ALL_FIELDS.length), text(6000, notEmpty)) },
    };
}

function hiddenIn(row: Row): string[] {
    return Object.entries(entriesIn(row, "fields_hidden")).flatMap(([n, mark]) => (flag.fromCell(mark) ? [n] : []));
}

const hiddenStorage: InColumns = {
    columns: { fields_hidden: "json" },
    read: (row) => setCell(hiddenIn(row)),
    write: (cell) => ({ fields_hidden: toList(Object.fromEntries(membersOf(cell).map((n) => [n, "1"]))) }),
};

export const hiddenFields = {
    type: rareSetOf(integer(1, ALL_FIELDS.length)),
    doc: "The numbers of the fields that hold a token or a password. The console shows them as dots, and reports and generated code leave out what actions have in them.",
    stored: hiddenStorage,
    ...viaExtension,
} satisfies Field;

/** The numbers of the fields in which the actions of the command in `row` keep a credential. */
export function secretFieldsOf(row: Row): number[] {
    const labelled = Object.entries(entriesIn(row, "fields_descriptions")).filter(([, one]) => asksForCredential(one));
    return [...hiddenIn(row), ...labelled.map(([n]) => n)].map(Number);
}
