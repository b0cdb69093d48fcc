/** The unique keys besides the auto-increment ids, one at most per table. */
export const UNIQUE_KEYS: Record<string, string[]> = {
    tusuario: ["id_user"],
    talert_commands: ["name"],
    talert_calendar: ["name"],
    talert_template_modules: ["id_agent_module", "id_alert_template", "id_policy_alerts"],
    tagent_custom_data: ["id_field", "id_agent"],
    tgis_data_status: ["tagente_id_agente"],
    tpolicy_agents: ["id_policy", "id_agent", "id_node"],
    tpolicy_groups: ["id_policy", "id_group"],
    tpolicy_modules: ["id_policy", "name"],
};

export interface ForeignKey {
    table: string;
    column: string;
    parent: string;
    parentColumn: string;
    /** Whether deleting the parent empties the column. Otherwise it deletes the row. */
    setsNull: boolean;
}

export const FOREIGN_KEYS: ForeignKey[] = [
    "tagent_secondary_group.id_agent tagente.id_agente",
    "tagent_secondary_group.id_group tgrupo.id_grupo",
    "tagent_custom_data.id_agent tagente.id_agente",
    "tagent_custom_data.id_field tagent_custom_fields.id_field",
    "tgis_data_status.tagente_id_agente tagente.id_agente",
    "talert_templates.id_alert_action talert_actions.id null",
    "talert_template_modules.id_agent_module tagente_modulo.id_agente_modulo",
    "talert_template_modules.id_alert_template talert_templates.id",
    "talert_template_module_actions.id_alert_template_module talert_template_modules.id",
    "talert_template_module_actions.id_alert_action talert_actions.id",
    "talert_special_days.id_calendar talert_calendar.id",
    "tplanned_downtime_agents.id_downtime tplanned_downtime.id",
    "tplanned_downtime_modules.id_downtime tplanned_downtime.id",
    "tevent_comment.id_event tevento.id_evento",
    "tpolicy_alerts.id_policy tpolicies.id",
    "tpolicy_alerts.id_alert_template talert_templates.id",
    "tpolicy_alerts_actions.id_policy_alert tpolicy_alerts.id",
    "tpolicy_alerts_actions.id_alert_action talert_actions.id",
    "tpolicy_collections.id_policy tpolicies.id",
    "tpolicy_collections.id_collection tcollection.id",
    "tpolicy_modules_inventory.id_policy tpolicies.id",
    "tpolicy_modules_inventory.id_module_inventory tmodule_inventory.id_module_inventory",
].map((entry) => {
    const [table = "", column = "", parent = "", parentColumn = "", rule] = entry.split(/[. ]/);
    return { table, column, parent, parentColumn, setsNull: rule === "null" };
});
