/** What is measured: one group, its agents, and 20 modules on each, in equal parts ping, TCP, data and SNMP. */
export const MODULES_PER_AGENT = 20;

export function agentInputs(prefix: string, n: number): Record<string, unknown> {
    return { name: `${prefix}-${n}`, alias: `Host ${n}`, address: `192.0.2.${(n % 254) + 1}`, os: "Linux" };
}

export function moduleOf(n: number): { kind: string; inputs: Record<string, unknown> } {
    const common = {
        name: `Check ${n}`,
        description: `Check number ${n}`,
        warning: { min: 80 },
        critical: { min: 95 },
    };
    const [kind, own] = (
        [
            ["NetworkModule", { type: "remote_icmp" }],
            ["NetworkModule", { type: "remote_tcp_proc", port: 443 }],
            ["DataModule", {}],
            ["SnmpModule", { oid: ".1.3.6.1.2.1.1.3.0", community: "public" }],
        ] as const
    )[n % 4] ?? ["", {}];
    return { kind, inputs: { ...common, ...own } };
}
