// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";

export interface DowntimeArgs {
    /** The downtime's name. Defaults to the Pulumi name. */
    name?: pulumi.Input<string>;
    /** What it does. `quiet` keeps modules collecting data, without events or alerts; the others switch off agents, their alerts, or modules. A change replaces the object. */
    type: pulumi.Input<"quiet" | "disable_agents" | "disable_agents_alerts" | "disable_agent_modules">;
    /** The agents that it covers. Only when `type` is `"disable_agents"`, `"disable_agents_alerts"`. If omitted, it is left as it is. Without the extension: adding updates; removing replaces the object. */
    agentIds?: pulumi.Input<readonly pulumi.Input<string | number>[]>;
    /** The modules that it covers. Without the extension they are read back only for the type `quiet`. Only when `type` is `"quiet"`, `"disable_agent_modules"`. If omitted, it is left as it is. Without the extension: adding updates; removing replaces the object. */
    moduleIds?: pulumi.Input<readonly pulumi.Input<string | number>[]>;
    /** How often it comes. `cron` needs the console extension. Default: `"once"`. */
    repeat?: pulumi.Input<"once" | "weekly" | "monthly" | "cron">;
    /** When it starts, with the zone: `2030-01-15T22:00:00Z`. Only when `repeat` is `"once"`. */
    start?: pulumi.Input<string>;
    /** When it ends, with the zone. Only when `repeat` is `"once"`. */
    end?: pulumi.Input<string>;
    /** The days on which it starts. Only when `repeat` is `"weekly"`. */
    days?: pulumi.Input<
        readonly pulumi.Input<"monday" | "tuesday" | "wednesday" | "thursday" | "friday" | "saturday" | "sunday">[]
    >;
    /** The day of the month on which it starts. Only when `repeat` is `"monthly"`. */
    firstDay?: pulumi.Input<number>;
    /** The day of the month on which it ends. Only when `repeat` is `"monthly"`. */
    lastDay?: pulumi.Input<number>;
    /** The time at which it starts, on the server's clock. Only when `repeat` is `"weekly"`, `"monthly"`. */
    from?: pulumi.Input<string>;
    /** The time at which it ends. In a weekly one, a time before `from` is on the next day. Only when `repeat` is `"weekly"`, `"monthly"`. */
    to?: pulumi.Input<string>;
    /** The minutes at which it starts, as a cron expression on the server's clock: `30 2 * * 0`. Only when `repeat` is `"cron"`. Needs the console extension. */
    startCron?: pulumi.Input<string>;
    /** The minutes at which it ends, as a cron expression. Only when `repeat` is `"cron"`. Needs the console extension. */
    endCron?: pulumi.Input<string>;
    /** Free text about the downtime. */
    description?: pulumi.Input<string>;
    /** The group that owns it. Omit it for all. It does not choose the targets. */
    groupId?: pulumi.Input<string | number>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * A scheduled time in which agents, modules or alerts are off or quiet.
 *
 * ```ts
 * new pandora.Downtime("example", {
 *     name: "Patch night",
 *     type: "disable_agents_alerts",
 *     agentIds: [host.id],
 *     repeat: "weekly",
 *     days: ["sunday"],
 *     from: "02:00",
 *     to: "04:00",
 * });
 * ```
 */
export class Downtime extends PandoraResource {
    /** The downtime's name. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;
    /** What it does. `quiet` keeps modules collecting data, without events or alerts; the others switch off agents, their alerts, or modules. */
    declare readonly type: pulumi.Output<
        "quiet" | "disable_agents" | "disable_agents_alerts" | "disable_agent_modules"
    >;
    /** The agents that it covers. */
    declare readonly agentIds: pulumi.Output<string[] | undefined>;
    /** The modules that it covers. Without the extension they are read back only for the type `quiet`. */
    declare readonly moduleIds: pulumi.Output<string[] | undefined>;
    /** How often it comes. `cron` needs the console extension. */
    declare readonly repeat: pulumi.Output<"once" | "weekly" | "monthly" | "cron">;
    /** When it starts, with the zone: `2030-01-15T22:00:00Z`. */
    declare readonly start: pulumi.Output<string | undefined>;
    /** When it ends, with the zone. */
    declare readonly end: pulumi.Output<string | undefined>;
    /** The days on which it starts. */
    declare readonly days: pulumi.Output<
        ("monday" | "tuesday" | "wednesday" | "thursday" | "friday" | "saturday" | "sunday")[] | undefined
    >;
    /** The day of the month on which it starts. */
    declare readonly firstDay: pulumi.Output<number | undefined>;
    /** The day of the month on which it ends. */
    declare readonly lastDay: pulumi.Output<number | undefined>;
    /** The time at which it starts, on the server's clock. */
    declare readonly from: pulumi.Output<string | undefined>;
    /** The time at which it ends. In a weekly one, a time before `from` is on the next day. */
    declare readonly to: pulumi.Output<string | undefined>;
    /** The minutes at which it starts, as a cron expression on the server's clock: `30 2 * * 0`. */
    declare readonly startCron: pulumi.Output<string | undefined>;
    /** The minutes at which it ends, as a cron expression. */
    declare readonly endCron: pulumi.Output<string | undefined>;
    /** Free text about the downtime. */
    declare readonly description: pulumi.Output<string | undefined>;
    /** The group that owns it. Omit it for all. It does not choose the targets. */
    declare readonly groupId: pulumi.Output<string | undefined>;

    constructor(name: string, args: DowntimeArgs, opts?: pulumi.CustomResourceOptions) {
        super("Downtime", name, args, opts);
    }
}
