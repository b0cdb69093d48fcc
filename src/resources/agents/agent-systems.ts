/** The operating systems that a console has besides the usual ones. Their ids differ, so `osName` goes by name. */
import { PandoraError } from "../../client/errors";
import { fromStored } from "../../client/text";
import type { Table } from "../fields/storage";
import { quoted } from "../fields/types";
import { fromValues, type SomeValues } from "../fields/values";
import { allRows, type Snapshot } from "../rows/read";
import type { Found } from "../session/found";
import type { Session } from "../session/session";
import { agentFields, type AgentFields, CLUSTER_OS, SYSTEMS } from "./agent-fields";

export const systemTable: Table = { name: "tconfig_os", key: ["id_os"], others: { name: "read" } };

const USUAL = new Set([...Object.values(SYSTEMS), CLUSTER_OS].map(String));

/** The cell of `osName` for a system's id. It is empty for a system that `os` has a name for. */
export function systemNameOf(systems: Snapshot, id: string): string {
    return USUAL.has(id) ? "" : fromStored(systems.having("id_os", id)[0]?.name ?? "");
}

/** `values` with the id of the system that `osName` names as their `os`, which is what the API's calls take. */
export async function withSystemId<V extends SomeValues<AgentFields>>(session: Session, values: V): Promise<V> {
    if (!values.osName) return values;
    const systems = await allRows(session, systemTable, "recent");
    const others = systems.rows.filter(({ id_os: id = "" }) => !USUAL.has(id));
    const names = others.map(({ name = "" }) => fromStored(name));
    const match = others[names.indexOf(values.osName)];
    if (match) return { ...values, os: Number(match.id_os) };
    throw new PandoraError(
        `osName is ${quoted([values.osName])}, and the console has no such system. Add it in Resources > Operating ` +
            `systems${names.length > 0 ? `, or use one of ${quoted(names)}` : ""}.`,
    );
}

/** `os` and `osName` are one column, so an agent is compared by the one that the program gives. */
export function bySystemAsDeclared(found: Found, declared: () => SomeValues<AgentFields>): Found {
    if (USUAL.has(found.cells.os ?? "")) return found;
    const { os, osName } = declared();
    return { ...found, cells: { ...found.cells, ...fromValues(agentFields, osName ? { os } : { osName: "" }) } };
}
