/** Turns what the API or the extension gives of a module into what a read of its class gives. */
import type { Row } from "../../client/replies";
import { fromStored } from "../../client/text";
import { ODD_NAME } from "../../client/tree";
import { columnOf, entriesOf, paddedIn, readCells } from "../fields/cells";
import { extendedFields } from "../fields/extended";
import type { Cells, Field } from "../fields/field";
import { isOn } from "../fields/types";
import { fromValues, type SomeValues } from "../fields/values";
import type { Recipe } from "../kind/recipe";
import { cellsInRow, cellsInRows } from "../rows/cells";
import type { Found } from "../session/found";
import type { Freshness } from "../session/listing";
import type { Session } from "../session/session";
import { agentNameOf, UNREACHABLE } from "../shared/agent-names";
import { classOf, isHalfMade, misfit } from "./module-classes";
import type { ModuleFields } from "./module-fields";
import { categoryOf } from "./module-links";
import { completed, listedTraits, moduleNamed, type ModuleRow, modules, readModule } from "./module-reads";
import * as rows from "./module-rows";
import { moduleTable } from "./module-table";
import { exactFields, givenFields, pluginFieldsIn, secretNumbers } from "./plugins";

export interface ModuleExtra {
    /** Calls by its names do not reach it. */
    unreachable: boolean;
    /** The numbers of the plugin fields that hold credentials. */
    secretFields: string[];
    /** Whether a downtime has made it quiet. Only the extension tells, and not on 772. */
    quietByDowntime?: boolean;
    /** Whether its agent's safe mode has disabled it. Only the extension tells, and not on 772. */
    disabledBySafeMode?: boolean;
}

type Declared = () => SomeValues<ModuleFields>;
export type ModuleReads = Recipe<ModuleFields, ModuleExtra>["find"];

/** The fields in which stray blanks can make a check fail. */
const UNPADDED = ["target", "oid", "community"] as const;

const names: ModuleReads["names"] = async (session, { agentId, name }) => [await agentNameOf(session, agentId), name];

/** An agent that this run made has only this run's modules, and the console refuses a taken name anyway. */
function isOnNewAgent(session: Session, agentId: string, freshness: Freshness): boolean {
    return freshness !== "fresh" && session.created.has(`Agent:${agentId}`);
}

/** Adds a plugin module's `fields` to its cells, and gives the numbers of those that hold credentials. */
async function addPluginFields(
    session: Session,
    fields: ModuleFields,
    cells: Cells,
    json: string,
    declared?: Declared,
): Promise<string[]> {
    if (!fields.pluginId) return [];
    const stored = pluginFieldsIn(json) ?? {};
    Object.assign(
        cells,
        fromValues(fields, {
            fields: await (session.usesExtension ? exactFields : givenFields)(
                session,
                cells.pluginId,
                stored,
                declared?.(),
            ),
        }),
    );
    // The web console stores a password with one more round of entities than the API. For a plugin's, which the
    // server does not use, both forms count as equal. Other passwords in that form fail, so there it is drift.
    const decoded = cells.password && fromStored(cells.password);
    if (decoded && decoded === declared?.().password) cells.password = decoded;
    return secretNumbers(stored);
}

export function apiReads(className: string, fields: ModuleFields): ModuleReads {
    async function foundOf(
        session: Session,
        { id, agentName, row }: ModuleRow,
        declared?: Declared,
    ): Promise<Found<ModuleExtra>> {
        const cells = readCells(fields, row);
        const secretFields = await addPluginFields(
            session,
            fields,
            cells,
            columnOf(row, "module_plugin_macros"),
            declared,
        );
        const unreachable = row[ODD_NAME] !== undefined;
        return {
            id,
            names: [agentName, columnOf(row, "module_name")],
            cells,
            padded: paddedIn(fields, row, UNPADDED),
            problem: unreachable ? UNREACHABLE : undefined,
            ...misfit(listedTraits(row), false, className),
            extra: { unreachable, secretFields },
        };
    }
    return {
        names,
        async all(session) {
            const all = [...(await modules(session).get("cached")).values()];
            const found = all
                .filter(({ row }) => classOf(listedTraits(row), false) === className)
                .map(async (listed) => {
                    const module = await completed(session, listed);
                    return module ? [await foundOf(session, module)] : [];
                });
            return (await Promise.all(found)).flat();
        },
        async byId(session, known, freshness) {
            const module = await readModule(session, known, freshness);
            return module && foundOf(session, module, known.declared);
        },
        async byKey(session, values, freshness) {
            if (isOnNewAgent(session, values.agentId, freshness)) return [];
            const module = await moduleNamed(session, await agentNameOf(session, values.agentId), values.name);
            return module ? [await foundOf(session, module, () => values)] : [];
        },
    };
}

/** Updates go by id, so a name that is stored in an odd form is in the way of a delete only. */
export function rowReadsOf(className: string, declaredFields: ModuleFields): ModuleReads {
    const fields = extendedFields(declaredFields);
    const ofVersion3 = entriesOf(declaredFields).flatMap(([path, { when, read }]) =>
        when?.path === "version" && read === undefined ? [path] : [],
    );

    function paddedOf(row: Row): string[] {
        return UNPADDED.filter((path) => {
            const text = fromStored(row[(fields[path] as Field | undefined)?.column ?? ""] ?? "");
            return text !== text.trim();
        });
    }

    async function foundOf(
        session: Session,
        module: rows.StoredModule,
        cells: Cells,
        freshness: Freshness,
        declared?: Declared,
    ): Promise<Found<ModuleExtra>> {
        const { row, agent } = module;
        const traits = rows.traitsOf(row);
        // The web form stores choices for version 3 in every SNMP module. They are nobody's settings to keep.
        if (cells.version !== "3") for (const path of ofVersion3) delete cells[path];
        cells.category = await categoryOf(session, row, freshness);
        const other = misfit(traits, true, className);
        return {
            id: columnOf(row, "id_agente_modulo"),
            names: rows.namesOf(module),
            cells,
            padded: paddedOf(row),
            halfMade: !other && isHalfMade(traits),
            ...other,
            extra: {
                unreachable: rows.hasOddName(row) || rows.hasOddName(agent),
                secretFields: await addPluginFields(session, fields, cells, columnOf(row, "macros"), declared),
                quietByDowntime: "quiet_by_downtime" in row ? isOn(row.quiet_by_downtime) : undefined,
                disabledBySafeMode: isOn(row.disabled_by_safe_mode),
            },
        };
    }

    async function one(
        session: Session,
        module: rows.StoredModule,
        freshness: Freshness,
        declared: Declared,
    ): Promise<Found<ModuleExtra>> {
        const cells = await cellsInRow(session, moduleTable, fields, module.row, freshness);
        return foundOf(session, module, cells, freshness, declared);
    }

    return {
        names,
        async all(session) {
            const [all, cellsOf] = await Promise.all([
                rows.storedModules(session),
                cellsInRows(session, moduleTable, fields, "cached"),
            ]);
            const own = all.filter(({ row }) => classOf(rows.traitsOf(row), true) === className);
            return Promise.all(own.map((module) => foundOf(session, module, cellsOf(module.row), "cached")));
        },
        async byId(session, { id, declared }, freshness) {
            const module = await rows.storedModule(session, id, freshness);
            return module && one(session, module, freshness, declared);
        },
        async byKey(session, values, freshness) {
            if (isOnNewAgent(session, values.agentId, freshness)) return [];
            const named = await rows.storedModulesNamed(session, values.agentId, values.name);
            return Promise.all(named.map((module) => one(session, module, "fresh", () => values)));
        },
    };
}
