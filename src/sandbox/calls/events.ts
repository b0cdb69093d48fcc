import { localTime, now, parseMoment } from "../clock";
import { RELEASES } from "../releases";
import { collate, like, toNumber } from "../store/column";
import { type Store, words } from "../store/store";
import type { Row } from "../types";
import { type Call, type Handlers, sanitize } from "../wire/call";
import { BAD_PARAMETER, refuse } from "../wire/reply";
import { stripTags } from "../wire/tags";
import { decode, fromBase64, isFalsy } from "../wire/text";

const EVENTS = "tevento";
const CREATE = words(`evento id_grupo - estado id_usuario event_type criticity id_agentmodule id_alert_am
    critical_instructions warning_instructions unknown_instructions - - source tags - - id_extra - - event_custom_id`);
const SEVERITIES = words("Maintenance Informative Normal Warning Critical Minor Major");
const VALIDATED = "1";

export const eventCalls: Handlers = {
    "set create_event": create,
    "set add_event_comment"(call) {
        call.require("EW");
        if (!call.separated) return BAD_PARAMETER;
        const event = call.db.first(EVENTS, { id_evento: call.id });
        if (!event) return "The event comment could not be added.";
        comment(call, event, call.text(0), "Added comment");
        return "1";
    },
    "set validate_event_by_id"(call) {
        call.require("EW");
        const event = call.db.first(EVENTS, { id_evento: call.id });
        if (!event) return call.scalar("Event does not exist.");
        if (event.estado === VALIDATED) return call.scalar("Event already validated.");
        validate(call, event);
        return call.scalar("Validated event.");
    },
    // Semicolons become spaces before decoding, which breaks every entity.
    "get event_info"(call) {
        const event = call.db.first(EVENTS, { id_evento: call.id }) ?? {};
        if (!isFalsy(event.id_agente)) call.agent(event.id_agente, "AR", call.format);
        else if (!isFalsy(event.id_grupo)) call.require("ER", event.id_grupo, call.format);
        const clean = (value: string | null): string => stripTags(value ?? "").replace(/[\n;]/g, " ");
        return call.scalar(
            Object.entries(event)
                .map(([column, value]) => `${column}: ${clean(value)}<br>`)
                .join(""),
        );
    },
    "get events": list,
};

function create(call: Call): string {
    const { db } = call;
    call.require("EW");
    if (!call.separated) return BAD_PARAMETER;
    const group = call.text(1);
    if (!call.text(0)) return "Event text required.";
    if (!group) return "Group ID required.";
    call.require("AR", group);

    const agent = eventAgent(call);

    // A new event validates the open ones that share its extra id. The reply for each comes before the new id.
    const superseded = call.text(18)
        ? db.all(EVENTS, { id_extra: call.text(18) }).filter((old) => old.estado !== VALIDATED)
        : [];
    for (const old of superseded) validate(call, old);
    const id = call.insert(EVENTS, {
        ...Object.fromEntries(CREATE.map((column, index) => [column, call.text(index)])),
        evento: call.release === "772" ? call.text(0) : sanitize(decode(call.text(0)), call.release),
        id_agente: agent,
        event_type: call.text(5) || "unknown",
        source: call.text(14) || RELEASES[call.release].product,
        data: "",
        timestamp: localTime(db),
        utimestamp: now(),
        ...(call.release === "772" && { user_comment: "" }),
    });
    db.update(EVENTS, { id_evento: id }, { custom_data: fromBase64(call.text(16)) });
    if (call.text(12)) {
        comment(call, db.first(EVENTS, { id_evento: id })!, call.text(12), "Added comment");
        // The owner is set only along with a comment.
        db.update(EVENTS, { id_evento: id }, { owner_user: call.text(13) });
    }
    return "Validated event.".repeat(superseded.length) + call.scalar(Number(id));
}

