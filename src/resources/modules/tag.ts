import { z } from "zod";
import { cell, list, newId } from "../../client/replies";
import type { Table } from "../fields/storage";
import { line, LONG, name, text } from "../fields/types";
import { defineFields } from "../fields/values";
import { createCall } from "../kind/call";
import { createdBy } from "../kind/one-call";
import { defineKind } from "../kind/recipe";
import { rowDelete, rowReads } from "../kind/row-kind";
import { foundIn, listed } from "../session/listed";

const fields = defineFields({
    name: {
        type: name(LONG),
        doc: "The tag's name. Defaults to the Pulumi name.",
        required: true,
        change: "replace",
        read: "name",
        column: "name",
        extended: { change: undefined },
    },
    description: { type: text(LONG), doc: "Free text about the tag.", change: "never", column: "description" },
    url: { type: line(LONG), doc: "A link that the console shows with it.", change: "never", column: "url" },
    email: { type: line(LONG), doc: "The `_email_tag_` macro of alerts.", change: "never", column: "email" },
    phone: { type: line(LONG), doc: "The `_phone_tag_` macro of alerts.", change: "never", column: "phone" },
});

const table: Table = { name: "ttag", key: ["id_tag"], verbs: ["delete"] };

const createTag = createCall(fields, {
    op2: "tag",
    id: "name",
    slots: ["description", "url", "email", "phone"],
    success: newId,
});

export const tag = defineKind({
    name: "Tag",
    noun: "tag",
    fields,
    key: ["name"],
    docs: {
        summary: "A label for modules, given to them through their `tagIds`.",
        example: `{ name: "production", email: "ops@example.com" }`,
        withExtension: ["Deleting it is refused while modules, policies or users' grants have it."],
    },
    requires: { standalone: true },
    find: listed({
        async load(session) {
            const pairs = list(z.tuple([cell, cell], z.unknown()));
            const rows = await session.api.get({ op2: "tags", format: "json" }, pairs);
            return rows.map(([id, name]) => foundIn(fields, "id", { id, name }));
        },
    }),
    create: createdBy(createTag),
    codegen: { stockNames: ["network", "critical", "dmz", "performance", "configuration"] },
    extension: { table, find: rowReads(table, fields), delete: rowDelete(table, fields, ["name"]) },
});
