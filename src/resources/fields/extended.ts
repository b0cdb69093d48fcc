/** What becomes of a field when the setting `extension` is on. */
import { entriesOf, omittedCell } from "./cells";
import { type Field, type Fields, UNKNOWN } from "./field";
import { valueAt } from "./paths";
import { inColumn, type Storage } from "./storage";

/** Spread this into a field that only the extension reaches. Existing stacks omit it, so it is unmanaged. */
export const viaExtension = { needsExtension: true, unmanaged: true } as const;

const storages = new WeakMap<Field, Storage>();

export function storageOf(field: Field): Storage | undefined {
    const { stored, column, type } = field;
    if (stored || column === undefined) return stored;
    let storage = storages.get(field);
    if (!storage) storages.set(field, (storage = inColumn(column, type.blank === "0" ? "number" : "text")));
    return storage;
}

/** The field as it was declared, which is how the API alone handles it. */
export const plainField = (field: Field): Field => field.plain ?? field;

/** A field that has a storage is read exactly. If the extension may write it too, the API's limits on changes go. */
export function extendedFields<F extends Fields>(fields: F): F {
    const extend = (plain: Field): Field => {
        const storage = storageOf(plain);
        if (!storage) return plain.extended ? { ...plain, ...plain.extended, plain } : plain;
        const exact = { read: plain.read ?? true, lossy: undefined, partial: undefined } as const;
        const change = plain.change === "replace" ? plain.change : undefined;
        const free = storage.write && { change, empty: undefined, refuse: undefined };
        return { ...plain, ...exact, ...free, ...plain.extended, plain };
    };
    return Object.fromEntries(entriesOf(fields).map(([path, field]) => [path, extend(field)])) as F;
}

/**
 * Whether the API's own read would not have shown that the console holds `cell` in place of the default. Switching the
 * extension on must change no object, so such a value is left as it is while the program omits the input.
 */
export function isUnseenByApi({ plain }: Field, cell: string): boolean {
    if (!plain) return false;
    const { read, lossy, type, extended } = plain;
    if (read === undefined || extended?.unseen) return true;
    return lossy !== undefined && type.toCell(type.fromCell(lossy(cell))) === omittedCell(plain);
}

/**
 * Whether the extension makes this change, because the API's update cannot. Without the two cells it tells whether
 * there is any such change. `updatable` says that the API has an update for the kind.
 */
export function extensionWrites(field: Field, updatable: boolean, from?: string, to?: string): boolean {
    if (!storageOf(field)?.write || field.change === "replace" || field.change === "never") return false;
    const { needsExtension, extended, change, empty, refuse, type } = plainField(field);
    if (!updatable || needsExtension || extended?.writes || change) return true;
    if (from === undefined || to === undefined) return empty !== undefined || refuse !== undefined;
    return (empty !== undefined && to === type.blank) || refuse?.(from, to) !== undefined;
}

/** The paths of those `inputs` that only the extension reaches, also inside the items of lists. */
export function needingExtension(fields: Fields, inputs: unknown): string[] {
    return entriesOf(fields).flatMap(([path, { needsExtension, type }]) => {
        const value = needsExtension || type.item ? valueAt(inputs, path) : undefined;
        // Everything inside an unknown object is unknown, whether the program gives it or not.
        if (value === undefined || (value === UNKNOWN && valueAt(inputs, path.replace(/\.?[^.]*$/, "")) === UNKNOWN))
            return [];
        if (needsExtension) return [path];
        const items = Array.isArray(value) ? (value as unknown[]) : [];
        return items.flatMap((item, at) =>
            item === UNKNOWN
                ? []
                : needingExtension(type.item?.fields ?? {}, item).map((key) => `${path}[${at}].${key}`),
        );
    });
}

/**
 * The inputs for which `test` holds, also inside the items of lists, for a reader. An object of which all fields pass
 * is named once, and so are numbered fields that follow each other: `instructions`, `firing.field16 to field20`.
 */
export function inputsWhere(fields: Fields, test: (field: Field, inItem: boolean) => boolean, prefix = ""): string[] {
    const passes = (path: string): boolean => path in fields && test(fields[path] as Field, prefix !== "");
    const numbered = (path: string, by: number): string =>
        path.replace(/(?<=\.field)\d+$/, (n) => String(Number(n) + by));
    const names = entriesOf(fields).flatMap(([path, { type }]) => {
        if (!passes(path)) return inputsWhere(type.item?.fields ?? {}, test, `${prefix}${path}[].`);
        const [head = ""] = path.split(".");
        if (Object.keys(fields).every((other) => !other.startsWith(`${head}.`) || passes(other)))
            return [prefix + head];
        if (numbered(path, 1) === path) return [prefix + path];
        if (passes(numbered(path, -1))) return [];
        let last = path;
        while (passes(numbered(last, 1))) last = numbered(last, 1);
        return [prefix + path + (last === path ? "" : ` to ${last.slice(head.length + 1)}`)];
    });
    return [...new Set(names)];
}
