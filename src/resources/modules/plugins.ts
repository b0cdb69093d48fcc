/** Reading server plugins, and the fields that a module gives its plugin. */
import { z } from "zod";
import { isFault, PandoraError } from "../../client/errors";
import { throughCsv } from "../../client/lossy";
import { cell, parseJson, type Row } from "../../client/replies";
import { fromStored } from "../../client/text";
import { columnOf } from "../fields/cells";
import type { Table } from "../fields/storage";
import { NO_ID } from "../fields/types";
import { tableRows } from "../layouts/read";
import { pluginTable } from "../layouts/tables";
import { allRows, rowWithId } from "../rows/read";
import type { Found } from "../session/found";
import { listing } from "../session/listing";
import type { Session } from "../session/session";

export interface PluginField {
    macro: string;
    description: string;
    help: string;
    value: string;
    /** The console masks it. */
    hidden: boolean;
    /** It is hidden, or its label says that it is a credential. */
    secret: boolean;
}

export type PluginFields = Record<string, PluginField>;

const definition = z.record(
    z.string(),
    z.object({
        macro: cell.default(""),
        desc: cell.default(""),
        help: cell.default(""),
        value: cell.default(""),
        hide: cell.default(""),
    }),
);

/** Parses the JSON in which plugins and their modules keep the fields. */
export function pluginFieldsIn(json: string, decode = fromStored): PluginFields | undefined {
    const parsed = definition.safeParse(parseJson(json)).data;
    if (!parsed) return undefined;
    return Object.fromEntries(
        Object.entries(parsed).map(([number, { macro, desc, help, value, hide }]) => {
            const hidden = !["", "0", "false"].includes(hide);
            const secret = hidden || /pass|pwd|secret|community|token|key|credential/i.test(desc);
            return [
                number,
                { macro, description: decode(desc), help: decode(help), value: decode(value), hidden, secret },
            ];
        }),
    );
}

export function secretNumbers(fields: PluginFields): string[] {
    return Object.keys(fields).filter((number) => fields[number]?.secret);
}

export const pluginRows: Table = {
    name: "tplugin",
    key: ["id"],
    verbs: ["insert", "delete"],
    others: { no_delete: "read" },
};

/** The fields in a plugin's row. For a plugin without any, the web form stores one that is blank. */
export function definedFields({ macros = "" }: Row): PluginFields | undefined {
    const fields = macros === "" || macros === "[]" ? {} : pluginFieldsIn(macros);
    const [first, second] = Object.values(fields ?? {});
    return first && !second && first.description + first.help + first.value === "" ? {} : fields;
}

/** The list decodes the JSON before it prints it, so a quote in a help text breaks it. Such texts are dropped first. */
function listedFields(json: string): PluginFields | undefined {
    if (json === "" || json === "[]") return {};
    return pluginFieldsIn(json.replace(/"help":".*?","value":/g, '"value":'), (text) => text);
}

const plugins = listing(
    async (session): Promise<Found<PluginFields>[]> => {
        const rows = await tableRows(session, pluginTable);
        return rows.map((row) => {
            const [name, description] = [columnOf(row, "name"), columnOf(row, "description")];
            return {
                id: columnOf(row, "id"),
                names: [name],
                cells: { name, description },
                extra: listedFields(columnOf(row, "macros")),
            };
        });
    },
    { amended: true },
);

export async function listPlugins(session: Session): Promise<Found<PluginFields>[]> {
    if (!session.usesExtension) return plugins(session).get("recent");
    return (await allRows(session, pluginRows, "recent")).rows.map((row) => {
        const [name, description] = [fromStored(columnOf(row, "name")), fromStored(columnOf(row, "description"))];
        return { id: columnOf(row, "id"), names: [name], cells: { name, description }, extra: definedFields(row) };
    });
}

/** All modules of a plugin share its row in a refresh, so that is parsed once. */
const parsed = new WeakMap<Row, Definition | undefined>();

interface Definition {
    fields: PluginFields;
    parameters: string;
}

/** A plugin as it is now, which this run may have changed. */
async function definitionOf(session: Session, id = NO_ID): Promise<Definition | undefined> {
    const row = await rowWithId(session, pluginRows, id, "cached");
    if (row && !parsed.has(row)) {
        // The blank field of a plugin without any is one to the API, which takes a value for it.
        const fields = pluginFieldsIn(columnOf(row, "macros")) ?? definedFields(row);
        parsed.set(row, fields && { fields, parameters: columnOf(row, "parameters") });
    }
    return row && parsed.get(row);
}

/** A plugin's fields with their defaults, unless the account may not list plugins or the list garbles them. */
export async function pluginDefaults(session: Session, id: string | undefined): Promise<PluginFields | undefined> {
    if (session.usesExtension) return (await definitionOf(session, id))?.fields;
    return session.once(`fields of plugin ${id}`, async () => {
        try {
            return (await plugins(session).get("cached")).find((plugin) => plugin.id === id)?.extra;
        } catch (error) {
            if (isFault(error, "refused") && !(await session.account()).admin) return undefined;
            throw error;
        }
    });
}

/** What a module declares about its plugin. */
interface PluginUse {
    pluginId?: string;
    fields?: Record<string, string>;
}

/**
 * The console stores every field of the plugin with a module, also those that only have the plugin's default. This
 * gives the ones that count as the module's own: those that are declared, and those that differ from the default. If
 * the defaults cannot be read, an undeclared field counts only when there is no declaration to compare with.
 */
export async function givenFields(
    session: Session,
    pluginId: string | undefined,
    stored: PluginFields,
    declared?: PluginUse,
): Promise<Record<string, string>> {
    const defaults = await pluginDefaults(session, pluginId);
    const own = Object.entries(stored).filter(([number, { value }]) => {
        if (declared?.fields?.[number] !== undefined) return true;
        if (!defaults) return !declared && value !== "";
        return number in defaults && throughCsv(value) !== throughCsv(defaults[number]?.value ?? "");
    });
    return Object.fromEntries(own.map(([number, { value }]) => [number, value]));
}

/**
 * {@link givenFields} with the exact defaults that the extension gives. A module also lacks a field that its plugin
 * has got since, and the command then gets the macro's name. Such a field counts as given and empty.
 */
export async function exactFields(
    session: Session,
    pluginId: string | undefined,
    stored: PluginFields,
    declared?: PluginUse,
): Promise<Record<string, string>> {
    const definition = await definitionOf(session, pluginId);
    if (!definition) return givenFields(session, pluginId, stored, declared);
    const own = Object.entries({ ...stored, ...definition.fields }).flatMap(([number, { macro, value: usual }]) => {
        const value = stored[number]?.value;
        if (value === undefined) return definition.parameters.includes(macro) ? [[number, ""] as const] : [];
        return declared?.fields?.[number] !== undefined || value !== usual ? [[number, value] as const] : [];
    });
    return Object.fromEntries(own);
}

/** The console silently drops a field that the plugin lacks, so such a field is refused before the write. */
export async function checkPluginFields(session: Session, { pluginId, fields = {} }: PluginUse): Promise<void> {
    const numbers = Object.keys(fields);
    const defaults = numbers.length === 0 ? undefined : await pluginDefaults(session, pluginId);
    const stray = defaults ? numbers.filter((number) => !(number in defaults)) : [];
    if (!defaults || stray.length === 0) return;
    const known = Object.entries(defaults).map(([number, { description }]) => `${number} (${description})`);
    throw new PandoraError(
        `fields has ${stray.join(", ")}, which the plugin lacks. It has ${known.join(", ") || "none"}.`,
    );
}
