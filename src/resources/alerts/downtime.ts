import { PandoraError } from "../../client/errors";
import { ExtensionError, type RowValues } from "../../client/extension";
import { said } from "../../client/replies";
import { without } from "../fields/collections";
import { extendedFields } from "../fields/extended";
import { keysOf } from "../fields/paths";
import { storedText } from "../fields/storage";
import { ALL_GROUPS } from "../fields/types";
import { fromValues, type Path, toValues } from "../fields/values";
import { defineKind, type TypedChange, type TypedFound, type TypedStep } from "../kind/recipe";
import { rowDelete } from "../kind/row-kind";
import { moduleWithId, requireModule } from "../modules/module-reads";
import { type Found, ownName } from "../session/found";
import { foundIn, listed } from "../session/listed";
import type { Session } from "../session/session";
import { type DowntimeRow, downtimeTable, loadDowntimes, RETIRED, RETIRED_AGO } from "../shared/downtimes";
import { createDraft, DRAFT, editDowntime } from "./downtime-calls";
import { downtimeFaults, type DowntimeFields, downtimeFields as fields } from "./downtime-fields";
import { agentChanges, moduleChanges } from "./downtime-targets";

type DowntimeStep = TypedStep<DowntimeFields>;

/** A found downtime's `extra` tells whether it is running, where that is known. */
type DowntimeChange = TypedChange<DowntimeFields, boolean | undefined>;

const extended = extendedFields(fields);

function foundOf({ row, agentIds, moduleIds, running, wholeAgentIds = [] }: DowntimeRow): Found<boolean | undefined> {
    const fromRows = running !== undefined;
    const found = foundIn(fromRows ? extended : fields, "id", row);
    const values = { ...toValues(fields, found.cells), agentIds };
    if (values.type === "quiet" || fromRows) values.moduleIds = moduleIds;
    // A draft is always quiet. Its type is left out, so that the declared one does not look like a replacement.
    if (values.repeat === "once" && values.start === DRAFT.start) delete values.type;
    if (values.type === "quiet" && agentIds.length > 0 && moduleIds.length === 0) {
        found.remarks = [`it covers whole agents (${agentIds.join(", ")}), which a quiet downtime cannot declare`];
    } else if (values.type === "quiet" && wholeAgentIds.length > 0) {
        found.remarks = [
            `it covers "all modules" of some agents (${wholeAgentIds.join(", ")}), and can declare only those that it lists`,
        ];
    }
    return { ...found, cells: fromValues(fields, values), extra: running };
}

async function liveDowntimes(session: Session): Promise<DowntimeRow[]> {
    return (await loadDowntimes(session)).filter(({ row }) => !RETIRED.test(row.name));
}

/** A deleted module keeps its row among a downtime's targets, where it has no effect. */
async function withoutDeletedModules(session: Session, downtime: DowntimeRow): Promise<DowntimeRow> {
    const ids = downtime.row.type_downtime.startsWith("disable_agents") ? [] : downtime.moduleIds;
    const modules = await Promise.all(ids.map((id) => moduleWithId(session, id)));
    return { ...downtime, moduleIds: ids.filter((_, at) => modules[at]) };
}

/** The API adds modules by their agent's id and their names, joined by `;`. This groups the names of `moduleIds` so. */
async function namesByAgent(session: Session, moduleIds: readonly string[] = []): Promise<Map<string, string[]>> {
    const byAgent = new Map<string, string[]>();
    for (const moduleId of moduleIds) {
        const { agentId, name: moduleName } = await requireModule(session, moduleId);
        if (/;|^%|^0$/.test(moduleName)) {
            throw new PandoraError(
                `moduleIds has "${moduleName}", and the API cannot add a module with ";" in its name or "%" at its start. Rename it.`,
            );
        }
        byAgent.set(agentId, [...(byAgent.get(agentId) ?? []), moduleName]);
    }
    return byAgent;
}

