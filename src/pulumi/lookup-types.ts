/** The arguments and results of the lookups. */

export interface ByName {
    /** The name, exactly or ignoring case. */
    name: string;
}

export interface Named {
    /** The console's id. */
    id: string;
    /** The name as the console has it. */
    name: string;
}

export interface GetGroupResult extends Named {
    /** Free text about the group. */
    description: string;
    /** The group that contains it, or `"0"`. */
    parentId: string;
    /** Its identifier for other systems. */
    customId: string;
}

export interface GetAgentResult extends Named {
    /** The name that the console shows. */
    alias: string;
    /** Its address. */
    address: string;
    /** Free text about the agent. */
    description: string;
    /** Its group. */
    groupId: string;
    /** Its operating system: a built-in name, or the id of another. */
    os: string | number;
    /** Seconds between its reports. */
    interval: number;
    /** The server that runs its remote checks. */
    server: string;
    /** Whether it is switched off. */
    disabled: boolean;
    /** Its identifier for other systems. */
    customId: string;
}

export interface GetAlertTemplateResult extends Named {
    /** When it fires. */
    type: string;
    /** The severity of its events. */
    priority: string;
    /** The group that may use it, or `"0"` for all. */
    groupId: string;
}

export interface GetProfileResult extends Named {
    /** What it allows. */
    permissions: string[];
}

export interface GetUserResult extends Named {
    /** The name that the console shows. */
    fullName: string;
    /** The e-mail address. */
    email: string;
    /** The phone number. */
    phone: string;
    /** Whether the user has every right. */
    admin: boolean;
    /** Whether the user is kept from logging in. */
    disabled: boolean;
}

export interface GetCollectionResult extends Named {
    /** The name of its folder on each agent. */
    shortName: string;
}

export interface GetPolicyResult extends Named {
    /** Free text about the policy. */
    description: string;
    /** The group that owns it, or `"0"` for all. */
    groupId: string;
}

export interface GetAgentsArgs {
    /** Only agents whose primary group is this. */
    groupId?: string | number;
    /** With `groupId`: also those of the groups inside it. */
    subgroups?: boolean;
    /** Only agents with this operating system, as an `Agent` names it. */
    os?: string | number;
    /** Only agents whose name matches, ignoring case. `*` is any text and `?` one character. */
    namePattern?: string;
}

export interface GetAgentsResult {
    /** The agents, by name. */
    agents: GetAgentResult[];
    /** Their ids by name, as a policy's `agents` takes them. */
    ids: Record<string, string>;
}

export interface GetModuleArgs extends ByName {
    /** The agent that holds it. */
    agentId: string | number;
}

export interface GetModuleResult extends Named {
    /** The agent that holds it. */
    agentId: string;
    /** Its class, such as `DataModule`, or else what it is. Without the extension, that is also `WMI module` or `web module`. */
    kind: string;
}

export interface GetPluginResult extends Named {
    /** What it checks. */
    description: string;
    /** The label of each of its fields, by number. */
    fields: Record<string, string>;
}

export interface ServerInfo extends Named {
    /** What it does: `data`, `network`, `plugin` and so on. One machine runs several. */
    type: string;
    /** Whether it is a master. */
    master: boolean;
    /** Whether it is up. */
    running: boolean;
}

export interface GetServersResult {
    /** Every registered server, masters first. */
    servers: ServerInfo[];
    /** The names that an agent's `server` can be. */
    names: string[];
    /** The master's name, if there is one. */
    master?: string;
}

export interface GetConsoleResult {
    /** As the console reports it: `v7.0NG.776`, or `1.0.0` for Pandora Open. */
    version: string;
    /** Its build, such as `PC240328`. */
    build: string;
    /** `community` is open-source Pandora FMS, and `open` is Pandora Open. */
    edition: "enterprise" | "community" | "open";
    /** Whether a Command Center manages it. */
    centralized: boolean;
}
