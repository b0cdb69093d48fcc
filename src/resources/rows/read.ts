/** Reads rows through the extension: whole tables for a refresh, and single rows around a write. */
import type { Row } from "../../client/replies";
import { fromStored, nameKey, toStored } from "../../client/text";
import type { Table } from "../fields/storage";
import { type Freshness, Listing } from "../session/listing";
import { perSession, type Session } from "../session/session";

/** A refresh reads this many times from a table of several pages before it takes the stack for large and reads it all. */
const SINGLE_READS = 5;
/** After this many resources of any kind, it reads all of a table at once. */
const LARGE_STACK = 50;

/** All rows of a table at one time. */
export class Snapshot {
    private readonly indexes = new Map<string, Map<string | undefined, Row[]>>();

    constructor(readonly rows: readonly Row[]) {}

    /** The rows that have exactly this text in a column. */
    having(column: string, value: string): readonly Row[] {
        return this.index(column, (row) => row[column]).get(value) ?? [];
    }

    /** The rows that have this name in a column, as the database compares names. */
    named(column: string, name: string): readonly Row[] {
        return (
            this.index(`${column} as a name`, (row) => nameKey(fromStored(row[column] ?? ""))).get(nameKey(name)) ?? []
        );
    }

    private index(id: string, keyOf: (row: Row) => string | undefined): Map<string | undefined, Row[]> {
        let index = this.indexes.get(id);
        if (index) return index;
        this.indexes.set(id, (index = new Map()));
        for (const row of this.rows) {
            const key = keyOf(row);
            const siblings = index.get(key);
            if (siblings) siblings.push(row);
            else index.set(key, [row]);
        }
        return index;
    }
}

class TableReader {
    readonly whole: Listing<Snapshot>;
    private singles = 0;
    private loaded = false;

    constructor(
        private readonly session: Session,
        private readonly table: string,
    ) {
        this.whole = new Listing(session, () => this.load(), false);
    }

    /** Whether a refresh should take its rows from the whole table. Most tables are one page, and then it always does. */
    async worthReadingWhole(): Promise<boolean> {
        if (this.whole.started || this.session.observed > LARGE_STACK) return true;
        const { session, table } = this;
        const { more } = await session.once(this.firstPageKey, async () => (await session.extension()).page({ table }));
        return !more || ++this.singles > SINGLE_READS;
    }

    private get firstPageKey(): string {
        return `first page of ${this.table}`;
    }

    private async load(): Promise<Snapshot> {
        const { session, table } = this;
        const extension = await session.extension();
        // The page that told the table's size saves a call, unless it may have become stale.
        const first =
            session.writes === 0 && !this.loaded
                ? await session.once(this.firstPageKey, () => extension.page({ table }))
                : undefined;
        this.loaded = true;
        return new Snapshot(await extension.rows({ table }, first));
    }
}

const readers = perSession(() => new Map<string, TableReader>());

function readerOf(session: Session, { name }: Table): TableReader {
    let reader = readers(session).get(name);
    if (!reader) readers(session).set(name, (reader = new TableReader(session, name)));
    return reader;
}

/** The whole table. All resources of a run share it, until one of them writes. */
export function allRows(session: Session, table: Table, freshness: Freshness): Promise<Snapshot> {
    return readerOf(session, table).whole.get(freshness);
}

/** The rows that have an id or other exact text in a column. Only a `cached` read takes them from the whole table. */
export async function rowsHaving(
    session: Session,
    table: Table,
    column: string,
    value: string,
    freshness: Freshness,
): Promise<readonly Row[]> {
    const whole = await cachedRows(session, table, freshness);
    if (whole) return whole.having(column, value);
    return (await session.extension()).rows({ table: table.name, where: { [column]: value } });
}

/** {@link rowsHaving} for a name, which is given as plain text and compared without regard to case. */
export async function rowsNamed(
    session: Session,
    table: Table,
    column: string,
    name: string,
    freshness: Freshness,
): Promise<readonly Row[]> {
    const whole = await cachedRows(session, table, freshness);
    return whole ? whole.named(column, name) : rowsHaving(session, table, column, toStored(name), "fresh");
}

async function cachedRows(session: Session, table: Table, freshness: Freshness): Promise<Snapshot | undefined> {
    const reader = readerOf(session, table);
    const usable = freshness === "cached" && session.writes === 0 && (await reader.worthReadingWhole());
    return usable ? reader.whole.get("cached") : undefined;
}

export const idColumnOf = ({ key: [column = ""] }: Table): string => column;

/** The row with this id. The extension shows every row, so one that it lacks is gone. */
export async function rowWithId(
    session: Session,
    table: Table,
    id: string,
    freshness: Freshness,
): Promise<Row | undefined> {
    return (await rowsHaving(session, table, idColumnOf(table), id, freshness))[0];
}
