/** What the recipes of all kinds of module share. They have one table and one set of names per agent. */
import { PandoraError } from "../../client/errors";
import { said } from "../../client/replies";
import type { Recipe, TypedChange, TypedFound, TypedStep } from "../kind/recipe";
import type { Session } from "../session/session";
import { policyBehind } from "../shared/policy-links";
import { moduleFaults, moduleObjects } from "./common-fields";
import type { Layout } from "./module-calls";
import type { ModuleFields } from "./module-fields";
import type { ModuleExtra } from "./module-found";
import { categorySteps, checkParent } from "./module-links";
import { moduleNamed, modules } from "./module-reads";
import { serverChangesOf } from "./module-server-changes";
import { moduleWarnings } from "./module-warnings";
import { updateSteps } from "./module-writes";
import { checkPluginFields } from "./plugins";

type ModuleRecipe = Recipe<ModuleFields, ModuleExtra>;
export type Description = Pick<ModuleRecipe, "name" | "noun" | "docs">;

const NOTES = [
    "A replaced module loses its history and its alerts.",
    "On 772 and 776, an update can unlink a module that an Enterprise policy put on the agent. It warns of that where the policy can be read.",
];

const NO_INPUT = ["export target", "relations to other modules"];

/** Drops a module from the listing before a write makes its row stale. From then on it is read singly. */
function unlist(session: Session, id: string): void {
    modules(session).amend((all) => all.delete(id));
}

async function warnOfPolicy(session: Session, { names, values }: TypedFound<ModuleFields>): Promise<void> {
    const policyId = await policyBehind(session, values);
    if (policyId === undefined) return;
    session.reporter.warn(
        `The module "${names.join(" / ")}" comes from policy ${policyId}. This update unlinks it, so it stops following the policy.`,
    );
}

/** The steps of an update but the last, in which the extension writes the columns that the API cannot. */
export async function planUpdate(
    session: Session,
    fields: ModuleFields,
    layout: Layout,
    change: TypedChange<ModuleFields>,
): Promise<TypedStep<ModuleFields>[]> {
    const { found, changed, desired, done } = change;
    const isNew = session.created.has(`Module:${found.id}`);
    if (!isNew && desired.parentId !== found.values.parentId) await checkParent(session, desired, found.id);
    if (changed.size === 0) return [];
    if (changed.has("fields") || changed.has("pluginId")) await checkPluginFields(session, desired);
    const steps = updateSteps(session, fields, layout, change);
    if (done.size === 0 && !isNew && steps.length > 0) await warnOfPolicy(session, found);
    unlist(session, found.id);
    return [...steps, ...categorySteps(session, change)];
}

/** `own` is the kind of module, such as `snmp`. */
export function sharedRecipe(
    own: string,
    fields: ModuleFields,
    { docs, ...description }: Description,
): Omit<ModuleRecipe, "find" | "create"> {
    return {
        ...description,
        fields,
        key: ["agentId", "name"],
        family: "Module",
        validate: moduleFaults,
        warnings: moduleWarnings,
        docs: { ...docs, notes: [...(docs.notes ?? []), ...NOTES], objects: moduleObjects, noInput: NO_INPUT },
        delete: {
            async run(session, { id, names: [agentName = "", name = ""], extra }) {
                // The extension reads by id, which does not prove that the names lead to this module.
                const reached = async (): Promise<boolean> =>
                    !session.usesExtension || (await moduleNamed(session, agentName, name))?.id === id;
                if (extra.unreachable || !(await reached())) {
                    throw new PandoraError(
                        "the API deletes by name, and its names lead to another module or to none. Delete it in the web console.",
                    );
                }
                unlist(session, id);
                await session.write({ op2: "delete_module", id: agentName, id2: name }, said("1"));
            },
        },
        serverChanges: serverChangesOf(own),
    };
}
