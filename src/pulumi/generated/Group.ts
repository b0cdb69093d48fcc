// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";

export interface GroupArgs {
    /** The group's name. Defaults to the Pulumi name. */
    name?: pulumi.Input<string>;
    /** The group that contains this one. Omit it for a top-level group. */
    parentId?: pulumi.Input<string | number>;
    /** Free text about the group. */
    description?: pulumi.Input<string>;
    /** The file name of one of the console's group icons, such as `servers@groups.svg`. Default: `"without-group@groups.svg"`. */
    icon?: pulumi.Input<string>;
    /** Rights on this group extend to the groups in it. Default: `false`. */
    propagate?: pulumi.Input<boolean>;
    /** Switches off the alerts of the agents that have this as their primary group. Groups inside it are not affected. Default: `false`. */
    alertsDisabled?: pulumi.Input<boolean>;
    /** An identifier for other systems. */
    customId?: pulumi.Input<string>;
    /** Whom to contact; the `_groupcontact_` macro of alerts. */
    contact?: pulumi.Input<string>;
    /** Further information; the `_groupother_` macro of alerts. */
    other?: pulumi.Input<string>;
    /** The most agents that the group may hold. 0 is no limit. */
    maxAgents?: pulumi.Input<number>;
    /** The password that a software agent must give to join the group. If omitted, it is left as it is. Secret. Without the extension: it cannot be changed. */
    password?: pulumi.Input<string>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * A group of agents, and the unit in which rights are granted.
 *
 * ```ts
 * new pandora.Group("example", { name: "Web servers", description: "Front end" });
 * ```
 */
export class Group extends PandoraResource {
    /** The group's name. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;
    /** The group that contains this one. Omit it for a top-level group. */
    declare readonly parentId: pulumi.Output<string | undefined>;
    /** Free text about the group. */
    declare readonly description: pulumi.Output<string | undefined>;
    /** The file name of one of the console's group icons, such as `servers@groups.svg`. */
    declare readonly icon: pulumi.Output<string>;
    /** Rights on this group extend to the groups in it. */
    declare readonly propagate: pulumi.Output<boolean>;
    /** Switches off the alerts of the agents that have this as their primary group. Groups inside it are not affected. */
    declare readonly alertsDisabled: pulumi.Output<boolean>;
    /** An identifier for other systems. */
    declare readonly customId: pulumi.Output<string | undefined>;
    /** Whom to contact; the `_groupcontact_` macro of alerts. */
    declare readonly contact: pulumi.Output<string | undefined>;
    /** Further information; the `_groupother_` macro of alerts. */
    declare readonly other: pulumi.Output<string | undefined>;
    /** The most agents that the group may hold. 0 is no limit. */
    declare readonly maxAgents: pulumi.Output<number | undefined>;
    /** The password that a software agent must give to join the group. */
    declare readonly password: pulumi.Output<string | undefined>;

    constructor(name: string, args?: GroupArgs, opts?: pulumi.CustomResourceOptions) {
        super("Group", name, args, opts);
    }
}
