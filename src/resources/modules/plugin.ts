/** A server plugin. The API can only list these, so the extension manages them. */
import { PandoraError } from "../../client/errors";
import type { Row } from "../../client/replies";
import { fromStored } from "../../client/text";
import { columnOf } from "../fields/cells";
import { records, recordsCell, sortedJson } from "../fields/collections";
import type { Cells } from "../fields/field";
import { type InColumns, storedText } from "../fields/storage";
import { choice, flag, integer, isOn, line, LONG, name, notEmpty, paragraphs, text } from "../fields/types";
import { defineFields, type FaultIn, type SomeValues, toValues } from "../fields/values";
import type { Change, Kind } from "../kind/kind";
import { defineRowKind, rowDelete } from "../kind/row-kind";
import { rowsHaving } from "../rows/read";
import { firstFew } from "../session/first-few";
import { nameOf } from "../session/found";
import type { Session } from "../session/session";
import { valuesByNumber } from "./module-fields";
import { identifyModule } from "./module-reads";
import { moduleTable } from "./module-table";
import { definedFields, pluginRows, secretNumbers } from "./plugins";

/** The web form saves each line break of a help text as CR LF. */
const withLineFeeds = (value: unknown): string => String(value).replaceAll("\r\n", "\n");

const fieldList = records(
    "PluginField",
    defineFields({
        number: {
            type: integer(1, 999),
            doc: "1 for `_field1_`. The numbers run from 1 without a gap.",
            required: true,
        },
        description: { type: text(2_000), doc: "The label in a module's form.", required: true },
        help: { type: { ...text(16_000), toCell: withLineFeeds }, doc: "The hint next to that label." },
        hidden: { type: flag, doc: "The web console masks the value, as for a password." },
    }),
);

/** `fields` and `defaults` share one column of JSON, so a change of either writes both. */
function inMacros(read: (row: Row) => string): InColumns {
    return { columns: { macros: "json" }, read, write: (_, cells) => ({ macros: macrosOf(cells) }) };
}

function macrosOf(cells: Cells): string {
    const { fields: list = [], defaults = {} } = toValues(fields, cells);
    const entries = list.map(({ number, description, help, hidden }) => [
        number,
        {
            macro: `_field${number}_`,
            desc: storedText(description),
            help: storedText(help.replaceAll("\n", "\r\n")),
            value: storedText(defaults[number] ?? ""),
            hide: hidden ? "1" : "",
        },
    ]);
    return JSON.stringify(entries.length > 0 ? Object.fromEntries(entries) : []);
}

function fieldsIn(row: Row): string {
    const list = Object.entries(definedFields(row) ?? {}).map(([number, { description, help, hidden }]) => ({
        number,
        description,
        help: withLineFeeds(help),
        hidden: flag.toCell(hidden),
    }));
    return recordsCell(list);
}

const defaultsIn = (row: Row): string =>
    JSON.stringify(Object.fromEntries(Object.entries(definedFields(row) ?? {}).map(([n, { value }]) => [n, value])));

/** An empty default is the same as none. */
const withoutEmpty = (cell: string): string =>
    sortedJson(Object.fromEntries(Object.entries(valuesByNumber.fromCell(cell)).filter(([, value]) => value !== "")));

const fields = defineFields({
    name: { type: name(200), doc: "The plugin's name. Defaults to the Pulumi name.", required: true, column: "name" },
    description: { type: paragraphs(LONG), doc: "What it checks.", column: "description" },
    command: {
        type: line(250, notEmpty),
        doc: "The program that the server runs. It must be on each server that runs the plugin's modules.",
        required: true,
        column: "execute",
    },
    parameters: {
        type: text(LONG),
        doc: "Its arguments, which go to a shell. `_field1_` stands for a module's field 1, and `_address_` for its agent's address.",
        column: "parameters",
    },
    type: {
        type: choice({ standard: 0, nagios: 1 }),
        doc: "A `standard` plugin prints its value. A `nagios` plugin tells its status by its exit code.",
        default: "standard",
        column: "plugin_type",
    },
    timeout: {
        type: integer(),
        doc: "Seconds before the server ends a run. The server's `plugin_timeout` counts instead if it is shorter, or if this is 0.",
        default: 15,
        column: "max_timeout",
    },
    fields: { type: fieldList, doc: "The values that each module gives it.", stored: inMacros(fieldsIn) },
    defaults: {
        type: { ...valuesByNumber, toCell: (values) => withoutEmpty(valuesByNumber.toCell(values)) },
        doc: "By number, the value of a field that a module leaves out. All are secret, since any may be a password.",
        secret: true,
        stored: inMacros(defaultsIn),
    },
});

function faultsOf({ fields: list, defaults = {} }: SomeValues<typeof fields>): FaultIn<typeof fields>[] {
    if (!list) return [];
    const numbers = list.map(({ number }) => number).sort((a, b) => a - b);
    if (numbers.some((number, at) => number !== at + 1)) {
        const reason = `has the numbers ${numbers.join(", ")}, but the web form drops what follows a gap; number them from 1 to ${numbers.length}`;
        return [{ path: "fields", reason }];
    }
    if (list.length === 1 && list[0]?.description === "" && list[0].help === "" && !defaults[1])
        return [{ path: "fields", reason: "has one blank field, which is how the console stores none; describe it" }];
    return Object.keys(defaults)
        .filter((number) => Number(number) > numbers.length)
        .map((number) => ({
            path: `defaults.${number}`,
            reason: "is for a field that the plugin lacks; add it to fields",
        }));
}

