import { newId } from "../../client/replies";
import type { Table } from "../fields/storage";
import { name, survivesCsv } from "../fields/types";
import { defineFields } from "../fields/values";
import { defineKind } from "../kind/recipe";
import { rowDelete, rowReads } from "../kind/row-kind";
import { tableRows } from "../layouts/read";
import { moduleGroupTable } from "../layouts/tables";
import { foundIn, listed } from "../session/listed";

const fields = defineFields({
    name: {
        type: name(150, survivesCsv),
        doc: "The module group's name. Defaults to the Pulumi name.",
        required: true,
        change: "replace",
        read: "name",
        column: "name",
        extended: { type: name(150), change: undefined },
    },
});

const table: Table = { name: "tmodule_group", key: ["id_mg"], verbs: ["delete"] };

export const moduleGroup = defineKind({
    name: "ModuleGroup",
    noun: "module group",
    fields,
    key: ["name"],
    docs: {
        summary: "A heading under which the console lists an agent's modules.",
        example: `{ name: "Certificates" }`,
        withExtension: ["Deleting it is refused while modules, components, policies, reports or maps use it."],
    },
    requires: { standalone: true },
    find: listed({
        load: async (session) =>
            (await tableRows(session, moduleGroupTable)).map((row) => foundIn(fields, "id_mg", row)),
    }),
    create: {
        sends: [],
        prepare:
            async (session, { name }) =>
            () =>
                session.write({ op2: "new_module_group", id: name }, newId),
    },
    codegen: {
        stockNames: [
            ...["General", "Networking", "Application", "System", "Miscellaneous", "Performance", "Database"],
            ...["Enviromental", "Users", "Security"],
        ],
    },
    extension: { table, find: rowReads(table, fields), delete: rowDelete(table, fields, ["name"]) },
});
