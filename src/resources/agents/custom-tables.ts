/** The tables of custom fields and of the agents' values for them, for the console extension. */
import { parseJson, type Row } from "../../client/replies";
import { fromStored } from "../../client/text";
import type { Table } from "../fields/storage";

export const customValueTable: Table = {
    name: "tagent_custom_data",
    key: ["id_field", "id_agent"],
    verbs: ["insert", "update", "delete"],
    others: { id_field: "number", id_agent: "number", description: "text" },
};

export const customFieldTable: Table = { name: "tagent_custom_fields", key: ["id_field"], verbs: ["delete"] };

/** The choices of a field's row. The console joins them by commas. */
export function choicesIn({ combo_values: joined = "" }: Row): string[] {
    return joined === "" ? [] : fromStored(joined).split(",");
}

/**
 * The text and the address in the row of a value. For a link, the web form stores a JSON pair of texts in stored form,
 * and a software agent's report stores the whole pair in that form.
 */
export function valueIn({ description: stored = "" }: Row, isLink: boolean): { value: string; url: string } {
    const pair = isLink ? (parseJson(stored) ?? parseJson(fromStored(stored))) : undefined;
    if (!Array.isArray(pair)) return { value: fromStored(stored), url: "" };
    const [value = "", url = ""] = pair.map((part) => fromStored(String(part)));
    return { value, url };
}

/** Saving an agent's web form writes a row for every field, so an empty value is the same as none. */
export const hasValue = ({ description = "" }: Row): boolean => description !== "" && description !== '["",""]';
