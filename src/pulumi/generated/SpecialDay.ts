// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";

export interface SpecialDayArgs {
    /** The day, as `YYYY-MM-DD`. The year `0001` means every year. A change replaces the object. */
    date: pulumi.Input<string>;
    /** The weekday that templates take it for. On a `holiday` they do not fire. Default: `"holiday"`. Without the extension: a change replaces the object. */
    treatAs?: pulumi.Input<
        "monday" | "tuesday" | "wednesday" | "thursday" | "friday" | "saturday" | "sunday" | "holiday"
    >;
    /** Free text about the day. Without the extension: a change replaces the object, and it is read back without `;`, line breaks and tags. */
    description?: pulumi.Input<string>;
    /** It applies to templates with this `groupId`, whatever group their agents are in. Omit it for all. Without the extension: a change replaces the object. */
    groupId?: pulumi.Input<string | number>;
    /** The name of a calendar that was made in the web console. Default: `"Default"`. A change replaces the object. Without the extension: it cannot be read back. */
    calendar?: pulumi.Input<string>;
    /** The `Calendar` that it is in, in place of `calendar`. Needs the console extension. If omitted, it is left as it is. */
    calendarId?: pulumi.Input<string | number>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * A holiday, or a date that alert templates take for another weekday.
 *
 * ```ts
 * new pandora.SpecialDay("example", { date: "0001-12-25", description: "Christmas" });
 * ```
 */
export class SpecialDay extends PandoraResource {
    /** The day, as `YYYY-MM-DD`. The year `0001` means every year. */
    declare readonly date: pulumi.Output<string>;
    /** The weekday that templates take it for. On a `holiday` they do not fire. */
    declare readonly treatAs: pulumi.Output<
        "monday" | "tuesday" | "wednesday" | "thursday" | "friday" | "saturday" | "sunday" | "holiday"
    >;
    /** Free text about the day. */
    declare readonly description: pulumi.Output<string | undefined>;
    /** It applies to templates with this `groupId`, whatever group their agents are in. Omit it for all. */
    declare readonly groupId: pulumi.Output<string | undefined>;
    /** The name of a calendar that was made in the web console. */
    declare readonly calendar: pulumi.Output<string | undefined>;
    /** The `Calendar` that it is in, in place of `calendar`. */
    declare readonly calendarId: pulumi.Output<string | undefined>;

    constructor(name: string, args: SpecialDayArgs, opts?: pulumi.CustomResourceOptions) {
        super("SpecialDay", name, args, opts);
    }
}
