import { randomBytes } from "node:crypto";
import { localTime, now } from "../clock";
import { collate } from "../store/column";
import { words } from "../store/store";
import type { Call, Handlers } from "../wire/call";
import { weakHash } from "../wire/login";
import { crash } from "../wire/reply";
import { isFalsy } from "../wire/text";

const PERSON = "fullname firstname lastname middlename password email phone language comments";
const SESSION = "time_autorefresh default_event_filter section session_time";
const CREATE = words(`${PERSON} ${SESSION} metaconsole_access_node`);
const UPDATE = words(`${PERSON} is_admin block_size flash_chart ${SESSION}`);

/** What an update on 772 stores in place of a home screen's name. */
const SECTION_LABELS = new Map(
    words("default visual_console event_list group_view tactical_view alert_detail external_link other dashboard").map(
        (name) => [name, name.charAt(0).toUpperCase() + name.slice(1).replace("_", " ")],
    ),
);

export const userCalls: Handlers = {
    "set new_user": create,
    "set update_user": update,
    "set enable_disable_user"(call) {
        const failure = "Failed switching enable/disable user.";
        requireManager(call);
        const disabled = call.text(0);
        if (!call.id) return `${failure} Id_user cannot be left blank.`;
        if (disabled !== "0" && disabled !== "1") return `${failure} Enable/disable value cannot be left blank.`;
        if (!call.db.first("tusuario", { id_user: call.id })) return `${failure} The user does not exist.`;
        call.db.update("tusuario", { id_user: call.id }, { disabled });
        return disabled === "1" ? "Disabled user." : "Enabled user.";
    },
    "set delete_user"(call) {
        requireManager(call);
        if (isFalsy(call.id)) return "Id cannot be empty.";
        call.db.remove("tusuario_perfil", { id_usuario: call.id });
        call.db.remove("tusuario", { id_user: call.id });
        return "User deleted.";
    },
    // Any caller gets every column of every user, hashes and tokens included.
    "get users"(call) {
        const users = call.db.all("tusuario").sort((a, b) => collate(a.fullname!).localeCompare(collate(b.fullname!)));
        return call.render({ data: Object.fromEntries(users.map((user) => [user.id_user, user])) });
    },
};

function requireManager(call: Call): void {
    call.require("UM");
    call.requireStandalone();
}

function newToken(): string {
    return randomBytes(20).toString("hex");
}

function create(call: Call): string {
    requireManager(call);
    if (isFalsy(call.id)) return "Id cannot be empty.";
    const given = call.columns(call.release === "open" ? CREATE.slice(0, -1) : CREATE);
    if (isFalsy(given.password)) return "Password cannot be empty.";
    call.insert("tusuario", {
        ...given,
        id_user: call.id,
        password: weakHash(given.password!),
        api_token: newToken(),
        registered: now(),
    });
    return "User created.";
}

function update(call: Call): string {
    const failure = "The user could not be updated";
    requireManager(call);
    const where = { id_user: call.id };
    if (!call.id) return `${failure}. Id_user cannot be left blank.`;
    if (!call.db.first("tusuario", where)) return `${failure}. Id_user does not exist.`;

    const { password, flash_chart: droppedColumn, ...values } = call.filled(UPDATE);
    if (password) {
        const secret = { password: weakHash(password), last_pass_change: localTime(call.db) };
        if (!call.db.update("tusuario", where, secret)) return `${failure}. Password info incorrect.`;
        values.api_token = newToken();
    }
    if (droppedColumn) crash();
    if (values.section && call.release === "772") values.section = SECTION_LABELS.get(values.section) ?? values.section;
    return call.update("tusuario", where, values) ? "User updated." : failure;
}
