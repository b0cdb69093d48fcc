// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";
import type * as types from "./objects";

export interface ModuleAlertArgs {
    /** The module to watch. A change replaces the object. */
    moduleId: pulumi.Input<string | number>;
    /** When to fire. A change replaces the object. */
    templateId: pulumi.Input<string | number>;
    /** What to do when the alert fires. Where none applies, the template's default action runs. If omitted, it is left as it is. Without the extension: adding updates; removing replaces the object. */
    actions?: pulumi.Input<readonly pulumi.Input<types.AlertActionUse>[]>;
    /** Keeps the alert from firing. Default: `false`. */
    disabled?: pulumi.Input<boolean>;
    /** Lets the alert fire without running its actions. Operators set it too, so omit it to leave it to them. Needs the console extension. If omitted, it is left as it is. */
    standby?: pulumi.Input<boolean>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * An alert template applied to a module, with the actions that it runs.
 *
 * ```ts
 * new pandora.ModuleAlert("example", {
 *     moduleId: latency.id,
 *     templateId: down.id,
 *     actions: [{ actionId: pandora.getAlertActionOutput({ name: "Mail to Admin" }).id }],
 * });
 * ```
 */
export class ModuleAlert extends PandoraResource {
    /** The module to watch. */
    declare readonly moduleId: pulumi.Output<string>;
    /** When to fire. */
    declare readonly templateId: pulumi.Output<string>;
    /** What to do when the alert fires. Where none applies, the template's default action runs. */
    declare readonly actions: pulumi.Output<pulumi.Unwrap<types.AlertActionUse>[] | undefined>;
    /** Keeps the alert from firing. */
    declare readonly disabled: pulumi.Output<boolean>;
    /** Lets the alert fire without running its actions. Operators set it too, so omit it to leave it to them. */
    declare readonly standby: pulumi.Output<boolean | undefined>;

    constructor(name: string, args: ModuleAlertArgs, opts?: pulumi.CustomResourceOptions) {
        super("ModuleAlert", name, args, opts);
    }
}
