// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";
import type * as types from "./objects";

export interface PluginModuleArgs {
    /** The agent that holds the module. A change replaces the object. */
    agentId: pulumi.Input<string | number>;
    /** The module's name, unique on its agent. Defaults to the Pulumi name. A change replaces the object. */
    name?: pulumi.Input<string>;
    /** The kind of value. A `_proc` type is up or down, an `_inc` type stores a counter's change per second, and `_inc_abs` its change since the last value. An `async` type never goes unknown, and returns to normal after two intervals without a value. Default: `"generic_data"`. A change replaces the object. */
    type?: pulumi.Input<
        | "generic_data"
        | "generic_proc"
        | "generic_data_string"
        | "generic_data_inc"
        | "generic_data_inc_abs"
        | "async_proc"
        | "async_data"
        | "async_string"
    >;
    /** The server plugin to run; see `Plugin` and `getPlugin`. */
    pluginId: pulumi.Input<string | number>;
    /** The plugin's fields by number, 1 for `_field1_`. Those left out have the plugin's default. All are secret, since any may be a password. Secret. */
    fields?: pulumi.Input<Record<string, pulumi.Input<string>>>;
    /** The `_target_ip_` macro, as it stands here: `auto` reaches the plugin as that word. For the agent's address, use `_address_` in `fields`. Default: `"auto"`. */
    target?: pulumi.Input<string>;
    /** The `_target_port_` macro. */
    port?: pulumi.Input<number>;
    /** A user name that is stored with the module. Current servers do not pass it to the plugin: use `fields`. Without the extension: once set, it cannot be removed. */
    user?: pulumi.Input<string>;
    /** A password that is stored with the module. Current servers do not pass it to the plugin: use `fields`. Secret. Without the extension: once set, it cannot be removed. */
    password?: pulumi.Input<string>;
    /** The `_plugin_parameters_` macro. Without the extension: once set, it cannot be removed. */
    parameters?: pulumi.Input<string>;
    /** An SNMP community that is stored with the module. Current servers do not pass it to the plugin: use `fields`. If omitted, it is left as it is. Secret. Without the extension: once set, it cannot be removed. */
    community?: pulumi.Input<string>;
    /** An OID that is stored with the module. Current servers do not pass it to the plugin: use `fields`. If omitted, it is left as it is. Without the extension: once set, it cannot be removed. */
    oid?: pulumi.Input<string>;
    /** Free text about the module. */
    description?: pulumi.Input<string>;
    /** Seconds between checks. 0 is the agent's interval. A new one takes effect when the old one has run out. After two without data, the module is unknown. Default: `300`. */
    interval?: pulumi.Input<number>;
    /** When the status is warning. */
    warning?: pulumi.Input<types.ModuleWarning>;
    /** When the status is critical. Without a range, a `_proc` or `keep_alive` type is critical at 0 and no other type ever is. */
    critical?: pulumi.Input<types.ModuleCritical>;
    /** Stops the check. Default: `false`. */
    disabled?: pulumi.Input<boolean>;
    /** Keeps past values. Those of an asynchronous type are kept in any case. Default: `true`. */
    history?: pulumi.Input<boolean>;
    /** The module group that it is listed under. */
    moduleGroupId?: pulumi.Input<string | number>;
    /** The module's tags. Without the extension, only those once declared here are ever removed. Without the extension: it cannot be read back. */
    tagIds?: pulumi.Input<readonly pulumi.Input<string | number>[]>;
    /** Each value is multiplied by this (post process), before limits and thresholds apply. 0 leaves values as they are. */
    multiplier?: pulumi.Input<number>;
    /** Values below this are discarded. A negative one needs `maxValue` too, or all values above 0 are discarded. */
    minValue?: pulumi.Input<number>;
    /** Values above this are discarded, and so are those below `minValue`, which is 0 if omitted. */
    maxValue?: pulumi.Input<number>;
    /** An identifier for other systems. */
    customId?: pulumi.Input<string>;
    /** Custom macros for the text of alerts, such as `{ _runbook_: "https://example.com/web" }`. They do not reach a plugin. */
    macros?: pulumi.Input<Record<string, pulumi.Input<string>>>;
    /** Protection against a status that flaps. */
    flipFlop?: pulumi.Input<types.ModuleFlipFlop>;
    /** Raises an event when the module goes unknown. Default: `true`. Without the extension: it cannot be read back. */
    unknownEvents?: pulumi.Input<boolean>;
    /** Keeps the last status when data stops coming. Needs 776 or later, or Pandora Open. Without the extension: it cannot be read back. */
    ignoreUnknown?: pulumi.Input<boolean>;
    /** The status turns critical after this many intervals in warning. 0 is never. Without the extension, it needs 776 or later, or Pandora Open. Without the extension: it cannot be read back. */
    escalateAfter?: pulumi.Input<number>;
    /** What the console shows after each value, such as `ms`. `_timeticks_` shows SNMP ticks as a duration. Needs the console extension. If omitted, it is left as it is. */
    unit?: pulumi.Input<string>;
    /** What operators should do. The console shows it with the module and with its events. */
    instructions?: pulumi.Input<types.ModuleInstructions>;
    /** When the check may run, by the server's clock: minute, hour, day, month and weekday (0 is Sunday), each `*`, a number or one range. `"* 8-18 * * 1-5"` is office hours, and `""` is always. Needs the console extension. If omitted, it is left as it is. */
    schedule?: pulumi.Input<string>;
    /** Seconds that a network, SNMP or web check waits for an answer. 0 is the server's setting. Needs the console extension. If omitted, it is left as it is. */
    timeout?: pulumi.Input<number>;
    /** How often a network or SNMP check is tried before it counts as failed. 0 is the server's setting. A web check runs its script this many times, and one failed `check_string` fails it. Needs the console extension. If omitted, it is left as it is. */
    retries?: pulumi.Input<number>;
    /** Keeps the current value up to date, but raises no events and fires no alerts. What a quiet downtime does is no drift. Needs the console extension. If omitted, it is left as it is. */
    quiet?: pulumi.Input<boolean>;
    /** The name of its category. One that the console lacks is added, and stays when no module has it any more. Needs the console extension. If omitted, it is left as it is. */
    category?: pulumi.Input<string>;
    /** The module of the same agent that it is listed under, or 0 for none. The console deletes a module along with its parent. Saving the module's web form drops the parent, which is drift. Needs the console extension. If omitted, it is left as it is. */
    parentId?: pulumi.Input<string | number>;
    /** Thresholds that follow the module's history. Only Enterprise's server works them out, and it overwrites `warning` and `critical`, which is no drift. */
    dynamicThresholds?: pulumi.Input<types.ModuleDynamicThresholds>;
    /** Has Enterprise's anomaly detection (MADE) watch the values. 772 lacks it. Needs the console extension. If omitted, it is left as it is. */
    anomalyDetection?: pulumi.Input<boolean>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * A check that the server runs through one of its plugins.
 *
 * ```ts
 * new pandora.PluginModule("example", {
 *     agentId: host.id,
 *     name: "DNS",
 *     type: "generic_proc",
 *     pluginId: pandora.getPluginOutput({ name: "DNS Plugin" }).id,
 *     fields: { 1: "192.0.2.10", 2: "example.com", 3: "192.0.2.53" },
 * });
 * ```
 */
export class PluginModule extends PandoraResource {
    /** The agent that holds the module. */
    declare readonly agentId: pulumi.Output<string>;
    /** The module's name, unique on its agent. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;
    /** The kind of value. A `_proc` type is up or down, an `_inc` type stores a counter's change per second, and `_inc_abs` its change since the last value. An `async` type never goes unknown, and returns to normal after two intervals without a value. */
    declare readonly type: pulumi.Output<
        | "generic_data"
        | "generic_proc"
        | "generic_data_string"
        | "generic_data_inc"
        | "generic_data_inc_abs"
        | "async_proc"
        | "async_data"
        | "async_string"
    >;
    /** The server plugin to run; see `Plugin` and `getPlugin`. */
    declare readonly pluginId: pulumi.Output<string>;
    /** The plugin's fields by number, 1 for `_field1_`. Those left out have the plugin's default. All are secret, since any may be a password. */
    declare readonly fields: pulumi.Output<Record<string, string> | undefined>;
    /** The `_target_ip_` macro, as it stands here: `auto` reaches the plugin as that word. For the agent's address, use `_address_` in `fields`. */
    declare readonly target: pulumi.Output<string>;
    /** The `_target_port_` macro. */
    declare readonly port: pulumi.Output<number | undefined>;
    /** A user name that is stored with the module. Current servers do not pass it to the plugin: use `fields`. */
    declare readonly user: pulumi.Output<string | undefined>;
    /** A password that is stored with the module. Current servers do not pass it to the plugin: use `fields`. */
    declare readonly password: pulumi.Output<string | undefined>;
    /** The `_plugin_parameters_` macro. */
    declare readonly parameters: pulumi.Output<string | undefined>;
    /** An SNMP community that is stored with the module. Current servers do not pass it to the plugin: use `fields`. */
    declare readonly community: pulumi.Output<string | undefined>;
    /** An OID that is stored with the module. Current servers do not pass it to the plugin: use `fields`. */
    declare readonly oid: pulumi.Output<string | undefined>;
    /** Free text about the module. */
    declare readonly description: pulumi.Output<string | undefined>;
    /** Seconds between checks. 0 is the agent's interval. A new one takes effect when the old one has run out. After two without data, the module is unknown. */
    declare readonly interval: pulumi.Output<number>;
    /** When the status is warning. */
    declare readonly warning: pulumi.Output<pulumi.Unwrap<types.ModuleWarning> | undefined>;
    /** When the status is critical. Without a range, a `_proc` or `keep_alive` type is critical at 0 and no other type ever is. */
    declare readonly critical: pulumi.Output<pulumi.Unwrap<types.ModuleCritical> | undefined>;
    /** Stops the check. */
    declare readonly disabled: pulumi.Output<boolean>;
    /** Keeps past values. Those of an asynchronous type are kept in any case. */
    declare readonly history: pulumi.Output<boolean>;
    /** The module group that it is listed under. */
    declare readonly moduleGroupId: pulumi.Output<string | undefined>;
    /** The module's tags. Without the extension, only those once declared here are ever removed. */
    declare readonly tagIds: pulumi.Output<string[] | undefined>;
    /** Each value is multiplied by this (post process), before limits and thresholds apply. 0 leaves values as they are. */
    declare readonly multiplier: pulumi.Output<number | undefined>;
    /** Values below this are discarded. A negative one needs `maxValue` too, or all values above 0 are discarded. */
    declare readonly minValue: pulumi.Output<number | undefined>;
    /** Values above this are discarded, and so are those below `minValue`, which is 0 if omitted. */
    declare readonly maxValue: pulumi.Output<number | undefined>;
    /** An identifier for other systems. */
    declare readonly customId: pulumi.Output<string | undefined>;
    /** Custom macros for the text of alerts, such as `{ _runbook_: "https://example.com/web" }`. They do not reach a plugin. */
    declare readonly macros: pulumi.Output<Record<string, string> | undefined>;
    /** Protection against a status that flaps. */
    declare readonly flipFlop: pulumi.Output<pulumi.Unwrap<types.ModuleFlipFlop> | undefined>;
    /** Raises an event when the module goes unknown. */
    declare readonly unknownEvents: pulumi.Output<boolean | undefined>;
    /** Keeps the last status when data stops coming. */
    declare readonly ignoreUnknown: pulumi.Output<boolean | undefined>;
    /** The status turns critical after this many intervals in warning. 0 is never. */
    declare readonly escalateAfter: pulumi.Output<number | undefined>;
    /** What the console shows after each value, such as `ms`. `_timeticks_` shows SNMP ticks as a duration. */
    declare readonly unit: pulumi.Output<string | undefined>;
    /** What operators should do. The console shows it with the module and with its events. */
    declare readonly instructions: pulumi.Output<pulumi.Unwrap<types.ModuleInstructions> | undefined>;
    /** When the check may run, by the server's clock: minute, hour, day, month and weekday (0 is Sunday), each `*`, a number or one range. `"* 8-18 * * 1-5"` is office hours, and `""` is always. */
    declare readonly schedule: pulumi.Output<string | undefined>;
    /** Seconds that a network, SNMP or web check waits for an answer. 0 is the server's setting. */
    declare readonly timeout: pulumi.Output<number | undefined>;
    /** How often a network or SNMP check is tried before it counts as failed. 0 is the server's setting. A web check runs its script this many times, and one failed `check_string` fails it. */
    declare readonly retries: pulumi.Output<number | undefined>;
    /** Keeps the current value up to date, but raises no events and fires no alerts. What a quiet downtime does is no drift. */
    declare readonly quiet: pulumi.Output<boolean | undefined>;
    /** The name of its category. One that the console lacks is added, and stays when no module has it any more. */
    declare readonly category: pulumi.Output<string | undefined>;
    /** The module of the same agent that it is listed under, or 0 for none. The console deletes a module along with its parent. Saving the module's web form drops the parent, which is drift. */
    declare readonly parentId: pulumi.Output<string | undefined>;
    /** Thresholds that follow the module's history. Only Enterprise's server works them out, and it overwrites `warning` and `critical`, which is no drift. */
    declare readonly dynamicThresholds: pulumi.Output<pulumi.Unwrap<types.ModuleDynamicThresholds> | undefined>;
    /** Has Enterprise's anomaly detection (MADE) watch the values. 772 lacks it. */
    declare readonly anomalyDetection: pulumi.Output<boolean | undefined>;

    constructor(name: string, args: PluginModuleArgs, opts?: pulumi.CustomResourceOptions) {
        super("PluginModule", name, args, opts);
    }
}
