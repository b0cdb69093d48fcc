<?php

/**
 * Three API calls for pulumi-pandorafms: hello, read and write. They reach the columns in PULUMI_TABLES and no others.
 * The package's docs/extension.md describes the protocol.
 *
 * The console checks the login and nothing else, so every other check is here. Names of tables and columns reach SQL
 * only from the constants below, and values only as bound parameters. In those constants, a text is a list of words.
 */

const PULUMI_PROTOCOL = 1;
const PULUMI_MAX_REQUEST_BYTES = 2000000;
const PULUMI_MAX_BRACKETS = 50000;
const PULUMI_MAX_QUERIES = 100;
const PULUMI_MAX_CHANGES = 5000;
const PULUMI_PAGE_ROWS = 10000;
const PULUMI_REPLY_BYTES = 4000000;
const PULUMI_LOCK_SECONDS = 10;

// What the package's resources declare: each table's key, its verbs, and its columns by the form of their values.
// BEGIN GENERATED
const PULUMI_TABLES = [
    'tagent_custom_data' => [
        'key' => 'id_field id_agent',
        'verbs' => 'insert update delete',
        'number' => 'id_field id_agent',
        'text' => 'description',
    ],
    'tagent_custom_fields' => [
        'key' => 'id_field',
        'verbs' => 'update delete',
        'read' => 'id_field',
        'number' => 'display_on_front is_password_type is_link_enabled',
        'text' => 'name combo_values',
    ],
    'tagent_secondary_group' => [
        'key' => 'id',
        'verbs' => '',
        'read' => 'id id_agent',
    ],
    'tagente' => [
        'key' => 'id_agente',
        'verbs' => 'update',
        'read' => 'nombre modo agent_version id_grupo alias direccion comentarios id_os intervalo server_name
            disabled custom_id id_parent cascade_protection cascade_protection_module',
        'number' => 'id_agente alias_as_name quiet fixed_ip ignore_unknown update_gis_data vul_scan_enabled
            safe_mode_module cps',
        'text' => 'os_version url_address icon_path',
    ],
    'tagente_estado' => [
        'key' => 'id_agente_estado',
        'verbs' => '',
        'read' => 'id_agente_estado id_agente id_agente_modulo utimestamp',
    ],
    'tagente_modulo' => [
        'key' => 'id_agente_modulo',
        'verbs' => 'update',
        'read' => 'id_agente_modulo id_agente nombre module_interval quiet_by_downtime disabled_by_safe_mode
            id_tipo_modulo min_warning max_warning warning_inverse min_critical max_critical critical_inverse
            disabled history_data id_module_group post_process min max custom_id module_macros min_ff_event each_ff
            min_ff_event_normal min_ff_event_warning min_ff_event_critical ff_type ff_timeout disabled_types_event
            ignore_unknown id_plugin macros custom_string_1 custom_string_3',
        'readPassword' => 'custom_string_2',
        'number' => 'id_modulo id_category tcp_port percentage_warning percentage_critical module_ff_interval
            warning_time max_timeout max_retries quiet parent_module_id dynamic_interval dynamic_min dynamic_max
            dynamic_two_tailed made_enabled cps',
        'text' => 'ip_target tcp_send tcp_rcv descripcion str_warning str_critical unit critical_instructions
            warning_instructions unknown_instructions cron_interval plugin_user plugin_parameter snmp_community
            snmp_oid',
        'password' => 'plugin_pass',
    ],
    'talert_actions' => [
        'key' => 'id',
        'verbs' => 'insert update delete',
        'read' => 'id',
        'number' => 'id_alert_command id_group action_threshold create_wu_integria',
        'text' => 'name field1 field2 field3 field4 field5 field6 field7 field8 field9 field10 field11 field12
            field13 field14 field15 field16 field17 field18 field19 field20 field1_recovery field2_recovery
            field3_recovery field4_recovery field5_recovery field6_recovery field7_recovery field8_recovery
            field9_recovery field10_recovery field11_recovery field12_recovery field13_recovery field14_recovery
            field15_recovery field16_recovery field17_recovery field18_recovery field19_recovery field20_recovery',
    ],
    'talert_calendar' => [
        'key' => 'id',
        'verbs' => 'insert update delete',
        'read' => 'id',
        'number' => 'id_group',
        'text' => 'name description',
    ],
    'talert_commands' => [
        'key' => 'id',
        'verbs' => 'update delete',
        'read' => 'id internal',
        'number' => 'id_group',
        'text' => 'name command description',
        'json' => 'fields_descriptions fields_values fields_hidden',
    ],
    'talert_special_days' => [
        'key' => 'id',
        'verbs' => 'update',
        'read' => 'id date',
        'number' => 'day_code id_group id_calendar',
        'text' => 'description',
    ],
    'talert_template_module_actions' => [
        'key' => 'id',
        'verbs' => 'insert update delete',
        'read' => 'id',
        'number' => 'id_alert_template_module id_alert_action fires_min fires_max module_action_threshold',
    ],
    'talert_template_modules' => [
        'key' => 'id',
        'verbs' => 'insert update',
        'read' => 'id times_fired',
        'number' => 'id_agent_module id_alert_template disabled standby',
    ],
    'talert_templates' => [
        'key' => 'id',
        'verbs' => 'update',
        'read' => 'id name type min_value max_value value matches_value priority id_group monday tuesday wednesday
            thursday friday saturday sunday time_from time_to special_day time_threshold max_alerts min_alerts
            min_alerts_reset_counter recovery_notify',
        'number' => 'id_alert_action disable_event',
        'text' => 'math_function condition time_window description wizard_level field1 field2 field3 field4 field5
            field6 field7 field8 field9 field10 field11 field12 field13 field14 field15 field16 field17 field18
            field19 field20 field1_recovery field2_recovery field3_recovery field4_recovery field5_recovery
            field6_recovery field7_recovery field8_recovery field9_recovery field10_recovery field11_recovery
            field12_recovery field13_recovery field14_recovery field15_recovery field16_recovery field17_recovery
            field18_recovery field19_recovery field20_recovery',
        'json' => 'schedule',
    ],
    'tcategory' => [
        'key' => 'id',
        'verbs' => 'insert',
        'read' => 'id',
        'text' => 'name',
    ],
    'tconfig_os' => [
        'key' => 'id_os',
        'verbs' => '',
        'read' => 'id_os name',
    ],
    'tevent_filter' => [
        'key' => 'id_filter',
        'verbs' => 'update',
        'read' => 'id_filter id_name id_group_filter id_group event_type severity status id_agent id_agent_module
            pagination event_view_hr id_user_ack group_rep date_from date_to tag_with tag_without filter_only_alert',
        'number' => 'not_search search_recursive_groups search_secondary_groups',
        'text' => 'search source id_extra user_comment',
    ],
    'tevent_response' => [
        'key' => 'id',
        'verbs' => 'update',
        'read' => 'id name',
        'number' => 'display_command',
        'text' => 'description params',
    ],
    'tgis_data_status' => [
        'key' => 'tagente_id_agente',
        'verbs' => '',
        'read' => 'tagente_id_agente stored_latitude stored_longitude stored_altitude',
    ],
    'tgrupo' => [
        'key' => 'id_grupo',
        'verbs' => 'update',
        'read' => 'id_grupo nombre',
        'text' => 'password',
    ],
    'tmodule_group' => [
        'key' => 'id_mg',
        'verbs' => 'update delete',
        'read' => 'id_mg',
        'text' => 'name',
    ],
    'tperfil' => [
        'key' => 'id_perfil',
        'verbs' => 'update',
        'read' => 'id_perfil name',
        'number' => 'network_config_view network_config_edit network_config_management',
    ],
    'tplanned_downtime' => [
        'key' => 'id',
        'verbs' => 'update delete',
        'read' => 'id name id_group date_from date_to monday tuesday wednesday thursday friday saturday sunday
            periodically_time_from periodically_time_to periodically_day_from periodically_day_to type_downtime
            type_execution type_periodicity executed',
        'text' => 'description cron_interval_from cron_interval_to',
    ],
    'tplanned_downtime_agents' => [
        'key' => 'id',
        'verbs' => 'insert delete',
        'read' => 'id',
        'number' => 'id_downtime id_agent all_modules',
    ],
    'tplanned_downtime_modules' => [
        'key' => 'id',
        'verbs' => 'insert delete',
        'read' => 'id',
        'number' => 'id_downtime id_agent id_agent_module',
    ],
    'tplugin' => [
        'key' => 'id',
        'verbs' => 'insert update delete',
        'read' => 'id no_delete',
        'number' => 'max_timeout',
        'text' => 'name description execute parameters plugin_type',
        'json' => 'macros',
    ],
    'ttag' => [
        'key' => 'id_tag',
        'verbs' => 'update delete',
        'read' => 'id_tag',
        'text' => 'name description url email phone',
    ],
    'ttag_module' => [
        'key' => 'id_agente_modulo id_tag',
        'verbs' => '',
        'read' => 'id_agente_modulo id_tag',
    ],
    'ttipo_modulo' => [
        'key' => 'id_tipo',
        'verbs' => 'insert',
        'number' => 'id_tipo categoria',
        'text' => 'nombre descripcion icon',
    ],
    'tusuario' => [
        'key' => 'id_user',
        'verbs' => 'update',
        'read' => 'id_user',
        'number' => 'show_tips_startup not_login local_user allowed_ip_active',
        'text' => 'fullname firstname middlename lastname email phone comments timezone data_section allowed_ip_list',
        'json' => 'autorefresh_white_list',
    ],
    'tusuario_perfil' => [
        'key' => 'id_up',
        'verbs' => 'insert update delete',
        'read' => 'id_up',
        'number' => 'id_perfil id_grupo no_hierarchy',
        'text' => 'id_usuario tags assigned_by',
    ],
];
// END GENERATED

