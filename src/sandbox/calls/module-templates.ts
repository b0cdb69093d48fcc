import { pick, words } from "../store/store";
import type { Handlers } from "../wire/call";
import { createModule } from "./module-rows";
import { THRESHOLDS } from "./module-slots";

const COPIED = words(`max min module_interval tcp_port tcp_send tcp_rcv snmp_community snmp_oid id_module_group
    id_modulo id_plugin macros unit post_process ${THRESHOLDS}`);

export const moduleTemplateCalls: Handlers = {
    "set apply_module_template"(call) {
        const { db } = call;
        const agent = call.agent(call.id2, "AW");
        const template = db.first("tnetwork_profile", { id_np: call.id });
        const created = db
            .all("tnetwork_profile_component", { id_np: call.id })
            .flatMap(({ id_nc }) => db.all("tnetwork_component", { id_nc }))
            .map((component) =>
                createModule(call, agent, component.name ?? "", {
                    ...pick(component, COPIED),
                    id_tipo_modulo: component.type,
                    ip_target: agent.direccion,
                    descripcion: `Created by template ${template?.name} . ${component.description ?? ""}`,
                }),
            );
        const complaint = created.includes(undefined)
            ? "Could not add modules. The following errors already exists: "
            : "";
        return complaint + (created.some(Boolean) ? "Modules successfully added" : "");
    },
};
