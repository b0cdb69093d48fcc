/** Compares a stack with its consoles, through the same read as `pulumi refresh`. */
import pLimit from "p-limit";
import { observe } from "../../lifecycle";
import { keyedBy } from "../../lifecycle/changes";
import { fromOutputs } from "../../lifecycle/state";
import { SECRET } from "../../resources/fields/compare";
import { CHANGED_SECRET, type Difference, type Inputs } from "../../resources/fields/field";
import { withValue } from "../../resources/fields/paths";
import { inSession } from "../../resources/kind/extended";
import type { Kind } from "../../resources/kind/kind";
import type { Session } from "../../resources/session/session";
import { consolesOf, kindOf } from "../stack/consoles";
import type { StoredResource } from "../stack/export";
import type { LoadedStack } from "../stack/load";
import { plural, progress } from "../terminal";
import type { Drifted, Report, Unchecked } from "./report";
import { unmanagedIn } from "./unmanaged";

/** Resources compared at a time. More would only hold memory while they wait for the same listing. */
const AT_A_TIME = 64;

const within = (path: string, roots: readonly string[]): boolean =>
    roots.some((root) => path === root || path.startsWith(`${root}.`) || root.startsWith(`${path}.`));

/** Whether `ignoreChanges` covers a field. One item of a list does not cover the list, which is compared as a whole. */
function isIgnored(path: string, ignoreChanges: readonly string[]): boolean {
    const keys = path.split(".");
    return ignoreChanges.some((ignored) => {
        const pattern = ignored.match(/(?<=\[")[^"]*(?="\])|[^.[\]"]+/g) ?? [];
        return pattern.length <= keys.length && pattern.every((key, at) => key === "*" || key === keys[at]);
    });
}

function isField({ fields }: Kind, path: string): boolean {
    const [head = "", ...rest] = path.split(".");
    return path in fields || (fields[head]?.type.nested?.isField(rest.join(".")) ?? false);
}

class Comparison {
    readonly report: Report = { checked: 0, drifted: [], unmanaged: [], unchecked: [] };

    async check(session: Session, resource: StoredResource): Promise<Drifted | undefined> {
        const { urn, id, secret } = resource;
        const kind = inSession(session, kindOf(resource));
        const encrypted = resource.encrypted.flatMap((path) => [path, ...keyedBy(kind, path)]);
        // A field that is encrypted as a whole is given a value that no console has, and its difference is dropped.
        const outputs = encrypted
            .filter((path) => isField(kind, path))
            .reduce<Inputs>((all, path) => withValue(all, path, CHANGED_SECRET), resource.outputs);
        const stored = fromOutputs(id, outputs);
        const { state, differences, unchecked } = await observe(session, kind, stored);
        this.report.checked++;
        this.note(kind, "unreadable", unchecked);
        this.note(
            kind,
            "encrypted",
            encrypted.filter((path) => !unchecked.includes(path)),
        );

        const masked = (field: Difference): Difference =>
            within(field.path, secret) ? { ...field, expected: SECRET, actual: CHANGED_SECRET } : field;
        // An earlier refresh has already recorded that the id leads to an object with other names.
        const known =
            String(stored.meta.namesInConsole) === String(state?.meta.namesInConsole) &&
            stored.meta.namesInConsole !== undefined;
        // Other names mean that it may be another object, which no option makes harmless.
        const ignored = state?.meta.namesInConsole ? [] : resource.ignoreChanges;
        const fields = differences
            .filter(({ path }) => !known && !within(path, encrypted) && !isIgnored(path, ignored))
            .map(masked);
        if (state && fields.length === 0) return undefined;
        return {
            urn,
            kind: kind.name,
            name: stored.meta.names.join(" / "),
            id,
            status: state ? "changed" : "deleted",
            fields,
        };
    }

    private note({ name: kind }: Kind, reason: Unchecked["reason"], paths: readonly string[]): void {
        if (paths.length === 0) return;
        let entry = this.report.unchecked.find((one) => one.kind === kind && one.reason === reason);
        if (!entry) this.report.unchecked.push((entry = { kind, paths: [], reason }));
        for (const path of paths) if (!entry.paths.includes(path)) entry.paths.push(path);
    }
}

/** Any read that fails ends the comparison, so a report is never clean or "deleted" for want of an answer. */
export async function compare(stack: LoadedStack, listUnmanaged: boolean): Promise<Report> {
    const comparison = new Comparison();
    const { report } = comparison;
    const byConsole = new Map<string, { session: Session; managed: { kind: Kind; id: string }[] }[]>();
    for await (const { session, resources } of consolesOf(stack)) {
        const { endpoint } = session.api.settings;
        progress(`Comparing ${plural(resources.length, "resource")} with ${endpoint.origin}`);
        const limit = pLimit(AT_A_TIME);
        const results = await Promise.all(
            resources.map((resource) => limit(() => comparison.check(session, resource))),
        ).finally(() => limit.clearQueue());
        for (const drifted of results) if (drifted) report.drifted.push(drifted);
        const managed = resources.map((resource) => ({ kind: kindOf(resource), id: resource.id }));
        byConsole.set(endpoint.href, [...(byConsole.get(endpoint.href) ?? []), { session, managed }]);
    }
    for (const parts of listUnmanaged ? byConsole.values() : []) {
        const [{ session }] = parts as [(typeof parts)[number]];
        report.unmanaged = report.unmanaged.concat(
            await unmanagedIn(
                session,
                parts.flatMap(({ managed }) => managed),
            ),
        );
    }
    report.drifted.sort((a, b) => (a.urn < b.urn ? -1 : 1));
    report.unchecked.sort((a, b) => (a.kind + a.reason < b.kind + b.reason ? -1 : 1));
    for (const { paths } of report.unchecked) paths.sort();
    return report;
}
