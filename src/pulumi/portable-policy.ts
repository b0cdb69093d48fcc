import * as pulumi from "@pulumi/pulumi";
import { type Fault, type Inputs, UNKNOWN } from "../resources/fields/field";
import { isObject, mapValues } from "../resources/fields/paths";
import { splitModule } from "../resources/policies/policy-modules";
import { modulesFor, portableFaults } from "../resources/policies/portable";
import {
    Agent,
    AlertTemplate,
    DataModule,
    ModuleAlert,
    NetworkModule,
    PluginModule,
    SnmpModule,
    WebModule,
    WmiModule,
} from "./generated";
import type { PolicyAlert, PortableModule, PortableOverride } from "./generated";
import { POLICY_FAULTS } from "./methods";
import { registry } from "./registry";
import { formerNamesOf, keepRunning, partlyKnown, pulumiNameOf, sourcesOf, whenKnown } from "./sdk";
import { stubFor } from "./stub";

export interface PortablePolicyArgs {
    /**
     * The agents' ids, under keys of your own that identify them for good. `getAgentsOutput(...).ids` fits. Given as
     * an output whose keys a preview does not know yet, the preview cannot show the policy's modules.
     */
    agents: pulumi.Input<Record<string, pulumi.Input<string | number>>>;
    /** The modules, under keys of your own that identify them for good. A module's name defaults to its key. */
    modules: Record<string, PortableModule>;
    /** The alerts on the policy's modules. */
    alerts?: PolicyAlert[];
    /** By agent key and module key: inputs that this agent has otherwise, or `false` to leave the module out. */
    overrides?: Record<string, Record<string, PortableOverride | false>>;
    /** Takes over modules and alerts that the agents already have. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

const CLASSES = {
    network: NetworkModule,
    data: DataModule,
    plugin: PluginModule,
    snmp: SnmpModule,
    wmi: WmiModule,
    web: WebModule,
};

/** A copy that can be checked at once: whatever is not there yet stands as unknown. */
function asWritten(value: unknown): unknown {
    if (pulumi.Output.isInstance(value) || value instanceof Promise) return UNKNOWN;
    if (Array.isArray(value)) return value.map(asWritten);
    return isObject(value) ? mapValues(value, asWritten) : value;
}

/** Keys are joined by `/` into resource names, where `::` is not allowed. */
const segment = (key: string): string => key.replace(/[%/:]/g, encodeURIComponent);

/**
 * The members of an `agents` that is an output, or {@link UNKNOWN} if not even its keys are known. An agent of this
 * program is given as its own `id`, so that its modules depend on it alone and are deleted before it.
 */
async function membersOf(agents: pulumi.Output<PortablePolicyArgs["agents"] | undefined>): Promise<unknown> {
    const [known, value, sources] = await Promise.all([whenKnown(agents), partlyKnown(agents), sourcesOf(agents)]);
    if (!isObject(value)) return known ? value : UNKNOWN;
    const own = new Map<unknown, pulumi.Output<string>>();
    for (const { id } of sources.filter((source) => source instanceof Agent)) {
        const found = await whenKnown(id);
        if (found) own.set(found.value, id);
    }
    return mapValues(value, (id, key) => {
        const isMissing = !known && (id === undefined || pulumi.isUnknown(id));
        return isMissing ? agents.apply((all) => (all as Inputs)[key]) : (own.get(id) ?? id);
    });
}

/**
 * What an alert is named after, followed by what an earlier run may have named it after. An alert has no key, so its
 * name has its template's id and stays the same when the list is reordered. A preview does not know the id of a new
 * template, and a saved plan needs the same name in the update. So the run that creates a template uses its Pulumi
 * name, and the next run moves on to the id through an alias.
 */
async function labelsOf(templateId: pulumi.Input<string | number>, at: number): Promise<string[]> {
    const [id, sources] = await Promise.all([whenKnown(templateId), sourcesOf(templateId)]);
    const [template, second] = sources.filter((source) => source instanceof AlertTemplate);
    if (!template || second) return [String(id?.value ?? `new-${at + 1}`)];
    const whileNew = `new-${pulumiNameOf(template)}`;
    if (!id || registry().created.has(`AlertTemplate:${id.value}`)) return [whileNew];
    return [String(id.value), whileNew, ...(await formerNamesOf(template)).map((former) => `new-${former}`)];
}

/** Fails its check with the policy's faults, which the engine reports far sooner and better than a thrown error. */
class Faults extends pulumi.dynamic.Resource {
    constructor(name: string, faults: Fault[], parent: pulumi.Resource) {
        super(stubFor(POLICY_FAULTS), name, { faults }, { parent }, "pandorafms", "PortablePolicy");
    }
}

/**
 * These modules and alerts on all these agents, on every edition. Each agent gets resources of its own, so every
 * field is checked for drift.
 *
 * ```ts
 * new pandora.PortablePolicy("web", {
 *     agents: { web1: host.id },
 *     modules: { ping: { kind: "network", name: "Ping", type: "remote_icmp_proc" } },
 *     alerts: [{ module: "ping", templateId: down.id }],
 * });
 * ```
 */
export class PortablePolicy extends pulumi.ComponentResource {
    /** The id of each module, by agent key and module key. */
    readonly moduleIds: pulumi.Output<Record<string, Record<string, string>>>;

