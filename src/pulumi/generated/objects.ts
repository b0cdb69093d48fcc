// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";

export interface PluginField {
    /** 1 for `_field1_`. The numbers run from 1 without a gap. */
    number: pulumi.Input<number>;
    /** The label in a module's form. */
    description: pulumi.Input<string>;
    /** The hint next to that label. */
    help?: pulumi.Input<string>;
    /** The web console masks the value, as for a password. */
    hidden?: pulumi.Input<boolean>;
}

export interface AlertActionFiring {
    /** What the command gets as `_field1_` when the alert fires. */
    field1?: pulumi.Input<string>;
    /** What the command gets as `_field2_` when the alert fires. */
    field2?: pulumi.Input<string>;
    /** What the command gets as `_field3_` when the alert fires. */
    field3?: pulumi.Input<string>;
    /** What the command gets as `_field4_` when the alert fires. */
    field4?: pulumi.Input<string>;
    /** What the command gets as `_field5_` when the alert fires. */
    field5?: pulumi.Input<string>;
    /** What the command gets as `_field6_` when the alert fires. */
    field6?: pulumi.Input<string>;
    /** What the command gets as `_field7_` when the alert fires. */
    field7?: pulumi.Input<string>;
    /** What the command gets as `_field8_` when the alert fires. */
    field8?: pulumi.Input<string>;
    /** What the command gets as `_field9_` when the alert fires. */
    field9?: pulumi.Input<string>;
    /** What the command gets as `_field10_` when the alert fires. */
    field10?: pulumi.Input<string>;
    /** What the command gets as `_field11_` when the alert fires. */
    field11?: pulumi.Input<string>;
    /** What the command gets as `_field12_` when the alert fires. */
    field12?: pulumi.Input<string>;
    /** What the command gets as `_field13_` when the alert fires. */
    field13?: pulumi.Input<string>;
    /** What the command gets as `_field14_` when the alert fires. */
    field14?: pulumi.Input<string>;
    /** What the command gets as `_field15_` when the alert fires. */
    field15?: pulumi.Input<string>;
    /** What the command gets as `_field16_` when the alert fires. */
    field16?: pulumi.Input<string>;
    /** What the command gets as `_field17_` when the alert fires. */
    field17?: pulumi.Input<string>;
    /** What the command gets as `_field18_` when the alert fires. */
    field18?: pulumi.Input<string>;
    /** What the command gets as `_field19_` when the alert fires. */
    field19?: pulumi.Input<string>;
    /** What the command gets as `_field20_` when the alert fires. */
    field20?: pulumi.Input<string>;
}

export interface AlertActionRecovery {
    /** What the command gets as `_field1_` when the alert recovers. */
    field1?: pulumi.Input<string>;
    /** What the command gets as `_field2_` when the alert recovers. */
    field2?: pulumi.Input<string>;
    /** What the command gets as `_field3_` when the alert recovers. */
    field3?: pulumi.Input<string>;
    /** What the command gets as `_field4_` when the alert recovers. */
    field4?: pulumi.Input<string>;
    /** What the command gets as `_field5_` when the alert recovers. */
    field5?: pulumi.Input<string>;
    /** What the command gets as `_field6_` when the alert recovers. */
    field6?: pulumi.Input<string>;
    /** What the command gets as `_field7_` when the alert recovers. */
    field7?: pulumi.Input<string>;
    /** What the command gets as `_field8_` when the alert recovers. */
    field8?: pulumi.Input<string>;
    /** What the command gets as `_field9_` when the alert recovers. */
    field9?: pulumi.Input<string>;
    /** What the command gets as `_field10_` when the alert recovers. */
    field10?: pulumi.Input<string>;
    /** What the command gets as `_field11_` when the alert recovers. */
    field11?: pulumi.Input<string>;
    /** What the command gets as `_field12_` when the alert recovers. */
    field12?: pulumi.Input<string>;
    /** What the command gets as `_field13_` when the alert recovers. */
    field13?: pulumi.Input<string>;
    /** What the command gets as `_field14_` when the alert recovers. */
    field14?: pulumi.Input<string>;
    /** What the command gets as `_field15_` when the alert recovers. */
    field15?: pulumi.Input<string>;
    /** What the command gets as `_field16_` when the alert recovers. */
    field16?: pulumi.Input<string>;
    /** What the command gets as `_field17_` when the alert recovers. */
    field17?: pulumi.Input<string>;
    /** What the command gets as `_field18_` when the alert recovers. */
    field18?: pulumi.Input<string>;
    /** What the command gets as `_field19_` when the alert recovers. */
    field19?: pulumi.Input<string>;
    /** What the command gets as `_field20_` when the alert recovers. */
    field20?: pulumi.Input<string>;
}

