/** Whether people are told. The judge is the events that an action writes when the server runs it. */
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { PandoraClient } from "../../src/client";
import { WEEK } from "../lifecycle/cases/case";
import { created, type Inputs, Managed } from "../support/managed";
import { CRITICAL, NORMAL, until, useServer } from "./support";

describe("with a server: alerts", () => {
    const server = useServer();
    const { world } = server;

    /** A service, its check, and the inputs of an alert on it. */
    async function watched(template: Inputs = { notifyRecovery: true }) {
        const [service, { actionId, runs }] = [await server.service(), await server.action()];
        const agent = await created(world, "Agent", {
            name: world.name(),
            groupId: await world.group(),
            address: "127.0.0.1",
        });
        const module = await created(world, "NetworkModule", {
            name: "tcp",
            agentId: agent.id,
            type: "remote_tcp_proc",
            port: service.port,
            interval: 1,
        });
        const templateId = (
            await created(world, "AlertTemplate", { name: world.name(), type: "critical", ...template })
        ).id!;
        const inputs = { moduleId: module.id!, templateId, actions: [{ actionId }] };
        const becomes = (state: string) => until(async () => (await server.state(module.id)).estado, state);
        return { service, agent, module, runs, inputs, becomes };
    }

    it("runs the action for an outage, its recovery and a second outage", async () => {
        const { service, runs, inputs, becomes } = await watched();
        await created(world, "ModuleAlert", inputs);
        await becomes(NORMAL);
        service.stop();
        await until(runs, ["fired"]);
        await service.start();
        await until(runs, ["fired", "recovered"]);
        service.stop();
        await until(runs, ["fired", "recovered", "fired"]);
    });

    it("keeps silent on a second outage without notifyRecovery, until it is re-armed", async () => {
        const { service, module, runs, inputs, becomes } = await watched({ notifyRecovery: false });
        await created(world, "ModuleAlert", inputs);
        service.stop();
        await until(runs, ["fired"]);
        await service.start();
        await becomes(NORMAL);
        service.stop();
        await becomes(CRITICAL);
        await server.values(module.id, 2);
        assert.deepEqual(await runs(), ["fired"]);

        const client = new PandoraClient({ url: world.target.url, token: world.target.token });
        assert.equal(await client.rearmAlert(inputs.moduleId, inputs.templateId).finally(() => client.close()), true);
        await until(runs, ["fired", "fired"]);
    });

    it("runs a new or replaced alert's action once on a failing check, and a disabled one's never", async () => {
        const { service, module, runs, inputs, becomes } = await watched();
        service.stop();
        await becomes(CRITICAL);
        const alert = new Managed(world, "ModuleAlert");
        const up = async (more: Inputs) => {
            const step = await server.slowly(module.id, () => alert.up({ ...inputs, ...more }));
            await server.values(module.id, 3);
            return [step, await runs()];
        };
        assert.deepEqual(await up({}), ["create", ["fired"]]);
        assert.deepEqual(await up({ actions: [{ ...inputs.actions[0], fromFiring: 1 }] }), [
            "replace",
            ["fired", "fired"],
        ]);
        assert.deepEqual(await up({ disabled: true }), ["replace", ["fired", "fired"]]);
    });

    it("is silenced by each type of downtime and restored after it, with no drift on the way", async () => {
        const minutes = (n: number) => new Date(Date.now() + n * 60_000);
        const once = { start: minutes(-1).toISOString(), end: minutes(30).toISOString() };
        // The server shares this machine's clock, whatever the console's zone is.
        const weekly = {
            repeat: "weekly",
            days: WEEK,
            from: minutes(-5).toTimeString().slice(0, 5),
            to: minutes(20).toTimeString().slice(0, 5),
        };
        const windows = {
            quiet: once,
            disable_agents: weekly,
            disable_agents_alerts: once,
            disable_agent_modules: once,
        };

        const outcomes = await Promise.allSettled(
            Object.entries(windows).map(async ([type, window]) => {
                const { service, agent, module, runs, inputs } = await watched();
                const alert = await created(world, "ModuleAlert", inputs);
                await server.values(module.id, 1);
                const assertNoDrift = async () => {
                    for (const one of [agent, module, alert])
                        assert.deepEqual([type, await one.refresh()], [type, "same"]);
                };
                const targets = type.startsWith("disable_agents")
                    ? { agentIds: [agent.id] }
                    : { moduleIds: [module.id] };
                const downtime = await created(world, "Downtime", { name: world.name(), type, ...window, ...targets });
                await until(
                    async () => (await world.row("tplanned_downtime", { id: downtime.id! }))!.executed,
                    "1",
                    100,
                );
                await sleep(3000);
                service.stop();
                await sleep(8000);
                await assertNoDrift();
                assert.deepEqual([type, await runs()], [type, []]);

                await downtime.destroy();
                await assertNoDrift();
                await until(runs, ["fired"], 100);
                await assertNoDrift();
            }),
        );
        for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
    });
});