// Credentials and the console's settings stay out of reach, even if the list above should name them.
const PULUMI_DENIED = 'tconfig tcredential_store tpassword_history treset_pass treset_pass_history tsessions_php ttoken
    tuser_double_auth tmetaconsole_setup tusuario.password tusuario.api_token tusuario.auth_token_secret
    tusuario.ehorus_user_level_pass tusuario.integria_user_level_pass';

// A Metaconsole overwrites these tables on the nodes that it manages, so they are not written there.
const PULUMI_CENTRAL = 'talert_actions talert_commands talert_templates talert_calendar talert_special_days tplugin
    ttag tmodule_group tcategory tgrupo tusuario tusuario_perfil tperfil';

// The most that may be done to a table. One that is not here can only be read. No two rows share the `unique` columns,
// an update never changes the `fixed` ones, and a row with `stock` (a column and its value) is never made or deleted.
const PULUMI_RULES = [
    'talert_actions' => ['verbs' => 'insert update delete', 'unique' => 'name'],
    'talert_commands' => ['verbs' => 'insert update delete', 'unique' => 'name', 'stock' => 'internal 1'],
    'talert_templates' => ['verbs' => 'insert update delete', 'unique' => 'name'],
    'talert_template_modules' => [
        'verbs' => 'insert update',
        'unique' => 'id_agent_module id_alert_template',
        'fixed' => 'id_agent_module id_alert_template',
    ],
    'talert_template_module_actions' => ['verbs' => 'insert update delete', 'fixed' => 'id_alert_template_module'],
    'talert_calendar' => ['verbs' => 'insert update delete', 'unique' => 'name', 'stock' => 'id 1'],
    'talert_special_days' => ['verbs' => 'insert update delete', 'unique' => 'id_calendar id_group date'],
    'tplanned_downtime' => ['verbs' => 'update delete', 'unique' => 'name', 'fixed' => 'executed'],
    'tplanned_downtime_agents' => [
        'verbs' => 'insert update delete',
        'unique' => 'id_downtime id_agent',
        'fixed' => 'id_downtime id_agent',
    ],
    'tplanned_downtime_modules' => ['verbs' => 'insert delete', 'unique' => 'id_downtime id_agent_module'],
    'tagente' => ['verbs' => 'update', 'fixed' => 'nombre'],
    'tagente_modulo' => ['verbs' => 'update', 'fixed' => 'nombre id_agente delete_pending'],
    'ttipo_modulo' => ['verbs' => 'insert', 'unique' => 'nombre'],
    'tplugin' => ['verbs' => 'insert update delete', 'unique' => 'name', 'stock' => 'no_delete 1'],
    'ttag' => ['verbs' => 'insert update delete', 'unique' => 'name'],
    'ttag_module' => ['verbs' => 'insert delete', 'unique' => 'id_tag id_agente_modulo'],
    'tmodule_group' => ['verbs' => 'insert update delete', 'unique' => 'name'],
    'tcategory' => ['verbs' => 'insert update delete', 'unique' => 'name'],
    'tagent_custom_fields' => ['verbs' => 'insert update delete', 'unique' => 'name'],
    'tagent_custom_data' => ['verbs' => 'insert update delete', 'unique' => 'id_field id_agent'],
    'tgrupo' => ['verbs' => 'update', 'unique' => 'nombre'],
    'tusuario' => ['verbs' => 'update'],
    'tusuario_perfil' => ['verbs' => 'insert update delete', 'fixed' => 'id_usuario'],
    'tperfil' => ['verbs' => 'update', 'unique' => 'name'],
    'tevent_filter' => ['verbs' => 'update', 'unique' => 'id_name'],
    'tevent_response' => ['verbs' => 'update', 'unique' => 'name'],
];

