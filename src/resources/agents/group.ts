import { z } from "zod";
import { isFault, PandoraError } from "../../client/errors";
import { list, newId, row, said } from "../../client/replies";
import { fromStored, raw, toStored } from "../../client/text";
import { readNames } from "../fields/cells";
import { flag, idOrZero, integer, line, LONG, name, NO_ID, noLeadingBacktick, text } from "../fields/types";
import { defineFields, toValues } from "../fields/values";
import { createCall, updateCall } from "../kind/call";
import { createdBy, updateStep } from "../kind/one-call";
import { defineKind } from "../kind/recipe";
import { type Found, ownName } from "../session/found";
import { foundIn, inList, listed } from "../session/listed";
import type { Session } from "../session/session";

const ICON = "without-group@groups.svg";

const fields = defineFields({
    name: {
        type: name(100, noLeadingBacktick),
        doc: "The group's name. Defaults to the Pulumi name.",
        required: true,
        column: "nombre",
        read: "nombre",
    },
    parentId: {
        type: idOrZero,
        doc: "The group that contains this one. Omit it for a top-level group.",
        ref: "Group",
        read: "parent",
    },
    description: {
        type: text(LONG),
        doc: "Free text about the group.",
        read: "description",
    },
    icon: {
        type: line(50),
        doc: "The file name of one of the console's group icons, such as `servers@groups.svg`.",
        default: ICON,
        read: "icon",
    },
    propagate: {
        type: flag,
        doc: "Rights on this group extend to the groups in it.",
        default: false,
        read: "propagate",
    },
    alertsDisabled: {
        type: flag,
        doc: "Switches off the alerts of the agents that have this as their primary group. Groups inside it are not affected.",
        default: false,
        read: "disabled",
    },
    customId: {
        type: line(255),
        doc: "An identifier for other systems.",
        read: "custom_id",
    },
    contact: {
        type: text(LONG),
        doc: "Whom to contact; the `_groupcontact_` macro of alerts.",
        read: "contact",
    },
    other: {
        type: text(LONG),
        doc: "Further information; the `_groupother_` macro of alerts.",
        read: "other",
    },
    maxAgents: {
        type: integer(),
        doc: "The most agents that the group may hold. 0 is no limit.",
        read: "max_agents",
    },
    password: {
        type: text(45, (value) =>
            toStored(toStored(value)).length > 45
                ? "is too long: the console encodes it twice and keeps 45 characters; shorten it"
                : undefined,
        ),
        doc: "The password that a software agent must give to join the group.",
        secret: true,
        unmanaged: true,
        change: "never",
        read: (column) => fromStored(column("password")),
        // The web form encodes it twice too.
        stored: {
            columns: { password: "text" },
            read: ({ password = "" }) => fromStored(fromStored(password)),
            write: (cell) => ({ password: toStored(toStored(cell)) }),
        },
    },
});

/** The console encodes the text of this call by itself, so it is sent raw. */
const createGroup = createCall(fields, {
    op2: "create_group",
    id: "name",
    // prettier-ignore
    slots: [
        /*  0 */ { field: "icon", as: (icon) => raw(icon || ICON) },
        /*  1 */ { field: "parentId", as: (parentId) => (parentId === NO_ID ? "" : parentId) },
        /*  2 */ { field: "description", as: raw }, "propagate", "alertsDisabled",
        /*  5 */ { field: "customId", as: raw }, { field: "contact", as: raw }, { field: "other", as: raw },
        /*  8 */ "maxAgents", "password",
    ],
    success: newId,
});

const updateGroup = updateCall(fields, {
    op2: "update_group",
    // prettier-ignore
    slots: [
        /*  0 */ "name", "icon", "parentId", "description", "propagate",
        /*  5 */ "alertsDisabled", "customId", "contact", "other", "maxAgents",
    ],
    always: "all",
    success: said("0", "1"),
});

const groupList = list(z.tuple([z.unknown(), row("id_grupo", "password", ...readNames(fields))]));

/** The ids of the groups with this name, whoever may see them. The call answers HTTP 500 when there are none. */
async function idsNamed(session: Session, groupName: string): Promise<string[]> {
    // The console uses the name as a format string, so a percent sign must be doubled.
    const request = { op2: "group_id_by_name", slots: [groupName.replaceAll("%", "%%")] };
    try {
        return await session.api.get(request, (body) =>
            /^(\d+\n)+$/.test(body) ? body.trim().split("\n") : undefined,
        );
    } catch (error) {
        if (isFault(error, "crash")) return [];
        throw error;
    }
}

const reads = listed({
    async load(session) {
        const rows = await session.api.get({ op2: "groups", slots: [";", 0, 1], format: "json" }, groupList);
        return rows.map(([, group]) => foundIn(fields, "id_grupo", group));
    },
    // HTTP 500 may also be a passing fault. It counts as "no such name" only if it comes twice, and the console answers
    // properly for an existing group in between.
    async provedGone(session, known): Promise<boolean> {
        const [id, groupName] = [known.id, ownName(known)];
        const [visible] = await reads.all(session);
        if (!visible || (await idsNamed(session, groupName)).includes(id)) return false;
        const working = (await idsNamed(session, ownName(visible))).includes(visible.id);
        return working && !(await idsNamed(session, groupName)).includes(id);
    },
});

/** The most agents that a group may hold, where 0 is no limit. */
export async function agentLimitOf(session: Session, groupId: string): Promise<number> {
    const found = await inList(session, "Group", groupId, reads.all);
    return (found && toValues(fields, found.cells).maxAgents) ?? 0;
}

/** Whether following `parentId` upwards from `start` reaches `id`. */
export function descendsFrom(objects: Iterable<Found>, start: string | undefined, id: string): boolean {
    const parents = new Map([...objects].map((found) => [found.id, found.cells.parentId]));
    const seen = new Set<string>();
    for (let at = start; at !== undefined && !seen.has(at); at = parents.get(at)) seen.add(at);
    return seen.has(id);
}

export const group = defineKind({
    name: "Group",
    noun: "group",
    fields,
    key: ["name"],
    docs: {
        summary: "A group of agents, and the unit in which rights are granted.",
        example: `{ name: "Web servers", description: "Front end" }`,
        notes: [
            "The console refuses to delete a group that still has agents, alert templates, reports or downtimes. Groups inside it move up one level.",
        ],
        noInput: ["skin"],
    },
    requires: { standalone: true },
    find: reads,
    create: createdBy(createGroup),
    update: {
        async plan(session, change) {
            const { changed, desired, found } = change;
            if (changed.has("parentId") && descendsFrom(await reads.all(session), desired.parentId, found.id)) {
                throw new PandoraError("parentId is the group itself or a group inside it. Choose one outside.");
            }
            return updateStep(session, updateGroup, change);
        },
    },
    delete: { run: (session, { id }) => session.write({ op2: "delete_group", id }, said("Successful deletion")) },
    codegen: {
        stockNames: ["Servers", "Firewalls", "Databases", "Network", "Unknown", "Workstations", "Applications", "Web"],
    },
    extension: { table: { name: "tgrupo", key: ["id_grupo"] } },
});
