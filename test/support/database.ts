import { createPool, type ResultSetHeader } from "mysql2/promise";
import type { Row, SandboxDatabase, Values } from "../../src/sandbox";

export type { Row, Values };

/** The tables of the console under test: `Sandbox.db` in asynchronous form. Values read as strings or null. */
export interface Database {
    select(table: string, where?: Values): Promise<Row[]>;
    /** Resolves to the new row's id, or "0" if the table does not number its rows. */
    insert(table: string, row: Values): Promise<string>;
    /** Resolves to the number of rows that changed. */
    update(table: string, where: Values, values: Values): Promise<number>;
    remove(table: string, where: Values): Promise<number>;
    /** Whether it is MySQL, and not MariaDB or the sandbox, which behaves like MariaDB. */
    isMysql(): Promise<boolean>;
    close(): Promise<void>;
}

export function sandboxDatabase(db: SandboxDatabase): Database {
    return {
        select: async (table, where) => db.select(table, where),
        insert: async (table, row) => db.insert(table, row),
        update: async (table, where, values) => db.update(table, where, values),
        remove: async (table, where) => db.remove(table, where),
        isMysql: async () => false,
        close: async () => {},
    };
}

/** A real console's database, from a `mysql://` address. */
export function mysqlDatabase(uri: string): Database {
    const pool = createPool({ uri, connectionLimit: 1, charset: "utf8mb4", typeCast: (field) => field.string("utf8") });
    pool.pool.on("connection", (connection) => connection.query("SET SESSION sql_mode = ''"));

    // Numbers go as text, or MySQL would compare a text column with them numerically.
    const terms = (values: Values, operator: string) =>
        Object.entries(values).map(
            ([column, value]) =>
                `${pool.escapeId(column)} ${operator} ${pool.escape(value === null ? null : String(value))}`,
        );
    const set = (values: Values) => `SET ${terms(values, "=").join(", ")}`;
    const matching = (where: Values) => `WHERE ${["TRUE", ...terms(where, "<=>")].join(" AND ")}`;
    const write = async (sql: string) => (await pool.query<ResultSetHeader>(sql))[0];

    return {
        select: async (table, where = {}) => {
            const [rows] = await pool.query(`SELECT * FROM ${pool.escapeId(table)} ${matching(where)} ORDER BY 1`);
            return (rows as Row[]).map((row) => ({ ...row }));
        },
        insert: async (table, row) => String((await write(`INSERT INTO ${pool.escapeId(table)} ${set(row)}`)).insertId),
        update: async (table, where, values) =>
            (await write(`UPDATE ${pool.escapeId(table)} ${set(values)} ${matching(where)}`)).changedRows,
        remove: async (table, where) =>
            (await write(`DELETE FROM ${pool.escapeId(table)} ${matching(where)}`)).affectedRows,
        isMysql: async () => !JSON.stringify((await pool.query("SELECT VERSION()"))[0]).includes("MariaDB"),
        close: () => pool.end(),
    };
}
