// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";

export interface ProfileArgs {
    /** The profile's name. Defaults to the Pulumi name. */
    name?: pulumi.Input<string>;
    /** What it allows. */
    permissions?: pulumi.Input<
        readonly pulumi.Input<
            | "agentView"
            | "agentEdit"
            | "agentDisable"
            | "alertEdit"
            | "alertManagement"
            | "userManagement"
            | "databaseManagement"
            | "eventView"
            | "eventEdit"
            | "eventManagement"
            | "reportView"
            | "reportEdit"
            | "reportManagement"
            | "mapView"
            | "mapEdit"
            | "mapManagement"
            | "visualConsoleView"
            | "visualConsoleEdit"
            | "visualConsoleManagement"
            | "pandoraManagement"
        >[]
    >;
    /** What it allows in Enterprise's management of network configurations. 8.0NG lacks it. Needs the console extension. If omitted, it is left as it is. */
    networkPermissions?: pulumi.Input<readonly pulumi.Input<"view" | "edit" | "management">[]>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * A set of permissions, which a user is granted on a group.
 *
 * ```ts
 * new pandora.Profile("example", { name: "On call", permissions: ["agentView", "eventView", "eventEdit"] });
 * ```
 */
export class Profile extends PandoraResource {
    /** The profile's name. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;
    /** What it allows. */
    declare readonly permissions: pulumi.Output<
        | (
              | "agentView"
              | "agentEdit"
              | "agentDisable"
              | "alertEdit"
              | "alertManagement"
              | "userManagement"
              | "databaseManagement"
              | "eventView"
              | "eventEdit"
              | "eventManagement"
              | "reportView"
              | "reportEdit"
              | "reportManagement"
              | "mapView"
              | "mapEdit"
              | "mapManagement"
              | "visualConsoleView"
              | "visualConsoleEdit"
              | "visualConsoleManagement"
              | "pandoraManagement"
          )[]
        | undefined
    >;
    /** What it allows in Enterprise's management of network configurations. 8.0NG lacks it. */
    declare readonly networkPermissions: pulumi.Output<("view" | "edit" | "management")[] | undefined>;

    constructor(name: string, args?: ProfileArgs, opts?: pulumi.CustomResourceOptions) {
        super("Profile", name, args, opts);
    }
}
