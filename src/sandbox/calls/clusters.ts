import type { Row } from "../types";
import type { Call, Handlers } from "../wire/call";
import { NO_ID, refuse } from "../wire/reply";
import { encode } from "../wire/text";
import { CLUSTER_OS, randomName } from "./agents";
import { createModule } from "./module-rows";

const STATUS_MODULE = encode("Cluster status");

export const clusterCalls: Handlers = {
    "set new_cluster": create,
    "get cluster_id_by_name": (call) => call.scalar(visible(call, call.named("tcluster", "name", call.id)).id),
    "get cluster_status"(call) {
        const cluster = visible(call, call.db.first("tcluster", { id: call.id }));
        const module = call.db.first("tagente_modulo", { id_agente: cluster.id_agent, nombre: STATUS_MODULE });
        return call.scalar(
            call.db.first("tagente_estado", { id_agente_modulo: module?.id_agente_modulo })?.estado ?? NO_ID,
        );
    },
};

function visible(call: Call, cluster: Row | undefined): Row {
    if (!cluster) refuse(call.scalar(NO_ID));
    return call.rights.can("AR", cluster.group) ? cluster : refuse("The user cannot access to the cluster");
}

/** A cluster comes with an agent of its own, which holds its status module. */
function create(call: Call): string {
    const values = call.columns(["name", "cluster_type", "description", "group"]);
    const { name, description, group } = values;
    call.require("AW", group);
    if (call.db.first("tcluster", { name })) return "A cluster with this name already exist.";
    if (!name?.trim()) return "Agent name cannot be empty.";
    const id_agente = call.insert("tagente", {
        nombre: randomName(),
        alias: name,
        comentarios: description,
        id_grupo: group,
        id_os: CLUSTER_OS,
        modo: 1,
    });
    const id = call.insert("tcluster", { ...values, id_agent: id_agente });
    createModule(call, { id_agente }, STATUS_MODULE, {
        id_modulo: 5,
        id_tipo_modulo: 1,
        prediction_module: 5,
        custom_integer_1: id,
        min_warning: 1,
        min_critical: 2,
    });
    return id;
}
