/** With the extension, every declared input is checked for drift. The exceptions are written out here. */
import assert from "node:assert/strict";
import { kinds } from "../../src/resources";
import type { Fields } from "../../src/resources/fields/field";
import { driftOf } from "../support/reports";
import { cases, forEveryKind } from "./cases";

/** Only Enterprise has their tables, so the extension could not be tried on them. */
const ENTERPRISE = ["Collection", "InventoryModule", "Policy"];

/** The console keeps only its hash, and the extension never reads a user's credentials. */
const UNREADABLE = ["User.password"];

/** 8.0NG's table of event filters has no columns for these. */
const NOT_IN_800 = ["fromDate", "maxAge", "toDate"];

const inexact = (fields: Fields) =>
    Object.entries(fields).flatMap(([path, { read, lossy, local, needsExtension }]) =>
        !local && (!(read || needsExtension) || lossy) ? [path] : [],
    );

describe("the kinds with the extension", () => {
    const covered = kinds.filter(({ name }) => !ENTERPRISE.includes(name));

    it("are all but Enterprise's, and each has a row in the lifecycle tables", () => {
        const tested = new Set(cases.filter(({ extension }) => extension).map(({ kind }) => kind));
        assert.deepEqual(
            kinds.filter(({ name }) => !tested.has(name)).map(({ name }) => name),
            ENTERPRISE,
        );
    });

    it("read every input exactly", () => {
        const found = covered.flatMap((kind) =>
            inexact((kind.extended ?? kind).fields).map((path) => `${kind.name}.${path}`),
        );
        assert.deepEqual(found, UNREADABLE);
    });
});

// That each of them is also found when it is changed by hand is in fields.test.ts, unless its probe says `unread`.
forEveryKind(
    "drift with the extension",
    (subject) => {
        it("leaves no declared input unchecked", async () => {
            const { kind } = subject.row;
            const expected = UNREADABLE.filter((field) => field.startsWith(`${kind}.`));
            const lacking = subject.world.target.version === "800" && kind === "EventFilter" ? NOT_IN_800 : [];
            const named = (paths: string[]) => paths.map((path) => `${kind}.${path}`);
            const { drifted, unchecked } = await driftOf(subject.world, [await subject.create(await subject.sample())]);
            assert.deepEqual(
                [drifted, named(unchecked.flatMap(({ paths }) => paths))],
                [[], [...expected, ...named(lacking)]],
            );
            assert.deepEqual(named(subject.probes.flatMap(([path, { unread }]) => (unread ? [path] : []))), expected);
        });
    },
    cases.filter(({ extension }) => extension),
);