// The columns that refer to each key. A value that is written to one must lead to a row, and a row that is referred to
// is not deleted. After `?`, 0 stands for none or all. After `*`, the column holds ids joined by commas.
const PULUMI_LINKS = [
    'talert_actions.id' => 'talert_template_module_actions.id_alert_action talert_templates.id_alert_action
        tpolicy_alerts_actions.id_alert_action tevent_alert_action.id_alert_action tlog_alert_action.id_alert_action',
    'talert_commands.id' => 'talert_actions.id_alert_command',
    'talert_templates.id' => 'talert_template_modules.id_alert_template tpolicy_alerts.id_alert_template',
    'talert_template_modules.id' => 'talert_template_module_actions.id_alert_template_module',
    'talert_calendar.id' => 'talert_special_days.id_calendar talert_templates.special_day?',
    'tagente.id_agente' => 'tagent_custom_data.id_agent tplanned_downtime_agents.id_agent
        tplanned_downtime_modules.id_agent tagente.id_parent?',
    'tagente_modulo.id_agente_modulo' => 'talert_template_modules.id_agent_module ttag_module.id_agente_modulo
        tplanned_downtime_modules.id_agent_module tagente_modulo.parent_module_id? tagente.safe_mode_module?
        tagente.cascade_protection_module?',
    'ttipo_modulo.id_tipo' => 'tagente_modulo.id_tipo_modulo',
    'tplugin.id' => 'tagente_modulo.id_plugin? tnetwork_component.id_plugin? tpolicy_modules.id_plugin?',
    'ttag.id_tag' => 'ttag_module.id_tag ttag_policy_module.id_tag tusuario_perfil.tags*',
    'tmodule_group.id_mg' => 'tagente_modulo.id_module_group? tnetwork_component.id_module_group?
        tlocal_component.id_module_group? tpolicy_modules.id_module_group? treport_content.id_module_group?
        treport_content_template.id_module_group? tnetwork_map.id_module_group? tcontainer_item.id_module_group?',
    'tcategory.id' => 'tagente_modulo.id_category? tnetwork_component.id_category? tlocal_component.id_category?
        tpolicy_modules.id_category?',
    'tagent_custom_fields.id_field' => 'tagent_custom_data.id_field',
    'tconfig_os.id_os' => 'tagente.id_os?',
    'tgrupo.id_grupo' => 'talert_actions.id_group? talert_commands.id_group? talert_templates.id_group?
        talert_calendar.id_group? talert_special_days.id_group? tplanned_downtime.id_group? tagente.id_grupo
        tgrupo.parent? tusuario_perfil.id_grupo? tevent_filter.id_group_filter? tevent_response.id_group?',
    'tusuario.id_user' => 'tusuario_perfil.id_usuario',
    'tperfil.id_perfil' => 'tusuario_perfil.id_perfil',
    'tevent_filter.id_filter' => 'tusuario.default_event_filter?',
];

// What a refusal calls the rows that still use something.
const PULUMI_NOUNS = [
    'talert_actions' => 'alert actions',
    'talert_templates' => 'alert templates',
    'talert_template_modules' => 'alerts',
    'talert_template_module_actions' => 'alerts',
    'talert_special_days' => 'special days',
    'tagente_modulo' => 'modules',
    'ttag_module' => 'modules',
    'tagent_custom_data' => 'agents',
    'tusuario_perfil' => 'grants',
    'tpolicy_alerts' => 'policy alerts',
    'tpolicy_alerts_actions' => 'policy alerts',
    'tpolicy_modules' => 'policy modules',
    'ttag_policy_module' => 'policy modules',
    'tevent_alert_action' => 'event alerts',
    'tlog_alert_action' => 'log alerts',
    'tnetwork_component' => 'remote components',
    'tlocal_component' => 'local components',
    'treport_content' => 'report items',
    'treport_content_template' => 'report template items',
    'tnetwork_map' => 'network maps',
    'tcontainer_item' => 'graph container items',
];