async function plan(session: Session, change: DowntimeChange): Promise<DowntimeStep[]> {
    const { found, desired, previous, changed, resumed } = change;
    const add = (path: "agentIds" | "moduleIds", slots: string[]): DowntimeStep => ({
        key: slots.join("|"),
        fields: [path],
        // The reply to a partial failure starts with the same words, so the whole reply must match.
        run: () =>
            session.write(
                { op2: "planned_downtimes_additem", id: found.id, slots },
                said("Successfully created items"),
            ),
    });
    const missing = (path: "agentIds" | "moduleIds"): string[] => {
        // Where the console does not list the targets, the last write tells them, unless that stopped half-way.
        const there = found.values[path] ?? (resumed ? undefined : previous[path]);
        return changed.has(path) ? without(desired[path] ?? [], there ?? []) : [];
    };
    const steps = [
        ...missing("agentIds").map((agentId) => add("agentIds", [agentId])),
        ...[...(await namesByAgent(session, missing("moduleIds")))].map(([agentId, names]) =>
            add("moduleIds", [agentId, names.join(";")]),
        ),
    ];
    const edited = editDowntime.among(changed);
    if (edited.length === 0) return steps;
    // Every field is sent, since a draft has none of them yet. But a description that stays empty must not become a space.
    const values = changed.has("description") ? desired : { ...desired, description: undefined };
    return [...steps, { key: "edit", fields: edited, run: () => editDowntime.send(session, values, found.id) }];
}

const TARGETS = ["agentIds", "moduleIds"] as const;
const CRON = { startCron: "cron_interval_from", endCron: "cron_interval_to" } as const;

/** The API can add to a running downtime and edit it. The rest would leave targets switched off for good. */
function refuseWhileRunning({ found, desired, changed }: DowntimeChange): void {
    const shrinks = TARGETS.filter(
        (path) => changed.has(path) && without(found.values[path] ?? [], desired[path] ?? []).length > 0,
    );
    const paths = [...shrinks, ...keysOf(CRON).filter((path) => changed.has(path))];
    if (paths.length === 0) return;
    throw new PandoraError(
        `it is running, and this change of ${paths.join(" and ")} could leave targets switched off after its end. ` +
            "Nothing was changed. Run `pulumi up` again once it has ended, or end it now: give it the option " +
            "`deleteBeforeReplace: true` and run `pulumi up --replace <urn>`.",
    );
}

/** The edit may start the downtime, and then the extension no longer writes it. So the rows come first. */
async function planWithRows(session: Session, change: DowntimeChange): Promise<DowntimeStep[]> {
    const { found, desired, changed } = change;
    if (found.extra) {
        refuseWhileRunning(change);
        return plan(session, change);
    }
    const values: RowValues = {};
    const paths: Path<DowntimeFields>[] = [...TARGETS, ...keysOf(CRON)].filter((path) => changed.has(path));
    for (const path of keysOf(CRON)) if (changed.has(path)) values[CRON[path]] = desired[path] ?? "";
    if (changed.has("description") && desired.description === "") {
        paths.push("description");
        values.description = "";
    }
    const expect = { name: storedText(ownName(found)) };
    const run = async (): Promise<unknown> =>
        session.writeRows([
            { verb: "update", table: downtimeTable.name, key: { id: found.id }, expect, values },
            ...(changed.has("agentIds") ? await agentChanges(session, found.id, desired.agentIds ?? []) : []),
            ...(changed.has("moduleIds") ? await moduleChanges(session, found.id, desired.moduleIds ?? []) : []),
        ]);
    const edit = await plan(session, { ...change, changed: new Set(without([...changed], paths)) });
    return paths.length > 0 ? [{ key: "rows", fields: paths, run }, ...edit] : edit;
}

