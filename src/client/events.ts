/** Events: listing, creating, commenting and validating. */
import { z } from "zod";
import type { Api } from "./api";
import { checkChoice, checkCount, checkFilled, checkId, checkKeys, checkText, checkTime } from "./arguments";
import { invalid, TEXT_BYTES } from "./arguments";
import { type Agent, findAgent, findGroup, findModule, type Module } from "./find";
import { json, parseJson, type Reply, row, said } from "./replies";
import type { Slot } from "./text";
import type { EventQuery, EventStatus, EventType, Id, NewEvent, PandoraEvent, Severity } from "./types";

/** In the order of the console's numbers, as are the statuses. */
const SEVERITIES: Severity[] = ["maintenance", "informational", "normal", "warning", "critical", "minor", "major"];
const STATUSES: EventStatus[] = ["new", "validated", "in_process"];
const TYPES: EventType[] = [
    ...(["unknown", "system", "error", "configuration_change", "new_agent", "recon_host_detected", "ncm"] as const),
    ...(["alert_fired", "alert_recovered", "alert_ceased", "alert_manual_validation", "going_unknown"] as const),
    ...(["going_up_normal", "going_up_warning", "going_up_critical"] as const),
    ...(["going_down_normal", "going_down_warning", "going_down_critical"] as const),
];
const SHARED_KEYS = ["groupId", "agent", "module", "severity", "status", "type"];
const ANY = -1;
const SHORT_BYTES = 255;
/** The console passes a bound through a 12-hour clock, which with a change of summer time moves it by up to this. */
const CLOCK_ERROR = 13 * 3600;
/** It also writes the year with two digits. */
const LAST_BOUND = Date.UTC(2069, 0) / 1000;

const eventRow = row(
    ...(["id_evento", "utimestamp", "evento", "id_grupo", "id_agente", "id_agentmodule", "criticity"] as const),
    ...(["estado", "event_type", "source", "tags", "owner_user", "id_extra", "custom_data"] as const),
).transform((one): PandoraEvent => {
    const customData = z.record(z.string(), z.unknown()).safeParse(parseJson(one.custom_data)).data;
    return {
        id: one.id_evento,
        time: new Date(Number(one.utimestamp) * 1000),
        text: one.evento,
        groupId: one.id_grupo,
        ...(one.id_agente !== "0" && { agentId: one.id_agente }),
        ...(one.id_agentmodule !== "0" && { moduleId: one.id_agentmodule }),
        severity: SEVERITIES[Number(one.criticity)] ?? "maintenance",
        status: STATUSES[Number(one.estado)] ?? "new",
        type: TYPES.find((type) => type === one.event_type) ?? "unknown",
        source: one.source,
        tags: one.tags.split(",").filter(Boolean),
        ...(one.owner_user && { owner: one.owner_user }),
        ...(one.id_extra && { extraId: one.id_extra }),
        ...(customData && { customData }),
    };
});
const eventList = json(z.object({ type: z.literal("json"), data: z.array(eventRow) }).transform(({ data }) => data));

/**
 * The console's filters are looser than the query, so they only narrow the list and the query is applied here. When too
 * few events are left, a longer list is asked for: pages would repeat and skip events that share a second.
 */
export async function listEvents(api: Api, query: EventQuery): Promise<PandoraEvent[]> {
    checkKeys("query", query, [...SHARED_KEYS, "search", "from", "to", "limit"]);
    const limit = checkCount("limit", query.limit ?? 100);
    const search = checkText("search", query.search ?? "");
    const from = query.from === undefined ? -Infinity : checkTime("from", query.from);
    const to = query.to === undefined ? Infinity : checkTime("to", query.to);
    if (from > to) throw invalid("from", "is after to");
    const bound = (seconds: number): Slot => (seconds > 86_400 && seconds < LAST_BOUND ? seconds : "");
    const filters: Record<number, Slot | undefined> = {
        0: ";",
        1: query.severity === undefined ? ANY : checkChoice("severity", query.severity, SEVERITIES),
        4: ANY,
        6: bound(from - CLOCK_ERROR),
        7: bound(to + CLOCK_ERROR),
        8: query.status === undefined ? ANY : checkChoice("status", query.status, [...STATUSES, "not_validated"]),
        9: search,
        11: 0,
        15: query.type === undefined ? "" : TYPES[checkChoice("type", query.type, TYPES)],
    };
    const groupId = query.groupId === undefined ? undefined : await findGroup(api, query.groupId);
    const { agent, module } = await subjectOf(api, query);

    const wanted = (event: PandoraEvent): boolean =>
        event.time.getTime() >= from * 1000 &&
        event.time.getTime() <= to * 1000 &&
        event.text.toLowerCase().includes(search.toLowerCase()) &&
        (query.type === undefined || event.type === query.type) &&
        (groupId === undefined || event.groupId === groupId) &&
        (agent === undefined || event.agentId === agent.id) &&
        (module === undefined || event.moduleId === module.id);
    for (let asked = limit; ; asked = Math.max(asked * 4, 100)) {
        const slots = slotsOf(16, { ...filters, 2: agent?.alias, 3: module?.name, 10: asked, 13: groupId });
        const listed = await api.get({ op2: "events", slots, format: "json" }, eventList);
        const events = listed.filter(wanted);
        if (events.length < limit && listed.length >= asked) continue;
        return events
            .sort((a, b) => b.time.getTime() - a.time.getTime() || Number(b.id) - Number(a.id))
            .slice(0, limit);
    }
}

