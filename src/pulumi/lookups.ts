/** The lookups. Each has a form that gives a promise, and one that takes and gives outputs. */
import { PandoraError } from "../client/errors";
import { HOW_TO_ENABLE } from "../client/extension";
import { requireSupport } from "../lifecycle/preflight";
import { agentsMatching, moduleOf, serversOf, theOneNamed, valuesOf } from "../lifecycle/queries";
import { profile } from "../resources/access/profile";
import { user } from "../resources/access/user";
import { agent } from "../resources/agents/agent";
import { customFieldsLike } from "../resources/agents/custom-field";
import { group } from "../resources/agents/group";
import { listActions } from "../resources/alerts/alert-action";
import { alertCommand, listCommands } from "../resources/alerts/alert-command";
import { alertTemplate, listTemplates } from "../resources/alerts/alert-template";
import { calendar } from "../resources/alerts/calendar";
import { directories } from "../resources/directory";
import type { Fields } from "../resources/fields/field";
import type { Find, Kind } from "../resources/kind/kind";
import { listPlugins } from "../resources/modules/plugins";
import { tag } from "../resources/modules/tag";
import { collection } from "../resources/policies/collection";
import { policy, policyHeaders } from "../resources/policies/policy";
import type { Session } from "../resources/session/session";
import { type Lookup, lookup } from "./lookup";
import type * as types from "./lookup-types";

function byName<Result>(
    name: string,
    noun: string,
    list: Find["all"],
    fields: Fields = {},
    paths: string[] = [],
): Lookup<types.ByName, Result> {
    const query = async (session: Session, args: types.ByName): Promise<unknown> =>
        valuesOf(theOneNamed(await list(session), noun, args.name), fields, ["name", ...paths]);
    return lookup(name, ["name"], query, name.replace(/^get/, ""));
}

function enterpriseList(kind: Kind, list: Find["all"]): Find["all"] {
    return (session) => requireSupport(session, kind).then(() => list(session));
}

const AGENT = ["alias", "address", "description", "groupId", "os", "interval", "server", "disabled", "customId"];

const groupLookup = byName<types.GetGroupResult>("getGroup", "group", group.find.all, group.fields, [
    "description",
    "parentId",
    "customId",
]);
/** Finds a group by name. */
export const getGroup = groupLookup.promise;
/** Finds a group by name. It takes and gives outputs. */
export const getGroupOutput = groupLookup.output;

const agentLookup = byName<types.GetAgentResult>("getAgent", "agent", agent.find.all, agent.fields, AGENT);
/** Finds an agent by name, not by alias. */
export const getAgent = agentLookup.promise;
/** Finds an agent by name, not by alias. It takes and gives outputs. */
export const getAgentOutput = agentLookup.output;

const alertTemplateLookup = byName<types.GetAlertTemplateResult>(
    "getAlertTemplate",
    "alert template",
    listTemplates,
    alertTemplate.fields,
    ["type", "priority", "groupId"],
);
/** Finds an alert template by name. */
export const getAlertTemplate = alertTemplateLookup.promise;
/** Finds an alert template by name. It takes and gives outputs. */
export const getAlertTemplateOutput = alertTemplateLookup.output;

const alertActionLookup = byName<types.Named>("getAlertAction", "alert action", listActions);
/** Finds an alert action by name. */
export const getAlertAction = alertActionLookup.promise;
/** Finds an alert action by name. It takes and gives outputs. */
export const getAlertActionOutput = alertActionLookup.output;

const alertCommandLookup = byName<types.Named>("getAlertCommand", alertCommand.noun, listCommands);
/** Finds an alert command by name. */
export const getAlertCommand = alertCommandLookup.promise;
/** Finds an alert command by name. It takes and gives outputs. */
export const getAlertCommandOutput = alertCommandLookup.output;

const calendarLookup = byName<types.Named>("getCalendar", calendar.noun, (session) => {
    if (!session.usesExtension) throw new PandoraError(`it needs the console extension. ${HOW_TO_ENABLE}.`);
    return calendar.find.all(session);
});
/** Finds a calendar of special days by name. It needs the console extension. */
export const getCalendar = calendarLookup.promise;
/** Finds a calendar of special days by name. It needs the console extension, and takes and gives outputs. */
export const getCalendarOutput = calendarLookup.output;

const profileLookup = byName<types.GetProfileResult>("getProfile", "profile", profile.find.all, profile.fields, [
    "permissions",
]);
/** Finds a profile by name. */
export const getProfile = profileLookup.promise;
/** Finds a profile by name. It takes and gives outputs. */
export const getProfileOutput = profileLookup.output;

const tagLookup = byName<types.Named>("getTag", "tag", tag.find.all);
/** Finds a tag by name. */
export const getTag = tagLookup.promise;
/** Finds a tag by name. It takes and gives outputs. */
export const getTagOutput = tagLookup.output;

