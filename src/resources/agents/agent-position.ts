import { list, type Row, row, said } from "../../client/replies";
import { fromStored } from "../../client/text";
import { columnOf, readCells, readNames } from "../fields/cells";
import { viaExtension } from "../fields/extended";
import type { Table } from "../fields/storage";
import { decimal, flag, id } from "../fields/types";
import { defineFields } from "../fields/values";
import { createCall } from "../kind/call";
import { createdBy } from "../kind/one-call";
import { defineKind } from "../kind/recipe";
import { cellsInRow, cellsInRows } from "../rows/cells";
import { allRows, rowWithId } from "../rows/read";
import type { Found } from "../session/found";
import { rowsOrNone } from "../session/listed";
import type { Freshness } from "../session/listing";
import type { Session } from "../session/session";
import { agentNameOf } from "../shared/agent-names";
import { agentTable } from "../shared/agent-table";
import { agents, readAgent } from "./agent-reads";

const fields = defineFields({
    agentId: {
        type: id,
        doc: "The agent to place.",
        required: true,
        change: "replace",
        ref: "Agent",
        column: "tagente_id_agente",
        read: true,
    },
    latitude: {
        type: decimal(-90, 90),
        doc: "Degrees north.",
        required: true,
        column: "stored_latitude",
        read: "stored_latitude",
    },
    longitude: {
        type: decimal(-180, 180),
        doc: "Degrees east.",
        required: true,
        column: "stored_longitude",
        read: "stored_longitude",
    },
    altitude: { type: decimal(), doc: "Metres above sea level.", column: "stored_altitude", read: "stored_altitude" },
    movable: {
        type: flag,
        doc: "Lets the position in a software agent's reports take the place of this one, which is then no drift.",
        stored: {
            table: agentTable,
            link: "id_agente",
            columns: { update_gis_data: "number" },
            read: ([agent]: readonly Row[]) => agent?.update_gis_data,
            write: (cell: string) => [{ update_gis_data: cell }],
            matchBy: [],
        },
        ...viaExtension,
    },
});

const table: Table = { name: "tgis_data_status", key: ["tagente_id_agente"] };

/** Whether an agent has been placed. It needs the extension. */
export async function hasPosition(session: Session, agentId: string): Promise<boolean> {
    return (await rowWithId(session, table, agentId, "cached")) !== undefined;
}

async function positionInRow(session: Session, agentId: string, freshness: Freshness): Promise<Found[]> {
    const [position, agent] = await Promise.all([
        rowWithId(session, table, agentId, freshness),
        rowWithId(session, agentTable, agentId, freshness),
    ]);
    if (!position || !agent) return [];
    const cells = await cellsInRow(session, table, fields, position, freshness);
    return [{ id: agentId, names: [fromStored(columnOf(agent, "nombre"))], cells }];
}

const names = async (session: Session, { agentId }: { agentId: string }): Promise<string[]> => [
    await agentNameOf(session, agentId),
];

const positions = list(row(...readNames(fields)));

async function positionOf(session: Session, agentId: string, names: string[]): Promise<Found[]> {
    const request = { op2: "gis_agent", id: agentId, format: "json" } as const;
    const rows = await rowsOrNone(session, request, positions, "There is not GIS data for the agent.");
    return rows.map((position) => ({ id: agentId, names, cells: { ...readCells(fields, position), agentId } }));
}

/** The one call both sets and changes a position. */
const place = createCall(fields, {
    op2: "gis_agent_only_position",
    id: "agentId",
    slots: ["latitude", "longitude", "altitude"],
    success: said("1"),
});

export const agentPosition = defineKind({
    name: "AgentPosition",
    noun: "position of the agent",
    fields,
    key: ["agentId"],
    docs: {
        summary: "Where an agent is on the console's GIS maps.",
        example: `{ agentId: host.id, latitude: 40.4168, longitude: -3.7038 }`,
        notes: [
            "GIS must be enabled in Setup > General setup. A declared position stops the agent from reporting its own, unless it is `movable`. The id is the agent's.",
        ],
    },
    find: {
        names,
        async all(session) {
            const all = [...(await agents(session).get("recent")).values()];
            return (await Promise.all(all.map((agent) => positionOf(session, agent.id, agent.names)))).flat();
        },
        async byId(session, known, freshness) {
            const agent = await readAgent(session, known, freshness === "fresh" ? "recent" : freshness);
            return agent && (await positionOf(session, agent.id, agent.names))[0];
        },
        byKey: async (session, { agentId }) => positionOf(session, agentId, [await agentNameOf(session, agentId)]),
    },
    create: createdBy(place),
    update: {
        plan: (session, { changed, desired }) =>
            changed.size === 0 ? [] : [{ key: "place", fields: [...changed], run: () => place.send(session, desired) }],
    },
    extension: {
        table,
        find: {
            names,
            async all(session) {
                const [{ rows }, owners, cellsOf] = await Promise.all([
                    allRows(session, table, "recent"),
                    allRows(session, agentTable, "recent"),
                    cellsInRows(session, table, fields, "recent"),
                ]);
                return rows.flatMap((position) => {
                    const id = columnOf(position, "tagente_id_agente");
                    return owners.having("id_agente", id).map((agent) => ({
                        id,
                        names: [fromStored(columnOf(agent, "nombre"))],
                        cells: cellsOf(position),
                    }));
                });
            },
            byId: async (session, { id }, freshness) => (await positionInRow(session, id, freshness))[0],
            byKey: (session, { agentId }, freshness) => positionInRow(session, agentId, freshness),
        },
        serverChanges: {
            // A position that the program has just changed is written in any case.
            fields: async (_, { values }, differing, desired, previous) =>
                (["latitude", "longitude", "altitude"] as const).filter(
                    (path) =>
                        desired.movable &&
                        differing.includes(path) &&
                        values[path] !== desired[path] &&
                        previous[path] === desired[path],
                ),
        },
    },
});
