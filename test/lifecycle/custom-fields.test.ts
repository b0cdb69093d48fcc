/** Custom fields, and the values that agents have for them. */
import assert from "node:assert/strict";
import { created, type Inputs, type Managed } from "../support/managed";
import { driftOf } from "../support/reports";
import { stored, useWorld } from "../support/world";

describe("custom field values", () => {
    const world = useWorld({ extension: true });
    let groupId: string;

    before(async () => {
        groupId = await world.group();
    });

    const field = (inputs: Inputs = {}) => created(world, "CustomField", { name: world.name("field"), ...inputs });
    const agentWith = (inputs: Inputs) => ({ name: world.name("agent"), groupId, ...inputs });
    const type = (agent: Managed, { id }: Managed, text: string) =>
        world.db
            .remove("tagent_custom_data", { id_agent: agent.id!, id_field: id! })
            .then(() =>
                world.db.insert("tagent_custom_data", { id_agent: agent.id!, id_field: id!, description: text }),
            );
    const valueOf = async (agent: Managed, { id }: Managed) =>
        (await world.row("tagent_custom_data", { id_agent: agent.id!, id_field: id! }))?.description ?? "";

    it("leaves alone the fields that the program does not name, also after drift in one that it does", async () => {
        const [rack, owner] = [await field(), await field()];
        const inputs = agentWith({ customFields: [{ fieldId: rack.id, value: "A1" }] });
        const agent = await created(world, "Agent", inputs);
        await type(agent, owner, "Ana");
        await agent.assertSettled(inputs);
        assert.match(JSON.stringify(await driftOf(world, [agent], { unmanaged: true })), /"Ana"/);

        await type(agent, rack, "B2");
        assert.equal(await agent.refresh(), "drifted");
        assert.deepEqual(agent.outs.customFields, [{ fieldId: rack.id, value: "B2" }]);
        await agent.up(inputs);
        assert.deepEqual([await valueOf(agent, rack), await valueOf(agent, owner)], ["A1", "Ana"]);

        await agent.up({ ...inputs, customFields: [] });
        assert.deepEqual([await valueOf(agent, rack), await valueOf(agent, owner)], ["", "Ana"]);
    });

    it("takes what the web form and a report store for the same values as no drift", async () => {
        const [notes, wiki, empty, noLink] = [
            await field(),
            await field({ link: true }),
            await field(),
            await field({ link: true }),
        ];
        const inputs = agentWith({
            customFields: [
                { fieldId: notes.id, value: "two\nlines" },
                { fieldId: wiki.id, value: "é", url: "https://example.com/a" },
                { fieldId: empty.id, value: "" },
                { fieldId: noLink.id, value: "" },
            ],
        });
        const agent = await created(world, "Agent", inputs);
        await type(agent, notes, stored("two\r\nlines"));
        await type(agent, empty, "");
        await type(agent, noLink, '["",""]');
        for (const pair of ['["&eacute;","https:\\/\\/example.com\\/a"]', stored('["é","https://example.com/a"]')]) {
            await type(agent, wiki, pair);
            await agent.assertSettled(inputs);
        }
    });

    it("keeps a password out of state, reports and errors", async () => {
        const [pin, other] = [await field({ password: true }), await field({ password: true })];
        const inputs = agentWith({ customFields: [], secretCustomFields: [{ fieldId: pin.id, value: "s3cret" }] });
        const agent = await created(world, "Agent", inputs);
        const bare = await created(world, "Agent", agentWith({}));
        for (const [one, its] of [
            [agent, pin],
            [agent, other],
            [bare, pin],
        ] as const)
            await type(one, its, "typed-s3cret");
        const report = JSON.stringify(await driftOf(world, [agent, bare], { unmanaged: true }));
        assert.equal(report.match(/"secretCustomFields"/g)?.length, 3);
        assert.doesNotMatch(report, /Display":""/);
        assert.equal(await agent.refresh(), "drifted");
        assert.doesNotMatch(report + JSON.stringify(agent.outs), /s3cret/);

        const echoing = world.proxy.broken(
            ({ op }) => (op === "set" ? (response) => response.end("No: s3cret") : undefined),
            () => agent.up(inputs),
        );
        await assert.rejects(echoing, /No: \[secret\]/);
        await agent.up(inputs);
        assert.deepEqual([await valueOf(agent, pin), await valueOf(agent, other)], ["s3cret", "typed-s3cret"]);
    });

    it("refuses a value that does not suit its field, before any write", async () => {
        const [plain, pin, link] = [await field(), await field({ password: true }), await field({ link: true })];
        const refused: [Inputs, RegExp][] = [
            [{ customFields: [{ fieldId: pin.id, value: "x" }] }, /is a password\. Move it to secretCustomFields/],
            [{ secretCustomFields: [{ fieldId: plain.id, value: "x" }] }, /is no password/],
            [{ customFields: [{ fieldId: plain.id, value: "x", url: "https://example.com" }] }, /is no link/],
            [{ customFields: [{ fieldId: link.id, value: "<b>" }] }, /would break the link/],
            [{ customFields: [{ fieldId: link.id, value: "", url: "example.com" }] }, /must start with a scheme/],
            [{ customFields: [{ fieldId: 999_999, value: "x" }] }, /sees no custom field with that id/],
            [{ customFields: ["x", "y"].map((value) => ({ fieldId: plain.id, value })) }, /a second value/],
        ];
        for (const [inputs, error] of refused) {
            const attempt = () => assert.rejects(created(world, "Agent", agentWith(inputs)), error);
            assert.deepEqual(await world.proxy.writesOf(attempt), []);
        }
    });

    it("loses no value when its field is renamed, changed or deleted", async () => {
        const rack = await field();
        const inputs = agentWith({ alias: "Web 1", customFields: [{ fieldId: rack.id, value: "A1" }] });
        const agent = await created(world, "Agent", inputs);
        const name = world.name("renamed");
        assert.equal(await rack.up({ name, choices: ["B2"] }), "update");
        assert.match(rack.warnings.join(), /lack the values of the agent "Web 1"/);
        await assert.rejects(rack.up({ name, link: true }), /would lose the values of the agent "Web 1"/);
        await rack.plan({ name, link: true, password: true });
        assert.match(rack.warnings.join(), /link does not go with password or choices/);
        await assert.rejects(rack.destroy(), /would delete the values of the agent "Web 1"/);
        await agent.assertSettled(inputs);

        await agent.up({ ...inputs, customFields: [{ fieldId: rack.id, value: "" }] });
        await rack.destroy();
        assert.equal(await world.row("tagent_custom_fields", { name }), undefined);
    });

    it("says that a software agent's reports may undo a declared value", async () => {
        const rack = await field();
        const agent = await created(world, "Agent", agentWith({ customFields: [{ fieldId: rack.id, value: "A1" }] }));
        await world.db.update("tagente", { id_agente: agent.id! }, { agent_version: "7.0" });
        await type(agent, rack, "B2");
        assert.match(JSON.stringify(await driftOf(world, [agent])), /The agent overwrites this with its reports/);
    });
});
