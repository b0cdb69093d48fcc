import { list, row } from "../../client/replies";
import { columnOf } from "../fields/cells";
import type { Table } from "../fields/storage";
import { flag, id, idOrZero, integer, name } from "../fields/types";
import { defineFields, under } from "../fields/values";
import { defineRowKind } from "../kind/row-kind";
import { rowWithId } from "../rows/read";
import type { Found } from "../session/found";
import { rowsOrNone } from "../session/listed";
import { listing } from "../session/listing";
import type { Session } from "../session/session";
import { commandRows } from "./alert-command";
import { secretFieldsOf } from "./command-fields";
import { ALL_FIELDS, type AlertEvent, messageFields, RECOVERY_FALLBACK, secretMessages } from "./message-fields";

const messages = (event: AlertEvent): ReturnType<typeof messageFields<(typeof ALL_FIELDS)[number], object>> =>
    messageFields(ALL_FIELDS, "the command", event, () => ({}));

const fields = defineFields({
    name: { type: name(500), doc: "The action's name. Defaults to the Pulumi name.", required: true, column: "name" },
    commandId: {
        type: id,
        doc: "The command that it runs: an `AlertCommand`, or one from `getAlertCommand`.",
        required: true,
        ref: "AlertCommand",
        column: "id_alert_command",
    },
    groupId: {
        type: idOrZero,
        doc: "The group that may use it. Omit it for all. It must be the command's group, unless that is All.",
        ref: "Group",
        column: "id_group",
    },
    threshold: {
        type: integer(),
        doc: "The least seconds between two of its runs for one alert. An alert's own `threshold` for it wins.",
        column: "action_threshold",
    },
    createWorkUnit: {
        type: flag,
        doc: "For the ticket command of Pandora ITSM: adds a work unit to the ticket when the alert recovers.",
        column: "create_wu_integria",
    },
    ...under("firing", messages("fires")),
    ...under("recovery", messages("recovers")),
});

const table: Table = { name: "talert_actions", key: ["id"], verbs: ["insert", "delete"] };

export const alertAction = defineRowKind({
    name: "AlertAction",
    noun: "alert action",
    table,
    fields,
    async secretsIn(session, { cells }) {
        const command = await rowWithId(session, commandRows, columnOf(cells, "commandId"), "cached");
        return secretMessages(cells, command && secretFieldsOf(command));
    },
    docs: {
        summary:
            "Who is told, and how: a command with the values for its fields. Alerts run it through their `actions`.",
        example: `{
    commandId: pandora.getAlertCommandOutput({ name: "eMail" }).id,
    firing: { field1: "ops@example.com", field2: "_agentalias_ is down" },
}`,
        notes: [
            "The command decides what each field means. For `eMail`, fields 1 to 4 are the recipient, the subject, the text, and `text/plain` or `text/html`, which is the default. The [recipes](../recipes.md#paging-by-mail) page by mail and by webhook.",
            "A field that the action omits is taken from the alert's template. If neither has a recovery value, the server takes the firing one, and from field 2 on puts `[RECOVER]` before it. So repeat a token or a content type in `recovery`.",
            'Give a token or a password as a secret, such as `firing: { field1: config.requireSecret("chatToken") }`. It is then encrypted in state and hidden in reports, while the other fields stay readable. The console itself stores it as plain text.',
            "A value that was typed in by hand counts as a secret if the command hides that field, if its label names a token, key, password or webhook, or if the value looks like one. `drift` then does not show it, a refresh does not store it, and `generate` does not write it into the code.",
            "An action that an alert, a policy or a template still uses is not deleted. The error names them.",
            "The web console's form shows ten fields, unless its setting `max_macro_fields` is raised.",
        ],
        objects: {
            firing: "What the command gets when an alert fires. For `eMail`, fields 1 to 4 are recipient, subject, body and `text/plain` or `text/html`. For an omitted field the server takes the template's.",
            recovery: `What the command gets when an alert recovers, unless only the template fills the field. ${RECOVERY_FALLBACK}`,
        },
    },
    requires: { standalone: true },
    codegen: {
        stockNames: [
            ...["Mail to Admin", "Restart agent", "Monitoring Event", "Send Report by e-mail"],
            ...["Send Report by e-mail (from template)", "Create Pandora ITSM ticket", "Pandora Google chat"],
            ...["Pandora Slack", "Pandora Telegram", "Pandora ilert", "Pandora Vonage"],
        ],
    },
});

/** Without the extension a run cannot write an action, so its own writes never make this list stale. */
const namesByApi = listing(
    async (session): Promise<Found[]> => {
        const request = { op2: "alert_actions", slots: ["", ";"], format: "json" } as const;
        const rows = await rowsOrNone(session, request, list(row("id", "name")), "Could not get alert actions.");
        return rows.map(({ id, name }) => ({ id, names: [name], cells: { name } }));
    },
    { amended: true },
);

/** Every action, with or without the extension. Only the names can be relied on. */
export function listActions(session: Session): Promise<Found[]> {
    return session.usesExtension ? alertAction.find.all(session) : namesByApi(session).get("recent");
}
