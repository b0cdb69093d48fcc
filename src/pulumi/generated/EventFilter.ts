// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";

export interface EventFilterArgs {
    /** The filter's name. Defaults to the Pulumi name. */
    name?: pulumi.Input<string>;
    /** The group that may use it. Omit it for all. */
    groupId?: pulumi.Input<string | number>;
    /** Only events of this group. */
    eventGroupId?: pulumi.Input<string | number>;
    /** Only events of this type. */
    eventType?: pulumi.Input<
        | "critical"
        | "warning"
        | "normal"
        | "unknown"
        | "going_unknown"
        | "alert_fired"
        | "alert_recovered"
        | "alert_ceased"
        | "alert_manual_validation"
        | "new_agent"
        | "recon_host_detected"
        | "system"
        | "error"
        | "configuration_change"
        | "ncm"
    >;
    /** Only events of this severity. Default: `"any"`. */
    severity?: pulumi.Input<
        | "any"
        | "maintenance"
        | "informational"
        | "normal"
        | "minor"
        | "warning"
        | "major"
        | "critical"
        | "not_normal"
        | "critical_or_normal"
        | "warning_or_critical"
    >;
    /** Only events with this status. 772 lacks `not_in_process`. Default: `"any"`. */
    status?: pulumi.Input<"any" | "new" | "validated" | "in_process" | "not_validated" | "not_in_process">;
    /** Only events whose text contains this. Without the extension: once set, it cannot be removed, and it is read back without `;`, line breaks and tags. */
    search?: pulumi.Input<string>;
    /** Only events of this agent. */
    agentId?: pulumi.Input<string | number>;
    /** Only events of this module. */
    moduleId?: pulumi.Input<string | number>;
    /** Events on a page. Default: `20`. */
    pageSize?: pulumi.Input<20 | 25 | 50 | 100 | 200 | 500>;
    /** Only events of the last so many seconds, in whole hours. 0 is any age. Default: `28800`. */
    maxAge?: pulumi.Input<number>;
    /** Only events that the user with this login validated. The user must have a grant. */
    validatedBy?: pulumi.Input<string>;
    /** Shows repeated events as one. */
    groupRepeats?: pulumi.Input<boolean>;
    /** Only events from this day on, as `YYYY-MM-DD`. */
    fromDate?: pulumi.Input<string>;
    /** Only events up to this day. */
    toDate?: pulumi.Input<string>;
    /** Only events with these tags. */
    withTagIds?: pulumi.Input<readonly pulumi.Input<string | number>[]>;
    /** Only events without these tags. */
    withoutTagIds?: pulumi.Input<readonly pulumi.Input<string | number>[]>;
    /** Whether the events of alerts are shown. Default: `"include"`. */
    alertEvents?: pulumi.Input<"include" | "exclude" | "only">;
    /** Only events from this source. Without the extension: once set, it cannot be removed, and it is read back without `;`, line breaks and tags. */
    source?: pulumi.Input<string>;
    /** Only events with this extra id. Without the extension: once set, it cannot be removed, and it is read back without `;`, line breaks and tags. */
    extraId?: pulumi.Input<string>;
    /** Only events with a comment that contains this. Without the extension: once set, it cannot be removed, and it is read back without `;`, line breaks and tags. */
    comment?: pulumi.Input<string>;
    /** Only events whose text does not contain `search`. Needs the console extension. If omitted, it is left as it is. */
    invertSearch?: pulumi.Input<boolean>;
    /** Also the events of the groups inside `eventGroupId`. Needs the console extension. If omitted, it is left as it is. */
    includeSubgroups?: pulumi.Input<boolean>;
    /** Also the events of agents that have `eventGroupId` as a secondary group. Needs the console extension. If omitted, it is left as it is. */
    includeSecondaryGroups?: pulumi.Input<boolean>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * A saved filter for the event list.
 *
 * ```ts
 * new pandora.EventFilter("example", { name: "Open problems", severity: "warning_or_critical", status: "not_validated" });
 * ```
 */
export class EventFilter extends PandoraResource {
    /** The filter's name. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;
    /** The group that may use it. Omit it for all. */
    declare readonly groupId: pulumi.Output<string | undefined>;
    /** Only events of this group. */
    declare readonly eventGroupId: pulumi.Output<string | undefined>;
    /** Only events of this type. */
    declare readonly eventType: pulumi.Output<
        | "critical"
        | "warning"
        | "normal"
        | "unknown"
        | "going_unknown"
        | "alert_fired"
        | "alert_recovered"
        | "alert_ceased"
        | "alert_manual_validation"
        | "new_agent"
        | "recon_host_detected"
        | "system"
        | "error"
        | "configuration_change"
        | "ncm"
        | undefined
    >;
    /** Only events of this severity. */
    declare readonly severity: pulumi.Output<
        | "any"
        | "maintenance"
        | "informational"
        | "normal"
        | "minor"
        | "warning"
        | "major"
        | "critical"
        | "not_normal"
        | "critical_or_normal"
        | "warning_or_critical"
    >;
    /** Only events with this status. 772 lacks `not_in_process`. */
    declare readonly status: pulumi.Output<
        "any" | "new" | "validated" | "in_process" | "not_validated" | "not_in_process"
    >;
    /** Only events whose text contains this. */
    declare readonly search: pulumi.Output<string | undefined>;
    /** Only events of this agent. */
    declare readonly agentId: pulumi.Output<string | undefined>;
    /** Only events of this module. */
    declare readonly moduleId: pulumi.Output<string | undefined>;
    /** Events on a page. */
    declare readonly pageSize: pulumi.Output<20 | 25 | 50 | 100 | 200 | 500>;
    /** Only events of the last so many seconds, in whole hours. 0 is any age. */
    declare readonly maxAge: pulumi.Output<number>;
    /** Only events that the user with this login validated. The user must have a grant. */
    declare readonly validatedBy: pulumi.Output<string | undefined>;
    /** Shows repeated events as one. */
    declare readonly groupRepeats: pulumi.Output<boolean | undefined>;
    /** Only events from this day on, as `YYYY-MM-DD`. */
    declare readonly fromDate: pulumi.Output<string | undefined>;
    /** Only events up to this day. */
    declare readonly toDate: pulumi.Output<string | undefined>;
    /** Only events with these tags. */
    declare readonly withTagIds: pulumi.Output<string[] | undefined>;
    /** Only events without these tags. */
    declare readonly withoutTagIds: pulumi.Output<string[] | undefined>;
    /** Whether the events of alerts are shown. */
    declare readonly alertEvents: pulumi.Output<"include" | "exclude" | "only">;
    /** Only events from this source. */
    declare readonly source: pulumi.Output<string | undefined>;
    /** Only events with this extra id. */
    declare readonly extraId: pulumi.Output<string | undefined>;
    /** Only events with a comment that contains this. */
    declare readonly comment: pulumi.Output<string | undefined>;
    /** Only events whose text does not contain `search`. */
    declare readonly invertSearch: pulumi.Output<boolean | undefined>;
    /** Also the events of the groups inside `eventGroupId`. */
    declare readonly includeSubgroups: pulumi.Output<boolean | undefined>;
    /** Also the events of agents that have `eventGroupId` as a secondary group. */
    declare readonly includeSecondaryGroups: pulumi.Output<boolean | undefined>;

    constructor(name: string, args?: EventFilterArgs, opts?: pulumi.CustomResourceOptions) {
        super("EventFilter", name, args, opts);
    }
}
