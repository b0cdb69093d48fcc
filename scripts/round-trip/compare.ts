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
    /**
     * Pandora Open evaluates no alert while `cps` is 0 or more, and has no page that sets it. The provider lowers it
     * wherever it creates an alert. That is no difference of configuration, but the report tells it.
     */
    armed?: boolean;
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

function judge(table: string, source?: Configured, copy?: Configured): Omit<Outcome, "subject" | "name"> {
    if (!source || !copy) return { reasons: [source ? "it is not in the copy" : "it is only in the copy"], unread: [] };
    const alerted = source.alerted || copy.alerted;
    const armed = alerted && copy.onOpen && source.columns.cps === "on" && copy.columns.cps === "off";
    const read = differing(readByServer(table, source.columns, alerted), readByServer(table, copy.columns, alerted));
    const all = differing(source.columns, copy.columns).filter((column) => !(armed && column === "cps"));
    return {
        reasons: all.filter((one) => read.includes(one)).map((one) => reasonFor(one, source.columns, copy.columns)),
        unread: all.filter((column) => !read.includes(column)),
        armed,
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
const isIdentical = (outcome: Outcome): boolean => isEqual(outcome) && outcome.unread.length === 0 && !outcome.armed;

/** Rounded down, so that a figure just under an aim does not print as the aim. */
export const percentOf = (outcomes: Outcome[], test: (outcome: Outcome) => boolean): number =>
    Math.floor((1000 * outcomes.filter(test).length) / outcomes.length) / 10;

const titleOf = ({ subject, name }: Outcome): string => `${subject}, ${JSON.stringify(name)}`;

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
                .map((one) => `- ${titleOf(one)}: ${one.reasons.join("; ")}`),
        ),
        ...section(
            "Columns that differ in equal objects, where the server never reads them:",
            [...unread].map(([where, count]) => `- ${where}: ${count}`),
        ),
        ...section(
            `Equal but for cps, which lets their alerts fire in the copy. Without them, ${percentOf(outcomes, (one) => isEqual(one) && !one.armed)}% are equal:`,
            outcomes.filter((one) => isEqual(one) && one.armed).map((one) => `- ${titleOf(one)}`),
        ),
        "| | Objects | Equal | Equal in every column |",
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
