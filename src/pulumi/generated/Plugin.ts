// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";
import type * as types from "./objects";

export interface PluginArgs {
    /** The plugin's name. Defaults to the Pulumi name. */
    name?: pulumi.Input<string>;
    /** What it checks. */
    description?: pulumi.Input<string>;
    /** The program that the server runs. It must be on each server that runs the plugin's modules. */
    command: pulumi.Input<string>;
    /** Its arguments, which go to a shell. `_field1_` stands for a module's field 1, and `_address_` for its agent's address. */
    parameters?: pulumi.Input<string>;
    /** A `standard` plugin prints its value. A `nagios` plugin tells its status by its exit code. Default: `"standard"`. */
    type?: pulumi.Input<"standard" | "nagios">;
    /** Seconds before the server ends a run. The server's `plugin_timeout` counts instead if it is shorter, or if this is 0. Default: `15`. */
    timeout?: pulumi.Input<number>;
    /** The values that each module gives it. */
    fields?: pulumi.Input<readonly pulumi.Input<types.PluginField>[]>;
    /** By number, the value of a field that a module leaves out. All are secret, since any may be a password. Secret. */
    defaults?: pulumi.Input<Record<string, pulumi.Input<string>>>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * A program that the server runs for each `PluginModule` that names it.
 *
 * **Needs the console extension** and the setting `pandorafms:extension`.
 *
 * ```ts
 * new pandora.Plugin("example", {
 *     name: "Queue length",
 *     command: "/opt/checks/queue-length",
 *     parameters: "--host '_field1_' --token '_field2_'",
 *     fields: [
 *         { number: 1, description: "Host" },
 *         { number: 2, description: "Token", hidden: true },
 *     ],
 *     defaults: { 1: "_address_", 2: config.requireSecret("queueToken") },
 * });
 * ```
 */
export class Plugin extends PandoraResource {
    /** The plugin's name. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;
    /** What it checks. */
    declare readonly description: pulumi.Output<string | undefined>;
    /** The program that the server runs. It must be on each server that runs the plugin's modules. */
    declare readonly command: pulumi.Output<string>;
    /** Its arguments, which go to a shell. `_field1_` stands for a module's field 1, and `_address_` for its agent's address. */
    declare readonly parameters: pulumi.Output<string | undefined>;
    /** A `standard` plugin prints its value. A `nagios` plugin tells its status by its exit code. */
    declare readonly type: pulumi.Output<"standard" | "nagios">;
    /** Seconds before the server ends a run. The server's `plugin_timeout` counts instead if it is shorter, or if this is 0. */
    declare readonly timeout: pulumi.Output<number>;
    /** The values that each module gives it. */
    declare readonly fields: pulumi.Output<pulumi.Unwrap<types.PluginField>[] | undefined>;
    /** By number, the value of a field that a module leaves out. All are secret, since any may be a password. */
    declare readonly defaults: pulumi.Output<Record<string, string> | undefined>;

    constructor(name: string, args: PluginArgs, opts?: pulumi.CustomResourceOptions) {
        super("Plugin", name, args, opts);
    }
}
