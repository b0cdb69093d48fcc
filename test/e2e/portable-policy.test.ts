import assert from "node:assert/strict";
import { succeeded } from "../../scripts/engine/stack";
import { assertFails, Project } from "../support/project";
import { useWorld } from "../support/world";

describe("PortablePolicy", () => {
    const world = useWorld();

    describe("with 20 agents by 10 modules @full", () => {
        const agents: Record<string, string> = {};
        const modules: Record<string, any> = {};
        let alerts: string[];
        let project: Project;

        const deploy = (extra = "") =>
            project
                .write(
                    `
                const template = new pandora.AlertTemplate("${world.target.prefix}-down", { type: "critical" });
                new pandora.PortablePolicy("web", { agents: ${JSON.stringify(agents)}, modules: ${JSON.stringify(modules)}, alerts: [${alerts}], ${extra} });`,
                )
                .up();

        /** Every live module and alert of the agents, as text by id. */
        async function snapshot(agentIds = Object.values(agents)) {
            const rows: Record<string, string> = {};
            for (const id_agente of agentIds) {
                for (const module of await world.db.select("tagente_modulo", { id_agente, delete_pending: 0 })) {
                    const own = await world.db.select("talert_template_modules", {
                        id_agent_module: module.id_agente_modulo!,
                    });
                    rows[`${id_agente} ${module.nombre}`] = JSON.stringify([module, own]);
                }
            }
            return rows;
        }
        const differing = (a: Record<string, string>, b: Record<string, string>) =>
            Object.keys({ ...a, ...b }).filter((key) => a[key] !== b[key]);

        before(async () => {
            const id_grupo = await world.group();
            for (let n = 1; n <= 20; n++) agents[`web${n}.example.com`] = await world.agent({ id_grupo });
            for (let n = 1; n <= 7; n++) modules[`m${n}`] = { kind: "data", critical: { min: n } };
            modules.ping = { kind: "network", name: "Ping", type: "remote_icmp_proc" };
            modules.uptime = { kind: "snmp", oid: ".1.3", community: "s3cret" };
            modules.dns = { kind: "plugin", pluginId: await world.plugin(), fields: { 3: "s3cret" } };
            alerts = [
                '{ module: "ping", templateId: template.id, actions: [{ actionId: 1 }] }',
                '{ module: "ping", templateId: 3 }',
            ];
            project = await Project.with("", { ...world.env, PULUMI_SKIP_CHECKPOINTS: "true" });
        });

        it("deploys and settles", async () => {
            assert.deepEqual(await deploy(), { create: 200 + 40 + 3 });
            assert.equal(Object.keys(await snapshot()).length, 200);
            assert.doesNotMatch(await project.exported(), /s3cret/);
            await project.assertSettled();
        });

        it("updates 20 modules for one threshold, and nothing else", async () => {
            const before = await snapshot();
            modules.m3.critical.min = 99;
            const writes = await world.proxy.writesOf(async () => assert.deepEqual(await deploy(), { update: 20 }));
            assert.deepEqual(writes, Array(20).fill("update_data_module"));
            assert.deepEqual(
                differing(before, await snapshot()),
                Object.values(agents).map((id) => `${id} m3`),
            );
        });

        it("does nothing when agents, modules and alerts are reordered", async () => {
            for (const map of [agents, modules]) {
                for (const [key, value] of Object.entries(map).reverse()) {
                    delete map[key];
                    map[key] = value;
                }
            }
            alerts.reverse();
            assert.deepEqual([await deploy(), world.proxy.calls], [{}, []]);
        });

        it("deletes the 10 modules of an agent that leaves, and nothing else", async () => {
            const [all, leaver] = [Object.values(agents), agents["web1.example.com"]];
            const before = await snapshot();
            delete agents["web1.example.com"];
            assert.deepEqual(await deploy(), { delete: 12 });
            const after = await snapshot(all);
            assert.equal(Object.keys(after).length, 190);
            assert.deepEqual(
                differing(before, after),
                Object.keys(before).filter((key) => key.startsWith(`${leaver} `)),
            );
        });

        it("lets one agent override a module and opt out of another", async () => {
            const [before, id] = [await snapshot(), agents["web2.example.com"]];
            assert.deepEqual(
                await deploy('overrides: { "web2.example.com": { m1: { critical: { max: 5 } }, ping: false } }'),
                { update: 1, delete: 3 },
            );
            assert.deepEqual(differing(before, await snapshot()).sort(), [`${id} Ping`, `${id} m1`]);
            const m1 = await world.row("tagente_modulo", { id_agente: id!, nombre: "m1" });
            assert.deepEqual([Number(m1!.min_critical), Number(m1!.max_critical)], [1, 5]);
        });

        it("reports mistakes in the policy's own terms, and deletes nothing meanwhile", async () => {
            project.write(`new pandora.PortablePolicy("web", {
                agents: { web1: 1 }, modules: { ping: { kind: "network", type: "remote_tcp", critcal: {} }, x: { kind: "prediction" } },
                alerts: [{ module: "pong", templateId: 1 }], overrides: { web9: {} } });`);
            const messages = [
                /modules\.ping\.port is required/,
                /modules\.ping\.critcal .* did you mean critical/,
                /modules\.x\.kind must be one of/,
                /alerts\[0\]\.module is "pong"/,
                /overrides\.web9 is not a key of agents/,
            ];
            assertFails(await project.stack.preview(), ...messages);
            assertFails(await project.stack.up(), ...messages);
            assert.deepEqual(world.proxy.calls, []);
        });
    });

    it("takes its agents from getAgents, and adopts modules that exist", async () => {
        const id_grupo = await world.group();
        const [linux, windows] = [await world.agent({ id_grupo, id_os: 1 }), await world.agent({ id_grupo, id_os: 9 })];
        const existing = await world.module(linux, { nombre: "load" });
        const project = await Project.with(
            `exports.ids = new pandora.PortablePolicy("linux", {
                agents: pandora.getAgentsOutput({ groupId: ${id_grupo}, os: "Linux" }).ids,
                modules: { load: { kind: "data", critical: { min: 8 } } },
                adopt: true,
            }).moduleIds;`,
            world.env,
        );
        assert.equal((await project.stack.preview()).changes.create, 3);
        await project.up();
        assert.deepEqual(Object.values((await project.outputs()).ids), [{ load: existing }]);
        assert.equal(Number((await world.row("tagente_modulo", { id_agente_modulo: existing }))!.min_critical), 8);
        assert.deepEqual(await world.db.select("tagente_modulo", { id_agente: windows }), []);

        await world.agent({ id_grupo, id_os: 1 });
        assert.deepEqual(await project.up(), { create: 1 });
    });
});

