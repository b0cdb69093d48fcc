import { words } from "../store/store";
import type { Row } from "../types";
import type { Call } from "../wire/call";
import { fromBase64 } from "../wire/text";

/** The column behind each field of `tree_agents` and `module_properties`. */
export type Fields = ReadonlyMap<string, string>;

/** Reads entries of the form `field` or `field=column`. Each field takes the prefix; its column does not. */
function fields(prefix: string, list: string): Fields {
    return new Map(
        words(list)
            .map((entry) => entry.split("="))
            .map(([field, column]) => [prefix + field, (column ?? field)!]),
    );
}

export const GROUP_FIELDS = fields(
    "",
    `group_id=id_grupo group_name=nombre group_parent=parent disabled custom_id group_description=description
    group_contact=contact group_other=other`,
);
export const AGENT_KEYS = fields("", "agent_id=id_agente agent_id_group=id_grupo alias");
export const AGENT_FIELDS = fields(
    "agent_",
    `direction=direccion comentary=comentarios last_contant=ultimo_contacto mode=modo interval=intervalo id_os
    os_version version=agent_version last_remote_contact=ultimo_contacto_remoto disabled id_parent custom_id
    server_name cascade_protection cascade_protection_module name=nombre`,
);
export const MODULE_FIELDS = fields(
    "module_",
    `id_agent=id_agente id_module_type=id_tipo_modulo description=descripcion name=nombre max min
    interval=module_interval tcp_port tcp_send tcp_rcv snmp_community snmp_oid ip_target id_module_group flag
    id_module=id_modulo disabled id_export plugin_user plugin_pass plugin_parameter id_plugin post_process
    prediction_module max_timeout max_retries custom_id history_data min_warning max_warning str_warning min_critical
    max_critical str_critical min_ff_event delete_pending plugin_macros=macros macros=module_macros critical_inverse
    warning_inverse`,
);
export const STATE_FIELDS = fields(
    "module_",
    `id_agent_state=id_agente_estado data=datos timestamp state=estado last_try utimestamp current_interval running_by
    last_execution_try status_changes last_status`,
);
export const ALERT_FIELDS = {
    alert: fields(
        "alert_",
        `template_modules_id=id id_alert_template internal_counter last_fired last_reference times_fired disabled
        force_execution template_modules_priority=priority`,
    ),
    template: fields(
        "alert_",
        `templates_id=id type value matches_value max_value min_value time_threshold max_alerts min_alerts time_from
        time_to monday tuesday wednesday thursday friday saturday sunday recovery_notify field2_recovery
        field3_recovery templates_name=name templates_description=description templates_priority=priority
        templates_id_group=id_group templates_field1=field1 templates_field2=field2 templates_field3=field3`,
    ),
    link: fields(
        "alert_",
        "template_module_actions_id=id id_alert_action id_alert_template_module fires_min fires_max",
    ),
    action: fields(
        "alert_",
        `actions_id=id actions_name=name id_alert_command actions_id_group=id_group actions_field1=field1
        actions_field2=field2 actions_field3=field3`,
    ),
    command: fields("alert_", "command internal commands_id=id commands_name=name commands_description=description"),
};

const moduleNames = [...MODULE_FIELDS.keys()];
const afterState = moduleNames.indexOf("module_plugin_macros");

/** The fields of a module, in the order of a reply that was given no list. */
export const ALL_MODULE_FIELDS = [
    "module_id_agent_modulo",
    ...moduleNames.slice(0, afterState),
    ...STATE_FIELDS.keys(),
    ...moduleNames.slice(afterState),
];

/** The slots that `tree_agents` and `module_properties` share: a separator, a replacement and a field list. */
export class FieldRequest {
    readonly names: string[];
    private readonly separator: string;
    /** What stands in for the two characters `\n` in stored text. */
    private readonly newline: string;

    constructor(
        private readonly call: Call,
        allNames: string[],
    ) {
        const list = call.separated ? call.text(2).trim() : "";
        this.names = list ? list.split(",").map((name) => name.trim()) : allNames;
        this.separator = call.separated ? call.text(0) : call.other || ";";
        this.newline = call.separated ? call.text(1) : " ";
    }

    /** The part of `available` that was asked for. */
    among(available: Fields): Fields {
        return new Map(this.names.filter((name) => available.has(name)).map((name) => [name, available.get(name)!]));
    }

    /** One row of the reply, from several stored rows. NULL and the columns of a missing row read as empty. */
    row(type: string, ...sources: [Fields, Row | undefined][]): Row {
        const row: Row = {};
        for (const [wanted, source] of sources) {
            for (const [name, column] of wanted) {
                const value = source?.[column] ?? "";
                row[name] = value.includes("\\") ? value.split("\\n").join(this.newline) : value;
            }
        }
        if (row.module_macros) row.module_macros = fromBase64(row.module_macros);
        row.type_row = type;
        return row;
    }

    reply(rows: Row[]): string {
        return this.call.render({ type: "array", data: rows, list_index: this.names }, this.separator);
    }
}

export const MODULE_KEY = fields("", "module_id_agent_modulo=id_agente_modulo");
export const ALERT_KEY = fields("", "alert_id_agent_module=id_agent_module");
