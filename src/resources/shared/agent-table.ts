/** The table of all agents, for the console extension. */
import type { Table } from "../fields/storage";

export const agentTable: Table = {
    name: "tagente",
    key: ["id_agente"],
    others: { nombre: "read", modo: "read", agent_version: "read" },
};
