/** Inputs that the console accepts, but with which the server does something else than their author will have meant. */
import { toStored } from "../../client/text";
import { type Inputs, UNKNOWN } from "../fields/field";
import { valueAt } from "../fields/paths";
import type { FaultIn, SomeValues } from "../fields/values";
import type { ModuleFields } from "./module-fields";

type Warning = FaultIn<ModuleFields>;
type ModuleValues = SomeValues<ModuleFields>;

/** The server takes any OID with a letter for a name. */
export function isOidName(oid: string | undefined): boolean {
    return oid !== undefined && /[a-z]/i.test(oid);
}

/** For a module of any kind. Only an SNMP module has a version. */
export function moduleWarnings(values: ModuleValues, inputs: Inputs): Warning[] {
    return [
        ...thresholdWarnings(values, inputs),
        ...networkWarnings(values),
        ...pluginWarnings(values),
        ...(values.version === undefined ? [] : snmpWarnings(values)),
        ...undecodedWarnings(values),
        ...(values.query === undefined ? [] : wmiWarnings(values)),
        ...unusedWarnings(values),
    ];
}

function thresholdWarnings(values: ModuleValues, inputs: Inputs): Warning[] {
    const { minValue = 0, maxValue } = values;
    const warnings = (["warning", "critical"] as const).flatMap((level): Warning[] => {
        const reason = inputs[level] === UNKNOWN ? undefined : thresholdProblem(level, values, inputs);
        return reason === undefined ? [] : [{ path: `${level}.${reason.path}`, reason: reason.text }];
    });
    if (minValue < 0 && maxValue === 0 && inputs.maxValue === undefined) {
        warnings.push({
            path: "minValue",
            reason: `keeps only values from ${minValue} to 0, since the omitted maxValue is 0. Declare a maxValue`,
        });
    }
    return warnings;
}

/**
 * The console stores 0 for an omitted bound. The server applies the status from `min` up to below `max`, or from `min`
 * up without end if `max` is less. Equal bounds are no threshold. So one bound alone works only if it is above 0.
 */
function thresholdProblem(
    level: "warning" | "critical",
    values: ModuleValues,
    inputs: Inputs,
): { path: "min" | "max" | "pattern" | "inverse"; text: string } | undefined {
    const { type, [`${level}.min` as const]: min, [`${level}.max` as const]: max } = values;
    const { [`${level}.inverse` as const]: inverse, [`${level}.pattern` as const]: pattern } = values;
    if (type === undefined || min === undefined || max === undefined || inverse === undefined) return undefined;
    const [hasMin, hasMax] = ["min", "max"].map((bound) => valueAt(inputs, `${level}.${bound}`) !== undefined);

    if (values[`${level}.percentage`]) {
        const text = `has no effect together with ${level}.percentage, and the web form keeps only one of them. Leave it out`;
        return inverse ? { path: "inverse", text } : undefined;
    }
    if (type.endsWith("_string")) {
        const text = `has no effect on the type ${type}, which holds text. Use ${level}.pattern`;
        return min !== max ? { path: min === 0 ? "max" : "min", text } : undefined;
    }
    if (pattern && min === max)
        return {
            path: "pattern",
            text: `has no effect on the type ${type}, which holds numbers. Use ${level}.min and ${level}.max, or a _string type`,
        };
    // Without a range these types are critical at 0, which is what such bounds ask for.
    if (level === "critical" && /_proc$|^keep_alive$/.test(type) && min === 0 && max === 0) return undefined;

    if (hasMin && hasMax) {
        const text = `equals ${level}.min, so the status is never ${level}. For the whole number ${min}, write { min: ${min}, max: ${min + 1}${inverse ? ", inverse: true" : ""} }`;
        return min === max ? { path: "max", text } : undefined;
    }
    const bound = hasMin ? min : max;
    if ((!hasMin && !hasMax) || bound > 0) return undefined;

    const upwards = hasMin !== inverse;
    const meant = upwards ? `from ${bound} up` : `below ${bound}`;
    const form = `{ min: ${bound}, max: ${Math.floor(bound) - 1}${upwards ? "" : ", inverse: true"} }`;
    const inEffect =
        min === max ? `never makes the status ${level}` : `makes the status ${level} ${range(min, max, inverse)}`;
    return {
        path: hasMin ? "min" : "max",
        text: `${inEffect}, since the omitted ${hasMin ? "max" : "min"} is 0. For ${level} ${meant}, write ${level}: ${form}`,
    };
}

