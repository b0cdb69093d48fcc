/** Users, their rights, and events. The notation is described in ../column.ts. */
export const userTables: Record<string, string> = {
    tusuario: `
        id_user char255! =0, fullname char255!, firstname char255!, lastname char255!, middlename char255!,
        password char60, comments char200, last_connect i64!, registered i64!, email char100, phone char100,
        is_admin u8!, language char10, timezone char50 =, block_size i32! =20, id_skin u32!, disabled i32!,
        shortcut i8 =0, shortcut_data text, section text, data_section text, metaconsole_section char255! =Default,
        metaconsole_data_section text, force_change_pass u8!, last_pass_change datetime, last_failed_login datetime,
        failed_attempt i32!, login_blocked u8!, metaconsole_access enum:basic|advanced =basic, not_login u8!,
        local_user u8!, metaconsole_agents_manager u8!, metaconsole_access_node u8!, strict_acl u8!, id_filter u32,
        session_time i32!, default_event_filter u32!, metaconsole_default_event_filter u32!,
        show_tips_startup u8! =1, autorefresh_white_list text, time_autorefresh u32! =30,
        default_custom_view u32 =0, ehorus_user_level_user char60, ehorus_user_level_pass char45,
        ehorus_user_level_enabled i8, integria_user_level_user char60, integria_user_level_pass text,
        api_token char255!, allowed_ip_active u8 =0, allowed_ip_list text, auth_token_secret char45,
        session_max_time_expire i32! @776/open, stop_lts_modal i8! @776/open`,
    tperfil: `
        id_perfil id, name text, agent_view i8!, agent_edit i8!, alert_edit i8!, user_management i8!,
        db_management i8!, alert_management i8!, pandora_management i8!, report_view i8!, report_edit i8!,
        report_management i8!, event_view i8!, event_edit i8!, event_management i8!, agent_disable i8!,
        map_view i8!, map_edit i8!, map_management i8!, vconsole_view i8!, vconsole_edit i8!,
        vconsole_management i8!, network_config_view i8!, network_config_edit i8!, network_config_management i8!`,
    tusuario_perfil: `
        id_up id, id_usuario char255!, id_perfil u32!, id_grupo i32!, no_hierarchy i8!, assigned_by char100!,
        id_policy u32! @772/776, tags text`,
    tevento: `
        id_evento id, id_agente i32!, id_usuario char255! =0, id_grupo i24!, estado u8!,
        timestamp datetime! =1970-01-01 00:00:00, evento text, utimestamp i64!,
        event_type enum:going_unknown|unknown|alert_fired|alert_recovered|alert_ceased|alert_manual_validation|recon_host_detected|system|error|new_agent|going_up_warning|going_up_critical|going_down_warning|going_down_normal|going_down_critical|going_up_normal|configuration_change|ncm =unknown,
        id_agentmodule i32!, id_alert_am i32!, criticity u32!, user_comment text @772, tags text, source tinytext,
        id_extra tinytext, critical_instructions text, warning_instructions text, unknown_instructions text,
        owner_user char100!, ack_utimestamp i64!, custom_data text, data tinytext, module_status i32!,
        event_custom_id text @776/open`,
    "tevent_comment @776/open": `id id, id_event u64!, utimestamp i64!, comment text, id_user char255, action text`,
    tevent_filter: `
        id_filter id, id_group_filter i32!, id_name char600!, id_group i32!, event_type text, severity text,
        status i32! =-1, search text, not_search i32!, text_agent text, id_agent i32 =0, id_agent_module i32 =0,
        pagination i32! =25, event_view_hr i32! =8, id_user_ack text, group_rep i32!, tag_with text,
        tag_without text, filter_only_alert i32! =-1, search_secondary_groups i32!, search_recursive_groups i32!,
        date_from date, date_to date, source tinytext, id_extra tinytext, user_comment text, id_source_event i32 =0,
        server_id text, time_from time, time_to time, custom_data char500 =, custom_data_filter_type u8 =0,
        owner_user text, private_filter_user text @776/open, regex u8! @776/open`,
    tevent_response: `
        id id, name char600!, description text, target text, type char60!, id_group i24!, modal_width i32!,
        modal_height i32!, new_window i8!, params text!, server_to_exec u32!, command_timeout u32! =90,
        display_command i8 =0`,
};
