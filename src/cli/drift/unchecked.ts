/** What a drift report cannot vouch for. */
import { inputsWhere } from "../../resources/fields/extended";
import type { Kind } from "../../resources/kind/kind";
import type { Unchecked, WithoutInput } from "./report";

const byKind = (a: { kind: string; reason: string }, b: typeof a): number =>
    a.kind + a.reason < b.kind + b.reason ? -1 : 1;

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
            {
                kind,
                settings: storage ? [] : inputsWhere(fields, ({ needsExtension = false }) => needsExtension).sort(),
                reason: "needsExtension",
            },
            { kind, settings: [...(docs.noInput ?? [])], reason: "noInput" },
        ]);
        // Two consoles can have the same kind, one with the extension and one without.
        const distinct = new Map(
            entries.filter(({ settings }) => settings.length > 0).map((e) => [e.kind + e.reason, e]),
        );
        return [...distinct.values()].sort(byKind);
    }
}
