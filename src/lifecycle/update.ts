import { messageOf, PandoraError } from "../client/errors";
import { entriesOf, pick, secretPaths, toCells } from "../resources/fields/cells";
import { differing } from "../resources/fields/compare";
import { plainField } from "../resources/fields/extended";
import { type Cells, CHANGED_SECRET, type Inputs } from "../resources/fields/field";
import { pathsMatching, valueAt, withValue } from "../resources/fields/paths";
import { possibleSecrets } from "../resources/fields/secrets";
import type { Kind } from "../resources/kind/kind";
import { type Found, nameOf } from "../resources/session/found";
import type { Session } from "../resources/session/session";
import { changedPaths, keyedBy, newlyDeclared } from "./changes";
import { Convergence, type Goal } from "./converge";
import { keyOf, qualifiedId, renamedAsDeclared, sameNames } from "./identity";
import { withErrorContext } from "./messages";
import { checkValues, concealSecrets } from "./preflight";
import { locate, nameMismatchNotice } from "./read";
import { afterRenames } from "./rename";
import { type Rename, runOf, withKeyLock } from "./run";
import { withServerChanges } from "./server-changes";
import { type State, Unfinished } from "./state";

export async function update(session: Session, kind: Kind, state: State, inputs: Inputs): Promise<State> {
    const desired = toCells(kind.fields, inputs);
    const rename = runOf(session).renames.get(qualifiedId(kind, state.id)) ?? { phase: "planned" };
    rename.phase = "running";
    const task = (): Promise<State> => write(session, kind, state, inputs, rename);
    try {
        return await withErrorContext(session, "update", kind, state.meta.names, () =>
            withKeyLock(session, keyOf(kind, desired), task),
        );
    } finally {
        rename.phase = "over";
    }
}

async function write(session: Session, kind: Kind, state: State, inputs: Inputs, rename: Rename): Promise<State> {
    const { id } = state;
    const desired = toCells(kind.fields, inputs);
    concealSecrets(session, kind, inputs);
    let found = await ownObject(session, kind, state, inputs, desired);
    const goal = await goalOf(session, kind, state, found, inputs, desired);

    let wrote = false;
    async function converge(to: Goal): Promise<void> {
        const convergence = new Convergence(session, kind, found, to);
        await convergence.run().finally(() => {
            found = convergence.found;
            wrote ||= convergence.wrote;
        });
    }
    try {
        if (keyOf(kind, found.cells) !== keyOf(kind, desired)) {
            // Another resource may step aside for this one, so a wrong id must show before that.
            await checkValues(
                session,
                kind.fields,
                pick(goal.desired, differing(kind.fields, goal.desired, found.cells)),
            );
            const stepAside = (): Promise<void> =>
                converge({ ...goal, desired: { ...goal.desired, name: temporaryName(state) } });
            const matches = (await kind.find.byKey(session, desired, "recent")).filter((other) => other.id !== id);
            const [other] = await afterRenames(session, kind, desired, matches, { id, rename, stepAside });
            if (other) {
                throw new PandoraError(
                    `name is taken by ${nameOf(other.names)} (id ${other.id}). Choose another. If that object is ` +
                        "being renamed or removed by this stack, give this one a temporary name for one update.",
                );
            }
        }
        await converge(wrote ? { ...goal, previous: goal.desired, alwaysSend: [], resumed: false } : goal);
    } catch (error) {
        if (!wrote) throw error;
        const meta = { ...state.meta, names: found.names, pending: [...new Set(goal.alwaysSend)] };
        throw new Unfinished(messageOf(error), { ...state, inputs: halfWritten(kind, state.inputs, inputs), meta });
    }

    const names = desired.name === undefined ? found.names : [...found.names.slice(0, -1), desired.name];
    const { adopted, asked, replaced } = state.meta;
    const cleared = found.obstacle === false || state.meta.cleared;
    const updated = { id, inputs, meta: { names, adopted, asked, replaced, cleared } };
    runOf(session).hold(kind, updated, false);
    session.remember(qualifiedId(kind, id), { ...found, names, cells: goal.desired });
    return updated;
}

/** The name that an object has in the middle of a swap. It stays if the run fails, so it still shows what it was. */
function temporaryName({ id, meta }: State): string {
    const [before = ""] = (meta.names.at(-1) ?? "").split("~renaming-");
    return `${before.replace(/[^\w.-]+/g, "_").slice(0, 40)}~renaming-${id}`;
}