export interface AlertTemplateFiring {
    /** What an action gets as `_field1_` when the alert fires. Once set, it cannot be removed. */
    field1?: pulumi.Input<string>;
    /** What an action gets as `_field2_` when the alert fires. Once set, it cannot be removed. */
    field2?: pulumi.Input<string>;
    /** What an action gets as `_field3_` when the alert fires. Once set, it cannot be removed. */
    field3?: pulumi.Input<string>;
    /** What an action gets as `_field4_` when the alert fires. Once set, it cannot be removed. */
    field4?: pulumi.Input<string>;
    /** What an action gets as `_field5_` when the alert fires. Once set, it cannot be removed. */
    field5?: pulumi.Input<string>;
    /** What an action gets as `_field6_` when the alert fires. Once set, it cannot be removed. */
    field6?: pulumi.Input<string>;
    /** What an action gets as `_field7_` when the alert fires. Once set, it cannot be removed. */
    field7?: pulumi.Input<string>;
    /** What an action gets as `_field8_` when the alert fires. Once set, it cannot be removed. */
    field8?: pulumi.Input<string>;
    /** What an action gets as `_field9_` when the alert fires. Once set, it cannot be removed. */
    field9?: pulumi.Input<string>;
    /** What an action gets as `_field10_` when the alert fires. Once set, it cannot be removed. */
    field10?: pulumi.Input<string>;
    /** What an action gets as `_field11_` when the alert fires. Once set, it cannot be removed. */
    field11?: pulumi.Input<string>;
    /** What an action gets as `_field12_` when the alert fires. Once set, it cannot be removed. */
    field12?: pulumi.Input<string>;
    /** What an action gets as `_field13_` when the alert fires. Once set, it cannot be removed. */
    field13?: pulumi.Input<string>;
    /** What an action gets as `_field14_` when the alert fires. Once set, it cannot be removed. */
    field14?: pulumi.Input<string>;
    /** What an action gets as `_field15_` when the alert fires. Once set, it cannot be removed. */
    field15?: pulumi.Input<string>;
    /** What an action gets as `_field16_` when the alert fires. Needs the console extension. If omitted, it is left as it is. */
    field16?: pulumi.Input<string>;
    /** What an action gets as `_field17_` when the alert fires. Needs the console extension. If omitted, it is left as it is. */
    field17?: pulumi.Input<string>;
    /** What an action gets as `_field18_` when the alert fires. Needs the console extension. If omitted, it is left as it is. */
    field18?: pulumi.Input<string>;
    /** What an action gets as `_field19_` when the alert fires. Needs the console extension. If omitted, it is left as it is. */
    field19?: pulumi.Input<string>;
    /** What an action gets as `_field20_` when the alert fires. Needs the console extension. If omitted, it is left as it is. */
    field20?: pulumi.Input<string>;
}

