/** What is measured: one group, its agents, and 20 modules on each. */
export const MODULES_PER_AGENT = 20;

/**
 * `basic` is what the API alone lists in bulk: ping, TCP, data and SNMP 2c modules. `realistic` needs the console
 * extension: plugin, SNMPv3 and WMI modules.
 */
export type Mix = "basic" | "realistic";

export interface Declared {
    kind: string;
    inputs: Record<string, unknown>;
    /** More inputs, which the program marks as secret for every provider. */
    secrets?: Record<string, unknown>;
}

export function agentInputs(prefix: string, n: number): Record<string, unknown> {
    return { name: `${prefix}-${n}`, alias: `Host ${n}`, address: `192.0.2.${(n % 254) + 1}`, os: "Linux" };
}

const BASIC: Declared[] = [
    { kind: "NetworkModule", inputs: { type: "remote_icmp" } },
    { kind: "NetworkModule", inputs: { type: "remote_tcp_proc", port: 443 } },
    { kind: "DataModule", inputs: {} },
    { kind: "SnmpModule", inputs: { oid: ".1.3.6.1.2.1.1.3.0" }, secrets: { community: "public" } },
];

const realistic = (pluginId: unknown): Declared[] => [
    {
        kind: "PluginModule",
        inputs: { type: "generic_data", pluginId, unit: "messages" },
        secrets: { fields: { 1: "_address_", 2: "orders", 3: "plugin password" } },
    },
    {
        kind: "SnmpModule",
        inputs: { oid: ".1.3.6.1.2.1.1.3.0", version: "3", user: "monitor", unit: "%" },
        secrets: { authPassword: "authentication", privacyPassword: "privacy-password" },
    },
    {
        kind: "WmiModule",
        inputs: { query: "SELECT LoadPercentage FROM Win32_Processor", user: "CORP/monitor", unit: "%" },
        secrets: { password: "windows password" },
    },
];

/** The plugin that the realistic mix declares. */
export function pluginInputs(prefix: string): Record<string, unknown> {
    const fields = ["Host", "Queue", "Password"].map((description, at) => ({ number: at + 1, description }));
    return { name: prefix, command: "/bin/true", parameters: "_field1_ _field2_ _field3_", fields };
}

/** The kinds of a mix take turns. */
export function moduleOf(mix: Mix, n: number, pluginId: unknown): Declared {
    const common = {
        name: `Check ${n}`,
        description: `Check number ${n}`,
        warning: { min: 80 },
        critical: { min: 95 },
    };
    const kinds = mix === "basic" ? BASIC : realistic(pluginId);
    const own = kinds[n % kinds.length] as Declared;
    return { ...own, inputs: { ...common, ...own.inputs } };
}
