// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";
import type * as types from "./types";

export interface PolicyArgs {
    /** The policy's name. Defaults to the Pulumi name. */
    name?: pulumi.Input<string>;
    /** The group that owns it. Omit it for all. It does not choose the agents. */
    groupId?: pulumi.Input<string | number>;
    /** Free text about the policy. */
    description?: pulumi.Input<string>;
    /** The agents' ids, under keys of your own that identify them for good. If omitted, it is left as it is. */
    agents?: pulumi.Input<Record<string, pulumi.Input<string | number>>>;
    /** Groups whose agents the server keeps in the policy, as they join and leave. If omitted, it is left as it is. */
    groupIds?: pulumi.Input<readonly pulumi.Input<string | number>[]>;
    /** The modules, under keys of your own that identify them for good. Each has a `kind` and that class's inputs; its name defaults to its key. If omitted, it is left as it is. */
    modules?: pulumi.Input<Record<string, pulumi.Input<types.PolicyModule>>>;
    /** The alerts on the policy's modules. If omitted, it is left as it is. */
    alerts?: pulumi.Input<readonly pulumi.Input<types.PolicyAlert>[]>;
    /** The command lines of agent plugins. They need remote configuration on the agent. If omitted, it is left as it is. */
    plugins?: pulumi.Input<readonly pulumi.Input<string>[]>;
    /** The file collections that the agents get. They need remote configuration on the agent. If omitted, it is left as it is. */
    collectionIds?: pulumi.Input<readonly pulumi.Input<string | number>[]>;
    /** Seconds to wait for the server to apply the policy. Default: `600`. It cannot be read back. */
    applyTimeout?: pulumi.Input<number>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * An Enterprise policy: these modules and alerts, on all these agents.
 *
 * **Unverified.** This needs Pandora FMS Enterprise, and no Enterprise console was at hand. It follows the vendor's manual and the open half of the console's source, and is tested only on the sandbox.
 *
 * ```ts
 * new pandora.Policy("example", {
 *     agents: { web1: host.id },
 *     modules: { ping: { kind: "network", name: "Ping", type: "remote_icmp_proc" } },
 *     alerts: [{ module: "ping", templateId: down.id }],
 * });
 * ```
 */
export class Policy extends PandoraResource {
    /** The policy's name. Defaults to the Pulumi name. */
    declare readonly name: pulumi.Output<string>;
    /** The group that owns it. Omit it for all. It does not choose the agents. */
    declare readonly groupId: pulumi.Output<string | undefined>;
    /** Free text about the policy. */
    declare readonly description: pulumi.Output<string | undefined>;
    /** The agents' ids, under keys of your own that identify them for good. */
    declare readonly agents: pulumi.Output<Record<string, string> | undefined>;
    /** Groups whose agents the server keeps in the policy, as they join and leave. */
    declare readonly groupIds: pulumi.Output<string[] | undefined>;
    /** The modules, under keys of your own that identify them for good. Each has a `kind` and that class's inputs; its name defaults to its key. */
    declare readonly modules: pulumi.Output<Record<string, pulumi.Unwrap<types.PolicyModule>> | undefined>;
    /** The alerts on the policy's modules. */
    declare readonly alerts: pulumi.Output<pulumi.Unwrap<types.PolicyAlert>[] | undefined>;
    /** The command lines of agent plugins. They need remote configuration on the agent. */
    declare readonly plugins: pulumi.Output<string[] | undefined>;
    /** The file collections that the agents get. They need remote configuration on the agent. */
    declare readonly collectionIds: pulumi.Output<string[] | undefined>;
    /** Seconds to wait for the server to apply the policy. */
    declare readonly applyTimeout: pulumi.Output<number | undefined>;

    constructor(name: string, args?: PolicyArgs, opts?: pulumi.CustomResourceOptions) {
        super("Policy", name, args, opts);
    }
}
