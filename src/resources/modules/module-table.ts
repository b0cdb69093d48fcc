/** The table of all modules, and those that a module's row refers to, for the console extension. */
import type { Table } from "../fields/storage";
import { agentTable } from "../shared/agent-table";
import { reportTables } from "../shared/reports";

/** What modules take from their agents. */
export const ownerTable: Table = {
    ...agentTable,
    others: { ...agentTable.others, direccion: "read", intervalo: "read" },
};

export const categoryTable: Table = { name: "tcategory", key: ["id"], verbs: ["insert"], others: { name: "text" } };

/** The server finds the name of a web module's type here. */
export const typeTable: Table = {
    name: "ttipo_modulo",
    key: ["id_tipo"],
    verbs: ["insert"],
    others: { id_tipo: "number", nombre: "text", categoria: "number", descripcion: "text", icon: "text" },
};

/** It has no primary key. Of its two columns, the module's id has the index that paging needs. */
export const tagLinkTable: Table = { name: "ttag_module", key: ["id_agente_modulo", "id_tag"] };

export const moduleTable: Table = {
    name: "tagente_modulo",
    key: ["id_agente_modulo"],
    others: {
        id_modulo: "read",
        id_category: "number",
        quiet_by_downtime: "read",
        disabled_by_safe_mode: "read",
    },
    related: [ownerTable, categoryTable, typeTable, ...reportTables],
};