const moduleGroupLookup = byName<types.Named>("getModuleGroup", "module group", directories.ModuleGroup.list);
/** Finds a module group by name. */
export const getModuleGroup = moduleGroupLookup.promise;
/** Finds a module group by name. It takes and gives outputs. */
export const getModuleGroupOutput = moduleGroupLookup.output;

const customFieldLookup = lookup<types.ByName, types.Named>(
    "getCustomField",
    ["name"],
    async (session, { name }) =>
        valuesOf(theOneNamed(await customFieldsLike(session, name), "custom field", name), {}, ["name"]),
    "CustomField",
);
/** Finds a custom field by name. */
export const getCustomField = customFieldLookup.promise;
/** Finds a custom field by name. It takes and gives outputs. */
export const getCustomFieldOutput = customFieldLookup.output;

const eventFilterLookup = byName<types.Named>("getEventFilter", "event filter", directories.EventFilter.list);
/** Finds an event filter by name. */
export const getEventFilter = eventFilterLookup.promise;
/** Finds an event filter by name. It takes and gives outputs. */
export const getEventFilterOutput = eventFilterLookup.output;

const userLookup = byName<types.GetUserResult>("getUser", "user", user.find.all, user.fields, [
    "fullName",
    "email",
    "phone",
    "admin",
    "disabled",
]);
/** Finds a user by login. */
export const getUser = userLookup.promise;
/** Finds a user by login. It takes and gives outputs. */
export const getUserOutput = userLookup.output;

const collectionLookup = byName<types.GetCollectionResult>(
    "getCollection",
    "collection",
    enterpriseList(collection, collection.find.all),
    collection.fields,
    ["shortName"],
);
/** Finds an Enterprise file collection by name. */
export const getCollection = collectionLookup.promise;
/** Finds an Enterprise file collection by name. It takes and gives outputs. */
export const getCollectionOutput = collectionLookup.output;

const policyLookup = byName<types.GetPolicyResult>(
    "getPolicy",
    "policy",
    enterpriseList(policy, policyHeaders.all),
    policy.fields,
    ["description", "groupId"],
);
/** Finds an Enterprise policy by name. */
export const getPolicy = policyLookup.promise;
/** Finds an Enterprise policy by name. It takes and gives outputs. */
export const getPolicyOutput = policyLookup.output;

const agentsLookup = lookup<types.GetAgentsArgs, types.GetAgentsResult>(
    "getAgents",
    ["groupId", "subgroups", "os", "namePattern"],
    async (session, filter) => {
        const all = await agentsMatching(session, filter);
        const ids = Object.fromEntries(all.map(({ id, names }) => [names[0], id]));
        const twin = all.find(({ id, names }) => ids[names[0] ?? ""] !== id);
        if (twin) throw new PandoraError(`Several agents are named "${twin.names[0]}". Rename or delete all but one.`);
        return { agents: all.map((found) => valuesOf(found, agent.fields, ["name", ...AGENT])), ids };
    },
);
/** Lists the agents that match every given filter. Matching none is no error. */
export const getAgents = agentsLookup.promise;
/** Lists the agents that match every given filter. Matching none is no error. It takes and gives outputs. */
export const getAgentsOutput = agentsLookup.output;

const moduleLookup = lookup<types.GetModuleArgs, types.GetModuleResult>(
    "getModule",
    ["agentId", "name"],
    moduleOf,
    "Module",
);
/** Finds a module of any kind by its agent and name. */
export const getModule = moduleLookup.promise;
/** Finds a module of any kind by its agent and name. It takes and gives outputs. */
export const getModuleOutput = moduleLookup.output;

const pluginLookup = lookup<types.ByName, types.GetPluginResult>(
    "getPlugin",
    ["name"],
    async (session, { name }) => {
        const found = theOneNamed(await listPlugins(session), "plugin", name);
        const labels = Object.entries(found.extra ?? {}).map(([number, { description }]) => [number, description]);
        return { ...valuesOf(found, {}, ["name", "description"]), fields: Object.fromEntries(labels) };
    },
    "Plugin",
);
/** Finds a server plugin by name. */
export const getPlugin = pluginLookup.promise;
/** Finds a server plugin by name. It takes and gives outputs. */
export const getPluginOutput = pluginLookup.output;

const serversLookup = lookup<Record<string, never>, types.GetServersResult>("getServers", [], serversOf);
/** Lists the registered monitoring servers. */
export const getServers = serversLookup.promise;
/** Lists the registered monitoring servers. It takes and gives outputs. */
export const getServersOutput = serversLookup.output;

const consoleLookup = lookup<Record<string, never>, types.GetConsoleResult>("getConsole", [], async (session) => {
    const { version, build } = await session.api.release();
    return { version, build, edition: await session.edition(), centralized: await session.centralized() };
});
/** Tells the console's version and edition. */
export const getConsole = consoleLookup.promise;
/** Tells the console's version and edition. It takes and gives outputs. */
export const getConsoleOutput = consoleLookup.output;
