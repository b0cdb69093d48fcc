/** Holds a stack's agents, modules and alerts against what their consoles are doing. */
import { setTimeout as sleep } from "node:timers/promises";
import { silentAlertsNotice } from "../../client/known-faults";
import { sameNames } from "../../lifecycle/identity";
import { locate } from "../../lifecycle/read";
import { fromOutputs, type State, UNCONFIRMED } from "../../lifecycle/state";
import { inSession } from "../../resources/kind/extended";
import { firstFew } from "../../resources/session/first-few";
import { nameOf } from "../../resources/session/found";
import { Session } from "../../resources/session/session";
import { consolesOf, kindOf, type StackPart } from "../stack/consoles";
import type { StoredResource } from "../stack/export";
import type { LoadedStack } from "../stack/load";
import { namesOf } from "../stack/names";
import { plural, progress } from "../terminal";
import { alertFindings } from "./alerts";
import { moduleFinding } from "./modules";
import { repair } from "./repair";
import type { Finding, Problem, Report } from "./report";
import { readFlags, Silences } from "./silences";
import { type ListedModule, type Snapshot, takeSnapshot } from "./snapshot";
import { type Switch, Switches } from "./switches";

/** The shortest pause between two looks at the consoles. After a slow look the pause is as long as that took. */
const PAUSE_MS = 2000;

const familyOf = (resource: StoredResource): string => kindOf(resource).family ?? resource.kind;
const MONITORED = ["Agent", "Module", "ModuleAlert"];
/** Checks and alerts rely on these. They have no state of their own, so it is enough that they exist. */
const RELIED_ON = ["AlertAction", "Calendar", "Plugin"];
const isExamined = (resource: StoredResource): boolean => [...MONITORED, ...RELIED_ON].includes(familyOf(resource));

interface Look {
    problems: (Problem & Finding)[];
    notices: string[];
}

/** Any read that fails ends the examination, so a report is never sound for want of an answer. */
export async function examine(stack: LoadedStack, waitSeconds: number, repairs = false): Promise<Report> {
    const parts: StackPart[] = [];
    for await (const part of consolesOf(stack)) {
        const count = part.resources.filter(isExamined).length;
        progress(`Checking ${plural(count, "resource")} on ${part.session.api.settings.endpoint.origin}`);
        if (count > 0) parts.push(part);
        if (repairs) progress(`Released ${plural(await repair(part), "alert")} that the server held back`);
    }

    const deadline = performance.now() + waitSeconds * 1000;
    for (let announced = 0; ;) {
        const began = performance.now();
        const looks = await Promise.all(parts.map(lookAt));
        const problems = looks.flatMap((look) => look.problems);
        const awaited = problems.filter(({ awaitsData }) => awaitsData).length;
        const now = performance.now();
        if (awaited === 0 || now >= deadline) {
            return {
                checked: stack.resources.filter(isExamined).length,
                problems: problems
                    .map(({ awaitsData, ...problem }) => problem)
                    .sort((a, b) => (a.urn < b.urn ? -1 : Number(a.urn > b.urn))),
                notices: [...new Set(looks.flatMap((look) => look.notices))],
            };
        }
        if (awaited !== announced) progress(`Waiting for data from ${plural((announced = awaited), "module")}`);
        await sleep(Math.min(Math.max(PAUSE_MS, now - began), deadline - now));
    }
}

