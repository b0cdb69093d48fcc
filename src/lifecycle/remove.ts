import { PandoraError } from "../client/errors";
import { backOff } from "../client/retry";
import { toCells } from "../resources/core/cells";
import type { Kind } from "../resources/core/kind";
import type { Session } from "../resources/core/session";
import { about, handleOf, keepersOf, ledger, nameOf, sameNames } from "./identity";
import { locate, strangerNotice } from "./read";
import { type State, UNCONFIRMED } from "./state";

/** Deletes a resource's object, unless it is gone, is not the stack's, or has passed to another resource. */
export function remove(session: Session, kind: Kind, state: State): Promise<void> {
    const { names } = state.meta;
    const { warn } = session.reporter;
    // A resource that got a new Pulumi name adopts its object first; the old one's delete must not take it along.
    const passedOn = (id: string): boolean => ledger(session).claimed.has(handleOf(kind, id));
    return about("delete", kind, names, async () => {
        const keepers = keepersOf(session, kind, state.id);
        keepers.delete(state.meta.adopted ?? "");
        if (passedOn(state.id) || keepers.size > 0) return;
        if (!kind.remove) {
            return warn(`The API cannot delete the ${kind.noun} ${nameOf(names)}, so it stays in the console.`);
        }
        let found = await locate(session, kind, state, "recent");
        if (found && state.id === UNCONFIRMED && passedOn(found.id)) return;
        for (let tried = 1; found; tried++) {
            if (!sameNames(found.names, names))
                return warn(`${strangerNotice(kind, state, found.names)} It is left alone.`);
            try {
                await kind.remove(session, found, toCells(kind.fields, state.inputs));
                found = undefined;
            } catch (error) {
                if (!(error instanceof PandoraError) || error.fault === "login" || error.fault === "invalid")
                    throw error;
                if (error.fault === "passing") await backOff(session.api.patience, tried, error);
                found = await locate(session, kind, state, "fresh");
                if (found && (error.fault !== "passing" || tried >= session.api.patience.tries)) throw error;
            }
        }
        session.forget(handleOf(kind, state.id));
    });
}