// A deleted module keeps its rows until the server purges them, and saving an agent writes an empty value for every
// custom field. Only the rows that meet these conditions count as a use.
const PULUMI_MODULES = '(SELECT id_agente_modulo FROM tagente_modulo WHERE delete_pending = 0)';
const PULUMI_COUNTED = [
    'tagente_modulo' => 'delete_pending = 0',
    'ttag_module' => 'id_agente_modulo IN ' . PULUMI_MODULES,
    'talert_template_modules' => 'id_agent_module IN ' . PULUMI_MODULES,
    'talert_template_module_actions' => 'id_alert_template_module IN
        (SELECT id FROM talert_template_modules WHERE id_agent_module IN ' . PULUMI_MODULES . ')',
    'tagent_custom_data' => "description NOT IN ('', '[\"\",\"\"]')",
];

// The three calls. The console finds them by these names.

function apiextension_get_pulumi_hello(): void
{
    pulumi_answer(function (): string {
        $tables = [];
        foreach (array_keys(PULUMI_TABLES) as $name) {
            $table = pulumi_listed($name);
            if ($table !== null) {
                $tables[$name] = [
                    'key' => $table->key,
                    'verbs' => $table->verbs,
                    'columns' => (object) $table->forms,
                    'absent' => $table->absent,
                ];
            }
        }
        return pulumi_json(['tables' => (object) $tables]);
    });
}

function apiextension_get_pulumi_read(): void
{
    pulumi_answer(function (): string {
        $room = PULUMI_REPLY_BYTES;
        $pages = [];
        foreach (array_map('pulumi_parse_query', pulumi_request('queries', PULUMI_MAX_QUERIES)) as $query) {
            $pages[] = pulumi_page($query, $room);
        }
        return '{"pages":[' . implode(',', $pages) . ']}';
    });
}

function apiextension_set_pulumi_write(): void
{
    pulumi_answer(function (): string {
        $changes = array_map('pulumi_parse_change', pulumi_request('changes', PULUMI_MAX_CHANGES));
        // Few names have a unique index, so writers take turns. Locks are shared by all databases of a server.
        $lock = "CONCAT('pulumi_', MD5(DATABASE()))";
        if (pulumi_value("GET_LOCK($lock, " . PULUMI_LOCK_SECONDS . ')') !== '1') {
            pulumi_refuse('busy', 'Another write is taking long. Try again.');
        }
        try {
            pulumi_link()->begin_transaction();
            $ids = array_map('pulumi_apply', $changes);
            pulumi_audit($changes, $ids);
            pulumi_link()->commit();
            return pulumi_json(['ids' => $ids]);
        } finally {
            // After a commit there is nothing left to roll back.
            pulumi_link()->rollback();
            pulumi_value("RELEASE_LOCK($lock)");
        }
    });
}

/** Checks the off switch and the caller, then prints the JSON that $serve returns, or the refusal that it throws. */
function pulumi_answer(callable $serve): void
{
    // PHP 8.0 returns false on an SQL error, where later versions throw.
    mysqli_report(MYSQLI_REPORT_ERROR | MYSQLI_REPORT_STRICT);
    try {
        if (!is_file(dirname(__DIR__) . '/pulumi_pandorafms.php')) {
            pulumi_refuse('disabled', 'The extension is disabled. Enable it in the extension manager.');
        }
        if (!users_is_admin()) {
            pulumi_refuse('notAdmin', 'Only an administrator may use the extension. Use the login of one.');
        }
        $reply = '"result":' . $serve();
    } catch (PulumiRefusal $refusal) {
        $reply = '"refused":"' . $refusal->reason . '","message":' . pulumi_json($refusal->getMessage());
    } catch (mysqli_sql_exception $error) {
        // The database's own message may quote a value, so only its number is passed on.
        $number = $error->getCode();
        $reason = [1062 => 'taken', 1205 => 'busy', 1213 => 'busy', 1451 => 'inUse'][$number] ?? 'unfit';
        $reply = "\"refused\":\"$reason\",\"message\":\"The database refused the request with error $number.\"";
    }
    header('Content-Type: application/json');
    echo '{"protocol":', PULUMI_PROTOCOL, ',', $reply, '}';
}

final class PulumiRefusal extends Exception
{
    public function __construct(public string $reason, string $message)
    {
        parent::__construct($message);
    }
}

/** Ends the call. A message never holds anything that came from the request or from a row. */
function pulumi_refuse(string $reason, string $message): void
{
    throw new PulumiRefusal($reason, $message);
}

// Checking a request. All of it is checked before the first row is read or written.

/** The list that the request holds under $member. The console's own reader would change the text, so it is not used. */
function pulumi_request(string $member, int $most): array
{
    $text = is_string($_POST['request'] ?? null) ? $_POST['request'] : '';
    // Each decoded bracket costs some hundred bytes, so their number is limited too. A body that is too large for PHP
    // arrives cut or not at all, and is known by its length.
    if (
        strlen($text) > PULUMI_MAX_REQUEST_BYTES
        || (int) ($_SERVER['CONTENT_LENGTH'] ?? 0) > 3.5 * PULUMI_MAX_REQUEST_BYTES
        || substr_count($text, '[') + substr_count($text, '{') > PULUMI_MAX_BRACKETS
    ) {
        pulumi_refuse('tooLarge', 'The request is too large. Send it in parts.');
    }
    $list = pulumi_members(json_decode($text, true, 5), $member)[$member] ?? null;
    if (!is_array($list) || $list === [] || $list !== array_values($list)) {
        pulumi_refuse('invalid', "The request must hold a list of $member.");
    }
    if (count($list) > $most) {
        pulumi_refuse('tooLarge', "The request holds more than $most $member. Send it in parts.");
    }
    return $list;
}

/** A member that this version does not know may change the meaning of a request, so it is refused. */
function pulumi_members(mixed $object, string $known): array
{
    if (!is_array($object) || array_diff(array_keys($object), pulumi_words($known)) !== []) {
        pulumi_refuse('invalid', "Expected a JSON object with no members but these: $known.");
    }
    return $object;
}

