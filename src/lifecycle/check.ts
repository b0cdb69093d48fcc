/** Checks a resource's inputs, without the network. */
import { HOW_TO_ENABLE } from "../client/extension";
import { toCells } from "../resources/fields/cells";
import { withDefaults } from "../resources/fields/defaults";
import { needingExtension } from "../resources/fields/extended";
import { type Cells, type Fault, type Inputs, UNKNOWN } from "../resources/fields/field";
import { valueAt, withValue } from "../resources/fields/paths";
import { validate, type Validated } from "../resources/fields/validate";
import type { Kind } from "../resources/kind/kind";
import { nameOf } from "../resources/session/found";
import { isMadeUpName } from "../resources/session/labels";
import type { Session } from "../resources/session/session";
import { warnOnce } from "../resources/session/warnings";
import { changedPaths, newlyDeclared, refusals, replacing } from "./changes";
import { warnOfReplacement } from "./diff";
import { keyOf } from "./identity";
import { runOf } from "./run";

/** What a resource's options mean for its check. The engine passes on none of them, so the program does. */
export interface CheckOptions {
    /** The Pulumi name of a resource that has an alias and no `name` of its own. */
    aliasedAs?: string;
    /** The nested fields in `ignoreChanges`. The engine cannot ignore one whose object the program omits. */
    ignored?: readonly string[];
}

/** Validates `news`, and refuses a change from `olds` that the API cannot make. `olds` is empty for a new resource. */
export function check(session: Session, kind: Kind, olds: Inputs, news: Inputs, options: CheckOptions = {}): Validated {
    const isNew = Object.keys(olds).length === 0;
    const { adopt, ...given } = isNew ? news : withOptions(session, kind, olds, news, options);
    const { inputs, faults } = validate(kind, given);
    if (adopt != null && adopt !== UNKNOWN && typeof adopt !== "boolean") {
        faults.push({ path: "adopt", reason: "must be true or false" });
    }
    if (!session.usesExtension) faults.push(...extensionFaults(kind, inputs));
    // A faulty value counts as unknown, so that it gives no second fault.
    const unknown = Object.fromEntries(faults.map(({ path }) => [path.split(/[.[]/)[0], UNKNOWN]));
    const to = toCells(kind.fields, { ...inputs, ...unknown });
    let changed: string[] = [];
    if (isNew) {
        if ((!kind.delete || (!kind.update && !kind.recreate)) && faults.length === 0)
            warnOfPermanence(session, kind, inputs);
    } else {
        const from = toCells(kind.fields, olds);
        changed = changedPaths(kind, from, to);
        if (replacing(kind, from, to, changed).length === 0) faults.push(...refusals(kind, from, to, changed));
    }

    if (faults.length === 0) {
        warnOfInputs(session, kind, inputs, to, isNew && adopt !== true);
        const [run, key] = [runOf(session), keyOf(kind, to)];
        const declaresMore = !isNew && !!kind.storage && newlyDeclared(kind, olds, inputs).length > 0;
        run.checked.set(key, {
            kind,
            inputs,
            keptName: given.name !== news.name,
            edited: changed.length > 0,
            declaresMore,
        });
        // The engine checks a replacement once more, without the old inputs. That is the only sign of one that it
        // has decided on by itself, for `replaceOnChanges`.
        const replaced = isNew && run.lastUpdate === key && run.diffed.get(key);
        run.lastUpdate = undefined;
        if (replaced) warnOfReplacement(session, kind, replaced, []);
    }
    // State must show that the program omits what reports overwrite, so no default follows an old value of that. A
    // default that state already has stays, or it would show as removed.
    const before = (kind.serverChanges?.reports?.overwrite ?? [])
        .filter((path) => changed.includes(path))
        .reduce((all, path) => withValue(all, path, undefined), olds);
    return { inputs: withDefaults(kind.fields, before, adopt == null ? inputs : { ...inputs, adopt }), faults };
}

/** What a program cannot have while the setting `extension` is off. A fault of the whole resource has no path. */
function extensionFaults(kind: Kind, inputs: Inputs): Fault[] {
    const reason = `needs the console extension. ${HOW_TO_ENABLE}`;
    if (kind.requires?.extension) return [{ path: "", reason: `${kind.name} ${reason}` }];
    return needingExtension(kind.fields, inputs).map((path) => ({ path, reason }));
}

function warnOfInputs(session: Session, kind: Kind, inputs: Inputs, cells: Cells, creating: boolean): void {
    const warnings = kind.warnings?.(cells, inputs, creating) ?? [];
    for (const { path, reason } of [...(creating ? paddedName(inputs) : []), ...warnings]) {
        const it = subjectOf(kind, inputs);
        warnOnce(session, `${path} ${reason}`, it, `In ${it}, ${path} ${reason}.`);
    }
}

/** Other values of one line lose such blanks. A name must keep them, since objects that exist are found by it. */
function paddedName({ name }: Inputs): Fault[] {
    if (typeof name !== "string" || name === name.trim()) return [];
    const reason =
        "has a blank or a line break at an end, which becomes a part of it. If it comes from a file, trim it";
    return [{ path: "name", reason }];
}

function subjectOf({ noun }: Kind, { name, alias }: Inputs): string {
    const shown = typeof name === "string" && isMadeUpName(name) ? (alias ?? name) : name;
    return typeof shown === "string" && shown !== UNKNOWN ? `the ${noun} ${nameOf([shown])}` : `the ${noun}`;
}

function withOptions(session: Session, kind: Kind, olds: Inputs, news: Inputs, options: CheckOptions): Inputs {
    const { aliasedAs, ignored = [] } = options;
    const inputs = ignored.reduce(
        (all, path) => (valueAt(all, path) === UNKNOWN ? all : withValue(all, path, valueAt(olds, path))),
        news,
    );
    if (aliasedAs === undefined || news.name !== aliasedAs || olds.name === aliasedAs) return inputs;
    if (kind.fields.name?.change !== "replace") return inputs;
    // An alias is a promise that the object stays, and the API cannot rename this one.
    const [before, after] = [JSON.stringify(olds.name), JSON.stringify(aliasedAs)];
    session.reporter.warn(
        `The ${kind.noun} ${before} keeps its name, though its Pulumi name is now ${after}. Declare \`name: ${before}\` ` +
            `before you remove the alias, or it will be replaced. To replace it now, declare \`name: ${after}\`.`,
    );
    return { ...inputs, name: olds.name };
}

function warnOfPermanence(session: Session, kind: Kind, inputs: Inputs): void {
    const verbs = [...(kind.update ? [] : ["update"]), ...(kind.delete ? [] : ["delete"])].join(" or ");
    const then = kind.delete
        ? "only the web console can change it"
        : "it stays in the console when it leaves the program";
    const it = subjectOf(kind, inputs);
    warnOnce(session, `a ${kind.noun} is permanent`, it, `The API cannot ${verbs} ${it}. Once it exists, ${then}.`);
}
