/** A policy's `modules`: a map of the module declarations, less what only an agent's module can have. */
import { z } from "zod";
import { throughCsv } from "../../client/lossy";
import { parseJson } from "../../client/replies";
import { entriesOf, readCells, secretPaths, toCells } from "../fields/cells";
import { sortedJson } from "../fields/collections";
import { differences, overlay, toInputs } from "../fields/compare";
import {
    type Cells,
    type Difference,
    type Fault,
    type Field,
    type Fields,
    type Inputs,
    UNKNOWN,
    type ValueType,
} from "../fields/field";
import { isObject, keysOf, mapValues, valueAt, withValue } from "../fields/paths";
import { LONG, quoted, survivesCsv, text } from "../fields/types";
import { validate } from "../fields/validate";
import { fromValues, onValues, type Path, toValues } from "../fields/values";
import { common, moduleFaults, storedMacrosCell, unknownEventsCell } from "../modules/common-fields";
import { classOf, SERVERS } from "../modules/module-classes";
import {
    allModuleFields,
    dataFields,
    type ModuleFields,
    networkFields,
    pluginFields,
    snmpFields,
} from "../modules/module-fields";
import { moduleWarnings } from "../modules/module-warnings";
import { givenFields, pluginFieldsIn } from "../modules/plugins";
import { webFields } from "../modules/web-fields";
import { wmiFields } from "../modules/wmi-fields";
import type { Session } from "../session/session";
import type { PolicyModuleRow } from "../shared/policy-links";

/** Each `kind` of a policy's module: the class that it stands for, and the console's number for its server. */
export const MODULE_KINDS = {
    network: { className: "NetworkModule", fields: networkFields, server: SERVERS.network },
    data: { className: "DataModule", fields: dataFields, server: SERVERS.data },
    plugin: { className: "PluginModule", fields: pluginFields, server: SERVERS.plugin },
    snmp: { className: "SnmpModule", fields: snmpFields, server: SERVERS.network },
};
export type ModuleKindName = keyof typeof MODULE_KINDS;

/** The same for a `PortablePolicy`, which also has the classes that need the extension. */
export const PORTABLE_KINDS = {
    ...MODULE_KINDS,
    wmi: { className: "WmiModule", fields: wmiFields },
    web: { className: "WebModule", fields: webFields },
};

/** The extension does not reach Enterprise's tables, so a `Policy` has none of these. */
export const OF_EXTENSION: string[] = entriesOf(allModuleFields).flatMap(([path, field]) =>
    field.needsExtension ? [path] : [],
);

/** The columns that have another name in the table of policies' modules. */
const POLICY_COLUMNS: Readonly<Record<string, string>> = { nombre: "name", descripcion: "description" };

/** The fields that the Enterprise calls have no key for. */
export const NOT_IN_POLICY = ["tagIds", "ignoreUnknown", "escalateAfter"] satisfies Path<ModuleFields>[];

/** A module's field as a policy has it. The policy's list gives every column, but through a CSV that drops characters. */
function asListed(path: string, field: Field): Field {
    const [{ type }, column] = [field, POLICY_COLUMNS[field.column ?? ""] ?? field.column];
    const plain = {
        ...field,
        column,
        stored: undefined,
        empty: undefined,
        read: column,
        lossy: type.width ? throughCsv : undefined,
    };
    const lossyValues = (cell: string): string => sortedJson(mapValues(parseJson(cell), (v) => throughCsv(String(v))));
    switch (path as Path<ModuleFields>) {
        case "privacyPassword":
            return { ...plain, read: undefined };
        case "unknownEvents":
            return { ...plain, read: (row) => unknownEventsCell(row("disabled_types_event")) };
        case "fields":
            return { ...plain, read: true, lossy: lossyValues };
        case "macros":
            return { ...plain, read: (row) => storedMacrosCell(row("module_macros")) };
        default:
            return plain;
    }
}

function except(fields: Fields, paths: readonly string[]): [string, Field][] {
    return entriesOf(fields).filter(([path]) => !paths.includes(path));
}