function pulumi_parse_query(mixed $query): object
{
    $query = pulumi_members($query, 'table where after');
    $table = pulumi_table($query['table'] ?? null);
    $after = $query['after'] ?? null;
    if ($after !== null && (!is_array($after) || array_keys($after) !== array_keys($table->key))) {
        pulumi_refuse('invalid', "`after` must hold one value for each column of the key of $table->name.");
    }
    return (object) [
        'table' => $table,
        'where' => pulumi_cells($table, $query['where'] ?? []),
        'after' => $after === null ? [] : pulumi_key($table, array_combine($table->key, $after)),
    ];
}

function pulumi_parse_change(mixed $change): object
{
    $verb = is_array($change) ? $change['verb'] ?? null : null;
    $members = ['insert' => 'values', 'update' => 'key expect values', 'delete' => 'key expect'];
    if (!in_array($verb, array_keys($members), true)) {
        pulumi_refuse('invalid', 'The verb of a change must be insert, update or delete.');
    }
    $change = pulumi_members($change, "verb table $members[$verb]");
    $table = pulumi_table($change['table'] ?? null);
    $key = $verb === 'insert' ? [] : pulumi_key($table, $change['key'] ?? []);
    $expect = pulumi_cells($table, $change['expect'] ?? [], false);
    $values = pulumi_cells($table, $change['values'] ?? []);
    $writes = $verb !== 'update' || $values !== [];
    if ($writes && (!in_array($verb, $table->verbs, true) || ($verb === 'insert' && $values === []))) {
        pulumi_refuse('invalid', "The extension does not allow this $verb on $table->name.");
    }
    foreach ($values as $column => $value) {
        $form = $table->forms[$column];
        if (str_starts_with($form, 'read') || isset($key[$column])) {
            pulumi_refuse('invalid', "$table->name.$column cannot be written.");
        }
        // A custom field that is a link holds a JSON pair. pulumi_guard checks that the field is one.
        $isPair = "$table->name.$column" === 'tagent_custom_data.description' && pulumi_has_form('json', $value);
        if (!$isPair && !pulumi_has_form($form, $value)) {
            pulumi_refuse('invalid', "The value for $table->name.$column is not in the console's stored form.");
        }
    }
    $central = in_array($table->name, pulumi_words(PULUMI_CENTRAL), true);
    if ($writes && $central && function_exists('is_management_allowed') && !is_management_allowed()) {
        pulumi_refuse('centralized', "A Metaconsole manages $table->name on this node. Make the change there.");
    }
    return (object) compact('verb', 'table', 'key', 'expect', 'values', 'writes');
}

/** Checks a map of listed columns to values. SQL would take "1x" for 1 and round "1.5", so integers are checked. */
function pulumi_cells(object $table, mixed $cells, bool $reachesSql = true): array
{
    if (!is_array($cells) || array_diff_key($cells, $table->forms) !== []) {
        pulumi_refuse('invalid', "The request names a column of $table->name that the extension does not list.");
    }
    foreach ($cells as $column => $value) {
        $integer = $reachesSql && str_ends_with($table->types[$column], 'int');
        if ($value !== null && (!is_string($value) || ($integer && !preg_match('/^-?\d{1,20}$/D', $value)))) {
            $wanted = $integer ? 'an integer in a string' : 'a string';
            pulumi_refuse('invalid', "The value for $table->name.$column must be $wanted.");
        }
    }
    return $cells;
}

function pulumi_key(object $table, mixed $key): array
{
    $key = pulumi_cells($table, $key);
    if (count($key) !== count($table->key) || array_diff($table->key, array_keys(array_filter($key, 'is_string')))) {
        pulumi_refuse('invalid', "A key of $table->name is made of " . implode(' and ', $table->key) . '.');
    }
    return $key;
}

/** The console prints stored text unescaped and pastes it into SQL, so quotes and brackets must come as entities. */
function pulumi_has_form(string $form, ?string $value): bool
{
    if ($value === null) {
        return true;
    }
    if ($form === 'number') {
        return preg_match('/^-?\d+(\.\d+)?(e[+-]?\d+)?$/Di', $value) === 1;
    }
    if ($form === 'json' && $value !== '') {
        // Inside JSON's strings, the only escapes allowed are those of a slash and of characters beyond ASCII.
        $bare = preg_replace('~"|\\\\/|\\\\u(?!00[0-7])~', '', $value);
        return pulumi_has_form('text', $bare) && strlen($value) <= 65535 && is_array(json_decode($value, true, 8));
    }
    return preg_match('/[\x00-\x1f"\'<>\\\\]/', $value) === 0;
}

/** A listed table that this database has. */
function pulumi_table(mixed $name): object
{
    $table = is_string($name) ? pulumi_listed($name) : null;
    if ($table === null || array_diff($table->key, array_keys($table->forms)) !== []) {
        pulumi_refuse('invalid', 'The request names a table that the extension does not list or the console lacks.');
    }
    return $table;
}

/** An entry of PULUMI_TABLES, less what is denied, what the rules do not allow and what the database lacks. */
function pulumi_listed(string $name): ?object
{
    static $tables = [];
    if (isset($tables[$name])) {
        return $tables[$name];
    }
    $denied = pulumi_words(PULUMI_DENIED);
    if (!isset(PULUMI_TABLES[$name]) || in_array($name, $denied, true)) {
        return null;
    }
    $forms = [];
    foreach (array_diff_key(PULUMI_TABLES[$name], ['key' => 0, 'verbs' => 0]) as $form => $columns) {
        foreach (pulumi_words($columns) as $column) {
            if (!in_array("$name.$column", $denied, true)) {
                $forms[$column] = $form;
            }
        }
    }
    $types = pulumi_types($name);
    $verbs = array_intersect(pulumi_words(PULUMI_TABLES[$name]['verbs'] ?? ''), pulumi_rule($name, 'verbs'));
    return $tables[$name] = (object) [
        'name' => $name,
        'key' => pulumi_words(PULUMI_TABLES[$name]['key']),
        'verbs' => array_values($verbs),
        'forms' => array_intersect_key($forms, $types),
        'absent' => array_keys(array_diff_key($forms, $types)),
        'types' => $types,
    ];
}

