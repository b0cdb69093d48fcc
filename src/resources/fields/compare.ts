/** Compares what is wanted with what a read shows, and turns cells back into inputs. */
import { applies, entriesOf, omittedCell, toCells } from "./cells";
import { type Cells, CHANGED_SECRET, type Difference, type Field, type Fields, type Inputs } from "./field";
import { valueAt, withValue } from "./paths";

/** Shown in reports in place of a secret. */
export const SECRET = "[secret]";

/** Whether `actual` is what a read shows of `expected`. */
export function shows(field: Field, expected: string, actual: string): boolean {
    if (expected === actual) return true;
    const { type, lossy } = field;
    if (type.nested) return type.nested.differences(expected, actual).length === 0;
    if (type.matches?.(expected, actual)) return true;
    const spellings = type.multiline ? [expected, expected.replace(/\r\n?|\n/g, "\r\n")] : [expected];
    return spellings.some((cell) => (lossy ? type.toCell(type.fromCell(lossy(cell))) : cell) === actual);
}

/** The fields for which the read shows something else than `expected`. One that either side lacks is not compared. */
export function differing(fields: Fields, expected: Cells, actual: Cells): string[] {
    return entriesOf(fields)
        .filter(([path, field]) => {
            const [wanted, seen] = [expected[path], actual[path]];
            return wanted !== undefined && seen !== undefined && !shows(field, wanted, seen);
        })
        .map(([path]) => path);
}

/** {@link differing}, with the two values of each field in a form that is safe to show. */
export function differences(fields: Fields, expected: Cells, actual: Cells): Difference[] {
    return differing(fields, expected, actual).flatMap((path) => {
        const { type, secret } = fields[path] as Field;
        const [wanted = "", seen = ""] = [expected[path], actual[path]];
        if (secret) return [{ path, expected: SECRET, actual: CHANGED_SECRET }];
        if (type.nested) return type.nested.differences(wanted, seen).map((d) => ({ ...d, path: `${path}.${d.path}` }));
        return [
            { path, expected: type.fromCell(wanted), actual: type.fromCell(type.declaredPart?.(wanted, seen) ?? seen) },
        ];
    });
}

/** `inputs` with the differing values of `actual` put in. A differing secret is marked, not copied. */
export function overlay(fields: Fields, inputs: Inputs, actual: Cells): Inputs {
    let result = inputs;
    const expected = toCells(fields, inputs);
    for (const path of differing(fields, expected, actual)) {
        const field = fields[path] as Field;
        const whole = actual[path] ?? "";
        // What gets into state counts as the stack's own from then on. A secret's mark names no part to narrow it to.
        const cell = (!field.secret && field.type.declaredPart?.(expected[path] ?? "", whole)) || whole;
        let value = field.type.nested?.overlay(valueAt(inputs, path), cell) ?? field.type.fromCell(cell);
        if (field.secret && cell !== field.type.blank) value = CHANGED_SECRET;
        if (field.default === undefined && cell === omittedCell(field, inputs) && !field.derive) value = undefined;
        result = withValue(result, path, value);
    }
    return result;
}

/** The shortest inputs that have these cells: defaults, blanks and fields that do not apply are left out. */
export function toInputs(fields: Fields, cells: Cells): Inputs {
    let all: Inputs = {};
    for (const [path, { type }] of entriesOf(fields)) {
        const cell = type.multiline ? cells[path]?.replaceAll("\r\n", "\n") : cells[path];
        if (cell !== undefined) all = withValue(all, path, type.fromCell(cell));
    }
    let inputs = all;
    for (const [path, field] of entriesOf(fields)) {
        if (cells[path] === undefined) continue;
        const implied = omittedCell(field, all) ?? (field.type.members ? undefined : field.type.blank);
        const needed = applies(fields, field, all) && (field.required || cells[path] !== implied);
        if (!needed) inputs = withValue(inputs, path, undefined);
    }
    return inputs;
}
