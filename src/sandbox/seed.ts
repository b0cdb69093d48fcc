import { localTime } from "./clock";
import { type Right, RIGHT_COLUMNS } from "./rights";
import { type Store, words } from "./store/store";
import type { Cells } from "./store/table";
import type { Release } from "./types";
import { strongHash } from "./wire/login";
import { encode } from "./wire/text";

export const CREDENTIALS = { token: "pandora1234", user: "admin", password: "pandora", apiPassword: "1234" };

export const WEEKDAYS = words("monday tuesday wednesday thursday friday saturday sunday");

type Cell = Cells[string];

/** Fills a new database with a small part of a fresh installation, under the real ids and names. */
export function seed(db: Store, release: Release): void {
    const rows = (table: string, columns: string, list: Cell[][], shared: Cells = {}): void => {
        for (const row of list) {
            const named = words(columns).map((column, index) => [column, row[index]]);
            db.insert(table, { ...shared, ...Object.fromEntries(named) });
        }
    };
    /** Reads "1 Linux, 2 Solaris" as ids and stored names. */
    const names = (list: string): Cell[][] =>
        list.split(/,\s+/).map((entry) => [parseInt(entry), encode(entry.slice(entry.indexOf(" ") + 1))]);

    const settings = { api_password: CREDENTIALS.apiPassword, timezone: "Europe/Berlin", activate_gis: "1" };
    rows("tconfig", "token value", Object.entries(settings));
    rows(
        "tserver",
        "name master server_type",
        [
            ["pandora", 1, 0],
            ["pandora", 1, 1],
            ["pandora", 1, 4],
            ["satellite", 0, 0],
        ],
        { ip_address: "127.0.0.1", status: 1, version: "7", keepalive: localTime(db), server_keepalive: 300 },
    );
    const icons = words("servers firewall database network unknown workstation applications web");
    const groups = names(
        "2 Servers, 4 Firewalls, 8 Databases, 9 Network, 10 Unknown, 11 Workstations, 12 Applications, 13 Web",
    );
    rows(
        "tgrupo",
        "id_grupo nombre icon",
        groups.map((group, index) => [...group, `${icons[index]}@groups.svg`]),
        { id_skin: 1, other: "" },
    );
    const systems = names(`1 Linux, 2 Solaris, 3 AIX, 4 BSD, 5 HP-UX, 7 Cisco, 8 MacOS, 9 Windows, 10 Other,
        11 Network, 12 Web Server, 13 Sensor, 14 Embedded, 15 Android, 16 VMware, 17 Router, 18 Switch, 100 Cluster`);
    rows(
        "tconfig_os",
        "id_os name",
        release === "open" ? systems : [...systems, ...names("19 Satellite, 20 Mainframe")],
    );
    const moduleGroups = names(`1 General, 2 Networking, 3 Application, 4 System, 5 Miscellaneous, 6 Performance,
        7 Database, 8 Enviromental, 9 Users`);
    rows("tmodule_group", "id_mg name", moduleGroups);
    rows("ttag", "id_tag name", names("1 network, 2 critical, 3 dmz, 4 performance, 5 configuration"));
    rows("tagent_custom_fields", "id_field name", names("1 Serial Number, 2 Department, 3 Additional ID, 4 eHorusID"));

    const types = names(`1 generic_data, 2 generic_proc, 3 generic_data_string, 4 generic_data_inc,
        5 generic_data_inc_abs, 6 remote_icmp_proc, 7 remote_icmp, 8 remote_tcp, 9 remote_tcp_proc,
        10 remote_tcp_string, 11 remote_tcp_inc, 15 remote_snmp, 16 remote_snmp_inc, 17 remote_snmp_string,
        18 remote_snmp_proc, 21 async_proc, 22 async_data, 23 async_string, 34 remote_cmd, 35 remote_cmd_proc,
        36 remote_cmd_string, 37 remote_cmd_inc, 100 keep_alive`);
    const webTypes = names(`25 web_analysis, 30 web_data, 31 web_proc, 32 web_content_data, 33 web_content_string,
        38 web_server_status_code_string`);
    rows("ttipo_modulo", "id_tipo nombre", release === "open" ? types : [...types, ...webTypes]);

    const commands = names(`1 eMail, 2 Internal Audit, 3 Monitoring Event, 10 Validate Event,
        13 Generate Notification, 14 Send report by e-mail`);
    rows("talert_commands", "id name", commands, { command: encode("Internal type"), internal: 1 });
    // Two stock names are stored with bare parentheses, which the encoding of a parameter never produces.
    rows("talert_commands", "id name command internal", [
        [6, "Syslog", encode("logger _alert_name_"), 0],
        [12, encode("Remote agent control"), encode("udp_client.pl _address_"), 0],
        [15, `${encode("Send report by e-mail ")}(${encode("from template")})`, encode("Internal type"), 1],
    ]);
    rows("talert_actions", "id name id_alert_command", [
        [1, encode("Mail to Admin"), 1],
        [2, encode("Restart agent"), 12],
        [3, encode("Monitoring Event"), 3],
        [4, encode("Send Report by e-mail"), 14],
        [5, `${encode("Send Report by e-mail ")}(${encode("from template")})`, 15],
    ]);
    const allWeek = Object.fromEntries(WEEKDAYS.map((day) => [day, [{ start: "00:00:00", end: "00:00:00" }]]));
    rows(
        "talert_templates",
        "name description type id_alert_action recovery_notify priority",
        [
            [encode("Critical condition"), encode("Fires when a module is critical"), "critical", 1, 1, 4],
            [encode("Manual alert"), encode("Fires only when forced"), "max_min", null, 0, 1],
            [encode("Warning condition"), encode("Fires when a module is in warning"), "warning", 1, 1, 3],
        ],
        {
            matches_value: 1,
            max_value: 0,
            min_value: 0,
            time_threshold: 86400,
            wizard_level: "basic",
            schedule: JSON.stringify(allWeek),
        },
    );
    db.insert("talert_calendar", { name: "Default", description: encode("Default calendar") });
    rows(
        "tevent_response",
        "id name target type modal_width modal_height new_window",
        [
            [1, encode("Ping to host"), encode("ping -c 5 _agent_address_"), "command", 620, 500, 0],
            [3, encode("Create incident from event"), "index.php?sec=workspace", "url", 0, 0, 1],
            [5, encode("Restart agent"), encode("udp_client.pl _agent_address_"), "command", 620, 500, 0],
            [6, encode("Ping to module agent host"), encode("ping -c 5 _module_address_"), "command", 620, 500, 0],
        ],
        { description: "" },
    );

    rows(
        "tplugin",
        "id name execute max_timeout macros",
        [
            [
                2,
                encode("DNS Plugin"),
                "dns_plugin.sh",
                15,
                macros(["Target IP", "Domain to check", "DNS Server to check", "Optional parameters"]),
            ],
            [3, encode("UDP port check"), "udp_nmap_plugin.sh", 5, macros(["Target IP", "Port"])],
            [
                6,
                encode("MySQL Plugin"),
                "mysql_plugin.sh",
                15,
                macros(["IP address", "User", "Password", "Query"], "Password"),
            ],
            [9, encode("Packet Loss"), "packet_loss.sh", 30, macros(["Test time=8", "Target IP"])],
        ],
        { no_delete: 1 },
    );
    rows(
        "tnetwork_component",
        "id_nc name type description",
        [
            [34, encode("Host Alive"), 6, encode("Whether the host answers a ping")],
            [36, encode("Host Latency"), 7, encode("Round trip of a ping")],
        ],
        { id_modulo: 2, id_module_group: 2, module_interval: 300 },
    );
    if (db.has("tnetwork_profile")) {
        db.insert("tnetwork_profile", { id_np: 2, name: encode("Basic Monitoring") });
        rows("tnetwork_profile_component", "id_nc", [[34], [36]], { id_np: 2 });
    }
    if (db.has("tpolicies")) {
        const policies = names(`1 Basic Windows Monitoring, 2 Basic Linux Monitoring, 3 Basic Solaris Local Monitoring,
            4 Basic AIX Local Monitoring, 5 Basic HP-UX Local Monitoring`);
        rows("tpolicies", "id name", policies, { id_group: 2 });
        rows("tpolicies", "id name", names("6 Basic Remote Checks"), { id_group: 9 });
    }
    seedUsers(db);
}

