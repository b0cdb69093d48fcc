/** The sandbox's tables and rows as SQL, so that the PHP meets a real database without any file of the vendor's. */
import { escape, escapeId } from "mysql2";
import { seed } from "../../src/sandbox/seed";
import type { Column } from "../../src/sandbox/store/column";
import { FOREIGN_KEYS, UNIQUE_KEYS } from "../../src/sandbox/store/schema/keys";
import { Store } from "../../src/sandbox/store/store";
import type { Release } from "../../src/sandbox/types";

const INTEGERS: Record<string, string> = { 8: "TINYINT", 16: "SMALLINT", 24: "MEDIUMINT", 32: "INT", 64: "BIGINT" };

function sqlType(type: string): string {
    if (type === "id") return "BIGINT UNSIGNED";
    if (type.startsWith("char")) return `VARCHAR(${type.slice("char".length)})`;
    if (type.startsWith("enum:")) return `ENUM(${escape(type.slice("enum:".length).split("|"))})`;
    const integer = INTEGERS[type.slice(1)];
    return integer ? `${integer}${type.startsWith("u") ? " UNSIGNED" : ""}` : type;
}

function definition({ name, type, autoIncrement, nullable, initial }: Column, refers: boolean): string {
    if (autoIncrement) return `${escapeId(name)} ${sqlType(type)} AUTO_INCREMENT PRIMARY KEY`;
    // As on a console, a text column has no default, so an insert that leaves out a required one gets a warning.
    const fallback = type.endsWith("text") ? "" : ` DEFAULT ${escape(initial)}`;
    // A foreign key must have the very type of the id that it refers to.
    return `${escapeId(name)} ${sqlType(refers ? "id" : type)}${nullable ? "" : " NOT NULL"}${fallback}`;
}

export function seededTables(release: Release): string {
    const db = new Store(release);
    seed(db, release);
    const statements = db.tableNames().flatMap((table) => {
        const keys = FOREIGN_KEYS.filter((key) => key.table === table);
        const unique = UNIQUE_KEYS[table]?.filter((column) => db.has(table, column));
        const parts = [
            ...[...db.columns(table).values()].map((one) =>
                definition(
                    one,
                    keys.some(({ column }) => column === one.name),
                ),
            ),
            ...(unique ? [`UNIQUE (${escapeId(unique)})`] : []),
            ...keys.map(
                ({ column, parent, parentColumn, setsNull }) =>
                    `FOREIGN KEY (${column}) REFERENCES ${parent} (${parentColumn}) ON DELETE ${setsNull ? "SET NULL" : "CASCADE"}`,
            ),
        ];
        const rows = db.all(table).map((row) => `INSERT INTO ${table} VALUES (${escape(Object.values(row))})`);
        return [`CREATE TABLE ${table} (${parts.join(", ")})`, ...rows];
    });
    return ["SET foreign_key_checks = 0", ...statements].join(";\n");
}
