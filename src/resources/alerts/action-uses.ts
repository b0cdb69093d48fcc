/** The `actions` of an alert: which it runs, and on which firings. */
import { records, recordsCell, recordsOf } from "../fields/collections";
import { viaExtension } from "../fields/extended";
import { columnOf, entriesOf } from "../fields/cells";
import type { Field } from "../fields/field";
import type { InRows } from "../fields/storage";
import { id, integer } from "../fields/types";
import { defineFields, type Values } from "../fields/values";
import { valuesFor } from "../rows/write";

const useFields = defineFields({
    actionId: {
        type: id,
        doc: "The action to run: an `AlertAction`, or one from `getAlertAction`.",
        required: true,
        ref: "AlertAction",
        column: "id_alert_action",
    },
    fromFiring: {
        type: integer(),
        doc: "The first firing on which it runs. With `toFiring` also 0, it runs on all. Firings are counted within the template's `timeThreshold`, up to its `maxAlerts`, which is 1 by default.",
        column: "fires_min",
    },
    toFiring: { type: integer(), doc: "The last firing on which it runs. 0 is no end.", column: "fires_max" },
    threshold: {
        type: integer(),
        doc: "The least seconds between two of its runs for this alert. With 0, the action's own `threshold` holds.",
        column: "module_action_threshold",
        ...viaExtension,
    },
});

/** One action of an alert, with the firings on which it runs. */
export type ActionUse = Values<typeof useFields>;

export const actionsField = {
    type: records("AlertActionUse", useFields),
    doc: "What to do when the alert fires. Where none applies, the template's default action runs.",
    unmanaged: true,
    read: true,
} satisfies Field;

const COLUMNS = entriesOf(useFields).map(([key]) => [key, useFields[key].column] as const);

/** An action that stays keeps its row, and with it the time of its last run. */
export const actionRows: InRows = {
    table: { name: "talert_template_module_actions", key: ["id"], verbs: ["insert", "delete"] },
    link: "id_alert_template_module",
    columns: Object.fromEntries(COLUMNS.map(([, column]) => [column, "number"])),
    read: (rows) =>
        recordsCell(
            rows.map((row) => Object.fromEntries(COLUMNS.map(([key, column]) => [key, columnOf(row, column) || "0"]))),
        ),
    write: (cell) => recordsOf(cell).map((use) => valuesFor(useFields, use, Object.keys(use))),
    matchBy: [useFields.actionId.column],
};

function firings({ fromFiring, toFiring }: ActionUse): { first: number; last: number } {
    return { first: fromFiring, last: toFiring === 0 || toFiring < fromFiring ? Infinity : toFiring };
}

/** The console accepts an action twice and then runs it twice. So a repeat must be for firings that do not overlap. */
export function repeatedActions<At extends string>(
    path: At,
    uses: readonly ActionUse[] = [],
): { path: At; reason: string }[] {
    const overlap = (a: ActionUse, b: ActionUse): boolean =>
        a.actionId === b.actionId && firings(a).first <= firings(b).last && firings(b).first <= firings(a).last;
    const twice = uses.find((a, at) => uses.slice(at + 1).some((b) => overlap(a, b)));
    if (!twice) return [];
    return [
        { path, reason: `has action ${twice.actionId} twice for the same firing, so it would run twice; remove one` },
    ];
}
