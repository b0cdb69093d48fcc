/**
 * What the comparison knows about the console's tables. It takes nothing from the provider's declarations: every
 * column that a database has is configuration, unless it is named here as a key or as written at run time.
 */

export interface Table {
    name: string;
    /** The row's own number, which differs from console to console. */
    key?: string;
    /** The columns that the server, a software agent or the console's bookkeeping write. */
    runtime?: readonly string[];
    /** For each column that holds an id, or ids joined by commas, the table that they lead to. */
    references?: Readonly<Record<string, string>>;
}

/** Rows of another table that belong to an object, and are compared as one more of its columns. */
export interface Part extends Table {
    /** The column that holds the object's id. */
    owner: string;
}

export interface Subject extends Table {
    title: string;
    key: string;
    parts?: readonly Part[];
}

/** For each table that an id can lead to: its key, and the columns that name a row in any console. */
export const NAMES: Readonly<Record<string, readonly [key: string, ...names: string[]]>> = {
    tagente: ["id_agente", "nombre"],
    tagente_modulo: ["id_agente_modulo", "id_agente", "nombre"],
    talert_template_modules: ["id", "id_agent_module", "id_alert_template"],
    talert_templates: ["id", "name"],
    talert_actions: ["id", "name"],
    talert_commands: ["id", "name"],
    talert_calendar: ["id", "name"],
    tplugin: ["id", "name"],
    tplanned_downtime: ["id", "name"],
    tusuario_perfil: ["id_up", "id_usuario", "id_perfil", "id_grupo"],
    tperfil: ["id_perfil", "name"],
    tgrupo: ["id_grupo", "nombre"],
    tconfig_os: ["id_os", "name"],
    tmodule_group: ["id_mg", "name"],
    tcategory: ["id", "name"],
    ttag: ["id_tag", "name"],
    tagent_custom_fields: ["id_field", "name"],
    taddress: ["id_a", "ip"],
};

const words = (text: string): string[] => text.trim().split(/\s+/);

export const SUBJECTS: readonly Subject[] = [
    {
        title: "Agents",
        name: "tagente",
        key: "id_agente",
        runtime: words(`
            ultimo_contacto ultimo_contacto_remoto agent_version remote satellite_server disabled_by_downtime
            normal_count warning_count critical_count unknown_count notinit_count total_count fired_count
            update_module_count update_alert_count update_secondary_groups`),
        references: {
            id_grupo: "tgrupo",
            id_os: "tconfig_os",
            id_parent: "tagente",
            cascade_protection_module: "tagente_modulo",
            safe_mode_module: "tagente_modulo",
        },
        parts: [
            { name: "tagent_custom_data", owner: "id_agent", references: { id_field: "tagent_custom_fields" } },
            { name: "tagent_secondary_group", key: "id", owner: "id_agent", references: { id_group: "tgrupo" } },
            { name: "taddress_agent", key: "id_ag", owner: "id_agent", references: { id_a: "taddress" } },
        ],
    },
    {
        title: "Modules",
        name: "tagente_modulo",
        key: "id_agente_modulo",
        runtime: words(`
            flag delete_pending dynamic_next last_compact debug_content extended_info
            quiet_by_downtime disabled_by_downtime disabled_by_safe_mode`),
        references: {
            id_agente: "tagente",
            id_module_group: "tmodule_group",
            id_plugin: "tplugin",
            id_category: "tcategory",
            parent_module_id: "tagente_modulo",
        },
        parts: [{ name: "ttag_module", owner: "id_agente_modulo", references: { id_tag: "ttag" } }],
    },
    {
        title: "Alerts",
        name: "talert_template_modules",
        key: "id",
        runtime: words("internal_counter last_fired last_reference times_fired force_execution disabled_by_downtime"),
        references: { id_agent_module: "tagente_modulo", id_alert_template: "talert_templates" },
        parts: [
            {
                name: "talert_template_module_actions",
                key: "id",
                owner: "id_alert_template_module",
                runtime: words("last_execution recovered"),
                references: { id_alert_action: "talert_actions" },
            },
        ],
    },
    {
        title: "Templates",
        name: "talert_templates",
        key: "id",
        runtime: ["previous_name"],
        references: { id_alert_action: "talert_actions", id_group: "tgrupo", special_day: "talert_calendar" },
    },
    {
        title: "Actions",
        name: "talert_actions",
        key: "id",
        runtime: ["previous_name"],
        references: { id_alert_command: "talert_commands", id_group: "tgrupo" },
    },
    {
        title: "Commands",
        name: "talert_commands",
        key: "id",
        runtime: ["previous_name"],
        references: { id_group: "tgrupo" },
    },
    { title: "Plugins", name: "tplugin", key: "id" },
    {
        title: "Downtimes",
        name: "tplanned_downtime",
        key: "id",
        runtime: words("executed id_user"),
        references: { id_group: "tgrupo" },
        parts: [
            {
                name: "tplanned_downtime_agents",
                key: "id",
                owner: "id_downtime",
                runtime: ["manually_disabled"],
                references: { id_agent: "tagente" },
            },
            {
                name: "tplanned_downtime_modules",
                key: "id",
                owner: "id_downtime",
                references: { id_agent: "tagente", id_agent_module: "tagente_modulo" },
            },
        ],
    },
    {
        title: "Grants",
        name: "tusuario_perfil",
        key: "id_up",
        runtime: ["assigned_by"],
        references: { id_perfil: "tperfil", id_grupo: "tgrupo", tags: "ttag" },
    },
];

/** Those of a row's columns that are configuration. */
export function configurationOf(table: Table | Part, columns: readonly string[]): string[] {
    const others = [table.key, "owner" in table ? table.owner : undefined, ...(table.runtime ?? [])];
    return columns.filter((column) => !others.includes(column));
}
