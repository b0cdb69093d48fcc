/**
 * The edits that turn a policy into what is declared. They come in stages, since an alert needs its module's id and
 * an action its alert's, and the policy is read again after each.
 */
import type { Request } from "../../client/api";
import { PandoraError } from "../../client/errors";
import { type Reply, type Row, said } from "../../client/replies";
import { pick, toSlots, writtenBy } from "../core/cells";
import { membersOf, recordsOf, sortedJson, without } from "../core/collections";
import { differing } from "../core/compare";
import { type Cells, CHANGED_SECRET } from "../core/field";
import type { Change, Step } from "../core/kind";
import type { Session } from "../core/session";
import { base64 } from "../modules/common-fields";
import { policyFields } from "./policy-fields";
import { fieldsOf, moduleJson, modulesIn } from "./policy-modules";
import type { PolicyQueue } from "./policy-queue";
import { ALERT_COLUMNS, enterpriseRows, isLive } from "./policy-rows";
import { actionsOf, agentsIn, liveValues, type PolicyExtra } from "./policy-view";

const HEADER = "update_policy";
const APPLY = "apply";

export function removeAgent(policyId: string, agentId: string): [Request, Reply<unknown>] {
    return [
        { op2: "remove_agent_from_policy_by_id", id: policyId, slots: [agentId] },
        said(/Successfully added to delete/),
    ];
}

export function removeGroup(policyId: string, groupId: string): Request {
    return { op2: "remove_groups_policy", id: policyId, id2: groupId };
}

export class PolicyPlan {
    private readonly id: string;
    private readonly rows: PolicyExtra;
    private readonly desired: Cells;

    constructor(
        private readonly session: Session,
        private readonly queue: PolicyQueue,
        private readonly change: Change<PolicyExtra>,
    ) {
        this.id = change.found.id;
        this.rows = change.found.extra as PolicyExtra;
        this.desired = change.desired;
    }

    async steps(): Promise<Step[]> {
        const { done, resumed, changed } = this.change;
        const stages = [
            () => this.flush(),
            // An agent that passes from `agents` to a new group must be seen to be in it, or it would be removed.
            () => [...this.header(), ...this.groups()],
            () => [...this.modules(), ...this.members(), ...this.surplusAlerts()],
            () => this.newAlerts(),
            () => this.surplusActions(),
            () => this.alertSettings(),
        ];
        for (const stage of stages) {
            const steps = stage();
            const ignored = steps.find(({ key }) => done.has(key));
            if (ignored) {
                throw new PandoraError(
                    `the console took "${ignored.key}", but the policy does not show it. These Enterprise calls are ` +
                        "unverified: make the change in the web console, or use PortablePolicy.",
                    "refused",
                );
            }
            if (steps.length === 0) continue;
            if (done.size === 0) await this.queue.idle();
            return steps;
        }
        // The edits may all have been made by a run that was killed before its apply.
        const owed = resumed || [...changed].some((path) => policyFields[path]?.partial);
        const last = [...done].findLast((key) => key !== HEADER);
        if (last?.startsWith(APPLY)) this.reportLeftovers();
        else if (last !== undefined || owed) return [this.applyStep()];
        return [];
    }

    /** An apply can drop a declared agent along with its group, which then takes an edit and another apply. */
    private applyStep(): Step {
        const earlier = [...this.change.done].filter((key) => key.startsWith(APPLY)).length;
        return { key: `${APPLY} ${earlier + 1}`, fields: [], run: () => this.queue.apply() };
    }

    private edit(field: string, key: string, request: Request, reply?: Reply<unknown>): Step {
        return { key, fields: [field], run: () => this.queue.edit({ id: this.id, ...request }, reply) };
    }

    /** A marked agent or group holds its key, and no call takes the mark back, so it must go before it can return. */
    private flush(): Step[] {
        const marked = (rows: Row[], column: string, wanted: string[]): boolean =>
            rows.some((row) => !isLive(row) && wanted.includes(row[column] ?? ""));
        const blocked =
            marked(this.rows.agents, "id_agent", Object.values(agentsIn(this.desired.agents))) ||
            marked(this.rows.groups, "id_group", membersOf(this.desired.groupIds));
        const key = "an apply to drop the members marked for removal";
        return blocked ? [{ key, fields: [], run: () => this.queue.apply() }] : [];
    }

    private header(): Step[] {
        const fields = writtenBy(policyFields, "update", this.change.changed);
        const request = { op2: HEADER, slots: toSlots(policyFields, "update", this.desired, 3) };
        return fields.length === 0 ? [] : [{ ...this.edit("", HEADER, request), fields }];
    }

    /** The row of a declared module: the one of its name, or else of the name that its key had before. */
    private rowOf(key: string): Row | undefined {
        const wanted = modulesIn(this.desired.modules);
        const named = (name = ""): Row | undefined =>
            this.rows.modules.find((row) => row.name?.toLowerCase() === name.toLowerCase());
        const former = named(modulesIn(this.change.previous.modules)[key]?.name);
        const taken = Object.values(wanted).some(({ name }) => named(name) === former);
        return named(wanted[key]?.name) ?? (taken ? undefined : former);
    }

