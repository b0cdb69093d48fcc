/**
 * A row of the lifecycle tables: one kind, with two values for each field and the columns that each must give.
 * The columns are written out here on purpose. Taking them from the declarations would prove nothing.
 */
import type { Row, Values } from "../../support/database";
import type { Inputs } from "../../support/managed";
import { stored, type World } from "../../support/world";

export interface Probe {
    a: unknown;
    b: unknown;
    /** The columns that a value gives. A number is compared as one. */
    columns(value: any): Values;
    /** What changing it alone does. An update by default. */
    change?: "replace" | "refused";
    /** What leaving it out gives: the columns, or that it is refused, required or left as it is. */
    omitted: Values | "refused" | "required" | "kept";
    /** No call reads it. */
    unread?: boolean;
    /** It takes any text. */
    text?: boolean;
    secret?: boolean;
}

export interface Table {
    name: string;
    id: string;
    /** The columns that the API must leave alone, with values to plant in them. */
    foreign?: Values;
    /** Columns that change along with others. */
    ignored?: string[];
    /** Adds columns for what lies in other tables, or gives nothing for a row that counts as gone. */
    widen?(row: Row): Promise<Row | undefined>;
    /** Writes those added columns. */
    plant?(id: string, values: Values): Promise<unknown>;
    /** Removes the object as the web console does. By default its row is deleted. */
    remove?(id: string): Promise<unknown>;
}

export interface Setup {
    table: Table;
    /** The inputs that tell one object from another, with their columns. Each call gives a new identity. */
    identity(): Promise<{ inputs: Inputs; columns: Values }>;
    /** Whether a new name is an update. */
    renames?: boolean;
    /** Inputs that every object of the row has. */
    fixed?: Inputs;
    probes: Record<string, Probe>;
}

export interface Case {
    kind: string;
    title?: string;
    permanent?: boolean;
    enterprise?: boolean;
    /** 772 cannot hold it. */
    modern?: boolean;
    /** It runs with the setting `extension` on. */
    extension?: boolean;
    /** For a row that {@link withExtension} made: the one that it was made from. */
    plain?: Case;
    setup(world: World): Promise<Setup>;
}

/** A probe whose field the extension reads, changes and empties. What stays unread is marked again by `changes`. */
function lifted({ unread, ...probe }: Probe): Probe {
    const blank = (value: unknown) => (typeof value === "number" ? 0 : "");
    let { omitted } = probe;
    if (omitted === "refused")
        omitted = Object.fromEntries(Object.entries(probe.columns(probe.a)).map(([c, value]) => [c, blank(value)]));
    else if (typeof omitted === "object")
        omitted = Object.fromEntries(Object.entries(omitted).map(([c, value]) => [c, value === "&#x20;" ? "" : value]));
    return { ...probe, omitted, change: probe.change === "refused" ? undefined : probe.change };
}

/** `row` with the setting `extension` on. `changes` gets its setup with the API's limits lifted, and adds to it. */
export function withExtension(
    row: Case,
    changes: (setup: Setup, world: World) => Partial<Setup> | Promise<Partial<Setup>> = () => ({}),
): Case {
    return {
        ...row,
        title: `${row.title ?? row.kind} with the extension`,
        permanent: false,
        extension: true,
        plain: row,
        async setup(world) {
            const plain = await row.setup(world);
            const probes = Object.fromEntries(Object.entries(plain.probes).map(([path, one]) => [path, lifted(one)]));
            const changed = await changes({ ...plain, probes }, world);
            return { ...plain, ...changed, probes: { ...probes, ...changed.probes } };
        },
    };
}

/** The one of `rows` that has this title, or this kind and no title. */
export const rowFor = (rows: Case[], title: string): Case => rows.find((row) => (row.title ?? row.kind) === title)!;

/** `probe`, for an input that needs the extension. Such an input is left as it is when it is omitted. */
export const added = (probe: Probe): Probe => ({ ...probe, omitted: "kept" });

type Options = Partial<Probe>;

export function text(column: string, options: Options = {}): Probe {
    const omitted = { [column]: "" };
    return {
        a: "café (a) & 'x'",
        b: `50% "b" | c+d\\`,
        columns: (v) => ({ [column]: stored(v) }),
        omitted,
        text: true,
        ...options,
    };
}

/** A value of one line, which is stored without the blanks at its ends. */
export function line(column: string, options: Options = {}): Probe {
    return text(column, { columns: (v) => ({ [column]: stored(v.trim()) }), ...options });
}

/** Like {@link line}, but only line breaks are taken off. */
export function spacedLine(column: string, options: Options = {}): Probe {
    return text(column, { columns: (v) => ({ [column]: stored(v.replace(/^[\r\n]+|[\r\n]+$/g, "")) }), ...options });
}

/** Descriptive text that an update can only blank. */
export function prose(column: string, options: Options = {}): Probe {
    return text(column, { omitted: { [column]: "&#x20;" }, ...options });
}

export function number(
    column: string,
    a: number,
    b: number,
    fallback: number | Probe["omitted"] = 0,
    options: Options = {},
): Probe {
    const omitted = typeof fallback === "number" ? { [column]: fallback } : fallback;
    return { a, b, columns: (value) => ({ [column]: Number(value) }), omitted, ...options };
}

/** The first value is the opposite of the default. */
export function flag(column: string, fallback = false, options: Options = {}): Probe {
    return { ...number(column, 0, 0, Number(fallback)), a: !fallback, b: fallback, ...options };
}

export function ref(column: string, [a, b]: string[], options: Options = {}): Probe {
    return { ...number(column, 0, 0), a, b: Number(b), ...options };
}

/** The first two of `codes` are the values. */
export function choice(column: string, codes: Values, omitted: string | number, options: Options = {}): Probe {
    const [a, b] = Object.keys(codes);
    const fallback = omitted === "required" ? omitted : { [column]: omitted };
    return { a, b, columns: (value) => ({ [column]: codes[value]! }), omitted: fallback, ...options };
}

export const WEEK = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

export function days(omitted: Probe["omitted"]): Probe {
    const columns = (chosen: string[]) => Object.fromEntries(WEEK.map((day) => [day, Number(chosen.includes(day))]));
    return { a: ["sunday", "monday", "thursday"], b: ["tuesday", "saturday"], columns, omitted };
}

export function named(world: World, column: string): Setup["identity"] {
    return async () => {
        const name = world.name("Añ ");
        return { inputs: { name }, columns: { [column]: stored(name) } };
    };
}

export const two = async (make: () => Promise<string>) => [await make(), await make()];

/** A set of ids that lies in another table, as a column of sorted ids. */
export function joined(column: string, a: string[], b: string[], options: Options = {}): Probe {
    return { a, b, columns: (ids) => ({ [column]: [...ids].sort().join() }), omitted: "kept", ...options };
}

export async function idsIn(world: World, table: string, where: Values, column: string): Promise<string> {
    return (await world.db.select(table, where))
        .map((row) => row[column])
        .sort()
        .join();
}

/** Makes the rows under `where` be one for each of `rows`. */
export async function replaceRows(world: World, table: string, where: Values, rows: Values[]): Promise<void> {
    await world.db.remove(table, where);
    for (const row of rows) await world.db.insert(table, { ...where, ...row });
}
