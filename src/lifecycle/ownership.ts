/**
 * Whose an object is. What the API cannot delete outlives its stack, so a resource takes such an object over without
 * `adopt`. The extension can delete it, but must not do so to what may be somebody else's.
 */
import type { Inputs } from "../resources/fields/field";
import { plainKind } from "../resources/kind/extended";
import type { Kind } from "../resources/kind/kind";
import type { Session } from "../resources/session/session";
import type { State } from "./state";

/** Whether the program has asked to take over an object that exists. */
export function asksToAdopt(session: Session, inputs: Inputs): boolean {
    return Boolean(inputs.adopt ?? session.api.settings.adopt);
}

/** Whether objects of the kind are taken over without `adopt`. */
export function isTakenUnasked(kind: Kind): boolean {
    return !plainKind(kind).delete;
}

/** Whether the object was taken over, and state cannot show that the program asked for that. */
export function isBorrowed(kind: Kind, { inputs, meta }: State): boolean {
    return isTakenUnasked(kind) && meta.adopted !== undefined && !meta.asked && inputs.adopt !== true;
}
