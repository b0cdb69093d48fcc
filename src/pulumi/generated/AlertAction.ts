// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";
import type * as types from "./objects";

export interface AlertActionArgs {
    /** The action's name. Defaults to the Pulumi name. */
    name?: pulumi.Input<string>;
    /** The command that it runs: an `AlertCommand`, or one from `getAlertCommand`. */
    commandId: pulumi.Input<string | number>;
    /** The group that may use it. Omit it for all. It must be the command's group, unless that is All. */
    groupId?: pulumi.Input<string | number>;
    /** The least seconds between two of its runs for one alert. An alert's own `threshold` for it wins. */
    threshold?: pulumi.Input<number>;
    /** For the ticket command of Pandora ITSM: adds a work unit to the ticket when the alert recovers. */
    createWorkUnit?: pulumi.Input<boolean>;
    /** What the command gets when an alert fires. For `eMail`, fields 1 to 4 are recipient, subject, body and `text/plain` or `text/html`. For an omitted field the server takes the template's. */
    firing?: pulumi.Input<types.AlertActionFiring>;
    /** What the command gets when an alert recovers, unless only the template fills the field. For an omitted field the server takes the firing one, and from field 2 on puts `[RECOVER]` before it. So repeat an address or a token here. */
    recovery?: pulumi.Input<types.AlertActionRecovery>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * Who is told, and how: a command with the values for its fields. Alerts run it through their `actions`.
 *
 * **Needs the console extension** and the setting `pandorafms:extension`.
 *
 * ```ts
 * new pandora.AlertAction("example", {
 *     commandId: pandora.getAlertCommandOutput({ name: "eMail" }).id,
 *     firing: { field1: "ops@example.com", field2: "_agentalias_ is down" },
 * });
 * ```
 */
export class AlertAction extends PandoraResource {
    /** The action's name. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;
    /** The command that it runs: an `AlertCommand`, or one from `getAlertCommand`. */
    declare readonly commandId: pulumi.Output<string>;
    /** The group that may use it. Omit it for all. It must be the command's group, unless that is All. */
    declare readonly groupId: pulumi.Output<string | undefined>;
    /** The least seconds between two of its runs for one alert. An alert's own `threshold` for it wins. */
    declare readonly threshold: pulumi.Output<number | undefined>;
    /** For the ticket command of Pandora ITSM: adds a work unit to the ticket when the alert recovers. */
    declare readonly createWorkUnit: pulumi.Output<boolean | undefined>;
    /** What the command gets when an alert fires. For `eMail`, fields 1 to 4 are recipient, subject, body and `text/plain` or `text/html`. For an omitted field the server takes the template's. */
    declare readonly firing: pulumi.Output<pulumi.Unwrap<types.AlertActionFiring> | undefined>;
    /** What the command gets when an alert recovers, unless only the template fills the field. For an omitted field the server takes the firing one, and from field 2 on puts `[RECOVER]` before it. So repeat an address or a token here. */
    declare readonly recovery: pulumi.Output<pulumi.Unwrap<types.AlertActionRecovery> | undefined>;

    constructor(name: string, args: AlertActionArgs, opts?: pulumi.CustomResourceOptions) {
        super("AlertAction", name, args, opts);
    }
}
