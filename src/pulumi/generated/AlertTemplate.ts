// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";
import type * as types from "./objects";

export interface AlertTemplateCommonArgs {
    /** The template's name. Defaults to the Pulumi name. */
    name?: pulumi.Input<string>;
    /** Free text about the template. Without the extension: it is read back without `;`, line breaks and tags. */
    description?: pulumi.Input<string>;
    /** The severity of its events. Cascade protection heeds only alerts with `critical`. Default: `"informational"`. */
    priority?: pulumi.Input<"maintenance" | "informational" | "normal" | "minor" | "warning" | "major" | "critical">;
    /** The group that may use it. Omit it for all. */
    groupId?: pulumi.Input<string | number>;
    /** The action that runs when none of the alert's own applies. Without the extension: once set, it cannot be removed. */
    defaultActionId?: pulumi.Input<string | number>;
    /** The days on which it may fire, by the server's clock. Default: all. */
    days?: pulumi.Input<
        readonly pulumi.Input<"monday" | "tuesday" | "wednesday" | "thursday" | "friday" | "saturday" | "sunday">[]
    >;
    /** From when it may fire, on the server's clock. Equal times mean all day. */
    from?: pulumi.Input<string>;
    /** Until when it may fire. With a time before `from`, it may fire from midnight to `to` and from `from` to midnight, on each of `days`. To cover the night after a Saturday, add Sunday. */
    to?: pulumi.Input<string>;
    /** Saving a template in the web console gives it a schedule that overrides `from` and `to`, and that only the console extension can remove. With `hours`, a schedule that fires at other times than those is drift; `console` accepts any. It has no effect beside `weeklySchedule`. Default: `"hours"`. */
    schedule?: pulumi.Input<"hours" | "console">;
    /** The times at which it may fire, with any number of ranges a day. It overrides `from` and `to`, while `days` still holds. Without it, `schedule` says whether the template may have one. Needs the console extension. If omitted, it is left as it is. */
    weeklySchedule?: pulumi.Input<readonly pulumi.Input<types.AlertTemplateRange>[]>;
    /** The `Calendar` of special days that applies; 1 is `Default`. Omit it for none. */
    calendarId?: pulumi.Input<number | string>;
    /** The seconds over which firings are counted. When they are over, an alert whose condition still holds fires again. Default: `86400`. */
    timeThreshold?: pulumi.Input<number>;
    /** The most firings within `timeThreshold`. With 0 it never fires. Default: `1`. */
    maxAlerts?: pulumi.Input<number>;
    /** How many times the condition is let pass before it fires. */
    minAlerts?: pulumi.Input<number>;
    /** Starts the count for `minAlerts` anew whenever the condition stops holding. */
    resetCounter?: pulumi.Input<boolean>;
    /** When the condition ends, runs the actions again and re-arms the alert. Without it, a second outage within `timeThreshold` tells nobody once `maxAlerts` is used up. Default: `false`. */
    notifyRecovery?: pulumi.Input<boolean>;
    /** Keeps its alerts from writing an event when they fire or recover. Their actions still run. Needs the console extension. If omitted, it is left as it is. */
    disableEvent?: pulumi.Input<boolean>;
    /** The level at which the Command Center's wizard offers it. Needs the console extension. If omitted, it is left as it is. */
    wizardLevel?: pulumi.Input<"none" | "basic" | "advanced">;
    /** What actions get when the alert fires. For e-mail, fields 1 to 3 are recipient, subject and body. A field that the action itself fills wins. */
    firing?: pulumi.Input<types.AlertTemplateFiring>;
    /** What actions get when the alert recovers. For an omitted field the server takes the firing one, and from field 2 on puts `[RECOVER]` before it. So repeat an address or a token here. */
    recovery?: pulumi.Input<types.AlertTemplateRecovery>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

export type AlertTemplateArgs = AlertTemplateCommonArgs &
    (
        | {
              /** When it fires: on a status of the module, on a condition on its value, or always. `complex` looks at the values of a `period`, and needs the console extension and 776 or Open. */
              type: pulumi.Input<"critical" | "warning" | "unknown" | "not_normal" | "always">;
              min?: never;
              max?: never;
              value?: never;
              pattern?: never;
              matches?: never;
              aggregate?: never;
              comparison?: never;
              period?: never;
          }
        | {
              /** When it fires: on a status of the module, on a condition on its value, or always. `complex` looks at the values of a `period`, and needs the console extension and 776 or Open. */
              type: pulumi.Input<"max">;
              min?: never;
              /** The upper bound. The type `max` fires for a value above it. Only when `type` is `"max"`, `"max_min"`. */
              max: pulumi.Input<number>;
              value?: never;
              pattern?: never;
              matches?: never;
              aggregate?: never;
              comparison?: never;
              period?: never;
          }
        | {
              /** When it fires: on a status of the module, on a condition on its value, or always. `complex` looks at the values of a `period`, and needs the console extension and 776 or Open. */
              type: pulumi.Input<"min">;
              /** The lower bound. The type `min` fires for a value below it. Only when `type` is `"min"`, `"max_min"`. */
              min: pulumi.Input<number>;
              max?: never;
              value?: never;
              pattern?: never;
              matches?: never;
              aggregate?: never;
              comparison?: never;
              period?: never;
          }
        | {
              /** When it fires: on a status of the module, on a condition on its value, or always. `complex` looks at the values of a `period`, and needs the console extension and 776 or Open. */
              type: pulumi.Input<"max_min">;
              /** The lower bound. The type `min` fires for a value below it. Only when `type` is `"min"`, `"max_min"`. */
              min: pulumi.Input<number>;
              /** The upper bound. The type `max` fires for a value above it. Only when `type` is `"max"`, `"max_min"`. */
              max: pulumi.Input<number>;
              value?: never;
              pattern?: never;
              /** Fires when the value matches, lies strictly between the bounds or has changed. `false` is the opposite. Default: `true`. Only when `type` is `"regex"`, `"max_min"`, `"onchange"`. */
              matches?: pulumi.Input<boolean>;
              aggregate?: never;
              comparison?: never;
              period?: never;
          }
        | {
              /** When it fires: on a status of the module, on a condition on its value, or always. `complex` looks at the values of a `period`, and needs the console extension and 776 or Open. */
              type: pulumi.Input<"equal" | "not_equal">;
              min?: never;
              max?: never;
              /** The number to compare with. Only when `type` is `"equal"`, `"not_equal"`, `"complex"`. */
              value: pulumi.Input<number>;
              pattern?: never;
              matches?: never;
              aggregate?: never;
              comparison?: never;
              period?: never;
          }
        | {
              /** When it fires: on a status of the module, on a condition on its value, or always. `complex` looks at the values of a `period`, and needs the console extension and 776 or Open. */
              type: pulumi.Input<"regex">;
              min?: never;
              max?: never;
              value?: never;
              /** A Perl regular expression, matched ignoring case. Only when `type` is `"regex"`. Without the extension: it is read back without `;`, line breaks and tags. */
              pattern: pulumi.Input<string>;
              /** Fires when the value matches, lies strictly between the bounds or has changed. `false` is the opposite. Default: `true`. Only when `type` is `"regex"`, `"max_min"`, `"onchange"`. */
              matches?: pulumi.Input<boolean>;
              aggregate?: never;
              comparison?: never;
              period?: never;
          }
        | {
              /** When it fires: on a status of the module, on a condition on its value, or always. `complex` looks at the values of a `period`, and needs the console extension and 776 or Open. */
              type: pulumi.Input<"onchange">;
              min?: never;
              max?: never;
              value?: never;
              pattern?: never;
              /** Fires when the value matches, lies strictly between the bounds or has changed. `false` is the opposite. Default: `true`. Only when `type` is `"regex"`, `"max_min"`, `"onchange"`. */
              matches?: pulumi.Input<boolean>;
              aggregate?: never;
              comparison?: never;
              period?: never;
          }
        | {
              /** When it fires: on a status of the module, on a condition on its value, or always. `complex` looks at the values of a `period`, and needs the console extension and 776 or Open. */
              type: pulumi.Input<"complex">;
              min?: never;
              max?: never;
              /** The number to compare with. Only when `type` is `"equal"`, `"not_equal"`, `"complex"`. */
              value: pulumi.Input<number>;
              pattern?: never;
              matches?: never;
              /** What is worked out from the values of the `period`. The result is compared with `value`, except for `average`: there the latest value is compared with the result, and `value` is ignored. Only when `type` is `"complex"`. Needs the console extension. */
              aggregate: pulumi.Input<"average" | "min" | "max" | "sum">;
              /** How the first of the two must compare with the second for it to fire. Only when `type` is `"complex"`. Needs the console extension. */
              comparison: pulumi.Input<"less" | "greater" | "equal">;
              /** The time whose values count. Only when `type` is `"complex"`. Needs the console extension. */
              period: pulumi.Input<"today" | "thisWeek" | "thisMonth" | "last24Hours" | "last7Days" | "last30Days">;
          }
    );

/**
 * When an alert fires, and what it tells its actions.
 *
 * ```ts
 * new pandora.AlertTemplate("example", { name: "Goes critical", type: "critical", priority: "critical", notifyRecovery: true });
 * ```
 */
export class AlertTemplate extends PandoraResource {
    /** The template's name. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;
    /** When it fires: on a status of the module, on a condition on its value, or always. `complex` looks at the values of a `period`, and needs the console extension and 776 or Open. */
    declare readonly type: pulumi.Output<
        | "critical"
        | "warning"
        | "unknown"
        | "not_normal"
        | "max"
        | "min"
        | "max_min"
        | "equal"
        | "not_equal"
        | "regex"
        | "onchange"
        | "always"
        | "complex"
    >;
    /** The lower bound. The type `min` fires for a value below it. */
    declare readonly min: pulumi.Output<number | undefined>;
    /** The upper bound. The type `max` fires for a value above it. */
    declare readonly max: pulumi.Output<number | undefined>;
    /** The number to compare with. */
    declare readonly value: pulumi.Output<number | undefined>;
    /** A Perl regular expression, matched ignoring case. */
    declare readonly pattern: pulumi.Output<string | undefined>;
    /** Fires when the value matches, lies strictly between the bounds or has changed. `false` is the opposite. */
    declare readonly matches: pulumi.Output<boolean | undefined>;
    /** What is worked out from the values of the `period`. The result is compared with `value`, except for `average`: there the latest value is compared with the result, and `value` is ignored. */
    declare readonly aggregate: pulumi.Output<"average" | "min" | "max" | "sum" | undefined>;
    /** How the first of the two must compare with the second for it to fire. */
    declare readonly comparison: pulumi.Output<"less" | "greater" | "equal" | undefined>;
    /** The time whose values count. */
    declare readonly period: pulumi.Output<
        "today" | "thisWeek" | "thisMonth" | "last24Hours" | "last7Days" | "last30Days" | undefined
    >;
    /** Free text about the template. */
    declare readonly description: pulumi.Output<string | undefined>;
    /** The severity of its events. Cascade protection heeds only alerts with `critical`. */
    declare readonly priority: pulumi.Output<
        "maintenance" | "informational" | "normal" | "minor" | "warning" | "major" | "critical"
    >;
    /** The group that may use it. Omit it for all. */
    declare readonly groupId: pulumi.Output<string | undefined>;
    /** The action that runs when none of the alert's own applies. */
    declare readonly defaultActionId: pulumi.Output<string | undefined>;
    /** The days on which it may fire, by the server's clock. */
    declare readonly days: pulumi.Output<
        ("monday" | "tuesday" | "wednesday" | "thursday" | "friday" | "saturday" | "sunday")[]
    >;
    /** From when it may fire, on the server's clock. Equal times mean all day. */
    declare readonly from: pulumi.Output<string | undefined>;
    /** Until when it may fire. With a time before `from`, it may fire from midnight to `to` and from `from` to midnight, on each of `days`. To cover the night after a Saturday, add Sunday. */
    declare readonly to: pulumi.Output<string | undefined>;
    /** Saving a template in the web console gives it a schedule that overrides `from` and `to`, and that only the console extension can remove. With `hours`, a schedule that fires at other times than those is drift; `console` accepts any. It has no effect beside `weeklySchedule`. */
    declare readonly schedule: pulumi.Output<"hours" | "console">;
    /** The times at which it may fire, with any number of ranges a day. It overrides `from` and `to`, while `days` still holds. Without it, `schedule` says whether the template may have one. */
    declare readonly weeklySchedule: pulumi.Output<pulumi.Unwrap<types.AlertTemplateRange>[] | undefined>;
    /** The `Calendar` of special days that applies; 1 is `Default`. Omit it for none. */
    declare readonly calendarId: pulumi.Output<number | undefined>;
    /** The seconds over which firings are counted. When they are over, an alert whose condition still holds fires again. */
    declare readonly timeThreshold: pulumi.Output<number>;
    /** The most firings within `timeThreshold`. With 0 it never fires. */
    declare readonly maxAlerts: pulumi.Output<number>;
    /** How many times the condition is let pass before it fires. */
    declare readonly minAlerts: pulumi.Output<number | undefined>;
    /** Starts the count for `minAlerts` anew whenever the condition stops holding. */
    declare readonly resetCounter: pulumi.Output<boolean | undefined>;
    /** When the condition ends, runs the actions again and re-arms the alert. Without it, a second outage within `timeThreshold` tells nobody once `maxAlerts` is used up. */
    declare readonly notifyRecovery: pulumi.Output<boolean>;
    /** Keeps its alerts from writing an event when they fire or recover. Their actions still run. */
    declare readonly disableEvent: pulumi.Output<boolean | undefined>;
    /** The level at which the Command Center's wizard offers it. */
    declare readonly wizardLevel: pulumi.Output<"none" | "basic" | "advanced" | undefined>;
    /** What actions get when the alert fires. For e-mail, fields 1 to 3 are recipient, subject and body. A field that the action itself fills wins. */
    declare readonly firing: pulumi.Output<pulumi.Unwrap<types.AlertTemplateFiring> | undefined>;
    /** What actions get when the alert recovers. For an omitted field the server takes the firing one, and from field 2 on puts `[RECOVER]` before it. So repeat an address or a token here. */
    declare readonly recovery: pulumi.Output<pulumi.Unwrap<types.AlertTemplateRecovery> | undefined>;

    constructor(name: string, args: AlertTemplateArgs, opts?: pulumi.CustomResourceOptions) {
        super("AlertTemplate", name, args, opts);
    }
}
