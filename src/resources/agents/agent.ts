import { PandoraError } from "../../client/errors";
import { said } from "../../client/replies";
import { keysOf } from "../fields/paths";
import { NO_ID } from "../fields/types";
import { fromValues, only, type Path, type SomeValues, type Values } from "../fields/values";
import { defineKind, type Recipe, type TypedFound } from "../kind/recipe";
import { ownName } from "../session/found";
import type { Session } from "../session/session";
import { agentIdOf, sharedName } from "../shared/agent-names";
import { pausedFields } from "../shared/downtime-clock";
import { isIntervalFromSendData } from "../shared/reports";
import { newAgent } from "./agent-calls";
import { type AgentFields, agentFields as fields } from "./agent-fields";
import { hasPosition } from "./agent-position";
import { agents, findAgents, readAgent, REPORTING, toAgent } from "./agent-reads";
import { agentRowsNamed, agentRowWithId, agentStorage, allAgentRows } from "./agent-rows";
import { bySystemAsDeclared, withSystemId } from "./agent-systems";
import { checkCascade, checkServer, plan, planWithExtension, record, serverNames } from "./agent-update";
import { customValueFaults } from "./custom-value-fields";
import { checkCustomValues } from "./custom-values";

/** Lookups and reports list agents too, so the setting is heeded here, and not only in the extended kind. */
const find: Recipe<AgentFields>["find"] = {
    all: async (session) =>
        session.usesExtension ? allAgentRows(session) : [...(await agents(session).get("recent")).values()],
    async byId(session, known, freshness) {
        const found = await (session.usesExtension
            ? agentRowWithId(session, known.id, freshness)
            : readAgent(session, known, freshness));
        return found && bySystemAsDeclared(found, known.declared);
    },
    async byKey(session, values, freshness) {
        const matches = await (session.usesExtension
            ? agentRowsNamed(session, values.name, freshness)
            : findAgents(session, values, freshness));
        return matches.map((found) => bySystemAsDeclared(found, () => values));
    },
};

/**
 * What is no setting of anybody's, although a new agent's row lacks it: the master server, which every agent gets, the
 * version that a software agent reports, and the switch that placing the agent on a map sets.
 */
async function setByConsole(
    session: Session,
    { id, values, extra }: TypedFound<AgentFields>,
    differing: readonly Path<AgentFields>[],
    desired: SomeValues<AgentFields>,
): Promise<Path<AgentFields>[]> {
    const isUnasked = (path: Path<AgentFields>): boolean => differing.includes(path) && !desired[path];
    const set = {
        server: isUnasked("server") && values.server === (await serverNames(session))[0],
        osVersion: isUnasked("osVersion") && desired.mode !== "normal" && extra === REPORTING,
        ignoreGisData: isUnasked("ignoreGisData") && (await hasPosition(session, id)),
    };
    return keysOf(set).filter((path) => set[path]);
}

export const agent = defineKind({
    name: "Agent",
    noun: "agent",
    fields,
    key: ["name"],
    validate: (values, { os, osName }) => [
        ...customValueFaults(values),
        // State can hold the default of `os` although the program omits it.
        ...(osName && os !== undefined && os !== fields.os.default
            ? [{ path: "osName" as const, reason: "cannot be given together with os; remove one" }]
            : []),
    ],
    docs: {
        summary: "A monitored host or service, which holds modules.",
        example: `{ alias: "Web 1", address: "192.0.2.10", groupId: web.id, os: "Linux" }`,
        notes: [
            "Deleting or replacing an agent deletes all its modules and their history, also those that the program does not declare.",
            "Unless the mode is `normal`, a software agent's [reports overwrite](../server.md#what-reports-overwrite) `address`, `parentId`, `interval` and `osVersion`. Omit them, and that is no drift. Under `autodisable`, being disabled is no drift.",
        ],
        noInput: [
            "secondary groups",
            "further addresses",
            "cascade protection by services",
            "time zone offset",
            "remote configuration",
        ],
        withoutExtension: ["Updates leave alone what the inputs with a † cover."],
        withExtension: [
            "Reports also overwrite the custom fields that the software agent's configuration has values for. Leave those out of `customFields`.",
            "Being `quiet` during a quiet downtime is no drift. At its end the server switches `quiet` off, also where it is declared, and `pulumi up --refresh` puts that back.",
        ],
    },
    requires: { standalone: true },
    find,
    create: {
        sends: newAgent.carries,
        async prepare(session, desired) {
            await checkCascade(session, desired);
            await checkCustomValues(session, desired);
            // `new_agent` takes one text for both name and alias, mangles the description and refuses an interval of 0.
            // These are the values that it leaves. The update that follows sets the declared ones.
            const values: Values<AgentFields> = {
                ...(await withSystemId(session, desired)),
                alias: desired.name,
                description: "",
                osVersion: "",
                interval: desired.interval || fields.interval.default,
                server: await checkServer(session, desired.server),
            };
            const cells = fromValues(fields, only(values, [...newAgent.carries, "alias", "description", "osVersion"]));
            return async () => record(session, toAgent(await newAgent.send(session, values), cells));
        },
    },
    update: {
        provenByReply: true,
        plan,
    },
    delete: {
        async run(session, found) {
            const [id, name] = [found.id, ownName(found)];
            // 772 deletes only by name, and agents can share one there. So the name must be proved to lead to this agent.
            const byId = (await session.api.release()).modern;
            const reached = byId ? id : await agentIdOf(session, name);
            if (reached !== id && reached !== NO_ID) throw new PandoraError(`${sharedName(reached)}.`);
            const request = byId ? { id, slots: [2] } : { id: name };
            await session.write({ op2: "delete_agent", ...request }, said("The agent was successfully deleted"));
            agents(session).amend((all) => all.delete(id));
        },
    },
    serverChanges: {
        async fields(session, found, differing, desired, previous) {
            const { id, values } = found;
            const awayNow = desired.mode === "autodisable" && differing.includes("disabled") && values.disabled;
            const disabled = awayNow
                ? (["disabled"] as const)
                : await pausedFields(session, "disable_agents", id, found, differing);
            // An interval that the program has just changed is written in any case.
            const bySendData =
                differing.includes("interval") &&
                desired.mode !== "normal" &&
                previous.interval === desired.interval &&
                (await isIntervalFromSendData(session, id, values.interval, desired.interval));
            const quiet = await pausedFields(session, "quiet", id, found, differing);
            const byConsole = await setByConsole(session, found, differing, desired);
            return [...disabled, ...quiet, ...byConsole, ...(bySendData ? (["interval"] as const) : [])];
        },
        reports: {
            overwrite: ["address", "parentId", "interval", "osVersion", "customFields", "secretCustomFields"],
            reach: (_, { extra }, { mode }) => extra === REPORTING && mode !== "normal",
        },
    },
    codegen: {
        async omit(session, { extra, values: { server, osName } }) {
            // A new agent goes to the master server anyway, so only another registered server is worth declaring.
            const [, ...others] = await serverNames(session);
            const chosen = server !== undefined && others.includes(server);
            // Without the extension, 772 cannot write the version, so the program would not deploy there.
            const keepsVersion = session.usesExtension && extra !== REPORTING;
            const omitted = { server: !chosen, osVersion: !keepsVersion, os: Boolean(osName) };
            return keysOf(omitted).filter((path) => omitted[path]);
        },
    },
    extension: { table: agentStorage, find, update: { plan: planWithExtension } },
});