/** Reads the object, and makes sure that it is the stack's. */
async function ownObject(session: Session, kind: Kind, state: State, inputs: Inputs, desired: Cells): Promise<Found> {
    const found = await locate(session, kind, { ...state, inputs }, "recent");
    if (!found) throw new PandoraError("it was deleted in the console. Run `pulumi up --refresh` to create it again.");
    const { names } = state.meta;
    const renamedTo = (cells: Cells): boolean => renamedAsDeclared(names, found.names, cells);
    if (sameNames(found.names, names) || renamedTo(desired) || renamedTo({ name: temporaryName(state) })) return found;
    throw new PandoraError(
        `${nameMismatchNotice(kind, state, found.names)} Nothing was changed. Check that the stack points at the ` +
            "right console. Then rename it back there, or run `pulumi up --refresh` to create a new one.",
    );
}

async function goalOf(
    session: Session,
    kind: Kind,
    state: State,
    found: Found,
    inputs: Inputs,
    desired: Cells,
): Promise<Goal> {
    const previous = lastWritten(kind, state);
    const changed = changedPaths(kind, toCells(kind.fields, state.inputs), desired);
    // The extension shows what the API does not, and so can prove that a newly declared value is there already.
    const isUnproved = (path: string): boolean =>
        found.cells[path] === undefined || differing(kind.fields, pick(desired, [path]), found.cells).length > 0;
    const alwaysSend = [
        ...changed.filter(
            (path) => found.cells[path] === undefined || readCanMissChange(kind, path, previous, desired),
        ),
        ...(state.meta.adopted ? newlyDeclared(kind, state.inputs, inputs).filter(isUnproved) : []),
        ...(state.meta.pending ?? []),
    ];
    const resumed = state.meta.pending !== undefined;
    // After an update that stopped half-way, any difference may be the stack's own doing.
    const byHand = resumed ? [] : await changedByHand(session, kind, state, found, changed);
    const advice = "Run `pulumi up --refresh` to have it replaced";
    return { desired: { ...desired, ...pick(found.cells, byHand) }, inputs, previous, alwaysSend, resumed, advice };
}

/**
 * The fields that somebody has changed in the console and that the update must leave so. It writes what the preview
 * showed, since the engine does not say which fields are in `ignoreChanges`. A refresh brings up the others.
 */
async function changedByHand(
    session: Session,
    kind: Kind,
    state: State,
    found: Found,
    changed: string[],
): Promise<string[]> {
    // A field that gives a changed one its meaning goes with it, as a module's SNMP version does with its community.
    const related = changed.flatMap((path) => [path, kind.fields[path]?.when?.path, ...keyedBy(kind, path)]);
    const meant = new Set([...kind.key, ...related]);
    const stored = toCells(kind.fields, state.inputs);
    const others = pick(
        stored,
        Object.keys(stored).filter((path) => !meant.has(path)),
    );
    if (differing(kind.fields, others, found.cells).length === 0) return [];
    const expected = await withServerChanges(session, kind, found, { desired: stored, inputs: state.inputs });
    return differing(kind.fields, pick(expected, Object.keys(others)), found.cells);
}

/** The cells that the stack knows it wrote. Of an adopted object it knows only those that are declared or readable. */
function lastWritten(kind: Kind, { inputs, meta }: State): Cells {
    const known = entriesOf(kind.fields).filter(
        ([path, field]) => !meta.adopted || plainField(field).read !== undefined || valueAt(inputs, path) !== undefined,
    );
    return pick(
        toCells(kind.fields, inputs),
        known.map(([path]) => path),
    );
}

/** Whether a change may lie in what a read loses, so that an equal read does not show it made. */
function readCanMissChange(kind: Kind, path: string, previous: Cells, desired: Cells): boolean {
    const { lossy, partial } = kind.fields[path] ?? {};
    if (partial) return true;
    return lossy !== undefined && [previous[path], desired[path]].some((c) => c !== undefined && lossy(c) !== c);
}

/** The inputs to store when an update stops between `olds` and `news`. */
function halfWritten(kind: Kind, olds: Inputs, news: Inputs): Inputs {
    let inputs = olds;
    // The engine encrypts an output only under a key that is secret in the new inputs, so no other secret may stay.
    for (const path of secretPaths(kind.fields).flatMap((pattern) => pathsMatching(olds, pattern))) {
        if (valueAt(news, path) === undefined) inputs = withValue(inputs, path, CHANGED_SECRET);
    }
    for (const path of possibleSecrets(kind.fields)) {
        const old = valueAt(olds, path);
        if (old !== undefined && old !== valueAt(news, path)) inputs = withValue(inputs, path, CHANGED_SECRET);
    }
    // A set that cannot be read may by now hold members of both.
    for (const [path, { read, type }] of entriesOf(kind.fields)) {
        const both = [valueAt(olds, path) ?? [], valueAt(news, path) ?? []].flat();
        if (read === undefined && type.members && both.length > 0) inputs = withValue(inputs, path, [...new Set(both)]);
    }
    return inputs;
}
