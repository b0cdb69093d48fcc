/** Brings an existing object in line with its declaration, proving each write. */
import { isFault, PandoraError } from "../client/errors";
import { backOff } from "../client/retry";
import { exactCells } from "../resources/exact-text";
import { pick } from "../resources/fields/cells";
import { differences, differing, shows } from "../resources/fields/compare";
import { type Cells, CHANGED_SECRET, type Fault, type Inputs } from "../resources/fields/field";
import { possibleSecrets, withSecretsAt } from "../resources/fields/secrets";
import type { Kind, Step } from "../resources/kind/kind";
import type { Found } from "../resources/session/found";
import type { Session } from "../resources/session/session";
import { refusals, replacing } from "./changes";
import { checkValues, faultError } from "./preflight";
import { withServerChanges } from "./server-changes";

export interface Goal {
    desired: Cells;
    /** The inputs behind `desired`, which tell what the program omits. */
    inputs: Inputs;
    /** What the stack last wrote. */
    previous: Cells;
    /** The fields to send although no read shows a difference. */
    alwaysSend: Iterable<string>;
    resumed: boolean;
    /** How to get past a difference that needs a new object. */
    advice: string;
}

export class Convergence {
    /** The fields that no read can check and that are still to be sent. */
    readonly pending: Set<string>;
    /** Whether any write was sent. */
    wrote = false;
    private readonly original: Found;
    private readonly done = new Set<string>();
    private readonly tries = new Map<string, number>();

    constructor(
        private readonly session: Session,
        private readonly kind: Kind,
        /** The object as last read. */
        public found: Found,
        private readonly goal: Goal,
    ) {
        this.original = found;
        this.pending = new Set(goal.alwaysSend);
    }

    async run(): Promise<void> {
        const { session, kind, goal } = this;
        // The mark of a changed secret gets into the inputs through `ignoreChanges`.
        const declared = Object.keys(goal.desired).filter((path) => goal.desired[path] !== CHANGED_SECRET);
        const desired = await withServerChanges(session, kind, this.found, {
            ...goal,
            desired: pick(goal.desired, declared),
        });
        for (const path of this.pending) if (desired[path] === undefined) this.pending.delete(path);
        if (!goal.resumed) await this.skipUnchangedText(desired);
        const toWrite = (): string[] => [...differing(kind.fields, desired, this.found.cells), ...this.pending];

        if (toWrite().length === 0 && !goal.resumed) return;
        this.refuseImpossible(desired, toWrite());
        await checkValues(session, kind.fields, pick(desired, toWrite()));

        let failure: { step: Step; error: PandoraError } | undefined;
        for (;;) {
            const { found, original, done } = this;
            const change = { ...goal, found, original, desired, changed: new Set(toWrite()), done };
            const steps = ((await kind.update?.plan(session, change)) ?? []).filter(({ key }) => !done.has(key));
            if (failure) this.throwUnlessRetryable(failure.step, failure.error, steps);
            if (steps.length === 0) return this.verify(desired);

            failure = await this.send(steps);
            if (!failure && kind.update?.provenByReply) return;
            await this.reread(desired);
            if (failure && this.provedByRead(failure.step, desired, found)) this.markDone(failure.step, steps);
        }
    }

    /**
     * Text that a list garbles is sent in case it differs. Where the stack is only now learning the whole of it, as in
     * an adoption, another read may show that the console has it already.
     */
    private async skipUnchangedText(desired: Cells): Promise<void> {
        const { session, kind, found, goal } = this;
        for (const path of this.pending) {
            const [field, wanted = "", known] = [kind.fields[path], desired[path], goal.previous[path]];
            if (!field?.lossy || (known !== undefined && !shows(field, wanted, known))) continue;
            const whole = (await exactCells(session, kind, found))[path];
            if (whole !== undefined && shows({ ...field, lossy: undefined }, wanted, whole)) this.pending.delete(path);
        }
    }

    private refuseImpossible(desired: Cells, paths: string[]): void {
        const { kind, found, goal } = this;
        const current = { ...goal.previous, ...found.cells };
        const faults: Fault[] = replacing(kind, current, desired, paths).map((path) => {
            const [seen] = differences(kind.fields, pick(desired, [path]), current);
            const reason = `is ${JSON.stringify(seen?.actual)} in the console, and only a new ${kind.noun} can have the declared value`;
            return { path, reason: `${reason}. ${goal.advice}` };
        });
        faults.push(
            ...refusals(
                kind,
                current,
                desired,
                paths.filter((path) => current[path] !== desired[path]),
            ),
        );
        if (faults.length > 0) throw faultError(faults);
    }

    /** Runs the steps up to the first that fails, and gives that one. */
    private async send(steps: Step[]): Promise<{ step: Step; error: PandoraError } | undefined> {
        for (const step of steps) {
            const tried = (this.tries.get(step.key) ?? 0) + 1;
            this.tries.set(step.key, tried);
            this.wrote = true;
            try {
                await step.run();
            } catch (error) {
                if (!(error instanceof PandoraError) || error.fault === "login" || error.fault === "invalid")
                    throw error;
                if (error.fault === "passing") await backOff(this.session.api.patience, tried, error);
                return { step, error };
            }
            this.markDone(step, steps);
        }
        return undefined;
    }

    private markDone(step: Step, steps: Step[]): void {
        this.done.add(step.key);
        const open = new Set(steps.filter(({ key }) => !this.done.has(key)).flatMap(({ fields }) => fields));
        for (const path of step.fields) if (!open.has(path)) this.pending.delete(path);
    }

    /** Whether the new read proves a step whose reply did not: what it was to change visibly has changed. */
    private provedByRead(step: Step, desired: Cells, before: Found): boolean {
        const its = pick(desired, step.fields);
        const { fields } = this.kind;
        return differing(fields, its, before.cells).length > 0 && differing(fields, its, this.found.cells).length === 0;
    }

    /** A failed step that is planned again has not happened. Only a passing fault earns it another try. */
    private throwUnlessRetryable(step: Step, error: PandoraError, steps: Step[]): void {
        if (!steps.some(({ key }) => key === step.key)) return void this.done.add(step.key);
        const tried = this.tries.get(step.key) ?? 0;
        if (!isFault(error, "passing") || tried >= this.session.api.patience.tries) throw error;
    }

    private async reread(desired: Cells): Promise<void> {
        const { id, names } = this.found;
        const found = await this.kind.find.byId(this.session, { id, names, cells: desired }, "fresh");
        if (!found)
            throw new PandoraError("it was deleted meanwhile. Run `pulumi refresh`, then `pulumi up`.", "refused");
        this.found = found;
    }

    private verify(desired: Cells): void {
        const { fields } = this.kind;
        const left = differences(withSecretsAt(fields, possibleSecrets(fields)), desired, this.found.cells);
        if (left.length === 0) return;
        const list = left.map((d) => `${d.path} is ${JSON.stringify(d.actual)}, not ${JSON.stringify(d.expected)}`);
        throw new PandoraError(
            `the console took the write but holds something else: ${list.join("; ")}. Check that the account may ` +
                "use these values, or declare what the console holds.",
            "refused",
        );
    }
}
