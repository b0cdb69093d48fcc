/** Creates an object exactly once, or takes over the one that exists. */
import { messageOf, PandoraError } from "../client/errors";
import { backOff } from "../client/retry";
import { entriesOf, pick, toCells } from "../resources/core/cells";
import { differing } from "../resources/core/compare";
import type { Cells, Inputs } from "../resources/core/field";
import type { Created, Found, Kind } from "../resources/core/kind";
import { valueAt } from "../resources/core/paths";
import type { Session } from "../resources/core/session";
import { isWritable, replacing } from "./check";
import { Convergence } from "./converge";
import { about, handleOf, inTurn, keepersOf, keyOf, ledger, nameOf, sameNames } from "./identity";
import { checkValues, concealSecrets, refuseOnNode, requireEdition } from "./preflight";
import { type State, UNCONFIRMED, Unfinished } from "./state";

export function create(session: Session, kind: Kind, inputs: Inputs): Promise<State> {
    const desired = toCells(kind.fields, inputs);
    const label = desired.name === undefined ? kind.key.map((path) => `${path} ${desired[path]}`) : [desired.name];
    const creation = new Creation(session, kind, inputs, desired);
    return about("create", kind, label, () => inTurn(session, keyOf(kind, desired), () => creation.run()));
}

class Creation {
    private names: string[] = [];

    constructor(
        private readonly session: Session,
        private readonly kind: Kind,
        private readonly inputs: Inputs,
        private readonly desired: Cells,
    ) {}

    async run(): Promise<State> {
        const { session, kind, desired } = this;
        concealSecrets(session, kind, this.inputs);
        await requireEdition(session, kind);
        await checkValues(session, kind.fields, pick(desired, kind.key));
        this.names = (await kind.names?.(session, desired)) ?? [desired.name ?? ""];

        const existing = await kind.find(session, desired, "recent");
        if (existing.length > 0) return this.takeOver(existing);
        return this.make();
    }

