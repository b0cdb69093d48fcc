// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";

export interface AgentSafeModeArgs {
    /** The agent. A change replaces the object. */
    agentId: pulumi.Input<string | number>;
    /** The agent's module that decides. */
    moduleId: pulumi.Input<string | number>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * Has the server disable an agent's other modules for as long as one of them is critical.
 *
 * **Needs the console extension** and the setting `pandorafms:extension`.
 *
 * ```ts
 * new pandora.AgentSafeMode("example", { agentId: host.id, moduleId: ping.id });
 * ```
 */
export class AgentSafeMode extends PandoraResource {
    /** The agent. */
    declare readonly agentId: pulumi.Output<string>;
    /** The agent's module that decides. */
    declare readonly moduleId: pulumi.Output<string>;

    constructor(name: string, args: AgentSafeModeArgs, opts?: pulumi.CustomResourceOptions) {
        super("AgentSafeMode", name, args, opts);
    }
}