async function lookAt({ session: { api, reporter }, resources }: StackPart): Promise<Look> {
    // A session keeps what it has read, so each look has its own.
    const session = new Session(() => api, reporter);
    const hasAlerts = resources.some(({ kind }) => kind === "ModuleAlert");
    const [snapshot, flags] = await Promise.all([
        takeSnapshot(session, hasAlerts),
        session.usesExtension && readFlags(session),
    ]);
    const silences = flags ? new Silences(flags, snapshot.downtimes, resources) : undefined;
    const switches = new Switches(snapshot, resources);

    const problems = await Promise.all(
        resources.filter(isExamined).map(async (resource) => {
            const { urn, kind, id, outputs } = resource;
            const state = fromOutputs(id, outputs);
            const findings = RELIED_ON.includes(kind)
                ? await whyMissing(session, resource, state)
                : (judge(resource, state, snapshot, switches, silences) ??
                  (await whyMissing(session, resource, state, UNLISTED)));
            if (findings.length === 0) return [];
            const names = await namesOf(session, state.meta.names);
            return findings.map((finding) => ({ urn, kind, ...names, id, ...finding }));
        }),
    );
    const unread = (what: string, right: string, effect: string): string =>
        `This account may not list the ${what}, so ${effect}. It needs the permission ${right}.`;
    const notices = [
        silences ? await intendedNotice(session, [...silences.intended]) : silentAlertsNotice(await api.release()),
        !snapshot.servers && unread("servers", "agentEdit", "a stopped one goes unnoticed"),
        !snapshot.withDefaultAction &&
            unread("templates", "alertManagement", "an alert without actions goes unnoticed"),
    ];
    return { problems: problems.flat(), notices: notices.filter((notice) => typeof notice === "string") };
}

const MOST_NAMED = 10;

async function intendedNotice(session: Session, silent: readonly StoredResource[]): Promise<string | undefined> {
    if (silent.length === 0) return undefined;
    const [few, more] = firstFew(silent, MOST_NAMED);
    const named = few.map(async ({ id, outputs }) => {
        return JSON.stringify((await namesOf(session, fromOutputs(id, outputs).meta.names)).displayName);
    });
    return `Declared quiet or on standby, and so telling nobody: ${(await Promise.all(named)).join(", ")}${more}.`;
}

/** What is wrong with a resource, or `undefined` if the listing has no object with its id and names. */
function judge(
    resource: StoredResource,
    { id, meta }: State,
    snapshot: Snapshot,
    switches: Switches,
    silences: Silences | undefined,
): Finding[] | undefined {
    const listedNames = ({ row, agent }: ListedModule): string[] => [agent.agent_name ?? "", row.module_name ?? ""];
    const ifOn = (its: Switch, findings: () => (Finding | undefined)[]): Finding[] =>
        its === "on" ? findings().filter((finding) => finding !== undefined) : its === "off" ? [] : [its];

    if (familyOf(resource) === "Agent") {
        const agent = snapshot.agents.get(id);
        if (!agent || !sameNames(meta.names, [agent.agent_name ?? ""])) return undefined;
        return ifOn(switches.agent(agent), () => silences?.agent(resource) ?? []);
    }
    if (familyOf(resource) === "Module") {
        const module = snapshot.modules.get(id);
        if (!module || !sameNames(meta.names, listedNames(module))) return undefined;
        return ifOn(switches.module(module), () => [
            moduleFinding(resource, module, snapshot.servers),
            ...(silences?.module(resource, module) ?? []),
        ]);
    }
    const alert = snapshot.alerts.get(id);
    const templateId = alert?.row.alert_id_alert_template ?? "";
    if (!alert || !sameNames(meta.names, [...listedNames(alert.module), `template ${templateId}`])) return undefined;
    return ifOn(switches.alert(alert), () => [
        ...alertFindings(alert, snapshot.withDefaultAction?.has(templateId)),
        ...(silences?.alert(resource, alert) ?? []),
    ]);
}

const UNLISTED: Finding = {
    problem: "It exists but is missing from the console's listing, so its state cannot be read.",
    advice: "Check that its agent's group exists, and that the module was not moved from another agent.",
};

/**
 * The listing also leaves out what the account may not see, so the kind's own read must prove that an object is gone.
 * `ifThere` is what to report of one that exists.
 */
async function whyMissing(
    session: Session,
    resource: StoredResource,
    state: State,
    ifThere?: Finding,
): Promise<Finding[]> {
    if (state.id === UNCONFIRMED) return [{ problem: "Its creation did not finish.", advice: "Run `pulumi up`." }];
    const found = await locate(session, inSession(session, kindOf(resource)), state, "cached");
    if (!found)
        return [{ problem: "It was deleted in the console.", advice: "Run `pulumi up --refresh` to create it again." }];
    if (sameNames(found.names, state.meta.names)) return ifThere ? [ifThere] : [];
    return [
        {
            problem: `Its id now leads to ${nameOf(found.names)}.`,
            advice: "Rename that back in the console, or run `pulumi up --refresh` to create a new one.",
        },
    ];
}
