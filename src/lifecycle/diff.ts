/** Decides between no change, an update and a replacement, without the network. */
import { cascades } from "../resources/dependents";
import { referencesIn } from "../resources/directory";
import { toCells } from "../resources/fields/cells";
import type { Cells, Inputs } from "../resources/fields/field";
import { plainKind } from "../resources/kind/extended";
import type { Kind } from "../resources/kind/kind";
import { perSession, type Session } from "../resources/session/session";
import { warnOnce } from "../resources/session/warnings";
import { changedPaths, newlyDeclared, replacing } from "./changes";
import { familyOf, keyOf, qualifiedId, renamedAsDeclared } from "./identity";
import { capitalized, learnLabel, theObject } from "./messages";
import { isBorrowed } from "./ownership";
import { runOf } from "./run";
import { type State, UNCONFIRMED } from "./state";

export interface Diff {
    /** Left out where only inputs changed. The engine then finds the changed keys, which `replaceOnChanges` needs. */
    changes?: boolean;
    replaces: string[];
    deleteBeforeReplace: boolean;
}

/** `oldKind` differs from `kind` when an alias has carried a module over to another class. */
export function diff(session: Session, kind: Kind, state: State, news: Inputs, oldKind = kind): Diff {
    const { id, inputs, meta } = state;
    const [run, objectId] = [runOf(session), qualifiedId(oldKind, id)];
    const [from, to] = [toCells(oldKind.fields, inputs), toCells(kind.fields, news)];
    learnLabel(session, oldKind.name, id, from);
    const key = keyOf(kind, to);
    const sameKey = keyOf(oldKind, from) === key;
    // The engine also diffs without a check: in a refresh, and to find what a delete-first replacement takes down.
    const checked = run.checked.get(key);
    if (checked) run.diffed.set(key, state);

    const replacement = { changes: true, replaces: [...kind.key], deleteBeforeReplace: false };
    const { namesInConsole: seen } = meta;
    if (id === UNCONFIRMED || (seen && (checked?.keptName || !renamedAsDeclared(meta.names, seen, to)))) {
        // The stack has no object that is certainly its own, so nothing is lost.
        warned(session).add(objectId);
        return replacement;
    }

    const changed = changedPaths(kind, from, to);
    let paths = replacing(kind, from, to, changed);
    // A finished downtime may have been purged. A resource that has adopted the object under its old name keeps it.
    if (kind.serverChanges?.expired?.(from) || (!sameKey && run.isClaimed(objectId))) paths = changed;
    // An object that may be somebody else's is not renamed, although the extension could do that.
    if (isBorrowed(kind, state) && !sameKey) paths = [...paths, ...replacing(plainKind(kind), from, to, changed)];
    if (paths.length > 0 || oldKind !== kind) {
        if (checked) warnOfReplacement(session, oldKind, state, oldKind === kind ? paths : ["class"], sameKey);
        run.replacements.set(objectId, { kind: oldKind, state, successor: checked });
        if (oldKind !== kind) return { ...replacement, deleteBeforeReplace: sameKey };
        return { changes: true, replaces: topLevel(paths), deleteBeforeReplace: sameKey };
    }

    if (checked) {
        run.checked.delete(key);
        run.replacements.delete(objectId);
        run.hold(kind, { ...state, inputs: news }, false);
        if (!sameKey) run.renames.set(objectId, { phase: "planned" });
    }
    const unsettled = meta.pending !== undefined || seen !== undefined;
    const update = { replaces: [], deleteBeforeReplace: sameKey };
    if (changed.length > 0 && checked?.edited && !unsettled) {
        run.lastUpdate = key;
        return update;
    }
    const declaresMore =
        checked?.declaresMore || (!!meta.adopted && newlyDeclared(plainKind(kind), inputs, news).length > 0);
    return { ...update, changes: changed.length > 0 || unsettled || declaresMore };
}

const topLevel = (paths: readonly string[]): string[] => [...new Set(paths.map((path) => path.replace(/\..*/, "")))];

/** The objects whose replacement has been announced, by qualified id. */
const warned = perSession(() => new Set<string>());

/** Says what a replacement loses, and how to avoid it. `paths` are the causes, and none if an option is the cause. */
export function warnOfReplacement(
    session: Session,
    kind: Kind,
    { id, inputs, meta }: State,
    paths: readonly string[],
    sameKey = false,
): void {
    const objectId = qualifiedId(kind, id);
    if (warned(session).has(objectId)) return;
    warned(session).add(objectId);
    // The warning about an agent speaks for its modules, and that about a module for its alerts.
    const owners = ownersOf(kind, toCells(kind.fields, inputs));
    if (owners.some((owner) => runOf(session).replacements.has(owner))) return;

    const it = theObject(session, kind, meta.names);
    const warn = (text: string): void => warnOnce(session, `${kind.noun} ${text}`, it, `${capitalized(it)} ${text}`);
    const causes = topLevel(paths).join(" and ");
    const avoid = causes ? `To keep it, leave its ${causes} as before.` : "To keep it, remove `replaceOnChanges`.";
    const loses = cascades[familyOf(kind)]?.loses;
    if (kind.recreate && sameKey) warn(`${kind.recreate.warning} ${avoid}`);
    else if (loses) {
        const label = paths.includes("name") && kind.fields.alias ? " `alias` is what the console shows." : "";
        const pin = paths.includes("name") ? " An omitted `name` follows the Pulumi name." : "";
        warn(`will be replaced by a new one. That loses ${loses}. ${avoid}${pin}${label}`);
    }
}

/** The qualified ids in an object's key: a module's agent, or an alert's module and template. */
export function ownersOf(kind: Kind, cells: Cells): string[] {
    return referencesIn(kind.fields, cells)
        .filter(({ path }) => kind.key.includes(path))
        .map(({ ref, id }) => `${ref}:${id}`);
}
