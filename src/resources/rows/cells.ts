/** Turns rows into cells, by the storage that each field declares. */
import type { Extension } from "../../client/extension";
import type { Row } from "../../client/replies";
import { entriesOf } from "../fields/cells";
import { storageOf } from "../fields/extended";
import type { Cells, Field, Fields } from "../fields/field";
import type { InColumns, InRows, Storage, Table } from "../fields/storage";
import type { Freshness } from "../session/listing";
import { perSession, type Session } from "../session/session";
import { allRows, idColumnOf, rowsHaving } from "./read";

/** The first column of a storage that the installed extension does not offer, if there is one. */
export function missingColumn({ tables }: Extension, own: Table, storage: Storage): string | undefined {
    const offered = tables["table" in storage ? storage.table.name : own.name]?.columns ?? {};
    return Object.keys(storage.columns).find((column) => !(column in offered));
}

interface Readable {
    inColumns: [path: string, field: Field, storage: InColumns][];
    inRows: [path: string, field: Field, storage: InRows][];
}

const readables = perSession(() => new Map<Fields, Readable>());

/** The fields whose columns this console and its copy of the extension have. The others get no cell. */
async function readableOf(session: Session, table: Table, fields: Fields): Promise<Readable> {
    const extension = await session.extension();
    let readable = readables(session).get(fields);
    if (readable) return readable;
    readables(session).set(fields, (readable = { inColumns: [], inRows: [] }));
    for (const [path, field] of entriesOf(fields)) {
        const storage = storageOf(field);
        if (!storage || missingColumn(extension, table, storage)) continue;
        if ("table" in storage) readable.inRows.push([path, field, storage]);
        else readable.inColumns.push([path, field, storage]);
    }
    return readable;
}

/** `linked` has the rows of each field in `inRows`. */
function cellsOf({ inColumns, inRows }: Readable, row: Row, linked: readonly (readonly Row[])[]): Cells {
    const cells: Cells = {};
    const put = (path: string, { type }: Field, text: string | undefined): void => {
        // The round trip gives one spelling to equal values, such as "80.00" and "80". A list's cell is built as it is.
        if (text !== undefined) cells[path] = type.item ? text : type.toCell(type.fromCell(text));
    };
    for (const [path, field, storage] of inColumns) put(path, field, storage.read(row));
    for (const [at, [path, field, storage]] of inRows.entries()) put(path, field, storage.read(linked[at] ?? []));
    return cells;
}

/** The cells of the object in `row`, with those that lie in other tables. */
export async function cellsInRow(
    session: Session,
    table: Table,
    fields: Fields,
    row: Row,
    freshness: Freshness,
): Promise<Cells> {
    const readable = await readableOf(session, table, fields);
    const id = row[idColumnOf(table)] ?? "";
    const linked = readable.inRows.map(([, , { table, link }]) => rowsHaving(session, table, link, id, freshness));
    return cellsOf(readable, row, await Promise.all(linked));
}

/** {@link cellsInRow} for many objects. It reads the other tables whole, and gives the function that converts a row. */
export async function cellsInRows(
    session: Session,
    table: Table,
    fields: Fields,
    freshness: Freshness,
): Promise<(row: Row) => Cells> {
    const readable = await readableOf(session, table, fields);
    const others = await Promise.all(
        readable.inRows.map(async ([, , { table, link }]) => ({ link, all: await allRows(session, table, freshness) })),
    );
    return (row) =>
        cellsOf(
            readable,
            row,
            others.map(({ link, all }) => all.having(link, row[idColumnOf(table)] ?? "")),
        );
}
