/** What `doctor` says of the console's listings: whether each comes in a form that this package can read. */
import { PandoraError } from "../../client/errors";
import type { Row } from "../../client/replies";
import { kinds } from "../../resources";
import { tableRows } from "../../resources/layouts/read";
import { filterTable } from "../../resources/layouts/tables";
import { listPlugins } from "../../resources/modules/plugins";
import { policyHeaders, sampleModules } from "../../resources/policies/policy";
import type { Session } from "../../resources/session/session";
import { type Verdict, worstOf } from "./verdict";

/**
 * Listing these takes a call for each of many objects. Modules and alerts come from the call that lists agents, which
 * names its columns.
 */
const COSTLY = ["AgentPosition", "NetworkModule", "DataModule", "PluginModule", "SnmpModule", "ModuleAlert", "Policy"];

export async function checkListings(session: Session): Promise<Verdict> {
    const enterprise = (await session.edition()) === "enterprise";
    const reads: Record<string, () => Promise<unknown>> = { plugins: () => listPlugins(session) };
    for (const kind of kinds) {
        if (COSTLY.includes(kind.name) || kind.requires?.extension || (kind.requires?.enterprise && !enterprise))
            continue;
        reads[`${kind.noun}s`] = () => kind.find.all(session);
    }
    if (enterprise) {
        reads.policies = () => policyHeaders.all(session);
        reads["policy modules"] = () => sampleModules(session);
    }

    const { admin } = await session.account();
    const verdicts: Verdict[] = [];
    const failed: string[] = [];
    const forbidden: string[] = [];
    for (const [what, read] of Object.entries(reads)) {
        try {
            await read();
        } catch (error) {
            if (!(error instanceof PandoraError) || error.fault === "login") throw error;
            failed.push(what);
            // The console refuses in words of its own, and what this account lacks is the subject of Rights.
            if (!admin && error.words !== undefined) forbidden.push(what);
            // A version that has no such call at all is a known limit, and not a fault of this console.
            else
                verdicts.push({
                    mark: error.fault === "invalid" ? "ok" : "fail",
                    message: `${what}: ${error.message}`,
                });
        }
    }
    if (!failed.includes("event filters")) verdicts.push(...limitsOf(await tableRows(session, filterTable)));
    if (forbidden.length > 0)
        verdicts.push({ mark: "ok", message: `this account may not list ${forbidden.join(", ")}` });
    const total = Object.keys(reads).length;
    return worstOf([{ mark: "ok", message: `${total - failed.length} of ${total} can be read` }, ...verdicts]);
}

/** The fields of event filters that this database does not show. */
function limitsOf(filters: Row[]): Verdict[] {
    const lacking = (...columns: string[]): boolean =>
        filters.some((row) => columns.some((column) => row[column] === undefined));
    const messages = [
        lacking("source", "id_extra", "user_comment") &&
            "this database was upgraded, and its listing cannot tell source, extraId and comment apart. They are written, but not checked for drift",
        lacking("event_view_hr") && "maxAge, fromDate and toDate cannot be set, since the table has 8.0NG's columns",
    ];
    return messages.flatMap((message) => (message ? [{ mark: "warn", message: `event filters: ${message}` }] : []));
}
