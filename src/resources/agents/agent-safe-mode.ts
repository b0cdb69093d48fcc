/** An agent's safe mode. It names one of the agent's own modules, so as an input of the agent it would be circular. */
import { PandoraError } from "../../client/errors";
import type { Row } from "../../client/replies";
import { fromStored } from "../../client/text";
import { columnOf } from "../fields/cells";
import { id, NO_ID } from "../fields/types";
import { defineFields, type Values } from "../fields/values";
import { defineKind, type Recipe } from "../kind/recipe";
import { moduleTable } from "../modules/module-table";
import { allRows, rowWithId } from "../rows/read";
import type { Found } from "../session/found";
import type { Freshness } from "../session/listing";
import type { Session } from "../session/session";
import { agentNameOf } from "../shared/agent-names";
import { agentTable } from "../shared/agent-table";

const fields = defineFields({
    agentId: {
        type: id,
        doc: "The agent.",
        required: true,
        change: "replace",
        ref: "Agent",
        column: "id_agente",
        read: true,
    },
    moduleId: {
        type: id,
        doc: "The agent's module that decides.",
        required: true,
        ref: "Module",
        column: "safe_mode_module",
        read: true,
        extended: { writes: true },
    },
});

/** The safe mode in an agent's row, if it has one. */
function safeModeIn(agent: Row | undefined): Found[] {
    if (!agent || agent.safe_mode_module === NO_ID) return [];
    const cells = { agentId: columnOf(agent, "id_agente"), moduleId: columnOf(agent, "safe_mode_module") };
    return [{ id: cells.agentId, names: [fromStored(columnOf(agent, "nombre"))], cells }];
}

async function safeModeOf(session: Session, agentId: string, freshness: Freshness): Promise<Found[]> {
    return safeModeIn(await rowWithId(session, agentTable, agentId, freshness));
}

async function checkModule(session: Session, { agentId, moduleId }: Values<typeof fields>): Promise<void> {
    if ((await rowWithId(session, moduleTable, moduleId, "fresh"))?.id_agente === agentId) return;
    throw new PandoraError("moduleId is not a module of the agent in agentId. Choose one that is.");
}

async function change(session: Session, agentId: string, from: string, to: string): Promise<string> {
    const [expect, values] = [{ safe_mode_module: from }, { safe_mode_module: to }];
    await session.writeRows([{ verb: "update", table: agentTable.name, key: { id_agente: agentId }, expect, values }]);
    return agentId;
}

const find: Recipe<typeof fields>["find"] = {
    names: async (session, { agentId }) => [await agentNameOf(session, agentId)],
    all: async (session) => (await allRows(session, agentTable, "recent")).rows.flatMap(safeModeIn),
    byId: async (session, known, freshness) => (await safeModeOf(session, known.id, freshness))[0],
    byKey: (session, { agentId }, freshness) => safeModeOf(session, agentId, freshness),
};

export const agentSafeMode = defineKind({
    name: "AgentSafeMode",
    noun: "safe mode of the agent",
    fields,
    key: ["agentId"],
    docs: {
        summary: "Has the server disable an agent's other modules for as long as one of them is critical.",
        example: `{ agentId: host.id, moduleId: ping.id }`,
        notes: [
            "The id is the agent's.",
            "Only Enterprise's web form offers the agent's modules for it. On other editions, saving the agent's form removes it, and `pulumi up --refresh` puts it back.",
            "If it is deleted while its module is critical, the other modules stay disabled. `pulumi up --refresh` enables those that the program declares.",
        ],
    },
    requires: { extension: true },
    find,
    create: {
        sends: ["moduleId"],
        async prepare(session, values) {
            await checkModule(session, values);
            return () => change(session, values.agentId, NO_ID, values.moduleId);
        },
    },
    update: {
        // The extension's own step makes the change.
        async plan(session, { found, desired }) {
            if (desired.moduleId !== found.values.moduleId) await checkModule(session, desired);
            return [];
        },
    },
    delete: { run: (session, { id, values }) => change(session, id, values.moduleId ?? NO_ID, NO_ID) },
    extension: { table: { ...agentTable, related: [moduleTable] }, find },
});
