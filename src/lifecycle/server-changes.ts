/** What the monitoring server and software agents change by themselves is no drift, and is not written back. */
import { pick } from "../resources/fields/cells";
import { differing } from "../resources/fields/compare";
import { isUnseenByApi } from "../resources/fields/extended";
import type { Cells, Difference, Field, Inputs } from "../resources/fields/field";
import { valueAt } from "../resources/fields/paths";
import type { Kind } from "../resources/kind/kind";
import type { Found } from "../resources/session/found";
import type { Session } from "../resources/session/session";

/** A difference that `pulumi up` alone will not end has advice. */
export interface AdvisedDifference extends Difference {
    advice?: string;
}

const OVERWRITTEN =
    "The agent overwrites this with its reports. Omit it or declare what the agent sends, and run " +
    '`pulumi up --refresh`. To keep your own value, give the agent `mode: "normal"`.';

interface Intent {
    desired: Cells;
    inputs: Inputs;
    previous?: Cells;
    alwaysSend?: Iterable<string>;
}

/**
 * `desired`, but with what the server changed by itself left as it is, and so too what only the extension shows of an
 * omitted input. A value that the stack wrote itself, as
 * `previous` shows, is not the server's doing.
 */
export async function withServerChanges(
    session: Session,
    kind: Kind,
    found: Found,
    { desired, inputs, previous = desired, alwaysSend = [] }: Intent,
): Promise<Cells> {
    const paths = differing(kind.fields, desired, found.cells).filter((path) => previous[path] !== found.cells[path]);
    if (paths.length === 0) return desired;
    // Empty text and the id 0 say "none" just as leaving the input out does.
    const omitted = paths.filter((path) => {
        const field = kind.fields[path];
        return (
            valueAt(inputs, path) === undefined || (field?.default === undefined && desired[path] === field?.type.blank)
        );
    });
    const unseen = paths.filter(
        (path) =>
            valueAt(inputs, path) === undefined &&
            isUnseenByApi(kind.fields[path] as Field, found.cells[path] ?? "") &&
            // An input that has just left the program goes back to its default.
            (previous[path] ?? desired[path]) === desired[path] &&
            ![...alwaysSend].includes(path),
    );
    const reported = await setByReports(session, kind, found, desired, omitted);
    const rest = paths.filter((path) => !reported.includes(path) && !unseen.includes(path));
    const byServer = (await kind.serverChanges?.fields?.(session, found, rest, desired, previous)) ?? [];
    return { ...desired, ...pick(found.cells, [...unseen, ...reported, ...byServer]) };
}

/** `drift`, with advice on each declared value that a report will overwrite again. */
export async function withAdvice(
    session: Session,
    kind: Kind,
    found: Found,
    desired: Cells,
    drift: Difference[],
): Promise<AdvisedDifference[]> {
    const reported = await setByReports(
        session,
        kind,
        found,
        desired,
        drift.map(({ path }) => path),
    );
    return drift.map((one) => (reported.includes(one.path) ? { ...one, advice: OVERWRITTEN } : one));
}

/** Those of `paths` that reports overwrite on this object. */
async function setByReports(
    session: Session,
    { serverChanges }: Kind,
    found: Found,
    desired: Cells,
    paths: string[],
): Promise<string[]> {
    const reports = serverChanges?.reports;
    const candidates = paths.filter((path) => reports?.overwrite.includes(path));
    return candidates.length > 0 && (await reports?.reach(session, found, desired)) ? candidates : [];
}
