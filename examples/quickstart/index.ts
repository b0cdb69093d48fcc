import * as pandora from "pulumi-pandorafms";

// One host with three checks: two that the Pandora server runs, and one whose values a software agent reports.
// docs/guide.md explains the words, and adds an alert.
const web = new pandora.Group("web", { name: "Quickstart", description: "Made by pulumi-pandorafms" });

const host = new pandora.Agent("quickstart-web1", {
    alias: "Web 1",
    address: "192.0.2.10",
    groupId: web.id,
    os: "Linux",
});

new pandora.NetworkModule("web1-latency", {
    agentId: host.id,
    name: "Latency",
    type: "remote_icmp",
    warning: { min: 100 },
    critical: { min: 250 },
});

new pandora.NetworkModule("web1-https", { agentId: host.id, name: "HTTPS", type: "remote_tcp_proc", port: 443 });

new pandora.DataModule("web1-cpu", { agentId: host.id, name: "CPU load", critical: { min: 95 } });

export const agentId = host.id;