function seedUsers(db: Store): void {
    const profiles = {
        "Operator (Read)": "AR RR ER MR VR",
        "Operator (Write)": "AR RR RW ER EW MR MW VR VW",
        "Chief Operator": "AR AD RR RW RM ER EW MR MW MM VR VW VM",
        "Group coordinator": "AR AW AD LW LM UM RR RW RM ER EW EM MR MW MM VR VW VM",
        "Pandora Administrator": Object.keys(RIGHT_COLUMNS).join(" "),
    };
    for (const [name, rights] of Object.entries(profiles)) {
        const flags = words(rights).map((right) => [RIGHT_COLUMNS[right as Right], 1]);
        db.insert("tperfil", { name: encode(name), ...Object.fromEntries(flags) });
    }
    db.insert("tusuario", {
        id_user: CREDENTIALS.user,
        password: strongHash(CREDENTIALS.password),
        api_token: CREDENTIALS.token,
        is_admin: 1,
        fullname: "Pandora",
        firstname: "Pandora",
        lastname: "Admin",
        email: "admin@example.com",
        language: "default",
        section: "Default",
    });
    db.insert("tusuario_perfil", {
        id_usuario: CREDENTIALS.user,
        id_perfil: 5,
        assigned_by: CREDENTIALS.user,
        tags: "",
    });
}

/** A plugin's field definitions, from entries of the form `label` or `label=default`. */
function macros(fields: string[], hidden?: string): string {
    const definitions = fields.map((field, index) => {
        const [label = "", value = ""] = field.split("=");
        const hide = hidden === undefined ? {} : { hide: label === hidden ? "1" : "" };
        return [index + 1, { macro: `_field${index + 1}_`, desc: encode(label), help: "", value, ...hide }];
    });
    return JSON.stringify(Object.fromEntries(definitions));
}
