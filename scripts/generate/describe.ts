/** What the classes' comments and the reference pages both say about a field. */
import { omittedCell } from "../../src/resources/fields/cells";
import { type Field, type Fields, NEEDS } from "../../src/resources/fields/field";
import { quoted } from "../../src/resources/fields/types";

export const ADOPT_DOC =
    "Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting.";

export const NEEDS_EXTENSION = "**Needs the console extension** and the setting `pandorafms:extension`.";

export const UNVERIFIED =
    "**Unverified.** This needs Pandora FMS Enterprise, and no Enterprise console was at hand. It follows the vendor's manual and the open half of the console's source, and is tested only on the sandbox.";

const code = (value: unknown): string => `\`${JSON.stringify(value).replaceAll('","', '", "')}\``;

/** A name is required of the provider, but the class supplies it. */
export function isRequired(path: string, field: Field): boolean {
    return field.required === true && path !== "name";
}

export function defaultOf(field: Field): string | undefined {
    if (field.derive) return field.derive.doc;
    if (field.default !== undefined) return Array.isArray(field.default) ? "all" : code(field.default);
    return undefined;
}

/** The sentences about what cannot be done with a field. */
function limitsOf(field: Field): string[] {
    const { change, empty, read, lossy, type, unmanaged, needsExtension } = field;
    const emptied = omittedCell(field) === type.blank || unmanaged ? "removed" : "emptied";
    return [
        change === "replace" && "A change replaces the object.",
        change === "grow" && "Adding updates; removing replaces the object.",
        change === "never" && "It cannot be changed.",
        empty === "never" && `Once set, it cannot be ${emptied}.`,
        read === undefined && !needsExtension && "It cannot be read back.",
        lossy && type.width && "It is read back without `;`, line breaks and tags.",
    ].filter((limit) => typeof limit === "string");
}

/** The limits of a field that the extension lifts. */
export function liftedLimits(field: Field, extended: Field): string[] {
    return limitsOf(field).filter((limit) => !limitsOf(extended).includes(limit));
}

/** The sentences that follow a field's own description. `extended` is the field with the extension. */
export function traitsOf(field: Field, extended = field): string[] {
    const { when, needs, needsExtension, secret, unmanaged } = field;
    const lifted = liftedLimits(field, extended).map((limit) => limit.charAt(0).toLowerCase() + limit.slice(1, -1));
    return [
        when && `Only when \`${when.path}\` is \`${quoted(when.in, "`, `")}\`.`,
        needs && `${extended && !extended.needs ? "Without the extension, it needs" : "Needs"} ${NEEDS[needs]}.`,
        needsExtension && "Needs the console extension.",
        unmanaged && "If omitted, it is left as it is.",
        secret && "Secret.",
        ...limitsOf(extended),
        lifted.length > 0 && `Without the extension: ${lifted.join(", and ")}.`,
    ].filter((trait) => typeof trait === "string");
}

/** Fields grouped by their top-level key. A nested object has its fields under their inner names. */
export function topLevel(fields: Fields): Map<string, Field | Map<string, Field>> {
    const top = new Map<string, Field | Map<string, Field>>();
    for (const [path, field] of Object.entries(fields)) {
        const [key = "", inner] = path.split(".");
        top.set(
            key,
            inner === undefined ? field : ((top.get(key) as Map<string, Field>) ?? new Map()).set(inner, field),
        );
    }
    return top;
}
