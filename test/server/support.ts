/** A console with a running monitoring server on this machine, and things on loopback for it to watch. */
import assert from "node:assert/strict";
import { type ChildProcess, spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { folder, writeFiles } from "../support/project";
import type { Fault } from "../support/proxy";
import { live } from "../support/target";
import { stored, useWorld, type World } from "../support/world";
import { eventCommand, hazardsIn } from "./guard";

export const [NORMAL, CRITICAL, WARNING, UNKNOWN] = ["0", "1", "2", "3"];

/** Waits until `read` gives `expected`. The server works on its own clock, and its slowest task comes once a minute. */
export async function until(read: () => unknown, expected: unknown, seconds = 40): Promise<void> {
    const deadline = Date.now() + seconds * 1000;
    for (;;) {
        const actual = await read();
        try {
            return assert.deepEqual(actual, expected);
        } catch (error) {
            if (Date.now() > deadline) throw error;
        }
        await sleep(500);
    }
}

/** A TCP service that can be taken down and brought up again on its port. */
export class Service {
    port = 0;
    received = "";
    /** What it answers to a request, if anything. */
    reply?: string;
    private readonly server = createServer((socket) => {
        socket.on("error", () => {});
        socket.on("data", (data) => {
            this.received = String(data);
            if (this.reply !== undefined) socket.end(this.reply);
        });
    });

    async start(): Promise<this> {
        await once(this.server.listen(this.port, "127.0.0.1"), "listening");
        this.port = (this.server.address() as AddressInfo).port;
        return this;
    }

    stop(): this {
        this.server.close();
        return this;
    }
}

export const SNMP = {
    community: "test-community",
    user: "tester",
    authPassword: "au th&word",
    privacyPassword: "pr iv&x (1)",
};

export class Monitored {
    private readonly undo: (() => unknown)[] = [];

    constructor(readonly world: World) {}

    async service(): Promise<Service> {
        const service = await new Service().start();
        this.undo.push(() => service.stop());
        return service;
    }

    /** Starts snmpd for {@link SNMP}, and gives its port. Its location is `test`. */
    async snmpd(): Promise<number> {
        const probe = createSocket("udp4");
        await once(probe.bind(0, "127.0.0.1"), "listening");
        const { port } = probe.address();
        await once(probe.close(), "close");
        const dir = folder("snmpd");
        const settings = [
            `agentAddress udp:127.0.0.1:${port}`,
            `rocommunity ${SNMP.community} 127.0.0.0/8`,
            `createUser ${SNMP.user} SHA "${SNMP.authPassword}" AES "${SNMP.privacyPassword}"`,
            `rouser ${SNMP.user} priv`,
            "sysLocation test",
            "sysServices 72",
        ];
        writeFiles(dir, { "test.conf": `${settings.join("\n")}\n` });
        // Without `-smux` it would also listen on TCP port 199 of every interface.
        const args = ["-f", "-C", "-I", "-smux", "-c", join(dir, "test.conf"), "-Lf", join(dir, "log")];
        await this.start("snmpd", args, { SNMP_PERSISTENT_DIR: dir, MIBS: "" });
        return port;
    }

    /** Starts a real software agent. Every 5 seconds it reports the address 127.0.0.2, and 97 for the module `cpu`. */
    async softwareAgent(name: string): Promise<void> {
        const program = process.env.PANDORA_TEST_AGENT;
        assert.ok(program, "Set PANDORA_TEST_AGENT to the pandora_agent script. See docs/testing.md.");
        const incoming = (await this.world.row("tconfig", { token: "remote_config" }))!.value;
        const dir = folder("agent");
        const settings = [
            ...[
                `agent_name ${name}`,
                "address 127.0.0.2",
                "interval 5",
                "transfer_mode local",
                `server_path ${incoming}`,
            ],
            ...["server_ip 127.0.0.1", "remote_config 0", "udp_server 0", `temporal ${dir}`, `logfile ${dir}/log`],
            ...["module_begin", "module_name cpu", "module_type generic_data", "module_exec echo 97"],
            ...["module_description User CPU usage (%)", "module_end"],
        ];
        writeFiles(dir, { "pandora_agent.conf": `${settings.join("\n")}\n` });
        await this.start("perl", [program, dir]);
    }

    /** An action that writes an event, and a function that lists its runs as `fired` and `recovered`. */
    async action(): Promise<{ actionId: string; runs(): Promise<string[]> }> {
        const { db } = this.world;
        const name = this.world.name("action");
        const actionId = await db.insert("talert_actions", {
            name,
            id_alert_command: await eventCommand(db),
            field1: stored(`${name} fired`),
            field1_recovery: stored(`${name} recovered`),
        });
        const runs = async () =>
            (await db.select("tevento")).flatMap(({ evento }) =>
                evento!.startsWith(name) ? /\w+$/.exec(evento!.replace("&#x20;", " "))! : [],
            );
        return { actionId, runs };
    }

    async state(moduleId: string | undefined) {
        return (await this.world.row("tagente_estado", { id_agente_modulo: moduleId! }))!;
    }

    /** Waits until the server has stored this many more values of the module. */
    async values(moduleId: string | undefined, count: number): Promise<void> {
        for (let n = 0; n < count; n++) {
            const { utimestamp } = await this.state(moduleId);
            await until(async () => (await this.state(moduleId)).utimestamp !== utimestamp, true);
        }
    }

    /** Runs `task` so that the server takes a value of the module after every single write. */
    slowly<T>(moduleId: string | undefined, task: () => Promise<T>): Promise<T> {
        const pause: Fault = async (response, forward) => {
            const { status, body } = await forward();
            await this.values(moduleId, 1);
            await sleep(300);
            response.writeHead(status).end(body);
        };
        return this.world.proxy.broken(({ op }) => (op === "set" ? pause : undefined), task);
    }

    stopAll(): void {
        for (const step of this.undo.splice(0)) step();
    }

    private async start(command: string, args: string[], env: NodeJS.ProcessEnv = {}): Promise<ChildProcess> {
        const child = spawn(command, args, { stdio: "ignore", env: { ...process.env, ...env } });
        await once(child, "spawn");
        this.undo.push(() => child.kill());
        return child;
    }
}

/** Call inside a `describe`. It fails, and does not skip, unless the console is fit for these tests. */
export function useServer({ extension = false } = {}): Monitored {
    before(() => {
        assert.ok(
            live && process.env.PANDORA_TEST_DB,
            "Run `npm run test:server` with PANDORA_TEST_DB set. See docs/testing.md.",
        );
    });
    // The processes must stop before the world removes the agent that they report to, and hooks run in this order.
    after(() => monitored.stopAll());
    const monitored = new Monitored(useWorld());
    before(async () => {
        // Without the extension installed, the first call fails and says how to install it.
        monitored.world.extension = extension;
        const { db } = monitored.world;
        const hazards = await hazardsIn(db);
        if (hazards.length > 0) throw new Error(`Refusing to test with this console: ${hazards.join("; ")}.`);
        const signsOfLife = async () =>
            (await db.select("tserver", { status: 1 })).map(({ keepalive }) => keepalive).join();
        const first = await signsOfLife();
        await until(async () => ((await signsOfLife()) === first ? "no server is running" : "running"), "running");
    });
    return monitored;
}
