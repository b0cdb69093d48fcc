/** The tables and columns that the extension must allow, worked out from the declarations of all kinds. */
import { kinds } from ".";
import { entriesOf } from "./fields/cells";
import { extensionWrites, storageOf } from "./fields/extended";
import type { Form, Table } from "./fields/storage";

export interface AllowedTable {
    key: string[];
    verbs: string[];
    /** A password that is only read has a form of its own, since it must still be decrypted. */
    columns: Record<string, Form | "readPassword">;
}

const VERBS = ["insert", "update", "delete"];
const isReadOnly = (form: string | undefined): boolean => form === "read" || form === "readPassword";

/** A column is writable only if some change needs that. What the API's own calls can always write is only read. */
export function allowedTables(): Record<string, AllowedTable> {
    const tables = new Map<string, AllowedTable>();

    function allow(table: Table, columns: Readonly<Record<string, Form>>, writable: boolean, updated = writable): void {
        const allowed = tables.get(table.name) ?? { key: [...table.key], verbs: [], columns: {} };
        tables.set(table.name, allowed);
        const given = [...allowed.verbs, ...(table.verbs ?? []), ...(updated ? ["update"] : [])];
        allowed.verbs = VERBS.filter((verb) => given.includes(verb));
        for (const [column, declared] of Object.entries(columns)) {
            // Fields of several kinds can share a column. It is a password if it is one for any of them.
            const known = allowed.columns[column];
            const isPassword = [declared, known].some((form) => form === "password" || form === "readPassword");
            const writes = (writable && declared !== "read") || (known !== undefined && !isReadOnly(known));
            const form =
                known === undefined || isReadOnly(known) || (writable && declared === "text") ? declared : known;
            if (isPassword) allowed.columns[column] = writes ? "password" : "readPassword";
            else allowed.columns[column] = writes ? form : "read";
        }
    }

    function allowTable(table: Table): void {
        allow(table, Object.fromEntries(table.key.map((column) => [column, "read"])), false);
        const others = table.others ?? {};
        const writable = !Object.values(others).every(isReadOnly);
        allow(table, others, writable, writable && !table.verbs?.includes("insert"));
    }

    for (const kind of kinds) {
        const { storage, fields } = kind.extended ?? kind;
        if (!storage) continue;
        const { table, updatedByApi } = storage;
        [table, ...(table.related ?? [])].forEach(allowTable);
        for (const [, field] of entriesOf(fields)) {
            const stored = storageOf(field);
            if (!stored) continue;
            const updated = extensionWrites(field, updatedByApi);
            if ("table" in stored) {
                allowTable(stored.table);
                allow(
                    stored.table,
                    { [stored.link]: "number", ...stored.columns },
                    updated,
                    updated && !!stored.matchBy,
                );
            } else {
                const inserted = !!stored.write && !!table.verbs?.includes("insert");
                allow(table, stored.columns, updated || inserted, updated);
            }
        }
    }
    return Object.fromEntries([...tables].sort(([a], [b]) => (a < b ? -1 : 1)));
}
