import { messageOf, PandoraError } from "../client/errors";
import { ExtensionError } from "../client/extension";
import { backOff } from "../client/retry";
import { strandedBy, usersOf } from "../resources/dependents";
import { toCells } from "../resources/fields/cells";
import type { Kind } from "../resources/kind/kind";
import { nameOf } from "../resources/session/found";
import { perSession, type Session } from "../resources/session/session";
import { warnOnce } from "../resources/session/warnings";
import { changedPaths } from "./changes";
import { guardDelete, listOf, otherHolder } from "./delete-guards";
import { familyOf, qualifiedId, sameNames } from "./identity";
import { capitalized, theObject, withErrorContext } from "./messages";
import { isBorrowed } from "./ownership";
import { locate, nameMismatchNotice } from "./read";
import { runOf } from "./run";
import { type State, UNCONFIRMED } from "./state";
import { update } from "./update";

/** Deletes a resource's object, unless it is gone, is not the stack's, or has passed to another resource. */
export function remove(session: Session, kind: Kind, state: State): Promise<void> {
    const { names } = state.meta;
    const { warn } = session.reporter;
    return withErrorContext(session, "delete", kind, names, async () => {
        if (await hasPassedOn(session, kind, state)) return;
        const it = theObject(session, kind, names);
        if (!kind.delete) {
            return warnOnce(
                session,
                `a ${kind.noun} stays`,
                it,
                `The API cannot delete ${it}, so it stays in the console.`,
            );
        }
        if (isBorrowed(kind, state)) {
            return warnOnce(
                session,
                "borrowed",
                it,
                `${capitalized(it)} stays in the console, since it was there before this resource and may be somebody ` +
                    "else's. Delete it in the web console if it is not.",
            );
        }
        let found = await locate(session, kind, state, "recent");
        let along: string[] = [];
        if (found && sameNames(found.names, names)) {
            // An unconfirmed resource has no id of its own, so whoever holds the object by now is another.
            const meta = state.id === UNCONFIRMED ? { ...state.meta, adopted: UNCONFIRMED } : state.meta;
            const located = { ...state, id: found.id, meta };
            if (state.id === UNCONFIRMED && (await hasPassedOn(session, kind, located))) return;
            const [stranded] = await strandedBy(session, kind, found.id);
            if (stranded) {
                return warn(
                    `${capitalized(it)} stays in the console, since the ${stranded.kind.noun} ` +
                        `${nameOf(stranded.found.names)} is in it and would be out of reach for good without it.`,
                );
            }
            along = await guardDelete(session, kind, located);
        }
        for (let tried = 1; found; tried++) {
            if (!sameNames(found.names, names))
                return warn(`${nameMismatchNotice(kind, state, found.names)} It is left alone.`);
            try {
                await kind.delete.run(session, found, toCells(kind.fields, state.inputs));
                found = undefined;
            } catch (error) {
                if (!(error instanceof PandoraError) || error.fault === "login" || error.fault === "invalid")
                    throw error;
                if (error.fault === "passing") await backOff(session.api.patience, tried, error);
                if (error instanceof ExtensionError && error.code === "inUse")
                    throw await namingUsers(session, kind, state.id, error);
                found = await locate(session, kind, state, "fresh");
                if (found && (error.fault !== "passing" || tried >= session.api.patience.tries)) throw error;
            }
        }
        for (const objectId of [qualifiedId(kind, state.id), ...along]) {
            runOf(session).deleted.add(objectId);
            session.forget(objectId);
        }
    });
}

/** The extension only counts what uses an object. This adds the names of those that a program could declare. */
async function namingUsers(session: Session, kind: Kind, id: string, refusal: PandoraError): Promise<PandoraError> {
    const users = await usersOf(session, familyOf(kind), id).catch((error: unknown) => {
        if (error instanceof PandoraError) return [];
        throw error;
    });
    return users.length > 0
        ? new PandoraError(`${refusal.message} Among them: ${listOf(users)}.`, refusal.fault)
        : refusal;
}

const told = perSession(() => ({ already: false }));

/** A resource that got a new Pulumi name adopts its object first, and the old one's delete must not take it along. */
async function hasPassedOn(session: Session, kind: Kind, state: State): Promise<boolean> {
    const holder = await otherHolder(session, kind, state);
    if (holder === undefined) return false;
    await handBack(session, kind, state);
    // `--replace` on a resource that may adopt looks the same, and whoever asked for that must learn that it kept all.
    if (kind.delete && state.meta.pending === undefined && !told(session).already) {
        told(session).already = true;
        session.reporter.progress(
            `${capitalized(theObject(session, kind, state.meta.names))} is not deleted, since ${holder} has it now. That holds for ` +
                "every object that was adopted. To have `--replace` make a new one, add `deleteBeforeReplace: true`.",
        );
    }
    return true;
}

/**
 * When a program goes back to before an adoption, the resource that stays is unchanged to the engine, though the one
 * that leaves has written its own values since. They are put back here.
 */
async function handBack(session: Session, kind: Kind, leaving: State): Promise<void> {
    const [holder] = runOf(session).holdersOf(qualifiedId(kind, leaving.id));
    if (!holder || holder.isNew || !leaving.meta.adopted) return;
    const { inputs, meta } = holder.state;
    const differs = changedPaths(kind, toCells(kind.fields, leaving.inputs), toCells(kind.fields, inputs)).length > 0;
    if (!differs) return;
    try {
        await update(session, kind, { ...leaving, meta: { ...leaving.meta, adopted: meta.adopted } }, inputs);
    } catch (error) {
        if (!(error instanceof PandoraError) || error.fault === "login") throw error;
        session.reporter.warn(`${messageOf(error)}\nRun \`pulumi up --refresh\` to bring it back in line.`);
    }
}
