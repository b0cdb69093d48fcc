/** What the console removes along with an object. It does so without a word, so the lifecycle asks here first. */
import { isFault } from "../client/errors";
import { user } from "./access/user";
import { alertCommand } from "./alerts/alert-command";
import { moduleAlert } from "./alerts/module-alert";
import type { AlertExtra } from "./alerts/module-alert-reads";
import { nameOf as nameById } from "./alerts/module-alert-steps";
import { type Reference, referencesIn } from "./directory";
import { columnOf, entriesOf } from "./fields/cells";
import type { Fields } from "./fields/field";
import { kinds } from "./index";
import { inSession } from "./kind/extended";
import type { Kind } from "./kind/kind";
import { listModuleNames } from "./modules/module-reads";
import { childModules } from "./modules/module-rows";
import { policy } from "./policies/policy";
import { type Found, nameOf, ownName } from "./session/found";
import { labelOf } from "./session/labels";
import type { Session } from "./session/session";

export interface Dependent {
    /** How a message names it, such as `the module "web1 / CPU"`. */
    label: string;
    /** Its family and id, such as `Module:7`. For a part of an object, those of that object. */
    objectId: string;
    /** It is only a part of that object, as a grant is of a user. */
    isPart?: boolean;
}

interface Cascade {
    /** What a new object in its place will not have. It continues "That loses". */
    loses: string;
    /** Absent where no call can list them. */
    dependents?(session: Session, id: string): Promise<Dependent[]>;
    /** A kind whose objects would be out of reach for good if the id at `path` led nowhere. The object stays for them. */
    strands?: { kind: Kind; path: string };
}

/** The objects of a list that have `id` in a field. A destroy asks once per object, so the list is indexed once per run. */
async function having<Extra>(
    session: Session,
    list: (session: Session) => Promise<Found<Extra>[]>,
    path: string,
    id: string,
): Promise<Found<Extra>[]> {
    const index = await session.once(`dependents by ${path}`, async () => {
        const byId = new Map<string | undefined, Found<Extra>[]>();
        for (const found of await list(session)) {
            const siblings = byId.get(found.cells[path]);
            if (siblings) siblings.push(found);
            else byId.set(found.cells[path], [found]);
        }
        return byId;
    });
    return index.get(id) ?? [];
}

/** How a message names an alert. The API's listing has its template's name, and with the extension a second list does. */
async function alertLabel(session: Session, { names, cells, extra }: Found<AlertExtra>): Promise<string> {
    const template = extra?.templateName ?? (await nameById(session, "AlertTemplate", columnOf(cells, "templateId")));
    return `the alert ${labelOf(session, [...names.slice(0, 2), template || ownName({ names })])}`;
}

async function alertsWith(session: Session, path: "moduleId" | "templateId", id: string): Promise<Dependent[]> {
    const alerts = await having(session, inSession(session, moduleAlert).find.all, path, id);
    return Promise.all(
        alerts.map(async (alert) => ({ label: await alertLabel(session, alert), objectId: `ModuleAlert:${alert.id}` })),
    );
}

async function modulesOf(session: Session, agentId: string): Promise<Dependent[]> {
    const modules = await having(session, listModuleNames, "agentId", agentId);
    const alerts = await Promise.all(modules.map(({ id }) => alertsWith(session, "moduleId", id)));
    return [
        ...modules.map((module) => ({
            label: `the module ${labelOf(session, module.names)}`,
            objectId: `Module:${module.id}`,
        })),
        ...alerts.flat(),
    ];
}

/** A module's alerts, and the modules that are listed under it at any depth. Only the extension shows those. */
async function underModule(session: Session, id: string): Promise<Dependent[]> {
    const ids = new Set([id]);
    const all: Dependent[] = [];
    for (const one of ids) {
        all.push(...(await alertsWith(session, "moduleId", one)));
        for (const child of session.usesExtension ? await having(session, childModules, "parentId", one) : []) {
            if (!ids.has(child.id))
                all.push({ label: `the module ${nameOf(child.names)}`, objectId: `Module:${child.id}` });
            ids.add(child.id);
        }
    }
    return all;
}