    constructor(name: string, args: PortablePolicyArgs, opts: pulumi.ComponentResourceOptions = {}) {
        super("pandorafms:index:PortablePolicy", name, {}, opts);
        const given: Partial<PortablePolicyArgs> = args ?? {};
        const build = (agents: unknown): pulumi.Input<Record<string, Record<string, pulumi.Input<string>>>> => {
            const faults = portableFaults(asWritten({ ...given, agents }) as Inputs);
            if (faults.length === 0) return this.addResources(name, args, agents as Inputs);
            new Faults(name, faults, this);
            return {};
        };
        const agents = pulumi.output(given.agents);
        const built =
            asWritten(given.agents) === UNKNOWN
                ? membersOf(agents).then((members) =>
                      members === UNKNOWN ? this.withUnknownAgents(name, given) : build(members),
                  )
                : Promise.resolve(build(given.agents));
        // Without its members, the ids are as unknown as the agents.
        this.moduleIds = pulumi.output(built.then((ids) => ids ?? agents.apply(() => ({})))) as never;
        const declared = registry();
        keepRunning(built.catch(() => (declared.incomplete = `an input of the policy "${name}" has failed`)));
        this.registerOutputs({});
    }

    /** With no member to declare, the engine takes all of the policy's modules for removed. */
    private withUnknownAgents(name: string, args: Partial<PortablePolicyArgs>): undefined {
        const faults = portableFaults(asWritten(args) as Inputs);
        if (pulumi.runtime.isDryRun()) {
            const message =
                "Its agents are not known yet, so this preview cannot show its modules, and lists any that it has as deleted.";
            void pulumi.log.warn(message, this);
        } else {
            registry().incomplete = `the agents of the policy "${name}" are not known`;
            const reason =
                "is not known, since a resource that it comes from has failed or was left out. Nothing is deleted. Mend that resource, and run `pulumi up` without `--target` or `--exclude`";
            faults.push({ path: "agents", reason });
        }
        if (faults.length > 0) new Faults(name, faults, this);
        return undefined;
    }

    private async addResources(
        name: string,
        args: PortablePolicyArgs,
        agents: Inputs,
    ): Promise<Record<string, Record<string, pulumi.Output<string>>>> {
        const { modules, alerts = [], overrides = {}, adopt } = args;
        const opts = { parent: this };
        const ids: Record<string, Record<string, pulumi.Output<string>>> = {};
        const nameOf = (...keys: string[]): string => [name, ...keys.map(segment)].join("/");
        for (const [agentKey, agentId] of Object.entries(agents)) {
            const own: Record<string, pulumi.Output<string>> = (ids[agentKey] = {});
            const all = modulesFor(modules, overrides[agentKey]);
            // A parent is declared before the modules that are listed under it.
            const idOf = (key: string): pulumi.Output<string> => {
                if (Object.hasOwn(own, key)) return own[key] as pulumi.Output<string>;
                const { kind, inputs } = splitModule(all[key], key);
                const { parent, ...rest } = inputs;
                const moduleArgs = {
                    ...rest,
                    ...(typeof parent === "string" && { parentId: idOf(parent) }),
                    agentId,
                    adopt,
                };
                return (own[key] = new CLASSES[kind as keyof typeof CLASSES](
                    nameOf(agentKey, key),
                    moduleArgs as never,
                    opts,
                ).id);
            };
            Object.keys(all).forEach(idOf);
        }
        const added = alerts.map(async ({ module, ...alert }, at) => {
            const [label, ...formerly] = await labelsOf(alert.templateId, at);
            for (const [agentKey, { [module]: moduleId }] of Object.entries(ids)) {
                if (!moduleId) continue;
                const named = (template = ""): string => nameOf(agentKey, module, `template-${template}`);
                const aliases = formerly.map((template) => ({ name: named(template) }));
                new ModuleAlert(named(label), { ...alert, moduleId, adopt }, { ...opts, aliases });
            }
        });
        await Promise.all(added);
        return ids;
    }
}
