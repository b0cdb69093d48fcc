/** Reads a console's database as objects that can be held against another console's: by name, with names for ids. */
import type { Row } from "../../src/sandbox";
import { type Columns, plain, respelled } from "./spellings";
import { configurationOf, NAMES, type Subject, SUBJECTS, type Table } from "./tables";

export interface Tables {
    select(table: string): Promise<Row[]>;
}

export interface Configured {
    columns: Columns;
    /** Whether it is an agent or a module that has an alert. */
    alerted: boolean;
    /** Whether its console is Pandora Open. */
    onOpen: boolean;
}

/** For each subject, its objects by name. */
export type Objects = Map<Subject, Map<string, Configured>>;

function groupedBy(rows: readonly Row[], column: string): Map<string, Row[]> {
    const groups = new Map<string, Row[]>();
    for (const row of rows) {
        const value = row[column] ?? "";
        if (!groups.get(value)?.push(row)) groups.set(value, [row]);
    }
    return groups;
}

class Snapshot {
    private readonly byId = new Map<string, Map<string, Row[]>>();

    constructor(readonly rows: ReadonlyMap<string, Row[]>) {
        for (const [table, [key]] of Object.entries(NAMES)) this.byId.set(table, groupedBy(this.all(table), key));
    }

    all(table: string): Row[] {
        return this.rows.get(table) ?? [];
    }

    row(table: string, id: string | null | undefined): Row | undefined {
        return this.byId.get(table)?.get(id ?? "")?.[0];
    }

    nameOf(table: string, row: Row): string {
        // The web form names an agent with 64 random digits, and people know it by its alias.
        if (table === "tagente" && /^[\da-f]{64}$/.test(row.nombre ?? ""))
            return `${plain("alias", row.alias)} (${row.nombre?.slice(0, 8)})`;
        const [, ...columns] = NAMES[table] ?? [];
        const subject = SUBJECTS.find(({ name }) => name === table);
        return columns.map((column) => this.value(subject, column, row) || "All").join(" / ");
    }

    /** The console writes 0 for none, and for the group All. An id that leads nowhere equals no name. */
    private value(table: Table | undefined, column: string, row: Row): string {
        const target = table?.references?.[column];
        if (target === undefined) return plain(column, row[column]);
        const ids = (row[column] ?? "").split(",").filter((id) => id !== "" && id !== "0");
        const names = ids.map((id) => {
            const found = this.row(target, id);
            return found ? this.nameOf(target, found) : `no row with the id ${id}`;
        });
        return names.sort().join(", ");
    }

    columnsOf(table: Table, row: Row): Columns {
        const columns = configurationOf(table, Object.keys(row));
        return Object.fromEntries(columns.map((column) => [column, this.value(table, column, row)]));
    }
}

async function snapshotOf(database: Tables): Promise<Snapshot> {
    const tables = [...Object.keys(NAMES), ...SUBJECTS.flatMap(({ parts = [] }) => parts.map(({ name }) => name))];
    const rows = new Map<string, Row[]>();
    for (const table of tables) {
        // A deleted module keeps its row until the database's maintenance runs.
        const live = (await database.select(table)).filter((row) => row.delete_pending !== "1");
        rows.set(table, live);
    }
    return new Snapshot(rows);
}

function alertedIn(snapshot: Snapshot): Set<Row | undefined> {
    const modules = snapshot
        .all("talert_template_modules")
        .map((alert) => snapshot.row("tagente_modulo", alert.id_agent_module));
    return new Set(modules.flatMap((module) => [module, snapshot.row("tagente", module?.id_agente)]));
}

export async function objectsIn(database: Tables): Promise<Objects> {
    const snapshot = await snapshotOf(database);
    const alerted = alertedIn(snapshot);
    // Only Pandora Open's grants lack the column for policies, and every console has a grant.
    const onOpen = snapshot.all("tusuario_perfil").some((grant) => !("id_policy" in grant));
    const objects: Objects = new Map();
    for (const subject of SUBJECTS) {
        const parts = (subject.parts ?? []).map((part) => ({
            part,
            of: groupedBy(snapshot.all(part.name), part.owner),
        }));
        const named = new Map<string, Configured>();
        for (const row of snapshot.all(subject.name)) {
            const own = parts.map(({ part, of }): [string, Columns[]] => [
                part.name,
                (of.get(row[subject.key] ?? "") ?? []).map((one) => snapshot.columnsOf(part, one)),
            ]);
            const columns = respelled(subject.name, snapshot.columnsOf(subject, row), own);
            // Most tables allow two rows of one name. They are paired in the order of their ids.
            const first = snapshot.nameOf(subject.name, row);
            let name = first;
            for (let count = 2; named.has(name); count++) name = `${first} (${count})`;
            named.set(name, { columns, alerted: alerted.has(row), onOpen });
        }
        objects.set(subject, named);
    }
    return objects;
}