export interface AlertTemplateRecovery {
    /** What an action gets as `_field1_` when the alert recovers. Once set, it cannot be removed. */
    field1?: pulumi.Input<string>;
    /** What an action gets as `_field2_` when the alert recovers. Once set, it cannot be removed. */
    field2?: pulumi.Input<string>;
    /** What an action gets as `_field3_` when the alert recovers. Once set, it cannot be removed. */
    field3?: pulumi.Input<string>;
    /** What an action gets as `_field4_` when the alert recovers. Once set, it cannot be removed. */
    field4?: pulumi.Input<string>;
    /** What an action gets as `_field5_` when the alert recovers. Once set, it cannot be removed. */
    field5?: pulumi.Input<string>;
    /** What an action gets as `_field6_` when the alert recovers. Once set, it cannot be removed. */
    field6?: pulumi.Input<string>;
    /** What an action gets as `_field7_` when the alert recovers. Once set, it cannot be removed. */
    field7?: pulumi.Input<string>;
    /** What an action gets as `_field8_` when the alert recovers. Once set, it cannot be removed. */
    field8?: pulumi.Input<string>;
    /** What an action gets as `_field9_` when the alert recovers. Once set, it cannot be removed. */
    field9?: pulumi.Input<string>;
    /** What an action gets as `_field10_` when the alert recovers. Once set, it cannot be removed. */
    field10?: pulumi.Input<string>;
    /** What an action gets as `_field11_` when the alert recovers. Once set, it cannot be removed. */
    field11?: pulumi.Input<string>;
    /** What an action gets as `_field12_` when the alert recovers. Once set, it cannot be removed. */
    field12?: pulumi.Input<string>;
    /** What an action gets as `_field13_` when the alert recovers. Once set, it cannot be removed. */
    field13?: pulumi.Input<string>;
    /** What an action gets as `_field14_` when the alert recovers. Once set, it cannot be removed. */
    field14?: pulumi.Input<string>;
    /** What an action gets as `_field15_` when the alert recovers. Once set, it cannot be removed. */
    field15?: pulumi.Input<string>;
    /** What an action gets as `_field16_` when the alert recovers. Needs the console extension. If omitted, it is left as it is. */
    field16?: pulumi.Input<string>;
    /** What an action gets as `_field17_` when the alert recovers. Needs the console extension. If omitted, it is left as it is. */
    field17?: pulumi.Input<string>;
    /** What an action gets as `_field18_` when the alert recovers. Needs the console extension. If omitted, it is left as it is. */
    field18?: pulumi.Input<string>;
    /** What an action gets as `_field19_` when the alert recovers. Needs the console extension. If omitted, it is left as it is. */
    field19?: pulumi.Input<string>;
    /** What an action gets as `_field20_` when the alert recovers. Needs the console extension. If omitted, it is left as it is. */
    field20?: pulumi.Input<string>;
}

export interface AlertTemplateRange {
    /** The days that have this range. Default: all. */
    days?: pulumi.Input<
        readonly pulumi.Input<"monday" | "tuesday" | "wednesday" | "thursday" | "friday" | "saturday" | "sunday">[]
    >;
    /** When it begins, on the server's clock. Omit both times for the whole day. */
    from?: pulumi.Input<string>;
    /** When it ends, on the same day. Omit it for midnight. */
    to?: pulumi.Input<string>;
}

export interface CustomFieldValue {
    /** The `id` of a `CustomField`, or of `getCustomField`. */
    fieldId: pulumi.Input<string | number>;
    /** The value, or the text of a link. `""` is none. */
    value: pulumi.Input<string>;
    /** The address, if the field is a link. */
    url?: pulumi.Input<string>;
}

export interface SecretCustomFieldValue {
    /** The `id` of a `CustomField`, or of `getCustomField`. */
    fieldId: pulumi.Input<string | number>;
    /** The password. `""` is none. Secret. */
    value: pulumi.Input<string>;
}

export interface ModuleWarning {
    /** The status is warning from this value up. Omitted, it is 0. Equal bounds are no threshold, so 0 or less [needs a `max`](../server.md#thresholds). */
    min?: pulumi.Input<number>;
    /** The status is warning below this value, down to `min`. One that is below `min`, as the omitted 0 is below a positive one, means no upper bound. */
    max?: pulumi.Input<number>;
    /** For text data: the status is warning when the value matches this Perl regular expression, in which case counts. Once set, it cannot be removed. */
    pattern?: pulumi.Input<string>;
    /** The status is warning outside the range, or when the pattern does not match. */
    inverse?: pulumi.Input<boolean>;
    /** The status is warning when the value falls by `min` percent or rises by `max` percent from the last one. Needs the console extension. If omitted, it is left as it is. */
    percentage?: pulumi.Input<boolean>;
}

export interface ModuleCritical {
    /** The status is critical from this value up. Omitted, it is 0. Equal bounds are no threshold, so 0 or less [needs a `max`](../server.md#thresholds). */
    min?: pulumi.Input<number>;
    /** The status is critical below this value, down to `min`. One that is below `min`, as the omitted 0 is below a positive one, means no upper bound. */
    max?: pulumi.Input<number>;
    /** For text data: the status is critical when the value matches this Perl regular expression, in which case counts. Once set, it cannot be removed. */
    pattern?: pulumi.Input<string>;
    /** The status is critical outside the range, or when the pattern does not match. */
    inverse?: pulumi.Input<boolean>;
    /** The status is critical when the value falls by `min` percent or rises by `max` percent from the last one. Needs the console extension. If omitted, it is left as it is. */
    percentage?: pulumi.Input<boolean>;
}

