/** Reads and writes an agent's values for custom fields, which only the console extension reaches. */
import { PandoraError } from "../../client/errors";
import type { RowChange } from "../../client/extension";
import type { Row } from "../../client/replies";
import { fromStored } from "../../client/text";
import type { Cells } from "../fields/field";
import { storedText } from "../fields/storage";
import { isOn, quoted } from "../fields/types";
import { fromValues, type Path, type SomeValues } from "../fields/values";
import { allRows, rowsHaving, type Snapshot } from "../rows/read";
import type { Session } from "../session/session";
import { warnOnce } from "../session/warnings";
import { choicesIn, customFieldTable, customValueTable, hasValue, valueIn } from "./custom-tables";
import { breaksLink, customValueFields, type CustomValueFields } from "./custom-value-fields";

type Lists = SomeValues<CustomValueFields>;

export const VALUE_LISTS: readonly Path<CustomValueFields>[] = ["customFields", "secretCustomFields"];

interface Entry {
    path: Path<CustomValueFields>;
    fieldId: string;
    value: string;
    url?: string;
}

const entriesIn = (lists: Lists, paths = VALUE_LISTS): Entry[] =>
    paths.flatMap((path) => (lists[path] ?? []).map((one) => ({ path, value: "", ...one })));

const isPassword = (field: Row): boolean => isOn(field.is_password_type);
const isLink = (field: Row): boolean => isOn(field.is_link_enabled) && !isPassword(field);

/** The cells for an agent's `rows` of values. A password is only ever in the secret list. */
export function customValueCells(rows: readonly Row[], fields: Snapshot): Cells {
    const lists: Required<Lists> = { customFields: [], secretCustomFields: [] };
    for (const row of rows.filter(hasValue)) {
        const { id_field: fieldId = "" } = row;
        const [field] = fields.having("id_field", fieldId);
        if (field)
            lists[isPassword(field) ? "secretCustomFields" : "customFields"].push({
                fieldId,
                ...valueIn(row, isLink(field)),
            });
    }
    return fromValues(customValueFields, lists);
}

function faultOf({ path, value, url }: Entry, field: Row): string | undefined {
    if (isPassword(field) && path === "customFields") return "is a password. Move it to secretCustomFields";
    if (!isPassword(field) && path === "secretCustomFields")
        return "is no password, so the console shows it to everyone. Move it to customFields";
    if (!isLink(field)) return url ? "is no link. Remove its url, or give the field `link: true`" : undefined;
    const broken = breaksLink(value);
    return broken && `is a link, and its value ${broken}`;
}

/** Checks the values at `paths` against what their fields are, and gives those fields. */
export async function checkCustomValues(
    session: Session,
    lists: Lists,
    paths = VALUE_LISTS,
): Promise<Snapshot | undefined> {
    const entries = entriesIn(lists, paths);
    if (entries.length === 0) return undefined;
    session.api.conceal(entriesIn(lists, ["secretCustomFields"]).map(({ value }) => value));
    const fields = await allRows(session, customFieldTable, "fresh");
    const faults = entries.flatMap((entry) => {
        const [field] = fields.having("id_field", entry.fieldId);
        if (!field) return [`${entry.path} has the field ${entry.fieldId}, which is gone. Run \`pulumi refresh\`.`];
        const name = `the custom field ${quoted([fromStored(field.name ?? "")])}`;
        const choices = choicesIn(field);
        if (choices.length > 0 && entry.value !== "" && !choices.includes(entry.value)) {
            const message = `An agent's value for ${name} is none of its choices, so saving that agent's web form empties it.`;
            warnOnce(session, "value that is no choice", name, message);
        }
        const fault = faultOf(entry, field);
        return fault ? [`${entry.path} has ${name}, which ${fault}.`] : [];
    });
    if (faults.length > 0) throw new PandoraError(faults.join("\n"));
    return fields;
}

/** The changes that give an agent the `desired` values at `paths`, and empty those that have left these lists. */
export async function customValueChanges(
    session: Session,
    agentId: string,
    { desired, previous }: { desired: Lists; previous: Lists },
    paths: readonly Path<CustomValueFields>[],
): Promise<RowChange[]> {
    const named = new Set(entriesIn(desired).map(({ fieldId }) => fieldId));
    const dropped = entriesIn(previous, paths).filter(({ fieldId }) => !named.has(fieldId));
    const [fields, rows] = await Promise.all([
        checkCustomValues(session, desired, paths),
        rowsHaving(session, customValueTable, "id_agent", agentId, "fresh"),
    ]);
    const table = customValueTable.name;
    const wanted = [...entriesIn(desired, paths), ...dropped.map((entry) => ({ ...entry, value: "", url: "" }))];
    return wanted.flatMap(({ fieldId, value, url = "" }): RowChange[] => {
        const key = { id_field: fieldId, id_agent: agentId };
        const row = rows.find(({ id_field }) => id_field === fieldId);
        if (value === "" && url === "") return row && hasValue(row) ? [{ verb: "delete", table, key, expect: {} }] : [];
        const link = fields?.having("id_field", fieldId).some(isLink) ?? false;
        const description = link ? JSON.stringify([value, url].map(storedText)) : storedText(value);
        if (!row) return [{ verb: "insert", table, values: { ...key, description } }];
        const held = valueIn(row, link);
        if (held.value === value && held.url === url) return [];
        return [{ verb: "update", table, key, expect: {}, values: { description } }];
    });
}
