import { groupsOf } from "../calls/agent-reads";
import { addState, deleteModule } from "../calls/module-rows";
import { now } from "../clock";
import { pick, type Store } from "../store/store";
import type { PolicyQueue, Row } from "../types";
import { unfinished } from "./shared";

const POLL_MILLISECONDS = 5;
const ALERTS = "talert_template_modules";
const ACTIONS = "talert_template_module_actions";
const MARKED_TABLES = ["alerts", "modules", "groups", "plugins", "collections", "modules_inventory"];

/** Starts the stand-in for the Enterprise server, and returns the function that stops it. */
export function workQueue(db: Store, queue: PolicyQueue): () => void {
    const firstSeen = new WeakMap<Row, number>();
    const timer = setInterval(() => {
        for (const entry of queue.running ? unfinished(db) : []) {
            if (!firstSeen.has(entry)) firstSeen.set(entry, Date.now());
            if (Date.now() - firstSeen.get(entry)! < queue.delay) continue;
            work(db, entry, queue);
            db.update("tpolicy_queue", { id: entry.id }, { progress: 100, end_utimestamp: now() });
        }
    }, POLL_MILLISECONDS).unref();
    return () => clearInterval(timer);
}

function work(db: Store, entry: Row, queue: PolicyQueue): void {
    const policy = { id_policy: entry.id_policy };
    const everyAgent = entry.id_agent === "0";
    if (everyAgent && entry.operation !== "delete") followGroups(db, entry.id_policy!);

    for (const link of db.all("tpolicy_agents", everyAgent ? policy : { ...policy, id_agent: entry.id_agent })) {
        const marked = link.pending_delete === "1";
        if (entry.operation === "delete" || (marked && queue.dropsMarkedAgents)) {
            syncAgent(db, link, { leaving: true });
            db.remove("tpolicy_agents", { id: link.id });
        } else if (!marked) {
            syncAgent(db, link, { leaving: false });
            db.update("tpolicy_agents", { id: link.id }, { policy_applied: 1, last_apply_utimestamp: now() });
        }
    }
    if (!everyAgent) return;
    for (const table of MARKED_TABLES) db.remove(`tpolicy_${table}`, { ...policy, pending_delete: 1 });
    for (const alert of db.all("tpolicy_alerts", policy)) {
        const orphan = alert.id_policy_module !== "0" && !db.first("tpolicy_modules", { id: alert.id_policy_module });
        if (orphan) db.remove("tpolicy_alerts", { id: alert.id });
    }
    db.update("tpolicy_groups", policy, { policy_applied: 1, last_apply_utimestamp: now() });
    db.update("tpolicies", { id: entry.id_policy }, { status: 0 });
}

/** Adds the agents of the policy's groups, and marks those that only a marked group holds. */
function followGroups(db: Store, id_policy: string): void {
    const links = db.all("tpolicy_groups", { id_policy });
    if (links.length === 0) return;
    const withSecondary = db.first("tpolicies", { id: id_policy })?.apply_to_secondary_groups === "1";
    for (const agent of db.all("tagente")) {
        const groups = withSecondary ? groupsOf(db, agent) : [agent.id_grupo];
        const holders = links.filter((link) => link.id_group === "0" || groups.includes(link.id_group!));
        const member = { id_policy, id_agent: agent.id_agente };
        if (holders.some((link) => link.pending_delete === "0")) {
            if (!db.first("tpolicy_agents", member)) db.insert("tpolicy_agents", member);
        } else if (holders.length > 0) {
            db.update("tpolicy_agents", member, { pending_delete: 1 });
        }
    }
}

/** Brings one agent in line with the policy, or takes the policy off it. */
function syncAgent(db: Store, link: Row, { leaving }: { leaving: boolean }): void {
    const id_agente = link.id_agent!;
    if (!db.first("tagente", { id_agente })) return;
    const goes = (row: Row): boolean => leaving || row.pending_delete === "1";
    for (const module of db.all("tpolicy_modules", { id_policy: link.id_policy })) {
        syncModule(db, id_agente, module, goes(module));
    }
    for (const alert of db.all("tpolicy_alerts", { id_policy: link.id_policy })) {
        const which =
            alert.id_policy_module === "0"
                ? { nombre: alert.name_extern_module }
                : { id_policy_module: alert.id_policy_module };
        const module = db.first("tagente_modulo", { ...which, id_agente, delete_pending: 0 });
        if (module) syncAlert(db, module, alert, goes(alert));
    }
}

/** A module of the same name is adopted: it keeps its own settings, and stays when the policy leaves. */
function syncModule(db: Store, id_agente: string, source: Row, goes: boolean): void {
    const { id, name, description, id_module, ...shared } = source;
    const values = db.known("tagente_modulo", {
        ...shared,
        nombre: name,
        descripcion: description,
        id_modulo: id_module,
        id_policy_module: id,
    });
    const module = db.first("tagente_modulo", { id_agente, id_policy_module: id, delete_pending: 0 });
    const where = { id_agente_modulo: module?.id_agente_modulo };
    if (goes) {
        if (module?.policy_linked === "1" && module.policy_adopted === "0") deleteModule(db, module);
        else db.update("tagente_modulo", where, { id_policy_module: 0, policy_linked: 0, policy_adopted: 0 });
    } else if (module) {
        if (module.policy_linked === "1") db.update("tagente_modulo", where, values);
    } else if (db.first("tagente_modulo", { id_agente, nombre: name })) {
        db.update(
            "tagente_modulo",
            { id_agente, nombre: name, id_policy_module: 0 },
            { id_policy_module: id, policy_adopted: 1 },
        );
    } else {
        addState(db, db.insert("tagente_modulo", { ...values, id_agente, policy_linked: 1 }));
    }
}

function syncAlert(db: Store, module: Row, source: Row, goes: boolean): void {
    const key = { id_agent_module: module.id_agente_modulo, id_policy_alerts: source.id };
    if (goes) {
        db.remove(ALERTS, key);
        return;
    }
    const id = db.first(ALERTS, key)?.id ?? db.insert(ALERTS, { ...key, id_alert_template: source.id_alert_template });
    db.update(ALERTS, { id }, pick(source, ["disabled", "standby"]));
    db.remove(ACTIONS, { id_alert_template_module: id });
    for (const action of db.all("tpolicy_alerts_actions", { id_policy_alert: source.id })) {
        db.insert(ACTIONS, {
            ...pick(action, ["id_alert_action", "fires_min", "fires_max"]),
            id_alert_template_module: id,
        });
    }
}
