/** All modules share one table. The server that runs one and its type tell its class. */

/** The console's numbers for the servers that run modules. */
export const SERVERS = { data: 1, network: 2, plugin: 4, prediction: 5, wmi: 6, web: 7 };

export const SNMP = { remote_snmp: 15, remote_snmp_inc: 16, remote_snmp_string: 17, remote_snmp_proc: 18 };

/** The types with which Enterprise's network server runs a command on the target. */
const REMOTE_COMMANDS = [34, 35, 36, 37];

/**
 * The API cannot create a WMI or web module, so one starts as a data module that has this description. The extension
 * then gives it its server and its own description in one write.
 */
export const HALF_MADE = {
    wmi: "Unfinished WMI module: the next pulumi up completes it.",
    web: "Unfinished web module: the next pulumi up completes it.",
};

const CLASSES: Record<number, string> = {
    [SERVERS.data]: "DataModule",
    [SERVERS.network]: "NetworkModule",
    [SERVERS.plugin]: "PluginModule",
    [SERVERS.wmi]: "WmiModule",
    [SERVERS.web]: "WebModule",
};

const CONSOLE_NAMES: Record<number, string> = {
    [SERVERS.prediction]: "prediction module",
    [SERVERS.wmi]: "WMI module",
    [SERVERS.web]: "web module",
};

/** The columns that tell a module's class, as text. */
export interface Traits {
    server?: string;
    type?: string;
    description?: string;
}

/** The server that runs the module, or that will once it is finished. */
function serverOf({ server, description }: Traits): number {
    if (Number(server) !== SERVERS.data) return Number(server ?? 0);
    if (description === HALF_MADE.wmi) return SERVERS.wmi;
    return description === HALF_MADE.web ? SERVERS.web : SERVERS.data;
}

export function isHalfMade(module: Traits): boolean {
    return Number(module.server) === SERVERS.data && serverOf(module) !== SERVERS.data;
}

/** The module's class, if there is one for it. Those of WMI and web modules exist only with the extension. */
export function classOf(module: Traits, withExtension: boolean): string | undefined {
    const server = serverOf(module);
    // The network server runs SNMP modules too, which only their types tell apart.
    if (server === SERVERS.network && Object.values(SNMP).includes(Number(module.type))) return "SnmpModule";
    return withExtension || !(server in CONSOLE_NAMES) ? CLASSES[server] : undefined;
}

/** The name of a module's kind: its class, or what the console calls one that has none. */
export function kindOf(module: Traits, withExtension: boolean): string {
    const server = serverOf(module);
    return classOf(module, withExtension) ?? CONSOLE_NAMES[server] ?? `module of server kind ${server}`;
}

/** Why the module is none of the class `wanted`, in the form that a read gives. */
export function misfit(
    module: Traits,
    withExtension: boolean,
    wanted: string,
): { problem: string; otherClass?: string } | undefined {
    const otherClass = classOf(module, withExtension);
    if (otherClass === "NetworkModule" && REMOTE_COMMANDS.includes(Number(module.type)))
        return { problem: "it runs a remote command, and the API cannot create such a module" };
    return otherClass === wanted ? undefined : { problem: `it is a ${kindOf(module, withExtension)}`, otherClass };
}
