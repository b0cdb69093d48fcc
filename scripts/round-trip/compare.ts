/** Holds the objects of a console against those of its copy, and words the result. */
import { readByServer } from "./never-read";
import type { Configured, Objects } from "./objects";
import type { Columns } from "./spellings";

export interface Outcome {
    /** The subject's title, such as `Agents`. */
    subject: string;
    name: string;
    /** Why the two differ in what the server reads. Empty if they do not. */
    reasons: string[];
    /** The further columns in which they differ, which the server never reads for this object. */
    unread: string[];
}

/** These can hold credentials, so their values are not printed. */
const PRIVATE =
    /^(plugin_(pass|parameter)|custom_string_2|snmp_community|tcp_(send|rcv)|(module_)?macros|field\d.*|command|execute|parameters|tagent_custom_data)$/;

/** A column that one of the consoles lacks equals one that is unset in the other. */
function differing(source: Columns, copy: Columns): string[] {
    const equal = (a: string | undefined, b: string | undefined): boolean =>
        a === undefined || b === undefined ? ["", "0"].includes(a ?? b ?? "") : a === b;
    return Object.keys({ ...source, ...copy }).filter((column) => !equal(source[column], copy[column]));
}

function reasonFor(column: string, source: Columns, copy: Columns): string {
    if (PRIVATE.test(column)) return `${column} differs`;
    const [was, is] = [source, copy].map((columns) => JSON.stringify(columns[column]) ?? "no column");
    return `${column} is ${was} in the source and ${is} in the copy`;
}

function judge(table: string, source?: Configured, copy?: Configured): Pick<Outcome, "reasons" | "unread"> {
    if (!source || !copy) return { reasons: [source ? "it is not in the copy" : "it is only in the copy"], unread: [] };
    const alerted = source.alerted || copy.alerted;
    const read = differing(readByServer(table, source.columns, alerted), readByServer(table, copy.columns, alerted));
    const all = differing(source.columns, copy.columns);
    return {
        reasons: all.filter((one) => read.includes(one)).map((one) => reasonFor(one, source.columns, copy.columns)),
        unread: all.filter((column) => !read.includes(column)),
    };
}

/** One outcome for each object that either console has. */
export function compare(source: Objects, copy: Objects): Outcome[] {
    return [...source].flatMap(([subject, originals]) => {
        const copies = copy.get(subject) ?? new Map<string, Configured>();
        return [...new Set([...originals.keys(), ...copies.keys()])].map((name) => ({
            subject: subject.title,
            name,
            ...judge(subject.name, originals.get(name), copies.get(name)),
        }));
    });
}

export const isEqual = ({ reasons }: Outcome): boolean => reasons.length === 0;
const isIdentical = (outcome: Outcome): boolean => isEqual(outcome) && outcome.unread.length === 0;

/** Rounded down, so that a figure just under an aim does not print as the aim. */
export const percentOf = (outcomes: Outcome[], test: (outcome: Outcome) => boolean): number =>
    Math.floor((1000 * outcomes.filter(test).length) / outcomes.length) / 10;

function rowOf(title: string, outcomes: Outcome[]): string {
    const shares = [isEqual, isIdentical].map(
        (test) => `${outcomes.filter(test).length} (${percentOf(outcomes, test).toFixed(1)}%)`,
    );
    return `| ${[title, outcomes.length, ...shares].join(" | ")} |`;
}

/** Markdown: the objects that differ, the never-read columns that do, and the figures. */
export function report(outcomes: Outcome[]): string {
    const subjects = [...new Set(outcomes.map(({ subject }) => subject))];
    const unread = new Map<string, number>();
    for (const { subject, unread: columns } of outcomes.filter(isEqual))
        for (const where of columns.map((column) => `${subject}, ${column}`))
            unread.set(where, (unread.get(where) ?? 0) + 1);
    const section = (title: string, lines: string[]): string[] => (lines.length > 0 ? [title, "", ...lines, ""] : []);
    return [
        ...section(
            "Objects that differ:",
            outcomes
                .filter((outcome) => !isEqual(outcome))
                .map(({ subject, name, reasons }) => `- ${subject}, ${JSON.stringify(name)}: ${reasons.join("; ")}`),
        ),
        ...section(
            "Columns that differ in equal objects, where the server never reads them:",
            [...unread].map(([where, count]) => `- ${where}: ${count}`),
        ),
        "| | Objects | Equal | Also in columns that are never read |",
        "|---|---|---|---|",
        ...subjects.map((title) =>
            rowOf(
                title,
                outcomes.filter(({ subject }) => subject === title),
            ),
        ),
        rowOf("All", outcomes),
    ].join("\n");
}
