/** Where a field's value is in the console's database, for the extension, which reads and writes rows. */
import type { RowValues } from "../../client/extension";
import type { Row } from "../../client/replies";
import { fromStored, toStored } from "../../client/text";

/** What the extension accepts in a column. It never writes one of the form `read`. */
export type Form = "read" | "number" | "text" | "json" | "password";

export interface Table {
    name: string;
    /** The columns of its primary key. In a kind's own table that is the id alone. */
    key: readonly string[];
    /**
     * The extension may insert and delete rows only where this says so. It may update any column that a field writes.
     * With `insert`, the columns in `others` are taken to be for new rows, unless `update` is given too.
     */
    verbs?: readonly ("insert" | "update" | "delete")[];
    /** The columns that belong to no field, but that a recipe reads or writes. */
    others?: Readonly<Record<string, Form>>;
    /** Further tables that a recipe reads or writes by itself, each with its columns in `others`. */
    related?: readonly Table[];
}

/** A value in columns of the object's own row. */
export interface InColumns {
    columns: Readonly<Record<string, Form>>;
    /** The cell that a row has. */
    read(row: Row): string | undefined;
    /** The columns for a cell. `cells` are all that the object is to have. Absent where only the API may write it. */
    write?(cell: string, cells: Readonly<Record<string, string>>): RowValues;
}

/** A value in the rows of another table, such as the actions of an alert. */
export interface InRows {
    table: Table;
    /** The column that holds the object's id. */
    link: string;
    columns: Readonly<Record<string, Form>>;
    read(rows: readonly Row[]): string | undefined;
    /** The rows for a cell, without the link. A column that one omits is left as it is. Absent as in {@link InColumns}. */
    write?(cell: string, cells: Readonly<Record<string, string>>): RowValues[];
    /** A row with the same values in these columns as a wanted one is changed in place, and not replaced. */
    matchBy?: readonly string[];
}

export type Storage = InColumns | InRows;

/** Text in the form that the console stores. A leading backtick would be read as SQL when the console copies it. */
export function storedText(text: string): string {
    return toStored(text).replace(/^`/, "&#96;");
}

/** The storage of a cell that is the whole of one column. A field that names its `column` has this by default. */
export function inColumn(column: string, form: Form): InColumns {
    return {
        columns: { [column]: form },
        read: (row) => fromStored(row[column] ?? ""),
        write: form === "read" ? undefined : (cell) => ({ [column]: form === "number" ? cell : storedText(cell) }),
    };
}

/** The storage of a flag whose column says the opposite, so that the flag is off on a new object. */
export function inOppositeColumn(column: string): InColumns {
    return {
        columns: { [column]: "number" },
        read: (row) => (row[column] === "0" ? "1" : "0"),
        write: (cell) => ({ [column]: cell === "0" ? "1" : "0" }),
    };
}

/** The storage of `switches`, which has one 0-or-1 column for each name. */
export function inSwitches(columns: readonly string[]): InColumns {
    return {
        columns: Object.fromEntries(columns.map((column) => [column, "number"])),
        read: (row) => columns.map((column) => row[column]).join(),
        write: (cell) => Object.fromEntries(columns.map((column, at) => [column, cell.split(",")[at] ?? "0"])),
    };
}
