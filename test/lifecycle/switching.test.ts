/** Switching the setting `extension` on and off under a living resource. */
import assert from "node:assert/strict";
import { kindNamed } from "../../src/resources";
import { valueAt } from "../../src/resources/fields/paths";
import { Managed } from "../support/managed";
import { cases, forEveryKind, Subject } from "./cases";

const [ON, OFF] = [{ extension: true }, { extension: false }];

forEveryKind(
    "switching the extension",
    (subject) => {
        const { world, row } = subject;

        /** The same row without the extension, and the probes that only the extension reads. */
        async function plainSubject() {
            const plain = new Subject(world, row.plain!);
            plain.setup = await row.plain!.setup(world);
            const unseen = subject.probes.filter(
                ([path, probe]) => !probe.unread && (plain.setup.probes[path]?.unread ?? true),
            );
            return { plain, unseen };
        }

        async function deployed(inputs: object, settings: object) {
            const resource = Object.assign(new Managed(world, row.kind), { settings });
            await resource.up(inputs);
            return resource;
        }

        if (!row.plain) {
            it("is refused at preview while the setting is off, and is never taken for gone", async () => {
                const sample = await subject.sample();
                const off = Object.assign(new Managed(world, row.kind), { settings: OFF });
                assert.match((await off.failures(sample.inputs)).join(), /needs the console extension\. First install/);
                const resource = Object.assign(await subject.create(sample), { settings: OFF });
                if (kindNamed(row.kind)!.requires?.extension) {
                    await assert.rejects(resource.refresh(), /needs the console extension/);
                    await assert.rejects(resource.destroy(), /needs the console extension/);
                } else assert.equal(await resource.refresh(), "same");
                await subject.assertHolds(resource, sample);
            });
            return;
        }

        it("makes no call of it while it is off, and shows no change when it goes on", async () => {
            const { plain } = await plainSubject();
            const sample = await plain.sample();
            const resource = await deployed(sample.inputs, OFF);
            await resource.assertSettled(sample.inputs);
            assert.deepEqual(
                world.proxy.calls.filter(({ op2 }) => op2 === "extension"),
                [],
            );
            for (resource.settings of [ON, OFF]) {
                assert.deepEqual(await world.proxy.writesOf(() => resource.assertSettled(sample.inputs)), []);
            }
        });

        it("leaves what the program omits and only the extension shows, also in an update", async () => {
            const { plain, unseen } = await plainSubject();
            let sample = await plain.sample((probe) => !probe.unread || probe.omitted === "required");
            const resource = await deployed(sample.inputs, OFF);
            const omitted = unseen.filter(([path]) => valueAt(sample.inputs, path) === undefined);
            for (const [, probe] of omitted) {
                await subject.plant(resource.id, probe.columns(probe.a));
                sample = { ...sample, columns: { ...sample.columns, ...probe.columns(probe.a) } };
            }
            resource.settings = ON;
            await resource.assertSettled(sample.inputs);
            for (const [path, probe] of plain.probes)
                if (!probe.unread && !probe.change) sample = plain.with(sample, path, probe.b);
            await resource.up(sample.inputs);
            await subject.assertHolds(resource, sample);
        });

        it("loses nothing when it goes off and its inputs leave the program", async () => {
            const { plain } = await plainSubject();
            const sample = await subject.sample();
            const resource = await deployed(sample.inputs, ON);
            resource.settings = OFF;
            const added = subject.probes.filter(([path]) => !(path in plain.setup.probes)).map(([path]) => path);
            const refused = await resource.failures(sample.inputs);
            for (const path of added)
                assert.ok(
                    refused.some((reason) => reason.startsWith(`${path} needs the console extension`)),
                    path,
                );
            assert.equal(await resource.refresh(), "same");
            const { id } = resource;
            const left = added.reduce((all, path) => subject.with(all, path, undefined), sample);
            assert.deepEqual(await world.proxy.writesOf(() => resource.up(left.inputs)), []);
            assert.equal(resource.id, id);
            await subject.assertHolds(resource, sample);
        });
    },
    cases.filter(({ extension }) => extension),
);
