import type { Cells } from "../store/table";
import type { Call, Handlers } from "../wire/call";
import { editable, fail, lister, unfinished } from "./shared";

const SLOTS = ["name", "id_group", "description"];

/** Policies and their queue. */
export const policyCalls: Handlers = {
    "get policy": lister("tpolicies", "id"),
    "get queue_policy": lister("tpolicy_queue", "id_policy"),
    "set create_policy"(call) {
        call.requireStandalone();
        return call.scalar(Number(call.insert("tpolicies", checked(call))));
    },
    "set update_policy"(call) {
        const { id } = editable(call, call.id);
        call.update("tpolicies", { id }, checked(call, id));
        return call.scalar(Number(id));
    },
    "set delete_policy"(call) {
        const { id } = editable(call, call.id);
        if (call.db.first("tpolicy_agents", { id_policy: id })) fail(call);
        for (const part of ["modules", "groups", "plugins", "queue"])
            call.db.remove(`tpolicy_${part}`, { id_policy: id });
        return call.scalar(call.db.remove("tpolicies", { id }));
    },
    "set apply_policy": queueApply,
};

/** The slots of a create or an update, which needs a name of its own and a group that exists. */
function checked(call: Call, id?: Cells[string]): Cells {
    const [name, group] = [call.text(0), call.text(1)];
    call.require("AW", group, call.format);
    const taken = call.db.all("tpolicies", { name }).some((policy) => policy.id !== id);
    if (!name || taken || !call.rights.sees("AW", group)) fail(call);
    return { ...call.columns(SLOTS), description: call.text(2) };
}

function queueApply(call: Call): string {
    call.require("AW", 0, call.format);
    if (!call.db.first("tpolicies", { id: call.id })) return "Error applying policy. Id_policy doesn't exist.";
    const agent = call.id2 && (call.text(0) === "1" ? call.agentNamed(call.id2, "AW") : call.agent(call.id2, "AW"));
    const entry = { id_policy: call.id, id_agent: agent ? agent.id_agente : 0, operation: "apply" };
    if (unfinished(call.db, entry).length > 0) return "Error applying policy. This policy is already pending to apply.";
    return call.scalar(Number(call.insert("tpolicy_queue", entry)));
}
