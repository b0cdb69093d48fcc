/** What a drift report cannot vouch for. */
import { entriesOf } from "../../resources/fields/cells";
import type { Fields } from "../../resources/fields/field";
import type { Kind } from "../../resources/kind/kind";
import type { Unchecked, WithoutInput } from "./report";

const byKind = (a: { kind: string; reason: string }, b: typeof a): number =>
    a.kind + a.reason < b.kind + b.reason ? -1 : 1;

/** The inputs that only the extension has. `firing.field16` to `field20` and the like are each named once. */
function extensionInputs(fields: Fields, prefix = ""): string[] {
    const paths = entriesOf(fields).flatMap(([path, { needsExtension, type }]) =>
        needsExtension ? [prefix + path] : extensionInputs(type.item?.fields ?? {}, `${path}[].`),
    );
    const whole = (path: string): string => {
        const [head = ""] = path.split(".");
        const siblings = entriesOf(fields).filter(([other]) => other.startsWith(`${head}.`));
        return siblings.length > 0 && siblings.every(([, { needsExtension }]) => needsExtension) ? head : path;
    };
    return [...new Set(paths.map(whole))];
}

export class Gaps {
    private readonly paths = new Map<string, Unchecked>();
    private readonly kinds = new Set<Kind>();

    note(kind: Kind, reason: Unchecked["reason"], paths: readonly string[]): void {
        this.kinds.add(kind);
        if (paths.length === 0) return;
        const entry = this.paths.get(kind.name + reason) ?? { kind: kind.name, paths: [], reason };
        this.paths.set(kind.name + reason, entry);
        for (const path of paths) if (!entry.paths.includes(path)) entry.paths.push(path);
    }

    /** The declared fields that could not be compared. */
    unchecked(): Unchecked[] {
        return [...this.paths.values()].map((entry) => ({ ...entry, paths: entry.paths.toSorted() })).sort(byKind);
    }

    /** The settings of the stack's kinds that a program cannot declare, as things are. */
    withoutInput(): WithoutInput[] {
        const entries = [...this.kinds].flatMap(({ name: kind, fields, docs, storage }): WithoutInput[] => [
            { kind, settings: storage ? [] : extensionInputs(fields).sort(), reason: "needsExtension" },
            { kind, settings: [...(docs.noInput ?? [])], reason: "noInput" },
        ]);
        // Two consoles can have the same kind, one with the extension and one without.
        const distinct = new Map(
            entries.filter(({ settings }) => settings.length > 0).map((e) => [e.kind + e.reason, e]),
        );
        return [...distinct.values()].sort(byKind);
    }
}
