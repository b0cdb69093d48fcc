/**
 * A kind as it is with the setting `extension` on. The API's calls still create, update and delete what they can. The
 * extension adds the cells of the object's row to each read, and one step to an update for what the API cannot write.
 */
import type { Row } from "../../client/replies";
import { entriesOf, pick } from "../fields/cells";
import { differing } from "../fields/compare";
import { extensionWrites } from "../fields/extended";
import type { Cells, Field } from "../fields/field";
import type { Table } from "../fields/storage";
import { cellsInRow, cellsInRows } from "../rows/cells";
import { allRows, idColumnOf, rowWithId } from "../rows/read";
import { changesFor, expecting, requireColumns } from "../rows/write";
import type { Found } from "../session/found";
import type { Freshness } from "../session/listing";
import type { Session } from "../session/session";
import type { Create, Find, Kind, Step, Update } from "./kind";

/** The kind to use in a session, which depends on its setting alone. */
export function inSession<Extra>(session: Session, kind: Kind<Extra>): Kind<Extra> {
    return (session.usesExtension && kind.extended) || kind;
}

/** The kind as the API alone handles it. */
export const plainKind = (kind: Kind): Kind => kind.plain ?? kind;

/** `kind` has the extended fields already. `readsRows` says that its `find` gives their cells by itself. */
export function extend<Extra>(kind: Kind<Extra>, table: Table, readsRows: boolean): Kind<Extra> {
    return {
        ...kind,
        storage: { table, updatedByApi: kind.update !== undefined },
        find: readsRows ? kind.find : withRows(kind, table),
        create: createThenExtend(kind, table),
        update: updateThenExtend(kind, table),
    };
}

function withRows<Extra>({ find, fields, key }: Kind<Extra>, table: Table): Find<Extra> {
    // The names stay as the API reads them, since state has them so.
    const merged = (found: Found<Extra>, cells: Cells): Found<Extra> => ({
        ...found,
        cells: { ...found.cells, ...cells, ...pick(found.cells, key) },
    });
    /** An object without a row was deleted between the two reads. */
    async function completed(session: Session, found: Found<Extra>, freshness: Freshness): Promise<Found<Extra>[]> {
        const row = await rowWithId(session, table, found.id, freshness);
        return row ? [merged(found, await cellsInRow(session, table, fields, row, freshness))] : [];
    }
    return {
        names: find.names,
        async all(session) {
            const [all, rows, cellsOf] = await Promise.all([
                find.all(session),
                allRows(session, table, "recent"),
                cellsInRows(session, table, fields, "recent"),
            ]);
            const rowsOf = ({ id }: Found): readonly Row[] => rows.having(idColumnOf(table), id);
            return all.flatMap((found) => rowsOf(found).map((row) => merged(found, cellsOf(row))));
        },
        async byId(session, known, freshness) {
            const found = await find.byId(session, known, freshness);
            return found && (await completed(session, found, freshness))[0];
        },
        async byKey(session, cells, freshness) {
            const matches = await find.byKey(session, cells, freshness);
            return (await Promise.all(matches.map((found) => completed(session, found, freshness)))).flat();
        },
    };
}

function createThenExtend<Extra>({ create, fields }: Kind<Extra>, table: Table): Create<Extra> {
    const beyondApi = (cells: Cells): string[] =>
        entriesOf(fields).flatMap(([path, field]) => (field.needsExtension && path in cells ? [path] : []));
    return {
        sends: create.sends,
        async prepare(session, cells) {
            await requireColumns(session, table, fields, beyondApi(cells));
            return create.prepare(session, cells);
        },
        // A create may tell what it stored without a read, and then says nothing of these.
        pending: (cells) => [...(create.pending?.(cells) ?? []), ...beyondApi(cells)],
    };
}

function updateThenExtend<Extra>({ update, fields, key }: Kind<Extra>, table: Table): Update<Extra> {
    return {
        async plan(session, change) {
            const { found, desired, changed } = change;
            const beyondApi = [...changed].filter((path) =>
                extensionWrites(fields[path] as Field, !!update, found.cells[path] ?? "", desired[path] ?? ""),
            );
            const byApi = new Set([...changed].filter((path) => !beyondApi.includes(path)));
            const unlike = differing(fields, desired, found.cells);
            const paths = beyondApi.filter((path) => unlike.includes(path) || found.cells[path] === undefined);
            await requireColumns(session, table, fields, paths);
            const steps = (await update?.plan(session, { ...change, changed: byApi })) ?? [];
            if (paths.length === 0) return steps;

            // It comes last, since some of the API's updates reset columns that they have no slot for. By then one of
            // them may have renamed the object.
            const expect = expecting(fields, { ...found.cells, ...pick(desired, byApi) }, key);
            const cells = { ...found.cells, ...desired };
            const step: Step = {
                key: `extension ${paths.toSorted().join()}`,
                fields: paths,
                run: async () =>
                    session.writeRows(await changesFor(session, table, fields, { id: found.id, expect }, cells, paths)),
            };
            return [...steps, step];
        },
    };
}
