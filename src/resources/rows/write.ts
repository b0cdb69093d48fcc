/** Turns cells into the changes of rows that store them. */
import { HOW_TO_INSTALL, type RowChange, type RowValues } from "../../client/extension";
import { PandoraError } from "../../client/errors";
import type { Row } from "../../client/replies";
import { toStored } from "../../client/text";
import { pick } from "../fields/cells";
import { storageOf } from "../fields/extended";
import type { Cells, Field, Fields } from "../fields/field";
import { type InRows, storedText, type Table } from "../fields/storage";
import type { Session } from "../session/session";
import { missingColumn } from "./cells";
import { idColumnOf, rowsHaving } from "./read";

/** Refuses the fields at `paths` whose columns this console, or its copy of the extension, lacks. */
export async function requireColumns(
    session: Session,
    table: Table,
    fields: Fields,
    paths: readonly string[],
): Promise<void> {
    const extension = await session.extension();
    const faults = paths.flatMap((path) => {
        const storage = storageOf(fields[path] as Field);
        const column = storage && missingColumn(extension, table, storage);
        if (!column) return [];
        const installed = extension.tables["table" in storage ? storage.table.name : table.name];
        return installed?.absent.includes(column)
            ? [`${path} does not exist in this release of the console; remove it.`]
            : [`${path} needs a newer console extension than the installed one. To upgrade it, ${HOW_TO_INSTALL}.`];
    });
    if (faults.length > 0) throw new PandoraError(faults.join("\n"));
}

/** The columns of the object's own row that store the cells at `paths`. */
export function valuesFor(fields: Fields, cells: Cells, paths: readonly string[]): RowValues {
    const values: RowValues = {};
    for (const [path, cell] of Object.entries(pick(cells, paths))) {
        const storage = storageOf(fields[path] as Field);
        if (storage && !("table" in storage)) Object.assign(values, storage.write?.(cell, cells));
    }
    return values;
}

/** What a row must still hold for a write to go ahead: the cells at `paths`, which are those that name the object. */
export function expecting(fields: Fields, cells: Cells, paths: readonly string[]): Row {
    const columns = Object.entries(pick(cells, paths)).flatMap(([path, cell]) => {
        const column = fields[path]?.column;
        return column === undefined ? [] : [[column, storedText(cell)] as const];
    });
    return Object.fromEntries(columns);
}

/** The changes that leave exactly the `wanted` rows linked to an object. Rows that are right already are not touched. */
export function linkedChanges(
    { table, link, matchBy }: Pick<InRows, "table" | "link" | "matchBy">,
    id: string,
    existing: readonly Row[],
    wanted: readonly RowValues[],
): RowChange[] {
    const spare = [...existing];
    const take = (values: RowValues, columns: readonly string[]): Row | undefined => {
        const at = spare.findIndex((row) => columns.every((column) => row[column] === (values[column] ?? "")));
        return at < 0 ? undefined : spare.splice(at, 1)[0];
    };
    const address = (row: Row): { table: string; key: Row; expect: Row } => ({
        table: table.name,
        key: pick(row, table.key),
        expect: { [link]: id },
    });
    const writes = wanted
        .filter((values) => !take(values, Object.keys(values)))
        .map((values): RowChange => {
            const row = matchBy && take(values, matchBy);
            if (!row) return { verb: "insert", table: table.name, values: { ...values, [link]: id } };
            const changed = Object.entries(values).filter(([column, value]) => row[column] !== (value ?? ""));
            return { verb: "update", ...address(row), values: Object.fromEntries(changed) };
        });
    return [...spare.map((row): RowChange => ({ verb: "delete", ...address(row) })), ...writes];
}

/** The changes that give the object `id` the cells at `paths`. The first also checks that the row is still `expect`. */
export async function changesFor(
    session: Session,
    table: Table,
    fields: Fields,
    { id, expect }: { id: string; expect: Row },
    cells: Cells,
    paths: readonly string[],
): Promise<RowChange[]> {
    const linked = Object.entries(pick(cells, paths)).map(async ([path, cell]) => {
        const storage = storageOf(fields[path] as Field);
        if (!storage || !("table" in storage) || !storage.write) return [];
        const existing = await rowsHaving(session, storage.table, storage.link, id, "fresh");
        return linkedChanges(storage, id, existing, storage.write(cell, cells));
    });
    const key = { [idColumnOf(table)]: toStored(id) };
    const own: RowChange = { verb: "update", table: table.name, key, expect, values: valuesFor(fields, cells, paths) };
    return [own, ...(await Promise.all(linked)).flat()];
}
