import { like } from "../store/column";
import { pick, type Store } from "../store/store";
import type { Row } from "../types";
import { type Call, type Handlers, sanitize } from "../wire/call";
import { crash, json } from "../wire/reply";

export const agentReadCalls: Handlers = {
    "get agent_name": (call) => call.scalar(call.agent(call.id, "AR", call.format).nombre),
    "get agent_alias": (call) => call.scalar(call.agent(call.id, "AR", call.format).alias),
    "get agent_id"(call) {
        const idOf = (name: string): number =>
            Number(call.db.first("tagente", { nombre: sanitize(name, call.release) })?.id_agente ?? 0);
        if (!call.separated) return call.scalar(idOf(call.other));
        // The key 0 alone makes a PHP array a list.
        if (call.other === "0") return call.list([idOf("0")]);
        return call.list(Object.fromEntries(call.slots.map((name) => [name, idOf(name)])));
    },
    "get agents_id_name_by_alias"(call) {
        const agents = call.id2 === "strict" ? call.db.all("tagente", { alias: call.id }) : call.agentsByAlias(call.id);
        if (agents.length === 0) return "Alias does not match any agent.";
        const data = { ...agents.map((agent) => pick(agent, ["alias", "nombre", "id_agente"])) };
        return json({ type: "json", data }, call.release);
    },
    "get total_agents"(call) {
        call.require("AR", call.id, call.format);
        const agents = call.db.all("tagente").filter((agent) => call.rights.reaches(agent, "AR"));
        const group = Number(call.id);
        return call.scalar(agents.filter((agent) => !group || groupsOf(call.db, agent).includes(String(group))).length);
    },
    "get all_agents": allAgents,
};

/** An agent's primary group, then its secondary ones. */
export function groupsOf(db: Store, agent: Row): string[] {
    const secondary = db.all("tagent_secondary_group", { id_agent: agent.id_agente });
    return [agent.id_grupo!, ...secondary.map((link) => link.id_group!)];
}

/** The states of an agent's enabled modules. */
export function moduleStates(db: Store, agent: Row): Row[] {
    return db
        .all("tagente_modulo", { id_agente: agent.id_agente, disabled: 0 })
        .flatMap((module) => db.all("tagente_estado", { id_agente_modulo: module.id_agente_modulo }));
}

/** An agent's worst module state: 1 critical, 2 warning, 3 unknown, 0 normal, or 5 if no module has run. */
export function agentStatus(db: Store, agent: Row): number {
    const states = moduleStates(db, agent).map((state) => Number(state.estado));
    return [1, 2, 3, 0].find((status) => states.includes(status)) ?? 5;
}

function allAgents(call: Call): string {
    const { db } = call;
    call.require("AR", 0, call.format);
    const [os, group, status, alias, , separator, withChildren] = call.slots;
    const groups = new Set(group?.split(","));
    if (withChildren === "1") {
        for (const parent of groups) for (const child of db.all("tgrupo", { parent })) groups.add(child.id_grupo!);
    }
    const wanted = ["normal", "critical", "warning", "unknown", "alert_fired", "no_modules"].indexOf(status ?? "");
    const rows = db
        .all("tagente", os ? { disabled: 0, id_os: os } : { disabled: 0 })
        .filter((agent) => groupsOf(db, agent).some((id) => call.rights.can("AR", id)))
        .filter((agent) => !group || groupsOf(db, agent).some((id) => groups.has(id)))
        .filter((agent) => !alias || like(agent.alias, `%${alias}%`))
        .flatMap((agent) =>
            db.all("tconfig_os", { id_os: agent.id_os }).map(({ name }) => ({
                ...pick(agent, ["id_agente", "alias", "direccion", "comentarios"]),
                name,
                ...pick(agent, ["url_address", "nombre"]),
                status: agentStatus(db, agent),
            })),
        );
    if (rows.length === 0) crash();
    const matching = rows.filter((row) => !status || row.status === wanted);
    return matching.length > 0 ? call.list(matching, separator || ";") : "No agents retrieved.";
}
