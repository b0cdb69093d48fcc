import type { Row } from "../types";
import type { Column } from "./column";

/** Like `Values`, but `undefined` is allowed and stands for NULL, as a slot that was left out does. */
export type Cells = Record<string, string | number | null | undefined>;

/** A statement that a real database would refuse. */
export class SqlError extends Error {}

type Index = Map<string | null, Set<Row>>;

/** The rows of one table. A column is indexed from the first time that it is searched. */
export class Table {
    readonly columns: ReadonlyMap<string, Column>;
    /** While a transaction is open, each write adds the step that takes it back. */
    undo: (() => void)[] | undefined;
    private readonly idColumn: string | undefined;
    private readonly blank: Row;
    /** Every row, with its place in the table's order. */
    private readonly ranks = new Map<Row, number>();
    private readonly indexes = new Map<Column, Index>();
    private lastRank = 0;

    constructor(
        readonly name: string,
        columns: Column[],
    ) {
        this.columns = new Map(columns.map((column) => [column.name, column]));
        this.idColumn = columns.find((column) => column.autoIncrement)?.name;
        this.blank = Object.fromEntries(columns.map((column) => [column.name, column.initial]));
    }

    /** The matching rows themselves, in order. Change them only through `change`. */
    find(where: Cells = {}): Row[] {
        const buckets = Object.entries(where).map(([name, value]) => {
            const column = this.column(name);
            return this.index(column).get(keyOf(column, value)) ?? new Set<Row>();
        });
        const [smallest = this.ranks, ...others] = buckets.sort((a, b) => a.size - b.size);
        return [...smallest.keys()]
            .filter((row) => others.every((bucket) => bucket.has(row)))
            .sort((a, b) => this.ranks.get(a)! - this.ranks.get(b)!);
    }

    /** The row that inserting `cells` would store, before it gets its id. */
    draft(cells: Cells): Row {
        const row = { ...this.blank };
        for (const [name, value] of Object.entries(cells)) {
            const column = this.column(name);
            if (value == null && !column.nullable) throw new SqlError(`Column '${name}' cannot be null`);
            row[name] = value == null ? null : column.store(String(value));
        }
        return row;
    }

    /** Adds a draft and returns its id. */
    add(row: Row): string {
        const given = this.idColumn ? Number(row[this.idColumn]) : 0;
        const rank = given || this.lastRank + 1;
        if (this.idColumn) {
            if (given && this.find({ [this.idColumn]: given }).length > 0) {
                throw new SqlError(`Duplicate id ${given} in ${this.name}`);
            }
            row[this.idColumn] = String(rank);
        }
        this.lastRank = Math.max(this.lastRank, rank);
        this.place(row, rank);
        this.undo?.push(() => this.drop(row));
        return this.idColumn ? String(rank) : "0";
    }

    /** What an update with `cells` would store. NULL in a column that cannot hold it becomes zero or empty. */
    coerce(cells: Cells): Row {
        return Object.fromEntries(
            Object.entries(cells).map(([name, value]) => {
                const column = this.column(name);
                return [name, value == null && column.nullable ? null : column.store(String(value ?? ""))];
            }),
        );
    }

    /** Writes coerced values into a row and tells whether any differed. */
    change(row: Row, values: Row): boolean {
        const changes = Object.entries(values).filter(([name, value]) => row[name] !== value);
        const before = this.undo && { ...row };
        if (before) this.undo?.push(() => this.change(row, before));
        for (const [name, value] of changes) {
            const column = this.column(name);
            const index = this.indexes.get(column);
            index?.get(keyOf(column, row[name]))?.delete(row);
            row[name] = value;
            if (index) enter(index, column, row);
        }
        return changes.length > 0;
    }

    drop(row: Row): void {
        const rank = this.ranks.get(row)!;
        this.undo?.push(() => this.place(row, rank));
        this.ranks.delete(row);
        for (const [column, index] of this.indexes) index.get(keyOf(column, row[column.name]))?.delete(row);
    }

    private place(row: Row, rank: number): void {
        this.ranks.set(row, rank);
        for (const [column, index] of this.indexes) enter(index, column, row);
    }

    private column(name: string): Column {
        const column = this.columns.get(name);
        if (!column) throw new SqlError(`Unknown column '${name}' in ${this.name}`);
        return column;
    }

    private index(column: Column): Index {
        let index = this.indexes.get(column);
        if (!index) {
            this.indexes.set(column, (index = new Map()));
            for (const row of this.ranks.keys()) enter(index, column, row);
        }
        return index;
    }
}

function keyOf(column: Column, value: Cells[string]): string | null {
    return value == null ? null : column.key(String(value));
}

function enter(index: Index, column: Column, row: Row): void {
    const key = keyOf(column, row[column.name]);
    index.set(key, (index.get(key) ?? new Set<Row>()).add(row));
}
