/** The Enterprise lists that make up a policy. Their shapes follow the database schema and were never observed. */
import { isFault, PandoraError } from "../../client/errors";
import { list, newId, orSentence, type Reply, type Row, row, sentenceOf } from "../../client/replies";
import { nameKey } from "../../client/text";
import type { Cells } from "../core/field";
import { rowsOrNone } from "../core/listed";
import type { Session } from "../core/session";

/** Enterprise writes answer with a positive number, bare or in JSON, and with 0 when they fail. */
export const positive: Reply<string> = (body) => newId(sentenceOf(body) ?? "");

export function enterpriseRows(
    session: Session,
    op2: string,
    id: string | undefined,
    columns: string[],
): Promise<Row[]> {
    return rowsOrNone(session, { op2, id, format: "json" }, list(row(...columns)), "No data to show.");
}

/** The rows of one policy in a list of members. They are filtered here too, since the call's filter is unverified. */
export async function memberRows(
    session: Session,
    op2: string,
    policyId: string,
    ...columns: string[]
): Promise<Row[]> {
    const rows = await enterpriseRows(session, op2, policyId, ["id", "id_policy", ...columns]);
    return rows.filter((one) => one.id_policy === policyId);
}

/** A row marked for deletion counts as absent, though it holds its key until an apply has removed it. */
export const isLive = (one: Row): boolean => one.pending_delete !== "1";

/** The columns of `tpolicy_modules` that every version has, in order. */
const MODULE_COLUMNS = `id id_policy configuration_data id_tipo_modulo description name unit max min module_interval
    ip_target tcp_port tcp_send tcp_rcv snmp_community snmp_oid id_module_group flag id_module disabled id_export
    plugin_user plugin_pass plugin_parameter id_plugin post_process prediction_module max_timeout max_retries custom_id
    history_data min_warning max_warning str_warning min_critical max_critical str_critical min_ff_event custom_string_1
    custom_string_2 custom_string_3 custom_integer_1 custom_integer_2 pending_delete critical_instructions
    warning_instructions unknown_instructions critical_inverse warning_inverse id_category module_ff_interval quiet
    cron_interval macros disabled_types_event module_macros min_ff_event_normal min_ff_event_warning
    min_ff_event_critical ff_type each_ff ff_timeout`.split(/\s+/);

/** A policy's modules, from a lossy CSV without a header. With none the call answers HTTP 500, so that is asked twice. */
export async function moduleRows(session: Session, policyId: string, tried = false): Promise<Row[]> {
    const lines: Reply<string[][]> = (body) =>
        /^\d+;/.test(body) && body.endsWith("\n")
            ? body
                  .slice(0, -1)
                  .split("\n")
                  .map((line) => line.split(";"))
            : undefined;
    try {
        const { value = [], words } = await session.api.get({ op2: "policy_modules", slots: [policyId, ""] }, (body) =>
            /^\d+;/.test(body) && !body.endsWith("\n") ? undefined : orSentence(lines)(body),
        );
        if (words !== undefined && words !== "No policy modules retrieved.")
            throw session.api.refused("get policy_modules", words);
        if (value.some((cells) => cells.length < MODULE_COLUMNS.length || cells[1] !== policyId)) {
            throw new PandoraError(
                "get policy_modules: this console lists other columns than expected, so the policy's modules cannot be told. Use PortablePolicy.",
                "refused",
            );
        }
        return value.map((cells) => Object.fromEntries(MODULE_COLUMNS.map((column, at) => [column, cells[at] ?? ""])));
    } catch (error) {
        if (!isFault(error, "crash")) throw error;
        return tried ? [] : moduleRows(session, policyId, true);
    }
}

export interface PolicyRows {
    modules: Row[];
    agents: Row[];
    groups: Row[];
    plugins: Row[];
    collections: Row[];
    alerts: Row[];
    /** Of the alerts that are not marked for deletion. */
    actions: Row[];
}

export const ALERT_COLUMNS = [
    "id_policy_module",
    "id_alert_template",
    "name_extern_module",
    "disabled",
    "standby",
    "pending_delete",
];

export async function policyRows(session: Session, policyId: string): Promise<PolicyRows> {
    const members = (op2: string, column: string): Promise<Row[]> =>
        memberRows(session, op2, policyId, column, "pending_delete");
    const [modules, agents, groups, plugins, collections, alerts] = await Promise.all([
        moduleRows(session, policyId),
        members("agents_policy", "id_agent"),
        members("groups_policy", "id_group"),
        members("plugins_policy", "plugin_exec"),
        members("collections_policy", "id_collection"),
        memberRows(session, "alerts_policy", policyId, ...ALERT_COLUMNS),
    ]);
    if (modules.length === 0 && alerts.some((alert) => isLive(alert) && Number(alert.id_policy_module) > 0)) {
        throw new PandoraError(
            "get policy_modules: the console lists no modules, though the policy has alerts on some. Its PHP error log has the cause.",
            "crash",
        );
    }
    const alertIds = new Set(alerts.filter(isLive).map(({ id }) => id));
    const columns = ["id", "id_policy_alert", "id_alert_action", "fires_min", "fires_max"];
    const actions =
        alertIds.size === 0 ? [] : await enterpriseRows(session, "alerts_actions_policy", undefined, columns);
    return {
        modules,
        agents,
        groups,
        plugins,
        collections,
        alerts,
        actions: actions.filter((a) => alertIds.has(a.id_policy_alert)),
    };
}

/** The id of a policy of the module's agent that has a module of its name. No read tells more of where it came from. */
export async function policyBehind(session: Session, { agentId, name = "" }: Cells): Promise<string | undefined> {
    try {
        if ((await session.edition()) !== "enterprise") return undefined;
        const links = await session.once("policy links", () =>
            enterpriseRows(session, "agents_policy", undefined, ["id_policy", "id_agent"]),
        );
        for (const { id_policy: policyId = "" } of links.filter((link) => link.id_agent === agentId)) {
            const modules = await session.once(`modules of policy ${policyId}`, () => moduleRows(session, policyId));
            if (modules.some((module) => isLive(module) && nameKey(module.name ?? "") === nameKey(name)))
                return policyId;
        }
    } catch (error) {
        // The account need not have the right to read policies.
        if (!isFault(error, "refused")) throw error;
    }
    return undefined;
}
