/** Whether a new resource may have the object that is already there under its key. */
import { PandoraError } from "../client/errors";
import { strandedBy } from "../resources/dependents";
import { entriesOf } from "../resources/fields/cells";
import { differing } from "../resources/fields/compare";
import type { Cells, Inputs } from "../resources/fields/field";
import { valueAt } from "../resources/fields/paths";
import type { Kind } from "../resources/kind/kind";
import { type Found, nameOf } from "../resources/session/found";
import { labelOf } from "../resources/session/labels";
import type { Session } from "../resources/session/session";
import { warnOnce } from "../resources/session/warnings";
import { isWritable } from "./changes";
import { familyOf, keyOf, keyParts, qualifiedId, sameNames } from "./identity";
import { capitalized, theObject } from "./messages";
import { asksToAdopt, isTakenUnasked } from "./ownership";
import { runOf } from "./run";
import { withServerChanges } from "./server-changes";
import { TYPE_PREFIX, UNCONFIRMED } from "./state";

export interface Newcomer {
    kind: Kind;
    inputs: Inputs;
    desired: Cells;
    /** The names that its object will have. */
    names: readonly string[];
}

/** Whether the resource may take over somebody else's object. What the API cannot delete is always taken back. */
export function mayAdopt(session: Session, { kind, inputs }: Newcomer): boolean {
    return asksToAdopt(session, inputs) || isTakenUnasked(kind);
}

/** Whether an earlier run sent this resource's create and never learned the outcome. */
export function isUnconfirmed(session: Session, { kind, desired }: Newcomer): boolean {
    const before = runOf(session).diffed.get(keyOf(kind, desired));
    return before?.id === UNCONFIRMED;
}

/** The one object that may be taken over, or the error that says why none may. */
export async function adoptable(session: Session, newcomer: Newcomer, matches: Found[]): Promise<Found> {
    const { kind, names } = newcomer;
    const [found] = matches;
    if (!found || matches.length > 1) {
        const ids = matches.map(({ id }) => id).join(", ");
        throw new PandoraError(
            `the console has several by that name (ids ${ids}). Rename or delete all but one there.`,
        );
    }
    const it = `${labelOf(session, found.names)} (id ${found.id})`;
    await refuseIfHeld(session, newcomer, found, it);
    if (found.problem) {
        throw new PandoraError(`${it} exists and cannot be adopted: ${found.problem}.${classAdvice(found)}`);
    }
    if (found.names.at(-1)?.toLowerCase() !== names.at(-1)?.toLowerCase()) {
        throw new PandoraError(`the console cannot tell that name from ${it}. Choose another.`);
    }
    if (found.halfMade || mayAdopt(session, newcomer) || isStacksOwn(session, newcomer, found)) return found;
    if (await outlivedDestroy(session, kind, found)) return found;
    throw new PandoraError(
        `${it} already exists. Set \`adopt: true\` to take it over, or choose another name. If this resource only got ` +
            "a new Pulumi name, list the old one in its `aliases` instead. To replace it with `--replace`, give it the " +
            "option `deleteBeforeReplace: true`.",
    );
}

/** One object belongs to one resource, or each would undo the other's updates and the first delete would strike both. */
async function refuseIfHeld(session: Session, { kind, desired }: Newcomer, found: Found, it: string): Promise<void> {
    const [run, objectId] = [runOf(session), qualifiedId(kind, found.id)];
    const question = { family: familyOf(kind), key: keyParts(kind, desired), objects: [objectId] };
    const { declared } = await run.ask(question);
    const holder = declared.find(({ holds }) => holds === objectId);
    // The caller is one of those that wait. A second may be the holder, which the engine has yet to come to.
    const waiting = declared.filter(({ progress, key }) => progress === "waiting" && sameNames(key, question.key));
    if (!holder && waiting.length < 2 && run.holdersOf(objectId).length === 0) return;
    throw new PandoraError(
        `another resource of this program${holder ? `, ${holder.label},` : ""} is already ${it}. Remove one, or change ` +
            "its name. If the other is giving that name up, let it do so first, in a run that does not leave it out.",
    );
}

/** The stack's own objects change hands without `adopt`, as they would otherwise be deleted while still declared. */
function isStacksOwn(session: Session, newcomer: Newcomer, found: Found): boolean {
    const { kind, desired } = newcomer;
    const run = runOf(session);
    const own = run.diffed.get(keyOf(kind, desired));
    const givenUp = run.replacements.get(qualifiedId(kind, found.id))?.state;
    return (
        // An earlier run sent the create.
        (isUnconfirmed(session, newcomer) && sameNames(own?.meta.names ?? [], found.names)) ||
        // The program goes back to an object that a failed run replaced but did not get to delete.
        own?.meta.replaced?.includes(found.id) ||
        // Another resource gives it up in this run, as when two agents swap names.
        (givenUp !== undefined && givenUp !== own && sameNames(givenUp.meta.names, found.names))
    );
}

/** A group outlives a destroy for the sake of a command in it. The program that declares the command takes both back. */
async function outlivedDestroy(session: Session, kind: Kind, { id }: Found): Promise<boolean> {
    for (const inside of await strandedBy(session, kind, id)) {
        const question = { family: familyOf(inside.kind), key: keyParts(inside.kind, inside.found.cells), objects: [] };
        const { declared } = await runOf(session).ask(question);
        // A command that already has its group's id got it from a lookup, and not from this resource.
        if (declared.some(({ references }) => references.length === 0)) return true;
    }
    return false;
}

/** A resource of another class is another resource to the engine, so it would create before it deletes. */
function classAdvice({ otherClass }: Found): string {
    if (otherClass === undefined) return "";
    return (
        " A module cannot change its class. Choose another name, or replace it, which loses its history: remove the " +
        "old one in one update, and add this one in the next. If only this resource's class has changed, the option " +
        `\`aliases: [{ type: "${TYPE_PREFIX}${otherClass}" }]\` does both at once.`
    );
}

/** The API cannot change some objects, so taking one over unasked was harmless. With the extension it would not be. */
export async function refuseUnaskedChange(session: Session, newcomer: Newcomer, found: Found): Promise<void> {
    const { kind, inputs } = newcomer;
    if (!isTakenUnasked(kind) || !kind.plain || kind.plain.update || asksToAdopt(session, inputs)) return;
    if (isStacksOwn(session, newcomer, found)) return;
    const desired = await withServerChanges(session, kind, found, { ...newcomer, previous: {} });
    const paths = differing(kind.fields, desired, found.cells);
    if (paths.length === 0) return;
    throw new PandoraError(
        `${nameOf(found.names)} (id ${found.id}) already exists with another ${paths.join(", ")}. Set \`adopt: true\` to ` +
            "take it over and change it, or choose another name.",
    );
}

/** Says which declared values taking `found` over can neither check nor write. */
export function warnOfUnverified(session: Session, { kind, inputs }: Newcomer, found: Found): void {
    const paths = entriesOf(kind.fields)
        .filter(
            ([path, field]) => field.read === undefined && !isWritable(field) && valueAt(inputs, path) !== undefined,
        )
        .map(([path]) => path);
    if (paths.length === 0) return;
    const it = theObject(session, kind, found.names);
    warnOnce(
        session,
        `unverified ${kind.noun} ${paths.join()}`,
        it,
        `${capitalized(it)} exists, and the API can neither read nor change its ${paths.join(", ")}. Compare them in the web console.`,
    );
}
