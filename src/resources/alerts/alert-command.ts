import { throughCsv } from "../../client/lossy";
import { newId } from "../../client/replies";
import { columnOf } from "../fields/cells";
import { inColumn, type Table } from "../fields/storage";
import { flag, idOrZero, LONG, name, notEmpty, notZero, paragraphs, survivesCsv, text } from "../fields/types";
import { defineFields, fromValues } from "../fields/values";
import { createCall, type SlotOf } from "../kind/call";
import { inSession } from "../kind/extended";
import { createdBy } from "../kind/one-call";
import { defineKind } from "../kind/recipe";
import { rowDelete, rowReads } from "../kind/row-kind";
import { tableRows } from "../layouts/read";
import { commandTable } from "../layouts/tables";
import type { Found } from "../session/found";
import { labelOf } from "../session/labels";
import { foundIn, listed, neverProved } from "../session/listed";
import type { Session } from "../session/session";
import { holdsCredential } from "../shared/credentials";
import { byNumber, FORM_FIELDS, hiddenFields, textByNumber } from "./command-fields";

const fields = defineFields({
    name: {
        type: name(100, survivesCsv),
        doc: "The command's name. Defaults to the Pulumi name.",
        required: true,
        change: "replace",
        read: "name",
        column: "name",
        extended: { type: name(100), change: undefined },
    },
    command: {
        type: text(LONG, notEmpty, notZero),
        doc: "The command line that the server runs, with macros such as `_field1_`.",
        required: true,
        change: "never",
        read: "command",
        column: "command",
        mayBeSecret: true,
        lossy: throughCsv,
    },
    description: {
        type: paragraphs(LONG),
        doc: "Free text about the command.",
        change: "never",
        read: "description",
        column: "description",
        lossy: throughCsv,
    },
    groupId: {
        type: idOrZero,
        doc: "The group that may use it. Omit it for all.",
        ref: "Group",
        change: "never",
        read: "id_group",
        column: "id_group",
    },
    internal: {
        type: flag,
        doc: "Marks it as one that the server carries out itself, by its name.",
        change: "never",
        read: "internal",
        stored: inColumn("internal", "read"),
    },
    fieldLabels: textByNumber("fields_descriptions", "What the console calls each field, by number: 1 for `_field1_`."),
    fieldChoices: textByNumber(
        "fields_values",
        "The choices that the console offers for a field, by number, as `value,Label;value,Label`.",
    ),
    hiddenFields,
});

/** After the first four slots, each field has a pair: its label and its choices. */
const fieldSlots = Array.from({ length: FORM_FIELDS }, (_, at) => at + 1).flatMap((number): SlotOf<typeof fields>[] => [
    { field: "fieldLabels", as: (labels) => columnOf(labels, number) },
    { field: "fieldChoices", as: (choices) => columnOf(choices, number) },
]);

const createCommand = createCall(fields, {
    op2: "alert_commands",
    id: "name",
    slots: ["command", "groupId", "description", "internal", ...fieldSlots],
    success: newId,
});

export const commandRows: Table = { name: "talert_commands", key: ["id"], verbs: ["delete"] };

const deleteRow = rowDelete(commandRows, fields, ["name"]);

export const alertCommand = defineKind({
    name: "AlertCommand",
    noun: "alert command",
    fields,
    key: ["name"],
    docs: {
        summary: "A command line that alert actions can run.",
        example: `{ name: "Page", command: "/usr/local/bin/page '_field1_'", fieldLabels: { 1: "Message" } }`,
        notes: [
            "A command does nothing until an action uses it: an `AlertAction`, or one made in the web console.",
            "The line runs in a shell. [The webhook recipe](../recipes.md#paging-by-webhook) shows how to quote its macros.",
        ],
        withoutExtension: ['Labels and choices reach up to field 10, and cannot hold `"`, `\\` or `<`.'],
        withExtension: [
            "A command that an action still uses is not deleted. The error names the actions.",
            "An `internal` command can be neither changed nor deleted, as in the web console.",
        ],
    },
    requires: { standalone: true },
    find: listed({
        async load(session) {
            return (await tableRows(session, commandTable)).map((row) => {
                const found = foundIn(fields, "id", row);
                // A quote breaks the JSON in this listing. A broken list gives no value, so that it is not compared.
                const fieldLabels = byNumber(columnOf(row, "fields_descriptions"));
                const fieldChoices = byNumber(columnOf(row, "fields_values"));
                Object.assign(found.cells, fromValues(fields, { fieldLabels, fieldChoices }));
                return found;
            });
        },
        provedGone: neverProved,
    }),
    create: createdBy(createCommand),
    codegen: {
        stockNames: [
            ...["eMail", "Internal Audit", "Monitoring Event", "Alertlog", "SNMP Trap", "Syslog", "Sound Alert", "SMS"],
            ...[
                "Jabber Alert",
                "Validate Event",
                "Remote agent control",
                "Generate Notification",
                "Send report by e-mail",
            ],
            ...["Send report by e-mail (from template)", "Pandora ITSM Ticket", "Pandora Google chat", "Pandora Slack"],
            ...["Pandora Telegram", "Pandora ilert", "Pandora Vonage"],
        ],
    },
    extension: {
        table: commandRows,
        find: rowReads(commandRows, fields),
        secretsIn: (_, { cells }) => (holdsCredential(columnOf(cells, "command")) ? ["command"] : []),
        delete: {
            async run(session, found, declared) {
                if (!found.values.internal) return deleteRow.run(session, found, declared);
                session.reporter.warn(
                    `The alert command ${labelOf(session, found.names)} stays in the console, which keeps internal ones.`,
                );
            },
        },
    },
});

export const listCommands = (session: Session): Promise<Found[]> => inSession(session, alertCommand).find.all(session);
