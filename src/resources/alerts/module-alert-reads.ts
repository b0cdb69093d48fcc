/** An alert's fields, and the one listing in which all alerts are read. */
import { PandoraError } from "../../client/errors";
import type { Row } from "../../client/replies";
import { ODD_NAME, readTree } from "../../client/tree";
import { columnOf } from "../fields/cells";
import { viaExtension } from "../fields/extended";
import { flag, id, NO_ID } from "../fields/types";
import { defineFields, type SomeValues, type Values } from "../fields/values";
import { toFound, type TypedFound, type TypedKnown } from "../kind/recipe";
import { readModule, requireModule } from "../modules/module-reads";
import type { Found } from "../session/found";
import { type Freshness, listing } from "../session/listing";
import type { Session } from "../session/session";
import { UNREACHABLE } from "../shared/agent-names";
import { actionRows, actionsField, type ActionUse } from "./action-uses";

export const alertFields = defineFields({
    moduleId: {
        type: id,
        doc: "The module to watch.",
        required: true,
        change: "replace",
        ref: "Module",
        read: true,
        column: "id_agent_module",
    },
    templateId: {
        type: id,
        doc: "When to fire.",
        required: true,
        change: "replace",
        ref: "AlertTemplate",
        read: true,
        column: "id_alert_template",
    },
    actions: { ...actionsField, change: "grow", stored: actionRows },
    disabled: {
        type: flag,
        doc: "Keeps the alert from firing.",
        default: false,
        read: true,
        column: "disabled",
        extended: { writes: true },
    },
    standby: {
        type: flag,
        doc: "Lets the alert fire without running its actions. Operators set it too, so omit it to leave it to them.",
        column: "standby",
        ...viaExtension,
    },
});

export type AlertFields = typeof alertFields;

export interface AlertExtra {
    agentId: string;
    /** The template's exact name. The list of templates drops some characters, and the calls by name need them all. */
    templateName?: string;
    /** Whether it counts as fired. Only the extension's read tells. */
    fired?: boolean;
}

interface Alerts {
    byId: Map<string, Found<AlertExtra>>;
    /** The id of the alert for each {@link pairOf}. */
    byPair: Map<string, string>;
    /** The listed modules. That an alert is missing proves nothing if its module is missing too. */
    moduleIds: Set<string>;
}

// prettier-ignore
const COLUMNS = [
    "agent_id", "agent_name", "module_id_agent_modulo", "module_name", "alert_template_modules_id",
    "alert_id_alert_template", "alert_templates_name", "alert_disabled", "alert_template_module_actions_id",
    "alert_id_alert_action", "alert_fires_min", "alert_fires_max",
] as const;

const column = (row: Row, name: (typeof COLUMNS)[number]): string => columnOf(row, name);

/** A module can have only one alert of each template. */
export function pairOf({ moduleId, templateId }: SomeValues<AlertFields>): string {
    return `${moduleId} ${templateId}`;
}

/** An alert has no name, so it goes by those of its agent and module, and by its template's id. */
export function alertNames(moduleNames: readonly string[], templateId: string): string[] {
    return [...moduleNames, `template ${templateId}`];
}

export async function namesOfAlert(session: Session, { moduleId, templateId }: Values<AlertFields>): Promise<string[]> {
    return alertNames((await requireModule(session, moduleId)).names, templateId);
}

function put(all: Alerts, alert: TypedFound<AlertFields, AlertExtra>): void {
    all.byId.set(alert.id, toFound(alertFields, alert));
    all.byPair.set(pairOf(alert.values), alert.id);
}

/** The tree is the only call that lists alerts. An alert's rows follow its agent's and its module's, one for each action. */
export const alerts = listing(
    async (session): Promise<Alerts> => {
        const all: Alerts = { byId: new Map(), byPair: new Map(), moduleIds: new Set() };
        const listed = new Map<string, { agent: Row; module: Row; row: Row; uses: Map<string, ActionUse> }>();
        let [agent, module]: [Row, Row] = [{}, {}];
        for (const row of await readTree(session.api, COLUMNS)) {
            if (row.type_row === "agent") agent = row;
            if (row.type_row === "module") all.moduleIds.add(column((module = row), "module_id_agent_modulo"));
            const [id, useId] = [
                column(row, "alert_template_modules_id"),
                column(row, "alert_template_module_actions_id"),
            ];
            if (id === "") continue;
            // An agent's secondary groups repeat all its rows, so the actions are collected by their own ids.
            const uses = listed.get(id)?.uses ?? new Map<string, ActionUse>();
            listed.set(id, { agent, module, row, uses });
            if (useId === "") continue;
            uses.set(useId, {
                actionId: column(row, "alert_id_alert_action"),
                fromFiring: Number(column(row, "alert_fires_min")),
                toFiring: Number(column(row, "alert_fires_max")),
            });
        }
        for (const [id, { agent, module, row, uses }] of listed) {
            const templateId = column(row, "alert_id_alert_template");
            put(all, {
                id,
                names: alertNames([column(agent, "agent_name"), column(module, "module_name")], templateId),
                values: {
                    moduleId: column(module, "module_id_agent_modulo"),
                    templateId,
                    actions: [...uses.values()],
                    disabled: flag.fromCell(column(row, "alert_disabled")),
                },
                problem: agent[ODD_NAME] || module[ODD_NAME] ? UNREACHABLE : undefined,
                extra: { agentId: column(agent, "agent_id"), templateName: column(row, "alert_templates_name") },
            });
        }
        return all;
    },
    { amended: true },
);

/** Puts what this run wrote into the listing, which is too costly to load again. */
export function record(session: Session, alert: TypedFound<AlertFields, AlertExtra>): Found<AlertExtra> {
    alerts(session).amend((all) => put(all, alert));
    return toFound(alertFields, alert);
}

/**
 * The listing lacks the alerts of a module that it does not show, as when the agent's group is gone. So a missing alert
 * counts as deleted only if its module is deleted too, or is in a listing that is new enough.
 */
export async function readAlert(
    session: Session,
    known: TypedKnown<AlertFields>,
    freshness: Freshness,
): Promise<Found<AlertExtra> | undefined> {
    const { id, names } = known;
    const listed = (await alerts(session).get(freshness)).byId.get(id);
    if (listed) return listed;
    const { moduleId = NO_ID } = known.declared();
    if (!(await readModule(session, { id: moduleId, names: names.slice(0, 2) }, "fresh"))) return undefined;
    const again = await alerts(session).get("second");
    if (again.byId.has(id) || again.moduleIds.has(moduleId)) return again.byId.get(id);
    const fresh = await alerts(session).get("fresh");
    if (fresh.moduleIds.has(moduleId)) return fresh.byId.get(id);
    throw new PandoraError(
        "its module exists but is missing from the console's listing. Check its agent's group.",
        "refused",
    );
}
