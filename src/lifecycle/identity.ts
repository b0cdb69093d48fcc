/** Which object is which: by its id, by its key, and by the names that its id leads to. */
import { nameKey } from "../client/text";
import { toCells } from "../resources/fields/cells";
import type { Cells, Field, Fields, Inputs } from "../resources/fields/field";
import type { Kind } from "../resources/kind/kind";

export function familyOf(kind: Kind): string {
    return kind.family ?? kind.name;
}

/** An id that is unique across kinds, such as `Module:7`. */
export function qualifiedId(kind: Kind, id: string): string {
    return `${familyOf(kind)}:${id}`;
}

/** The values of the key fields, as the console compares them. */
export function keyParts(kind: Kind, cells: Cells): string[] {
    return kind.key.map((path) => nameKey(cells[path] ?? ""));
}

export function joinKey(family: string, parts: readonly string[]): string {
    return JSON.stringify([family, ...parts]);
}

/** Equal for two objects that the console would not hold together. */
export function keyOf(kind: Kind, cells: Cells): string {
    return joinKey(familyOf(kind), keyParts(kind, cells));
}

const keyFields = new WeakMap<Kind, Fields>();

/** {@link keyOf} for inputs. It runs for every resource of a preview, so it converts the key fields alone. */
export function keyOfInputs(kind: Kind, inputs: Inputs): string {
    let fields = keyFields.get(kind);
    if (!fields) keyFields.set(kind, (fields = Object.fromEntries(kind.key.map((p) => [p, kind.fields[p] as Field]))));
    return keyOf(kind, toCells(fields, inputs));
}

export function sameNames(a: readonly string[], b: readonly string[]): boolean {
    return a.length === b.length && a.every((name, at) => name === b[at]);
}

/** Whether `found` are the remembered names with the object's own changed to the one that the program now gives. */
export function renamedAsDeclared(remembered: readonly string[], found: readonly string[], desired: Cells): boolean {
    return desired.name !== undefined && sameNames([...remembered.slice(0, -1), desired.name], found);
}
