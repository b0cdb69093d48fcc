/** What this provider has seen of the engine's run so far. */
import { setTimeout as sleep } from "node:timers/promises";
import { type Inputs, UNKNOWN } from "../resources/fields/field";
import type { Kind } from "../resources/kind/kind";
import { nameOf } from "../resources/session/found";
import { perSession, type Session } from "../resources/session/session";
import { type Answer, answers, type Declared, describe, describeHolder, type Program, type Question } from "./declared";
import { familyOf, joinKey, qualifiedId } from "./identity";
import type { State } from "./state";

/** A resource that has passed its check and has no object yet. */
export interface Checked {
    kind: Kind;
    inputs: Inputs;
    /** Its create has failed. */
    failed?: boolean;
    /** Its `name` is not the program's but the one in state. */
    keptName?: boolean;
    /** Its inputs differ from those in state. */
    edited?: boolean;
    /** It now declares a field that was left as it is while omitted, though the extension could read it. */
    declaresMore?: boolean;
}

/** A resource that has an object and keeps it. */
interface Holder {
    kind: Kind;
    state: State;
    /** It created or adopted the object in this run. */
    isNew: boolean;
    declared?: Declared;
}

/** A resource that gives up its object for a new one. */
export interface Replacement {
    kind: Kind;
    state: State;
    /** Absent until the program has declared the resource in this run. */
    successor?: Checked;
}

/** A resource that gives its object another name. */
export interface Rename {
    /** It is `over` once the old name is free, or the update has failed. */
    phase: "planned" | "running" | "over";
    /** The rename of the object that has the new name. */
    waitsFor?: Rename;
}

/** How long a resource waits for the engine to bring up the next of the others. */
const PATIENCE_MS = 2000;
export const POLL_MS = 25;

class Run {
    program?: Program;

    /** By key. */
    readonly checked = new Map<string, Checked>();
    /** The state of the last resource that was diffed as having this key. */
    readonly diffed = new Map<string, State>();
    /** The key of the resource that the engine has just been told to update. */
    lastUpdate?: string;
    /** The end of the queue for each key. */
    readonly locks = new Map<string, Promise<unknown>>();

    /** By qualified id, as are the rest, and then by mark of adoption. */
    readonly holders = new Map<string, Map<string, Holder>>();
    readonly replacements = new Map<string, Replacement>();
    readonly renames = new Map<string, Rename>();
    readonly deleted = new Set<string>();

    private gaveUpWaiting = false;

    hold(kind: Kind, state: State, isNew: boolean): void {
        const objectId = qualifiedId(kind, state.id);
        const byMark = this.holders.get(objectId) ?? new Map<string, Holder>();
        this.holders.set(objectId, byMark.set(state.meta.adopted ?? "", { kind, state, isNew }));
    }

    holdersOf(objectId: string): Holder[] {
        return [...(this.holders.get(objectId)?.values() ?? [])];
    }

    /** Whether a resource created or adopted the object in this run. */
    isClaimed(objectId: string): boolean {
        return this.holdersOf(objectId).some(({ isNew }) => isNew);
    }

    /** The resources that answer `question`, as far as the engine has shown them to this provider. */
    seen(question: Question): Declared[] {
        const all: Declared[] = [];
        for (const byMark of this.holders.values()) {
            for (const holder of byMark.values()) {
                const { kind, state } = holder;
                const { id, inputs, meta } = state;
                holder.declared ??= describeHolder(
                    kind,
                    `the ${kind.noun} ${nameOf(meta.names)}`,
                    inputs,
                    id,
                    meta.adopted,
                );
                all.push(holder.declared);
            }
        }
        for (const { kind, inputs, failed } of this.checked.values()) {
            if (failed) all.push(describe(kind, `a new ${kind.noun}`, inputs, "left out"));
        }
        return all.filter(answers(question));
    }

    async ask(question: Question): Promise<Answer> {
        return (await this.program?.ask(question)) ?? { declared: [] };
    }

    /**
     * Waits until the engine has diffed the resource that holds an object, or else all the others of its family. The
     * rest may depend on the caller, or find no free worker, so a wait without progress ends all waiting in this run.
     */
    async untilDiffed(kind: Kind, id: string): Promise<void> {
        const [objectId, family] = [qualifiedId(kind, id), familyOf(kind)];
        const shown = (key: string): boolean => this.checked.has(key) || this.diffed.has(key);
        let [left, since] = [Infinity, performance.now()];
        while (!this.gaveUpWaiting && !this.holders.has(objectId) && !this.replacements.has(objectId)) {
            const { declared } = await this.ask({ family, key: kind.key.map(() => UNKNOWN), objects: [] });
            const toCome = declared.filter(
                ({ progress, key }) => progress === "waiting" && !shown(joinKey(family, key)),
            );
            if (toCome.length === 0) return;
            if (toCome.length < left) [left, since] = [toCome.length, performance.now()];
            else if (performance.now() - since > PATIENCE_MS) this.gaveUpWaiting = true;
            await sleep(POLL_MS);
        }
    }
}

export const runOf = perSession(() => new Run());

/** Runs `task` when no other for the same key runs. The console's own checks for a taken name can race. */
export function withKeyLock<T>(session: Session, key: string, task: () => Promise<T>): Promise<T> {
    const { locks } = runOf(session);
    const result = (locks.get(key) ?? Promise.resolve()).then(task, task);
    locks.set(key, result);
    return result.finally(() => {
        if (locks.get(key) === result) locks.delete(key);
    });
}
