import type { Store } from "../store/store";
import type { Row } from "../types";
import type { Call, Handlers } from "../wire/call";
import { crash } from "../wire/reply";
import {
    AGENT_FIELDS,
    AGENT_KEYS,
    ALERT_FIELDS,
    ALERT_KEY,
    ALL_MODULE_FIELDS,
    FieldRequest,
    GROUP_FIELDS,
    MODULE_FIELDS,
    MODULE_KEY,
    STATE_FIELDS,
} from "./fields";

/** Above this many rows a JSON reply exhausts PHP's usual memory limit. */
const MAX_JSON_ROWS = 15_000;
const SECRETS = ["module_plugin_user", "module_plugin_pass", "module_plugin_macros"];
const ALL_FIELDS = [
    "type_row",
    ...[GROUP_FIELDS, AGENT_KEYS, AGENT_FIELDS].flatMap((fields) => [...fields.keys()]),
    ...ALL_MODULE_FIELDS,
    ...[ALERT_KEY, ...Object.values(ALERT_FIELDS)].flatMap((fields) => [...fields.keys()]),
];

export const treeCalls: Handlers = { "get tree_agents": tree };

function tree(call: Call): string {
    const { db, rights } = call;
    const request = new FieldRequest(call, ALL_FIELDS);
    const agentFields = request.among(AGENT_FIELDS);
    const stateFields = request.among(STATE_FIELDS);
    const withSecrets = request.among(MODULE_FIELDS);
    const withoutSecrets = new Map([...withSecrets].filter(([name]) => !SECRETS.includes(name)));
    const alertRows = alertReader(db, request);

    const rows: Row[] = [];
    let writableGroups = 0;
    for (const group of db.all("tgrupo").filter(({ id_grupo }) => rights.can("AR", id_grupo))) {
        rows.push(request.row("group", [GROUP_FIELDS, group]));
        if (rights.can("AW", group.id_grupo)) writableGroups++;
        const moduleFields = writableGroups > 0 ? withSecrets : withoutSecrets;

        for (const agent of members(db, group)) {
            // The console selects the secrets once more for each writable group, and SQL refuses a repeated column.
            if (writableGroups > 1 && withSecrets.size > withoutSecrets.size) crash();
            rows.push(request.row("agent", [AGENT_KEYS, agent], [agentFields, agent]));
            if (moduleFields.size + stateFields.size === 0 && !alertRows) continue;

            for (const module of db.all("tagente_modulo", { id_agente: agent.id_agente })) {
                const state = db.first("tagente_estado", { id_agente_modulo: module.id_agente_modulo });
                if (!state || state.id_agente !== agent.id_agente) continue;
                rows.push(request.row("module", [MODULE_KEY, module], [moduleFields, module], [stateFields, state]));
                if (alertRows) rows.push(...alertRows(module));
            }
        }
    }
    if (call.format === "json" && rows.length > MAX_JSON_ROWS) crash();
    return request.reply(rows);
}

/** A group's agents. Under its primary group an agent is listed once for each secondary group that it has. */
function members(db: Store, group: Row): Row[] {
    const own = db.all("tagente", { id_grupo: group.id_grupo }).flatMap((agent) => {
        const copies = db.all("tagent_secondary_group", { id_agent: agent.id_agente }).length;
        return Array<Row>(Math.max(copies, 1)).fill(agent);
    });
    const guests = db
        .all("tagent_secondary_group", { id_group: group.id_grupo })
        .flatMap((link) => db.all("tagente", { id_agente: link.id_agent }))
        .filter((agent) => agent.id_grupo !== group.id_grupo);
    return [...own, ...guests];
}

/** Lists a module's alerts, one row per action; `undefined` if no alert field was asked for. */
function alertReader(db: Store, request: FieldRequest): ((module: Row) => Row[]) | undefined {
    const wanted = Object.values(ALERT_FIELDS).map((fields) => request.among(fields));
    if (wanted.every((fields) => fields.size === 0)) return undefined;
    return (module) =>
        db.all("talert_template_modules", { id_agent_module: module.id_agente_modulo }).flatMap((alert) => {
            const template = db.first("talert_templates", { id: alert.id_alert_template });
            const links = db.all("talert_template_module_actions", { id_alert_template_module: alert.id });
            return (links.length > 0 ? links : [undefined]).map((link) => {
                const action = link && db.first("talert_actions", { id: link.id_alert_action });
                const command = action && db.first("talert_commands", { id: action.id_alert_command });
                const sources = [alert, template, link, action, command];
                const parts = wanted.map((fields, index): [typeof fields, Row | undefined] => [fields, sources[index]]);
                return request.row("alert", [ALERT_KEY, alert], ...parts);
            });
        });
}
