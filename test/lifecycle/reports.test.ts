/** What the server rewrites by itself. The tests make its changes in the database, as test/server sees it make them. */
import assert from "node:assert/strict";
import { formats } from "../../src/cli/drift/formats";
import { PandoraClient } from "../../src/client";
import { observe } from "../../src/lifecycle";
import { fromOutputs } from "../../src/lifecycle/state";
import { kindNamed } from "../../src/resources";
import { created, type Inputs, type Managed, Run } from "../support/managed";
import { useWorld } from "../support/world";

describe("reports of a software agent", () => {
    const world = useWorld();

    async function host(agentGiven: Inputs = {}, moduleGiven: Inputs = {}) {
        const agentInputs = { name: world.name(), groupId: await world.group(), ...agentGiven };
        const agent = await created(world, "Agent", agentInputs);
        const moduleInputs = { name: "cpu", agentId: agent.id, critical: { min: 95 }, ...moduleGiven };
        const module = await created(world, "DataModule", moduleInputs);
        const [ofAgent, ofModule] = [{ id_agente: agent.id! }, { id_agente_modulo: module.id! }];
        async function report(agent_version = "7.0", interval = 30) {
            await world.db.update("tagente", ofAgent, { agent_version, intervalo: interval, direccion: "127.0.0.2" });
            await world.db.update("tagente_modulo", ofModule, { module_interval: interval, descripcion: "CPU (%)" });
            await world.db.update("tagente_estado", ofModule, { estado: 0, utimestamp: 1 });
        }
        const intervals = async () => [
            (await world.row("tagente", ofAgent))!.intervalo,
            (await world.row("tagente_modulo", ofModule))!.module_interval,
        ];
        return { agent, module, agentInputs, moduleInputs, ofAgent, ofModule, report, intervals };
    }

    async function differences({ kind, id, outs }: Managed) {
        const { session } = new Run(world);
        return (await observe(session, kindNamed(kind)!, fromOutputs(id!, outs)).finally(() => session.close()))
            .differences;
    }

    it("are no drift where the program omits the value, and no update writes it back", async () => {
        const { agent, module, agentInputs, moduleInputs, report, intervals, ofModule } = await host();
        await report();
        await agent.assertSettled(agentInputs);
        await module.assertSettled(moduleInputs);
        await agent.up({ ...agentInputs, alias: "other" });
        await module.up({ ...moduleInputs, critical: { min: 90 } });
        assert.deepEqual(
            [await intervals(), (await world.row("tagente_modulo", ofModule))!.descripcion],
            [["30", "30"], "CPU (%)"],
        );
        const adopted = () => created(world, "DataModule", { ...module.inputs, adopt: true });
        assert.deepEqual(await world.proxy.writesOf(adopted), []);
    });

    it("are drift with advice where it declares the value, even the default, and following the advice ends it", async () => {
        const { agent, module, agentInputs, moduleInputs, report } = await host(
            { interval: 300 },
            { interval: 300, description: "mine" },
        );
        await report();
        const fields = [...(await differences(agent)), ...(await differences(module))];
        assert.deepEqual(
            fields.map(({ path }) => path),
            ["interval", "description", "interval"],
        );
        const drifted = [
            {
                urn: "u",
                kind: "DataModule",
                name: "cpu",
                displayName: "cpu",
                id: "1",
                status: "changed" as const,
                fields,
            },
        ];
        for (const format of Object.values(formats))
            assert.match(
                format({ checked: 1, drifted, unmanaged: [], omitted: [], unchecked: [], withoutInput: [] }),
                /agent overwrites this.*Omit it or declare/,
            );

        for (const [resource, inputs] of [
            [agent, agentInputs],
            [module, moduleInputs],
        ] as const) {
            await resource.refresh();
            await resource.up({ ...inputs, interval: undefined, description: undefined });
        }
        await report();
        assert.deepEqual([await agent.refresh(), await module.refresh()], ["same", "same"]);
    });

    it("explain no change on an agent in the mode normal, or before the first one", async () => {
        const normal = await host({ mode: "normal" });
        await normal.report();
        const silent = await host();
        await world.db.update("tagente", silent.ofAgent, { intervalo: 30 });
        await world.db.update("tagente_modulo", silent.ofModule, { module_interval: 30 });
        for (const resource of [normal.agent, normal.module, silent.agent, silent.module]) {
            const found = await differences(resource);
            assert.ok(found.some(({ path }) => path === "interval") && found.every(({ advice }) => !advice));
        }
    });

    it("include the interval that sendData gives an agent, which a change of the program still overrides", async () => {
        const { agent, module, agentInputs, ofAgent, ofModule, intervals } = await host(
            { interval: 60 },
            { interval: 600 },
        );
        if (world.target.sandbox) {
            const client = new PandoraClient({ url: world.target.url, token: world.target.token });
            await client.sendData(module.id!, 1).finally(() => client.close());
        } else {
            // This console has no server to take the value.
            await world.db.update("tagente", ofAgent, { intervalo: 600 });
            await world.db.update("tagente_estado", ofModule, { utimestamp: 1 });
        }
        assert.deepEqual(await intervals(), ["600", "600"]);
        await agent.assertSettled(agentInputs);
        await agent.up({ ...agentInputs, interval: 120 });
        assert.deepEqual(await intervals(), ["120", "600"]);
        await world.db.update("tagente", ofAgent, { intervalo: 45 });
        assert.equal(await agent.refresh(), "drifted");
    });
});

describe("an OID that is a name", () => {
    const world = useWorld();

    async function polled(oid: string, byServer: Record<string, string | number>) {
        const inputs = { name: "m", agentId: await world.agent(), oid, community: "c" };
        const module = await created(world, "SnmpModule", inputs);
        const where = { id_agente_modulo: module.id! };
        await world.db.update("tagente_modulo", where, byServer);
        const stored = async () =>
            await world.row("tagente_modulo", where).then((row) => [row!.snmp_oid, row!.disabled]);
        return { module, inputs, stored };
    }

    for (const [what, byServer, left] of [
        ["rewrites", { snmp_oid: ".1.3.6.1.2.1.1.5.0" }, [".1.3.6.1.2.1.1.5.0", "0"]],
        ["disables", { disabled: 1 }, ["SNMPv2-MIB::sysName.0", "1"]],
    ] as const) {
        it(`is not fought over when the server ${what} it, until the program has another`, async () => {
            const { module, inputs, stored } = await polled("SNMPv2-MIB::sysName.0", byServer);
            await module.assertSettled(inputs);
            await module.up({ ...inputs, interval: 60 });
            assert.deepEqual(await stored(), left);
            await module.up({ ...inputs, oid: "SNMPv2-MIB::sysLocation.0" });
            assert.deepEqual(await stored(), ["SNMPv2-MIB::sysLocation.0", "0"]);
        });

        it(`is the only kind whose module the server ${what}`, async () => {
            assert.equal(await (await polled(".1.3", byServer)).module.refresh(), "drifted");
        });
    }
});
