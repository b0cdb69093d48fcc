import { z } from "zod";
import { PandoraError } from "../../client/errors";
import { cell, json, newId, orSentence } from "../../client/replies";
import { fromStored, nameProblem } from "../../client/text";
import { columnOf } from "../fields/cells";
import { commaList } from "../fields/collections";
import { viaExtension } from "../fields/extended";
import { flag, LONG, name, quoted, text } from "../fields/types";
import { defineFields, fromValues } from "../fields/values";
import { createCall } from "../kind/call";
import { inSession } from "../kind/extended";
import { createdBy } from "../kind/one-call";
import { defineKind, type TypedChange } from "../kind/recipe";
import { rowDelete, rowReads } from "../kind/row-kind";
import { rowsHaving, rowWithId } from "../rows/read";
import { firstFew } from "../session/first-few";
import { type Found, nameOf, ownName } from "../session/found";
import { saysMissing } from "../session/listed";
import type { Session } from "../session/session";
import { agentTable } from "../shared/agent-table";
import { customFieldTable, customValueTable, hasValue, valueIn } from "./custom-tables";

const fields = defineFields({
    name: {
        type: name(45),
        doc: "The field's name. Defaults to the Pulumi name.",
        required: true,
        change: "replace",
        read: true,
        column: "name",
        extended: { change: undefined },
    },
    showOnFront: { type: flag, doc: "Shows it on an agent's main page.", change: "never", column: "display_on_front" },
    password: { type: flag, doc: "Masks its values in the console.", change: "never", column: "is_password_type" },
    choices: {
        type: commaList((...rules) => text(LONG, ...rules)),
        doc: "The values that the web form offers, in this order. With none it takes free text.",
        column: "combo_values",
        ...viaExtension,
    },
    link: {
        type: flag,
        doc: "Its values are links, each with a text and an address.",
        column: "is_link_enabled",
        ...viaExtension,
    },
});

const createCustomField = createCall(fields, {
    op2: "create_custom_field",
    slots: ["name", "showOnFront", "password"],
    success: newId,
});

/** The custom field with this name, if there is one. The API gives nothing of it but its id. */
async function named(session: Session, fieldName: string): Promise<Found[]> {
    const op2 = "custom_field_id";
    const { value, words } = await session.api.get({ op2, slots: [fieldName] }, orSentence(newId));
    if (words === undefined) return [{ id: value, names: [fieldName], cells: { name: fieldName } }];
    const control = { op2, slots: [crypto.randomUUID()] };
    if (await saysMissing(session, words, "The Id does not exist in database.", control)) return [];
    throw session.api.refused(`get ${op2}`, words);
}

/** The keys of `itsm_agents` that are not custom fields. */
const BUILT_IN = new Set(["alias", "ID Agent", "OS Version", "IP Address", "URL Address", "Group", "OS"]);

/** `itsm_agents` gives each agent's custom fields with their values. Those can be passwords, so only the types are kept. */
const agentKeys = z.record(
    z.string(),
    z.record(z.string(), z.object({ type: cell }).or(cell.transform(() => undefined))),
);
const itsmAgents = json(agentKeys.or(z.tuple([]).transform(() => ({}))));

const MOST_NAMED = 10;

/** Names the agents that have a value for a field, or gives nothing if none has. `counts` narrows down the values. */
async function holdersOf(
    session: Session,
    id: string,
    counts: (value: string) => boolean = () => true,
): Promise<string | undefined> {
    const all = await rowsHaving(session, customValueTable, "id_field", id, "fresh");
    const rows = all.filter((row) => hasValue(row) && counts(valueIn(row, false).value));
    if (rows.length === 0) return undefined;
    const [few, more] = firstFew(rows, MOST_NAMED);
    const agents = await Promise.all(
        few.map((row) => rowWithId(session, agentTable, columnOf(row, "id_agent"), "fresh")),
    );
    const aliases = quoted(agents.map((agent) => fromStored(agent?.alias || (agent?.nombre ?? ""))));
    return `the agent${rows.length > 1 ? "s" : ""} ${aliases}${more}`;
}

