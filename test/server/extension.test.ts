/** What only the console extension can declare, held against the server. Its plugin and command only use local files. */
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { WEEK } from "../lifecycle/cases/case";
import { created, type Inputs, Managed } from "../support/managed";
import { folder, writeFiles } from "../support/project";
import { CRITICAL, NORMAL, until, useServer } from "./support";

describe("with a server: the extension", () => {
    const server = useServer({ extension: true });
    const { world } = server;

    const agent = async () =>
        (await created(world, "Agent", { name: world.name(), groupId: await world.group(), address: "127.0.0.1" })).id!;
    const becomes = ({ id }: Managed, state: string) => until(async () => (await server.state(id)).estado, state);

    /** A declared command and action that append a line to a file. */
    async function loggingAction() {
        const log = join(folder("action"), "log");
        const command = await created(world, "AlertCommand", {
            name: world.name(),
            command: `echo "_field1_ _field2_" >> ${log}`,
        });
        const action = await created(world, "AlertAction", {
            name: world.name(),
            commandId: command.id,
            firing: { field1: "_module_", field2: "is down & out (now)" },
            recovery: { field2: "is back" },
        });
        return {
            actionId: action.id,
            lines: () => (existsSync(log) ? readFileSync(log, "utf8").trim().split("\n") : []),
        };
    }

    /** A TCP check that demands `200 OK`, with the `cps` columns as the console ships them. */
    async function site(reply: string) {
        const [service, agentId] = [await server.service(), await agent()];
        service.reply = reply;
        const check = { name: "site", agentId, type: "remote_tcp_proc", port: service.port, interval: 1 };
        const module = await created(world, "NetworkModule", {
            ...check,
            send: "GET / HTTP/1.0^M^M",
            expect: "200 OK",
        });
        await world.db.update("tagente", { id_agente: agentId }, { cps: 0 });
        await world.db.update("tagente_modulo", { id_agente_modulo: module.id! }, { cps: 0 });
        return { service, module };
    }

    const template = async (more: Inputs = {}) =>
        (await created(world, "AlertTemplate", { name: world.name(), type: "critical", notifyRecovery: true, ...more }))
            .id;

    it("runs a declared plugin with its default and the module's own field", async () => {
        const dir = folder("plugin");
        writeFiles(dir, { "sum.sh": "echo $(($1 + $2))\n" });
        const plugin = await created(world, "Plugin", {
            name: world.name(),
            command: "/bin/sh",
            parameters: `${join(dir, "sum.sh")} _field1_ _field2_`,
            fields: [
                { number: 1, description: "One" },
                { number: 2, description: "Two" },
            ],
            defaults: { 1: "40" },
        });
        const inputs = { name: "sum", agentId: await agent(), pluginId: plugin.id, fields: { 2: "2" }, interval: 2 };
        const module = await created(world, "PluginModule", inputs);
        await until(async () => Number((await server.state(module.id)).datos), 42);
        await module.assertSettled(inputs);
    });

    it("fails a TCP check on the wrong reply and runs a declared action, with no SQL by hand", async () => {
        const [{ service, module }, { actionId, lines }] = [await site("HTTP/1.0 200 OK"), await loggingAction()];
        const inputs = { moduleId: module.id, templateId: await template(), actions: [{ actionId }] };
        const alert = await created(world, "ModuleAlert", inputs);
        await becomes(module, NORMAL);
        service.reply = "HTTP/1.0 503 Service Unavailable";
        await becomes(module, CRITICAL);
        await until(lines, ["site is down & out (now)"]);
        service.reply = "HTTP/1.0 200 OK";
        await until(lines, ["site is down & out (now)", "site is back"]);
        await alert.assertSettled(inputs);
    });

    it("runs a new alert's action once on a failing check, and never its template's default", async () => {
        const [{ module }, own, fallback] = [await site("no"), await loggingAction(), await loggingAction()];
        await becomes(module, CRITICAL);
        const templateId = await template({ defaultActionId: fallback.actionId });
        const inputs = { moduleId: module.id, templateId, actions: [{ actionId: own.actionId }] };
        await server.slowly(module.id, () => new Managed(world, "ModuleAlert").up(inputs));
        await server.values(module.id, 3);
        assert.deepEqual([own.lines().length, fallback.lines().length], [1, 0]);
    });

    it("heeds a weekly schedule, standby and an action's threshold", async () => {
        const { module } = await site("no");
        // The server shares this machine's clock.
        const hour = new Date().getHours();
        const range = (from: number, to: number) => ({ days: WEEK, from: `${from}:00`, to: `${to % 24}:00` });
        const elsewhen = hour < 12 ? range(18, 19) : range(6, 7);
        const halves = [range(0, 12), range(12, 24)];
        const cases: [template: Inputs, alert: Inputs, use: Inputs, runs: number][] = [
            [{ weeklySchedule: halves }, {}, {}, 1],
            [{ weeklySchedule: [elsewhen] }, {}, {}, 0],
            [{}, { standby: true }, {}, 0],
            [{ maxAlerts: 3 }, {}, {}, 3],
            [{ maxAlerts: 3 }, {}, { threshold: 3600 }, 1],
        ];
        const logs: (() => string[])[] = [];
        for (const [when, more, use] of cases) {
            const { actionId, lines } = await loggingAction();
            const inputs = { moduleId: module.id, templateId: await template(when), actions: [{ actionId, ...use }] };
            await created(world, "ModuleAlert", { ...inputs, ...more });
            logs.push(lines);
        }
        await server.values(module.id, 5);
        assert.deepEqual(
            logs.map((lines) => lines().length),
            cases.map(([, , , runs]) => runs),
        );
    });

    it("starts a cron downtime, and restores its targets when it is deleted while it runs", async () => {
        const { module } = await site("no");
        const cron = { repeat: "cron", startCron: "* * * * *", endCron: "0 0 30 2 *" };
        const downtime = await created(world, "Downtime", {
            name: world.name(),
            type: "quiet",
            moduleIds: [module.id],
            ...cron,
        });
        const quiet = async () => (await world.row("tagente_modulo", { id_agente_modulo: module.id! }))!.quiet;
        await until(quiet, "1", 100);
        await downtime.destroy();
        await until(quiet, "0", 100);
    });
});
