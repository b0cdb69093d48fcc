/** What a delete takes along. */
import assert from "node:assert/strict";
import { created, Run } from "../support/managed";
import { LASTING } from "../support/proxy";
import { useWorld } from "../support/world";

describe("a delete", () => {
    const world = useWorld();
    const alertOn = async (id_agent_module: string, id_alert_template: string | number) =>
        world.db.insert("talert_template_modules", { id_agent_module, id_alert_template });
    const grant = async (id_perfil: string | number, id_grupo: string | number) =>
        world.db.insert("tusuario_perfil", { id_usuario: (await world.account()).login, id_perfil, id_grupo });
    const user = (profileId: unknown, groupId: unknown) => ({ password: "Pw-1", grants: [{ profileId, groupId }] });

    /** For each kind: its inputs, how to hang something on it by hand, its name in the warning, and a declared user of it. */
    const cascades: Record<
        string,
        [() => Promise<object>, (id: string) => Promise<unknown>, RegExp, (id: string) => Promise<[string, object]>]
    > = {
        Agent: [
            async () => ({ groupId: await world.group() }),
            async (id) => alertOn(await world.module(id, { nombre: "cpu" }), 1),
            /the module "\S+ \/ cpu", the alert "\S+ \/ cpu \/ Critical condition"/,
            async (agentId) => ["DataModule", { name: "m", agentId }],
        ],
        DataModule: [
            async () => ({ agentId: await world.agent() }),
            (id) => alertOn(id, 1),
            /the alert ".* \/ Critical condition"/,
            async (moduleId) => ["ModuleAlert", { moduleId, templateId: 3 }],
        ],
        AlertTemplate: [
            async () => ({ type: "critical", notifyRecovery: true }),
            async (id) => alertOn(await world.module(await world.agent()), id),
            /the alert ".* \/ \S+n"/,
            async (templateId) => ["ModuleAlert", { moduleId: await world.module(await world.agent()), templateId }],
        ],
        Profile: [
            async () => ({}),
            (id) => grant(id, 0),
            /a grant of the user/,
            async (id) => ["User", { name: world.name(), ...user(id, 0) }],
        ],
        Group: [
            async () => ({}),
            (id) => grant(1, id),
            /a grant of the user/,
            async (id) => ["User", { name: world.name(), ...user(1, id) }],
        ],
    };

    for (const [kind, [inputsOf, hang, named, userOf]] of Object.entries(cascades)) {
        const make = async () => created(world, kind, { name: world.name(), ...(await inputsOf()) });

        it(`of a ${kind} names what the stack does not hold, and is refused under protectUnmanaged`, async () => {
            const resource = await make();
            await hang(resource.id!);
            const refused = () => assert.rejects(resource.destroy(new Run(world, { protectUnmanaged: true })), named);
            assert.deepEqual(await world.proxy.writesOf(refused), []);
            assert.equal((await world.proxy.writesOf(() => resource.destroy())).length, 1);
            assert.match(resource.warnings.join(), named);
        });

        it(`of a ${kind} is refused while the program needs it, and passes once that has gone`, async () => {
            const resource = await make();
            const [userKind, inputs] = await userOf(resource.id!);
            const needer = await created(world, userKind, inputs);
            const [first, second] = [new Run(world), new Run(world, { protectUnmanaged: true })];
            await needer.up(inputs, first);
            await assert.rejects(resource.destroy(first), /the program still needs it for .*`retainOnDelete: true`/);
            await needer.destroy(second);
            await resource.destroy(second);
            assert.deepEqual(second.warnings, []);
        });
    }

    it("goes on with a warning when what goes along cannot be listed, except under protectUnmanaged", async () => {
        const profile = await created(world, "Profile", { name: world.name() });
        await world.proxy.broken(
            ({ op2 }) => (op2 === "list_all_user" ? LASTING["a refusal in other words"] : undefined),
            async () => {
                await assert.rejects(profile.destroy(new Run(world, { protectUnmanaged: true })), /cannot be listed/);
                await profile.destroy();
            },
        );
        assert.match(profile.warnings.join(), /What goes with the profile .* cannot be listed/);
    });

    it("of many modules lists the alerts once", async () => {
        const agentId = await world.agent();
        const modules = await Promise.all(
            [1, 2, 3, 4].map((n) => created(world, "DataModule", { name: `m${n}`, agentId })),
        );
        const run = new Run(world);
        const calls = await world.proxy.during(() => Promise.all(modules.map((module) => module.destroy(run))));
        assert.equal(calls.filter(({ op2 }) => op2 === "tree_agents").length, 1);
    });

    it("of an adopter puts back the values of the resource that stays", async () => {
        const inputs = { name: world.name(), contact: "first" };
        const first = await created(world, "Group", inputs);
        const adopter = await created(world, "Group", { ...inputs, adopt: true });
        await adopter.up({ name: world.name(), contact: "second" });
        const run = new Run(world);
        assert.equal(await first.up(inputs, run), "same");
        await adopter.destroy(run);
        await first.assertSettled(inputs);
    });
});
