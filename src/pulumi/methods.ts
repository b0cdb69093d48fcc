/** The lifecycle in the terms of a dynamic provider. */
import type { dynamic } from "@pulumi/pulumi";
import { PandoraError } from "../client/errors";
import * as lifecycle from "../lifecycle";
import type { CheckOptions } from "../lifecycle/check";
import { fromOutputs, inputsOf, META, type State, toOutputs, Unfinished } from "../lifecycle/state";
import { kindNamed } from "../resources";
import { type Fault, type Inputs, UNKNOWN } from "../resources/fields/field";
import { inSession } from "../resources/kind/extended";
import type { Kind } from "../resources/kind/kind";
import { perSession, type Session } from "../resources/session/session";
import { SECRET_SIGNATURE, SIGNATURE, withSecrets } from "./secrets";

export type Methods = Required<Omit<dynamic.ResourceProvider<Inputs, Inputs>, "configure">>;

const ROTATED =
    "If the credentials were changed in the stack's config: `pulumi refresh`, `destroy` and `up --refresh` use the " +
    "old ones from state until a plain `pulumi up` stores the new. `pulumi refresh --run-program` uses them at once.";

/** A fault of the settings or the login strikes every resource. Only the first tells it in full. */
const consoleError = perSession(() => ({ reported: false }));

function toFailures(faults: readonly Fault[]): dynamic.CheckFailure[] {
    return faults.map(({ path, reason }) => ({ property: path, reason: `${path} ${reason}`.trim() }));
}

/** Whether a read found the object just as a finished write left it. */
function isSettled(stored: State, now: State): boolean {
    return now.inputs === stored.inputs && !now.meta.pending && !stored.meta.namesInConsole && !now.meta.namesInConsole;
}

/** The kind that wrote a state. It is another than the resource's own when an alias has changed a module's class. */
function kindIn(session: Session, { __provider: stub }: Inputs, own: Kind): Kind {
    const stored = own.family && kindNamed(/kind: "(\w+)"/.exec(String(stub))?.[1] ?? "");
    return stored && stored.family === own.family ? inSession(session, stored) : own;
}

function asSecret(value: unknown): unknown {
    return value === UNKNOWN ? value : { [SIGNATURE]: SECRET_SIGNATURE, value };
}

export function methodsFor(session: Session, declared: Kind): Methods {
    /** Throws what the engine prints without a stack, and stores where a write stopped half-way. */
    async function guarded<T>(properties: Inputs, task: (kind: Kind) => T | Promise<T>): Promise<T> {
        try {
            return await task(inSession(session, declared));
        } catch (error) {
            if (!(error instanceof PandoraError)) throw error;
            const shown = Object.assign(new Error(error.message), { stack: "" });
            if (!(error instanceof Unfinished)) throw shown;
            // Without its stub, the stored resource could never be deleted.
            const outputs = { ...toOutputs(error.state), __provider: properties.__provider };
            throw Object.assign(shown, { id: error.state.id, properties: outputs, reasons: [error.message] });
        }
    }

    function connected<T>(properties: Inputs, task: (kind: Kind) => Promise<T>): Promise<T> {
        return guarded(properties, async (kind) => {
            try {
                await session.api.release();
                if (session.usesExtension) await session.extension();
            } catch (error) {
                if (!(error instanceof PandoraError)) throw error;
                if (consoleError(session).reported)
                    throw new PandoraError("Not attempted: see the error about the console.");
                consoleError(session).reported = true;
                throw new PandoraError(error.fault === "login" ? `${error.message}\n${ROTATED}` : error.message);
            }
            return task(kind);
        });
    }

    return {
        check: (olds, news) =>
            guarded(news, (kind) => {
                const options = news[META] as CheckOptions | undefined;
                const before = kindIn(session, olds, kind) === kind ? inputsOf(olds) : {};
                const { inputs, faults } = lifecycle.check(session, kind, before, inputsOf(news), options);
                // A transform runs after the class has marked the secrets, and may add one.
                const checked = withSecrets(kind, JSON.parse(JSON.stringify(inputs)) as Inputs, asSecret);
                return { inputs: checked, failures: toFailures(faults) };
            }),
        diff: (id, olds, news) =>
            guarded(news, (kind) =>
                lifecycle.diff(session, kind, fromOutputs(id, olds), inputsOf(news), kindIn(session, olds, kind)),
            ),
        create: (inputs) =>
            connected(inputs, async (kind) => {
                const state = await lifecycle.create(session, kind, inputsOf(inputs));
                return { id: state.id, outs: toOutputs(state) };
            }),
        read: (id, outputs = {}) =>
            connected(outputs, async (kind) => {
                const stored = fromOutputs(id, outputs);
                const state = await lifecycle.read(session, kind, stored);
                if (!state) return {};
                // Without inputs the engine keeps those it has, which is faster.
                if (isSettled(stored, state)) return { id, props: outputs };
                const props = toOutputs(state);
                // With the inputs as the console has them, the next preview shows what drifted.
                return { id: state.id, props, inputs: inputsOf(props) };
            }),
        update: (id, olds, news) =>
            connected(news, async (kind) => ({
                outs: toOutputs(await lifecycle.update(session, kind, fromOutputs(id, olds), inputsOf(news))),
            })),
        delete: (id, outputs) =>
            connected(outputs, (kind) => lifecycle.remove(session, kind, fromOutputs(id, outputs))),
    };
}

/** The pseudo-kind through which a `PortablePolicy` reports its faults. It never gets past `check`. */
export const POLICY_FAULTS = "PortablePolicyFaults";

export const faultMethods: Pick<Methods, "check"> = {
    check: async (_, news) => ({ failures: toFailures(news.faults as Fault[]) }),
};
