/** One stack with a resource for every row of the lifecycle tables, on the real engine. The steps build on each other. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { succeeded } from "../../scripts/engine/stack";
import { isEnterprise } from "../../src/sandbox/releases";
import { cases, type Sample, Subject } from "../lifecycle/cases";
import { Managed } from "../support/managed";
import { command, Project, writeFiles } from "../support/project";
import { useWorld } from "../support/world";

describe("a stack of every kind", () => everyKind(false));
describe("a stack of every kind with the extension @full", () => everyKind(true));

function everyKind(extension: boolean) {
    const world = useWorld({ extension });
    let project: Project;
    const members: { key: string; subject: Subject; sample: Sample }[] = [];
    const secrets = /s3cret|pandora1234/;

    const program = () =>
        members
            .map(
                ({ key, subject, sample }) =>
                    `new pandora.${subject.row.kind}("${key}", ${JSON.stringify(sample.inputs)});`,
            )
            .join("\n");

    async function assertConsoleHolds() {
        const state = await project.resources();
        for (const { key, subject, sample } of members) {
            await subject.assertHolds(
                Object.assign(new Managed(world, subject.row.kind), { id: state[key].id }),
                sample,
                key,
            );
        }
    }

    before(async () => {
        for (const [at, row] of cases.entries()) {
            if ((row.extension ?? false) !== extension) continue;
            if (row.enterprise && !isEnterprise(world.target.version)) continue;
            if (row.modern && world.target.version === "772") continue;
            const subject = new Subject(world, row);
            subject.setup = await row.setup(world);
            members.push({ key: `${row.kind}-${at}`, subject, sample: await subject.sample() });
        }
        project = await Project.with(program(), { PANDORA_URL: world.proxy.url });
        await project.config("pandorafms:token", world.target.token, "--secret");
        if (extension) await project.config("pandorafms:extension", "true");
    });

    it("previews without a call, and says what cannot be undone", async () => {
        const { changes, output } = succeeded(await project.stack.preview({ diff: true }));
        assert.deepEqual([changes, world.proxy.calls], [{ create: members.length + 1 }, []]);
        assert.equal(/The API cannot update or delete the tag/.test(output), !extension);
        assert.doesNotMatch(output, secrets);
    });

    it("stores every field as declared", async () => {
        assert.doesNotMatch(succeeded(await project.stack.up({ diff: true })).output, secrets);
        await assertConsoleHolds();
    });

    it("keeps secrets out of state, and the stub small", async () => {
        const exported = await project.exported();
        assert.doesNotMatch(exported, secrets);
        assert.ok(!exported.includes(world.target.token));
        for (const { inputs, outputs } of Object.values(await project.resources())) {
            assert.equal(outputs.__provider, inputs.__provider);
            assert.ok(Buffer.byteLength(inputs.__provider) < 700, inputs.__provider);
            assert.ok(!inputs.__provider.includes(project.dir));
        }
    });

    it("makes no call on a second up, and finds nothing on a refresh", async () => {
        assert.deepEqual([await project.up(), world.proxy.calls], [{}, []]);
        succeeded(await project.stack.refresh({ expectNoChanges: true }));
        await project.assertSettled();
        const { code, stdout } = await project.drift();
        assert.deepEqual([code, stdout.trim().split("\n").at(-1)], [0, `No drift in ${members.length} resources.`]);
    });

    it("has drift report exactly what a refresh finds, and up put it back", async () => {
        const before = await project.resources();
        for (const [at, { key, subject }] of members.entries()) {
            if (at % 5 === 4) await subject.removeByHand(before[key].id);
            for (const [, probe] of at % 5 === 4 ? [] : subject.probes) {
                if (!probe.unread && !probe.change) await subject.plant(before[key].id, probe.columns(probe.b));
            }
        }
        const exported = await project.exported();
        let drift!: Awaited<ReturnType<Project["drift"]>>;
        assert.deepEqual(await world.proxy.writesOf(async () => (drift = await project.drift("--format", "json"))), []);
        assert.equal(await project.exported(), exported);
        assert.equal(drift.code, 2, drift.output);
        assert.doesNotMatch(drift.output, secrets);

        // With the secrets encrypted it finds the rest, and names what it could not check.
        writeFiles(project.dir, { "export.json": exported });
        const blind = JSON.parse(
            (await command(["drift", "--state", join(project.dir, "export.json"), "--format", "json"], world.env))
                .stdout,
        );
        const pathsOf = (report: any, keep: (field: any) => boolean = () => true) =>
            report.drifted.map((one: any) => [one.urn, one.fields.filter(keep).map((f: any) => f.path)]);
        assert.deepEqual(
            pathsOf(blind),
            pathsOf(JSON.parse(drift.stdout), (field) => field.expected !== "[secret]"),
        );
        assert.ok(blind.unchecked.some((one: any) => one.reason === "encrypted" && one.paths.includes("community")));

        assert.doesNotMatch(succeeded(await project.stack.refresh({ diff: true })).output, secrets);
        assert.doesNotMatch(await project.exported(), secrets);
        const after = await project.resources();
        const byRefresh = Object.entries(before).flatMap(([key, { urn, outputs }]) => {
            const changed = Object.keys({ ...outputs, ...after[key]?.outputs }).filter(
                (k) => JSON.stringify(outputs[k]) !== JSON.stringify(after[key]?.outputs[k]),
            );
            return !after[key] ? [[urn, "deleted"]] : changed.length > 0 ? [[urn, changed.sort().join()]] : [];
        });
        const byDrift = JSON.parse(drift.stdout).drifted.map(({ urn, status, fields }: any) => [
            urn,
            status === "deleted"
                ? status
                : [...new Set(fields.map(({ path }: any) => path.split(".")[0]))].sort().join(),
        ]);
        assert.ok(byRefresh.length > members.length * 0.8);
        assert.deepEqual(Object.fromEntries(byDrift), Object.fromEntries(byRefresh));

        await project.up();
        await assertConsoleHolds();
        await project.assertSettled();
    });

    it("updates in place", async () => {
        const ids = async () =>
            Object.entries(await project.resources())
                .map(([key, { id }]) => `${key} ${id}`)
                .sort();
        const before = await ids();
        for (const member of members) member.sample = member.subject.updated(member.sample);
        assert.deepEqual(Object.keys(await project.write(program()).up()), ["update"]);
        assert.deepEqual(await ids(), before);
        await assertConsoleHolds();
        await project.assertSettled();
    });

    it("leaves only what the API cannot delete", async () => {
        await project.destroy();
        for (const { key, subject, sample } of members) {
            assert.equal((await subject.rows(sample.identity)).length, subject.row.permanent ? 1 : 0, key);
        }
    });
}
