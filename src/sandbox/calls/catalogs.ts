import { toNumber } from "../store/column";
import { words } from "../store/store";
import type { Cells } from "../store/table";
import type { Row } from "../types";
import type { Call, Handlers } from "../wire/call";
import { BAD_PARAMETER, csv, json, NO_ID, NO_OPERATION } from "../wire/reply";
import { isFalsy } from "../wire/text";

/** Tags, module groups and custom fields: kinds that can be created and listed, but neither changed nor deleted. */
export const catalogCalls: Handlers = {
    "set tag": (call) =>
        createTag(call, { name: call.id, ...call.columns(words("description url email phone")) }) ??
        "The tag could not be setted.",
    "set create_tag"(call) {
        const details = call.text(1)
            ? call.columns(words("- description url email"))
            : { description: "", url: "", email: "" };
        return createTag(call, call.separated ? { name: call.text(0), ...details } : { name: call.other }) ? "1" : "";
    },
    "get tags"(call) {
        call.require("AR", 0, call.format);
        if (!call.separated && call.other) return BAD_PARAMETER;
        return call.list(
            call.db.all("ttag").map((tag) => [Number(tag.id_tag), tag.name]),
            call.slots[0],
        );
    },
    // Neither the tag's existence nor the module's deletion is checked.
    "set add_tag_module"(call) {
        const link = { id_agente_modulo: call.module(call.id, "AW").id_agente_modulo, id_tag: call.id2 };
        if (!call.db.first("ttag_module", link)) call.insert("ttag_module", link);
        return "1";
    },
    "set remove_tag_module"(call) {
        const link = { id_agente_modulo: call.module(call.id, "AW").id_agente_modulo, id_tag: call.id2 };
        return String(call.db.remove("ttag_module", call.db.known("ttag_module", { ...link, id_policy_module: 0 })));
    },
    "set new_module_group"(call) {
        call.requireStandalone();
        call.require("PM");
        if (isFalsy(call.id)) return "Module group must have a name.";
        if (call.db.first("tmodule_group", { name: call.id })) return "Each Module Group must have a different name.";
        return call.insert("tmodule_group", { name: call.id });
    },
    "get module_groups"(call) {
        call.require("PM");
        return csv(call.db.all("tmodule_group"), call.slots[0]) || "Could not get module groups.";
    },
    "set create_custom_field"(call) {
        call.require("PM", 0, call.format);
        if (!call.separated) return BAD_PARAMETER;
        const missing = ["name", "display flag", "is password type"].find((_, index) => !call.text(index));
        if (missing) return `Custom field ${missing} required`;
        return call.insert("tagent_custom_fields", call.columns(words("name display_on_front is_password_type")));
    },
    "get custom_field_id": (call) =>
        call.db.first("tagent_custom_fields", { name: call.text(0) })?.id_field ?? call.scalar(NO_ID),
    "get itsm_agents": (call) => (call.release === "772" ? call.scalar(NO_OPERATION) : inventory(call)),
};

function createTag(call: Call, values: Cells): string | undefined {
    call.require("PM");
    call.requireStandalone();
    return call.db.first("ttag", { name: values.name }) ? undefined : call.insert("ttag", values);
}

/** Agents after the id in slot 0, with their custom fields. It ignores the caller's rights and masks nothing. */
function inventory(call: Call): string {
    const { db } = call;
    const fields = db.all("tagent_custom_fields");
    const text = (data: unknown): object => ({ data, type: "text" });
    const typeOf = (field: Row): string =>
        field.is_password_type !== "0" ? "password" : field.is_link_enabled !== "0" ? "link" : "text";
    const entries = db
        .all("tagente")
        .filter((agent) => Number(agent.id_agente) > toNumber(call.text(0)))
        .filter(
            (agent) =>
                db.first("tgrupo", { id_grupo: agent.id_grupo }) && db.first("tconfig_os", { id_os: agent.id_os }),
        )
        .slice(0, call.integer(1) || undefined)
        .map((agent) => {
            const custom = fields.map((field) => {
                const value = db
                    .all("tagent_custom_fields", { name: field.name })
                    .flatMap(({ id_field }) =>
                        db.all("tagent_custom_data", { id_agent: agent.id_agente, id_field }),
                    )[0];
                return [field.name, { data: value?.description, type: typeOf(field) }];
            });
            const fixed = {
                alias: text(agent.alias),
                "ID Agent": text(agent.id_agente),
                "OS Version": text(agent.os_version),
                "IP Address": text(agent.direccion),
                "URL Address": text(agent.url_address),
                Group: text(db.first("tgrupo", { id_grupo: agent.id_grupo })?.nombre),
                OS: text(db.first("tconfig_os", { id_os: agent.id_os })?.name),
            };
            return [agent.id_agente, { ...fixed, ...Object.fromEntries(custom) }];
        });
    return json(entries.length > 0 ? Object.fromEntries(entries) : [], call.release);
}
