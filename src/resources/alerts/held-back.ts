/**
 * The server of Pandora Open 1.0 holds back every alert whose agent or module has 0 or more in the column `cps`, and 0
 * is the default. Open has no services, so we set both to -1. Other editions use the column to protect services from
 * cascades of alerts, and there it is left alone.
 */
import type { RowChange } from "../../client/extension";
import { holdsAlertsBack } from "../../client/known-faults";
import type { Row } from "../../client/replies";
import { storedText, type Table } from "../fields/storage";
import type { Session } from "../session/session";

/** What alerts and `status` need of the two tables. */
const others = { nombre: "read", quiet: "read", cps: "number" } as const;
export const agentRows: Table = { name: "tagente", key: ["id_agente"], others };
export const moduleRows: Table = {
    name: "tagente_modulo",
    key: ["id_agente_modulo"],
    others: { ...others, id_agente: "read" },
};

export const HELD_BACK = "Pandora Open 1.0 holds it back, since the column `cps` of its module or agent is not -1";

export const HOW_TO_RELEASE = "Run `npx pulumi-pandorafms status --repair`, which sets it for the alerts of the stack.";

export const isHeldBack = (module: Row, agent: Row): boolean => [module, agent].some(({ cps }) => Number(cps) >= 0);

export async function needsRelease(session: Session): Promise<boolean> {
    return holdsAlertsBack(await session.api.release());
}

/** The changes that let the alerts of a module fire. `names` are its agent's and its own. */
export function releaseChanges(agentId: string, moduleId: string, names: readonly string[]): RowChange[] {
    const change = (table: string, key: Row, name = ""): RowChange => ({
        verb: "update",
        table,
        key,
        expect: { nombre: storedText(name) },
        values: { cps: "-1" },
    });
    return [
        change(agentRows.name, { id_agente: agentId }, names[0]),
        change(moduleRows.name, { id_agente_modulo: moduleId }, names[1]),
    ];
}
