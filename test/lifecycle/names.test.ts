import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { formats } from "../../src/cli/drift/formats";
import { created, Managed, Run } from "../support/managed";
import { driftOf } from "../support/reports";
import { useWorld } from "../support/world";

describe("names that people know", () => {
    const world = useWorld();

    /** An agent as the web console makes it, with a module of the stack's. */
    async function onWebAgent() {
        const [nombre, alias] = [randomBytes(32).toString("hex"), world.name("web")];
        const agentId = await world.agent({ nombre, alias });
        const inputs = { name: "CPU", agentId };
        return { nombre, alias, inputs, module: await created(world, "DataModule", inputs) };
    }

    it("has an agent's alias and a template's name in a report, and keeps the old values in its JSON", async () => {
        const { nombre, alias, module } = await onWebAgent();
        const alert = await created(world, "ModuleAlert", {
            moduleId: module.id,
            templateId: 1,
            actions: [{ actionId: 1 }],
        });
        await world.db.update(
            "talert_template_module_actions",
            { id_alert_template_module: alert.id! },
            { fires_min: 2 },
        );
        const report = await driftOf(world, [module, alert]);
        assert.deepEqual(
            report.drifted.map(({ name, displayName, fields }) => [name, displayName, fields[0]!.expected]),
            [[`${nombre} / CPU / template 1`, `${alias} / CPU / Critical condition`, [{ actionId: "1" }]]],
        );
        assert.ok(
            formats
                .text(report)
                .includes('actions: stack ["Mail to Admin"], console ["Mail to Admin (fromFiring: 2)"]'),
        );
        for (const shown of [formats.text(report), formats.markdown(report)])
            assert.ok(shown.includes(`${alias} / CPU / Critical condition`) && !shown.includes(nombre), shown);
    });

    it("says a grant as a profile on a group, and gives the ids where two groups read the same", async () => {
        const name = world.name("group");
        const [first, second] = [await world.group({ nombre: name }), await world.group({ nombre: name })];
        const user = await created(world, "User", { name: world.name(), password: "pandora1234", grants: [] });
        await world.db.insert("tusuario_perfil", { id_usuario: user.id!, id_perfil: 5, id_grupo: 0 });
        const agent = await created(world, "Agent", { name: world.name(), groupId: first });
        await world.db.update("tagente", { id_agente: agent.id! }, { id_grupo: second });
        const text = formats.text(await driftOf(world, [user, agent]));
        assert.ok(text.includes('grants: stack [], console ["Pandora Administrator on All"]'), text);
        assert.ok(text.includes(`groupId: stack "${name}" ("${first}"), console "${name}" ("${second}")`), text);
    });

    it("has the alias in errors and warnings", async () => {
        const { alias, inputs, module } = await onWebAgent();
        await assert.rejects(
            created(world, "DataModule", inputs),
            new RegExp(`^Error: Cannot create the data module "${alias} / CPU"`),
        );
        await world.db.insert("talert_template_modules", { id_agent_module: module.id!, id_alert_template: 1 });
        await module.destroy();
        assert.deepEqual(module.warnings, [
            `Deleting the data module "${alias} / CPU" also deletes what the stack does not hold: the alert "${alias} / CPU / Critical condition".`,
        ]);
    });

    it("has the alias at preview, without a call, when the program declares the agent", async () => {
        const { nombre, alias, inputs, module } = await onWebAgent();
        const { id_grupo: groupId } = (await world.row("tagente", { nombre }))!;
        const declared = { name: nombre, alias, groupId, adopt: true };
        const [agent, run] = [await created(world, "Agent", declared), new Run(world)];
        const retyped = { ...inputs, type: "generic_proc" };
        const calls = await world.proxy.during(async () => {
            await agent.up(declared, run);
            await run.methods("DataModule").check(module.inputs, retyped);
            await run.methods("DataModule").diff(module.id!, module.outs, retyped);
        });
        assert.deepEqual(calls, []);
        assert.match(run.warnings.join(), new RegExp(`The data module "${alias} / CPU" will be replaced`));
    });

    it("names the settings that have no input among what is not checked", async () => {
        const { module } = await onWebAgent();
        const template = await created(world, "AlertTemplate", { name: world.name(), type: "critical" });
        const lines = formats.text(await driftOf(world, [module, template])).split("\n");
        const from = lines.indexOf("  Settings that have an input only with the console extension:");
        assert.match(lines[from + 1]!, /^ {4}AlertTemplate: .*, firing\.field16 to field20, .*weeklySchedule/);
        assert.match(lines[from + 2]!, /^ {4}Module: .*, instructions, .*quiet, /);
        assert.deepEqual(lines.slice(from + 3, from + 5), [
            "  Settings that have no input:",
            "    Module: export target, relations to other modules",
        ]);
    });

    it("gives a warning once for many objects, and says that there are more", async () => {
        const run = new Run(world);
        for (let at = 0; at < 30; at++) await run.methods("Tag").check({}, { name: `tag${at}` });
        assert.deepEqual(run.warnings, [
            'The API cannot update or delete the tag "tag0". Once it exists, it stays in the console when it leaves the program.',
            'The warning about the tag "tag0" also holds for the tag "tag1". It is not repeated for others.',
        ]);
    });
});

describe("the settings that a program omits", () => {
    const world = useWorld({ extension: true });

    it("are listed on request, and are no drift", async () => {
        const tag = new Managed(world, "Tag");
        await tag.up({ name: world.name(), url: "https://example.com" });
        await world.db.update("ttag", { id_tag: tag.id! }, { email: "ops@example.com" });
        assert.deepEqual((await driftOf(world, [tag])).omitted, []);
        const report = await driftOf(world, [tag], { unmanaged: true });
        assert.deepEqual(report.drifted, []);
        assert.match(formats.text(report), /omitted by the program:\n {2}Tag .*\n {6}email: "ops@example.com"\n/);
    });
});
