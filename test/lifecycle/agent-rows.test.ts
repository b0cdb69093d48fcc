/** What the extension changes about agents, besides their plain columns. */
import assert from "node:assert/strict";
import { kindNamed } from "../../src/resources";
import { toInputs } from "../../src/resources/fields/compare";
import { identifyAgent } from "../../src/resources/shared/agent-names";
import type { Values } from "../support/database";
import { created, type Inputs, Run } from "../support/managed";
import { driftOf } from "../support/reports";
import { stored, useWorld } from "../support/world";

describe("agents with the extension", () => {
    const world = useWorld({ extension: true });
    let groupId: string;

    before(async () => {
        groupId = await world.group();
    });

    const agentWith = (inputs: Inputs = {}) => ({ name: world.name("agent"), groupId, ...inputs });
    const rowOf = async (id: string | undefined) => (await world.row("tagente", { id_agente: id! }))!;

    it("never lists the tree, and refreshes many agents in a few calls", async () => {
        const inputs = Array.from({ length: 12 }, () => agentWith({ address: "192.0.2.1", interval: 60 }));
        const all = await Promise.all(inputs.map((one) => created(world, "Agent", one)));
        await all[0]!.up({ ...inputs[0], address: "192.0.2.2", parentId: all[1]!.id });
        await assert.rejects(all[1]!.up({ ...inputs[1], parentId: all[0]!.id }), /itself or one below it/);
        await world.db.update("tagente", { id_grupo: groupId }, { intervalo: 120 });

        const run = new Run(world);
        const calls = await world.proxy.during(async () => {
            for (const agent of all) assert.equal(await agent.refresh(run), "drifted");
            for (const { id } of all) assert.ok(await identifyAgent(run.session, id!));
        });
        assert.ok(calls.length <= 6, calls.join());
        assert.ok(!world.proxy.calls.some(({ op2 }) => op2 === "tree_agents"));
    });

    it("tells which agents the API's calls cannot reach by name", async () => {
        const name = world.name("twin");
        const [first, second] = [
            await world.agent({ nombre: name }),
            await world.agent({ nombre: name.replace("twin", "TWIN") }),
        ];
        const raw = await world.agent({ nombre: world.name("raw space") });
        // A run that has written reads single rows, and one that has not reads the whole table.
        for (const writes of [0, 1]) {
            const session = Object.assign(new Run(world).session, { writes });
            assert.equal((await identifyAgent(session, first))!.problem, undefined);
            assert.match((await identifyAgent(session, second))!.problem!, new RegExp(`same name as agent ${first}`));
            assert.match((await identifyAgent(session, raw))!.problem!, /cannot find/);
            assert.equal(await identifyAgent(session, "999999"), undefined);
            assert.ok(await identifyAgent(session, await world.agent()));
        }
    });

    it("takes the interval that sendData leaves as no drift", async () => {
        const inputs = agentWith({ interval: 60 });
        const agent = await created(world, "Agent", inputs);
        const id_agente_modulo = await world.module(agent.id!, { module_interval: 900 });
        await world.db.update("tagente", { id_agente: agent.id! }, { intervalo: 900 });
        assert.equal((await driftOf(world, [agent])).drifted.length, 1);
        await world.db.update("tagente_estado", { id_agente_modulo }, { utimestamp: 1_700_000_000 });
        await agent.assertSettled(inputs);
    });

    it("takes being quiet as no drift only while a quiet downtime runs", async () => {
        const inputs = agentWith({ quiet: false });
        const agent = await created(world, "Agent", inputs);
        const now = Math.floor(Date.now() / 1000);
        const running = { date_from: now - 600, date_to: now + 600, executed: 1 };
        const once = { name: world.name(), type_downtime: "quiet", type_execution: "once" };
        const id = await world.db.insert("tplanned_downtime", { ...once, ...running });
        await world.db.insert("tplanned_downtime_agents", { id_downtime: id, id_agent: agent.id!, all_modules: 1 });
        await world.db.update("tagente", { id_agente: agent.id! }, { quiet: 1 });
        await agent.assertSettled(inputs);
        await agent.up({ ...inputs, url: "https://example.com" });
        assert.equal((await rowOf(agent.id)).quiet, "1");

        await world.db.update("tplanned_downtime", { id }, { date_to: now - 300, executed: 0 });
        assert.equal(await agent.refresh(), "drifted");
    });

    it("finds a system that was added to the console by its name", async () => {
        const names = [world.name("Añ "), world.name("system")];
        const ids = await Promise.all(names.map((name) => world.db.insert("tconfig_os", { name: stored(name) })));
        const inputs = agentWith({ osName: names[0] });
        const agent = await created(world, "Agent", inputs);
        for (const [change, id] of [
            [{}, ids[0]],
            [{ disabled: true }, ids[0]],
            [{ osName: names[1] }, ids[1]],
        ] as const) {
            await agent.up({ ...inputs, ...change });
            assert.equal((await rowOf(agent.id)).id_os, id);
            await agent.assertSettled({ ...inputs, ...change });
        }
        await world.db.update("tagente", { id_agente: agent.id! }, { id_os: 1 });
        assert.equal(await agent.refresh(), "drifted");
        await agent.up(inputs);
        assert.equal((await rowOf(agent.id)).id_os, ids[0]);

        const [{ session }, kind] = [new Run(world), kindNamed("Agent")!.extended!];
        const found = (await kind.find.all(session)).find(({ id }) => id === agent.id)!;
        assert.equal(toInputs(kind.fields, found.cells).osName, names[0]);
        assert.ok((await kind.codegen!.omit!(session, found)).includes("os"));

        await assert.rejects(created(world, "Agent", agentWith({ osName: "None such" })), /has no such system/);
        assert.match((await agent.failures({ ...inputs, os: "Linux" })).join(), /together with os/);
        await agent.up({ ...inputs, osName: undefined, os: "Linux" });
        assert.equal((await rowOf(agent.id)).id_os, "1");
    });

    it("writes the system's version on every release, and notes whether the name is the alias", async () => {
        const same = await created(world, "Agent", agentWith({ osVersion: "9.2 (Blue Onyx)" }));
        const other = await created(world, "Agent", agentWith({ alias: "Web 1" }));
        const [a, b] = [await rowOf(same.id), await rowOf(other.id)];
        assert.deepEqual([a.os_version, a.alias_as_name, b.alias_as_name], [stored("9.2 (Blue Onyx)"), "1", "0"]);
    });

    it("lets reports move a movable position, and still writes a new one", async () => {
        const agentId = await world.agent();
        const inputs = { agentId, latitude: 1, longitude: 2, movable: true };
        const position = await created(world, "AgentPosition", inputs);
        await world.db.update("tgis_data_status", { tagente_id_agente: agentId }, { stored_latitude: 5 });
        await position.assertSettled(inputs);
        await position.up({ ...inputs, latitude: 7 });
        const { stored_latitude } = (await world.row("tgis_data_status", { tagente_id_agente: agentId }))!;
        assert.deepEqual([stored_latitude, (await rowOf(agentId)).update_gis_data], ["7", "1"]);
    });

    it("lists as omitted what somebody set, and not what the console or the stack did", async () => {
        const agent = await created(world, "Agent", agentWith());
        await created(world, "AgentPosition", { agentId: agent.id, latitude: 1, longitude: 2 });
        const omitted = async (values: Values) => {
            await world.db.update("tagente", { id_agente: agent.id! }, values);
            const report = await driftOf(world, [agent], { unmanaged: true });
            return report.omitted.flatMap(({ fields }) => fields.map(({ path }) => path));
        };
        assert.deepEqual(await omitted({ agent_version: "7.0", os_version: "9.2" }), []);
        await world.db.remove("tgis_data_status", { tagente_id_agente: agent.id! });
        const byHand = { agent_version: "", server_name: "other" };
        assert.deepEqual(await omitted(byHand), ["osVersion", "server", "ignoreGisData"]);
    });

    it("moves safe mode to another module of the agent, and to no other agent's", async () => {
        const agentId = await world.agent();
        const [first, second] = [await world.module(agentId), await world.module(agentId)];
        const safeMode = await created(world, "AgentSafeMode", { agentId, moduleId: first });
        assert.equal(await safeMode.up({ agentId, moduleId: second }), "update");
        const foreign = await world.module(await world.agent());
        await assert.rejects(safeMode.up({ agentId, moduleId: foreign }), /not a module of the agent/);
        assert.equal((await rowOf(agentId)).safe_mode_module, second);
    });
});
