import { pick } from "../store/store";
import type { Row } from "../types";
import type { Call, Handlers } from "../wire/call";
import { crash, csv, json, NO_ID } from "../wire/reply";
import { ALL_MODULE_FIELDS, FieldRequest, MODULE_FIELDS, MODULE_KEY, STATE_FIELDS } from "./fields";

const ENABLED = { disabled: 0, delete_pending: 0 };

export const moduleReadCalls: Handlers = {
    "get module_properties": (call) => properties(call, call.module(call.id, "AR", call.format)),
    "get module_properties_by_name"(call) {
        const agent = call.db.first("tagente", { nombre: call.id });
        if (!agent) return "Does not exist agent with this name.";
        const module = call.moduleNamed(call.agent(agent.id_agente, "AR", call.format), call.id2);
        return module ? properties(call, module) : "Does not exist module with this name.";
    },
    "get module_name": (call) => call.scalar(call.module(call.id, "AR", call.format).nombre),
    "get module_id"(call) {
        const { id_agente } = call.agent(call.id, "AR");
        const modules = call.separated
            ? []
            : call.db.all("tagente_modulo", { id_agente, nombre: call.other, ...ENABLED });
        return csv(modules.map((module) => module.id_agente_modulo)) || crash();
    },
    "get agent_modules"(call) {
        const { id_agente } = call.agent(call.text(0), "AR");
        const modules = call.db.all("tagente_modulo", { id_agente, ...ENABLED });
        return csv(modules.map((module) => pick(module, ["id_agente", "id_agente_modulo", "nombre"]))) || crash();
    },
    "get module_custom_id"(call) {
        if (!call.db.first("tagente_estado", { id_agente_modulo: call.id })) crash(call.scalar(NO_ID, "json"));
        return json(call.module(call.id, "AR", "json").custom_id, call.release);
    },
};

/** A deleted module has no state row, so it reads as an empty list. */
function properties(call: Call, module: Row): string {
    const request = new FieldRequest(call, ALL_MODULE_FIELDS);
    const [moduleFields, stateFields] = [request.among(MODULE_FIELDS), request.among(STATE_FIELDS)];
    const states = call.db.all("tagente_estado", { id_agente_modulo: module.id_agente_modulo });
    return request.reply(
        states.map((state) =>
            request.row("module", [MODULE_KEY, module], [moduleFields, module], [stateFields, state]),
        ),
    );
}