    private modules(): Step[] {
        if (this.desired.modules === undefined) return [];
        const send = (key: string, op2: string, id2: string | undefined, json: () => Promise<unknown>): Step => ({
            key,
            fields: ["modules"],
            run: async () => this.queue.edit({ op2, id: this.id, id2, other: base64(await json()) }),
        });
        const kept = new Set<Row>();
        const steps = Object.entries(modulesIn(this.desired.modules)).flatMap(([key, declared]) => {
            const cells = Object.fromEntries(Object.entries(declared).filter(([, cell]) => cell !== CHANGED_SECRET));
            const json = (): Promise<unknown> => moduleJson(this.session, cells);
            const row = this.rowOf(key);
            if (!row) return [send(`add the module ${key}`, "create_module_policy_json", undefined, json)];
            kept.add(row);
            const held = this.rows.moduleCells.get(row.id ?? "");
            if (!held || held.kind !== cells.kind || held.type !== cells.type) {
                throw new PandoraError(
                    `modules.${key} is there with another kind or type. Give it a new name, or remove the old one and apply the policy first.`,
                );
            }
            const stepKey = `update the module ${key}`;
            const needed =
                !isLive(row) ||
                differing(fieldsOf(cells), cells, held).length > 0 ||
                this.changedUnseen(key, cells, held, stepKey);
            const edited = (): Promise<unknown> => moduleJson(this.session, this.withoutBlurred(key, cells, held));
            return needed ? [send(stepKey, "update_module_policy_json", row.id, edited)] : [];
        });
        for (const row of this.rows.modules) {
            if (kept.has(row) || !isLive(row) || !this.rows.moduleCells.has(row.id ?? "")) continue;
            steps.push(
                send(`remove the module "${row.name}"`, "update_module_policy_json", row.id, async () => ({
                    pending_delete: 1,
                })),
            );
        }
        return steps;
    }

    /** Text that reads as declared and did not change is not sent, since the console may hold more than its list shows. */
    private withoutBlurred(key: string, cells: Cells, held: Cells): Cells {
        const before = modulesIn(this.change.previous.modules)[key] ?? cells;
        const blurred = (path: string): boolean =>
            path !== "name" &&
            fieldsOf(cells)[path]?.type.width !== undefined &&
            cells[path] === held[path] &&
            cells[path] === before[path];
        return pick(
            cells,
            Object.keys(cells).filter((path) => !blurred(path)),
        );
    }

    /** Whether the program changed something of a module that the list does not show. */
    private changedUnseen(key: string, cells: Cells, held: Cells, stepKey: string): boolean {
        const { previous, done } = this.change;
        const before = modulesIn(previous.modules)[key];
        if (done.has(stepKey) || done.has(`add the module ${key}`)) return false;
        if (!before) return cells.privacyPassword !== undefined;
        return Object.keys(cells).some(
            (path) => cells[path] !== before[path] && (cells[path] !== held[path] || fieldsOf(cells)[path]?.lossy),
        );
    }

    private compare(
        field: string,
        wanted: string[],
        held: string[],
        add: (one: string) => Step[],
        drop: (one: string) => Step[],
    ): Step[] {
        if (this.desired[field] === undefined) return [];
        return [...without(wanted, held).flatMap(add), ...without([...new Set(held)], wanted).flatMap(drop)];
    }

    private groups(): Step[] {
        return this.compare(
            "groupIds",
            membersOf(this.desired.groupIds),
            liveValues(this.rows.groups, "id_group"),
            (one) => [this.edit("groupIds", `add the group ${one}`, { op2: "add_groups_policy", id2: one })],
            (one) => [this.edit("groupIds", `remove the group ${one}`, removeGroup(this.id, one))],
        );
    }

    private members(): Step[] {
        const { id, rows, desired } = this;
        const rowsWith = (all: Row[], column: string, value: string): Row[] =>
            all.filter((row) => row[column] === value);
        const markPlugin = (row: Row, mark: number): Step =>
            this.edit("plugins", `${mark ? "remove" : "keep"} the plugin ${row.id}`, {
                op2: "delete_plugins_policy",
                id2: row.id,
                other: String(mark),
            });
        const markCollection = (one: string, mark: number): Step[] => [
            this.edit("collectionIds", `${mark ? "remove" : "keep"} the collection ${one}`, {
                op2: "remove_collections_policy",
                id2: one,
                other: String(mark),
            }),
        ];
        return [
            ...this.compare(
                "agents",
                Object.values(agentsIn(desired.agents)),
                rows.ownAgents,
                (one) => [this.edit("agents", `add the agent ${one}`, { op2: "add_agent_policy_by_id", slots: [one] })],
                (one) => [this.edit("agents", `remove the agent ${one}`, ...removeAgent(id, one))],
            ),
            ...this.compare(
                "plugins",
                membersOf(desired.plugins),
                liveValues(rows.plugins, "plugin_exec"),
                (one) => {
                    const [marked] = rowsWith(rows.plugins, "plugin_exec", one);
                    const key = `add plugin ${membersOf(desired.plugins).indexOf(one) + 1}`;
                    return [
                        marked
                            ? markPlugin(marked, 0)
                            : this.edit("plugins", key, { op2: "create_plugins_policy", id2: one }),
                    ];
                },
                (one) =>
                    rowsWith(rows.plugins, "plugin_exec", one)
                        .filter(isLive)
                        .map((row) => markPlugin(row, 1)),
            ),
            ...this.compare(
                "collectionIds",
                membersOf(desired.collectionIds),
                liveValues(rows.collections, "id_collection"),
                (one) =>
                    rowsWith(rows.collections, "id_collection", one).length > 0
                        ? markCollection(one, 0)
                        : [
                              this.edit("collectionIds", `add the collection ${one}`, {
                                  op2: "add_collections_policy",
                                  id2: one,
                              }),
                          ],
                (one) => markCollection(one, 1),
            ),
        ];
    }

