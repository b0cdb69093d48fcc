/** The Pulumi program of the benchmark. BENCH_PROVIDER picks this package or one of the two baselines. */
import * as pulumi from "@pulumi/pulumi";
import { agentInputs, type Mix, moduleOf, MODULES_PER_AGENT, pluginInputs } from "./estate";

const { BENCH_PROVIDER: provider = "", BENCH_PREFIX: prefix = "", BENCH_AGENTS: agents } = process.env;
const mix = process.env.BENCH_MIX as Mix;

/* eslint-disable @typescript-eslint/no-require-imports */
/** A baseline's stub is as small as this package's, since the engine's time grows with it. */
// prettier-ignore
const configure = function (this: { id: string }): void { Object.assign(this, require(process.cwd() + "/baselines").load(this.id)); };
const pandora = provider === "pandorafms" ? (require("pulumi-pandorafms") as Record<string, Class>) : undefined;
/* eslint-enable */

type Class = new (name: string, args: object) => pulumi.CustomResource;
const stubs = new Map<string, object>();

class Baseline extends pulumi.dynamic.Resource {
    constructor(kind: string, name: string, props: Record<string, unknown>) {
        if (!stubs.has(kind)) stubs.set(kind, { id: `${provider} ${kind}`, configure });
        super(stubs.get(kind) as pulumi.dynamic.ResourceProvider, name, props, {}, "baseline", kind);
    }
}

function declare(kind: string, name: string, args: Record<string, unknown>): pulumi.CustomResource {
    return pandora ? new (pandora[kind] as Class)(name, args) : new Baseline(kind, name, args);
}

const group = declare("Group", "group", { name: prefix });
const template =
    process.env.BENCH_ALERTS &&
    declare("AlertTemplate", "template", { name: prefix, type: "critical", notifyRecovery: true });
const plugin = mix === "realistic" ? declare("Plugin", "plugin", pluginInputs(prefix)) : undefined;
// Every console starts with the command 1, which sends mail, and the action 1, which uses it.
const mail = { name: prefix, commandId: "1", firing: { field1: "ops@example.com", field2: "_module_ is down" } };
const actionId = mix === "realistic" ? declare("AlertAction", "action", mail).id : "1";

for (let a = 0; a < Number(agents); a++) {
    const agent = declare("Agent", `agent-${a}`, { ...agentInputs(prefix, a), groupId: group.id });
    for (let m = 0; m < MODULES_PER_AGENT; m++) {
        const { kind, inputs, secrets = {} } = moduleOf(mix, m, plugin?.id);
        for (const [key, value] of Object.entries(secrets)) inputs[key] = pulumi.secret(value);
        const { id: moduleId } = declare(kind, `module-${a}-${m}`, { ...inputs, agentId: agent.id });
        if (template)
            declare("ModuleAlert", `alert-${a}-${m}`, { moduleId, templateId: template.id, actions: [{ actionId }] });
    }
}
