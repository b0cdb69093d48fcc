import { silentAlertsNotice } from "../../client/known-faults";
import { newId, said } from "../../client/replies";
import type { Values } from "../fields/values";
import { defineKind } from "../kind/recipe";
import { requireModule } from "../modules/module-reads";
import type { Session } from "../session/session";
import { pausedFields } from "../shared/downtime-clock";
import { repeatedActions } from "./action-uses";
import {
    type AlertFields,
    alertFields as fields,
    alertNames,
    alerts,
    namesOfAlert,
    pairOf,
    readAlert,
    record,
} from "./module-alert-reads";
import { alertRows } from "./module-alert-rows";
import { alertSteps, nameOf, uniqueName } from "./module-alert-steps";

/** Checks, before the create, the names that the steps after it will need. */
async function checkNames(
    session: Session,
    { templateId, actions = [], disabled }: Values<AlertFields>,
): Promise<void> {
    if (actions.length > 0 || disabled) await uniqueName(session, "AlertTemplate", templateId);
    for (const { actionId } of actions) await uniqueName(session, "AlertAction", actionId);
}

/** Says once in a run, for its first alert, that alerts do not fire on this release as it ships. */
function noteSilentAlerts(session: Session): Promise<void> {
    return session.once("notice of silent alerts", async () => {
        const notice = silentAlertsNotice(await session.api.release());
        if (notice) session.reporter.warn(notice);
    });
}

export const moduleAlert = defineKind({
    name: "ModuleAlert",
    noun: "alert",
    fields,
    key: ["moduleId", "templateId"],
    validate: ({ actions }) => repeatedActions("actions", actions),
    docs: {
        summary: "An alert template applied to a module, with the actions that it runs.",
        example: `{
    moduleId: latency.id,
    templateId: down.id,
    actions: [{ actionId: pandora.getAlertActionOutput({ name: "Mail to Admin" }).id }],
}`,
        noInput: ["its own priority (the server takes the template's)"],
        withoutExtension: [
            "The API cannot change or remove an action, so doing either deletes the alert and creates it again. That resets its firing count, its standby flag and any per-action threshold.",
            "An alert is switched off while it gets its first actions, and is re-armed before it is switched on. So if the check already fails, each action runs once, at the next value. The API cannot create an alert switched off: in the moment before that, its template's default action can run.",
            "Actions themselves are made in the web console. The template and the actions must each have a name that no other has.",
            "On Pandora Open 1.0 no alert fires until [two columns are set by hand](../server.md#pandora-open-10).",
        ],
        withExtension: [
            "Actions change in place, and the alert keeps its id and its firing count.",
            "A new alert is created switched off, and gets its actions and is switched on in one transaction, so it never fires without them.",
            "On Pandora Open 1.0, writing an alert also [sets the two columns](../server.md#pandora-open-10) without which it would not fire.",
        ],
    },
    requires: { standalone: ({ actions = [] }) => actions.length > 0 },
    find: {
        names: namesOfAlert,
        all: async (session: Session) => [...(await alerts(session).get("cached")).byId.values()],
        byId: readAlert,
        async byKey(session, values, freshness) {
            await noteSilentAlerts(session);
            // A module that this run made has only this run's alerts, and the console refuses a second of one template anyway.
            if (freshness !== "fresh" && session.created.has(`Module:${values.moduleId}`)) return [];
            const { byId, byPair } = await alerts(session).get(freshness === "recent" ? "cached" : freshness);
            const id = byPair.get(pairOf(values));
            const found = id && byId.get(id);
            return found ? [found] : [];
        },
    },
    create: {
        sends: [],
        async prepare(session, values) {
            const { moduleId, templateId } = values;
            await checkNames(session, values);
            const { agentId, names } = await requireModule(session, moduleId);
            const templateName = await nameOf(session, "AlertTemplate", templateId);
            const request = { op2: "create_module_template", id: templateId, slots: [moduleId, agentId] };
            return async () =>
                record(session, {
                    id: await session.write(request, newId),
                    names: alertNames(names, templateId),
                    values: { moduleId, templateId, disabled: false, actions: [] },
                    extra: { agentId, templateName },
                });
        },
    },
    update: {
        provenByReply: true,
        async plan(session, change) {
            await noteSilentAlerts(session);
            return alertSteps(session, change);
        },
    },
    delete: {
        async run(session, { id }) {
            await session.write({ op2: "delete_module_template", id }, said("Correct deleting of module template."));
            alerts(session).amend(({ byId }) => byId.delete(id));
        },
    },
    recreate: {
        warning:
            "will be deleted and created again, since the API can only add actions to an alert. Its firing count and standby flag are reset.",
    },
    serverChanges: {
        fields: (session, found, differing) =>
            pausedFields(session, "disable_agents_alerts", found.extra.agentId, found, differing),
    },
    extension: alertRows,
});
