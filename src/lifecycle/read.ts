/** Reads a resource's object, for a refresh and for a drift report alike. */
import { omittedCell, pick, toCells } from "../resources/fields/cells";
import { differences, overlay } from "../resources/fields/compare";
import type { Cells } from "../resources/fields/field";
import { withSecretsAt } from "../resources/fields/secrets";
import type { Kind } from "../resources/kind/kind";
import { type Found, nameOf } from "../resources/session/found";
import type { Freshness } from "../resources/session/listing";
import type { Session } from "../resources/session/session";
import { warnOnce } from "../resources/session/warnings";
import { sameNames } from "./identity";
import { capitalized, theObject, withErrorContext } from "./messages";
import { requireSupport } from "./preflight";
import { type AdvisedDifference, withAdvice, withServerChanges } from "./server-changes";
import { type State, UNCONFIRMED } from "./state";

export interface Observation {
    /** The state as the console has it, with the very same `inputs` if none differs. Absent when it is proved gone. */
    state?: State;
    differences: AdvisedDifference[];
    /** The managed fields that no read shows. */
    unchecked: string[];
    /** The object, if it is there and is the stack's. */
    found?: Found;
}

/** The object under a state's id, whoever's it is. An unconfirmed one is looked for by its key. */
export async function locate(
    session: Session,
    kind: Kind,
    state: State,
    freshness: Freshness,
    cells = toCells(kind.fields, state.inputs),
): Promise<Found | undefined> {
    await requireSupport(session, kind);
    if (state.id !== UNCONFIRMED)
        return kind.find.byId(session, { id: state.id, names: state.meta.names, cells }, freshness);
    return (await kind.find.byKey(session, cells, "fresh")).find(({ names }) => sameNames(names, state.meta.names));
}

export function nameMismatchNotice(kind: Kind, { id, meta }: State, names: readonly string[]): string {
    return `Id ${id} is now the ${kind.noun} ${nameOf(names)}, not ${nameOf(meta.names)}: it was renamed by hand, or this is another database.`;
}

export function observe(session: Session, kind: Kind, state: State): Promise<Observation> {
    const { inputs, meta } = state;
    session.observed++;
    return withErrorContext(session, "read", kind, meta.names, async () => {
        const expected = toCells(kind.fields, inputs);
        const found = await locate(session, kind, state, "cached", expected);
        if (!found)
            return {
                state: kind.serverChanges?.expired?.(expected) ? state : undefined,
                differences: [],
                unchecked: [],
            };

        if (!sameNames(found.names, meta.names)) {
            // Nothing of it but its key is taken into state, since it may be somebody else's.
            const key = pick(found.cells, kind.key);
            const shown = differences(kind.fields, expected, key);
            const owner = { path: "identity", expected: meta.names.join(" / "), actual: found.names.join(" / ") };
            return {
                state: {
                    ...state,
                    inputs: overlay(kind.fields, inputs, key),
                    meta: { ...meta, namesInConsole: found.names },
                },
                differences: shown.length > 0 ? shown : [owner],
                unchecked: [],
            };
        }
        warnOfPadding(session, kind, found, expected);
        const enforced = await withServerChanges(session, kind, found, { desired: expected, inputs });
        const actual = pick(
            found.cells,
            Object.keys(expected).filter((path) => enforced[path] === expected[path]),
        );
        const fields = withSecretsAt(kind.fields, found.secretPaths);
        const drift = differences(fields, expected, actual);
        const undone = obstacleAsDrift(session, kind, state, found);
        return {
            state: {
                id: found.id,
                inputs: drift.length > 0 ? overlay(fields, inputs, actual) : inputs,
                // No input shows an obstacle, so the resource is left unfinished for the next update to remove it.
                meta: { ...meta, namesInConsole: undefined, pending: meta.pending ?? (undone && []) },
            },
            differences: [...(await withAdvice(session, kind, found, expected, drift)), ...(undone ? [undone] : [])],
            unchecked: Object.keys(expected).filter(
                (path) => found.cells[path] === undefined && !isLacking(kind, path, expected),
            ),
            found,
        };
    });
}

/** The extension reads such a field on every release that has it. On the others there is nothing to check. */
function isLacking({ storage, fields }: Kind, path: string, expected: Cells): boolean {
    const field = fields[path];
    return storage !== undefined && field?.needs !== undefined && expected[path] === omittedCell(field);
}

/**
 * An obstacle is drift once the stack has removed it. One that has always been there gets a warning instead, since
 * neither switching the extension on nor adopting may change an object.
 */
function obstacleAsDrift(session: Session, kind: Kind, { meta }: State, found: Found): AdvisedDifference | undefined {
    if (!found.obstacle) return undefined;
    const { path, problem } = found.obstacle;
    if (meta.cleared)
        return { path, expected: false, actual: true, advice: `${problem}. Run \`pulumi up --refresh\`.` };
    warnOfObstacle(session, kind, found);
    return undefined;
}

export function warnOfObstacle(session: Session, kind: Kind, { names, obstacle }: Found): void {
    if (!obstacle) return;
    const it = theObject(session, kind, names);
    warnOnce(session, obstacle.path, it, `${capitalized(it)} does not work: ${obstacle.problem}. ${obstacle.advice}`);
}

/** Stray blanks are no longer sent, but an object that got them before may still have them. */
function warnOfPadding(session: Session, kind: Kind, { names, padded = [] }: Found, expected: Cells): void {
    for (const path of padded.filter((one) => expected[one])) {
        const it = theObject(session, kind, names);
        warnOnce(
            session,
            `padded ${path}`,
            it,
            `The console holds the ${path} of ${it} with a blank or a line break at an ` +
                "end, which can make checks fail. Type it in again in the web console.",
        );
    }
}

/** The state after a refresh, or nothing when the object is gone. */
export async function read(session: Session, kind: Kind, state: State): Promise<State | undefined> {
    const now = (await observe(session, kind, state)).state;
    if (now?.meta.namesInConsole) {
        session.reporter.warn(
            `${nameMismatchNotice(kind, state, now.meta.namesInConsole)} It will be left alone, and \`pulumi up\` will create ` +
                "a new one. To keep it instead, give it the same name in the console and in the program.",
        );
    }
    return now;
}
