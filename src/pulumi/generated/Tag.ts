// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";

export interface TagArgs {
    /** The tag's name. Defaults to the Pulumi name. Without the extension: a change replaces the object. */
    name?: pulumi.Input<string>;
    /** Free text about the tag. Without the extension: it cannot be changed, and it cannot be read back. */
    description?: pulumi.Input<string>;
    /** A link that the console shows with it. Without the extension: it cannot be changed, and it cannot be read back. */
    url?: pulumi.Input<string>;
    /** The `_email_tag_` macro of alerts. Without the extension: it cannot be changed, and it cannot be read back. */
    email?: pulumi.Input<string>;
    /** The `_phone_tag_` macro of alerts. Without the extension: it cannot be changed, and it cannot be read back. */
    phone?: pulumi.Input<string>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * A label for modules, given to them through their `tagIds`.
 *
 * ```ts
 * new pandora.Tag("example", { name: "production", email: "ops@example.com" });
 * ```
 */
export class Tag extends PandoraResource {
    /** The tag's name. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;
    /** Free text about the tag. */
    declare readonly description: pulumi.Output<string | undefined>;
    /** A link that the console shows with it. */
    declare readonly url: pulumi.Output<string | undefined>;
    /** The `_email_tag_` macro of alerts. */
    declare readonly email: pulumi.Output<string | undefined>;
    /** The `_phone_tag_` macro of alerts. */
    declare readonly phone: pulumi.Output<string | undefined>;

    constructor(name: string, args?: TagArgs, opts?: pulumi.CustomResourceOptions) {
        super("Tag", name, args, opts);
    }
}
