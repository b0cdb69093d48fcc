/** Switching agents, modules and alerts on and off. */
import type { Api } from "./api";
import { checkFlag } from "./arguments";
import { PandoraError } from "./errors";
import { checkRef, findAgent, findModule, findNamedModule, notFound, sameName } from "./find";
import { type Row, said, sentenceOf } from "./replies";
import { nameKey, nameProblem } from "./text";
import { readTree } from "./tree";
import type { ModuleRef, Ref } from "./types";

/** See {@link PandoraClient.setAgentEnabled}. */
export async function switchAgent(api: Api, agent: Ref, enabled: boolean): Promise<void> {
    const slots = [Number(checkFlag("enabled", enabled))];
    const { id } = await findAgent(api, agent);
    await api.set({ op2: "enable_disable_agent", id, slots }, said(enabled ? "Enabled agent." : "Disabled agent."));
}

/** The reply claims success for a module that is not there, so the module is read back. */
export async function switchModule(api: Api, ref: ModuleRef, enabled: boolean): Promise<void> {
    const op2 = checkFlag("enabled", enabled) ? "enable_module" : "disable_module";
    const module = await findNamedModule(api, ref);
    if (module.enabled === enabled) return;
    const words = await api.set({ op2, id: module.agentName, id2: module.name, slots: [0] }, sentenceOf);
    if ((await findModule(api, module.id)).enabled === enabled) return;
    throw api.refused(`set ${op2}`, words, `Module ${module.id} did not change. It takes the right to disable agents.`);
}

/** See {@link PandoraClient.setModuleAlertsEnabled}. */
export async function switchAlerts(api: Api, ref: ModuleRef, enabled: boolean): Promise<void> {
    const op2 = checkFlag("enabled", enabled) ? "enable_module_alerts" : "disable_module_alerts";
    const { agentName, name } = await findNamedModule(api, ref);
    const success = said(`Alerts ${enabled ? "enabled" : "disabled"} successfully.`);
    await api.set({ op2, id: agentName, id2: name, slots: [0] }, success);
}

/** The reply is the same for "already so" and "no such alert", so the alert is read first. */
export async function switchAlert(api: Api, ref: ModuleRef, template: Ref, enabled: boolean): Promise<void> {
    const op2 = checkFlag("enabled", enabled) ? "enable_alert" : "disable_alert";
    const { id, name } = checkRef("template", template);
    const module = await findNamedModule(api, ref);
    const alerts = await alertsOf(api, module.id);
    const alert = alerts.find((one) => (name === undefined ? one.templateId === id : sameName(one.template, name)));
    if (!alert) throw notFound(`alert of the template ${id ?? `"${name}"`} on module ${module.id}`);
    const twin = alerts.some((one) => one !== alert && nameKey(one.template) === nameKey(alert.template));
    if (twin || nameProblem(alert.template)) {
        throw new PandoraError(
            `The API switches an alert by its template's name only, and "${alert.template}" can lead to another ` +
                "template. Rename it.",
        );
    }
    if (alert.enabled === enabled) return;

    const words = await api.set({ op2, id: module.agentName, id2: module.name, other: alert.template }, sentenceOf);
    if (words === `Alert ${enabled ? "enabled" : "disabled"} successfully.`) return;
    const after = (await alertsOf(api, module.id)).find((one) => one.templateId === alert.templateId);
    if (after?.enabled === enabled) return;
    const advice = `Check the account's rights, and that no other template is named "${alert.template}".`;
    throw api.refused(`set ${op2}`, words, advice);
}

interface Alert {
    templateId: string;
    template: string;
    enabled: boolean;
}

/** Only the listing of the whole console has alerts. It repeats one for each action and each secondary group. */
async function alertsOf(api: Api, moduleId: string): Promise<Alert[]> {
    const fields = ["alert_id_agent_module", "alert_id_alert_template", "alert_templates_name", "alert_disabled"];
    const byTemplate = new Map<string, Row>();
    for (const one of await readTree(api, fields)) {
        if (one.type_row !== "alert" || one.alert_id_agent_module !== moduleId) continue;
        byTemplate.set(one.alert_id_alert_template ?? "", one);
    }
    return [...byTemplate].map(([templateId, one]) => ({
        templateId,
        template: one.alert_templates_name ?? "",
        enabled: one.alert_disabled !== "1",
    }));
}
