/** Creates an object exactly once, or takes over the one that exists. */
import { messageOf, PandoraError } from "../client/errors";
import { backOff } from "../client/retry";
import { entriesOf, pick, toCells } from "../resources/fields/cells";
import { differing } from "../resources/fields/compare";
import type { Cells, Inputs } from "../resources/fields/field";
import { valueAt } from "../resources/fields/paths";
import type { Created, Kind } from "../resources/kind/kind";
import type { Found } from "../resources/session/found";
import type { Session } from "../resources/session/session";
import { adoptable, isUnconfirmed, mayAdopt, type Newcomer, refuseUnaskedChange, warnOfUnverified } from "./adoption";
import { isWritable, replacing } from "./changes";
import { Convergence } from "./converge";
import { keyOf, keyOfInputs, qualifiedId, sameNames } from "./identity";
import { learnLabel, loadLabels, withErrorContext } from "./messages";
import { asksToAdopt, isTakenUnasked } from "./ownership";
import { checkCreate, checkValues, concealSecrets, requireSupport } from "./preflight";
import { warnOfObstacle } from "./read";
import { afterRenames } from "./rename";
import { runOf, withKeyLock } from "./run";
import { type Meta, type State, UNCONFIRMED, Unfinished } from "./state";

/** How many replaced objects a resource remembers, which is how many failed runs in a row it can go back over. */
const REMEMBERED = 5;

export async function create(session: Session, kind: Kind, inputs: Inputs): Promise<State> {
    const desired = toCells(kind.fields, inputs);
    learnLabel(session, kind.name, UNCONFIRMED, desired);
    const creation = new Creation(session, kind, inputs, desired);
    const [run, key] = [runOf(session), keyOf(kind, desired)];
    try {
        const state = await withErrorContext(
            session,
            "create",
            kind,
            () => creation.names,
            () => withKeyLock(session, key, () => creation.run()),
        );
        run.checked.delete(key);
        const objectId = qualifiedId(kind, state.id);
        if (kind.tellsProgram && session.created.has(objectId)) await run.program?.tellCreated(objectId);
        return state;
    } catch (error) {
        run.checked.set(key, { kind, inputs, failed: true });
        throw error;
    }
}

class Creation implements Newcomer {
    /** Until the console has told the names of its owners, it goes by what the program gives. */
    names: string[];

    constructor(
        private readonly session: Session,
        readonly kind: Kind,
        readonly inputs: Inputs,
        readonly desired: Cells,
    ) {
        this.names = desired.name === undefined ? kind.key.map((path) => `${path} ${desired[path]}`) : [desired.name];
    }

    async run(): Promise<State> {
        const { session, kind, desired } = this;
        concealSecrets(session, kind, this.inputs);
        await requireSupport(session, kind);
        await checkValues(session, kind.fields, pick(desired, kind.key));
        this.names = (await kind.find.names?.(session, desired)) ?? [desired.name ?? ""];
        await loadLabels(session, this.names.slice(0, 1));

        let existing = await kind.find.byKey(session, desired, "recent");
        // It may be the stack's own, which another resource is about to rename or to give up.
        const renamable = kind.fields.name !== undefined && isWritable(kind.fields.name);
        if (renamable || !mayAdopt(session, this)) existing = await afterRenames(session, kind, desired, existing);
        if (existing.length > 0) return this.adopt(existing);
        return this.createNew();
    }

    private async createNew(): Promise<State> {
        const { session, kind, desired } = this;
        const send = await checkCreate(session, kind, desired);

        for (let tried = 1; ; tried++) {
            const outcome = await send().catch((error: unknown) => {
                if (error instanceof PandoraError && error.fault !== "login") return error;
                throw error;
            });
            const failure = outcome instanceof PandoraError ? outcome : undefined;
            if (failure?.fault === "passing") await backOff(session.api.patience, tried, failure);

            const matches = await this.lookFor(outcome instanceof PandoraError ? true : outcome);
            const newest = matches.toSorted((a, b) => Number(b.id) - Number(a.id))[0];
            // A refusal with the object in place is either a reworded success or somebody else having been faster.
            const foreign = newest && failure?.fault === "refused" && !this.matchesCreate(newest);
            const claimed = newest && runOf(session).isClaimed(qualifiedId(kind, newest.id));
            if (foreign || claimed) return this.adopt(matches);
            if (newest) return this.finish(newest);
            if (failure?.fault !== "passing" || tried >= session.api.patience.tries) {
                throw failure ?? new PandoraError("the console reported success, but does not list it.", "refused");
            }
        }
    }

