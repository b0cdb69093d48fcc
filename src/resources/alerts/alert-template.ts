import { PandoraError } from "../../client/errors";
import { newId, type Row, said } from "../../client/replies";
import { raw } from "../../client/text";
import { columnOf } from "../fields/cells";
import type { Table } from "../fields/storage";
import { NO_ID } from "../fields/types";
import { fromValues, type SomeValues } from "../fields/values";
import { createCall, type SlotOf, updateCall } from "../kind/call";
import { inSession } from "../kind/extended";
import { createdBy, updateStep } from "../kind/one-call";
import { defineKind, type Recipe, type TypedChange, type TypedStep } from "../kind/recipe";
import { rowReads } from "../kind/row-kind";
import { tableRows } from "../layouts/read";
import { templateTable } from "../layouts/tables";
import { expecting, valuesFor } from "../rows/write";
import type { Found } from "../session/found";
import { foundIn, listed } from "../session/listed";
import type { Session } from "../session/session";
import { RECOVERY_FALLBACK, secretMessages } from "./message-fields";
import { DELETE_IT, scheduleIn, type TemplateFields, templateFields as fields } from "./template-fields";
import { keepsHours } from "./template-schedule";
import { rangeFaults } from "./weekly-schedule";

export { SEVERITIES } from "./template-fields";

type TemplateSlot = SlotOf<typeof fields>;

/** The column is a foreign key, so "no action" must be sent empty and not as 0. */
const DEFAULT_ACTION: TemplateSlot = {
    field: "defaultActionId",
    as: (actionId) => (actionId === NO_ID ? "" : actionId),
};
/** The database takes one round of backslashes off a raw value, so those of a pattern are doubled. */
const VALUE_OR_PATTERN: TemplateSlot = {
    oneOf: ["value", { field: "pattern", as: (pattern) => raw(pattern.replaceAll("\\", "\\\\")) }],
};

/** The slots of the create. The update has the name first, and so each of these one later. */
// prettier-ignore
const SLOTS: TemplateSlot[] = [
    /*  0 */ "type", "description", DEFAULT_ACTION, "firing.field1", "firing.field2",
    /*  5 */ "firing.field3", VALUE_OR_PATTERN, "matches", "max", "min",
    /* 10 */ "timeThreshold", "maxAlerts", "minAlerts", "from", "to",
    /* 15 */ "days",
    /* 22 */ "notifyRecovery", "recovery.field2", "recovery.field3",
    /* 25 */ "priority", "groupId", "calendarId", "resetCounter", "recovery.field1",
    /* 30 */ "firing.field4", "firing.field5", "firing.field6", "firing.field7", "firing.field8",
    /* 35 */ "firing.field9", "firing.field10", "firing.field11", "firing.field12", "firing.field13",
    /* 40 */ "firing.field14", "firing.field15", "recovery.field4", "recovery.field5", "recovery.field6",
    /* 45 */ "recovery.field7", "recovery.field8", "recovery.field9", "recovery.field10", "recovery.field11",
    /* 50 */ "recovery.field12", "recovery.field13", "recovery.field14", "recovery.field15",
];

const createTemplate = createCall(fields, { op2: "create_alert_template", id: "name", slots: SLOTS, success: newId });

const updateTemplate = updateCall(fields, {
    op2: "update_alert_template",
    slots: ["name", ...SLOTS],
    always: ["groupId"],
    success: said("Successful update of the alert template"),
});

/** `extra` has the schedule as it is stored. */
function toTemplate(row: Row): Found<string> {
    const found = foundIn(fields, "id", row);
    return { ...found, cells: { ...found.cells, schedule: scheduleIn(row) }, extra: columnOf(row, "schedule") };
}

type TemplateFind = Recipe<TemplateFields, string>["find"];

/** A declared `weeklySchedule` is compared by itself, so `schedule` must not also report that there is one. */
function heedingWeeklySchedule(find: TemplateFind): TemplateFind {
    const seenBy = (declared: SomeValues<TemplateFields>, found: Found<string>): Found<string> =>
        declared.weeklySchedule
            ? { ...found, cells: { ...found.cells, ...fromValues(fields, { schedule: "hours" }) } }
            : found;
    return {
        ...find,
        async byId(session, known, freshness) {
            const found = await find.byId(session, known, freshness);
            return found && seenBy(known.declared(), found);
        },
        byKey: async (session, values, freshness) =>
            (await find.byKey(session, values, freshness)).map((found) => seenBy(values, found)),
    };
}

const table: Table = { name: "talert_templates", key: ["id"] };

const COMPLEX = ["aggregate", "comparison", "period"] as const;

