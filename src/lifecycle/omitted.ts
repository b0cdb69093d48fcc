/** The settings that somebody made in the console and that the program omits, so that the stack leaves them alone. */
import { applies, entriesOf, omittedCell, toCells } from "../resources/fields/cells";
import { SECRET } from "../resources/fields/compare";
import { isUnseenByApi } from "../resources/fields/extended";
import type { Field, Inputs, Omitted } from "../resources/fields/field";
import { valueAt } from "../resources/fields/paths";
import type { Kind } from "../resources/kind/kind";
import type { Found } from "../resources/session/found";
import type { Session } from "../resources/session/session";

export async function omittedSettings(session: Session, kind: Kind, inputs: Inputs, found: Found): Promise<Omitted[]> {
    const { fields, serverChanges } = kind;
    const declared = toCells(fields, inputs);
    const defaults = { ...declared };
    const inside: Omitted[] = [];
    const paths: string[] = [];
    for (const [path, field] of entriesOf(fields)) {
        const cell = found.cells[path];
        if (cell === undefined || !applies(fields, field, inputs)) continue;
        if (valueAt(inputs, path) !== undefined) {
            const parts = field.type.omitted?.(declared[path] ?? "", cell) ?? [];
            inside.push(...parts.map((part) => ({ ...part, path: path + part.path })));
        } else if (field.unmanaged || isUnseenByApi(field, cell)) {
            defaults[path] = omittedCell(field, inputs) ?? usualCell(field);
            if (cell !== defaults[path]) paths.push(path);
        }
    }
    const byServer = paths.length > 0 ? await serverChanges?.fields?.(session, found, paths, defaults, defaults) : [];
    const whole = paths
        .filter((path) => !byServer?.includes(path))
        .map((path) => {
            const { secret, type } = fields[path] as Field;
            return {
                path,
                actual: secret || found.secretPaths?.includes(path) ? SECRET : type.fromCell(found.cells[path] ?? ""),
            };
        });
    return [...whole, ...inside];
}

/** What a new object has for a field that is unmanaged. */
function usualCell({ type, default: value }: Field): string {
    return value === undefined ? type.blank : type.toCell(value);
}
