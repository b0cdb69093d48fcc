import type { Release, Row } from "../types";
import { type Column, parseColumns } from "./column";
import { agentTables } from "./schema/agents";
import { alertTables } from "./schema/alerts";
import { FOREIGN_KEYS, UNIQUE_KEYS } from "./schema/keys";
import { policyTables } from "./schema/policies";
import { userTables } from "./schema/users";
import { type Cells, SqlError, Table } from "./table";

/** The in-memory database of one release. Reads return the stored rows, which callers must not change. */
export class Store {
    private readonly tables = new Map<string, Table>();

    constructor(release: Release) {
        const schema = { ...agentTables, ...alertTables, ...userTables, ...policyTables };
        for (const [heading, definition] of Object.entries(schema)) {
            const [name = "", releases] = heading.split(" @");
            if (releases && !releases.split("/").includes(release)) continue;
            this.tables.set(name, new Table(name, parseColumns(definition, release)));
        }
    }

    /** Whether this release has the table, and the column if one is named. */
    has(table: string, column?: string): boolean {
        return column ? this.table(table).columns.has(column) : this.tables.has(table);
    }

    tableNames(): string[] {
        return [...this.tables.keys()];
    }

    /** The columns of a table, by name. There are none if this release lacks the table. */
    columns(table: string): ReadonlyMap<string, Column> {
        return this.tables.get(table)?.columns ?? new Map();
    }

    /** Runs `body`, and takes back what it wrote if it throws. As in MariaDB, the ids that it drew stay used. */
    transaction<T>(body: () => T): T {
        const undo: (() => void)[] = [];
        const record = (steps?: (() => void)[]): void => this.tables.forEach((table) => (table.undo = steps));
        record(undo);
        try {
            return body();
        } catch (error) {
            record();
            for (const step of undo.reverse()) step();
            throw error;
        } finally {
            record();
        }
    }

    /** `cells` without the columns that this release lacks. */
    known(table: string, cells: Cells): Cells {
        return Object.fromEntries(Object.entries(cells).filter(([column]) => this.has(table, column)));
    }

    all(table: string, where?: Cells): Row[] {
        return this.table(table).find(where);
    }

    first(table: string, where: Cells): Row | undefined {
        return this.all(table, where)[0];
    }

    /** A value of `tconfig`; empty if it is not set. */
    setting(token: string): string {
        return this.first("tconfig", { token })?.value ?? "";
    }

    insert(name: string, cells: Cells): string {
        const table = this.table(name);
        const row = table.draft(cells);
        this.checkKeys(table, row);
        return table.add(row);
    }

    /** Returns the number of rows that changed. */
    update(name: string, where: Cells, cells: Cells): number {
        const table = this.table(name);
        const values = table.coerce(cells);
        return table.find(where).filter((row) => {
            this.checkKeys(table, { ...row, ...values }, row);
            return table.change(row, values);
        }).length;
    }

    remove(name: string, where: Cells): number {
        const table = this.table(name);
        const rows = table.find(where);
        const children = FOREIGN_KEYS.filter((key) => key.parent === name && this.has(key.table));
        for (const row of rows) {
            table.drop(row);
            for (const key of children) {
                const link = { [key.column]: row[key.parentColumn] };
                if (key.setsNull) this.update(key.table, link, { [key.column]: null });
                else this.remove(key.table, link);
            }
        }
        return rows.length;
    }

    private checkKeys(table: Table, row: Row, replaced?: Row): void {
        const unique = UNIQUE_KEYS[table.name]?.filter((column) => table.columns.has(column));
        if (unique && table.find(pick(row, unique)).some((other) => other !== replaced)) {
            throw new SqlError(`Duplicate entry for (${unique.join(", ")}) in ${table.name}`);
        }
        for (const key of FOREIGN_KEYS) {
            if (key.table !== table.name || row[key.column] === null) continue;
            if (!this.first(key.parent, { [key.parentColumn]: row[key.column] })) {
                throw new SqlError(`${table.name}.${key.column} refers to a missing row of ${key.parent}`);
            }
        }
    }

    private table(name: string): Table {
        const table = this.tables.get(name);
        if (!table) throw new SqlError(`Unknown table '${name}'`);
        return table;
    }
}

/** The named columns of a row, in the order given. */
export function pick(row: Row, columns: readonly string[]): Row {
    return Object.fromEntries(columns.map((column) => [column, row[column] ?? null]));
}

/** Splits a list of names that is written as one text. */
export function words(text: string): string[] {
    return text.trim().split(/\s+/);
}
