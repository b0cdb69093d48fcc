/** The hand-written constants of the extension's PHP, which explains them. A test holds the two copies together. */

export const DENIED = `tconfig tcredential_store tpassword_history treset_pass treset_pass_history tsessions_php ttoken
        tuser_double_auth tmetaconsole_setup tusuario.password tusuario.api_token tusuario.auth_token_secret
        tusuario.ehorus_user_level_pass tusuario.integria_user_level_pass`;

export const CENTRAL = `talert_actions talert_commands talert_templates talert_calendar talert_special_days tplugin
        ttag tmodule_group tcategory tgrupo tusuario tusuario_perfil tperfil`;

export type Rule = "verbs" | "unique" | "fixed" | "stock";

export const RULES: Record<string, Partial<Record<Rule, string>>> = {
    talert_actions: { verbs: "insert update delete", unique: "name" },
    talert_commands: { verbs: "insert update delete", unique: "name", stock: "internal 1" },
    talert_templates: { verbs: "insert update delete", unique: "name" },
    talert_template_modules: {
        verbs: "insert update",
        unique: "id_agent_module id_alert_template",
        fixed: "id_agent_module id_alert_template",
    },
    talert_template_module_actions: { verbs: "insert update delete", fixed: "id_alert_template_module" },
    talert_calendar: { verbs: "insert update delete", unique: "name", stock: "id 1" },
    talert_special_days: { verbs: "insert update delete", unique: "id_calendar id_group date" },
    tplanned_downtime: { verbs: "update delete", unique: "name", fixed: "executed" },
    tplanned_downtime_agents: {
        verbs: "insert update delete",
        unique: "id_downtime id_agent",
        fixed: "id_downtime id_agent",
    },
    tplanned_downtime_modules: { verbs: "insert delete", unique: "id_downtime id_agent_module" },
    tagente: { verbs: "update", fixed: "nombre" },
    tagente_modulo: { verbs: "update", fixed: "nombre id_agente delete_pending" },
    ttipo_modulo: { verbs: "insert", unique: "nombre" },
    tplugin: { verbs: "insert update delete", unique: "name", stock: "no_delete 1" },
    ttag: { verbs: "insert update delete", unique: "name" },
    ttag_module: { verbs: "insert delete", unique: "id_tag id_agente_modulo" },
    tmodule_group: { verbs: "insert update delete", unique: "name" },
    tcategory: { verbs: "insert update delete", unique: "name" },
    tagent_custom_fields: { verbs: "insert update delete", unique: "name" },
    tagent_custom_data: { verbs: "insert update delete", unique: "id_field id_agent" },
    tgrupo: { verbs: "update", unique: "nombre" },
    tusuario: { verbs: "update" },
    tusuario_perfil: { verbs: "insert update delete", fixed: "id_usuario" },
    tperfil: { verbs: "update", unique: "name" },
    tevent_filter: { verbs: "update", unique: "id_name" },
    tevent_response: { verbs: "update", unique: "name" },
};

export const LINKS: Record<string, string> = {
    "talert_actions.id": `talert_template_module_actions.id_alert_action talert_templates.id_alert_action
        tpolicy_alerts_actions.id_alert_action tevent_alert_action.id_alert_action tlog_alert_action.id_alert_action`,
    "talert_commands.id": "talert_actions.id_alert_command",
    "talert_templates.id": "talert_template_modules.id_alert_template tpolicy_alerts.id_alert_template",
    "talert_template_modules.id": "talert_template_module_actions.id_alert_template_module",
    "talert_calendar.id": "talert_special_days.id_calendar talert_templates.special_day?",
    "tagente.id_agente": `tagent_custom_data.id_agent tplanned_downtime_agents.id_agent
        tplanned_downtime_modules.id_agent tagente.id_parent?`,
    "tagente_modulo.id_agente_modulo": `talert_template_modules.id_agent_module ttag_module.id_agente_modulo
        tplanned_downtime_modules.id_agent_module tagente_modulo.parent_module_id? tagente.safe_mode_module?
        tagente.cascade_protection_module?`,
    "ttipo_modulo.id_tipo": "tagente_modulo.id_tipo_modulo",
    "tplugin.id": "tagente_modulo.id_plugin? tnetwork_component.id_plugin? tpolicy_modules.id_plugin?",
    "ttag.id_tag": "ttag_module.id_tag ttag_policy_module.id_tag tusuario_perfil.tags*",
    "tmodule_group.id_mg": `tagente_modulo.id_module_group? tnetwork_component.id_module_group?
        tlocal_component.id_module_group? tpolicy_modules.id_module_group? treport_content.id_module_group?
        treport_content_template.id_module_group? tnetwork_map.id_module_group? tcontainer_item.id_module_group?`,
    "tcategory.id": `tagente_modulo.id_category? tnetwork_component.id_category? tlocal_component.id_category?
        tpolicy_modules.id_category?`,
    "tagent_custom_fields.id_field": "tagent_custom_data.id_field",
    "tconfig_os.id_os": "tagente.id_os?",
    "tgrupo.id_grupo": `talert_actions.id_group? talert_commands.id_group? talert_templates.id_group?
        talert_calendar.id_group? talert_special_days.id_group? tplanned_downtime.id_group? tagente.id_grupo
        tgrupo.parent? tusuario_perfil.id_grupo? tevent_filter.id_group_filter? tevent_response.id_group?`,
    "tusuario.id_user": "tusuario_perfil.id_usuario",
    "tperfil.id_perfil": "tusuario_perfil.id_perfil",
    "tevent_filter.id_filter": "tusuario.default_event_filter?",
};

export const NOUNS: Record<string, string> = {
    talert_actions: "alert actions",
    talert_templates: "alert templates",
    talert_template_modules: "alerts",
    talert_template_module_actions: "alerts",
    talert_special_days: "special days",
    tagente_modulo: "modules",
    ttag_module: "modules",
    tagent_custom_data: "agents",
    tusuario_perfil: "grants",
    tpolicy_alerts: "policy alerts",
    tpolicy_alerts_actions: "policy alerts",
    tpolicy_modules: "policy modules",
    ttag_policy_module: "policy modules",
    tevent_alert_action: "event alerts",
    tlog_alert_action: "log alerts",
    tnetwork_component: "remote components",
    tlocal_component: "local components",
    treport_content: "report items",
    treport_content_template: "report template items",
    tnetwork_map: "network maps",
    tcontainer_item: "graph container items",
};