const perKind = (
    kinds: Record<string, { fields: Fields }>,
    make: (fields: Fields) => [string, Field][],
): Record<string, Fields> =>
    Object.fromEntries(Object.entries(kinds).map(([kind, { fields }]) => [kind, Object.fromEntries(make(fields))]));

/** By `kind`: the fields of a module in a `PortablePolicy`, and in a `Policy`. */
export const portableModuleFields = perKind(PORTABLE_KINDS, (fields) => [
    ...except(fields, ["agentId"]),
    ["parent", { type: text(LONG), doc: "The key of the policy's module that it is listed under." }],
]);
const policyModuleFields = perKind(MODULE_KINDS, (fields) =>
    except(fields, ["agentId", ...NOT_IN_POLICY, ...OF_EXTENSION]).map(([path, field]) => [
        path,
        asListed(path, field),
    ]),
);

export const fieldsOf = ({ kind }: Partial<Cells>): Fields => policyModuleFields[String(kind)] ?? {};

/** A module's `kind`, and its other inputs with the name defaulting to the key. */
export function splitModule(module: unknown, key: string): { kind: string; inputs: Inputs } {
    const { kind, ...inputs } = isObject(module) ? module : ({} as Inputs);
    return { kind: String(kind), inputs: { ...inputs, name: inputs.name ?? key } };
}

const checkModule = onValues(common, moduleFaults);

export function faultsOfModule(byKind: Record<string, Fields>, module: unknown, key: string): Fault[] {
    if (module === UNKNOWN) return [];
    const { kind, inputs } = splitModule(module, key);
    const fields = Object.hasOwn(byKind, kind) ? byKind[kind] : undefined;
    if (fields) return validate({ fields, validate: checkModule }, inputs).faults;
    return kind === UNKNOWN ? [] : [{ path: "kind", reason: `must be one of ${quoted(Object.keys(byKind))}` }];
}

/** The faults of each module under its key, and names that two share. */
export function faultsOfModules(byKind: Record<string, Fields>, modules: unknown): Fault[] {
    const keyByName = new Map<string, string>();
    return Object.entries(isObject(modules) ? modules : {}).flatMap(([key, module]) => {
        const faults = faultsOfModule(byKind, module, key);
        const name = String(splitModule(module, key).inputs.name);
        const twin = name === UNKNOWN ? undefined : keyByName.get(name.toLowerCase());
        keyByName.set(name.toLowerCase(), key);
        if (twin !== undefined)
            faults.push({ path: "name", reason: `is also the name of modules.${twin}; give each its own` });
        return faults.map((fault) => ({ ...fault, path: `${key}.${fault.path}` }));
    });
}

const ONLY_PORTABLE =
    "needs the console extension, which an Enterprise policy cannot use; declare the module in a PortablePolicy";

/** {@link faultsOfModules} for a `Policy`. What only the extension reaches gets its own reason, and no other. */
function faultsInPolicy(modules: unknown): Fault[] {
    const faults: Fault[] = [];
    const rest = mapValues(modules, (module, key) => {
        if (!isObject(module)) return module;
        const { kind } = splitModule(module, key);
        if (Object.hasOwn(PORTABLE_KINDS, kind) && !Object.hasOwn(MODULE_KINDS, kind)) {
            faults.push({ path: `${key}.kind`, reason: `"${kind}" ${ONLY_PORTABLE}` });
            return UNKNOWN;
        }
        // Everything inside an unknown object is unknown, whether the program gives it or not.
        const given = OF_EXTENSION.filter(
            (path) => valueAt(module, path) !== undefined && valueAt(module, path.replace(/\.?[^.]*$/, "")) !== UNKNOWN,
        );
        faults.push(...given.map((path) => ({ path: `${key}.${path}`, reason: ONLY_PORTABLE })));
        return given.reduce((all, path) => withValue(all, path, undefined), module);
    });
    return [...faults, ...faultsOfModules(policyModuleFields, rest)];
}

/** The warnings of each module of a `Policy`, under its key. */
export function warningsOfModules(modules: unknown): { path: `modules.${string}`; reason: string }[] {
    return Object.entries(isObject(modules) ? modules : {}).flatMap(([key, module]) => {
        const { kind, inputs } = splitModule(module, key);
        const values = toValues(allModuleFields, toCells(fieldsOf({ kind }), inputs));
        return moduleWarnings(values, inputs).map(({ path, reason }) => ({
            path: `modules.${key}.${path}` as const,
            reason,
        }));
    });
}

