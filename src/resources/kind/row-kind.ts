/** The abilities of a kind whose objects are single rows, made from its fields alone. */
import type { Row } from "../../client/replies";
import { nameKey } from "../../client/text";
import { columnOf, entriesOf, omittedCell } from "../fields/cells";
import { extendedFields, storageOf } from "../fields/extended";
import type { Cells, Field, Fields } from "../fields/field";
import { mapValues } from "../fields/paths";
import type { Table } from "../fields/storage";
import { fromValues, type Path } from "../fields/values";
import { cellsInRow, cellsInRows, missingColumn } from "../rows/cells";
import { allRows, idColumnOf, rowWithId } from "../rows/read";
import { expecting, requireColumns, valuesFor } from "../rows/write";
import type { Found } from "../session/found";
import type { Freshness } from "../session/listing";
import type { Session } from "../session/session";
import type { Kind } from "./kind";
import { defineKind, type Recipe, type SecretsIn } from "./recipe";

/** What a recipe adds to an object that is read from its row. */
type Describe<Extra> = (row: Row, cells: Cells) => Partial<Found<Extra>>;

/** A `find` that reads rows only, for a kind that is found by its `name`. */
export function rowReads<F extends Fields, Extra = unknown>(
    table: Table,
    declared: F,
    describe?: Describe<Extra>,
): Recipe<F, Extra>["find"] {
    const fields = extendedFields(declared);
    const foundOf = (row: Row, cells: Cells): Found<Extra> => ({
        id: columnOf(row, idColumnOf(table)),
        names: [columnOf(cells, "name")],
        cells,
        ...describe?.(row, cells),
    });
    async function all(session: Session, freshness: Freshness): Promise<Found<Extra>[]> {
        const [{ rows }, cellsOf] = await Promise.all([
            allRows(session, table, freshness),
            cellsInRows(session, table, fields, freshness),
        ]);
        return rows.map((row) => foundOf(row, cellsOf(row)));
    }
    return {
        all: (session) => all(session, "recent"),
        async byId(session, { id }, freshness) {
            const row = await rowWithId(session, table, id, freshness);
            return row && foundOf(row, await cellsInRow(session, table, fields, row, freshness));
        },
        async byKey(session, values, freshness) {
            const wanted = nameKey(columnOf(fromValues(fields, values), "name"));
            return (await all(session, freshness)).filter(({ cells }) => nameKey(columnOf(cells, "name")) === wanted);
        },
    };
}

/** A `create` that inserts the row. What lies in other tables is written by the update that follows. */
export function rowInsert<F extends Fields>(table: Table, fields: F): Recipe<F, never>["create"] {
    const sends = entriesOf(fields).flatMap(([path, field]) => {
        const storage = storageOf(field);
        return storage?.write && !("table" in storage) ? [path] : [];
    });
    return {
        sends,
        async prepare(session, values) {
            const [cells, extension] = [fromValues(fields, values), await session.extension()];
            // A column that the installed copy lacks is no obstacle while the program omits its field.
            const paths = sends.filter((path) => {
                const field = fields[path] as Field;
                const storage = storageOf(field);
                return cells[path] !== omittedCell(field) || (storage && !missingColumn(extension, table, storage));
            });
            await requireColumns(session, table, fields, paths);
            const row = valuesFor(fields, cells, paths);
            return async () =>
                (await session.writeRows([{ verb: "insert", table: table.name, values: row }]))[0] ?? true;
        },
    };
}

/** A `delete` of the row, which goes ahead only while that has the values of the fields in `key`. */
export function rowDelete<F extends Fields>(
    table: Table,
    fields: F,
    key: readonly Path<F>[],
): NonNullable<Recipe<F>["delete"]> {
    return {
        run(session, { id, values }) {
            const expect = expecting(fields, fromValues(fields, values), key);
            return session.writeRows([{ verb: "delete", table: table.name, key: { [idColumnOf(table)]: id }, expect }]);
        },
    };
}

type RowRecipe<F extends Fields, Extra> = Omit<Recipe<F, Extra>, "key" | "find" | "create" | "extension"> & {
    table: Table;
    describe?: Describe<Extra>;
    secretsIn?: SecretsIn;
};

/** A kind that the API cannot write at all. It has a `name`, and each of its fields has a `column` or is `stored`. */
export function defineRowKind<F extends Fields & { name: Field }, Extra = unknown>({
    table,
    describe,
    secretsIn,
    ...recipe
}: RowRecipe<F, Extra>): Kind<Extra> {
    const fields = mapValues(recipe.fields, (field) => ({ ...(field as Field), read: true })) as unknown as F;
    const find = rowReads(table, fields, describe);
    return defineKind<F, Extra>({
        delete: rowDelete(table, fields, ["name"]),
        ...recipe,
        fields,
        key: ["name"],
        requires: { ...recipe.requires, extension: true },
        find,
        create: rowInsert(table, fields),
        extension: { table, find, secretsIn },
    });
}