    /** Reads what a create left. If that fails the object may exist, so the resource stays in state. */
    private async lookFor(created: Created): Promise<Found[]> {
        const { session, kind, desired, names } = this;
        if (typeof created === "object") return [created];
        try {
            const found =
                created !== true && (await kind.find.byId(session, { id: created, names, cells: desired }, "fresh"));
            return found && sameNames(found.names, names) ? [found] : await kind.find.byKey(session, desired, "fresh");
        } catch (error) {
            throw this.unfinished(created === true ? UNCONFIRMED : created, this.pendingAfterCreate(), error);
        }
    }

    private matchesCreate(found: Found): boolean {
        const { fields } = this.kind;
        const cells = pick(this.desired, this.kind.create.sends);
        return sameNames(found.names, this.names) && differing(fields, cells, found.cells).length === 0;
    }

    private pendingAfterCreate(): string[] {
        return this.kind.create.pending?.(this.desired) ?? [];
    }

    private unfinished(id: string, pending: Iterable<string>, error: unknown): Unfinished {
        const meta = { ...this.metaFor(id), pending: [...pending] };
        const message = `${messageOf(error)}\nIt is kept in the stack, and the next \`pulumi up\` finishes it.`;
        return new Unfinished(message, { id, inputs: this.inputs, meta });
    }

    /** Writes what the create call has no slot for. */
    private async finish(found: Found, alwaysSend = this.pendingAfterCreate()): Promise<State> {
        const { session, kind, desired } = this;
        session.created.add(qualifiedId(kind, found.id));
        const previous = pick(
            desired,
            Object.keys(desired).filter((path) => !alwaysSend.includes(path)),
        );
        const advice = "Declare what the console holds";
        const convergence = new Convergence(session, kind, found, {
            desired,
            inputs: this.inputs,
            previous,
            alwaysSend,
            resumed: false,
            advice,
        });
        const state = this.claim(found);
        try {
            await convergence.run();
        } catch (error) {
            throw this.unfinished(found.id, convergence.pending, error);
        }
        return state;
    }

    private async adopt(matches: Found[]): Promise<State> {
        const { session, kind, desired, inputs } = this;
        const found = await adoptable(session, this, matches);
        // What no read can confirm is sent if it is declared, and otherwise left as it is.
        const unread = entriesOf(kind.fields)
            .filter(
                ([path, field]) =>
                    isWritable(field) && found.cells[path] === undefined && valueAt(inputs, path) !== undefined,
            )
            .map(([path]) => path);
        if (found.halfMade || (isUnconfirmed(session, this) && this.matchesCreate(found)))
            return this.finish(found, [...this.pendingAfterCreate(), ...unread]);

        await refuseUnaskedChange(session, this, found);
        const paths = differing(kind.fields, desired, found.cells);
        if (kind.recreate && kind.delete && replacing(kind, found.cells, desired, paths).length > 0) {
            await checkCreate(session, kind, desired);
            await kind.delete.run(session, found, desired);
            runOf(session).deleted.add(qualifiedId(kind, found.id));
            return this.createNew();
        }
        const partlyReadable = entriesOf(kind.fields).filter(([path, field]) => {
            const cell = desired[path];
            return cell !== undefined && isWritable(field) && (field.lossy?.(cell) ?? cell) !== cell;
        });
        const alwaysSend = [...unread, ...partlyReadable.map(([path]) => path)];
        const advice = "Declare what the console holds, or delete the object there first";
        const goal = { desired, inputs, previous: {}, alwaysSend, resumed: false, advice };
        const convergence = new Convergence(session, kind, found, goal);
        await convergence.run();
        warnOfObstacle(session, kind, convergence.found);
        warnOfUnverified(session, this, found);
        return this.claim(convergence.found, crypto.randomUUID().slice(0, 8));
    }

    private metaFor(id: string): Meta {
        const { session, kind, desired, names } = this;
        const key = keyOf(kind, desired);
        const before = runOf(session).diffed.get(key);
        if (!before) return { names };
        // Under the same key the old object has been deleted, and one that has other names may not be the stack's.
        const outlives =
            before.id !== UNCONFIRMED && !before.meta.namesInConsole && keyOfInputs(kind, before.inputs) !== key;
        const replaced = [...(before.meta.replaced ?? []), ...(outlives ? [before.id] : [])].filter(
            (old) => old !== id,
        );
        return replaced.length > 0 ? { names, replaced: replaced.slice(-REMEMBERED) } : { names };
    }

    private claim({ id, obstacle }: Found, adopted?: string): State {
        const { session, kind, inputs, names } = this;
        const asked = (adopted !== undefined && isTakenUnasked(kind) && asksToAdopt(session, inputs)) || undefined;
        const state = {
            id,
            inputs,
            meta: { ...this.metaFor(id), adopted, asked, cleared: obstacle === false || undefined },
        };
        runOf(session).hold(kind, state, true);
        runOf(session).deleted.delete(qualifiedId(kind, id));
        session.remember(qualifiedId(kind, id), { id, names, cells: this.desired });
        return state;
    }
}
