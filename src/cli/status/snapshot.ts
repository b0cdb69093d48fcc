/** What one console's monitoring is doing at one moment. It takes the same few calls whatever the stack's size. */
import { type ServerState, serverStates } from "../../client/account";
import { CLOCK_FIELDS, isSilent, serverOffsetIn } from "../../client/clocks";
import { isFault } from "../../client/errors";
import type { Row } from "../../client/replies";
import { readTree } from "../../client/tree";
import { listTemplates } from "../../resources/alerts/alert-template";
import { WEEKDAYS } from "../../resources/fields/collections";
import type { Session } from "../../resources/session/session";
import { downtimesInEffect } from "../../resources/shared/downtime-clock";
import type { DowntimeRow } from "../../resources/shared/downtimes";

export interface ListedModule {
    row: Row;
    agent: Row;
}

export interface ListedAlert {
    row: Row;
    module: ListedModule;
    /** One row for each of its actions, by the id of the link between them. */
    actions: Map<string, Row>;
}

export interface Snapshot {
    groups: Map<string, Row>;
    agents: Map<string, Row>;
    modules: Map<string, ListedModule>;
    alerts: Map<string, ListedAlert>;
    /** The downtimes that are in effect. */
    downtimes: DowntimeRow[];
    /** Absent if the account may not list them. */
    servers?: ServerState[];
    /** The ids of the templates that have a default action. Absent if the account may not list templates. */
    withDefaultAction?: Set<string>;
}

const FIELDS = [
    ...["group_id", "group_name", "disabled"],
    ...["agent_id", "agent_name", "agent_id_group", "agent_disabled", "agent_mode", "agent_direction"],
    ...["agent_server_name", "module_id_agent_modulo", "module_name", "module_id_module", "module_id_module_type"],
    ...["module_disabled", "module_state", "module_interval", "module_ip_target", "module_snmp_oid", ...CLOCK_FIELDS],
    ...["alert_template_modules_id", "alert_id_alert_template", "alert_disabled", "alert_max_alerts"],
    ...["alert_template_module_actions_id", "alert_fires_min", ...WEEKDAYS.map((day) => `alert_${day}`)],
];

export async function takeSnapshot(session: Session, withAlerts: boolean): Promise<Snapshot> {
    const [rows, servers, templates] = await Promise.all([
        readTree(session.api, FIELDS),
        ifAllowed(serverStates(session.api)),
        withAlerts ? ifAllowed(listTemplates(session)) : [],
    ]);
    const offset = serverOffsetIn(rows);
    const withDefault = templates?.filter(({ cells }) => Number(cells.defaultActionId) > 0);
    return {
        ...indexed(rows),
        servers: servers?.map((server) => ({
            ...server,
            running: server.running && !isSilent(server.lastSeen, offset),
        })),
        downtimes: await downtimesInEffect(session, offset),
        withDefaultAction: withDefault && new Set(withDefault.map(({ id }) => id)),
    };
}

function ifAllowed<T>(read: Promise<T>): Promise<T | undefined> {
    return read.catch((error: unknown) => {
        if (isFault(error, "refused") && /not enough permissions/.test(error.words ?? "")) return undefined;
        throw error;
    });
}

/** In the listing each row belongs to the agent and the module above it. */
function indexed(rows: readonly Row[]): Snapshot {
    const all: Snapshot = {
        groups: new Map(),
        agents: new Map(),
        modules: new Map(),
        alerts: new Map(),
        downtimes: [],
    };
    let agent: Row = {};
    let module: ListedModule = { row: {}, agent };
    for (const row of rows) {
        if (row.type_row === "group") all.groups.set(row.group_id ?? "", row);
        if (row.type_row === "agent") all.agents.set(row.agent_id ?? "", (agent = row));
        if (row.type_row === "module") all.modules.set(row.module_id_agent_modulo ?? "", (module = { row, agent }));
        const { alert_template_modules_id: id, alert_template_module_actions_id: linkId } = row;
        if (id === undefined) continue;
        const alert = all.alerts.get(id) ?? { row, module, actions: new Map<string, Row>() };
        all.alerts.set(id, alert);
        if (linkId !== undefined) alert.actions.set(linkId, row);
    }
    return all;
}
