/** What {@link PandoraClient} takes and gives. Nothing here depends on a library. */
import type { Slot } from "./text";

/** The console's id of an object: a number, or its digits, as a Pulumi output holds them. */
export type Id = string | number;

/** An agent, alert template or cluster, by id or by its whole name. An agent's alias is not its name. */
export type Ref = Id | { name: string };

/** A module, by id or by its name and its agent's name. */
export type ModuleRef = Id | { agent: string; name: string };

/** What a console runs. */
export interface ConsoleInfo {
    /** As the console reports it: `v7.0NG.776`, or `1.0.0` for Pandora Open. */
    version: string;
    /** Such as `PC240328`. */
    build: string;
    /** `community` is 7.0NG without Enterprise; `open` is Pandora Open. */
    edition: "enterprise" | "community" | "open";
}

/** The state of a module or a cluster. */
export type Status = "normal" | "critical" | "warning" | "unknown" | "not_started";

/** A module's value at one moment. */
export interface DataPoint {
    /** Whole seconds. */
    time: Date;
    /** Text for a module of a string type, otherwise a number. */
    value: number | string;
}

/** The latest value of a module. */
export interface LastValue extends DataPoint {
    /** The module's state now. */
    status: Status;
}

/** The last `period` seconds, or from one moment to another, both included. `to` is now by default. */
export type TimeRange = { period: number } | { from: Date; to?: Date };

/** How grave an event is. */
export type Severity = "maintenance" | "informational" | "normal" | "warning" | "critical" | "minor" | "major";

/** How far an event has been dealt with. */
export type EventStatus = "new" | "validated" | "in_process";

/** What caused an event, in the console's words. */
export type EventType =
    | "unknown"
    | "system"
    | "error"
    | "configuration_change"
    | "new_agent"
    | "recon_host_detected"
    | "ncm"
    | "alert_fired"
    | "alert_recovered"
    | "alert_ceased"
    | "alert_manual_validation"
    | "going_unknown"
    | "going_up_normal"
    | "going_up_warning"
    | "going_up_critical"
    | "going_down_normal"
    | "going_down_warning"
    | "going_down_critical";

/** An event to create. */
export interface NewEvent {
    /** What happened. */
    text: string;
    /** The group whose users see the event; 0 is All. */
    groupId: Id;
    /** The agent that it is about. By default the module's agent, or none. */
    agent?: Ref;
    /** The module that it is about. */
    module?: ModuleRef;
    /** `informational` by default. */
    severity?: Severity;
    /** `new` by default. */
    status?: EventStatus;
    /** `unknown` by default. */
    type?: EventType;
    /** Who reports it. The product's name by default. */
    source?: string;
    /** Names of tags, without commas. They need not exist. */
    tags?: readonly string[];
    /** A key of your own. The console validates every open event that has the same one. */
    extraId?: string;
    /** Pairs that the console shows with the event. */
    customData?: Readonly<Record<string, string>>;
}

/** An event as the console holds it. */
export interface PandoraEvent {
    /** For {@link PandoraClient.addEventComment} and {@link PandoraClient.validateEvent}. */
    id: string;
    /** When it was created. */
    time: Date;
    /** What happened. */
    text: string;
    /** The group whose users see it. */
    groupId: string;
    /** Absent if it is about no agent. */
    agentId?: string;
    /** Absent if it is about no module. */
    moduleId?: string;
    /** A number that the console has no name for reads as `maintenance`, as it is drawn there. */
    severity: Severity;
    /** How far it has been dealt with. */
    status: EventStatus;
    /** A type that this package does not know reads as `unknown`. */
    type: EventType;
    /** Who reported it. */
    source: string;
    /** The names of its tags. */
    tags: string[];
    /** The user it is assigned to, if any. */
    owner?: string;
    /** The reporter's own key, if any. */
    extraId?: string;
    /** Absent unless the event holds a JSON object. */
    customData?: Record<string, unknown>;
}

/** Which events to list. An event must meet every condition that is given. */
export interface EventQuery {
    /** Only events of this severity. */
    severity?: Severity;
    /** Only events with this status. `not_validated` is `new` or `in_process`. */
    status?: EventStatus | "not_validated";
    /** Only events of this type. */
    type?: EventType;
    /** Only events of this very group, without its subgroups. */
    groupId?: Id;
    /** Only events about this agent. */
    agent?: Ref;
    /** Only events about this module. */
    module?: ModuleRef;
    /** Only events whose text holds this, ignoring case. There are no wildcards. */
    search?: string;
    /** Only events from this moment on. */
    from?: Date;
    /** Only events up to this moment. */
    to?: Date;
    /** The most events to give; 100 by default. */
    limit?: number;
}

/** How many there are in all, and in each state. */
export type StatusCounts = Record<"total" | "normal" | "warning" | "critical" | "unknown" | "notStarted", number>;

/** The totals of everything that the account can see. */
export interface TacticalView {
    /** Enabled agents, by their worst module. */
    agents: StatusCounts;
    /** Enabled modules. */
    modules: StatusCounts;
    /** Alerts on modules, and how many of them have fired. */
    alerts: { total: number; fired: number };
}

/** The parameters of {@link PandoraClient.call}. Give text as it is: it is escaped for you. */
export interface CallOptions {
    /** The API's `id`. */
    id?: string | number;
    /** The API's `id2`. */
    id2?: string | number;
    /** The positional values of `other`. Send every one that the call has: a missing one is often stored as NULL. */
    slots?: readonly Slot[];
    /** In place of `slots`, for the few calls that take one value and no separator. */
    other?: string;
    /** The API's `return_type`. Only `json` gives all text back exactly, and many calls ignore it. */
    format?: "json" | "csv" | "csv_head" | "string";
}
