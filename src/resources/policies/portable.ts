/** What a `PortablePolicy` declares: its faults, and the module that each agent gets. */
import { type Fault, type Inputs, UNKNOWN } from "../fields/field";
import { isObject } from "../fields/paths";
import { flag, quoted } from "../fields/types";
import { validate } from "../fields/validate";
import { defineFields, onValues } from "../fields/values";
import { agentsField, alertsField, memberFaults } from "./policy-fields";
import { faultsOfModule, faultsOfModules, modulesType, portableModuleFields } from "./policy-modules";

const entriesIn = (map: unknown): [string, unknown][] => Object.entries(isObject(map) ? map : {});

const fields = defineFields({
    agents: { ...agentsField, required: true },
    modules: {
        type: { ...modulesType, toCell: () => "{}", nested: undefined },
        doc: "The modules, by key.",
        required: true,
    },
    alerts: alertsField,
    overrides: { type: { ...modulesType, toCell: () => "{}", nested: undefined }, doc: "Checked apart." },
    adopt: { type: flag, doc: "Passed on to each resource." },
});

/** A module with one agent's override laid over it. Thresholds and other objects are merged key by key. */
function overridden(module: unknown, override: unknown): Inputs {
    const merged: Inputs = { ...(module as Inputs) };
    for (const [key, value] of entriesIn(override)) {
        const base = merged[key];
        if (value !== undefined) merged[key] = isObject(base) && isObject(value) ? { ...base, ...value } : value;
    }
    return merged;
}

/** Every fault, in the terms of the policy as written. Outputs in `inputs` must have been replaced by {@link UNKNOWN}. */
export function portableFaults(inputs: Inputs): Fault[] {
    const { overrides, ...rest } = inputs;
    const { agents, modules } = inputs;
    const faults = validate({ fields, validate: onValues({ alerts: alertsField }, memberFaults) }, rest).faults;
    const own = faultsOfModules(portableModuleFields, modules);
    faults.push(...own.map((fault) => ({ ...fault, path: `modules.${fault.path}` })));
    for (const [key, module] of entriesIn(modules)) {
        if (module === UNKNOWN || (module as Inputs | null)?.kind === UNKNOWN) faults.push(notPlain(`modules.${key}`));
    }
    if (modules === UNKNOWN) faults.push(notPlain("modules"));
    if (inputs.alerts === UNKNOWN) faults.push(notPlain("alerts"));
    for (const [at, alert] of (Array.isArray(inputs.alerts) ? inputs.alerts : []).entries()) {
        if (alert === UNKNOWN || (alert as Inputs | null)?.module === UNKNOWN) faults.push(notPlain(`alerts[${at}]`));
    }
    if (overrides != null && !isObject(overrides)) faults.push(notPlain("overrides"));

    for (const [agentKey, byModule] of entriesIn(overrides)) {
        const path = `overrides.${agentKey}`;
        if (isObject(agents) && !Object.hasOwn(agents, agentKey)) faults.push(noSuchKey(path, "agents", agents));
        if (!isObject(byModule)) faults.push(notPlain(path));
        for (const [key, override] of entriesIn(byModule)) {
            const module = isObject(modules) ? modules[key] : undefined;
            if (module === undefined) faults.push(noSuchKey(`${path}.${key}`, "modules", modules));
            else if (override !== false && !isObject(override)) {
                faults.push({
                    path: `${path}.${key}`,
                    reason: "must be a plain object of inputs, or false to opt out",
                });
            } else if (override !== false && !own.some((fault) => fault.path.startsWith(`${key}.`))) {
                const merged = faultsOfModule(portableModuleFields, overridden(module, override), key);
                faults.push(...merged.map((fault) => ({ ...fault, path: `${path}.${key}.${fault.path}` })));
            }
        }
    }
    return faults.length > 0 ? faults : parentFaults(modules as Inputs, isObject(overrides) ? overrides : {});
}

/** The modules that one agent gets, by key. */
export function modulesFor(modules: Inputs, overrides: Inputs = {}): Record<string, Inputs> {
    const kept = Object.entries(modules).filter(([key]) => overrides[key] !== false);
    return Object.fromEntries(kept.map(([key, module]) => [key, overridden(module, overrides[key])]));
}

/** Why the module under `key` cannot be listed under its `parent`, if it cannot. */
function parentProblem(modules: Record<string, Inputs>, key: string): Fault | undefined {
    const [{ parent, parentId } = {}, path] = [modules[key], `${key}.parent`];
    if (parent == null) return undefined;
    if (parent === UNKNOWN) return notPlain(path);
    if (parentId != null) return { path, reason: "is given together with parentId; keep one of them" };
    if (!Object.hasOwn(modules, String(parent))) return noSuchKey(path, "the modules that the agent gets", modules);
    const seen = new Set<unknown>();
    for (let at: unknown = key; at != null; at = modules[String(at)]?.parent) {
        if (seen.has(at)) return { path, reason: "leads in a circle of parents; choose another" };
        seen.add(at);
    }
    return undefined;
}

function parentFaults(modules: Inputs, overrides: Inputs): Fault[] {
    const faultsUnder = (prefix: string, own: Record<string, Inputs>): Fault[] =>
        Object.keys(own)
            .flatMap((key) => parentProblem(own, key) ?? [])
            .map((fault) => ({ ...fault, path: `${prefix}.${fault.path}` }));
    const shared = faultsUnder("modules", modulesFor(modules));
    if (shared.length > 0) return shared;
    return Object.entries(overrides).flatMap(([agentKey, own]) =>
        faultsUnder(`overrides.${agentKey}`, modulesFor(modules, own as Inputs)),
    );
}

function notPlain(path: string): Fault {
    return {
        path,
        reason: "must be written out, since it decides which resources there are; only the values in it may be outputs",
    };
}

function noSuchKey(path: string, where: string, map: unknown): Fault {
    return {
        path,
        reason: `is not a key of ${where}; use one of ${quoted(
            entriesIn(map)
                .slice(0, 20)
                .map(([key]) => key),
        )}`,
    };
}
