/** The table of all modules, for the console extension. */
import type { Table } from "../fields/storage";

/** A web module's type must have a row here, since the server looks it up by its id. */
export const typeTable: Table = { name: "ttipo_modulo", key: ["id_tipo"] };

export const moduleTable: Table = {
    name: "tagente_modulo",
    key: ["id_agente_modulo"],
    others: { id_agente: "read", nombre: "read", id_modulo: "read", id_tipo_modulo: "read" },
    related: [{ name: "tagente", key: ["id_agente"], others: { nombre: "read" } }, typeTable],
};
