import assert from "node:assert/strict";
import { kinds } from "../../src/resources";
import { CHANGED_SECRET } from "../../src/resources/fields/field";
import { valueAt } from "../../src/resources/fields/paths";
import type { Row } from "../support/database";
import { stored, useWorld } from "../support/world";
import { cases, forEveryKind, type Subject } from "./cases";

/** What an update writes for empty text and for no macros. */
const BLANKS: unknown[] = ["&#x20;", "W10="];

/** The row without the columns that a step was meant to change. */
function rest(subject: Subject, row: Row, changed: object): Row {
    const skipped = [...Object.keys(changed), ...(subject.setup.table.ignored ?? [])];
    return Object.fromEntries(
        Object.entries(row)
            .filter(([column]) => !skipped.includes(column))
            .map(([column, value]) => [column, value ?? ""]),
    );
}

forEveryKind("fields", (subject) => {
    const { world } = subject;

    it("stores every field as declared, and settles", async () => {
        const sample = await subject.sample();
        const resource = await subject.create(sample);
        await subject.assertHolds(resource, sample);
        await resource.assertSettled(sample.inputs);
    });

    it("stores the defaults of omitted fields, and settles", async () => {
        const sample = await subject.sample(({ omitted }) => omitted === "required");
        for (const [, { omitted }] of subject.probes) {
            if (typeof omitted !== "object") continue;
            for (const [column, value] of Object.entries(omitted))
                sample.columns[column] = BLANKS.includes(value) ? "" : value;
        }
        const resource = await subject.create(sample);
        await subject.assertHolds(resource, sample);
        await resource.assertSettled(sample.inputs);
    });

    it("changes each field alone, and no other column", async () => {
        let sample = await subject.sample();
        const resource = await subject.create(sample);
        for (const [path, probe] of subject.probes) {
            const next = subject.with(sample, path, probe.b);
            if (probe.change === "refused") {
                assert.match(
                    (await resource.failures(next.inputs)).join(),
                    new RegExp(`^${path} cannot be changed: .* web console`),
                );
                continue;
            }
            if (subject.setup.table.foreign) await subject.plant(resource.id, subject.setup.table.foreign);
            const [id, before] = [resource.id, (await subject.rowOf(resource.id))!];
            assert.equal(await resource.up(next.inputs), probe.change ?? "update", path);
            const after = await subject.assertHolds(resource, next, path);
            assert.equal(resource.id === id, probe.change === undefined, `${path}: whether the id is kept`);
            if (!probe.change)
                assert.deepEqual(
                    rest(subject, after, probe.columns(probe.b)),
                    rest(subject, before, probe.columns(probe.b)),
                );
            await resource.assertSettled(next.inputs);
            sample = next;
        }
        await subject.assertHolds(resource, sample);
    });

    it("gives a field that is left out its default, or says at preview that it cannot", async () => {
        let sample = await subject.sample();
        const resource = await subject.create(sample);
        for (const [path, { omitted }] of subject.probes) {
            if (omitted === "required") continue;
            const next = subject.with(sample, path, undefined);
            if (omitted === "refused") {
                assert.match(
                    (await resource.failures(next.inputs)).join(),
                    new RegExp(`^${path} .*(cannot be changed|cannot remove).*\`pulumi `),
                );
                continue;
            }
            if (omitted !== "kept") Object.assign(next.columns, omitted);
            await resource.up(next.inputs);
            await subject.assertHolds(resource, next, path);
            await resource.assertSettled(next.inputs);
            sample = next;
        }
        await subject.assertHolds(resource, sample);
    });

    it("finds each readable column that was changed by hand, and puts it back", async () => {
        const sample = await subject.sample();
        const resource = await subject.create(sample);
        for (const [path, probe] of subject.probes) {
            await (probe.unread ? undefined : subject.plant(resource.id, probe.columns(probe.b)));
            const before = resource.outs;
            assert.equal(await resource.refresh(), probe.unread ? "same" : "drifted", path);
            if (probe.unread) continue;
            assert.notDeepEqual(valueAt(resource.outs, path), valueAt(before, path), path);
            if (probe.secret) assert.equal(valueAt(resource.outs, path), CHANGED_SECRET);
            if (probe.change === "refused") {
                await assert.rejects(resource.up(sample.inputs), new RegExp(`${path} cannot be changed`));
                await subject.plant(resource.id, probe.columns(probe.a));
                await resource.refresh();
            }
            await resource.up(sample.inputs);
            await subject.assertHolds(resource, sample, path);
            await resource.assertSettled(sample.inputs);
        }
        await subject.assertHolds(resource, sample);
    });

    it("takes a new identity by an update or a replacement", async () => {
        const [first, second] = [await subject.sample(), await subject.sample()];
        const resource = await subject.create(first);
        if (subject.row.kind === "Collection")
            return assert.match((await resource.failures(second.inputs)).join(), /^name cannot be changed/);
        assert.equal(await resource.up(second.inputs), subject.setup.renames ? "update" : "replace");
        await subject.assertHolds(resource, second);
        const staysBehind = subject.row.permanent && !subject.setup.renames;
        assert.equal((await subject.rows(first.identity)).length, staysBehind ? 1 : 0);
        await resource.assertSettled(second.inputs);
    });

    it("keeps secrets out of addresses and of errors that echo them", async () => {
        const sample = await subject.sample();
        const secrets = subject.probes
            .filter(([, probe]) => probe.secret)
            .flatMap(([, { a }]) => (typeof a === "string" ? [a] : Object.values(a as object)));
        const echo = [
            world.target.token,
            ...secrets,
            ...secrets.map(stored),
            ...secrets.map((s) => String(new URLSearchParams({ s })).slice(2)),
        ].join(" ");
        const error = await world.proxy
            .broken(
                ({ op }) => (op === "set" ? (response) => response.end(`No: ${echo}`) : undefined),
                () => subject.create(sample),
            )
            .then(() => "", String);
        assert.match(error, /the console answered "No: \[secret\]( \[secret\])*"/);
        assert.deepEqual([...new Set(world.proxy.calls.map(({ url }) => url))], ["/pandora_console/include/api.php"]);
    });
});

describe("the rows of the lifecycle tables", () => {
    const world = useWorld();

    it("cover every declared field", async function () {
        // Only the Enterprise mode has every field.
        if (world.target.version !== "enterprise") this.skip();
        const covered = new Set(["Agent.osName", "AlertTemplate.schedule", "Policy.applyTimeout"]); // These have tests of their own.
        for (const { kind, setup } of cases) {
            const { probes, fixed, identity } = await setup(world);
            for (const path of Object.keys({ ...probes, ...fixed, ...(await identity()).inputs }))
                covered.add(`${kind}.${path}`);
        }
        const declared = kinds.flatMap(({ name, fields }) => Object.keys(fields).map((path) => `${name}.${path}`));
        assert.deepEqual(
            declared.filter((field) => !covered.has(field)),
            [],
        );
    });
});
