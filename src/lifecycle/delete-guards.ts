/** What must hold before an object is deleted. */
import { isFault, messageOf, PandoraError } from "../client/errors";
import { cascades, type Dependent } from "../resources/dependents";
import { toCells } from "../resources/fields/cells";
import type { Kind } from "../resources/kind/kind";
import { firstFew } from "../resources/session/first-few";
import type { Session } from "../resources/session/session";
import { warnOnce } from "../resources/session/warnings";
import { type Declared, LOOKUP, mayWant, refersTo } from "./declared";
import { ownersOf } from "./diff";
import { familyOf, keyOf, keyOfInputs, keyParts, qualifiedId } from "./identity";
import { theObject } from "./messages";
import { checkCreate, checkReferences } from "./preflight";
import { type Checked, runOf } from "./run";
import type { State } from "./state";

/** Another resource that has the same object, so that deleting this resource must leave the object alone. */
export async function otherHolder(session: Session, kind: Kind, state: State): Promise<string | undefined> {
    const [run, objectId] = [runOf(session), qualifiedId(kind, state.id)];
    const mark = state.meta.adopted ?? "";
    const byMark = run.holders.get(objectId);
    if (!byMark?.get(mark)?.isNew) byMark?.delete(mark);
    const { declared } = await run.ask({ family: "", key: [], objects: [objectId] });
    const other = declared.find((one) => one.holds === objectId && one.mark !== mark);
    return other?.label ?? (run.holdersOf(objectId).length > 0 ? "another resource" : undefined);
}

/**
 * Throws unless the program has done with the object and with all that goes along, and whatever replaces it would
 * work. Gives the qualified ids of the objects that go along.
 */
export async function guardDelete(session: Session, kind: Kind, state: State): Promise<string[]> {
    const dependents = await dependentsOf(session, kind, state);
    const declared = await refuseIfDeclared(session, kind, state, dependents);
    await checkSuccessors(session, kind, state, declared);

    const unmanaged = dependents.filter(({ objectId }) => !declared.some(({ holds }) => holds === objectId));
    const parts = dependents.filter((one) => one.isPart && !isDeclaredPart(one, declared, qualifiedId(kind, state.id)));
    const lost = [...new Set([...unmanaged, ...parts])];
    refuseIfProtected(session, lost);
    if (lost.length > 0) {
        session.reporter.warn(
            `Deleting ${theObject(session, kind, state.meta.names)} also deletes what the stack does not hold: ${listOf(lost)}.`,
        );
    }
    return dependents.filter(({ isPart }) => !isPart).map(({ objectId }) => objectId);
}

function isDeclaredPart({ objectId }: Dependent, declared: Declared[], deleted: string): boolean {
    return declared.some((one) => one.holds === objectId && refersTo(one, new Set([deleted])));
}

const MOST_NAMED = 20;

export function listOf(items: readonly { label: string }[]): string {
    const [few, more] = firstFew([...new Set(items.map(({ label }) => label))], MOST_NAMED);
    return few.join(", ") + more;
}

const UNPROTECT =
    "`pulumi config set pandorafms:protectUnmanaged false` (a `pulumi destroy` sees that only with `--run-program`)";

function refuseIfProtected(session: Session, lost: readonly Dependent[]): void {
    if (lost.length === 0 || !session.api.settings.protectUnmanaged) return;
    throw new PandoraError(
        `that would also delete what the stack does not hold: ${listOf(lost)}. Delete that in the web console ` +
            `first, keep the resource in the program, or allow it with ${UNPROTECT}.`,
    );
}

async function dependentsOf(session: Session, kind: Kind, { id, meta }: State): Promise<Dependent[]> {
    try {
        const all = (await cascades[familyOf(kind)]?.dependents?.(session, id)) ?? [];
        return all.filter(({ objectId }) => !runOf(session).deleted.has(objectId));
    } catch (error) {
        // An account may delete an object without the right to list what uses it, and a huge listing can crash.
        if (!isFault(error, "refused") && !isFault(error, "crash")) throw error;
        const reason = `cannot be listed (${messageOf(error)})`;
        if (session.api.settings.protectUnmanaged) {
            throw new PandoraError(`what goes with it ${reason}. Use an account that may, or go on with ${UNPROTECT}.`);
        }
        const it = theObject(session, kind, meta.names);
        warnOnce(session, `what goes along ${reason}`, it, `What goes with ${it} ${reason}.`);
        return [];
    }
}

