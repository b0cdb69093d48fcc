/** Which object is which: keys, names, and what this run has claimed. */
import { PandoraError } from "../client/errors";
import { nameKey } from "../client/text";
import type { Cells } from "../resources/core/field";
import type { Kind } from "../resources/core/kind";
import { perSession, type Session } from "../resources/core/session";
import { Unfinished } from "./state";

export const ledger = perSession(() => ({
    /** The objects that a resource created or adopted in this run, by {@link handleOf}. */
    claimed: new Set<string>(),
    /** The names that the stack remembers for the objects it keeps, by {@link handleOf}. */
    remembered: new Map<string, readonly string[]>(),
    /** The resources that keep each object, by {@link handleOf}: their marks of adoption, or "" for its creator. */
    keepers: new Map<string, Set<string>>(),
    /** The keys of unconfirmed creates, whose objects may be taken back without `adopt`. */
    unconfirmed: new Set<string>(),
    /** The end of the queue for each key. */
    turns: new Map<string, Promise<unknown>>(),
}));

export function handleOf(kind: Kind, id: string): string {
    return `${kind.family ?? kind.name}:${id}`;
}

export function keepersOf(session: Session, kind: Kind, id: string): Set<string> {
    const { keepers } = ledger(session);
    const handle = handleOf(kind, id);
    if (!keepers.has(handle)) keepers.set(handle, new Set());
    return keepers.get(handle) as Set<string>;
}

/** Equal for two objects that the console would not hold together. */
export function keyOf(kind: Kind, cells: Cells): string {
    return JSON.stringify([kind.family ?? kind.name, ...kind.key.map((path) => nameKey(cells[path] ?? ""))]);
}

/** Runs `task` when no other for the same key runs. The console's own checks for a taken name can race. */
export function inTurn<T>(session: Session, key: string, task: () => Promise<T>): Promise<T> {
    const { turns } = ledger(session);
    const result = (turns.get(key) ?? Promise.resolve()).then(task, task);
    turns.set(key, result);
    return result.finally(() => {
        if (turns.get(key) === result) turns.delete(key);
    });
}

export function sameNames(a: readonly string[], b: readonly string[]): boolean {
    return a.length === b.length && a.every((name, at) => name === b[at]);
}

/** Whether `found` are the remembered names with the object's own changed to the one that the program now gives. */
export function renamedAsDeclared(remembered: readonly string[], found: readonly string[], desired: Cells): boolean {
    return desired.name !== undefined && sameNames([...remembered.slice(0, -1), desired.name], found);
}

export function nameOf(names: readonly string[]): string {
    return JSON.stringify(names.join(" / "));
}

/** Runs `task`, and starts the message of its error with the object that it is about. */
export async function about<T>(verb: string, kind: Kind, names: readonly string[], task: () => Promise<T>): Promise<T> {
    try {
        return await task();
    } catch (error) {
        if (!(error instanceof PandoraError) || error.fault === "login") throw error;
        const message = `Cannot ${verb} the ${kind.noun} ${nameOf(names)}: ${error.message}`;
        throw error instanceof Unfinished
            ? new Unfinished(message, error.state)
            : new PandoraError(message, error.fault);
    }
}