// Reading.

/** One page as JSON. Rows are encoded as they arrive, since arrays of them would take twenty times the memory. */
function pulumi_page(object $query, int &$room): string
{
    $table = $query->table;
    $columns = array_keys($table->forms);
    $rows = [];
    $more = $room <= 0;
    if (!$more) {
        [$where, $values] = pulumi_where($table->name, $query->where);
        // For the key (a, b) this is `a > ? OR a = ? AND b > ?`, which uses the index where `(a, b) > (?, ?)` does not.
        $later = [];
        $equal = '';
        foreach (array_keys($query->after) as $index => $column) {
            $later[] = "$equal`$column` > ?";
            $equal .= "`$column` = ? AND ";
            array_push($values, ...array_slice(array_values($query->after), 0, $index + 1));
        }
        $where .= $later === [] ? '' : ' AND (' . implode(' OR ', $later) . ')';
        $order = '`' . implode('`, `', $table->key) . '` LIMIT ' . (PULUMI_PAGE_ROWS + 1);
        foreach (pulumi_select($columns, "`$table->name` WHERE $where ORDER BY $order", $values) as $row) {
            $more = $room <= 0 || count($rows) === PULUMI_PAGE_ROWS;
            if ($more) {
                break;
            }
            $room -= strlen($rows[] = pulumi_json($row));
        }
    }
    // Decrypting is the console's code, which may need the link, so it waits until the rows are in.
    $passwords = array_keys(preg_grep('/password/i', array_values($table->forms)));
    foreach ($passwords === [] ? [] : $rows as $number => $json) {
        $row = json_decode($json);
        foreach ($passwords as $index) {
            $row[$index] = pulumi_decrypted($row[$index]);
        }
        $rows[$number] = pulumi_json($row);
    }
    $list = implode(',', $rows);
    return '{"columns":' . pulumi_json($columns) . ',"rows":[' . $list . '],"more":' . pulumi_json($more) . '}';
}

// The console's two functions for passwords also add or remove the stored form, which these two undo.

function pulumi_decrypted(?string $stored): ?string
{
    if ($stored === null || $stored === '') {
        return $stored;
    }
    $plain = io_output_password($stored);
    return $plain === io_safe_output($stored) ? $stored : io_safe_input($plain);
}

function pulumi_encrypted(string $stored): string
{
    $plain = io_safe_output($stored);
    $encrypted = io_input_password($plain);
    return $encrypted === io_safe_input($plain) ? $stored : $encrypted;
}

// Writing.

/** Makes one change, and returns the id of the row if it numbered a new one. */
function pulumi_apply(object $change): ?string
{
    $name = $change->table->name;
    $old = $change->verb === 'insert' ? [] : pulumi_expected_row($change);
    if (!$change->writes) {
        return null;
    }
    // Only what differs is checked, so that a row that already breaks a rule can still be edited.
    $differs = fn (?string $value, string $column): bool => $old === [] || $old[$column] !== $value;
    $changed = array_filter($change->values, $differs, ARRAY_FILTER_USE_BOTH);
    $row = $changed + $old;
    pulumi_guard($change, $old, $changed);
    [$where, $key] = pulumi_where($name, $change->key);

    if ($change->verb === 'delete') {
        pulumi_guard_uses($name, $old);
        pulumi_change("DELETE FROM `$name` WHERE $where", $key);
        // No foreign key removes these: a tag's links to deleted modules, and the modules of a downtime's agent.
        if ($name === 'ttag') {
            pulumi_change('DELETE FROM ttag_module WHERE id_tag = ?', $key);
        } elseif ($name === 'tplanned_downtime_agents') {
            $target = [$old['id_downtime'], $old['id_agent']];
            pulumi_change('DELETE FROM tplanned_downtime_modules WHERE id_downtime = ? AND id_agent = ?', $target);
        }
        return null;
    }
    if ($changed === []) {
        return null;
    }
    pulumi_guard_links($name, $changed);
    $isModule = $name === 'tagente_modulo';
    foreach ($changed as $column => $value) {
        // A web module keeps its number of requests in the password column, and the server reads that unencrypted.
        if ($change->table->forms[$column] === 'password' && $value && !($isModule && $row['id_modulo'] === '7')) {
            $changed[$column] = pulumi_encrypted($value);
        }
    }
    // The server works out dynamic thresholds again once dynamic_next has passed.
    if ($isModule && preg_grep('/^dynamic_/', array_keys($changed))) {
        $changed['dynamic_next'] = '0';
    }
    $set = '`' . implode('` = ?, `', array_keys($changed)) . '` = ?';
    if ($change->verb === 'insert') {
        return pulumi_change("INSERT INTO `$name` SET $set", array_values($changed));
    }
    pulumi_change("UPDATE `$name` SET $set WHERE $where", [...array_values($changed), ...$key]);

    // The server takes the time of a module's next run from its status row, which the console's function updates.
    $cron = ($row['cron_interval'] ?? '') ?: '* * * * *';
    if ($isModule && array_intersect(['cron_interval', 'module_interval'], array_keys($changed))) {
        if (pulumi_is_cron($cron)) {
            include_once $GLOBALS['config']['homedir'] . '/include/functions_cron.php';
            cron_update_module_interval((int) $row['id_agente_modulo'], $cron);
        } elseif (isset($changed['cron_interval'])) {
            pulumi_refuse('invalid', 'The server would ignore this schedule. Give five parts, each *, n or n-m.');
        }
    }
    return null;
}

/** The row that a change names. Ids are used again after a restore, so the caller says what the row must hold. */
function pulumi_expected_row(object $change): array
{
    $table = $change->table;
    $row = pulumi_row($table->name, $change->key);
    if ($row === null) {
        pulumi_refuse('gone', "The row of $table->name no longer exists. Refresh, then try again.");
    }
    foreach ($change->expect as $column => $value) {
        $stored = preg_match('/password/i', $table->forms[$column]) ? pulumi_decrypted($row[$column]) : $row[$column];
        if (io_safe_output($stored ?? '') !== io_safe_output($value ?? '')) {
            pulumi_refuse('mismatch', "$table->name.$column is not what was expected. Refresh, then try again.");
        }
    }
    return $row;
}

