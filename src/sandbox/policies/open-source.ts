import { pick } from "../store/store";
import type { Row } from "../types";
import type { Call, Handlers } from "../wire/call";
import { crash, csv, FORBIDDEN } from "../wire/reply";
import { addFailure, wrongKind } from "./modules";

const crashes = ["remove_agent_from_policy_by_id", "remove_agent_from_policy_by_name", "recreate_service_modules"];

/** What 772 and 776 answer without Enterprise. They have half of some calls, and a few of those pretend to work. */
export const openSourcePolicyCalls: Handlers = {
    "get policies": listPolicies,
    "get policy_modules": (call) =>
        `Could not retrieve ${call.text(0) ? "" : "policy modules. Id_policy cannot be left blank."}`,
    "set add_network_module_policy": () => addFailure("network"),
    "set add_plugin_module_policy": () => addFailure("plugin"),
    "set add_snmp_module_policy": () => addFailure("snmp"),
    "set update_data_module_policy"(call) {
        call.agent(call.id, "AW");
        return wrongKind("data");
    },
    "set update_network_module_policy": () => wrongKind("network"),
    "set update_plugin_module_policy": () => wrongKind("plugin"),
    "set update_snmp_module_policy": () => wrongKind("snmp"),
    "set create_service": () => "-1",
    "set update_service": () => "-1",
    "set add_element_service": () => "1",
    "set validate_all_policy_alerts": () => "Correct validation of all policy alerts.",
    "get module_from_conf": (call) => `Remote config of module ${call.id2} is not available`,
    ...Object.fromEntries(crashes.map((op2) => [`set ${op2}`, () => crash()])),
};

function listPolicies(call: Call): string {
    call.require("AW");
    const policies = call.db.all("tpolicies").filter((policy) => call.rights.sees("AW", policy.id_group));
    const summary = (policy: Row): Row => pick(policy, ["id", "name"]);
    const id_agent = call.text(0);
    if (!id_agent) return csv(policies.map(summary)) || crash();
    const agent = call.db.first("tagente", { id_agente: id_agent });
    if (!agent || !call.rights.reaches(agent, "AR")) return FORBIDDEN;
    const held = policies.filter((policy) => call.db.first("tpolicy_agents", { id_policy: policy.id, id_agent }));
    return csv(held.map((policy) => ({ ...summary(policy), id_agent }))) || crash();
}
