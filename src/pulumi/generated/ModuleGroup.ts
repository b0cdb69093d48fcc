// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";

export interface ModuleGroupArgs {
    /** The module group's name. Defaults to the Pulumi name. Without the extension: a change replaces the object. */
    name?: pulumi.Input<string>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * A heading under which the console lists an agent's modules.
 *
 * ```ts
 * new pandora.ModuleGroup("example", { name: "Certificates" });
 * ```
 */
export class ModuleGroup extends PandoraResource {
    /** The module group's name. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;

    constructor(name: string, args?: ModuleGroupArgs, opts?: pulumi.CustomResourceOptions) {
        super("ModuleGroup", name, args, opts);
    }
}
