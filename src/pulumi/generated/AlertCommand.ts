// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";

export interface AlertCommandArgs {
    /** The command's name. Defaults to the Pulumi name. Without the extension: a change replaces the object. */
    name?: pulumi.Input<string>;
    /** The command line that the server runs, with macros such as `_field1_`. Without the extension: it cannot be changed, and it is read back without `;`, line breaks and tags. */
    command: pulumi.Input<string>;
    /** Free text about the command. Without the extension: it cannot be changed, and it is read back without `;`, line breaks and tags. */
    description?: pulumi.Input<string>;
    /** The group that may use it. Omit it for all. Without the extension: it cannot be changed. */
    groupId?: pulumi.Input<string | number>;
    /** Marks it as one that the server carries out itself, by its name. It cannot be changed. */
    internal?: pulumi.Input<boolean>;
    /** What the console calls each field, by number: 1 for `_field1_`. Without the extension: it cannot be changed. */
    fieldLabels?: pulumi.Input<Record<string, pulumi.Input<string>>>;
    /** The choices that the console offers for a field, by number, as `value,Label;value,Label`. Without the extension: it cannot be changed. */
    fieldChoices?: pulumi.Input<Record<string, pulumi.Input<string>>>;
    /** The numbers of the fields that hold a token or a password. The console shows them as dots, and reports and generated code leave out what actions have in them. Needs the console extension. If omitted, it is left as it is. */
    hiddenFields?: pulumi.Input<readonly pulumi.Input<number>[]>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * A command line that alert actions can run.
 *
 * ```ts
 * new pandora.AlertCommand("example", { name: "Page", command: "/usr/local/bin/page '_field1_'", fieldLabels: { 1: "Message" } });
 * ```
 */
export class AlertCommand extends PandoraResource {
    /** The command's name. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;
    /** The command line that the server runs, with macros such as `_field1_`. */
    declare readonly command: pulumi.Output<string>;
    /** Free text about the command. */
    declare readonly description: pulumi.Output<string | undefined>;
    /** The group that may use it. Omit it for all. */
    declare readonly groupId: pulumi.Output<string | undefined>;
    /** Marks it as one that the server carries out itself, by its name. */
    declare readonly internal: pulumi.Output<boolean | undefined>;
    /** What the console calls each field, by number: 1 for `_field1_`. */
    declare readonly fieldLabels: pulumi.Output<Record<string, string> | undefined>;
    /** The choices that the console offers for a field, by number, as `value,Label;value,Label`. */
    declare readonly fieldChoices: pulumi.Output<Record<string, string> | undefined>;
    /** The numbers of the fields that hold a token or a password. The console shows them as dots, and reports and generated code leave out what actions have in them. */
    declare readonly hiddenFields: pulumi.Output<number[] | undefined>;

    constructor(name: string, args: AlertCommandArgs, opts?: pulumi.CustomResourceOptions) {
        super("AlertCommand", name, args, opts);
    }
}
