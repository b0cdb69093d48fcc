import { type Right, RIGHT_COLUMNS } from "../rights";
import type { Cells } from "../store/table";
import type { Row } from "../types";
import type { Call, Handlers } from "../wire/call";
import { crash, NO_ID, refuse } from "../wire/reply";
import { decode, isFalsy, isNumeric } from "../wire/text";

const GRANTS = "tusuario_perfil";
const FLAGS = Object.values(RIGHT_COLUMNS);
const UNAVAILABLE = "User profile could not be available.";

/** Profiles, and the grants that give a user a profile on a group. */
export const profileCalls: Handlers = {
    "get user_profiles_info"(call) {
        call.require(userRight(call));
        const flags = (profile: Row): unknown[][] =>
            Object.entries(RIGHT_COLUMNS).map(([right, column]) => [right, profile[column]]);
        return call.list(
            call.db.all("tperfil").map((profile) => ({
                id_perfil: profile.id_perfil,
                name: profile.name,
                ...Object.fromEntries(flags(profile)),
            })),
        );
    },
    "set create_user_profile_info"(call) {
        requireManager(call, "PM");
        call.insert("tperfil", { name: "", ...profileValues(call) });
        return call.list(1);
    },
    "set update_user_profile_info"(call) {
        requireManager(call, "PM");
        const profile = call.db.first("tperfil", { id_perfil: call.id }) ?? refuse(NO_ID);
        call.update("tperfil", { id_perfil: call.id }, { name: profile.name, ...profileValues(call) });
        return call.list(1);
    },
    "set delete_user_profile_info"(call) {
        requireManager(call, "PM");
        if (!call.db.remove("tperfil", { id_perfil: call.id })) return NO_ID;
        call.db.remove(GRANTS, { id_perfil: call.id });
        return call.list(1);
    },
    "set add_user_profile"(call) {
        const grant = namedGrant(call, { allowsAll: true });
        if (!call.db.first("tusuario", { id_user: call.id })) return "The user profile could not be added.";
        call.insert(GRANTS, { ...grant, assigned_by: "API", tags: "" });
        return "User profile added.";
    },
    "set delete_user_profile"(call) {
        call.db.remove(GRANTS, namedGrant(call, { allowsAll: false }));
        return "User profile deleted.";
    },
    "set add_permission_user_to_group": writeGrant,
    "set delete_user_permission"(call) {
        if (!isFalsy(call.id)) crash();
        requireManager(call, call.release === "772" ? "AW" : "UM");
        return call.db.remove(GRANTS, { id_up: call.text(0) }) ? "string;1" : "User profile could not be deleted.";
    },
    "get list_all_user": (call) => listGrants(call, {}),
    "get info_user_name": (call) => listGrants(call, { id_usuario: decode(call.text(0)) }),
    "get filter_user_group"(call) {
        if (call.slot(1) === undefined) crash();
        return listGrants(call, call.filled(["id_grupo"]), call.text(1));
    },
};

function userRight(call: Call): Right {
    return call.release === "772" ? "PM" : "UM";
}

function requireManager(call: Call, right: Right): void {
    call.require(right);
    call.requireStandalone();
}

/** The filled slots of a profile. Any flag but `0` is true. */
function profileValues(call: Call): Cells {
    const given = Object.entries(call.filled(["name", ...FLAGS]));
    return Object.fromEntries(
        given.map(([column, value]) => [column, column === "name" ? value : Number(value !== "0")]),
    );
}

function namedGrant(call: Call, { allowsAll }: { allowsAll: boolean }): Cells {
    requireManager(call, userRight(call));
    const [id_grupo, id_perfil] = [call.integer(0), call.text(1)];
    if (!(allowsAll && id_grupo === 0) && !call.db.first("tgrupo", { id_grupo })) {
        refuse("There is not any group with the ID provided.");
    }
    if (!call.db.first("tperfil", { id_perfil })) refuse("There is not any profile with the ID provided.");
    call.require(userRight(call), id_grupo);
    return { id_usuario: call.id, id_grupo, id_perfil };
}

/** Inserts a grant, or overwrites the one in slot 4. The user need not exist. */
function writeGrant(call: Call): string {
    if (!isFalsy(call.id)) return "";
    requireManager(call, "AW");
    const [id_usuario, id_grupo, id_perfil, no_hierarchy, id_up = ""] = call.slots;
    if (!isNumeric(id_up)) crash();
    if (no_hierarchy !== "0" && no_hierarchy !== "1") return UNAVAILABLE;
    if (!call.db.first("tgrupo", { id_grupo })) return "Selected group does not exist";
    if (!call.db.first("tperfil", { id_perfil })) return "Selected profile does not exist";
    const values = call.db.known(GRANTS, {
        id_usuario,
        id_perfil,
        id_grupo,
        no_hierarchy,
        assigned_by: call.rights.login,
        id_policy: 0,
        tags: "",
    });
    const written = call.db.first(GRANTS, { id_up })
        ? call.update(GRANTS, { id_up }, values)
        : call.insert(GRANTS, values);
    return written ? call.list(values) : UNAVAILABLE;
}

/** A grant whose group is gone shows as one on All. */
function listGrants(call: Call, where: Cells, disabled = ""): string {
    const { db } = call;
    call.require("AR");
    const rows = db.all(GRANTS, where).flatMap(({ id_usuario, id_up, id_perfil, id_grupo }) => {
        const user = db.first("tusuario", { id_user: id_usuario });
        const profile = db.first("tperfil", { id_perfil });
        if (!profile || (disabled && user?.disabled !== disabled)) return [];
        const group_name = db.first("tgrupo", { id_grupo })?.nombre ?? "All";
        return [
            { id_usuario, fullname: user?.fullname, id_up, id_perfil, perfil_name: profile.name, id_grupo, group_name },
        ];
    });
    return call.list(rows.length > 0 ? rows : null);
}