describe("PortablePolicy with the extension @full", () => {
    const world = useWorld({ extension: true });

    it("gives each agent the new kinds and inputs, with a plugin of the same run", async () => {
        const agents = { a: await world.agent(), b: await world.agent() };
        const project = await Project.with(
            `const plugin = new pandora.Plugin("${world.name()}", {
                command: "/bin/echo", parameters: "_field1_", fields: [{ number: 1, description: "Word" }], defaults: { 1: "s3cret" } });
            const found = pandora.getPluginOutput({ name: plugin.name }, { dependsOn: [plugin] });
            exports.labels = found.fields;
            exports.ids = new pandora.PortablePolicy("web", {
                agents: ${JSON.stringify(agents)},
                modules: {
                    ram: { kind: "wmi", query: "SELECT x FROM y", password: "s3cret", unit: "bytes", parent: "site" },
                    site: { kind: "web", script: "task_begin\\nhttp_auth_pass s3cret\\nget http://127.0.0.1:9/\\ntask_end" },
                    echo: { kind: "plugin", pluginId: found.id, parent: "ram" },
                },
                alerts: [{ module: "site", templateId: 1, standby: true, actions: [{ actionId: 1, threshold: 600 }] }],
                overrides: { b: { ram: { unit: "kB" } } },
            }).moduleIds;`,
            world.env,
        );
        await project.up();
        const { ids, labels } = await project.outputs();
        assert.deepEqual(labels, { 1: "Word" });
        for (const [key, unit] of Object.entries({ a: "bytes", b: "kB" })) {
            const ram = (await world.row("tagente_modulo", { id_agente_modulo: ids[key].ram }))!;
            assert.deepEqual([ram.id_modulo, ram.unit, ram.parent_module_id], ["6", unit, ids[key].site]);
            const alert = (await world.row("talert_template_modules", { id_agent_module: ids[key].site }))!;
            const use = await world.row("talert_template_module_actions", { id_alert_template_module: alert.id! });
            assert.deepEqual([alert.standby, use!.module_action_threshold], ["1", "600"]);
        }
        assert.doesNotMatch(await project.exported(), /s3cret/);
        await project.assertSettled();
        succeeded(await project.stack.destroy());
        assert.deepEqual(await world.db.select("tagente_modulo", { id_agente: agents.a, delete_pending: 0 }), []);
    });
});