/** Ends a downtime a minute ago and renames it, which is the nearest that the API gets to deleting it. */
function retire(session: Session, found: TypedFound<DowntimeFields>): Promise<unknown> {
    const secondsAgo = (seconds: number): string => new Date(Date.now() - seconds * 1000).toISOString();
    const name = `${ownName(found)
        .replace(/[^\w.-]+/g, "_")
        .slice(0, 70)}~retired-${found.id}`;
    const [start, end] = [secondsAgo(RETIRED_AGO + 1), secondsAgo(RETIRED_AGO)];
    return editDowntime.send(session, { name, repeat: "once", start, end, groupId: ALL_GROUPS }, found.id);
}

const deleteRow = rowDelete(downtimeTable, fields, ["name"]);

/** The server restores a running downtime's targets from its rows, so that one is retired and not deleted. */
async function deleteOrRetire(session: Session, found: TypedFound<DowntimeFields>): Promise<unknown> {
    try {
        return await (found.extra ? retire(session, found) : deleteRow.run(session, found, {}));
    } catch (error) {
        // The server has started it since it was read.
        if (error instanceof ExtensionError && error.code === "protected") return retire(session, found);
        throw error;
    }
}

async function prepareDraft(session: Session, { name }: { name: string }): Promise<() => Promise<string>> {
    const owner = (await session.account()).name;
    return () => createDraft(session, name, owner);
}

export const downtime = defineKind({
    name: "Downtime",
    noun: "downtime",
    fields,
    key: ["name"],
    validate: downtimeFaults,
    docs: {
        summary: "A scheduled time in which agents, modules or alerts are off or quiet.",
        example: `{
    name: "Patch night",
    type: "disable_agents_alerts",
    agentIds: [host.id],
    repeat: "weekly",
    days: ["sunday"],
    from: "02:00",
    to: "04:00",
}`,
        notes: [
            "What a running downtime switches off is not drift, and `pulumi up` does not switch it back on.",
            "A finished `once` downtime that the console has purged is not drift.",
            "A quiet downtime takes modules, not agents: on 776 and Open, one that names only an agent silences nothing.",
        ],
        noInput: ['"all modules" in a quiet one (which the servers of 776 and Open never undo)'],
        withoutExtension: [
            "The API cannot delete a downtime, so it is retired instead: renamed to end in `~retired-<id>` and given a window that has just ended. The server then restores its targets, and the console's maintenance purges it. Until then it keeps its group from being deleted, so retiring also moves it to the group All.",
            "No call says whether one is running, so that is [judged by the server's clock](../server.md#downtimes), until 90 seconds after its end. A cron downtime made in the web console always counts as running.",
        ],
        withExtension: [
            "An idle downtime is deleted, and its targets change in place.",
            "A running one is ended instead, so that the server restores its targets. It stays, renamed to end in `~retired-<id>`, until the console's maintenance purges it.",
            "While it runs, targets can only be added. Removing one, or changing a cron expression, fails before anything is written.",
        ],
    },
    find: listed({ load: async (session) => (await liveDowntimes(session)).map(foundOf) }),
    create: {
        sends: [],
        async prepare(session, values) {
            await namesByAgent(session, values.moduleIds);
            return prepareDraft(session, values);
        },
    },
    update: { plan },
    delete: { run: retire },
    recreate: {
        warning: "will be retired and created again, since the API cannot safely change its type or remove a target.",
    },
    serverChanges: { expired: ({ end }) => end !== undefined && Date.parse(end) > 0 && Date.parse(end) < Date.now() },
    extension: {
        table: downtimeTable,
        find: listed({
            async load(session) {
                const all = await liveDowntimes(session);
                return (await Promise.all(all.map((one) => withoutDeletedModules(session, one)))).map(foundOf);
            },
        }),
        create: { sends: [], prepare: prepareDraft },
        update: { plan: planWithRows },
        delete: { run: deleteOrRetire },
        recreate: { warning: "will be deleted and created again, since its type cannot safely change." },
    },
});
