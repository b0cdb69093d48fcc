import { words } from "../store/store";
import type { Cells } from "../store/table";
import type { Row } from "../types";
import type { Call, Handlers } from "../wire/call";
import { csv } from "../wire/reply";
import { decode, isFalsy, isNumeric } from "../wire/text";

const FILTERS = "tevent_filter";
const SLOTS = words(`id_group_filter id_group event_type severity status search id_agent pagination event_view_hr
    id_user_ack group_rep date_from date_to tag_with tag_without filter_only_alert id_agent_module source id_extra
    user_comment`);

/** A test of a slot, and what is stored without a word when it fails. */
type Rule = [accepts: (value: string, call: Call) => unknown, fallback: string];

const oneOf = (list: string, fallback: string): Rule => [(value) => words(list).includes(value), fallback];
const GROUP: Rule = [(value, call) => call.rights.sees("AR", value), "0"];
const DATE: Rule = [(value) => /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$/.test(value), "0000-00-00"];
const TAGS: Rule = [(value) => /^\["\d+"(,"\d+")*\]$/.test(decode(value)), "[]"];

const RULES: Record<string, Rule> = {
    id_group_filter: GROUP,
    id_group: GROUP,
    event_type: oneOf(
        `critical warning normal unknown going_unknown alert_fired alert_recovered alert_ceased
        alert_manual_validation new_agent recon_host_detected system error configuration_change ncm`,
        "",
    ),
    severity: oneOf("0 1 2 3 4 5 6 20 21 34", "-1"),
    status: [(value, call) => /^[0-3]$/.test(value) || (value === "4" && call.release !== "772"), "-1"],
    pagination: oneOf("25 50 100 200 500", "20"),
    id_user_ack: [(value, call) => call.db.first("tusuario_perfil", { id_usuario: value }), "0"],
    group_rep: oneOf("1", "0"),
    date_from: DATE,
    date_to: DATE,
    tag_with: TAGS,
    tag_without: TAGS,
    filter_only_alert: oneOf("0 1", "-1"),
    id_agent_module: [(value, call) => call.db.first("tagente_modulo", { id_agente_modulo: value, disabled: 0 }), "0"],
};

export const eventFilterCalls: Handlers = {
    "set create_event_filter"(call) {
        if (!call.id) return "The event filter could not be created. Event filter name cannot be left blank.";
        const { id_agent, ...values } = checked(call, call.columns(SLOTS));
        call.insert(FILTERS, {
            ...values,
            id_name: call.id,
            id_agent: null,
            ...agentColumns(call, id_agent, values.id_group),
        });
        return "Event filter successfully created.";
    },
    "set update_event_filter"(call) {
        const failure = "The event filter could not be updated. Event filter ID";
        call.require("LM");
        if (!call.id) return `${failure} cannot be left blank.`;
        if (!call.db.first(FILTERS, { id_filter: call.id })) return `${failure} does not exist.`;
        const { id_agent, ...values } = checked(call, call.filled(["id_name", ...SLOTS]));
        call.update(FILTERS, { id_filter: call.id }, { ...values, ...(id_agent && agentColumns(call, id_agent)) });
        return "Event filter successfully updated.";
    },
    "set delete_event_filter": (call) =>
        call.db.remove(FILTERS, { id_filter: call.id })
            ? "Event filter successfully deleted."
            : "The event filter could not be deleted.",
    "get all_event_filters"(call) {
        call.require("LM");
        return csv(call.db.all(FILTERS), call.slots[0]) || "Could not get all event filters.";
    },
};

function checked(call: Call, given: Record<string, string | undefined>): Record<string, string | undefined> {
    return Object.fromEntries(
        Object.entries(given).map(([column, value]) => {
            const rule = RULES[column];
            return [column, !rule || rule[0](value ?? "", call) ? value : rule[1]];
        }),
    );
}

/** An agent that is not found blanks the alias and leaves the id unwritten. */
function agentColumns(call: Call, id = "", group = "0"): Cells {
    if (isFalsy(id) || !isNumeric(id)) return { id_agent: 0, text_agent: "" };
    const inGroup = (agent: Row): boolean => group === "0" || agent.id_grupo === group;
    const agent = call.db
        .all("tagente", { id_agente: id })
        .find((row) => call.rights.reaches(row, "AR") && inGroup(row));
    return agent ? { id_agent: id, text_agent: agent.alias } : { text_agent: "" };
}
