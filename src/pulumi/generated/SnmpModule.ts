// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";
import type * as types from "./objects";

export interface SnmpModuleArgs {
    /** The agent that holds the module. A change replaces the object. */
    agentId: pulumi.Input<string | number>;
    /** The module's name, unique on its agent. Defaults to the Pulumi name. A change replaces the object. */
    name?: pulumi.Input<string>;
    /** The kind of value. `remote_snmp_inc` stores a counter's change per second. `remote_snmp_proc` is up for the value 1, and down for any other or no answer; without an answer the other types go unknown. Default: `"remote_snmp"`. A change replaces the object. */
    type?: pulumi.Input<"remote_snmp" | "remote_snmp_inc" | "remote_snmp_string" | "remote_snmp_proc">;
    /** The OID to read, in numbers, such as `.1.3.6.1.2.1.1.3.0`. The server rewrites a name as numbers, or disables the module if it lacks the MIB. Without the extension: once set, it cannot be removed. */
    oid: pulumi.Input<string>;
    /** The SNMP version. Default: `"2c"`. */
    version?: pulumi.Input<"1" | "2c" | "3">;
    /** The SNMP community. Only when `version` is `"1"`, `"2c"`. Secret. Without the extension: once set, it cannot be removed. */
    community?: pulumi.Input<string>;
    /** The SNMPv3 user. Only when `version` is `"3"`. Without the extension: once set, it cannot be removed. */
    user?: pulumi.Input<string>;
    /** The SNMPv3 authentication password. Only when `version` is `"3"`. If omitted, it is left as it is. Secret. Without the extension: once set, it cannot be removed. */
    authPassword?: pulumi.Input<string>;
    /** The SNMPv3 authentication method. Default: `"SHA"`. Only when `version` is `"3"`. */
    authMethod?: pulumi.Input<"MD5" | "SHA">;
    /** The SNMPv3 privacy password. Only when `version` is `"3"`. If omitted, it is left as it is. Secret. Without the extension: it cannot be read back. */
    privacyPassword?: pulumi.Input<string>;
    /** The SNMPv3 privacy method. Default: `"AES"`. Only when `version` is `"3"`. Without the extension: it cannot be read back. */
    privacyMethod?: pulumi.Input<"AES" | "DES">;
    /** The SNMPv3 security level. Default: the highest that the given passwords allow. Only when `version` is `"3"`. Without the extension: it cannot be read back. */
    securityLevel?: pulumi.Input<"noAuthNoPriv" | "authNoPriv" | "authPriv">;
    /** The address to check. `auto` is the agent's address. Default: `"auto"`. */
    target?: pulumi.Input<string>;
    /** The UDP port. 0 is the standard one, 161. */
    port?: pulumi.Input<number>;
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
 * An OID that the server polls, with SNMP 1, 2c or 3.
 *
 * ```ts
 * new pandora.SnmpModule("example", { agentId: host.id, name: "Uptime", oid: ".1.3.6.1.2.1.1.3.0", community: config.requireSecret("community") });
 * ```
 */
export class SnmpModule extends PandoraResource {
    /** The agent that holds the module. */
    declare readonly agentId: pulumi.Output<string>;
    /** The module's name, unique on its agent. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;
    /** The kind of value. `remote_snmp_inc` stores a counter's change per second. `remote_snmp_proc` is up for the value 1, and down for any other or no answer; without an answer the other types go unknown. */
    declare readonly type: pulumi.Output<"remote_snmp" | "remote_snmp_inc" | "remote_snmp_string" | "remote_snmp_proc">;
    /** The OID to read, in numbers, such as `.1.3.6.1.2.1.1.3.0`. The server rewrites a name as numbers, or disables the module if it lacks the MIB. */
    declare readonly oid: pulumi.Output<string>;
    /** The SNMP version. */
    declare readonly version: pulumi.Output<"1" | "2c" | "3">;
    /** The SNMP community. */
    declare readonly community: pulumi.Output<string | undefined>;
    /** The SNMPv3 user. */
    declare readonly user: pulumi.Output<string | undefined>;
    /** The SNMPv3 authentication password. */
    declare readonly authPassword: pulumi.Output<string | undefined>;
    /** The SNMPv3 authentication method. */
    declare readonly authMethod: pulumi.Output<"MD5" | "SHA" | undefined>;
    /** The SNMPv3 privacy password. */
    declare readonly privacyPassword: pulumi.Output<string | undefined>;
    /** The SNMPv3 privacy method. */
    declare readonly privacyMethod: pulumi.Output<"AES" | "DES" | undefined>;
    /** The SNMPv3 security level. */
    declare readonly securityLevel: pulumi.Output<"noAuthNoPriv" | "authNoPriv" | "authPriv" | undefined>;
    /** The address to check. `auto` is the agent's address. */
    declare readonly target: pulumi.Output<string>;
    /** The UDP port. 0 is the standard one, 161. */
    declare readonly port: pulumi.Output<number | undefined>;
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

    constructor(name: string, args: SnmpModuleArgs, opts?: pulumi.CustomResourceOptions) {
        super("SnmpModule", name, args, opts);
    }
}
