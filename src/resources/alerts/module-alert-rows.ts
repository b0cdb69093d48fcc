/** Alerts with the console extension, which reads and writes their rows. Only the delete is still the API's. */
import { rearmRequest } from "../../client/alerts";
import { type Row, said } from "../../client/replies";
import { fromStored } from "../../client/text";
import { columnOf } from "../fields/cells";
import { extendedFields } from "../fields/extended";
import type { Cells } from "../fields/field";
import type { Table } from "../fields/storage";
import { fromValues } from "../fields/values";
import { type Recipe, toFound, type TypedStep } from "../kind/recipe";
import { requireModule } from "../modules/module-reads";
import { cellsInRow, cellsInRows } from "../rows/cells";
import { allRows, rowsHaving, rowWithId } from "../rows/read";
import { valuesFor } from "../rows/write";
import type { Found } from "../session/found";
import type { Freshness } from "../session/listing";
import type { Session } from "../session/session";
import {
    agentRows,
    HELD_BACK,
    HOW_TO_RELEASE,
    isHeldBack,
    moduleRows,
    needsRelease,
    releaseChanges,
} from "./held-back";
import { type AlertExtra, type AlertFields, alertFields, alertNames, namesOfAlert } from "./module-alert-reads";
import { uniqueName } from "./module-alert-steps";

type AlertRecipe = Recipe<AlertFields, AlertExtra>;
type Alert = Found<AlertExtra>;

export const alertTable: Table = {
    name: "talert_template_modules",
    key: ["id"],
    verbs: ["insert"],
    others: { times_fired: "read" },
    related: [moduleRows, agentRows],
};

const fields = extendedFields(alertFields);

const OBSTACLE = { path: "heldBack", problem: HELD_BACK, advice: HOW_TO_RELEASE };

function alertOf(row: Row, cells: Cells, module: Row, agent: Row, onOpen: boolean): Alert {
    const names = [agent, module].map((one) => fromStored(columnOf(one, "nombre")));
    return {
        id: columnOf(row, "id"),
        names: alertNames(names, columnOf(row, "id_alert_template")),
        cells,
        obstacle: onOpen ? isHeldBack(module, agent) && OBSTACLE : undefined,
        extra: { agentId: columnOf(agent, "id_agente"), fired: Number(row.times_fired) > 0 },
    };
}

/** A deleted module keeps its alerts until the server purges it. The extension does not show it, so they count as gone. */
async function completed(session: Session, row: Row, freshness: Freshness): Promise<Alert | undefined> {
    const [cells, module] = await Promise.all([
        cellsInRow(session, alertTable, fields, row, freshness),
        rowWithId(session, moduleRows, columnOf(row, "id_agent_module"), freshness),
    ]);
    const agent = module && (await rowWithId(session, agentRows, columnOf(module, "id_agente"), freshness));
    return agent && alertOf(row, cells, module, agent, await needsRelease(session));
}

const find: AlertRecipe["find"] = {
    names: namesOfAlert,
    async all(session) {
        const [{ rows }, modules, agents, cellsOf, onOpen] = await Promise.all([
            allRows(session, alertTable, "cached"),
            allRows(session, moduleRows, "cached"),
            allRows(session, agentRows, "cached"),
            cellsInRows(session, alertTable, fields, "cached"),
            needsRelease(session),
        ]);
        return rows.flatMap((row) => {
            const [module] = modules.having("id_agente_modulo", columnOf(row, "id_agent_module"));
            const [agent] = module ? agents.having("id_agente", columnOf(module, "id_agente")) : [];
            return module && agent ? [alertOf(row, cellsOf(row), module, agent, onOpen)] : [];
        });
    },
    async byId(session, { id }, freshness) {
        const row = await rowWithId(session, alertTable, id, freshness);
        return row && completed(session, row, freshness);
    },
    async byKey(session, { moduleId, templateId }, freshness) {
        // A module that this run made has only this run's alerts, and the extension refuses a second of one template.
        if (freshness !== "fresh" && session.created.has(`Module:${moduleId}`)) return [];
        // Until the run's first write, one read of the tables serves for adopting any number of alerts.
        const age = freshness === "recent" ? "cached" : freshness;
        const rows = await rowsHaving(session, alertTable, "id_agent_module", moduleId, age);
        const row = rows.find((one) => one.id_alert_template === templateId);
        const found = row && (await completed(session, row, age));
        return found ? [found] : [];
    },
};

/**
 * An alert's actions need its id, so they cannot come in the same write. An alert that is to have some is inserted
 * switched off, and the update that follows adds them and switches it on in one transaction.
 */
const create: AlertRecipe["create"] = {
    sends: [],
    async prepare(session, { actions = [], ...declared }) {
        const { moduleId, templateId } = declared;
        const [{ agentId, names }, onOpen] = [await requireModule(session, moduleId), await needsRelease(session)];
        const values = { ...declared, disabled: declared.disabled || actions.length > 0 };
        const cells = fromValues(fields, values);
        return async () => {
            const [id] = await session.writeRows([
                { verb: "insert", table: alertTable.name, values: valuesFor(fields, cells, Object.keys(cells)) },
                ...(onOpen ? releaseChanges(agentId, moduleId, names) : []),
            ]);
            if (!id) return true;
            return toFound(fields, {
                id,
                names: alertNames(names, templateId),
                values: { ...values, actions: [] },
                obstacle: onOpen ? false : undefined,
                extra: { agentId, fired: false },
            });
        };
    },
};

/** The fields themselves are written from their declarations. These steps are what else an alert needs in order to fire. */
const update: AlertRecipe["update"] = {
    async plan(session, { found, original, desired: { moduleId, templateId, actions = [] } }) {
        const { agentId } = found.extra;
        const steps: TypedStep<AlertFields>[] = [];
        if (found.obstacle) {
            const run = (): Promise<unknown> => session.writeRows(releaseChanges(agentId, moduleId, found.names));
            steps.push({ key: "release", fields: [], run });
        }
        // An alert that fired without actions would stay silent, by default for a day. It is re-armed once it has some.
        if (original.extra.fired && !original.values.actions?.length && actions.length > 0) {
            const request = rearmRequest(await uniqueName(session, "AlertTemplate", templateId), agentId, moduleId);
            const run = (): Promise<unknown> => session.write(request, said("Alert succesfully validated"));
            if (found.values.actions?.length) steps.push({ key: "re-arm", fields: [], run });
        }
        return steps;
    },
};

export const alertRows = { table: alertTable, find, create, update, recreate: undefined };
