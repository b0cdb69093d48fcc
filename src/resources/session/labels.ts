/**
 * The names that people know. State and the API go by names that can mean nothing to a reader: an agent that was made
 * in the web console is named with 64 hexadecimal digits, and an alert goes by `template 5`. Messages and reports show
 * the agent's alias and the template's name in their place.
 */
import { nameOf } from "./found";
import { perSession, type Session } from "./session";

/** Whether the web console made up this agent's name. */
export const isMadeUpName = (name: string): boolean => /^[\da-f]{64}$/.test(name);

const labels = perSession(() => new Map<string, string>());

export function rememberLabel(session: Session, name: string, label: string | undefined): void {
    if (label?.trim()) labels(session).set(name, label);
}

/** What the name at a position stands for, if it is one that needs a label. */
function needsLabel(name: string, at: number): "Agent" | "AlertTemplate" | undefined {
    if (at === 0 && isMadeUpName(name)) return "Agent";
    return at === 2 && /^template \d+$/.test(name) ? "AlertTemplate" : undefined;
}

/** The sorts of object whose labels `names` still lack. */
export function missingLabels(session: Session, names: readonly string[]): ("Agent" | "AlertTemplate")[] {
    return names.flatMap((name, at) => (labels(session).has(name) ? [] : (needsLabel(name, at) ?? [])));
}

/** `names`, with each label that this run has learned. */
export function labelled(session: Session, names: readonly string[]): string[] {
    return names.map((name, at) => (needsLabel(name, at) && labels(session).get(name)) || name);
}

/** How a message names an object for a reader, such as `"web1 / Ping / Critical condition"`. */
export function labelOf(session: Session, names: readonly string[]): string {
    return nameOf(labelled(session, names));
}