/** The agent by its id in slot 2, where 0 is none, or by its name in slot 19; slot 20 creates a missing one. */
function eventAgent(call: Call): string {
    const [id, name] = [call.text(2), call.text(19)];
    if (id) return id === "0" ? id : call.agent(id, "AR").id_agente!;
    if (!name) refuse("Agent ID or name required.");
    const agent = call.db.first("tagente", { nombre: name });
    if (!agent && call.text(20) !== "1") refuse("Agent Name does not exist.");
    return agent?.id_agente ?? call.insert("tagente", { nombre: name, alias: name, id_grupo: call.text(1) });
}

function validate(call: Call, event: Row): void {
    comment(call, event, "", "Changed the status to validated.");
    call.db.update(EVENTS, { id_evento: event.id_evento }, { estado: VALIDATED, ack_utimestamp: now() });
}

/** 772 keeps the comments as JSON in the event's row, with their text encoded twice and each emoji as `??`. */
function comment(call: Call, event: Row, text: string, action: string): void {
    const entry = { comment: text, action, id_user: call.rights.login, utimestamp: now() };
    if (call.release !== "772") {
        call.db.insert("tevent_comment", { ...entry, id_event: event.id_evento });
        return;
    }
    const earlier = JSON.parse(event.user_comment || "[]") as unknown[];
    const stored = sanitize(text, call.release).replace(/[\ud800-\udfff]/g, "?");
    const added = { ...entry, comment: stored, event_id: Number(event.id_evento) };
    call.db.update(EVENTS, { id_evento: event.id_evento }, { user_comment: JSON.stringify([...earlier, added]) });
}

/** The console passes the bounds of a period through a 12-hour clock, so 15:00 becomes 03:00 and 00:30 becomes 12:30. */
function onTwelveHourClock(db: Store, seconds: string): number {
    return parseMoment(
        db,
        localTime(db, toNumber(seconds)).replace(/ (\d\d)/, (_, hour) => ` ${hour % 12 || 12}`),
    );
}

function list(call: Call): string {
    const { db } = call;
    const agentOf = (event: Row): Row | undefined => db.first("tagente", { id_agente: event.id_agente });
    const moduleOf = (event: Row): Row | undefined =>
        db.first("tagente_modulo", { id_agente_modulo: event.id_agentmodule });
    const filters: Record<number, (event: Row, value: string) => boolean> = {
        1: (event, severity) => severity === "-1" || event.criticity === severity,
        2: (event, alias) => collate(agentOf(event)?.alias ?? "") === collate(alias),
        3: (event, name) => collate(moduleOf(event)?.nombre ?? "") === collate(name),
        6: (event, from) => Number(event.utimestamp) >= onTwelveHourClock(db, from),
        7: (event, to) => Number(event.utimestamp) <= onTwelveHourClock(db, to),
        8: (event, status) =>
            status === "-1" || (status === "3" ? event.estado !== VALIDATED : event.estado === status),
        9: (event, text) => like(event.evento, `%${text}%`),
        13: (event, group) => group === "0" || event.id_grupo === group,
        15: (event, type) => like(event.event_type, `%${type}%`),
    };
    const active = Object.entries(filters).filter(([slot]) => call.text(Number(slot)));
    const events = db
        .all(EVENTS)
        .filter((event) => call.rights.can("ER", event.id_grupo))
        .filter((event) => active.every(([slot, matches]) => matches(event, call.text(Number(slot)))));
    // The newest come first only when there is a limit.
    if (call.integer(10)) events.sort((a, b) => Number(b.utimestamp) - Number(a.utimestamp));
    const offset = call.integer(11);
    const page = events.slice(offset, call.integer(10) ? offset + call.integer(10) : undefined).map((event) => ({
        ...event,
        ...(call.release !== "772" && event.id_agente !== "0" && { agent_name: agentOf(event)?.nombre }),
        criticity_name: SEVERITIES[Number(event.criticity)],
    }));
    const data = call.text(12) === "total" ? [{ nitems: String(events.length) }] : page;
    return call.render({ type: call.format, data }, call.text(0) || ";");
}
