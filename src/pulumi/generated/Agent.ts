// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";
import type * as types from "./objects";

export interface AgentArgs {
    /** The name under which a software agent reports. Defaults to the Pulumi name. A change replaces the object. */
    name?: pulumi.Input<string>;
    /** The agent's group. */
    groupId: pulumi.Input<string | number>;
    /** The name that the console shows. Default: the name. */
    alias?: pulumi.Input<string>;
    /** The IP address or host name that remote checks go to. The console also keeps earlier ones in a list. */
    address?: pulumi.Input<string>;
    /** Free text about the agent. */
    description?: pulumi.Input<string>;
    /** The operating system: a built-in name, or the id of another. Default: `"Other"`. */
    os?: pulumi.Input<
        | "Linux"
        | "Solaris"
        | "AIX"
        | "BSD"
        | "HP-UX"
        | "Cisco"
        | "MacOS"
        | "Windows"
        | "Other"
        | "Network"
        | "Web Server"
        | "Sensor"
        | "Embedded"
        | "Android"
        | "VMware"
        | "Router"
        | "Switch"
        | number
    >;
    /** In place of `os`: the name of a system that was added to the console. Its id would differ on another. Needs the console extension. If omitted, it is left as it is. */
    osName?: pulumi.Input<string>;
    /** The system's version. A software agent reports its own, so declare it only for others. Without the extension, it needs 776 or later, or Pandora Open. If omitted, it is left as it is. */
    osVersion?: pulumi.Input<string>;
    /** Seconds between the agent's reports, and between the checks of modules whose own `interval` is 0. It does not configure a software agent. Default: `300`. */
    interval?: pulumi.Input<number>;
    /** The server that runs the agent's remote checks. The master takes over while it is down. Without it, a new agent goes to the master. If omitted, it is left as it is. */
    server?: pulumi.Input<string>;
    /** `learning` lets a software agent add modules and overwrite settings, and `normal` does not. `autodisable` learns too, disables the agent when all its modules are unknown, and enables it at its next report even if it is declared `disabled`. Default: `"learning"`. */
    mode?: pulumi.Input<"normal" | "learning" | "autodisable">;
    /** Stops all monitoring of the agent. Default: `false`. */
    disabled?: pulumi.Input<boolean>;
    /** An identifier for other systems. */
    customId?: pulumi.Input<string>;
    /** The agent that this one is reached through. */
    parentId?: pulumi.Input<string | number>;
    /** Holds back the agent's alerts while its parent has a fired alert whose template has `priority: "critical"`. The template's type and the module's status do not count. It looks further up for as long as the parents have it on too. Default: `false`. */
    cascadeProtection?: pulumi.Input<boolean>;
    /** The one module of the parent that cascade protection looks at. Omit it for any. Only when `cascadeProtection` is `true`. */
    cascadeModuleId?: pulumi.Input<string | number>;
    /** A page that the console links from the agent's view. Needs the console extension. If omitted, it is left as it is. */
    url?: pulumi.Input<string>;
    /** Keeps collecting data, but raises no events and no alerts. Needs the console extension. If omitted, it is left as it is. */
    quiet?: pulumi.Input<boolean>;
    /** Its values for custom fields. A field that is not in the list is left alone, and one that leaves the list is emptied. Needs the console extension. If omitted, it is left as it is. */
    customFields?: pulumi.Input<readonly pulumi.Input<types.CustomFieldValue>[]>;
    /** The same, for the custom fields that are passwords. Except on 772, saving the agent's web form empties them, which is drift. Needs the console extension. If omitted, it is left as it is. Secret. */
    secretCustomFields?: pulumi.Input<readonly pulumi.Input<types.SecretCustomFieldValue>[]>;
    /** Keeps a software agent's reports from changing `address`. Needs the console extension. If omitted, it is left as it is. */
    fixedAddress?: pulumi.Input<boolean>;
    /** Its modules keep their status when their data stops, and never turn unknown. 772 lacks it. Needs the console extension. If omitted, it is left as it is. */
    ignoreUnknown?: pulumi.Input<boolean>;
    /** The name of its icon on GIS maps, such as `circle` or `marker`. Needs the console extension. If omitted, it is left as it is. */
    icon?: pulumi.Input<string>;
    /** Ignores the position in a software agent's reports. Saving the agent's web form switches this on. For an agent with an `AgentPosition`, use its `movable` instead. Needs the console extension. If omitted, it is left as it is. */
    ignoreGisData?: pulumi.Input<boolean>;
    /** Whether Enterprise scans it, where `global` is the console's setting. 772 lacks it, and the web form of other editions resets it. Needs the console extension. If omitted, it is left as it is. */
    vulnerabilityScan?: pulumi.Input<"global" | "enabled" | "disabled">;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * A monitored host or service, which holds modules.
 *
 * ```ts
 * new pandora.Agent("example", { alias: "Web 1", address: "192.0.2.10", groupId: web.id, os: "Linux" });
 * ```
 */
export class Agent extends PandoraResource {
    /** The name under which a software agent reports. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;
    /** The agent's group. */
    declare readonly groupId: pulumi.Output<string>;
    /** The name that the console shows. */
    declare readonly alias: pulumi.Output<string>;
    /** The IP address or host name that remote checks go to. The console also keeps earlier ones in a list. */
    declare readonly address: pulumi.Output<string | undefined>;
    /** Free text about the agent. */
    declare readonly description: pulumi.Output<string | undefined>;
    /** The operating system: a built-in name, or the id of another. */
    declare readonly os: pulumi.Output<
        | "Linux"
        | "Solaris"
        | "AIX"
        | "BSD"
        | "HP-UX"
        | "Cisco"
        | "MacOS"
        | "Windows"
        | "Other"
        | "Network"
        | "Web Server"
        | "Sensor"
        | "Embedded"
        | "Android"
        | "VMware"
        | "Router"
        | "Switch"
        | number
    >;
    /** In place of `os`: the name of a system that was added to the console. Its id would differ on another. */
    declare readonly osName: pulumi.Output<string | undefined>;
    /** The system's version. A software agent reports its own, so declare it only for others. */
    declare readonly osVersion: pulumi.Output<string | undefined>;
    /** Seconds between the agent's reports, and between the checks of modules whose own `interval` is 0. It does not configure a software agent. */
    declare readonly interval: pulumi.Output<number>;
    /** The server that runs the agent's remote checks. The master takes over while it is down. Without it, a new agent goes to the master. */
    declare readonly server: pulumi.Output<string | undefined>;
    /** `learning` lets a software agent add modules and overwrite settings, and `normal` does not. `autodisable` learns too, disables the agent when all its modules are unknown, and enables it at its next report even if it is declared `disabled`. */
    declare readonly mode: pulumi.Output<"normal" | "learning" | "autodisable">;
    /** Stops all monitoring of the agent. */
    declare readonly disabled: pulumi.Output<boolean>;
    /** An identifier for other systems. */
    declare readonly customId: pulumi.Output<string | undefined>;
    /** The agent that this one is reached through. */
    declare readonly parentId: pulumi.Output<string | undefined>;
    /** Holds back the agent's alerts while its parent has a fired alert whose template has `priority: "critical"`. The template's type and the module's status do not count. It looks further up for as long as the parents have it on too. */
    declare readonly cascadeProtection: pulumi.Output<boolean>;
    /** The one module of the parent that cascade protection looks at. Omit it for any. */
    declare readonly cascadeModuleId: pulumi.Output<string | undefined>;
    /** A page that the console links from the agent's view. */
    declare readonly url: pulumi.Output<string | undefined>;
    /** Keeps collecting data, but raises no events and no alerts. */
    declare readonly quiet: pulumi.Output<boolean | undefined>;
    /** Its values for custom fields. A field that is not in the list is left alone, and one that leaves the list is emptied. */
    declare readonly customFields: pulumi.Output<pulumi.Unwrap<types.CustomFieldValue>[] | undefined>;
    /** The same, for the custom fields that are passwords. Except on 772, saving the agent's web form empties them, which is drift. */
    declare readonly secretCustomFields: pulumi.Output<pulumi.Unwrap<types.SecretCustomFieldValue>[] | undefined>;
    /** Keeps a software agent's reports from changing `address`. */
    declare readonly fixedAddress: pulumi.Output<boolean | undefined>;
    /** Its modules keep their status when their data stops, and never turn unknown. 772 lacks it. */
    declare readonly ignoreUnknown: pulumi.Output<boolean | undefined>;
    /** The name of its icon on GIS maps, such as `circle` or `marker`. */
    declare readonly icon: pulumi.Output<string | undefined>;
    /** Ignores the position in a software agent's reports. Saving the agent's web form switches this on. For an agent with an `AgentPosition`, use its `movable` instead. */
    declare readonly ignoreGisData: pulumi.Output<boolean | undefined>;
    /** Whether Enterprise scans it, where `global` is the console's setting. 772 lacks it, and the web form of other editions resets it. */
    declare readonly vulnerabilityScan: pulumi.Output<"global" | "enabled" | "disabled" | undefined>;

    constructor(name: string, args: AgentArgs, opts?: pulumi.CustomResourceOptions) {
        super("Agent", name, args, opts);
    }
}
