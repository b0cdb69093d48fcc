/** `pulumi-pandorafms/client`: the External API for scripts and pipelines, without Pulumi. */
export { PandoraClient } from "./client";
export { PandoraError } from "./errors";
export { raw } from "./text";
export type { Fault } from "./errors";
export type { SettingsInput } from "./settings";
export type { Slot } from "./text";
export type {
    CallOptions,
    ConsoleInfo,
    DataPoint,
    EventQuery,
    EventStatus,
    EventType,
    Id,
    LastValue,
    ModuleRef,
    NewEvent,
    PandoraEvent,
    Ref,
    Severity,
    Status,
    StatusCounts,
    TacticalView,
    TimeRange,
} from "./types";