/** Applies PULUMI_RULES, and the rules of single tables. $old is empty for an insert, and $changed for a delete. */
function pulumi_guard(object $change, array $old, array $changed): void
{
    $name = $change->table->name;
    $row = $changed + $old;
    $touched = fn (array $columns): array => array_intersect($columns, array_keys($changed));

    [$mark, $stock] = pulumi_rule($name, 'stock') ?: ['', ''];
    $isStock = isset($row[$mark]) && (int) $row[$mark] === (int) $stock;
    // The server knows internal commands by name, so they are not even edited. Other stock rows are.
    if ($change->verb === 'update' && $name !== 'talert_commands' ? $touched([$mark]) : $isStock) {
        pulumi_refuse('protected', "This row of $name belongs to the console itself. Use one of your own.");
    }
    foreach ($old === [] ? [] : $touched([...pulumi_rule($name, 'fixed'), $mark]) as $column) {
        pulumi_refuse('protected', "$name.$column cannot be changed. Replace the object instead.");
    }
    $unique = pulumi_rule($name, 'unique');
    if ($touched($unique)) {
        $twin = pulumi_row($name, array_intersect_key($row, array_flip($unique)));
        if ($twin !== null && $twin !== $old) {
            pulumi_refuse('taken', "Another row of $name has the same " . implode(' and ', $unique) . '.');
        }
    }

    if (str_starts_with($name, 'tplanned_downtime')) {
        // When a downtime ends, the server restores the targets that it has then, so they must not change meanwhile.
        $id = $row[$name === 'tplanned_downtime' ? 'id' : 'id_downtime'] ?? null;
        $downtime = pulumi_row('tplanned_downtime', ['id' => $id]);
        if ($downtime === null) {
            pulumi_refuse_link("$name.id_downtime", 'tplanned_downtime');
        }
        if ($downtime['executed'] !== '0') {
            pulumi_refuse('protected', 'The downtime is running. Stop it in the console, or wait until it ends.');
        }
    } elseif ($name === 'tagente_modulo' && $touched(['id_modulo', 'id_tipo_modulo'])) {
        // Another type would hide a module's history. The API makes no WMI (6) or web (7) modules, so they start as
        // data modules (1).
        $status = pulumi_row('tagente_estado', ['id_agente_modulo' => $old['id_agente_modulo']]);
        $hasData = !empty($status['utimestamp']);
        if ($hasData || $old['id_modulo'] !== '1' || !in_array($row['id_modulo'], ['6', '7'], true)) {
            pulumi_refuse('protected', 'Only a data module without data can change its type, to WMI or web.');
        }
    } elseif ($name === 'talert_actions' && $touched(['id_group', 'id_alert_command'])) {
        $command = pulumi_row('talert_commands', ['id' => $row['id_alert_command'] ?? null]);
        if ($command === null) {
            pulumi_refuse_link("$name.id_alert_command", 'talert_commands');
        }
        if (count(array_unique(array_filter([(int) $command['id_group'], (int) ($row['id_group'] ?? 0)]))) > 1) {
            pulumi_refuse('invalid', 'An action and its command must be in one group, unless either is in All.');
        }
    } elseif ($name === 'tagent_custom_data' && !pulumi_has_form('text', $changed['description'] ?? null)) {
        if (!(pulumi_row('tagent_custom_fields', ['id_field' => $row['id_field'] ?? null])['is_link_enabled'] ?? 0)) {
            pulumi_refuse('invalid', "The value for $name.description is not in the console's stored form.");
        }
    } elseif ($name === 'tgrupo' && $touched(['parent'])) {
        // The console's pages follow a group's parents until they end, so they must not form a circle.
        for ($id = (int) $row['parent'], $seen = [(int) $row['id_grupo']]; $id !== 0; $id = (int) $parent) {
            if (in_array($id, $seen, true)) {
                pulumi_refuse('invalid', 'A group cannot be below itself. Choose another parent.');
            }
            $seen[] = $id;
            $parent = pulumi_row($name, ['id_grupo' => (string) $id])['parent'] ?? 0;
        }
    }
}

/** Few of the columns that hold ids have a foreign key, so each id that is written is looked up. */
function pulumi_guard_links(string $name, array $changed): void
{
    foreach (pulumi_links() as [$parent, $key, $child, $column, $sign]) {
        $value = $child === $name ? $changed[$column] ?? null : null;
        if ($value === null || $sign . $value === '?0' || $sign . $value === '*') {
            continue;
        }
        foreach ($sign === '*' ? array_unique(explode(',', $value)) : [$value] as $id) {
            if (($sign === '*' && !ctype_digit($id)) || pulumi_row($parent, [$key => $id]) === null) {
                pulumi_refuse_link("$name.$column", $parent);
            }
        }
    }
}

function pulumi_refuse_link(string $column, string $parent): void
{
    pulumi_refuse('gone', "$column leads to no row of $parent. Refresh, then try again.");
}

/** The database would delete whatever uses a row along with it, or leave that pointing nowhere. */
function pulumi_guard_uses(string $name, array $row): void
{
    $uses = [];
    foreach (pulumi_links() as [$parent, $key, $child, $column, $sign]) {
        if ($parent === $name && isset(pulumi_types($child)[$column])) {
            $refers = $sign === '*' ? "FIND_IN_SET(?, `$column`)" : "`$column` = ?";
            $counted = PULUMI_COUNTED[$child] ?? 'TRUE';
            $count = pulumi_value("(SELECT COUNT(*) FROM `$child` WHERE $refers AND $counted)", [$row[$key]]);
            if ($count !== '0') {
                $uses[] = PULUMI_NOUNS[$child] . " ($count)";
            }
        }
    }
    if ($uses !== []) {
        pulumi_refuse('inUse', 'It is still used by ' . implode(', ', $uses) . '. Change or delete those first.');
    }
}