/** One dependent for each object of `kind` that has an entry with this id in one of its lists. */
async function partsOf(session: Session, kind: Kind, part: string, to: Omit<Reference, "path">): Promise<Dependent[]> {
    if (kind.requires?.enterprise && (await session.edition()) !== "enterprise") return [];
    const matches = ({ ref, id }: Reference): boolean => ref === to.ref && id === to.id;
    return (await kind.find.all(session))
        .filter(({ cells }) => referencesIn(kind.fields, cells).some(matches))
        .map((found) => ({
            label: `${part} of the ${kind.noun} ${nameOf(found.names)}`,
            objectId: `${kind.name}:${found.id}`,
            isPart: true,
        }));
}

/** By family. An object of any other takes nothing along, and has nothing that a program cannot declare again. */
export const cascades: Readonly<Partial<Record<string, Cascade>>> = {
    Group: {
        loses: "the grants on it that the program does not declare",
        dependents: (session, id) => partsOf(session, user, "a grant", { ref: "Group", id }),
        // A command whose group is gone is listed nowhere, not even in the web console, and yet keeps its name taken.
        strands: { kind: alertCommand, path: "groupId" },
    },
    Agent: {
        loses: "the history of all its modules, the firing counts of their alerts, and every module and alert that the program does not declare",
        dependents: modulesOf,
    },
    Module: {
        loses: "its history, the firing counts of its alerts, and every alert, child module and setting that the program does not declare",
        dependents: underModule,
    },
    ModuleAlert: { loses: "its firing count, its standby flag, and every action that the program does not declare" },
    AlertTemplate: {
        loses: "the firing counts of its alerts, and every alert on it that the program does not declare",
        dependents: async (session, id) => [
            ...(await alertsWith(session, "templateId", id)),
            ...(await partsOf(session, policy, "an alert", { ref: "AlertTemplate", id })),
        ],
    },
    Profile: {
        loses: "every grant of it that the program does not declare",
        dependents: (session, id) => partsOf(session, user, "a grant", { ref: "Profile", id }),
    },
    User: { loses: "its API token, and every grant and setting that the program does not declare" },
    Collection: {
        loses: "its files, and its place in the policies that the program does not declare",
        dependents: (session, id) => partsOf(session, policy, "a collection", { ref: "Collection", id }),
    },
    InventoryModule: { loses: "its assignments to agents and policies" },
    Policy: { loses: "the history of the modules that it put on agents" },
};

const mayReferTo = (fields: Fields, family: string): boolean =>
    entriesOf(fields).some(
        ([, { ref, type }]) => ref === family || (type.item && mayReferTo(type.item.fields, family)),
    );

/** The objects that refer to this one. The extension refuses to delete what is in use, and only counts them. */
export async function usersOf(session: Session, family: string, id: string): Promise<{ label: string }[]> {
    const users: { label: string }[] = [];
    for (const kind of kinds.map((one) => inSession(session, one))) {
        if (!mayReferTo(kind.fields, family)) continue;
        if (kind.requires?.enterprise && (await session.edition()) !== "enterprise") continue;
        for (const found of await kind.find.all(session)) {
            if (
                found.problem ||
                !referencesIn(kind.fields, found.cells).some((to) => to.ref === family && to.id === id)
            )
                continue;
            const isAlert = kind.name === moduleAlert.name;
            const label = isAlert
                ? await alertLabel(session, found as Found<AlertExtra>)
                : `the ${kind.noun} ${labelOf(session, found.names)}`;
            users.push({ label });
        }
    }
    return users;
}

/** The objects that would be out of reach for good without this one. */
export async function strandedBy(session: Session, kind: Kind, id: string): Promise<{ kind: Kind; found: Found }[]> {
    const strands = cascades[kind.family ?? kind.name]?.strands;
    if (!strands) return [];
    try {
        const all = await inSession(session, strands.kind).find.all(session);
        return all.filter(({ cells }) => cells[strands.path] === id).map((found) => ({ kind: strands.kind, found }));
    } catch (error) {
        // An account that may not list them cannot have declared one.
        if (isFault(error, "refused") && error.words !== undefined) return [];
        throw error;
    }
}
