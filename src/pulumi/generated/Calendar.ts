// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";

export interface CalendarArgs {
    /** The calendar's name. Defaults to the Pulumi name. */
    name?: pulumi.Input<string>;
    /** Free text about the calendar. */
    description?: pulumi.Input<string>;
    /** The group that may use it. Omit it for all. */
    groupId?: pulumi.Input<string | number>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * A set of special days. A `SpecialDay` joins it and an `AlertTemplate` heeds it, each by its `calendarId`.
 *
 * **Needs the console extension** and the setting `pandorafms:extension`.
 *
 * ```ts
 * new pandora.Calendar("example", { name: "Madrid office" });
 * ```
 */
export class Calendar extends PandoraResource {
    /** The calendar's name. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;
    /** Free text about the calendar. */
    declare readonly description: pulumi.Output<string | undefined>;
    /** The group that may use it. Omit it for all. */
    declare readonly groupId: pulumi.Output<string | undefined>;

    constructor(name: string, args?: CalendarArgs, opts?: pulumi.CustomResourceOptions) {
        super("Calendar", name, args, opts);
    }
}
