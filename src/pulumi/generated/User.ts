// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";
import type * as types from "./objects";

export interface UserArgs {
    /** The login. Defaults to the Pulumi name. A change replaces the object. */
    name?: pulumi.Input<string>;
    /** Needed to create the user, not to adopt one. It is sent only when it changes, which also gives the user a new API token. If omitted, it is left as it is. Secret. It cannot be read back. */
    password?: pulumi.Input<string>;
    /** The name that the console shows. */
    fullName?: pulumi.Input<string>;
    /** The first name. */
    firstName?: pulumi.Input<string>;
    /** The middle name. */
    middleName?: pulumi.Input<string>;
    /** The last name. */
    lastName?: pulumi.Input<string>;
    /** The e-mail address. */
    email?: pulumi.Input<string>;
    /** The phone number. */
    phone?: pulumi.Input<string>;
    /** Free text about the user. */
    description?: pulumi.Input<string>;
    /** Gives every right on every group. Default: `false`. */
    admin?: pulumi.Input<boolean>;
    /** Keeps the user from logging in. Default: `false`. */
    disabled?: pulumi.Input<boolean>;
    /** The user's profiles, each on a group. Any other grant is drift, and is taken back. If omitted, it is left as it is. */
    grants?: pulumi.Input<readonly pulumi.Input<types.Grant>[]>;
    /** The console's language for the user, such as `en_GB` or `es`. Default: `"default"`. */
    language?: pulumi.Input<string>;
    /** The page shown after logging in. Default: `"default"`. */
    homeScreen?: pulumi.Input<
        | "default"
        | "visual_console"
        | "event_list"
        | "group_view"
        | "tactical_view"
        | "alert_detail"
        | "external_link"
        | "other"
        | "dashboard"
    >;
    /** Rows on a page of a list. 0 is the console's setting. Default: `20`. */
    pageSize?: pulumi.Input<number>;
    /** Seconds between reloads of the pages that reload. Default: `30`. */
    autoRefresh?: pulumi.Input<number>;
    /** The filter that the user's event list opens with. */
    eventFilterId?: pulumi.Input<string | number>;
    /** Seconds until an idle user is logged out, in whole minutes. 0 is the console's setting. */
    sessionTimeout?: pulumi.Input<number | "never">;
    /** The zone in which the user sees times, such as `Europe/Madrid`. `""` is the console's. Needs the console extension. If omitted, it is left as it is. */
    timeZone?: pulumi.Input<string>;
    /** Which page `homeScreen` opens: a visual console's name, a dashboard's id or an address. Only when `homeScreen` is `"visual_console"`, `"dashboard"`, `"external_link"`, `"other"`. Needs the console extension. If omitted, it is left as it is. */
    homePage?: pulumi.Input<string>;
    /** The pages that reload, each as the `sec2` in its address, such as `operation/events/events`. Needs the console extension. If omitted, it is left as it is. */
    autoRefreshPages?: pulumi.Input<readonly pulumi.Input<string>[]>;
    /** Shows no tips after logging in. Needs the console extension. If omitted, it is left as it is. */
    hideTips?: pulumi.Input<boolean>;
    /** Lets the user call the API, but not log in to the web console. Needs the console extension. If omitted, it is left as it is. */
    apiOnly?: pulumi.Input<boolean>;
    /** Checks the password in the console's own database, even where others log in through LDAP or the like. Needs the console extension. If omitted, it is left as it is. */
    local?: pulumi.Input<boolean>;
    /** The addresses from which the user may log in to the web console. An empty list is any. A network is written with zeros, as `192.168.1.0`, and goes last, since the console may look no further. Needs the console extension. If omitted, it is left as it is. */
    allowedAddresses?: pulumi.Input<readonly pulumi.Input<string>[]>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * An account of the console, with its grants.
 *
 * ```ts
 * new pandora.User("example", {
 *     fullName: "On call",
 *     email: "oncall@example.com",
 *     password: config.requireSecret("oncallPassword"),
 *     grants: [{ profileId: pandora.getProfileOutput({ name: "Operator (Read)" }).id, groupId: web.id }],
 * });
 * ```
 */
export class User extends PandoraResource {
    /** The login. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;
    /** Needed to create the user, not to adopt one. It is sent only when it changes, which also gives the user a new API token. */
    declare readonly password: pulumi.Output<string | undefined>;
    /** The name that the console shows. */
    declare readonly fullName: pulumi.Output<string | undefined>;
    /** The first name. */
    declare readonly firstName: pulumi.Output<string | undefined>;
    /** The middle name. */
    declare readonly middleName: pulumi.Output<string | undefined>;
    /** The last name. */
    declare readonly lastName: pulumi.Output<string | undefined>;
    /** The e-mail address. */
    declare readonly email: pulumi.Output<string | undefined>;
    /** The phone number. */
    declare readonly phone: pulumi.Output<string | undefined>;
    /** Free text about the user. */
    declare readonly description: pulumi.Output<string | undefined>;
    /** Gives every right on every group. */
    declare readonly admin: pulumi.Output<boolean>;
    /** Keeps the user from logging in. */
    declare readonly disabled: pulumi.Output<boolean>;
    /** The user's profiles, each on a group. Any other grant is drift, and is taken back. */
    declare readonly grants: pulumi.Output<pulumi.Unwrap<types.Grant>[] | undefined>;
    /** The console's language for the user, such as `en_GB` or `es`. */
    declare readonly language: pulumi.Output<string>;
    /** The page shown after logging in. */
    declare readonly homeScreen: pulumi.Output<
        | "default"
        | "visual_console"
        | "event_list"
        | "group_view"
        | "tactical_view"
        | "alert_detail"
        | "external_link"
        | "other"
        | "dashboard"
    >;
    /** Rows on a page of a list. 0 is the console's setting. */
    declare readonly pageSize: pulumi.Output<number>;
    /** Seconds between reloads of the pages that reload. */
    declare readonly autoRefresh: pulumi.Output<number>;
    /** The filter that the user's event list opens with. */
    declare readonly eventFilterId: pulumi.Output<string | undefined>;
    /** Seconds until an idle user is logged out, in whole minutes. 0 is the console's setting. */
    declare readonly sessionTimeout: pulumi.Output<number | "never" | undefined>;
    /** The zone in which the user sees times, such as `Europe/Madrid`. `""` is the console's. */
    declare readonly timeZone: pulumi.Output<string | undefined>;
    /** Which page `homeScreen` opens: a visual console's name, a dashboard's id or an address. */
    declare readonly homePage: pulumi.Output<string | undefined>;
    /** The pages that reload, each as the `sec2` in its address, such as `operation/events/events`. */
    declare readonly autoRefreshPages: pulumi.Output<string[] | undefined>;
    /** Shows no tips after logging in. */
    declare readonly hideTips: pulumi.Output<boolean | undefined>;
    /** Lets the user call the API, but not log in to the web console. */
    declare readonly apiOnly: pulumi.Output<boolean | undefined>;
    /** Checks the password in the console's own database, even where others log in through LDAP or the like. */
    declare readonly local: pulumi.Output<boolean | undefined>;
    /** The addresses from which the user may log in to the web console. An empty list is any. A network is written with zeros, as `192.168.1.0`, and goes last, since the console may look no further. */
    declare readonly allowedAddresses: pulumi.Output<string[] | undefined>;

    constructor(name: string, args?: UserArgs, opts?: pulumi.CustomResourceOptions) {
        super("User", name, args, opts);
    }
}