const HOW_TO_EMPTY = 'Empty those first, in the web console or with `value: ""` in their `customFields`';

/** The web form of an agent drops a value that it cannot show, at the next save. So a change must not strand any. */
async function guardValues(session: Session, { found, desired, done }: TypedChange<typeof fields>): Promise<[]> {
    if (done.size > 0) return [];
    const { link = found.values.link, choices = [] } = desired;
    const unreadable = link !== found.values.link && (await holdersOf(session, found.id));
    if (unreadable) {
        throw new PandoraError(
            `link cannot change, since that would lose the values of ${unreadable}. ${HOW_TO_EMPTY}.`,
        );
    }
    const narrowed = choices.length > 0 && choices.join() !== found.values.choices?.join();
    const stranded = narrowed && (await holdersOf(session, found.id, (value) => !choices.includes(value)));
    if (stranded) {
        session.reporter.warn(
            `The choices of the custom field ${nameOf(found.names)} lack the values of ${stranded}. Those stay until ` +
                "somebody saves the agent's web form.",
        );
    }
    return [];
}

const deleteRow = rowDelete(customFieldTable, fields, ["name"]);

export const customField = defineKind({
    name: "CustomField",
    noun: "custom field",
    fields,
    key: ["name"],
    warnings: ({ link, password, choices = [] }) =>
        link && (password || choices.length > 0)
            ? [
                  {
                      path: "link",
                      reason: "does not go with password or choices: saving an agent's web form garbles its value. Keep one",
                  },
              ]
            : [],
    docs: {
        summary: "A field that every agent has, such as a serial number.",
        example: `{ name: "Rack", showOnFront: true }`,
        withoutExtension: ["No call sets an agent's value for the field."],
        withExtension: [
            "An [`Agent`](Agent.md) gives its value in `customFields`, or in `secretCustomFields` for a password. A rename keeps the values.",
            "While an agent has a value, deleting the field and changing `link` are refused, and the error names the agents.",
        ],
    },
    find: {
        async all(session) {
            if (!(await session.api.release()).modern) throw new PandoraError("772 has no call that lists them");
            const reply = await session.api.get({ op2: "itsm_agents", slots: [0, 1], format: "json" }, itsmAgents);
            const [keys] = Object.values(reply);
            if (!keys) throw new PandoraError("they can be listed only through an agent, and there is none");
            const own = Object.entries(keys).filter(([key]) => !BUILT_IN.has(key));
            const found = own.map(async ([key, about]) =>
                (await named(session, fromStored(key))).map((field) => ({
                    ...field,
                    cells: { ...field.cells, ...fromValues(fields, { password: about?.type === "password" }) },
                })),
            );
            return (await Promise.all(found)).flat();
        },
        byId: async (session, known) => (await named(session, ownName(known))).find(({ id }) => id === known.id),
        byKey: (session, values) => named(session, values.name),
    },
    create: createdBy(createCustomField),
    codegen: { stockNames: ["Serial Number", "Department", "Additional ID", "eHorusID"] },
    extension: {
        table: customFieldTable,
        find: rowReads(customFieldTable, fields),
        update: { plan: guardValues },
        delete: {
            async run(session, found, declared) {
                const holders = await holdersOf(session, found.id);
                if (!holders) return deleteRow.run(session, found, declared);
                throw new PandoraError(
                    `that would delete the values of ${holders}. ${HOW_TO_EMPTY}. To keep the field, declare it with ` +
                        "the option `retainOnDelete: true` for one update.",
                );
            },
        },
    },
});

/** The custom fields among which to look for a name. Without the extension, not every console can list them all. */
export async function customFieldsLike(session: Session, fieldName: unknown): Promise<Found[]> {
    if (session.usesExtension) return inSession(session, customField).find.all(session);
    return typeof fieldName === "string" && !nameProblem(fieldName) ? named(session, fieldName) : [];
}
