/** `status --repair`: lets the alerts that a stack has on Pandora Open 1.0 fire. It is the command's only write. */
import { PandoraError } from "../../client/errors";
import { HOW_TO_ENABLE } from "../../client/extension";
import { sameNames } from "../../lifecycle/identity";
import { locate } from "../../lifecycle/read";
import { fromOutputs } from "../../lifecycle/state";
import { needsRelease, releaseChanges } from "../../resources/alerts/held-back";
import { moduleAlert } from "../../resources/alerts/module-alert";
import type { AlertExtra } from "../../resources/alerts/module-alert-reads";
import { columnOf } from "../../resources/fields/cells";
import { inSession } from "../../resources/kind/extended";
import type { StackPart } from "../stack/consoles";

/** So many alerts go in one transaction, which is well within what the extension takes. */
const BATCH = 500;

/** Gives the number of alerts that were held back. */
export async function repair({ session, resources }: StackPart): Promise<number> {
    if (!(await needsRelease(session))) return 0;
    if (!session.usesExtension) throw new PandoraError(`--repair needs the console extension. ${HOW_TO_ENABLE}.`);
    const alerts = resources.filter(({ kind }) => kind === moduleAlert.name);
    const changes = await Promise.all(
        alerts.map(async ({ id, outputs }) => {
            const state = fromOutputs(id, outputs);
            session.observed++;
            const found = await locate(session, inSession(session, moduleAlert), state, "cached");
            if (!found?.obstacle || !sameNames(found.names, state.meta.names)) return [];
            return releaseChanges((found.extra as AlertExtra).agentId, columnOf(found.cells, "moduleId"), found.names);
        }),
    );
    const needed = changes.filter(({ length }) => length > 0);
    for (let at = 0; at < needed.length; at += BATCH) await session.writeRows(needed.slice(at, at + BATCH).flat());
    return needed.length;
}
