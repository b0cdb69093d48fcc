/** Fields that are not secret by declaration, but whose value can be a credential all the same. */
import { entriesOf } from "./cells";
import type { Fields } from "./field";

/** The fields that a program may give a secret. The engine does not tell a provider whether it has. */
export function possibleSecrets(fields: Fields): string[] {
    return entriesOf(fields).flatMap(([path, { mayBeSecret }]) => (mayBeSecret ? [path] : []));
}

/** `fields`, with those at `paths` treated as secret. */
export function withSecretsAt(fields: Fields, paths: readonly string[] = []): Fields {
    if (paths.length === 0) return fields;
    const entries = entriesOf(fields).map(([path, field]) => [
        path,
        paths.includes(path) ? { ...field, secret: true } : field,
    ]);
    return Object.fromEntries(entries) as Fields;
}
