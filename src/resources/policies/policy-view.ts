/** A policy's rows as the values of its fields. The console does not know the program's keys, so those come from the declaration. */
import { readTree } from "../../client/tree";
import { agents as allAgents } from "../agents/agent-reads";
import type { ActionUse } from "../alerts/action-uses";
import { isOn } from "../fields/types";
import { fromValues, type SomeValues } from "../fields/values";
import type { Found } from "../session/found";
import { listing } from "../session/listing";
import type { Session } from "../session/session";
import { isLive } from "../shared/enterprise";
import { type PolicyAlert, type PolicyFields, policyFields } from "./policy-fields";
import { hasOwnConfiguration } from "./policy-module-json";
import { cellsOfRow, type ModuleCells } from "./policy-modules";
import { type AlertRow, type MemberRow, type PolicyRows, policyRows } from "./policy-rows";

/** What the list of policies tells besides their fields. */
export interface PolicyHeader {
    unapplied: boolean;
    /** Its groups also bring the agents that have them as a secondary group. */
    usesSecondaryGroups: boolean;
}

export interface PolicyExtra extends PolicyRows {
    /** The cells of each module that a declaration covers, by its row's id. */
    moduleCells: Map<string, ModuleCells>;
    /** The agents that are in it by themselves, or are declared, rather than through a group. */
    ownAgents: string[];
}

/** One column of the rows that are not marked for deletion. */
export function liveValues<Column extends string>(rows: MemberRow<Column>[], column: NoInfer<Column>): string[] {
    return rows.filter(isLive).map((row) => row[column]);
}

export function actionsOf(rows: Pick<PolicyRows, "actions">, alert: AlertRow): ActionUse[] {
    return rows.actions
        .filter((action) => action.id_policy_alert === alert.id)
        .map((a) => ({ actionId: a.id_alert_action, fromFiring: Number(a.fires_min), toFiring: Number(a.fires_max) }));
}

/** The tree lists an agent under its group and again under each of its secondary groups. */
const memberships = listing(async (session) => {
    let groupId = "";
    return (await readTree(session.api, ["group_id", "agent_id"])).flatMap(({ type_row, group_id = "", agent_id }) => {
        if (type_row === "group") groupId = group_id;
        return type_row === "agent" && agent_id !== undefined ? [{ id: agent_id, groupId }] : [];
    });
});

/** The ids of the agents that the server keeps in a policy because of these groups. */
async function agentsIn(session: Session, groupIds: string[], withSecondary = false): Promise<Set<string>> {
    const all = withSecondary
        ? await memberships(session).get("recent")
        : [...(await allAgents(session).get("recent")).values()].map(({ id, cells }) => ({
              id,
              groupId: cells.groupId,
          }));
    return new Set(all.filter(({ groupId }) => groupIds.some((one) => one === groupId)).map(({ id }) => id));
}

/** Completes a policy from the list of policies with its members, which take a call for each sort. */
export async function withMembers(
    session: Session,
    header: Found<PolicyHeader>,
    declared: SomeValues<PolicyFields> = {},
): Promise<Found<PolicyExtra>> {
    const rows = await policyRows(session, header.id);
    const remarks: string[] = [];

    const wanted = Object.entries(declared.modules ?? {});
    const modules: Record<string, ModuleCells> = {};
    const moduleCells = new Map<string, ModuleCells>();
    const keyOfRow = new Map<string, string>();
    for (const row of rows.modules) {
        const [declaredKey, declaredCells] = wanted.find(([, cells]) => cells.name === row.name) ?? [];
        const cells = await cellsOfRow(session, row, declaredCells);
        if (cells) moduleCells.set(row.id, cells);
        if (!isLive(row)) continue;
        if (!cells) remarks.push(`its module "${row.name}" is of a kind that cannot be declared`);
        else {
            if (hasOwnConfiguration(row))
                remarks.push(`the agent configuration of its module "${row.name}" cannot be declared`);
            if (["each_ff", "ff_type", "ff_timeout"].some((column) => row[column] === undefined))
                remarks.push(`the list does not show all flipFlop settings of its module "${row.name}"`);
            const slug = row.name.toLowerCase().replace(/\W+/g, "_");
            const key =
                declaredKey ??
                (slug in modules || wanted.some(([other]) => other === slug) ? `${slug}_${row.id}` : slug);
            modules[key] = cells;
            keyOfRow.set(row.id, key);
        }
    }

    const wantedAlerts = declared.alerts ?? [];
    const alerts = rows.alerts.filter(isLive).flatMap((row): PolicyAlert[] => {
        const [module, templateId] = [keyOfRow.get(row.id_policy_module), row.id_alert_template];
        if (row.name_extern_module)
            remarks.push(`its alert on the outside module "${row.name_extern_module}" cannot be declared`);
        if (module === undefined) return [];
        const alert = { module, templateId, disabled: isOn(row.disabled) };
        const same = wantedAlerts.find((one) => one.module === module && one.templateId === templateId);
        return [same && same.actions === undefined ? alert : { ...alert, actions: actionsOf(rows, row) }];
    });

    const groupIds = liveValues(rows.groups, "id_group");
    const keyOfAgent = new Map(Object.entries(declared.agents ?? {}).map(([key, id]) => [id, key]));
    let ownAgents = liveValues(rows.agents, "id_agent");
    if (groupIds.length > 0) {
        const inGroups = await agentsIn(session, groupIds, header.extra?.usesSecondaryGroups);
        ownAgents = ownAgents.filter((id) => keyOfAgent.has(id) || !inGroups.has(id));
    }

    const members = fromValues(policyFields, {
        agents: Object.fromEntries(ownAgents.map((id) => [keyOfAgent.get(id) ?? `agent${id}`, id])),
        groupIds,
        modules,
        alerts,
        plugins: liveValues(rows.plugins, "plugin_exec"),
        collectionIds: liveValues(rows.collections, "id_collection"),
    });
    return { ...header, cells: { ...header.cells, ...members }, remarks, extra: { ...rows, moduleCells, ownAgents } };
}
