// Generated from src/resources by `npm run generate`. Do not edit.
import type * as pulumi from "@pulumi/pulumi";
import { PandoraResource } from "../resource";

export interface AgentPositionArgs {
    /** The agent to place. A change replaces the object. */
    agentId: pulumi.Input<string | number>;
    /** Degrees north. */
    latitude: pulumi.Input<number>;
    /** Degrees east. */
    longitude: pulumi.Input<number>;
    /** Metres above sea level. */
    altitude?: pulumi.Input<number>;
    /** Lets the position in a software agent's reports take the place of this one, which is then no drift. Needs the console extension. If omitted, it is left as it is. */
    movable?: pulumi.Input<boolean>;
    /** Takes over the object that already has this name, and brings it in line. Defaults to the `pandorafms:adopt` setting. */
    adopt?: pulumi.Input<boolean>;
}

/**
 * Where an agent is on the console's GIS maps.
 *
 * ```ts
 * new pandora.AgentPosition("example", { agentId: host.id, latitude: 40.4168, longitude: -3.7038 });
 * ```
 */
export class AgentPosition extends PandoraResource {
    /** The agent to place. */
    declare readonly agentId: pulumi.Output<string>;
    /** Degrees north. */
    declare readonly latitude: pulumi.Output<number>;
    /** Degrees east. */
    declare readonly longitude: pulumi.Output<number>;
    /** Metres above sea level. */
    declare readonly altitude: pulumi.Output<number | undefined>;
    /** Lets the position in a software agent's reports take the place of this one, which is then no drift. */
    declare readonly movable: pulumi.Output<boolean | undefined>;

    constructor(name: string, args: AgentPositionArgs, opts?: pulumi.CustomResourceOptions) {
        super("AgentPosition", name, args, opts);
    }
}
