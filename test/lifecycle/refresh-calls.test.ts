/** The calls of a refresh of the benchmark's realistic mix, which without the extension grow with the modules. */
import assert from "node:assert/strict";
import pLimit from "p-limit";
import { moduleOf, pluginInputs } from "../../bench/estate";
import { quick } from "../support/hooks";
import { created, Managed, Run } from "../support/managed";
import { stored, useWorld } from "../support/world";

describe("a refresh with the extension", () => {
    const world = useWorld({ extension: true });
    const count = quick ? 150 : 2000;

    /** A resource like `model`, for a copy of its row. That is much quicker than creating one. */
    function copyOf(model: Managed, id: string, inputs: object, name: string): Managed {
        const { __pandora: meta } = model.outs;
        const outs = { ...model.outs, ...inputs, __pandora: { ...meta, names: meta.names.with(1, name) } };
        return Object.assign(new Managed(world, model.kind), { id, outs });
    }

    it(`reads ${count} plugin, SNMPv3 and WMI modules with an alert on each in at most 20 calls`, async function () {
        this.timeout(180_000);
        const { db } = world;
        const agent = await created(world, "Agent", { name: world.name(), groupId: await world.group() });
        const plugin = await created(world, "Plugin", pluginInputs(world.name()));
        const action = await created(world, "AlertAction", { name: world.name(), commandId: 1 });
        const template = await created(world, "AlertTemplate", { name: world.name(), type: "critical" });
        const all = [agent, plugin, action, template];
        for (const first of [0, 1, 2]) {
            const { kind, inputs, secrets } = moduleOf("realistic", first, plugin.id);
            const module = await created(world, kind, { ...inputs, ...secrets, agentId: agent.id });
            const actions = [{ actionId: action.id }];
            const alert = await created(world, "ModuleAlert", {
                moduleId: module.id,
                templateId: template.id,
                actions,
            });
            all.push(module, alert);

            const { id_agente_modulo, ...row } = (await world.row("tagente_modulo", { id_agente_modulo: module.id! }))!;
            for (let n = first + 3; n < count; n += 3) {
                const name = `Check ${n}`;
                const moduleId = await db.insert("tagente_modulo", { ...row, nombre: stored(name) });
                const link = { id_agent_module: moduleId, id_alert_template: template.id! };
                const alertId = await db.insert("talert_template_modules", link);
                const use = { id_alert_template_module: alertId, id_alert_action: action.id! };
                await db.insert("talert_template_module_actions", use);
                all.push(copyOf(module, moduleId, { name }, name), copyOf(alert, alertId, { moduleId }, name));
            }
        }
        assert.equal(all.length, 2 * count + 4);

        // The engine works on eight resources at a time on two cores.
        const [run, limit] = [new Run(world), pLimit(8)];
        const calls = await world.proxy.during(async () => {
            const results = await Promise.all(all.map((resource) => limit(() => resource.refresh(run))));
            assert.deepEqual(new Set(results), new Set(["same"]));
        });
        await run.session.close();
        assert.ok(calls.length <= 20, `${calls.length} calls`);
    });
});
