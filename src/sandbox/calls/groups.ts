import { collate } from "../store/column";
import { words } from "../store/store";
import type { Call, Handlers } from "../wire/call";
import { crash, csv } from "../wire/reply";
import { isFalsy } from "../wire/text";

const CREATE = words("icon parent description propagate disabled custom_id contact other max_agents password");
const UPDATE = words("nombre icon parent description propagate disabled custom_id contact other max_agents");
const ALL = {
    id_grupo: 0,
    nombre: "All",
    icon: "world",
    parent: 0,
    disabled: 0,
    custom_id: null,
    description: "",
    propagate: 0,
};

/** What keeps a group from being deleted, and what the refusal calls it. */
const USES = [
    ["tagente", "id_grupo", "Agents"],
    ["talert_actions", "id_group", "Alert Actions"],
    ["talert_templates", "id_group", "Alert Templates"],
    ["tplanned_downtime", "id_group", "Plannet down time"],
] as const;

export const groupCalls: Handlers = {
    "set create_group": create,
    "set update_group"(call) {
        call.require("PM");
        call.requireStandalone();
        if (!call.db.first("tgrupo", { id_grupo: call.id })) return "There is no group with the ID provided";
        call.require("PM", call.id);
        return String(call.update("tgrupo", { id_grupo: call.id }, call.columns(UPDATE)));
    },
    "set delete_group": remove,
    "get groups": list,
    "get group_id_by_name"(call) {
        const name = call.separated ? call.text(0) : call.other;
        // The name becomes part of a format string, where only a doubled % is one.
        const broken = name.replaceAll("%%", "").includes("%");
        const groups = broken ? [] : call.db.all("tgrupo", { nombre: name.replaceAll("%%", "%") });
        return csv(groups.map((group) => group.id_grupo)) || crash();
    },
};

function create(call: Call): string {
    const failure = "The group could not be created";
    call.requireStandalone();
    call.require("PM");
    if (!call.id) return `${failure}. Group_name cannot be left blank.`;
    if (!call.text(0)) return `${failure}. Icon_name cannot be left blank.`;
    if (call.text(1) && !call.db.first("tgrupo", { id_grupo: call.text(1) })) {
        return `${failure}. Id_parent_group does not exist.`;
    }
    if (!isFalsy(call.db.first("tgrupo", { nombre: call.id })?.nombre)) return failure;
    const values = Object.fromEntries(CREATE.map((column, index) => [column, call.encoded(index)]));
    return call.insert("tgrupo", { ...values, nombre: call.id });
}

function remove(call: Call): string {
    call.require("PM");
    call.requireStandalone();
    const group = call.db.first("tgrupo", { id_grupo: call.id });
    if (!group) return "The group could not be deleted. ID does not exist.";
    call.require("PM", call.id);
    const uses = USES.filter(([table, column]) => call.db.first(table, { [column]: call.id })).map((use) => use[2]);
    if (uses.length > 0) {
        return `The delete action could not be performed. The group is not empty (used in ${uses.join(", ")}).`;
    }
    call.db.update("tgrupo", { parent: call.id }, { parent: group.parent });
    call.db.remove("tgrupo", { id_grupo: call.id });
    return "Successful deletion";
}

function list(call: Call): string {
    const [separator, withAll = "1", withColumns] = call.slots;
    const groups = call.db
        .all("tgrupo")
        .filter((group) => call.rights.can("AR", group.id_grupo))
        .sort((a, b) => (collate(a.nombre!) < collate(b.nombre!) ? -1 : 1));
    const shown = withAll === "1" ? [ALL, ...groups] : groups;
    return call.list(
        shown.map((group) => [Number(group.id_grupo), withColumns === "1" ? group : group.nombre]),
        separator,
    );
}