    private async make(): Promise<State> {
        const { session, kind, desired } = this;
        await refuseOnNode(session, kind, desired);
        await checkValues(session, kind.fields, desired);
        const send = await kind.prepare(session, desired);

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
            const foreign = newest && failure?.fault === "refused" && !this.looksMade(newest);
            if (foreign || (newest && this.isClaimed(newest))) return this.takeOver(matches);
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
                created !== true && (await kind.read(session, { id: created, names, cells: desired }, "fresh"));
            return found && sameNames(found.names, names) ? [found] : await kind.find(session, desired, "fresh");
        } catch (error) {
            throw this.unfinished(created === true ? UNCONFIRMED : created, this.unsent(), error);
        }
    }

    private looksMade(found: Found): boolean {
        const { fields } = this.kind;
        const sent = entriesOf(fields).filter(([, f]) =>
            Object.keys(f.slots ?? {}).some((c) => c.startsWith("create")),
        );
        const cells = pick(
            this.desired,
            sent.map(([path]) => path),
        );
        return sameNames(found.names, this.names) && differing(fields, cells, found.cells).length === 0;
    }

    private unsent(): string[] {
        return this.kind.unsent?.(this.desired) ?? [];
    }

    private unfinished(id: string, pending: Iterable<string>, error: unknown): Unfinished {
        const meta = { names: this.names, pending: [...pending] };
        const message = `${messageOf(error)}\nIt is kept in the stack, and the next \`pulumi up\` finishes it.`;
        return new Unfinished(message, { id, inputs: this.inputs, meta });
    }

    /** Writes what the create call has no slot for. */
    private async finish(found: Found, unproved = this.unsent()): Promise<State> {
        const { session, kind, desired } = this;
        session.born.add(handleOf(kind, found.id));
        const previous = pick(
            desired,
            Object.keys(desired).filter((path) => !unproved.includes(path)),
        );
        const wayOut = "Declare what the console holds";
        const convergence = new Convergence(session, kind, found, {
            desired,
            previous,
            unproved,
            resumed: false,
            wayOut,
        });
        this.claim(found);
        try {
            await convergence.run();
        } catch (error) {
            throw this.unfinished(found.id, convergence.pending, error);
        }
        return { id: found.id, inputs: this.inputs, meta: { names: this.names } };
    }

    private async takeOver(matches: Found[]): Promise<State> {
        const { session, kind, desired, inputs } = this;
        const ownCreate = ledger(session).unconfirmed.has(keyOf(kind, desired));
        const found = this.takeable(matches, ownCreate);
        // What no read can confirm is sent if it is declared, and otherwise left as it is.
        const unread = entriesOf(kind.fields)
            .filter(
                ([path, field]) =>
                    isWritable(field) && found.cells[path] === undefined && valueAt(inputs, path) !== undefined,
            )
            .map(([path]) => path);
        if (ownCreate && this.looksMade(found)) return this.finish(found, [...this.unsent(), ...unread]);

        const paths = differing(kind.fields, desired, found.cells);
        if (kind.disposable && kind.remove && replacing(kind, found.cells, desired, paths).length > 0) {
            await refuseOnNode(session, kind, desired);
            await checkValues(session, kind.fields, desired);
            await kind.prepare(session, desired);
            await kind.remove(session, found, desired);
            return this.make();
        }
        const blurred = entriesOf(kind.fields).filter(([path, field]) => {
            const cell = desired[path];
            return cell !== undefined && isWritable(field) && (field.lossy?.(cell) ?? cell) !== cell;
        });
        const unproved = [...unread, ...blurred.map(([path]) => path)];
        const wayOut = "Declare what the console holds, or delete the object there first";
        await new Convergence(session, kind, found, { desired, previous: {}, unproved, resumed: false, wayOut }).run();
        this.warnOfDoubts(found);
        this.claim(found);
        return { id: found.id, inputs, meta: { names: this.names, adopted: crypto.randomUUID().slice(0, 8) } };
    }

    /** The one object that may be taken over, or the error that says why none may. */
    private takeable(matches: Found[], ownCreate: boolean): Found {
        const { session, kind } = this;
        const [found] = matches;
        if (!found || matches.length > 1) {
            const ids = matches.map(({ id }) => id).join(", ");
            throw new PandoraError(
                `the console has several by that name (ids ${ids}). Rename or delete all but one there.`,
            );
        }
        const it = `${nameOf(found.names)} (id ${found.id})`;
        if (this.isClaimed(found)) {
            throw new PandoraError(
                `another resource of this program is already ${it}. Remove one, or change its name.`,
            );
        }
        if (found.problem) throw new PandoraError(`${it} exists and cannot be adopted: ${found.problem}.`);
        if (found.names.at(-1)?.toLowerCase() !== this.names.at(-1)?.toLowerCase()) {
            throw new PandoraError(`the console cannot tell that name from ${it}. Choose another.`);
        }
        const adopt = this.inputs.adopt ?? session.api.settings.adopt;
        if (adopt || ownCreate || !kind.remove) return found;
        throw new PandoraError(`${it} already exists. Set \`adopt: true\` to take it over, or choose another name.`);
    }

    private isClaimed({ id }: Found): boolean {
        return ledger(this.session).claimed.has(handleOf(this.kind, id));
    }

    /** Says what taking `found` over cannot guarantee. */
    private warnOfDoubts(found: Found): void {
        const { session, kind, inputs } = this;
        const it = `The ${kind.noun} ${nameOf(found.names)}`;
        if (keepersOf(session, kind, found.id).size > 0) {
            session.reporter.warn(
                `${it} is now held by two resources of this stack, which will undo each other. Remove one.`,
            );
        }
        const blind = entriesOf(kind.fields)
            .filter(
                ([path, field]) =>
                    field.read === undefined && !isWritable(field) && valueAt(inputs, path) !== undefined,
            )
            .map(([path]) => path);
        if (blind.length === 0) return;
        session.reporter.warn(
            `${it} exists, and the API can neither read nor change its ${blind.join(", ")}. Compare them in the web console.`,
        );
    }

    private claim({ id }: Found): void {
        const handle = handleOf(this.kind, id);
        ledger(this.session).claimed.add(handle);
        ledger(this.session).remembered.delete(handle);
        this.session.remember(handle, { id, names: this.names, cells: this.desired });
    }
}
