/** Faults of a release that the API's calls can neither detect nor mend. */
import type { Release } from "./api";

/**
 * The server of Pandora Open 1.0 holds an alert back while the column `cps` of its agent or module is 0 or more, and
 * both columns default to 0.
 */
export function holdsAlertsBack({ open, version }: Release): boolean {
    return open && /^v?1\.0(\.|$)/.test(version);
}

/** What to tell the user of such a release who does not use the console extension. */
export function silentAlertsNotice(release: Release): string | undefined {
    if (!holdsAlertsBack(release)) return undefined;
    return (
        "On Pandora Open 1.0 no alert fires until the columns tagente.cps and tagente_modulo.cps are -1. The API " +
        "cannot tell whether they are. The console extension sets them for a stack's alerts. Without it, run this " +
        "once in the console's database:\n" +
        "ALTER TABLE tagente ALTER cps SET DEFAULT -1; ALTER TABLE tagente_modulo ALTER cps SET DEFAULT -1; " +
        "UPDATE tagente SET cps = -1; UPDATE tagente_modulo SET cps = -1;"
    );
}