/** Each open event that the extra id validates puts a sentence before the new id. */
const createdId: Reply<string> = (body) =>
    /^(?:Validated event\.|Event already validated\.)*([1-9]\d*)$/.exec(body.trim())?.[1];

/** See {@link PandoraClient.createEvent}. */
export async function createEvent(api: Api, event: NewEvent): Promise<string> {
    checkKeys("event", event, [...SHARED_KEYS, "text", "source", "tags", "extraId", "customData"]);
    const values = {
        0: checkFilled("text", event.text, TEXT_BYTES),
        3: checkChoice("status", event.status ?? "new", STATUSES),
        5: TYPES[checkChoice("type", event.type ?? "unknown", TYPES)],
        6: checkChoice("severity", event.severity ?? "informational", SEVERITIES),
        14: checkText("source", event.source ?? "", SHORT_BYTES),
        15: tagsOf(event.tags ?? []),
        16: event.customData === undefined ? "" : customDataOf(event.customData),
        18: checkText("extraId", event.extraId ?? "", SHORT_BYTES),
    };
    // The console stores a group and a module that do not exist.
    const groupId = await findGroup(api, event.groupId);
    const { agent, module } = await subjectOf(api, event);
    const slots = slotsOf(22, { ...values, 1: groupId, 2: agent?.id ?? module?.agentId ?? 0, 7: module?.id });
    return api.set({ op2: "create_event", slots }, createdId);
}

/** See {@link PandoraClient.addEventComment}. */
export async function addEventComment(api: Api, eventId: Id, comment: string): Promise<void> {
    const slots = [checkFilled("comment", comment, TEXT_BYTES)];
    const id = checkId("eventId", eventId);
    if (/[\u{10000}-\u{10ffff}]/u.test(comment) && !(await api.release()).modern) {
        throw invalid("comment", 'holds an emoji or the like, which 772 stores as "??"; remove it');
    }
    await api.set({ op2: "add_event_comment", id, slots }, said("1"));
}

/** See {@link PandoraClient.validateEvent}. */
export async function validateEvent(api: Api, eventId: Id): Promise<void> {
    const validated = said("Validated event.", "Event already validated.");
    await api.set({ op2: "validate_event_by_id", id: checkId("eventId", eventId) }, validated);
}

async function subjectOf(api: Api, about: EventQuery): Promise<{ agent?: Agent; module?: Module }> {
    const agent = about.agent === undefined ? undefined : await findAgent(api, about.agent);
    const module = about.module === undefined ? undefined : await findModule(api, about.module);
    if (agent && module && module.agentId !== agent.id) throw invalid("module", `does not belong to agent ${agent.id}`);
    return { agent, module };
}

function slotsOf(length: number, filled: Record<number, Slot | undefined>): Slot[] {
    return Array.from({ length }, (_, at) => filled[at] ?? "");
}

function tagsOf(tags: unknown): string {
    if (!Array.isArray(tags) || tags.some((tag) => typeof tag !== "string" || tag === "" || tag.includes(","))) {
        throw invalid("tags", "must be a list of names without commas");
    }
    return checkText("tags", tags.join(), TEXT_BYTES);
}

/** The JSON is stored raw, yet entity-decoded when read, so `&` goes as a JSON escape. */
function customDataOf(data: unknown): string {
    const pairs = z.record(z.string(), z.string()).safeParse(data).data;
    if (!pairs) throw invalid("customData", "must be an object whose values are strings");
    const bytes = Buffer.from(JSON.stringify(pairs).replaceAll("&", "\\u0026"));
    if (bytes.length > TEXT_BYTES) throw invalid("customData", `would be cut at ${TEXT_BYTES} bytes; shorten it`);
    return bytes.toString("base64");
}
