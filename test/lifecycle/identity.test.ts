import assert from "node:assert/strict";
import { kindNamed } from "../../src/resources";
import { Managed, Run } from "../support/managed";
import { stored } from "../support/world";
import { forEveryKind } from "./cases";

forEveryKind("identity", (subject) => {
    const { world, row } = subject;
    const fresh = () => new Managed(world, row.kind);

    it("creates again what was deleted by hand", async () => {
        const sample = await subject.sample();
        const resource = await subject.create(sample);
        await subject.removeByHand(resource.id);
        assert.equal(await resource.refresh(), "gone");
        assert.equal(await resource.up(sample.inputs), "create");
        await subject.assertHolds(resource, sample);
    });

    it("deletes what is already gone without a write", async () => {
        const resource = await subject.create(await subject.sample());
        await subject.removeByHand(resource.id);
        assert.deepEqual(await world.proxy.writesOf(() => resource.destroy()), []);
    });

    if (row.permanent) {
        it("warns at preview and on delete that it stays, and takes it back without adopt", async () => {
            const sample = await subject.sample();
            const resource = fresh();
            await resource.plan(sample.inputs);
            assert.match(resource.warnings.join(), /The API cannot (update or )?delete .* stays in the console/);
            await resource.up(sample.inputs);
            const { id } = resource;
            await resource.destroy();
            assert.match(resource.warnings.join(), /cannot delete .* stays in the console/);
            assert.deepEqual(await world.proxy.writesOf(() => resource.up(sample.inputs)), []);
            assert.equal(resource.id, id);
            assert.equal(
                /can neither read nor change/.test(resource.warnings.join()),
                subject.probes.some(([, { unread }]) => unread),
            );
        });
    } else {
        it("deletes it, and nothing else", async () => {
            const [sample, other] = [await subject.sample(), await subject.sample()];
            const [resource, bystander] = [await subject.create(sample), await subject.create(other)];
            await resource.destroy();
            assert.deepEqual(await subject.rows(sample.identity), []);
            await subject.assertHolds(bystander, other);
        });

        // Such an object may be left from a time without the extension, so it is taken over without `adopt`.
        const takenUnasked = row.plain?.permanent;

        if (takenUnasked) {
            it("never deletes an object that it took over without adopt", async () => {
                const sample = await subject.sample();
                const { id } = await subject.create(sample);
                const borrower = fresh();
                assert.deepEqual(await world.proxy.writesOf(() => borrower.up(sample.inputs)), []);
                assert.equal(borrower.id, id);
                assert.deepEqual(await world.proxy.writesOf(() => borrower.destroy()), []);
                assert.match(borrower.warnings.join(), /stays in the console, since it was there before/);
            });

            it("deletes an object that it was asked to adopt, also after an update", async () => {
                const sample = await subject.sample();
                await subject.create(sample);
                const adopter = Object.assign(fresh(), { settings: { adopt: true } });
                await adopter.up(sample.inputs);
                adopter.settings = {};
                await adopter.up(subject.updated(sample).inputs);
                await adopter.destroy();
                assert.deepEqual(await subject.rows(sample.identity), []);
            });
        }

        if (!takenUnasked)
            it("refuses a name that is taken, before any write", async () => {
                const sample = await subject.sample();
                await subject.create(sample);
                const attempt = () => assert.rejects(fresh().up(sample.inputs), /already exists\. Set `adopt: true`/);
                assert.deepEqual(await world.proxy.writesOf(attempt), []);
            });

        it("deletes an object that two resources hold only with the last of them", async () => {
            const sample = await subject.sample();
            const adopting = { ...sample.inputs, adopt: true };
            const [old, renamed, second] = [await subject.create(sample), fresh(), new Run(world)];
            await renamed.up(adopting);
            assert.equal(await renamed.up(adopting, second), "same");
            await old.destroy(second);
            await subject.assertHolds(renamed, sample);
            await renamed.destroy(second);
            assert.deepEqual(await subject.rows(sample.identity), []);
        });

        it("does not adopt an object that another resource keeps", async () => {
            const sample = await subject.sample();
            const [old, run] = [await subject.create(sample), new Run(world, { adopt: true })];
            await old.up(sample.inputs, run);
            const attempt = () => assert.rejects(fresh().up(sample.inputs, run), /another resource of this program/);
            assert.deepEqual(await world.proxy.writesOf(attempt), []);
        });

        if (!takenUnasked)
            it("does not delete an object that a failed resource still declares", async () => {
                const sample = await subject.sample();
                const [old, run] = [await subject.create(sample), new Run(world)];
                await assert.rejects(fresh().up(sample.inputs, run), /already exists/);
                await assert.rejects(old.destroy(run), /the program may still declare it/);
                await subject.assertHolds(old, sample);
            });

        it("keeps an object that passes to a resource with a new Pulumi name", async () => {
            const sample = await subject.sample();
            const [old, renamed, run] = [await subject.create(sample), fresh(), new Run(world)];
            await renamed.up({ ...sample.inputs, adopt: true }, run);
            await old.destroy(run);
            await subject.assertHolds(renamed, sample);
        });
    }

    it("adopts an object that matches without a write", async () => {
        // What no read can confirm is always sent, so it is left out here.
        const visible = await subject.sample((probe) => !probe.unread || probe.omitted === "required");
        const { id } = await subject.create(visible);
        const adopter = fresh();
        const inputs = subject.probes.reduce(
            (s, [path, { unread }]) => (unread ? subject.with(s, path, undefined) : s),
            visible,
        ).inputs;
        const writes = await world.proxy.writesOf(() => adopter.up({ ...inputs, adopt: true }));
        const lossy = {
            AlertTemplate: "update_alert_template",
            User: "add_permission_user_to_group delete_user_permission",
        }[row.title ?? row.kind];
        assert.equal(writes.join(" "), lossy ?? "");
        assert.equal(adopter.id, id);
        await subject.assertHolds(adopter, visible);
    });

    it("adopts an object that differs and brings it in line", async () => {
        const sample = await subject.sample();
        const { id } = await subject.create(sample);
        // An adopter cannot see tags or noHierarchy to take them away, and finds an inventory module by its system.
        // 772 has a special day once in each group, so there the group tells one from another.
        const byGroup = row.kind === "SpecialDay" && world.target.version === "772";
        const kept = [
            "tagIds",
            "grants",
            ...(byGroup ? ["groupId"] : []),
            ...(row.kind === "InventoryModule" ? ["os"] : []),
        ].filter((path) => path in sample.inputs);
        const wanted = kept.reduce(
            (next, path) => subject.with(next, path, sample.inputs[path]),
            subject.updated(sample),
        );
        const adopter = fresh();
        adopter.settings = { adopt: true };
        await adopter.up(wanted.inputs);
        assert.equal(adopter.id, id);
        await subject.assertHolds(adopter, wanted);
        await adopter.assertSettled(wanted.inputs);
    });

    it("lets only one of two resources with one identity have it", async () => {
        const [sample, run] = [await subject.sample(), new Run(world, { adopt: true })];
        const twins = [fresh(), fresh()];
        const results = await Promise.allSettled(twins.map((twin) => twin.up(sample.inputs, run)));
        assert.deepEqual(
            results.map(({ status }) => status),
            ["fulfilled", "rejected"],
        );
        assert.match(String((results[1] as PromiseRejectedResult).reason), /another resource of this program/);
        await subject.assertHolds(twins[0]!, sample);
    });

    if (["AgentPosition", "AgentSafeMode", "ModuleAlert", "SpecialDay"].includes(row.kind)) return;
    const nameColumn = (identity: object) => Object.keys(identity)[0]!;

    const nameChange = ((row.extension && kindNamed(row.kind)!.extended) || kindNamed(row.kind)!).fields.name!.change;

    if (nameChange === "replace" && !row.permanent)
        it("takes back the object that it replaced, when a failed run has left that in the console", async () => {
            const sample = await subject.sample();
            const resource = await subject.create(sample);
            const { id, outs } = resource;
            const run = new Run(world);
            const methods = run.methods(row.kind);
            const renamed = { ...resource.inputs, name: world.name() };
            await methods.check(resource.inputs, renamed);
            await methods.diff(id!, outs, renamed);
            Object.assign(resource, await methods.create(renamed), { inputs: renamed });

            const back = new Run(world);
            assert.equal(await resource.up(sample.inputs, back), "replace");
            await Object.assign(fresh(), { id, outs }).destroy(back);
            assert.equal(resource.id, id);
            await subject.assertHolds(resource, sample);
        });

    if (nameChange === undefined)
        it("swaps names with another, and hands its name to a new one, keeping its id", async () => {
            const [x, y] = [await subject.sample(), await subject.sample()];
            const [a, b] = [await subject.create(x), await subject.create(y)];
            const ids = [a.id, b.id];
            const run = new Run(world);
            await Promise.all([a.up(y.inputs, run), b.up(x.inputs, run)]);
            await subject.assertHolds(a, y);
            await subject.assertHolds(b, x);

            const [z, newcomer, adopting] = [await subject.sample(), fresh(), new Run(world, { adopt: true })];
            await Promise.all([newcomer.up(y.inputs, adopting), a.up(z.inputs, adopting)]);
            await subject.assertHolds(a, z);
            await subject.assertHolds(newcomer, y);
            assert.deepEqual([a.id, b.id], ids);
        });

    it("never touches web10 when it works on web1", async () => {
        const [web1, web10] = [await subject.sample(), await subject.sample()];
        const name = `${web1.inputs.name}0`;
        web10.inputs.name = name;
        web10.columns[nameColumn(web10.identity)] = web10.identity[nameColumn(web10.identity)] = stored(name);
        const bystander = await subject.create(web10);
        const before = await subject.rowOf(bystander.id);
        const resource = await subject.create(web1);
        await resource.up(subject.updated(web1).inputs);
        await resource.destroy();
        assert.deepEqual(await subject.rowOf(bystander.id), before);
    });

    if (["User", "CustomField"].includes(row.kind)) return; // They are found by their names alone.

    it("leaves alone another object that now has its id", async () => {
        const sample = await subject.sample();
        const resource = await subject.create(sample);
        const { id, outs } = resource;
        await subject.plant(id, { [nameColumn(sample.identity)]: world.name("theirs") });
        const theirs = await subject.rowOf(id);

        const changed = subject.updated(sample).inputs;
        if ((await resource.plan(changed)) === "update")
            await assert.rejects(resource.up(changed), /is now the .* Nothing was changed/);
        assert.equal(await resource.refresh(), "drifted");
        assert.match(resource.warnings.join(), /renamed by hand, or this is another database/);
        if (row.kind !== "Collection") {
            assert.equal(await resource.up(sample.inputs), "replace");
            await subject.assertHolds(resource, sample);
        }
        await Object.assign(fresh(), { id, outs }).destroy();
        assert.deepEqual(await subject.rowOf(id), theirs);
    });
});
