/** Turns what a script calls an agent, a module or a group into one that is proved to exist. */
import { z } from "zod";
import type { Api } from "./api";
import { checkId, checkName, invalid } from "./arguments";
import { PandoraError } from "./errors";
import { cell, json, list, orSentence, type Row, row } from "./replies";
import { nameProblem } from "./text";
import { readTree } from "./tree";
import type { Id, ModuleRef, Ref } from "./types";

export interface Agent {
    id: string;
    name: string;
    alias: string;
}

export interface Module {
    id: string;
    name: string;
    description: string;
    agentId: string;
    enabled: boolean;
    /** Whether its type holds text, not numbers. */
    textual: boolean;
    /** The latest value, its Unix time (0 if there is none yet) and the number of the state. */
    last: { value: string; time: number; state: string };
}

/** A module that calls by name reach. */
export interface NamedModule extends Module {
    agentName: string;
}

const STRING_TYPES = ["3", "10", "17", "23", "33", "36", "38"];
const FIELDS = [
    "module_id_agent_modulo",
    "module_id_agent",
    "module_id_module_type",
    "module_name",
    "module_description",
    "module_disabled",
    "module_data",
    "module_utimestamp",
    "module_state",
] as const;
const PROPERTIES = { slots: [";", { wire: "%5Cn" }, FIELDS.join()], format: "json" } as const;

/** A deleted module reads as an empty list. */
const properties = orSentence(
    list(
        row(...FIELDS).transform((one): Module => ({
            id: one.module_id_agent_modulo,
            name: one.module_name,
            description: one.module_description,
            agentId: one.module_id_agent,
            enabled: one.module_disabled === "0",
            textual: STRING_TYPES.includes(one.module_id_module_type),
            last: { value: one.module_data, time: Number(one.module_utimestamp), state: one.module_state },
        })),
    ),
);

/** The database also takes `č` for `c` and any emoji for another, which a script does not mean. */
export function sameName(one: string, other: string): boolean {
    return one.toLowerCase() === other.toLowerCase();
}

/** `ref` checked, as either an id or a name. */
export function checkRef(argument: string, ref: Ref): { id: string; name?: never } | { id?: never; name: string } {
    if (typeof ref === "object" && ref !== null) return { name: checkName(`${argument}.name`, ref.name) };
    if (typeof ref === "string" && /\D/.test(ref))
        throw invalid(argument, "is not an id; to use a name, give { name }");
    return { id: checkId(argument, ref) };
}

/** The error for an object that is not there, with the console's words if it gave any. */
export function notFound(what: string, words?: string): PandoraError {
    const answer = words === undefined ? "" : ` The console answered "${words}"`;
    return new PandoraError(`This account sees no ${what}.${answer}`, "invalid", { words });
}

/** From the listing, since the reads of one agent give errors in the shape of values and hide a shared name. */
export async function findAgent(api: Api, ref: Ref): Promise<Agent> {
    const { id, name } = checkRef("agent", ref);
    const wanted = (one: Row): boolean =>
        name === undefined ? one.agent_id === id : sameName(one.agent_name ?? "", name);
    const rows = await readTree(api, ["agent_id", "agent_name", "alias"]);
    const matches = rows.filter((one) => one.type_row === "agent" && wanted(one));
    const ids = [...new Set(matches.map((one) => one.agent_id))];
    const [first] = matches;
    if (!first) throw notFound(name === undefined ? `agent with the id ${id}` : `agent named "${name}"`);
    if (ids.length > 1) throw new PandoraError(`The agents ${ids.join(", ")} are all named "${name}". Give an id.`);
    return { id: first.agent_id ?? "", name: first.agent_name ?? "", alias: first.alias ?? "" };
}

/** A module as it is now. */
export async function findModule(api: Api, ref: ModuleRef): Promise<Module> {
    if (typeof ref === "object" && ref !== null) return findNamedModule(api, ref);
    if (typeof ref === "string" && /\D/.test(ref)) {
        throw invalid("module", "is not an id; to use a name, give { agent, name }");
    }
    const id = checkId("module", ref);
    const { value, words } = await api.get({ op2: "module_properties", id, ...PROPERTIES }, properties);
    if (!value?.[0]) throw notFound(`module with the id ${id}`, quotable(api, words));
    return value[0];
}

/** A module with names that are proved to lead to it, and to no other. */
export async function findNamedModule(api: Api, ref: ModuleRef): Promise<NamedModule> {
    if (typeof ref !== "object" || ref === null) return withNames(api, await findModule(api, ref));
    const [agent, name] = [checkName("module.agent", ref.agent), checkName("module.name", ref.name)];
    // 772 lets agents share a name, and calls by that name reach the first.
    if (!(await api.release()).modern) await findAgent(api, { name: agent });
    const { value: [module] = [], words } = await byNames(api, agent, name);
    if (module && sameName(module.name, name)) {
        const agentName = await agentNameOrWords(api, module.agentId);
        if (sameName(agentName, agent)) return { ...module, agentName };
    }
    throw notFound(`module "${name}" on an agent named "${agent}"`, quotable(api, words));
}

/** The id of a group that the account can see. 0 is All. */
export async function findGroup(api: Api, groupId: Id): Promise<string> {
    const id = checkId("groupId", groupId);
    const groups = await api.get({ op2: "groups", format: "json" }, list(z.tuple([cell, z.unknown()])));
    if (id !== "0" && !groups.some(([one]) => one === id)) throw notFound(`group with the id ${id}`);
    return id;
}

/** The console's sentence, cleaned for a message. */
export function quotable(api: Api, words: string | undefined): string | undefined {
    return words === undefined ? undefined : api.refused("", words).words;
}

async function withNames(api: Api, module: Module): Promise<NamedModule> {
    const agentName = await agentNameOrWords(api, module.agentId);
    const usable = !nameProblem(agentName) && !nameProblem(module.name);
    if (usable && (await byNames(api, agentName, module.name)).value?.[0]?.id === module.id) {
        return { ...module, agentName };
    }
    throw new PandoraError(
        `The API does this by name only, and the names of module ${module.id} ("${module.name}" on "${agentName}") ` +
            'do not lead to it alone: one is shared, starts with "%" or is stored oddly. Rename it in the web console.',
    );
}

function byNames(api: Api, agent: string, name: string): Promise<{ value?: Module[]; words?: string }> {
    return api.get({ op2: "module_properties_by_name", id: agent, id2: name, ...PROPERTIES }, properties);
}

/** The agent's name, or else a sentence in the very same shape, so the caller must test what it gets. */
export function agentNameOrWords(api: Api, id: string): Promise<string> {
    const scalar = json(z.object({ type: z.literal("string"), data: cell }).transform(({ data }) => data));
    return api.get({ op2: "agent_name", id, format: "json" }, scalar);
}