export interface ModuleFlipFlop {
    /** How many more times in a row a new status must be seen before it counts. */
    count?: pulumi.Input<number>;
    /** Uses `normal`, `warning` and `critical` in place of `count`. */
    perStatus?: pulumi.Input<boolean>;
    /** With `perStatus`: the count before a change to normal. */
    normal?: pulumi.Input<number>;
    /** With `perStatus`: the count before a change to warning. */
    warning?: pulumi.Input<number>;
    /** With `perStatus`: the count before a change to critical. */
    critical?: pulumi.Input<number>;
    /** Counts each status on its own, so that the values need not come in a row. */
    keepCounters?: pulumi.Input<boolean>;
    /** For asynchronous types: the seconds within which the count must be reached. */
    timeout?: pulumi.Input<number>;
    /** Seconds between checks while a new status is being counted. 0 keeps the module's interval. Needs the console extension. If omitted, it is left as it is. */
    interval?: pulumi.Input<number>;
}

export interface ModuleInstructions {
    /** What to do while the status is critical. Needs the console extension. If omitted, it is left as it is. */
    critical?: pulumi.Input<string>;
    /** What to do while the status is warning. Needs the console extension. If omitted, it is left as it is. */
    warning?: pulumi.Input<string>;
    /** What to do while the status is unknown. Needs the console extension. If omitted, it is left as it is. */
    unknown?: pulumi.Input<string>;
}

export interface ModuleDynamicThresholds {
    /** The seconds of history that the thresholds are worked out from. 0 is off. Needs the console extension. If omitted, it is left as it is. */
    interval?: pulumi.Input<number>;
    /** Moves the lower threshold by this many percent. Needs the console extension. If omitted, it is left as it is. */
    min?: pulumi.Input<number>;
    /** Moves the upper threshold by this many percent. Needs the console extension. If omitted, it is left as it is. */
    max?: pulumi.Input<number>;
    /** Values far below the usual ones change the status too. Needs the console extension. If omitted, it is left as it is. */
    twoTailed?: pulumi.Input<boolean>;
}

export interface ModuleProxy {
    /** Its address, such as `http://proxy.example.com:3128`. */
    url?: pulumi.Input<string>;
    /** The user for it. */
    user?: pulumi.Input<string>;
    /** That user's password. Secret. */
    password?: pulumi.Input<string>;
    /** The host and port that ask for this login. Only the server's LWP engine uses it. */
    server?: pulumi.Input<string>;
    /** The realm of this login. Only the server's LWP engine uses it. */
    realm?: pulumi.Input<string>;
}

export interface AlertActionUse {
    /** The action to run: an `AlertAction`, or one from `getAlertAction`. */
    actionId: pulumi.Input<string | number>;
    /** The first firing on which it runs. With `toFiring` also 0, it runs on all. Firings are counted within the template's `timeThreshold`, up to its `maxAlerts`, which is 1 by default. */
    fromFiring?: pulumi.Input<number>;
    /** The last firing on which it runs. 0 is no end. */
    toFiring?: pulumi.Input<number>;
    /** The least seconds between two of its runs for this alert. With 0, the action's own `threshold` holds. Needs the console extension. If omitted, it is left as it is. */
    threshold?: pulumi.Input<number>;
}

export interface Grant {
    /** The profile; see `getProfile`. */
    profileId: pulumi.Input<string | number>;
    /** The group. 0 is all groups. */
    groupId: pulumi.Input<string | number>;
    /** Keeps it from extending to groups inside. Only the extension reads it back, or sets it on all groups. */
    noHierarchy?: pulumi.Input<boolean>;
    /** Limits it to the modules that have one of these tags. An empty list is no limit. Needs the console extension. If omitted, it is left as it is. */
    tagIds?: pulumi.Input<readonly pulumi.Input<string | number>[]>;
}

export interface PolicyAlert {
    /** The key of a module in `modules`. */
    module: string;
    /** When to fire. */
    templateId: pulumi.Input<string | number>;
    /** What to do when the alert fires. Where none applies, the template's default action runs. If omitted, it is left as it is. */
    actions?: pulumi.Input<readonly pulumi.Input<AlertActionUse>[]>;
    /** Keeps the alert from firing. */
    disabled?: pulumi.Input<boolean>;
    /** Lets the alert fire without running its actions. Only a `PortablePolicy` takes it. Needs the console extension. If omitted, it is left as it is. */
    standby?: pulumi.Input<boolean>;
}
