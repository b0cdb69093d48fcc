/**
 * Where the default of an omitted input is kept. The engine's time grows with every value in state, so a default that
 * is the same for all objects is left out there, and the program's own process supplies its output.
 */
import { applies, entriesOf } from "./cells";
import { plainField } from "./extended";
import type { Field, Fields, Inputs } from "./field";

/** A default that cannot be read back is no output, because on an adopted object it is not known to hold. */
export function hasDefaultOutput(path: string, field: Field): boolean {
    const hasDefault = field.default !== undefined || field.derive !== undefined;
    return hasDefault && plainField(field).read !== undefined && !path.includes(".");
}

/** Whether the default depends on other inputs, so that state must have it. */
export function storesDefault(path: string, field: Field): boolean {
    return hasDefaultOutput(path, field) && (field.derive ?? field.when) !== undefined;
}

/** `inputs` with the defaults that state must have, and those that follow a value of `olds`, to show as `60 => 300`. */
export function withDefaults(fields: Fields, olds: Inputs, inputs: Inputs): Inputs {
    const all = { ...inputs };
    for (const [path, field] of entriesOf(fields)) {
        const stored = path in olds ? hasDefaultOutput(path, field) : storesDefault(path, field);
        if (stored && applies(fields, field, inputs)) all[path] ??= field.derive?.from(inputs) ?? field.default;
    }
    return all;
}
