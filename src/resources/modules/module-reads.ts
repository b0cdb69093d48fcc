/**
 * Finding modules through the API: one by one for a few, and from one listing of the console for many. The functions
 * that give a module's names alone use the extension instead while that is on.
 */
import { isFault, PandoraError } from "../../client/errors";
import { agentNameOrWords } from "../../client/find";
import { orSentence, type Row } from "../../client/replies";
import { emptyRow, fieldList, ODD_NAME, readTree, rowsWith } from "../../client/tree";
import { columnOf, readNames } from "../fields/cells";
import { NO_ID } from "../fields/types";
import { type Found, type Known, ownName } from "../session/found";
import { hiddenError, saysMissing } from "../session/listed";
import { type Freshness, listing } from "../session/listing";
import { perSession, type Session } from "../session/session";
import { agentIdOf } from "../shared/agent-names";
import { kindOf, type Traits } from "./module-classes";
import { dataFields, networkFields, pluginFields, snmpFields } from "./module-fields";
import { identityOf, storedModule, storedModules, storedModulesNamed } from "./module-rows";

const ID = "module_id_agent_modulo";

/** The listing answers HTTP 500 when an account with rights on several groups asks for these. They are read singly. */
const SINGLE_ONLY = ["module_plugin_user", "module_plugin_pass", "module_plugin_macros"];
const IN_BULK = [
    ...new Set([
        "module_id_module",
        "module_macros",
        ...[networkFields, dataFields, pluginFields, snmpFields].flatMap(readNames),
    ]),
].filter((name) => !SINGLE_ONLY.includes(name));
const ALL = [ID, ...IN_BULK, ...SINGLE_ONLY];
const EMPTY = emptyRow(ALL);

/** A refresh reads this many modules singly before it takes the stack for large and lists the console. */
const SINGLE_READS = 5;
/** After this many resources of any kind, it lists the console for its first module. */
const LARGE_STACK = 50;

export interface ModuleRow {
    id: string;
    agentName: string;
    row: Row;
}

/** PHP can run out of memory on a large listing. Then the modules are listed twice, with half of the fields each. */
async function listRows(session: Session, fields: readonly string[]): Promise<Map<string, ModuleRow>> {
    const modules = new Map<string, ModuleRow>();
    try {
        let agent: Row = {};
        for (const row of await readTree(session.api, ["agent_name", ID, ...fields])) {
            if (row.type_row === "agent") agent = row;
            const id = row[ID];
            if (row.type_row !== "module" || id === undefined) continue;
            const marked = agent[ODD_NAME] ? { ...row, [ODD_NAME]: "1" } : row;
            modules.set(id, { id, agentName: columnOf(agent, "agent_name"), row: marked });
        }
    } catch (error) {
        if (!isFault(error, "crash") || fields.length <= 6) throw error;
        const half = Math.ceil(fields.length / 2);
        const first = await listRows(session, fields.slice(0, half));
        for (const [id, { agentName, row }] of await listRows(session, fields.slice(half))) {
            const rest = first.get(id)?.row;
            if (rest) modules.set(id, { id, agentName, row: { ...rest, ...row } });
        }
    }
    return modules;
}

export const modules = listing((session) => listRows(session, IN_BULK), { amended: true });

const reading = perSession(() => ({ singles: 0, tooLarge: false }));

/** Puts back the empty columns, which the listing leaves out. */
function whole(module: ModuleRow): ModuleRow {
    return { ...module, row: { ...EMPTY, ...module.row } };
}

export function listedTraits(row: Row): Traits {
    return { server: row.module_id_module, type: row.module_id_module_type, description: row.module_description };
}

/** Completes a row from the listing. Only plugin and SNMPv3 modules use the fields that it lacks. */
export async function completed(session: Session, module: ModuleRow): Promise<ModuleRow | undefined> {
    const kind = kindOf(listedTraits(module.row), false);
    const version = kind === "SnmpModule" && snmpFields.version.type.fromCell(columnOf(module.row, "module_tcp_send"));
    if (kind !== "PluginModule" && version !== "3") return whole(module);
    const { value } = await session.api.get(
        { op2: "module_properties", id: module.id, ...fieldList(ALL) },
        orSentence(rowsWith(ALL)),
    );
    return value?.[0] && whole({ ...module, row: { ...module.row, ...value[0] } });
}

/** The module that calls by these names reach. */
export async function moduleNamed(session: Session, agentName: string, name: string): Promise<ModuleRow | undefined> {
    const request = { op2: "module_properties_by_name", id: agentName, id2: name, ...fieldList(ALL) };
    const { value, words } = await session.api.get(request, orSentence(rowsWith(ALL)));
    if (words === undefined) return value[0] && whole({ id: columnOf(value[0], ID), agentName, row: value[0] });
    const control = { ...request, id2: crypto.randomUUID() };
    if (await saysMissing(session, words, "Does not exist module with this name.", control)) return undefined;
    throw session.api.refused(`get ${request.op2}`, words);
}