    /** Each declared alert with its module's row and its own, where they exist. */
    private alerts(): { alert: Cells; label: string; moduleId?: string; row?: Row }[] {
        return recordsOf(this.desired.alerts).map((alert) => {
            const moduleId = this.rowOf(alert.module ?? "")?.id;
            const row = this.rows.alerts.find(
                (one) => isLive(one) && one.id_policy_module === moduleId && one.id_alert_template === alert.templateId,
            );
            return { alert, label: `the alert of template ${alert.templateId} on ${alert.module}`, moduleId, row };
        });
    }

    private surplusAlerts(): Step[] {
        if (this.desired.alerts === undefined) return [];
        const kept = new Set(this.alerts().map(({ row }) => row));
        return this.rows.alerts
            .filter((row) => isLive(row) && !kept.has(row) && this.rows.moduleCells.has(row.id_policy_module ?? ""))
            .map(({ id = "" }) => ({
                key: `remove the alert ${id}`,
                fields: ["alerts"],
                run: () => this.markAlert(id),
            }));
    }

    /** The call's arguments can be read in two ways, so every policy's marks are compared before and after it. */
    private async markAlert(alertId: string): Promise<void> {
        const marked = async (): Promise<string[]> =>
            (await enterpriseRows(this.session, "alerts_policy", undefined, ["id", ...ALERT_COLUMNS]))
                .filter((row) => !isLive(row))
                .map(({ id = "" }) => id);
        const before = await marked();
        await this.queue.edit({ op2: "delete_alerts_policy", id: alertId, id2: 1 });
        const strays = without(await marked(), [...before, alertId]);
        if (strays.length === 0) return;
        throw new PandoraError(
            `delete_alerts_policy marked the policy alert ${strays.join(", ")} for deletion in place of ${alertId}. Undo that in the web console before any policy is applied.`,
        );
    }

    private newAlerts(): Step[] {
        return this.alerts()
            .filter(({ row }) => !row)
            .map(({ alert, label, moduleId = "" }) =>
                this.edit("alerts", `add ${label}`, {
                    op2: "create_alerts_policy",
                    slots: [moduleId, alert.templateId ?? "", 0, ""],
                }),
            );
    }

    private surplusActions(): Step[] {
        return this.alerts().flatMap(({ alert, label, row }) => {
            if (!row || alert.actions === undefined) return [];
            const surplus = without(actionsOf(this.rows, row), recordsOf(alert.actions), sortedJson);
            const stray = surplus.find(({ actionId }) =>
                [...this.change.done].some((key) => key.startsWith(`add action ${actionId} to ${label} `)),
            );
            // An action that this run added and that reads otherwise must not be swapped for ever.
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

    private alertSettings(): Step[] {
        return this.alerts().flatMap(({ alert, label, row }) => {
            if (!row) return [];
            const steps = without(recordsOf(alert.actions), actionsOf(this.rows, row), sortedJson).map(
                ({ actionId, fromFiring = "", toFiring = "" }) =>
                    this.edit("alerts", `add action ${actionId} to ${label} for firings ${fromFiring} to ${toFiring}`, {
                        op2: "create_alerts_actions_policy",
                        id: row.id,
                        id2: actionId,
                        slots: [fromFiring, toFiring],
                    }),
            );
            if ((row.disabled === "1") === (alert.disabled === "1")) return steps;
            const slots = [alert.disabled ?? "0", row.standby ?? "0"];
            return [
                ...steps,
                this.edit("alerts", `switch ${label}`, { op2: "update_alerts_policy", id: row.id, slots }),
            ];
        });
    }

    private reportLeftovers(): void {
        const marked = this.rows.agents.filter((row) => !isLive(row)).map((row) => row.id_agent);
        if (marked.length === 0) return;
        this.session.reporter.warn(
            `The policy "${this.desired.name}" was applied, but agents ${marked.join(", ")} are still only marked for removal and keep its modules. ` +
                "No call of the API finishes that: remove them on the policy's Agents page in the web console.",
        );
    }
}
