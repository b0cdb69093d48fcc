/** What the monitoring server, a software agent or an unchanged web form does to a module. None of it is drift. */
import type { Path, SomeValues } from "../fields/values";
import type { Recipe, TypedFound } from "../kind/recipe";
import type { Session } from "../session/session";
import { downtimesInEffect, pausedFields } from "../shared/downtime-clock";
import { isReportedModule } from "../shared/reports";
import type { ModuleFields } from "./module-fields";
import { filledInByForm } from "./module-form";
import type { ModuleExtra } from "./module-found";
import { isOidName } from "./module-warnings";

type Module = TypedFound<ModuleFields, ModuleExtra>;
type ModulePath = Path<ModuleFields>;

/**
 * At its first poll the server rewrites an OID that is a name as numbers, or disables the module if it lacks the MIB.
 * It would do the same again after any write of ours, so we leave that as it is.
 */
function changedForOidName(desired: SomeValues<ModuleFields>, found: SomeValues<ModuleFields>): ModulePath[] {
    if (!isOidName(desired.oid)) return [];
    if (found.oid !== desired.oid) return /^[.\d]+$/.test(found.oid ?? "") ? ["oid"] : [];
    return found.disabled ? ["disabled"] : [];
}

/** 776 and Open mark a module that a downtime has made quiet. On 772 we look for such a downtime. */
async function isQuietByDowntime(session: Session, { id, values, extra }: Module): Promise<boolean> {
    if (!values.quiet) return false;
    if (extra.quietByDowntime !== undefined) return extra.quietByDowntime;
    const running = await downtimesInEffect(session, undefined);
    return running.some(({ row, moduleIds }) => row.type_downtime === "quiet" && moduleIds.includes(id));
}

/**
 * Enterprise's server stores the dynamic thresholds that it works out in the place of the fixed ones. A program that
 * switches them off gets its fixed ones back.
 */
async function dynamicOnes(
    session: Session,
    { values }: Module,
    differing: readonly ModulePath[],
    desired: SomeValues<ModuleFields>,
): Promise<ModulePath[]> {
    const bounds = differing.filter((path) => /^(warning|critical)\.(min|max|inverse)$/.test(path));
    if (bounds.length === 0 || !values["dynamicThresholds.interval"] || desired["dynamicThresholds.interval"] === 0)
        return [];
    return (await session.edition()) === "enterprise" ? bounds : [];
}

const REPORTS = {
    overwrite: ["description", "interval"],
    reach: (session: Session, { id, values }: Module) => isReportedModule(session, values.agentId, id),
} as const;

/** `own` is the kind of module, such as `snmp`. */
export function serverChangesOf(own: string): Recipe<ModuleFields, ModuleExtra>["serverChanges"] {
    return {
        async fields(session, found, differing, desired, previous) {
            const paths: ModulePath[] = [
                ...(own === "snmp" && desired.oid === previous.oid ? changedForOidName(desired, found.values) : []),
                ...(await filledInByForm(session, own, found.values, differing, desired)),
                ...(await pausedFields(session, "disable_agent_modules", found.values.agentId, found, differing)),
                ...(await dynamicOnes(session, found, differing, desired)),
            ];
            if (found.extra.disabledBySafeMode && found.values.disabled) paths.push("disabled");
            if (differing.includes("quiet") && (await isQuietByDowntime(session, found))) paths.push("quiet");
            return [...new Set(paths)].filter((path) => differing.includes(path));
        },
        reports: own === "data" ? REPORTS : undefined,
    };
}