/**
 * One module of a policy. Its fields depend on its `kind` and are compared one by one, so it stays in the form of cells
 * even in the recipe.
 */
export type ModuleCells = Cells & { kind: ModuleKindName; name: string };

/** The modules in the cell of a policy's `modules`, by key. */
export function modulesIn(cell: string): Record<string, ModuleCells> {
    return mapValues(parseJson(cell), (cells) => cells as ModuleCells);
}

const summary = (cells: Cells | undefined): unknown => (cells ? { kind: cells.kind, name: cells.name } : null);

export const modulesType = {
    schema: z.record(z.string().regex(/^[^.]+$/), z.unknown(), {
        error: (issue) => (issue.code === "invalid_key" ? "is a key with a dot; choose another" : "must be an object"),
    }),
    ts: "Record<string, PolicyModule>",
    blank: "{}",
    toCell: (modules) =>
        sortedJson(
            mapValues(modules, (module, key) => {
                const { kind, inputs } = splitModule(module, key);
                return { kind, ...toCells(fieldsOf({ kind }), inputs) };
            }),
        ),
    fromCell: (cell) =>
        mapValues(modulesIn(cell), (cells) => ({
            kind: (cells as Cells).kind,
            ...toInputs(fieldsOf(cells as Cells), cells as Cells),
        })),
    forRecipes: { fromCell: modulesIn, toCell: sortedJson },
    nested: {
        secrets: [...new Set(Object.values(policyModuleFields).flatMap(secretPaths))].map((path) => `*.${path}`),
        isField: (path) => path.split(".").length === 2,
        parts: (cell) =>
            Object.entries(modulesIn(cell)).map(([key, cells]) => ({ key, fields: fieldsOf(cells), cells })),
        faults: (modules) => [
            ...faultsInPolicy(modules),
            ...Object.entries(isObject(modules) ? modules : {}).flatMap(([key, module]) => {
                const reason = survivesCsv(String(splitModule(module, key).inputs.name));
                return reason ? [{ path: `${key}.name`, reason }] : [];
            }),
        ],
        differences(expected, actual) {
            const [wanted, held] = [modulesIn(expected), modulesIn(actual)];
            return Object.keys({ ...wanted, ...held }).flatMap((key): Difference[] => {
                const [a, b] = [wanted[key], held[key]];
                if (!a || !b || a.kind !== b.kind) return [{ path: key, expected: summary(a), actual: summary(b) }];
                return differences(fieldsOf(a), a, b).map((one) => ({ ...one, path: `${key}.${one.path}` }));
            });
        },
        overlay: (modules, actual) =>
            mapValues(modulesIn(actual), (value, key) => {
                const cells = value as Cells;
                const declared = splitModule(isObject(modules) ? modules[key] : undefined, key);
                const inputs = declared.kind === cells.kind ? declared.inputs : { name: cells.name };
                return { kind: cells.kind, ...overlay(fieldsOf(cells), inputs, cells) };
            }),
    },
} satisfies ValueType;

/** A listed module's cells. A kind that no declaration covers, such as a WMI module, gives none and is left alone. */
export async function cellsOfRow(
    session: Session,
    row: PolicyModuleRow,
    declared?: ModuleCells,
): Promise<ModuleCells | undefined> {
    const className = classOf({ server: row.id_module, type: row.id_tipo_modulo }, false);
    const kind = keysOf(MODULE_KINDS).find((one) => MODULE_KINDS[one].className === className);
    if (kind === undefined) return undefined;
    const cells: ModuleCells = { kind, ...readCells(fieldsOf({ kind }), row), name: row.name };
    const stored = kind === "plugin" ? pluginFieldsIn(row.macros || "{}", (plain) => plain) : undefined;
    if (!stored) return cells;
    const fields = await givenFields(session, cells.pluginId, stored, declared && toValues(pluginFields, declared));
    return { ...cells, ...fromValues(pluginFields, { fields }) };
}
