/** The inputs of an agent that hold its values for custom fields. */
import { records, recordsCell, recordsOf, type RecordsType } from "../fields/collections";
import { SECRET } from "../fields/compare";
import { viaExtension } from "../fields/extended";
import type { Cells, Fields } from "../fields/field";
import { id, line, LONG, paragraphs, text } from "../fields/types";
import { defineFields, type FaultIn, type SomeValues } from "../fields/values";

/** The console decodes a link before it reads the JSON that holds it, and prints the result into its pages as it is. */
export const breaksLink = (part: string): string | undefined =>
    /["\\<>\t\r\n]/.test(part)
        ? 'holds one of " \\ < > or a line break, which would break the link; remove it'
        : undefined;

const hasScheme = (url: string): string | undefined =>
    url === "" || /^[a-z][a-z\d+.-]*:/i.test(url) ? undefined : 'must start with a scheme, such as "https://"';

const fieldId = {
    type: id,
    doc: "The `id` of a `CustomField`, or of `getCustomField`.",
    required: true,
    ref: "CustomField",
} as const;

const plainFields = defineFields({
    fieldId,
    value: { type: paragraphs(LONG), doc: 'The value, or the text of a link. `""` is none.', required: true },
    url: { type: line(LONG, breaksLink, hasScheme), doc: "The address, if the field is a link." },
});

const secretFields = defineFields({
    fieldId,
    value: { type: text(LONG), doc: 'The password. `""` is none.', required: true, secret: true },
});

/** A list of values that says nothing of the fields that it does not name. */
function valueList<F extends Fields>(name: string, fields: F): RecordsType<F> {
    const type = records(name, fields);
    const isSecret = fields.value?.secret === true;
    const none = Object.fromEntries(Object.keys(fields).map((key) => [key, ""]));
    // The web form saves each line break as CRLF.
    const asSaved = ({ value = "", url }: Cells): string => JSON.stringify([value.replace(/\r\n?/g, "\n"), url]);
    function declaredPart(expected: string, actual: string): string {
        const held = new Map(recordsOf(actual).map((one) => [one.fieldId, one]));
        const part = recordsOf(expected).map((wanted) => {
            const seen = held.get(wanted.fieldId) ?? { ...none, fieldId: wanted.fieldId ?? "" };
            return asSaved(seen) === asSaved(wanted) ? wanted : seen;
        });
        return recordsCell(part);
    }
    return {
        ...type,
        declaredPart,
        matches: (expected, actual) => declaredPart(expected, actual) === expected,
        omitted(expected, actual) {
            const named = new Set(recordsOf(expected).map((one) => one.fieldId));
            const others = recordsOf(actual).filter((one) => !named.has(one.fieldId));
            const shown = others.map((one) => (isSecret ? { ...one, value: SECRET } : one));
            return others.length > 0 ? [{ path: "", actual: type.fromCell(recordsCell(shown)) }] : [];
        },
    };
}

export const customValueFields = defineFields({
    customFields: {
        type: valueList("CustomFieldValue", plainFields),
        doc: "Its values for custom fields. A field that is not in the list is left alone, and one that leaves the list is emptied.",
        read: true,
        partial: true,
        ...viaExtension,
    },
    secretCustomFields: {
        type: valueList("SecretCustomFieldValue", secretFields),
        doc: "The same, for the custom fields that are passwords. Except on 772, saving the agent's web form empties them, which is drift.",
        secret: true,
        read: true,
        partial: true,
        ...viaExtension,
    },
});

export type CustomValueFields = typeof customValueFields;

export function customValueFaults(values: SomeValues<CustomValueFields>): FaultIn<CustomValueFields>[] {
    const seen = new Set<string>();
    return (["customFields", "secretCustomFields"] as const).flatMap((path) =>
        (values[path] ?? []).flatMap(({ fieldId }) => {
            const twice = seen.has(fieldId);
            seen.add(fieldId);
            return twice ? [{ path, reason: `has a second value for the field ${fieldId}; remove one` }] : [];
        }),
    );
}
