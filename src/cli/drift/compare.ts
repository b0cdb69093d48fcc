/** Compares a stack with its consoles, through the same read as `pulumi refresh`. */
import pLimit from "p-limit";
import { observe } from "../../lifecycle";
import { keyedBy } from "../../lifecycle/changes";
import { omittedSettings } from "../../lifecycle/omitted";
import { fromOutputs } from "../../lifecycle/state";
import { SECRET } from "../../resources/fields/compare";
import { CHANGED_SECRET, type Difference, type Field, type Inputs } from "../../resources/fields/field";
import { withValue } from "../../resources/fields/paths";
import { inSession } from "../../resources/kind/extended";
import type { Kind } from "../../resources/kind/kind";
import type { Session } from "../../resources/session/session";
import { consolesOf, kindOf } from "../stack/consoles";
import type { StoredResource } from "../stack/export";
import type { LoadedStack } from "../stack/load";
import { namesOf, withNames } from "../stack/names";
import { plural, progress } from "../terminal";
import type { Drifted, Report, Unmanaged, WithOmitted } from "./report";
import { Gaps } from "./unchecked";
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

/** The field at a path, which may lead into the items of a list, as `grants[].tagIds` does. */
function fieldAt({ fields }: Kind, path: string): Field | undefined {
    const [list = "", key] = path.split("[].");
    return key === undefined ? fields[path] : fields[list]?.type.item?.fields[key];
}

class Comparison {
    readonly drifted: Drifted[] = [];
    readonly omitted: WithOmitted[] = [];
    readonly gaps = new Gaps();

    constructor(private readonly listsOmitted: boolean) {}

    async check(session: Session, resource: StoredResource): Promise<void> {
        const { urn, id, secret } = resource;
        const kind = inSession(session, kindOf(resource));
        const encrypted = resource.encrypted.flatMap((path) => [path, ...keyedBy(kind, path)]);
        // A field that is encrypted as a whole is given a value that no console has, and its difference is dropped.
        const outputs = encrypted
            .filter((path) => isField(kind, path))
            .reduce<Inputs>((all, path) => withValue(all, path, CHANGED_SECRET), resource.outputs);
        const stored = fromOutputs(id, outputs);
        const { state, differences, unchecked, found } = await observe(session, kind, stored);
        this.gaps.note(kind, "unreadable", unchecked);
        this.gaps.note(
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
        const display = (path: string, value: unknown): Promise<unknown> =>
            withNames(session, path, within(path, secret) ? undefined : fieldAt(kind, path), value);
        const head = async (): Promise<Unmanaged & { urn: string }> => ({
            urn,
            kind: kind.name,
            ...(await namesOf(session, stored.meta.names)),
            id,
        });
        if (!state || fields.length > 0) {
            const shown = fields.map(async (field) => ({
                ...field,
                expectedDisplay: await display(field.path, field.expected),
                actualDisplay: await display(field.path, field.actual),
            }));
            this.drifted.push({
                ...(await head()),
                status: state ? "changed" : "deleted",
                fields: await Promise.all(shown),
            });
        }

        const settings = this.listsOmitted && found ? await omittedSettings(session, kind, stored.inputs, found) : [];
        const omitted = settings
            .filter(({ path }) => !within(path.replace("[]", ""), encrypted) && !isIgnored(path, ignored))
            .map(async (one) => ({ ...one, actualDisplay: await display(one.path, one.actual) }));
        if (omitted.length > 0) this.omitted.push({ ...(await head()), fields: await Promise.all(omitted) });
    }
}

/** Any read that fails ends the comparison, so a report is never clean or "deleted" for want of an answer. */
export async function compare(stack: LoadedStack, listUnmanaged: boolean): Promise<Report> {
    const comparison = new Comparison(listUnmanaged);
    const byConsole = new Map<string, { session: Session; managed: { kind: Kind; id: string }[] }[]>();
    for await (const { session, resources } of consolesOf(stack)) {
        const { endpoint } = session.api.settings;
        progress(`Comparing ${plural(resources.length, "resource")} with ${endpoint.origin}`);
        const limit = pLimit(AT_A_TIME);
        await Promise.all(resources.map((resource) => limit(() => comparison.check(session, resource)))).finally(() =>
            limit.clearQueue(),
        );
        const managed = resources.map((resource) => ({ kind: kindOf(resource), id: resource.id }));
        byConsole.set(endpoint.href, [...(byConsole.get(endpoint.href) ?? []), { session, managed }]);
    }
    const unmanaged: Unmanaged[][] = [];
    for (const parts of listUnmanaged ? byConsole.values() : []) {
        const [{ session }] = parts as [(typeof parts)[number]];
        unmanaged.push(
            await unmanagedIn(
                session,
                parts.flatMap(({ managed }) => managed),
            ),
        );
    }
    const byUrn = (a: { urn: string }, b: { urn: string }): number => (a.urn < b.urn ? -1 : 1);
    return {
        checked: stack.resources.length,
        drifted: comparison.drifted.sort(byUrn),
        unmanaged: unmanaged.flat(),
        omitted: comparison.omitted.sort(byUrn),
        unchecked: comparison.gaps.unchecked(),
        withoutInput: comparison.gaps.withoutInput(),
    };
}