/** Whether the server understands the schedule: minute, hour, day, month and weekday, each `*`, `n` or `n-m`. */
function pulumi_is_cron(string $cron): bool
{
    $numbers = ['[0-5]?\d', '[01]?\d|2[0-3]', '0?[1-9]|[12]\d|3[01]', '0?[1-9]|1[0-2]', '[0-6]'];
    $parts = array_map(fn (string $number): string => "(\*|($number)(-($number))?)", $numbers);
    return preg_match('/^' . implode(' ', $parts) . '$/D', $cron) === 1;
}

/** One row in the console's audit log for each write. It names rows and columns, and no values, which may be secret. */
function pulumi_audit(array $changes, array $ids): void
{
    $lines = [];
    foreach ($changes as $index => $change) {
        if ($change->writes) {
            $key = $ids[$index] ?? implode('/', array_intersect_key(
                $change->key + $change->values,
                array_flip($change->table->key)
            ));
            $columns = $change->verb === 'update' ? ': ' . implode(',', array_keys($change->values)) : '';
            $lines[] = "$change->verb {$change->table->name} $key$columns";
        }
    }
    if ($lines !== []) {
        $rest = count($lines) > 40 ? '; and ' . (count($lines) - 40) . ' more' : '';
        db_pandora_audit('Pulumi', implode('; ', array_slice($lines, 0, 40)) . $rest);
    }
}

// The database. The console's own functions escape nothing and cache what they read, so its link is used directly.

function pulumi_link(): mysqli
{
    return $GLOBALS['config']['dbconnection'];
}

function pulumi_execute(string $sql, array $values): mysqli_stmt
{
    $statement = pulumi_link()->prepare($sql);
    if ($values !== []) {
        $statement->bind_param(str_repeat('s', count($values)), ...$values);
    }
    $statement->execute();
    return $statement;
}

/** Runs a write and returns the new id, if any. The database cuts a value that does not fit, with only a warning. */
function pulumi_change(string $sql, array $values): ?string
{
    $statement = pulumi_execute($sql, $values);
    $id = $statement->insert_id;
    foreach (pulumi_link()->warning_count ? pulumi_link()->query('SHOW WARNINGS') : [] as $warning) {
        // 1364 says that an insert left out a column without a default, as the console's own inserts do.
        if ((int) $warning['Code'] !== 1364) {
            $naming = "/column (?:`\w+`\.)*['`](\w+)['`] (?:at row \d+|cannot be null)$/i";
            $column = preg_match($naming, $warning['Message'], $match) ? $match[1] : 'a column';
            pulumi_refuse('unfit', "The value for $column is too long or out of range. Shorten or correct it.");
        }
    }
    return $id ? (string) $id : null;
}

/** Yields rows one at a time, as lists. CONCAT makes the database send numbers as text, with all their digits. */
function pulumi_select(array $columns, string $from, array $values): Generator
{
    $statement = pulumi_execute('SELECT CONCAT(`' . implode('`), CONCAT(`', $columns) . "`) FROM $from", $values);
    $cells = array_fill(0, count($columns), null);
    $statement->bind_result(...$cells);
    while ($statement->fetch()) {
        // The cells are references, which the next fetch overwrites.
        yield $cells;
    }
}

/** The first row that matches, with all its columns, locked until the write ends. It never leaves this file. */
function pulumi_row(string $name, array $cells): ?array
{
    $columns = array_keys(pulumi_types($name));
    [$where, $values] = pulumi_where($name, $cells);
    foreach (pulumi_select($columns, "`$name` WHERE $where LIMIT 1 FOR UPDATE", $values) as $row) {
        return array_combine($columns, array_map(fn (?string $cell): ?string => $cell, $row));
    }
    return null;
}

function pulumi_value(string $expression, array $values = []): ?string
{
    $statement = pulumi_execute("SELECT CONCAT($expression)", $values);
    $statement->bind_result($value);
    $statement->fetch();
    return $value;
}

/** A condition and its values. A module that waits to be purged is deleted, so it never matches. */
function pulumi_where(string $name, array $cells): array
{
    $conditions = array_map(fn (string $column): string => "`$column` <=> ?", array_keys($cells));
    $conditions[] = $name === 'tagente_modulo' ? 'delete_pending = 0' : 'TRUE';
    return [implode(' AND ', $conditions), array_values($cells)];
}

/** The type of each column of a table. It is empty if this database lacks the table. */
function pulumi_types(string $name): array
{
    static $types = [];
    if (!isset($types[$name])) {
        $types[$name] = [];
        $from = 'information_schema.COLUMNS WHERE TABLE_SCHEMA = DATABASE() AND TABLE_NAME = ?';
        foreach (pulumi_select(['COLUMN_NAME', 'DATA_TYPE'], $from, [$name]) as [$column, $type]) {
            $types[$name][$column] = $type;
        }
    }
    return $types[$name];
}

// The constants, taken apart.

/** PULUMI_LINKS as a list of [table, key, referring table, its column, sign]. */
function pulumi_links(): array
{
    static $links = [];
    foreach ($links === [] ? PULUMI_LINKS : [] as $target => $sources) {
        preg_match_all('/(\w+)\.(\w+)([?*]?)/', $sources, $matches, PREG_SET_ORDER);
        foreach ($matches as $match) {
            $links[] = [...explode('.', $target), ...array_slice($match, 1)];
        }
    }
    return $links;
}

function pulumi_rule(string $name, string $rule): array
{
    return pulumi_words(PULUMI_RULES[$name][$rule] ?? '');
}

function pulumi_words(string $text): array
{
    return preg_split('/\s+/', $text, -1, PREG_SPLIT_NO_EMPTY);
}

function pulumi_json(mixed $value): string
{
    return json_encode($value, JSON_UNESCAPED_SLASHES | JSON_UNESCAPED_UNICODE | JSON_INVALID_UTF8_SUBSTITUTE);
}
