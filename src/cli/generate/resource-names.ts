/**
 * The Pulumi name of each resource. A name is part of its URN, so a project that is generated again must get the names
 * that it had. Where two resources want one name, the order in which they ask decides. That order must never change.
 */
import { throughCsv } from "../../client/lossy";
import { entriesOf } from "../../resources/fields/cells";
import type { Field } from "../../resources/fields/field";
import { valueAt } from "../../resources/fields/paths";
import type { Catalog } from "./catalog";
import { dependenciesFirst, grouped } from "./collections";
import { type Entry, isAgent, isModule, labelOf } from "./entry";
import { kebab, Namespace } from "./naming";

/** What people call the object, from its owner down. */
export function wordsFor({ kind, found, agent: owner }: Entry, catalog: Catalog): string[] {
    const { name, date, templateId = "" } = found.cells;
    if (isAgent(kind)) return [labelOf(found)];
    if (!owner) return [name ?? date ?? ""];
    if (!kind.key.includes("moduleId")) return [labelOf(owner), name ?? ""];
    // Only the extension reads the template's name whole, and switching it on must rename nothing.
    const template = throughCsv(catalog.get("AlertTemplate", templateId)?.names[0] ?? "");
    return [labelOf(owner), found.names[1] ?? "", template];
}

function parentsFirst(entries: readonly Entry[]): Entry[] {
    const byId = new Map(entries.map((entry) => [entry.found.id, entry]));
    return dependenciesFirst(entries, ({ found }) => [byId.get(found.cells.parentId ?? "") ?? []].flat());
}

/** Each agent is followed by its modules, and each module by its alerts. Stock objects come last. */
export function inNamingOrder(entries: readonly Entry[]): Entry[] {
    // The modules that only the extension reaches do not count, so that their alerts keep their places without it.
    const modules = entries.filter(({ kind }) => isModule(kind) && !kind.requires?.extension);
    const moduleIds = new Set(modules.map(({ found }) => found.id));
    const held = entries.filter(({ kind, agent }) => agent && !isAgent(kind));
    const followsModule = ({ found }: Entry): boolean => moduleIds.has(found.cells.moduleId ?? "");
    const byModule = grouped(held.filter(followsModule), ({ found }) => found.cells.moduleId);
    const byAgent = grouped(
        [...parentsFirst(entries.filter(({ kind }) => isAgent(kind))), ...held.filter((one) => !followsModule(one))],
        ({ agent }) => agent?.id,
    );
    const others = entries.filter(({ agent, stock }) => !agent && !stock);
    return [
        ...parentsFirst(others.filter(({ kind }) => kind.name === "Group")),
        ...others.filter(({ kind }) => kind.name !== "Group"),
        ...[...byAgent.values()]
            .flat()
            .flatMap((entry) => [entry, ...((isModule(entry.kind) && byModule.get(entry.found.id)) || [])]),
        ...entries.filter(({ stock }) => stock),
    ];
}

/** Without the extension it is left out, for its type or for the form in which its name is stored. */
function needsExtension({ kind, found, inputs }: Entry): boolean {
    const isRefused = ([path, { plain, extended }]: [string, Field]): boolean => {
        const value = extended?.type && plain && !plain.unmanaged ? valueAt(inputs, path) : undefined;
        return value !== undefined && !plain?.type.schema.safeParse(value).success;
    };
    return valueAt(found.extra, "unreachable") === true || entriesOf(kind.fields).some(isRefused);
}

/** `ordered` comes from {@link inNamingOrder}. */
export function resourceNames(ordered: readonly Entry[], catalog: Catalog): Map<Entry, string> {
    const names = new Map<Entry, string>();
    for (const [kind, entries] of grouped(ordered, (entry) => entry.kind.name)) {
        const taken = new Namespace("-");
        // What only the extension adds must not take the name of a resource that the project had without it.
        const late = grouped(entries, needsExtension);
        for (const entry of [...(late.get(false) ?? []), ...(late.get(true) ?? [])])
            names.set(entry, taken.claim(kebab(...wordsFor(entry, catalog)) || kebab(kind, entry.found.id)));
    }
    return names;
}
