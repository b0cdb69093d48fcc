// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";

export interface CustomFieldArgs {
    /** The field's name. Defaults to the Pulumi name. Without the extension: a change replaces the object. */
    name?: pulumi.Input<string>;
    /** Shows it on an agent's main page. Without the extension: it cannot be changed, and it cannot be read back. */
    showOnFront?: pulumi.Input<boolean>;
    /** Masks its values in the console. Without the extension: it cannot be changed, and it cannot be read back. */
    password?: pulumi.Input<boolean>;
    /** The values that the web form offers, in this order. With none it takes free text. Needs the console extension. If omitted, it is left as it is. */
    choices?: pulumi.Input<readonly pulumi.Input<string>[]>;
    /** Its values are links, each with a text and an address. Needs the console extension. If omitted, it is left as it is. */
    link?: pulumi.Input<boolean>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * A field that every agent has, such as a serial number.
 *
 * ```ts
 * new pandora.CustomField("example", { name: "Rack", showOnFront: true });
 * ```
 */
export class CustomField extends PandoraResource {
    /** The field's name. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;
    /** Shows it on an agent's main page. */
    declare readonly showOnFront: pulumi.Output<boolean | undefined>;
    /** Masks its values in the console. */
    declare readonly password: pulumi.Output<boolean | undefined>;
    /** The values that the web form offers, in this order. With none it takes free text. */
    declare readonly choices: pulumi.Output<string[] | undefined>;
    /** Its values are links, each with a text and an address. */
    declare readonly link: pulumi.Output<boolean | undefined>;

    constructor(name: string, args?: CustomFieldArgs, opts?: pulumi.CustomResourceOptions) {
        super("CustomField", name, args, opts);
    }
}
