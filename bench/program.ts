/** The Pulumi program of the benchmark. BENCH_PROVIDER picks this package or one of the two baselines. */
import * as pulumi from "@pulumi/pulumi";
import { agentInputs, moduleOf, MODULES_PER_AGENT } from "./estate";

const { BENCH_PROVIDER: provider = "", BENCH_PREFIX: prefix = "", BENCH_AGENTS: agents } = process.env;

/* eslint-disable @typescript-eslint/no-require-imports */
/** A baseline's stub is as small as this package's, since the engine's time grows with it. */
// prettier-ignore
const configure = function (this: { id: string }): void { Object.assign(this, require(process.cwd() + "/baselines").load(this.id)); };
const pandora = provider === "pandorafms" ? (require("pulumi-pandorafms") as Record<string, Class>) : undefined;
/* eslint-enable */

type Class = new (name: string, args: object) => pulumi.CustomResource;
const stubs = new Map<string, object>();

class Baseline extends pulumi.dynamic.Resource {
    constructor(kind: string, name: string, { community, ...args }: Record<string, unknown>) {
        if (!stubs.has(kind)) stubs.set(kind, { id: `${provider} ${kind}`, configure });
        const props = community === undefined ? args : { ...args, community: pulumi.secret(community) };
        super(stubs.get(kind) as pulumi.dynamic.ResourceProvider, name, props, {}, "baseline", kind);
    }
}

function declare(kind: string, name: string, args: Record<string, unknown>): pulumi.CustomResource {
    return pandora ? new (pandora[kind] as Class)(name, args) : new Baseline(kind, name, args);
}

const group = declare("Group", "group", { name: prefix });
for (let a = 0; a < Number(agents); a++) {
    const agent = declare("Agent", `agent-${a}`, { ...agentInputs(prefix, a), groupId: group.id });
    for (let m = 0; m < MODULES_PER_AGENT; m++) {
        const { kind, inputs } = moduleOf(m);
        declare(kind, `module-${a}-${m}`, { ...inputs, agentId: agent.id });
    }
}
