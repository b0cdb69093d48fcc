/**
 * A module's web form shows the agent's address for the target `auto` and the agent's interval for the interval 0, and
 * saving it stores what it shows. The plugin form has no target and stores none. The check is the same as before, so
 * none of that is drift until the agent changes.
 */
import { fromStored } from "../../client/text";
import { readTree } from "../../client/tree";
import { NO_ID } from "../fields/types";
import type { Path, SomeValues } from "../fields/values";
import { rowWithId } from "../rows/read";
import { listing } from "../session/listing";
import type { Session } from "../session/session";
import type { ModuleFields } from "./module-fields";
import { ownerTable } from "./module-table";

type Module = SomeValues<ModuleFields>;

/** What modules inherit from each agent, by its id. One read serves a whole run. */
const inherited = listing(
    async (session) => {
        const rows = await readTree(session.api, ["agent_id", "agent_direction", "agent_interval"]);
        const agents = rows.filter((row) => row.type_row === "agent");
        return new Map(
            agents.map((row) => [
                row.agent_id,
                { address: row.agent_direction?.trim(), interval: Number(row.agent_interval) },
            ]),
        );
    },
    { amended: true },
);

async function inheritedFrom(
    session: Session,
    agentId = NO_ID,
): Promise<{ address?: string; interval: number } | undefined> {
    if (!session.usesExtension) return (await inherited(session).get("cached")).get(agentId);
    const row = await rowWithId(session, ownerTable, agentId, "cached");
    return row && { address: fromStored(row.direccion ?? "").trim(), interval: Number(row.intervalo) };
}

/** Whether a module's stored target comes to the same as `auto`. The server takes an empty one for that too. */
export async function actsAsAuto(session: Session, own: string, { agentId, target }: Module): Promise<boolean> {
    if (target === "") return true;
    if (target === undefined || target === "auto" || own === "plugin") return false;
    return target === (await inheritedFrom(session, agentId))?.address;
}

/** Those of the `differing` fields in which the module holds only what its form makes of the `desired` value. */
export async function filledInByForm(
    session: Session,
    own: string,
    found: Module,
    differing: readonly Path<ModuleFields>[],
    desired: Module,
): Promise<Path<ModuleFields>[]> {
    const paths: Path<ModuleFields>[] = [];
    if (differing.includes("target") && desired.target === "auto" && (await actsAsAuto(session, own, found)))
        paths.push("target");
    if (differing.includes("interval") && desired.interval === 0 && found.interval) {
        const agent = await inheritedFrom(session, found.agentId);
        if (found.interval === agent?.interval) paths.push("interval");
    }
    // A web module's form also fills in its empty user agent, and one request for none. The check does not change.
    if (desired.userAgent === "" && found.userAgent?.endsWith(" / Webcheck")) paths.push("userAgent");
    if (desired.requests === 0 && found.requests === 1) paths.push("requests");
    return paths;
}
