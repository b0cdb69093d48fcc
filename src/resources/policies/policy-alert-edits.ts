/** The edits of a policy's alerts and their actions. */
import { PandoraError } from "../../client/errors";
import { sentenceOf } from "../../client/replies";
import type { ActionUse } from "../alerts/action-uses";
import { sortedJson, without } from "../fields/collections";
import { flag, isOn, NO_ID } from "../fields/types";
import { perSession } from "../session/session";
import { enterpriseRows, isLive } from "../shared/enterprise";
import { PolicyEdits, type PolicyStep } from "./policy-edits";
import type { PolicyAlert } from "./policy-fields";
import { type ActionRow, actionRows, ALERT_COLUMNS, type AlertRow } from "./policy-rows";
import { actionsOf } from "./policy-view";

/** Whether the order of the two firing slots matters for this action. */
const hasRange = ({ fromFiring, toFiring }: ActionUse): boolean => fromFiring !== toFiring;

/** What the run has learnt of that order. */
const firingOrder = perSession(() => ({ lastFirst: true }));

export class AlertEdits extends PolicyEdits {
    /** Each declared alert with its module's row and its own, where they exist. */
    private alerts(): { alert: PolicyAlert; label: string; moduleId?: string; row?: AlertRow }[] {
        return (this.desired.alerts ?? []).map((alert) => {
            const moduleId = this.rowOf(alert.module)?.id;
            const row = this.rows.alerts.find(
                (one) => isLive(one) && one.id_policy_module === moduleId && one.id_alert_template === alert.templateId,
            );
            return { alert, label: `the alert of template ${alert.templateId} on ${alert.module}`, moduleId, row };
        });
    }

    surplusAlerts(): PolicyStep[] {
        if (this.desired.alerts === undefined) return [];
        const kept = new Set(this.alerts().map(({ row }) => row));
        return this.rows.alerts
            .filter((row) => isLive(row) && !kept.has(row) && this.rows.moduleCells.has(row.id_policy_module))
            .map(({ id }) => ({
                key: `remove the alert ${id}`,
                fields: ["alerts"],
                run: () => this.markAlert(id),
            }));
    }

    /**
     * The manual leaves open which of this call's two ids is the alert's. In case it marks another alert, the marks of
     * all policies are compared before and after it.
     */
    private async markAlert(alertId: string): Promise<void> {
        const marked = async (): Promise<string[]> =>
            (await enterpriseRows(this.session, { op2: "alerts_policy" }, ALERT_COLUMNS))
                .filter((row) => !isLive(row))
                .map(({ id }) => id);
        const before = await marked();
        await this.queue.edit({ op2: "delete_alerts_policy", id: alertId, id2: 1 });
        const strays = without(await marked(), [...before, alertId]);
        if (strays.length === 0) return;
        throw new PandoraError(
            `delete_alerts_policy marked the policy alert ${strays.join(", ")} for deletion in place of ${alertId}. Undo that in the web console before any policy is applied.`,
        );
    }

    newAlerts(): PolicyStep[] {
        return this.alerts()
            .filter(({ row }) => !row)
            .map(({ alert, label, moduleId = NO_ID }) =>
                this.edit("alerts", `add ${label}`, {
                    op2: "create_alerts_policy",
                    slots: [moduleId, alert.templateId, 0, ""],
                }),
            );
    }

    surplusActions(): PolicyStep[] {
        return this.alerts().flatMap(({ alert, label, row }) => {
            if (!row || alert.actions === undefined) return [];
            const surplus = without(actionsOf(this.rows, row), alert.actions, sortedJson);
            const stray = surplus.find(({ actionId }) =>
                [...this.change.done].some((key) => key.startsWith(`add action ${actionId} to ${label} `)),
            );
            // If an action that this run added reads back otherwise, removing it would only lead to adding it again, for ever.
            if (stray) return [];
            return [...new Set(surplus.map(({ actionId }) => actionId))].map((actionId) =>
                this.edit("alerts", `remove action ${actionId} from ${label}`, {
                    op2: "delete_alerts_actions_policy",
                    id: row.id,
                    id2: actionId,
                }),
            );
        });
    }

    /**
     * The manual's only example suggests that the last firing comes before the first, against the order of the columns.
     * So an action with a range is read back, and attached anew with the slots swapped if it was stored reversed.
     */
    private async addAction(alert: AlertRow, use: ActionUse): Promise<void> {
        const { actionId, fromFiring, toFiring } = use;
        const ids = { id: alert.id, id2: actionId };
        const order = firingOrder(this.session);
        const attach = (lastFirst: boolean): Promise<void> => {
            const slots = lastFirst ? [toFiring, fromFiring] : [fromFiring, toFiring];
            return this.queue.edit({ op2: "create_alerts_actions_policy", ...ids, slots });
        };
        const detach = { op2: "delete_alerts_actions_policy", ...ids };
        const timesIn = (actions: ActionRow[]): ActionUse[] =>
            actionsOf({ actions }, alert).filter((one) => one.actionId === actionId);

        // An earlier run may have attached it without the list showing it. The table would take it a second time.
        const sent = [...this.change.done].some((key) => key.startsWith(`add action ${actionId} `));
        if (this.change.resumed && !sent && timesIn(this.rows.actions).length === 0)
            await this.queue.edit(detach, (body) => /^\d+$/.test(sentenceOf(body) ?? "") || undefined);

        const { lastFirst } = order;
        await attach(lastFirst);
        if (!hasRange(use)) return;
        const stored = timesIn((await actionRows(this.session, alert)) ?? []);
        const has = (from: number, to: number): boolean =>
            stored.some((one) => one.fromFiring === from && one.toFiring === to);
        if (has(fromFiring, toFiring) || !has(toFiring, fromFiring)) return;
        order.lastFirst = !lastFirst;
        await this.queue.edit(detach);
        await attach(!lastFirst);
    }

    alertSettings(): PolicyStep[] {
        return this.alerts().flatMap(({ alert, label, row }) => {
            if (!row) return [];
            const missing = without(alert.actions ?? [], actionsOf(this.rows, row), sortedJson);
            // Finding out the order of the slots can take an action off again, so those that may need it go first.
            const steps = missing
                .toSorted((a, b) => Number(hasRange(b)) - Number(hasRange(a)))
                .map((use): PolicyStep => ({
                    key: `add action ${use.actionId} to ${label} for firings ${use.fromFiring} to ${use.toFiring}`,
                    fields: ["alerts"],
                    run: () => this.addAction(row, use),
                }));
            if (isOn(row.disabled) === alert.disabled) return steps;
            const slots = [flag.toCell(alert.disabled), row.standby];
            return [
                ...steps,
                this.edit("alerts", `switch ${label}`, { op2: "update_alerts_policy", id: row.id, slots }),
            ];
        });
    }
}