/** Throws if the program still wants the object or one of its dependents. Gives the resources that have to do with them. */
async function refuseIfDeclared(
    session: Session,
    kind: Kind,
    state: State,
    dependents: readonly Dependent[],
): Promise<Declared[]> {
    const [run, objectId] = [runOf(session), qualifiedId(kind, state.id)];
    const cells = toCells(kind.fields, state.inputs);
    const doomed = new Set([objectId, ...dependents.filter(({ isPart }) => !isPart).map((one) => one.objectId)]);
    const question = { family: familyOf(kind), key: keyParts(kind, cells), objects: [...doomed] };
    const answer = await run.ask(question);
    // `pulumi destroy --run-program` deletes resources that the program has just declared, this one among them.
    if (answer.declared.some(({ holds }) => holds === objectId)) return answer.declared;
    if (answer.incomplete) {
        throw new PandoraError(`the program may still declare it, but ${answer.incomplete}. Mend that first.`);
    }

    const remaining = ({ holds }: Declared): boolean => !run.deleted.has(holds ?? "");
    const fromProgram = answer.declared.filter(remaining);
    const declared = fromProgram.length > 0 ? fromProgram : run.seen(question).filter(remaining);
    const successor = declared.find((one) => one.progress === "left out" && mayWant(one, question));
    if (successor) {
        throw new PandoraError(
            `the program may still declare it as ${successor.label}, which failed or was left out of this run. ` +
                "Run `pulumi up` without `--target` or `--exclude`, and mend what that reports.",
        );
    }
    const comesBack = run.checked.has(keyOf(kind, cells));
    const users = declared.filter(
        (one) => (doomed.has(one.holds ?? "") || refersTo(one, doomed)) && !(comesBack && one.family === LOOKUP),
    );
    if (users.length === 0) return declared;
    throw new PandoraError(
        `the program still needs it for ${listOf(users)}. To give it up without deleting it, declare it again with ` +
            "the option `retainOnDelete: true`, run `pulumi up`, and only then remove it. To delete or replace it, " +
            "first remove what needs it or point that at the new `id`, in a run without `--target` or `--exclude`.",
    );
}

/**
 * A replacement under the same key deletes first, and the engine begins with the resources that depend on it: an
 * alert goes before its module. So the checks of a create run now, for this object and for its owners.
 */
async function checkSuccessors(session: Session, kind: Kind, state: State, declared: Declared[]): Promise<void> {
    const run = runOf(session);
    const cells = toCells(kind.fields, state.inputs);
    const question = { family: familyOf(kind), key: keyParts(kind, cells) };
    const successor =
        run.replacements.get(qualifiedId(kind, state.id))?.successor ?? run.checked.get(keyOf(kind, cells));
    try {
        if (successor) await checkSuccessor(session, successor);
        // A dependent's new inputs reach the provider only after its owner has been replaced, but the program has them.
        else for (const one of declared) if (mayWant(one, question)) await checkReferences(session, one.references);
        await checkOwners(session, kind, state);
    } catch (error) {
        if (!isFault(error, "invalid") && !isFault(error, "refused")) throw error;
        throw new PandoraError(`it is kept, because the replacement would fail: ${error.message}`, error.fault);
    }
}

async function checkSuccessor(session: Session, successor: Checked): Promise<void> {
    if (isStillToCome(session, successor)) {
        await checkCreate(session, successor.kind, toCells(successor.kind.fields, successor.inputs));
    }
}

/** A resource that has its object by now is no longer among the checked. */
function isStillToCome(session: Session, { kind, inputs }: Checked): boolean {
    return runOf(session).checked.has(keyOfInputs(kind, inputs));
}

async function checkOwners(session: Session, kind: Kind, state: State): Promise<void> {
    const run = runOf(session);
    for (const ownerId of ownersOf(kind, toCells(kind.fields, state.inputs))) {
        const owner = run.replacements.get(ownerId);
        if (!owner) continue;
        await checkOwners(session, owner.kind, owner.state);
        const { successor } = owner;
        if (!successor || !isStillToCome(session, successor)) continue;
        await checkSuccessor(session, successor);
        // The engine has diffed all of the owner's dependents that the stack holds.
        const dependents = await dependentsOf(session, owner.kind, owner.state);
        refuseIfProtected(
            session,
            dependents.filter(({ objectId, isPart }) => !isPart && !run.replacements.has(objectId)),
        );
    }
}