function range(min: number, max: number, inverse: boolean): string {
    if (max < min) return inverse ? `below ${min}` : `from ${min} up`;
    return inverse ? `below ${min} and from ${max} up` : `only from ${min} to below ${max}`;
}

function networkWarnings({ type, send = "", expect = "" }: ModuleValues): Warning[] {
    if (expect !== "" && type !== undefined && type !== "remote_tcp_proc")
        return [{ path: "expect", reason: `has no effect on the type ${type}. Use remote_tcp_proc, or a threshold` }];
    const [sent, expected] = [send.split("|").length, expect.split("|").length];
    if (expected > sent) {
        const reason =
            'is cut at "|", which divides steps, and the server takes only as many as send has. For a choice, use a class such as [23]';
        return [{ path: "expect", reason }];
    }
    if (sent === 1 || (expect !== "" && expected >= sent - 1)) return [];
    return [
        {
            path: "send",
            reason: 'is cut at "|": the server goes on to the next part only after an expected reply. Leave "|" out',
        },
    ];
}

/** The console must store these with entities, and the server uses them without decoding those. */
function undecodedWarnings(values: ModuleValues): Warning[] {
    return (["namespace", "keyString", "proxy.url"] as const).flatMap((path) => {
        const character = [...(values[path] ?? "")].find((one) => toStored(one) !== one);
        if (character === undefined) return [];
        const instead = {
            namespace: "Use forward slashes",
            keyString: 'Write "." for it',
            "proxy.url": "Leave it out",
        };
        return [
            { path, reason: `has "${character}", which the server gets as "${toStored(character)}". ${instead[path]}` },
        ];
    });
}

function wmiWarnings({ target }: ModuleValues): Warning[] {
    if (target !== "auto" && target !== "") return [];
    return [{ path: "target", reason: `is "${target}", which the WMI server takes for a host. Use "_address_"` }];
}

/** Only network, SNMP and web checks have a time limit of their own. */
function unusedWarnings(values: ModuleValues): Warning[] {
    if (values.type === undefined || /^(remote|web)_/.test(values.type)) return [];
    const instead = values.pluginId === undefined ? "Leave it out" : "Leave it out, and see the timeout of its plugin";
    return (["timeout", "retries"] as const)
        .filter((path) => values[path])
        .map((path) => ({ path, reason: `has no effect on this kind of module. ${instead}` }));
}

function pluginWarnings({ target, fields = {}, macros = {} }: ModuleValues): Warning[] {
    const uses = (macro: string): boolean => Object.values(fields).some((value) => value.includes(macro));
    const warnings: Warning[] = [];
    if (target === "auto" && uses("_target_ip_")) {
        warnings.push({
            path: "fields",
            reason: 'use _target_ip_, which the plugin gets as the word "auto". Use _address_ for the agent\'s address, or declare a target',
        });
    }
    for (const macro of Object.keys(macros).filter(uses)) {
        warnings.push({
            path: "fields",
            reason: `use ${macro}, but a module's macros do not reach its plugin. Put the value itself there`,
        });
    }
    return warnings;
}

function snmpWarnings(values: ModuleValues): Warning[] {
    const warnings: Warning[] = [];
    if (isOidName(values.oid)) {
        warnings.push({
            path: "oid",
            reason:
                "is a name. The server rewrites it as numbers, or disables the module if it lacks the MIB. " +
                `Declare the numbers, which \`snmptranslate -On ${values.oid}\` gives`,
        });
    }
    // The server puts these between single quotes in a shell command.
    for (const path of ["community", "user", "authPassword", "privacyPassword"] as const) {
        if (values[path]?.includes("'"))
            warnings.push({
                path,
                reason: "has an apostrophe, which breaks the server's call of snmpget. Choose one without",
            });
    }
    return warnings;
}
