/** What the fields of WMI and web modules share. The extension converts these from data modules. */
import type { Field } from "../fields/field";
import { mapValues } from "../fields/paths";
import type { InColumns } from "../fields/storage";
import { common } from "./common-fields";

/** Spread this into a field that only such a module has. */
export function ownColumn(stored: InColumns): { stored: InColumns; read: true; extended: { writes: true } } {
    return { stored, read: true, extended: { writes: true } };
}

/** For the required field. Writing it also hands the module to its server, so that is never left without a check. */
export function withServer(server: number, stored: InColumns): InColumns {
    return {
        columns: { ...stored.columns, id_modulo: "number" },
        read: stored.read,
        write: (cell, cells) => ({ ...stored.write?.(cell, cells), id_modulo: String(server) }),
    };
}

/**
 * No stack has these modules from a time when a field could not be read, so an omitted one means its default. The
 * description marks a module as half-made, and must be written together with the server.
 */
export const commonOfConverted = mapValues(common, (field, path) => ({
    ...(field as Field),
    read: true,
    ...(path === "description" && { extended: { writes: true } }),
})) as unknown as typeof common;
