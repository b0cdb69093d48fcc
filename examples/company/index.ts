// A small company: two teams' machines, their checks and alerts, who is on call, and a weekly patch night.
// Set the passwords first: pulumi config set --secret anaPassword (and benPassword, snmpCommunity).
import * as pulumi from "@pulumi/pulumi";
import * as pandora from "pulumi-pandorafms";

const config = new pulumi.Config();

const company = new pandora.Group("company", { name: "Example Ltd", propagate: true });
const shop = new pandora.Group("shop", { name: "Shop", parentId: company.id, contact: "shop@example.com" });
const office = new pandora.Group("office", { name: "Office", parentId: company.id });

// Both actions come with the console. The mail goes to the address that is set there, under Alerts > Actions.
const mail = pandora.getAlertActionOutput({ name: "Mail to Admin" });
const event = pandora.getAlertActionOutput({ name: "Monitoring Event" });

const critical = new pandora.AlertTemplate("critical", {
    name: "Page when critical",
    type: "critical",
    priority: "critical",
    notifyRecovery: true,
});
const slow = new pandora.AlertTemplate("slow", {
    name: "Slow in office hours",
    type: "max",
    max: 200,
    notifyRecovery: true,
    days: ["monday", "tuesday", "wednesday", "thursday", "friday"],
    from: "08:00",
    to: "18:00",
});

const router = new pandora.Agent("router", { address: "192.0.2.1", groupId: office.id, os: "Router" });
new pandora.SnmpModule("router-uptime", {
    agentId: router.id,
    name: "Uptime",
    oid: ".1.3.6.1.2.1.1.3.0",
    community: config.requireSecret("snmpCommunity"),
});

const servers = Object.entries({ web1: "192.0.2.10", web2: "192.0.2.11" }).map(([name, address]) => {
    const host = new pandora.Agent(name, { address, groupId: shop.id, os: "Linux", parentId: router.id });
    const https = new pandora.NetworkModule(`${name}-https`, {
        agentId: host.id,
        name: "HTTPS",
        type: "remote_tcp_proc",
        port: 443,
    });
    const latency = new pandora.NetworkModule(`${name}-latency`, {
        agentId: host.id,
        name: "Latency",
        type: "remote_icmp",
    });
    new pandora.DataModule(`${name}-disk`, {
        agentId: host.id,
        name: "Disk used",
        warning: { min: 80 },
        critical: { min: 95 },
    });

    new pandora.ModuleAlert(`${name}-down`, {
        moduleId: https.id,
        templateId: critical.id,
        actions: [{ actionId: mail.id }, { actionId: event.id }],
    });
    new pandora.ModuleAlert(`${name}-slow`, {
        moduleId: latency.id,
        templateId: slow.id,
        actions: [{ actionId: event.id }],
    });
    return host;
});

const onCall = new pandora.Profile("on-call", {
    name: "On call",
    permissions: ["agentView", "eventView", "eventEdit"],
});
for (const login of ["ana", "ben"]) {
    new pandora.User(login, {
        email: `${login}@example.com`,
        password: config.requireSecret(`${login}Password`),
        grants: [{ profileId: onCall.id, groupId: company.id }],
    });
}

new pandora.Downtime("patch-night", {
    name: "Patch night",
    type: "disable_agents_alerts",
    agentIds: servers.map((server) => server.id),
    repeat: "weekly",
    days: ["sunday"],
    from: "02:00",
    to: "04:00",
});
