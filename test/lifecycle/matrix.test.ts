/**
 * The fault matrix: for every kind and every call of its create, read, update and delete, each fault in turn.
 *
 * All of it runs where PANDORA_TEST_MATRIX is `full`. Elsewhere each call gets one fault, taken in rotation.
 */
import assert from "node:assert/strict";
import { Managed } from "../support/managed";
import { type Fault, LASTING, PASSING } from "../support/proxy";
import { forEveryKind, type Sample, type Subject } from "./cases";

const FAULTS = Object.entries({ ...PASSING, ...LASTING });
const full = process.env.PANDORA_TEST_MATRIX === "full";
let injected = 0;

/** The kinds that plain `npm test` takes through faults. The handling of faults is shared by all kinds. */
const EVERYDAY = ["Group", "Agent", "NetworkModule", "ModuleAlert", "Tag with the extension"];

/** Seconds. No other timer has this length. */
const TIMEOUT = 777;

/** Lets a test end the waits of the calls in flight. A short real time-out would also strike sound calls on a busy machine. */
function holdTimeouts() {
    const real = globalThis.setTimeout;
    const held: (() => void)[] = [];
    globalThis.setTimeout = ((callback: () => void, ms: number, ...args: []) => {
        if (ms === TIMEOUT * 1000) held.push(callback);
        return real(callback, ms, ...args);
    }) as typeof setTimeout;
    return { expire: () => held.forEach((callback) => callback()), restore: () => void (globalThis.setTimeout = real) };
}

interface Trial {
    /** The operation that meets the fault. Repeating it is the clean run. */
    operate(): Promise<unknown>;
    verify(about: string): Promise<unknown>;
    resource: Managed;
}

const operations: Record<string, (subject: Subject, sample: Sample) => Promise<Trial>> = {
    async create(subject, sample) {
        const resource = new Managed(subject.world, subject.row.kind);
        return {
            resource,
            operate: () => resource.up(sample.inputs),
            verify: (about) => subject.assertHolds(resource, sample, about),
        };
    },
    async read(subject, sample) {
        const resource = await subject.create(sample);
        const { id, outs } = resource;
        const verify = async (about: string) => assert.deepEqual([resource.id, resource.outs], [id, outs], about);
        return { resource, operate: () => resource.refresh(), verify };
    },
    async "read of what is gone"(subject, sample) {
        const resource = await subject.create(sample);
        await subject.removeByHand(resource.id);
        const operate = async () => resource.id && resource.refresh();
        return { resource, operate, verify: async (about) => assert.equal(resource.id, undefined, about) };
    },
    async update(subject, sample) {
        const [resource, next] = [await subject.create(sample), subject.updated(sample)];
        const { id } = resource;
        async function verify(about: string) {
            assert.equal(resource.id, id, about);
            await subject.assertHolds(resource, next, about);
        }
        return { resource, operate: () => resource.up(next.inputs), verify };
    },
    async delete(subject, sample) {
        const resource = await subject.create(sample);
        const verify = async (about: string) => assert.deepEqual(await subject.rows(sample.identity), [], about);
        return { resource, operate: () => resource.destroy(), verify };
    },
};

forEveryKind("under faults", (subject) => {
    const { world, row } = subject;
    const tag = EVERYDAY.includes(row.title ?? row.kind) ? "" : " @full";

    before(() => {
        if (world.target.sandbox) world.target.sandbox.policyQueue.delay = 0;
    });

    /** Keeps the lists that later trials read short. */
    async function tidy({ identity }: Sample) {
        const { name, id } = subject.setup.table;
        for (const one of await subject.rows(identity)) await world.db.remove(name, { [id]: one[id]! });
    }

    for (const [operation, prepare] of Object.entries(operations)) {
        if (operation === "delete" && row.permanent) continue;

        it(`converges after any fault in any call of its ${operation}${tag}`, async function () {
            this.timeout(0);
            const first = await subject.sample();
            const clean = await prepare(subject, first);
            const calls = await world.proxy.during(clean.operate);
            await clean.verify("without a fault");
            await tidy(first);

            for (const [at, { op2, form }] of calls.entries()) {
                // The login is the same call for every kind.
                if (op2 === "test" && row.kind !== "Group") continue;
                // So is the extension's greeting.
                if (form.get("ext_function") === "pulumi_hello" && row.kind !== "Tag") continue;
                for (const [name, fault] of full ? FAULTS : [FAULTS[injected % FAULTS.length]!]) {
                    await attempt(prepare, at, name, fault, `${name} at call ${at} (${op2})`);
                }
            }
        });
    }

    async function attempt(
        prepare: (typeof operations)[string],
        at: number,
        name: string,
        fault: Fault,
        about: string,
    ) {
        const sample = await subject.sample();
        const { resource, operate, verify } = await prepare(subject, sample);
        const had = resource.id;
        resource.settings = { timeout: TIMEOUT };
        const clock = holdTimeouts();
        let struck = false;
        const strike: Fault = async (response, forward) => {
            struck = true;
            await fault(response, forward);
            if (name.includes("time-out")) clock.expire();
        };
        const error = await world.proxy
            .broken((_, position) => (position === at ? strike : undefined), operate)
            .finally(clock.restore)
            .then(
                () => undefined,
                (thrown: Error) => thrown,
            );
        // How often a policy's queue is polled varies, so its last calls may not come.
        assert.ok(struck || row.kind === "Policy", `${about}: the call was not made`);
        if (struck) injected++;
        resource.settings = {};

        if (error) {
            assert.ok(!(name in PASSING), `${about} ended the run: ${error.message}`);
            assert.equal(error.stack, "", `${about} gave an error that is not meant for users: ${error.stack}`);
            if (had) assert.equal(resource.id, had, `${about} dropped it from state`);
            await operate().catch((again: Error) =>
                assert.fail(`after ${about}, the clean run failed: ${again.message}`),
            );
        }
        await verify(about);
        await tidy(sample);
        world.proxy.calls = [];
    }
});

after(() => {
    if (injected > 0) console.log(`\n  The fault matrix ran ${injected} cases.`);
});