/** The module with this id, or the console's words for why it shows none. A deleted module gives neither. */
async function moduleById(session: Session, id: string): Promise<{ module?: ModuleRow; words?: string }> {
    const { value, words } = await session.api.get(
        { op2: "module_properties", id, ...fieldList(ALL) },
        orSentence(rowsWith(ALL)),
    );
    const [row] = value ?? [];
    if (!row) return { words };
    return {
        module: whole({ id, agentName: await agentNameOrWords(session.api, columnOf(row, "module_id_agent")), row }),
    };
}

function namesOnly({ id, agentName, row }: ModuleRow): Found<string> {
    const [name, agentId] = [columnOf(row, "module_name"), columnOf(row, "module_id_agent")];
    return { id, names: [agentName, name], cells: { agentId, name }, extra: kindOf(listedTraits(row), false) };
}

/** Every module of any kind, with its names and its agent only. `extra` is its kind. */
export async function listModuleNames(session: Session): Promise<Found<string>[]> {
    if (session.usesExtension) return (await storedModules(session)).map(identityOf);
    return [...(await modules(session).get("cached")).values()].map(namesOnly);
}

/** The same for the module that has this name on the agent, if one does. */
export async function identifyByName(
    session: Session,
    agent: { id: string; name: string },
    name: string,
): Promise<Found<string> | undefined> {
    if (session.usesExtension) {
        const [only, twin] = await storedModulesNamed(session, agent.id, name);
        return only && !twin ? identityOf(only) : undefined;
    }
    // The API takes a name that starts with "%" for a pattern.
    const module = name.startsWith("%") ? undefined : await moduleNamed(session, agent.name, name);
    return module && namesOnly(module);
}

/** A module by id, with its names and its agent only. */
export function identifyModule(session: Session, id: string): Promise<Found | undefined> {
    return session.once(`Module:${id}`, async () => {
        if (session.usesExtension) {
            const stored = await storedModule(session, id, "cached");
            return stored && identityOf(stored);
        }
        const module = (await fromListing(session, id)) ?? (await moduleById(session, id)).module;
        return module && namesOnly(module);
    });
}

export interface ModuleIdentity {
    agentId: string;
    name: string;
    /** The name of its agent, and its own. */
    names: string[];
}

/** {@link identifyModule}, in the form that the recipes of other kinds use. */
export async function moduleWithId(session: Session, id: string): Promise<ModuleIdentity | undefined> {
    const found = await identifyModule(session, id);
    return found && { agentId: columnOf(found.cells, "agentId"), name: ownName(found), names: found.names };
}

/** Like {@link moduleWithId}, for a module that must exist. */
export async function requireModule(session: Session, id: string): Promise<ModuleIdentity> {
    const module = await moduleWithId(session, id);
    if (!module) throw new PandoraError(`this account sees no module with the id ${id}. Run \`pulumi refresh\`.`);
    return module;
}

/** A module from the listing of the whole console, once this run has read enough modules for that to pay. */
async function fromListing(session: Session, id: string): Promise<ModuleRow | undefined> {
    const state = reading(session);
    const worthListing = modules(session).started || session.observed > LARGE_STACK || ++state.singles > SINGLE_READS;
    if (state.tooLarge || !worthListing) return undefined;
    try {
        return (await modules(session).get("cached")).get(id);
    } catch (error) {
        if (!isFault(error, "crash")) throw error;
        state.tooLarge = true;
        return undefined;
    }
}

export async function readModule(
    session: Session,
    known: Omit<Known, "cells">,
    freshness: Freshness,
): Promise<ModuleRow | undefined> {
    const { id, names } = known;
    const [agentName, name] = names as [string, string];
    const listed = freshness === "cached" ? await fromListing(session, id) : undefined;
    const complete = listed && (await completed(session, listed));
    if (complete) return complete;

    // Reading by name proves more than reading by id: the agent has kept its name, and a delete would reach this module.
    const request = { op2: "module_properties_by_name", id: agentName, id2: name, ...fieldList(ALL) };
    const [row] = (await session.api.get(request, orSentence(rowsWith(ALL)))).value ?? [];
    if (row?.[ID] === id) return whole({ id, agentName, row });

    const { module, words } = await moduleById(session, id);
    // The module exists, but its names lead elsewhere.
    if (module) return { ...module, row: { ...module.row, [ODD_NAME]: "1" } };
    if (words !== undefined) await proveGone(session, agentName, words);
    return undefined;
}

/**
 * The console also answers "no such id" for a module on a disabled agent that the account may not see. So the module
 * counts as gone only if its agent is visible, or gone too.
 */
async function proveGone(session: Session, agentName: string, words: string): Promise<void> {
    const control = { op2: "module_properties", id: 2 ** 31 - 1, ...fieldList([ID]) };
    const agentId = await agentIdOf(session, agentName);
    if (agentId !== NO_ID && (await agentNameOrWords(session.api, agentId)) !== agentName) throw hiddenError();
    if (await saysMissing(session, words, "The Id does not exist in database.", control)) return;
    throw session.api.refused("get module_properties", words);
}
