/** Whether a module that is switched on gets data. Its status is beside the point: a critical module is working. */
import type { ServerState } from "../../client/account";
import { statusOf } from "../../client/status";
import type { StoredResource } from "../stack/export";
import type { Finding } from "./report";
import type { ListedModule } from "./snapshot";

/** The type of server that works each class of module. */
const SERVER_TYPES: Readonly<Record<string, string>> = {
    DataModule: "data",
    NetworkModule: "network",
    SnmpModule: "network",
    PluginModule: "plugin",
    WmiModule: "wmi",
    WebModule: "web",
};

/** An asynchronous module gets a value only when something happens, so it starts as normal and may never have one. */
const ASYNCHRONOUS = ["21", "22", "23"];

export function moduleFinding(
    resource: StoredResource,
    module: ListedModule,
    servers?: readonly ServerState[],
): Finding | undefined {
    const { module_state: state = "", module_utimestamp: storedAt, module_id_module_type: type = "" } = module.row;
    const status = statusOf(state);
    const never = status === "not_started" || (!(Number(storedAt) > 0) && !ASYNCHRONOUS.includes(type));

    const noServer = servers && serverFinding(SERVER_TYPES[resource.kind], module.agent.agent_server_name, servers);
    if (noServer)
        return { ...noServer, problem: `${never ? "It has never had data" : "It gets no data"}: ${noServer.problem}` };
    if (!never && status !== "unknown") return undefined;
    return {
        problem: status === "unknown" ? "It is unknown: its data has stopped coming." : "It has never had data.",
        advice: adviceFor(resource, module),
        awaitsData: true,
    };
}

/** Any data server takes any agent's reports. Other checks go to the agent's server, or to the master while that is down. */
function serverFinding(
    type: string | undefined,
    agentServer: string | undefined,
    servers: readonly ServerState[],
): Finding | undefined {
    if (type === undefined) return undefined;
    const able = servers.filter(
        (server) => server.type === type && (type === "data" || server.master || server.name === agentServer),
    );
    if (able.some(({ running }) => running)) return undefined;
    const setting = `\`${type}server 1\` in pandora_server.conf`;
    const [stopped] = able;
    if (stopped) {
        return {
            problem: `the ${type} server ${JSON.stringify(stopped.name)} is stopped.`,
            advice: `Start pandora_server there, with ${setting}.`,
        };
    }
    const elsewhere = servers.find((server) => server.type === type && server.running);
    const orMove = elsewhere ? `, or give the agent the server ${JSON.stringify(elsewhere.name)}` : "";
    return {
        problem: `no ${type} server is registered for its agent.`,
        advice: `Set ${setting} and restart pandora_server${orMove}.`,
    };
}

function adviceFor({ kind, outputs }: StoredResource, { row, agent }: ListedModule): string {
    if (kind === "DataModule") {
        const send = "Check that a software agent or `sendData` reports it, under the agent's name and the module's.";
        return Number(row.module_interval) > 0 ? send : `${send} For \`sendData\` its \`interval\` must not be 0.`;
    }
    if (kind === "PluginModule")
        return "Run the plugin on the server with the module's `fields`. It must print a value of the module's type in time.";
    if (kind === "WebModule") return "Check that the server can reach the site, and try the module's script there.";
    if ([undefined, "auto"].includes(row.module_ip_target) && !agent.agent_direction)
        return "It has no address to check. Give its agent an `address`, or the module a `target`.";
    if (kind === "WmiModule")
        return "Try the target, credentials and `query` with the server's WMI client, which `wmi_client` in pandora_server.conf names.";
    if (kind !== "SnmpModule")
        return "Check that the server can reach the target. Only a `_proc` type gives a value while the target is down.";

    const check =
        "Try the target, port, `oid` and credentials with snmpget on the server. Text needs the type `remote_snmp_string`.";
    const resend =
        "If `privacyPassword` has spaces or punctuation, it may be stored wrongly: any update of the module, such as a new `description`, sends it again.";
    return "privacyPassword" in outputs ? `${check} ${resend}` : check;
}
