/** Bulk access to the database of the console that is measured. */
import { createPool } from "mysql2/promise";
import type { Row, SandboxDatabase } from "../src/sandbox";

export interface Database {
    select(table: string, column: string, values: readonly string[]): Promise<Row[]>;
    /** The rows all have the same columns. */
    insert(table: string, rows: readonly Row[]): Promise<void>;
    remove(table: string, column: string, values: readonly string[]): Promise<void>;
    close(): Promise<void>;
}

export function sandboxDatabase(db: SandboxDatabase): Database {
    return {
        select: async (table, column, values) => values.flatMap((value) => db.select(table, { [column]: value })),
        insert: async (table, rows) => rows.forEach((row) => db.insert(table, row)),
        // The sandbox ends with the benchmark.
        remove: async () => {},
        close: async () => {},
    };
}

/** Keeps a statement well under the default `max_allowed_packet`. */
const ROWS_AT_A_TIME = 2000;

async function inParts<T>(all: readonly T[], task: (part: T[]) => Promise<unknown>): Promise<void> {
    for (let at = 0; at < all.length; at += ROWS_AT_A_TIME) await task(all.slice(at, at + ROWS_AT_A_TIME));
}

export function mysqlDatabase(uri: string): Database {
    const pool = createPool({ uri, connectionLimit: 1, charset: "utf8mb4", typeCast: (field) => field.string("utf8") });
    pool.pool.on("connection", (connection) => connection.query("SET SESSION sql_mode = ''"));
    return {
        select: async (table, column, values) =>
            (await pool.query("SELECT * FROM ?? WHERE ?? IN (?)", [table, column, [null, ...values]]))[0] as Row[],
        insert: (table, rows) =>
            inParts(rows, (part) =>
                pool.query("INSERT INTO ?? (??) VALUES ?", [
                    table,
                    Object.keys(part[0] ?? {}),
                    part.map(Object.values),
                ]),
            ),
        remove: (table, column, values) =>
            inParts(values, (part) => pool.query("DELETE FROM ?? WHERE ?? IN (?)", [table, column, part])),
        close: () => pool.end(),
    };
}
