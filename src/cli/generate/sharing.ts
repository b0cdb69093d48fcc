/** Finds the modules and alerts that agents have in common, so that the program can say them once. */
import { entriesOf } from "../../resources/fields/cells";
import type { Inputs } from "../../resources/fields/field";
import { valueAt } from "../../resources/fields/paths";
import type { Kind } from "../../resources/kind/kind";
import { commonest, grouped, type NonEmpty } from "./collections";
import { type Entry, isAgent, isModule, optionsOf } from "./entry";
import { inline } from "./source";

/** One module or alert, as several agents have it. */
export interface Check {
    /** By the id of their agent. */
    members: Map<string, Entry>;
    /** The first member, which stands for all in what they cannot differ in. */
    model: Entry;
    /** For a module: the alerts that several of its members have. */
    alerts: Check[];
}

/** The modules that one function declares. An agent among `agents` may lack a few of them. */
export interface CheckSet {
    agents: Set<string>;
    modules: Check[];
}

/** Agents that have the same sets of checks. */
export interface Role {
    agents: NonEmpty<Entry>;
    sets: CheckSet[];
}

export interface Sharing {
    /** By the agent's id. */
    setsOf: Map<string, CheckSet[]>;
    roleOf: Map<string, Role>;
}

/** A module joins a set if it is on at least this share of the set's agents. The others name it as an exception. */
const MOST = 0.75;
/** How many sets a module is tried with, which keeps the time linear where agents overlap in countless ways. */
const TRIES = 20;

const selectors = new WeakMap<Kind, string[]>();

/** What two resources must agree in to be one check. The type and its like decide which other inputs there are. */
function identityOf({ kind, inputs, comments }: Entry): string {
    let paths = selectors.get(kind);
    if (!paths) {
        const deciding = entriesOf(kind.fields).flatMap(([, { when }]) => when?.path ?? []);
        selectors.set(kind, (paths = [...new Set(["name", "type", "templateId", ...deciding])]));
    }
    return inline([kind.name, paths.map((path) => valueAt(inputs, path)), comments]);
}

/** A pair is worth a function only if there is no exception to make. */
function isWorthSharing(members: readonly Entry[]): boolean {
    if (members.length !== 2) return members.length > 2;
    const [first, second] = members.map(({ inputs: { agentId, moduleId, ...rest } }) => inline(rest));
    return first === second;
}

/** The checks that several of `entries` amount to. */
function checksAmong(entries: readonly Entry[]): Check[] {
    return [...grouped(entries, identityOf).values()].filter(isWorthSharing).map((members) => ({
        members: new Map(members.map((member) => [member.agent?.id ?? "", member])),
        model: members[0],
        alerts: [],
    }));
}

/** A shared function knows only its own agent, so it cannot hold what refers to another agent or module. */
function isSelfContained({ kind, references }: Entry): boolean {
    return references.every(({ path, ref }) => kind.key.includes(path) || (ref !== "Agent" && ref !== "Module"));
}

function setsOf(modules: readonly Check[]): Map<string, CheckSet[]> {
    const byAgent = new Map<string, CheckSet[]>();
    const together = grouped(modules, ({ members }) => [...members.keys()].join());
    for (const checks of [...together.values()].sort(([a], [b]) => b.members.size - a.members.size)) {
        const ids = [...checks[0].members.keys()];
        const absorbs = ({ agents }: CheckSet): boolean =>
            ids.length >= agents.size * MOST &&
            // The exceptions must be fewer than the calls that a set of their own would take.
            (agents.size - ids.length) * checks.length < ids.length &&
            ids.every((id) => agents.has(id));
        const wider = (byAgent.get(ids[0] ?? "") ?? []).slice(-TRIES).find(absorbs);
        const set = wider ?? { agents: new Set(ids), modules: [] };
        for (const check of checks) set.modules.push(check);
        if (wider) continue;
        for (const id of ids) {
            if (!byAgent.has(id)) byAgent.set(id, []);
            byAgent.get(id)?.push(set);
        }
    }
    return byAgent;
}

export function findSharing(entries: readonly Entry[]): Sharing {
    const agents = entries.filter(({ kind }) => isAgent(kind));
    const declared = new Set(agents.map(({ found }) => found.id));
    const held = entries.filter((entry) => declared.has(entry.agent?.id ?? "") && isSelfContained(entry));
    const modules = checksAmong(held.filter(({ kind }) => isModule(kind)));
    const alertsOf = grouped(
        held.filter(({ kind }) => kind.key.includes("moduleId")),
        ({ found }) => found.cells.moduleId,
    );
    for (const check of modules)
        check.alerts = checksAmong([...check.members.values()].flatMap(({ found }) => alertsOf.get(found.id) ?? []));

    const sets = setsOf(modules);
    const numbers = new Map([...new Set([...sets.values()].flat())].map((set, at) => [set, at]));
    const alike = grouped(
        agents.filter(({ found }) => sets.has(found.id)),
        (entry) => [optionsOf(entry), ...(sets.get(entry.found.id) ?? []).map((set) => numbers.get(set))].join(),
    );
    const roleOf = new Map<string, Role>();
    for (const members of alike.values()) {
        const role = { agents: members, sets: sets.get(members[0].found.id) ?? [] };
        if (members.length > 1) for (const { found } of members) roleOf.set(found.id, role);
    }
    return { setsOf: sets, roleOf };
}

/** For each input, the value that most of `all` have. An input in which all differ is left out, unless it is required. */
export function usualInputs(kind: Kind, all: Readonly<NonEmpty<Inputs>>): Inputs {
    const usual: Inputs = {};
    for (const key of new Set(entriesOf(kind.fields).map(([path]) => path.replace(/\..*/, "")))) {
        if (all.every((inputs) => inputs[key] === undefined)) continue;
        const most = commonest(all, (inputs) => inline(inputs[key]));
        const value = most[0][key];
        if (value !== undefined && (most.length > 1 || kind.fields[key]?.required)) usual[key] = value;
    }
    return usual;
}

/** What to spread over `usual` to get `own`. */
export function exceptionsOf(usual: Inputs, own: Inputs): Inputs {
    const keys = Object.keys({ ...own, ...usual }).filter((key) => inline(usual[key]) !== inline(own[key]));
    return Object.fromEntries(keys.map((key) => [key, own[key]]));
}
