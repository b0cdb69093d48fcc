// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";

export interface CollectionArgs {
    /** The collection's name. Defaults to the Pulumi name. It cannot be changed. */
    name?: pulumi.Input<string>;
    /** The name of its folder on each agent. It cannot be changed. */
    shortName: pulumi.Input<string>;
    /** The group that owns it. Omit it for all. It cannot be changed. */
    groupId?: pulumi.Input<string | number>;
    /** Free text about the collection. It cannot be changed. */
    description?: pulumi.Input<string>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * An Enterprise file collection, which policies hand to their agents.
 *
 * **Unverified.** This needs Pandora FMS Enterprise, and no Enterprise console was at hand. It follows the vendor's manual and the open half of the console's source, and is tested only on the sandbox.
 *
 * ```ts
 * new pandora.Collection("example", { name: "Web scripts", shortName: "web_scripts" });
 * ```
 */
export class Collection extends PandoraResource {
    /** The collection's name. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;
    /** The name of its folder on each agent. */
    declare readonly shortName: pulumi.Output<string>;
    /** The group that owns it. Omit it for all. */
    declare readonly groupId: pulumi.Output<string | undefined>;
    /** Free text about the collection. */
    declare readonly description: pulumi.Output<string | undefined>;

    constructor(name: string, args: CollectionArgs, opts?: pulumi.CustomResourceOptions) {
        super("Collection", name, args, opts);
    }
}
