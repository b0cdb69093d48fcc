/** How the lifecycle's errors and warnings name the object that they are about. */
import { isFault, PandoraError } from "../client/errors";
import { directories } from "../resources/directory";
import { type Cells, UNKNOWN } from "../resources/fields/field";
import type { Kind } from "../resources/kind/kind";
import { labelOf, missingLabels, rememberLabel } from "../resources/session/labels";
import type { Session } from "../resources/session/session";
import { Unfinished } from "./state";

/** Takes the label from an agent or a template. A preview makes no call, so it has only those of the program. */
export function learnLabel(session: Session, kindName: string, id: string, { name, alias }: Partial<Cells>): void {
    if (kindName === "Agent" && name !== undefined && alias !== UNKNOWN) rememberLabel(session, name, alias);
    if (kindName === "AlertTemplate" && name !== UNKNOWN) rememberLabel(session, `template ${id}`, name);
}

/** Asks the console for the labels that `names` lack, once per run. If it does not tell, the plain names will do. */
export async function loadLabels(session: Session, names: readonly string[]): Promise<void> {
    for (const ref of missingLabels(session, names)) {
        await session.once(`labels of ${ref}`, async () => {
            try {
                for (const { id, cells } of await directories[ref].list(session)) learnLabel(session, ref, id, cells);
            } catch (error) {
                if (!(error instanceof PandoraError)) throw error;
            }
        });
    }
}

/** Such as `the agent "web1"`. */
export function theObject(session: Session, { noun }: Kind, names: readonly string[]): string {
    return `the ${noun} ${labelOf(session, names)}`;
}

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Runs `task`, and starts the message of its error with the object that it is about. A new one learns its names on the way. */
export async function withErrorContext<T>(
    session: Session,
    verb: string,
    kind: Kind,
    given: readonly string[] | (() => readonly string[]),
    task: () => Promise<T>,
): Promise<T> {
    const names = (): readonly string[] => (typeof given === "function" ? given() : given);
    try {
        // Warnings name the agent too, so its alias is needed from the start.
        await loadLabels(session, names().slice(0, 1));
        return await task();
    } catch (error) {
        if (!(error instanceof PandoraError) || error.fault === "login") throw error;
        if (!isFault(error, "passing")) await loadLabels(session, names());
        const message = `Cannot ${verb} ${theObject(session, kind, names())}: ${error.message}`;
        throw error instanceof Unfinished
            ? new Unfinished(message, error.state)
            : new PandoraError(message, error.fault);
    }
}