function warningsOf({ fields: list, parameters = "" }: SomeValues<typeof fields>): FaultIn<typeof fields>[] {
    const used = [...new Set(parameters.match(/_field\d+_/g))];
    const stray = list ? used.filter((macro) => !list.some(({ number }) => macro === `_field${number}_`)) : [];
    if (stray.length === 0) return [];
    return [
        {
            path: "parameters",
            reason: `has ${stray.join(", ")}, which the command gets as that very text. Add it to fields`,
        },
    ];
}

export interface PluginExtra {
    /** The console does not let anybody delete it. */
    locked: boolean;
    /** The numbers of the defaults that are credentials. */
    secretFields: string[];
}

function problemOf(row: Row): string | undefined {
    const defined = definedFields(row);
    if (defined && Object.entries(defined).every(([number, { macro }]) => macro === `_field${number}_`))
        return undefined;
    return "its fields are not stored as _field1_, _field2_ and so on, and a write would lose them";
}

const MOST_NAMED = 20;

/** The web console deletes a plugin's modules along with it. The extension refuses instead, and this names them. */
async function refuseIfUsed(session: Session, id: string): Promise<void> {
    const rows = await rowsHaving(session, moduleTable, "id_plugin", id, "fresh");
    if (rows.length === 0) return;
    const [few, more] = firstFew(rows, MOST_NAMED);
    const named = few.map(async (row) => {
        const module = await identifyModule(session, columnOf(row, "id_agente_modulo"));
        return nameOf(module?.names ?? [fromStored(columnOf(row, "nombre"))]);
    });
    throw new PandoraError(
        `these modules still run it: ${(await Promise.all(named)).join(", ")}${more}. Delete them or give them another ` +
            "plugin first. To leave the plugin in the console, give it the option `retainOnDelete: true`.",
    );
}

/** A module has its own copy of the fields, and the engine does not update it when only its plugin changes. */
async function warnOfCopies(session: Session, { found, changed, done }: Change): Promise<void> {
    if (done.size > 0 || (!changed.has("fields") && !changed.has("defaults"))) return;
    const { length } = await rowsHaving(session, moduleTable, "id_plugin", found.id, "fresh");
    if (length === 0) return;
    session.reporter.warn(
        `The modules of the plugin ${nameOf(found.names)} (${length}) still have its old fields and defaults. Run ` +
            "`pulumi up --refresh` in each stack that declares one. Change any other in the web console.",
    );
}

// prettier-ignore
const STOCK = [
    "IPMI Plugin", "DNS Plugin", "UDP port check", "SMTP Check", "MySQL Plugin", "SNMP remote", "Packet Loss",
    "Wizard SNMP module", "Wizard SNMP process", "Wizard WMI module", "Network bandwidth SNMP",
];

const asRow = defineRowKind<typeof fields, PluginExtra>({
    name: "Plugin",
    noun: "plugin",
    table: pluginRows,
    fields,
    validate: faultsOf,
    warnings: warningsOf,
    docs: {
        summary: "A program that the server runs for each `PluginModule` that names it.",
        example: `{
    name: "Queue length",
    command: "/opt/checks/queue-length",
    parameters: "--host '_field1_' --token '_field2_'",
    fields: [
        { number: 1, description: "Host" },
        { number: 2, description: "Token", hidden: true },
    ],
    defaults: { 1: "_address_", 2: config.requireSecret("queueToken") },
}`,
        notes: [
            "It registers the program, and does not copy it to the server.",
            "Each module keeps a copy of the fields. After a change of `fields` or `defaults`, `pulumi up --refresh` brings the stack's modules in line. Other modules keep their copies.",
            "A delete never takes a module along: it is refused while a module, a component or a policy uses the plugin. One that the console has locked, as it has the stock ones, stays with a warning.",
            "Saving its web form encodes a hidden default with a space or punctuation once too often, so that the program gets other text. That shows as drift.",
            "Enterprise's password encryption is not applied to hidden defaults, and one that its web form has encrypted shows as drift.",
        ],
    },
    requires: { standalone: true },
    describe: (row) => ({
        problem: problemOf(row),
        extra: { locked: isOn(row.no_delete), secretFields: secretNumbers(definedFields(row) ?? {}) },
    }),
    delete: {
        async run(session, found, declared) {
            if (found.extra.locked)
                return session.reporter.warn(
                    `The plugin ${nameOf(found.names)} stays, since the console has locked it.`,
                );
            await refuseIfUsed(session, found.id);
            return rowDelete(pluginRows, fields, ["name"]).run(session, found, declared);
        },
    },
    codegen: { stockNames: STOCK },
});

export const plugin: Kind<PluginExtra> = {
    ...asRow,
    update: {
        async plan(session, change) {
            await warnOfCopies(session, change);
            return asRow.update?.plan(session, change) ?? [];
        },
    },
};
