/** The writes that give an alert its actions and switch it. All of them go by names. */
import { rearmRequest } from "../../client/alerts";
import { isFault, PandoraError } from "../../client/errors";
import { newId, said } from "../../client/replies";
import { escaped, nameKey } from "../../client/text";
import { sortedJson, without } from "../fields/collections";
import type { SomeValues } from "../fields/values";
import type { TypedChange, TypedStep } from "../kind/recipe";
import { ownName } from "../session/found";
import { inList } from "../session/listed";
import type { Session } from "../session/session";
import { agentNameOf } from "../shared/agent-names";
import { listActions } from "./alert-action";
import { listTemplates } from "./alert-template";
import { type AlertExtra, type AlertFields, record } from "./module-alert-reads";

type AlertStep = TypedStep<AlertFields>;

const LISTS = { AlertTemplate: listTemplates, AlertAction: listActions };

/** The name of a template or an action. It is empty if this account cannot see the object. */
export async function nameOf(session: Session, ref: keyof typeof LISTS, id: string): Promise<string> {
    const found = await inList(session, ref, id, LISTS[ref]);
    return found ? ownName(found) : "";
}

/**
 * The calls that add an action or switch an alert take names, and the console uses the first object that matches. So
 * a name is used only when no other object has it, and when it is not a pattern.
 */
export async function uniqueName(session: Session, ref: keyof typeof LISTS, id: string): Promise<string> {
    return session.once(`unique name of ${ref}:${id}`, async () => {
        const name = await nameOf(session, ref, id);
        const twin = (await LISTS[ref](session)).find(
            (other) => other.id !== id && nameKey(ownName(other)) === nameKey(name),
        );
        if (!twin && !name.startsWith("%")) return name;
        const what = `${ref === "AlertTemplate" ? "template" : "action"} ${id}`;
        const why = twin ? `shares the name "${name}" with ${twin.id}` : 'has a name that starts with "%"';
        throw new PandoraError(`${what} ${why}, so the API could take another for it. Rename it in the web console.`);
    });
}

/**
 * The console creates an alert switched on and without actions, and takes the actions one call at a time. If the check
 * already fails, the server can fire the alert in between. It then counts as fired and stays silent, by default for a
 * day. So an alert is switched off while it gets its first actions, and is re-armed before it is switched on. Each
 * action then runs exactly once, at the module's next value.
 */
export async function alertSteps(session: Session, change: TypedChange<AlertFields, AlertExtra>): Promise<AlertStep[]> {
    const { found, original, desired, changed, done } = change;
    const getsFirstActions = !original.values.actions?.length && !!desired.actions?.length;
    if (changed.size === 0 && !getsFirstActions) return [];
    await uniqueName(session, "AlertTemplate", desired.templateId);
    const agentName = await agentNameOf(session, found.extra.agentId);
    const [, moduleName] = found.names as [agent: string, module: string];
    const { agentId, templateName = "" } = found.extra;
    let { values } = found;
    const written = (changes: SomeValues<AlertFields>): unknown =>
        record(session, { ...found, values: (values = { ...values, ...changes }) });
    const named = (what: string, fields: AlertStep["fields"], run: AlertStep["run"]): AlertStep => ({
        key: `${what} on ${templateName}`,
        fields,
        run,
    });

    const switchTo = async (disabled: boolean): Promise<void> => {
        if (values.disabled === disabled) return;
        const op2 = disabled ? "disable_alert" : "enable_alert";
        await session.write(
            { op2, id: agentName, id2: moduleName, other: templateName },
            said(/^Alert \w+ successfully\.$/),
        );
        written({ disabled });
    };
    const missingFrom = (alert: typeof found): NonNullable<typeof desired.actions> =>
        without(desired.actions ?? [], alert.values.actions ?? [], sortedJson);
    const attachments: AlertStep[] = [];
    for (const use of missingFrom(found)) {
        const actionName = await uniqueName(session, "AlertAction", use.actionId);
        // One built-in action has its parentheses stored raw, so they are hidden from the console's encoding.
        const wire = escaped(actionName).replace(/(?<=^Send Report by e-mail )\((from template)\)$/, "%28$1%29");
        const request = {
            op2: "alert_actions",
            id: agentName,
            id2: templateName,
            slots: [moduleName, { wire }, use.fromFiring, use.toFiring],
        };
        attachments.push(
            named(sortedJson(use), ["actions"], async () => {
                await session.write(request, newId);
                written({ actions: [...(values.actions ?? []), use] });
            }),
        );
    }

    const pause = named("pause", [], () => switchTo(true).catch(unlessForbidden));
    const pauses =
        getsFirstActions && attachments.length > 0 && !desired.disabled && !values.disabled && !done.has(pause.key);
    // An earlier run may have stopped between the pause and the end, which leaves the alert switched off.
    const leftPaused =
        original.values.disabled && !desired.disabled && (change.resumed || missingFrom(original).length > 0);
    const rearms = getsFirstActions || leftPaused;
    const rearm = (): Promise<true> =>
        session.write(rearmRequest(templateName, agentId, desired.moduleId), said("Alert succesfully validated"));
    return [
        ...(desired.disabled && !values.disabled ? [named("disable", ["disabled"], () => switchTo(true))] : []),
        ...(pauses ? [pause] : []),
        ...attachments,
        ...(rearms ? [named("re-arm", [], rearm)] : []),
        ...(!desired.disabled && (values.disabled || pauses)
            ? [named("enable", ["disabled"], () => switchTo(false))]
            : []),
    ];
}

/**
 * Switching an alert off takes the right to disable agents, which attaching an action does not. An account without it
 * skips the pause. Its alerts are still re-armed, so at worst an action runs twice.
 */
function unlessForbidden(error: unknown): void {
    if (!isFault(error, "refused") || !/not enough permissions/.test(error.words ?? "")) throw error;
}
