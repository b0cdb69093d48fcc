/** Applying a module template to an agent. */
import type { Api } from "./api";
import { checkId } from "./arguments";
import { PandoraError } from "./errors";
import { findAgent } from "./find";
import type { Reply } from "./replies";
import type { Id, Ref } from "./types";

const SKIPPED = "Could not add modules. The following errors already exists:";
const ADDED = "Modules successfully added";

/** Skipped names are reported as an error, before any success. An unknown template gives an empty body. */
const outcome: Reply<"added" | "skipped" | "nothing"> = (body) => {
    if (body === "") return "nothing";
    const rest = body.replace(SKIPPED, "").trim();
    if (rest === ADDED) return "added";
    return rest === "" && body.includes(SKIPPED) ? "skipped" : undefined;
};

/** See {@link PandoraClient.applyModuleTemplate}. */
export async function applyModuleTemplate(api: Api, agent: Ref, templateId: Id): Promise<boolean> {
    const id = checkId("templateId", templateId);
    const id2 = (await findAgent(api, agent)).id;
    const result = await api.set({ op2: "apply_module_template", id, id2 }, outcome);
    if (result !== "nothing") return result === "added";
    throw new PandoraError(
        `set apply_module_template: the reply was empty, as it is when module template ${id} does not exist or has no ` +
            "components. Check its id in the web console.",
        "refused",
    );
}
