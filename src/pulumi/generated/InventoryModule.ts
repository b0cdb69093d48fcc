// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";

export interface InventoryModuleArgs {
    /** The module's name, unique for its system. Defaults to the Pulumi name. */
    name?: pulumi.Input<string>;
    /** The system that it is for. */
    os: pulumi.Input<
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
    /** The names of the values in each line that it reports, in order. */
    columns: pulumi.Input<readonly pulumi.Input<string>[]>;
    /** Free text about the module. */
    description?: pulumi.Input<string>;
    /** What runs `code` on the server, such as `/usr/bin/perl`. Omit it for a module that agents report. */
    interpreter?: pulumi.Input<string>;
    /** The script that collects the inventory remotely. */
    code?: pulumi.Input<string>;
    /** Shows the report as one block, with the changes marked. */
    blockMode?: pulumi.Input<boolean>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * An Enterprise inventory module: a table of facts that is collected from agents.
 *
 * **Unverified.** This needs Pandora FMS Enterprise, and no Enterprise console was at hand. It follows the vendor's manual and the open half of the console's source, and is tested only on the sandbox.
 *
 * ```ts
 * new pandora.InventoryModule("example", { name: "Certificates", os: "Linux", columns: ["Subject", "Expires"] });
 * ```
 */
export class InventoryModule extends PandoraResource {
    /** The module's name, unique for its system. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;
    /** The system that it is for. */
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
    /** The names of the values in each line that it reports, in order. */
    declare readonly columns: pulumi.Output<string[]>;
    /** Free text about the module. */
    declare readonly description: pulumi.Output<string | undefined>;
    /** What runs `code` on the server, such as `/usr/bin/perl`. Omit it for a module that agents report. */
    declare readonly interpreter: pulumi.Output<string | undefined>;
    /** The script that collects the inventory remotely. */
    declare readonly code: pulumi.Output<string | undefined>;
    /** Shows the report as one block, with the changes marked. */
    declare readonly blockMode: pulumi.Output<boolean | undefined>;

    constructor(name: string, args: InventoryModuleArgs, opts?: pulumi.CustomResourceOptions) {
        super("InventoryModule", name, args, opts);
    }
}
