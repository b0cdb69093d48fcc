import { z } from "zod";
import { cell, list, newId } from "../../client/replies";
import { toSlots } from "../core/cells";
import type { Fields } from "../core/field";
import type { Kind } from "../core/kind";
import { foundIn, listed } from "../core/listed";
import { LONG, name, text } from "../core/types";

const fields: Fields = {
    name: {
        type: name(LONG),
        doc: "The tag's name. Defaults to the Pulumi name.",
        required: true,
        change: "replace",
        read: 1,
    },
    description: { type: text(LONG), doc: "Free text about the tag.", change: "never", slots: { create: 0 } },
    url: { type: text(LONG), doc: "A link that the console shows with it.", change: "never", slots: { create: 1 } },
    email: { type: text(LONG), doc: "The `_email_tag_` macro of alerts.", change: "never", slots: { create: 2 } },
    phone: { type: text(LONG), doc: "The `_phone_tag_` macro of alerts.", change: "never", slots: { create: 3 } },
};

export const tag: Kind = {
    name: "Tag",
    noun: "tag",
    doc: "A label for modules, given to them through their `tagIds`.",
    example: `{ name: "production", email: "ops@example.com" }`,
    fields,
    key: ["name"],
    stock: ["network", "critical", "dmz", "performance", "configuration"],
    central: true,
    ...listed({
        async load(session) {
            const rows = await session.api.get({ op2: "tags", format: "json" }, list(z.tuple([cell, cell])));
            return rows.map((pair) => foundIn(fields, pair[0], pair));
        },
    }),
    prepare: async (session, cells) => () =>
        session.write({ op2: "tag", id: cells.name, slots: toSlots(fields, "create", cells, 4) }, newId),
};
