// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";

export interface EventResponseArgs {
    /** The response's name. Defaults to the Pulumi name. */
    name?: pulumi.Input<string>;
    /** Whether it runs a command or opens a page. */
    type: pulumi.Input<"command" | "url">;
    /** The command line or address, with macros such as `_agent_address_`. */
    target: pulumi.Input<string>;
    /** Free text about the response. */
    description?: pulumi.Input<string>;
    /** The group that may use it. Omit it for all. */
    groupId?: pulumi.Input<string | number>;
    /** Values to ask the operator for, joined by commas. Each becomes a macro, `_name_`. Without the extension: once set, it cannot be removed. */
    parameters?: pulumi.Input<string>;
    /** Opens a new window in place of a dialog. Default: `false`. */
    newWindow?: pulumi.Input<boolean>;
    /** The dialog's width in pixels. Default: `620`. Only when `newWindow` is `false`. */
    width?: pulumi.Input<number>;
    /** The dialog's height in pixels. Default: `500`. Only when `newWindow` is `false`. */
    height?: pulumi.Input<number>;
    /** Seconds that a command may run. Default: `90`. */
    timeout?: pulumi.Input<number>;
    /** The server that runs the command; see `getServers`. Omit it for the console's machine. Only when `type` is `"command"`. Needs Enterprise or Pandora Open. */
    serverId?: pulumi.Input<string | number>;
    /** Shows the command line above its output. Needs the console extension. If omitted, it is left as it is. */
    showCommand?: pulumi.Input<boolean>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * A command or link that operators can run from an event.
 *
 * ```ts
 * new pandora.EventResponse("example", { name: "Runbook", type: "url", target: "https://wiki.example.com/_agent_alias_", newWindow: true });
 * ```
 */
export class EventResponse extends PandoraResource {
    /** The response's name. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;
    /** Whether it runs a command or opens a page. */
    declare readonly type: pulumi.Output<"command" | "url">;
    /** The command line or address, with macros such as `_agent_address_`. */
    declare readonly target: pulumi.Output<string>;
    /** Free text about the response. */
    declare readonly description: pulumi.Output<string | undefined>;
    /** The group that may use it. Omit it for all. */
    declare readonly groupId: pulumi.Output<string | undefined>;
    /** Values to ask the operator for, joined by commas. Each becomes a macro, `_name_`. */
    declare readonly parameters: pulumi.Output<string | undefined>;
    /** Opens a new window in place of a dialog. */
    declare readonly newWindow: pulumi.Output<boolean>;
    /** The dialog's width in pixels. */
    declare readonly width: pulumi.Output<number | undefined>;
    /** The dialog's height in pixels. */
    declare readonly height: pulumi.Output<number | undefined>;
    /** Seconds that a command may run. */
    declare readonly timeout: pulumi.Output<number>;
    /** The server that runs the command; see `getServers`. Omit it for the console's machine. */
    declare readonly serverId: pulumi.Output<string | undefined>;
    /** Shows the command line above its output. */
    declare readonly showCommand: pulumi.Output<boolean | undefined>;

    constructor(name: string, args: EventResponseArgs, opts?: pulumi.CustomResourceOptions) {
        super("EventResponse", name, args, opts);
    }
}