/** A `complex` template always fires while it lacks its parameters, so they are written before the type is. */
function beforeComplex(session: Session, { found, desired }: TypedChange<TemplateFields>): TypedStep<TemplateFields>[] {
    if (desired.type !== "complex" || found.values.type === "complex") return [];
    const values = valuesFor(fields, fromValues(fields, desired), COMPLEX);
    const expect = expecting(fields, fromValues(fields, found.values), ["name"]);
    const change = { verb: "update", table: table.name, key: { id: found.id }, expect, values } as const;
    return [{ key: "parameters", fields: [], run: () => session.writeRows([change]) }];
}

/** The server sets an alert's count of firings back on a recovery only if the template also notifies of recoveries. */
const NOT_REARMED =
    "is omitted, so a recovery does not re-arm its alerts, and a second outage within timeThreshold (by default 24 hours) " +
    "can go untold. Set `notifyRecovery: true`, or `false` if that is what you want";

export const alertTemplate = defineKind({
    name: "AlertTemplate",
    noun: "alert template",
    fields,
    key: ["name"],
    validate: ({ min, max, weeklySchedule }) => [
        ...(min !== undefined && max !== undefined && min >= max
            ? [{ path: "min", reason: "must be below max; to fire outside them, set matches to false" } as const]
            : []),
        ...rangeFaults(weeklySchedule).map((reason) => ({ path: "weeklySchedule", reason }) as const),
    ],
    warnings: ({ weeklySchedule, from, to }, inputs, creating) => [
        ...(creating && inputs.notifyRecovery === undefined
            ? [{ path: "notifyRecovery", reason: NOT_REARMED } as const]
            : []),
        ...(weeklySchedule && from !== to
            ? [{ path: "weeklySchedule", reason: "overrides from and to, which have no effect; remove them" } as const]
            : []),
    ],
    docs: {
        summary: "When an alert fires, and what it tells its actions.",
        example: `{ name: "Goes critical", type: "critical", priority: "critical", notifyRecovery: true }`,
        notes: [
            "With only a type, it fires at any hour of every day, at most once in 24 hours, even if the module recovers and fails again. Set `notifyRecovery: true` to be told of each outage. Creating a template that omits it gives a warning.",
            "Deleting a template deletes every alert built on it, also those that the program does not declare.",
        ],
        withExtension: [
            'Office hours are `weeklySchedule: [{ days: weekdays, from: "08:00", to: "12:00" }, { days: weekdays, from: "14:00", to: "18:00" }]`. When that input leaves the program, the schedule is removed, unless `schedule` is `console`.',
        ],
        objects: {
            firing: "What actions get when the alert fires. For e-mail, fields 1 to 3 are recipient, subject and body. A field that the action itself fills wins.",
            recovery: `What actions get when the alert recovers. ${RECOVERY_FALLBACK}`,
        },
        variants: "type",
    },
    requires: { standalone: true },
    // A `PortablePolicy` names the alerts of a new template after its resource, since the preview had no id for it.
    tellsProgram: true,
    find: heedingWeeklySchedule(
        listed({ load: async (session) => (await tableRows(session, templateTable)).map(toTemplate) }),
    ),
    create: createdBy(createTemplate),
    update: {
        plan(session, change) {
            if (change.desired.schedule === "hours" && !keepsHours(change.found.extra, change.desired)) {
                throw new PandoraError(
                    "it was saved in the web console, whose schedule would override the new `days`, `from` and `to`, " +
                        'and the API cannot change that. Set the hours there and declare `schedule: "console"`, or ' +
                        `${DELETE_IT}.`,
                );
            }
            return updateStep(session, updateTemplate, change);
        },
    },
    delete: {
        run: (session, { id }) =>
            session.write({ op2: "delete_alert_template", id }, said("Successful delete of alert template.")),
    },
    codegen: {
        stockNames: ["Critical condition", "Manual alert", "Warning condition"],
        async omit(_, { values: { schedule, weeklySchedule } }) {
            return schedule === "console" && weeklySchedule?.length ? ["schedule"] : ["weeklySchedule"];
        },
    },
    extension: {
        table,
        find: heedingWeeklySchedule(rowReads(table, fields)),
        secretsIn: (_, { cells }) => secretMessages(cells),
        update: {
            plan: (session, change) => [
                ...beforeComplex(session, change),
                ...updateStep(session, updateTemplate, change),
            ],
        },
        serverChanges: {
            async fields(_, found, differing, desired) {
                // A schedule that the stack wrote is no change by hand, so it goes when its input leaves the program.
                if (desired.weeklySchedule?.length) return differing.filter((path) => path === "schedule");
                // Saving the form stores the hours a second time, which is no setting of its own.
                return differing.filter((path) => path === "weeklySchedule" && found.values.schedule === "hours");
            },
        },
    },
});

export const listTemplates = (session: Session): Promise<Found[]> =>
    inSession(session, alertTemplate).find.all(session);
