/** Odd tables, columns, values, nesting and sizes, sent to the extension. PANDORA_TEST_SEED chooses other ones. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { fromStored, toStored } from "../../src/client/text";
import { EXTENSION_TABLES } from "../../src/sandbox/calls/extension-tables";
import type { Row } from "../support/database";
import { quick } from "../support/hooks";
import { insert, remove, update, useExtension } from "./extension-wire";

const ACTIONS = "talert_actions";
const runs = (numRuns: number) => ({
    seed: Number(process.env.PANDORA_TEST_SEED ?? 1),
    numRuns: quick ? numRuns / 4 : numRuns,
});

const PIECES = [..."'\"`\\<>;?%_&#() \n\0é日😀", "--", "/*", "' OR '1'='1", "</textarea><b>", "&lt;", "NULL", "0", "a"];
const oddText = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 8 });
const oddJson = fc.jsonValue({ maxDepth: 7 });
/** A name from the list, or one that only looks like it. */
const nearly = (...names: string[]) =>
    fc.oneof(
        { weight: 12, arbitrary: fc.constantFrom(...names) },
        fc.tuple(fc.constantFrom(...names), oddText).map((parts) => parts.join("")),
        fc.constantFrom(...names.map((name) => name.toUpperCase()), "*", "", "__proto__", "constructor"),
    );
/** Mostly what belongs there, and sometimes any JSON. */
const mostly = (usual: fc.Arbitrary<unknown>) => fc.oneof({ weight: 15, arbitrary: usual }, oddJson);

describe("the extension under odd requests", () => {
    const wire = useExtension();
    const listed = (table: string, column: string) => Object.hasOwn(EXTENSION_TABLES[table]?.columns ?? {}, column);

    it("reads nothing outside the list", async () => {
        const login = await wire.user(1, 0);
        const secrets = ["unusable", wire.name()];
        await wire.db.update("tusuario", { id_user: login }, { api_token: secrets[1]! });
        const where = fc.dictionary(
            nearly("id_user", "id", "name", "password", "api_token"),
            mostly(fc.oneof(oddText, fc.constant(login))),
            { maxKeys: 1 },
        );
        const query = fc.record(
            {
                table: mostly(nearly("tusuario", "tusuario", ACTIONS, "tconfig", "tsesion")),
                where: mostly(where),
                after: mostly(fc.tuple(oddText)),
            },
            { requiredKeys: ["table"] },
        );
        const outcomes = new Set<string | undefined>();
        const property = fc.asyncProperty(mostly(query), async (given: any) => {
            const answer = await wire.call("read", { queries: [given] });
            outcomes.add(answer.refused);
            for (const secret of secrets) assert.ok(!JSON.stringify(answer).includes(secret));
            if (answer.refused) return;
            const columns = [...answer.result.pages[0].columns, ...Object.keys(given.where ?? {})];
            assert.deepEqual(
                columns.filter((column) => !listed(given.table, column)),
                [],
            );
        });
        await fc.assert(property, runs(200));
        assert.deepEqual([...outcomes].sort(), ["invalid", undefined]);
    });

    it("writes exactly what it accepts, and nothing if it refuses", async () => {
        const [id, login] = [await wire.action(), await wire.user(1, 0)];
        const watched = [ACTIONS, "tusuario", "tconfig", "talert_commands"];
        // The console notes a login and its own upkeep as it goes.
        const steady = ({ last_connect: _, ...row }: Row) => (row.token && row.token !== "api_password" ? {} : row);
        const contents = async () =>
            Promise.all(watched.map(async (table) => (await wire.db.select(table)).map(steady)));

        const long = fc.constantFrom(65_535, 65_536).map((length) => "x".repeat(length));
        const value = mostly(
            fc.oneof({ weight: 5, arbitrary: oddText.map(toStored) }, oddText, long, fc.bigInt().map(String)),
        );
        const values = (...columns: string[]) =>
            mostly(fc.dictionary(nearly(...columns), value, { minKeys: 1, maxKeys: 2 }));
        // Only the test's own rows can be named, so that a fault of the extension costs a real console nothing.
        const key = mostly(
            fc.oneof(
                { weight: 9, arbitrary: fc.constant({ id }) },
                fc.constantFrom({}, { id: `${id} OR 1` }, { id: null }),
            ),
        );
        const edit = fc.record({
            verb: mostly(nearly("update")),
            table: mostly(nearly(ACTIONS)),
            key,
            values: values("field1", "field2", "field3", "field1_recovery", "action_threshold", "previous_name", "id"),
        });
        const credentials = values("password", "api_token", "auth_token_secret").map((given: any) =>
            update("tusuario", { id_user: login }, given),
        );
        const changes = fc.array(fc.oneof({ weight: 12, arbitrary: edit }, credentials, oddJson), {
            minLength: 1,
            maxLength: 2,
        });

        const outcomes = new Set<string | undefined>();
        const property = fc.asyncProperty(changes, async (given: any[]) => {
            const expected = await contents();
            const { refused } = await wire.call("write", { changes: given });
            outcomes.add(refused);
            for (const change of refused ? [] : given) {
                for (const [column, written] of Object.entries(change.values ?? {})) {
                    assert.ok(change.table === ACTIONS && listed(ACTIONS, column), `${change.table}.${column}`);
                    assert.doesNotMatch(String(written), /["'<>\\]/);
                    Object.assign(
                        expected[0]!.find((row: Row) => row.id === id)!,
                        { [column]: written },
                    );
                }
            }
            assert.deepEqual(await contents(), expected);
        });
        await fc.assert(property, runs(240));
        assert.deepEqual([...outcomes].sort(), ["invalid", "unfit", undefined]);
    });

    it("keeps any text as text, in a value, a filter and what is expected", async () => {
        const property = fc.asyncProperty(oddText, async (text) => {
            const name = toStored(`${text}${wire.name()}`);
            const [id] = await wire.write(insert(ACTIONS, { name, id_alert_command: "1", field1: toStored(text) }));
            const { field1 } = await wire.row(ACTIONS, { id: id! });
            // The console's pages print this as it is, between tags and in attributes.
            assert.doesNotMatch(field1, /["'<>\\]/);
            assert.equal(fromStored(field1), text);
            assert.deepEqual(
                (await wire.read(ACTIONS, { name })).map((row) => row.id),
                [id],
            );
            assert.deepEqual(await wire.read(ACTIONS, { name: `${text}${wire.name()}` }), []);
            await wire.write(remove(ACTIONS, { id }, { name, field1 }));
        });
        await fc.assert(property, runs(40));
    });

    it("refuses any other body, however deep or long, before it looks at a row", async () => {
        const missing = JSON.stringify(remove(ACTIONS, { id: "0" }));
        const body = fc.oneof(
            oddText.map((text) => [text, "invalid"]),
            fc.nat(missing.length).map((length) => [`{"changes":[${missing.slice(0, length)}`, "invalid"]),
            fc
                .integer({ min: 1, max: 49_000 })
                .map((depth) => [`{"changes":[${missing},${"[".repeat(depth)}${"]".repeat(depth)}]}`, "invalid"]),
            fc
                .integer({ min: 5000, max: 200_000 })
                .map((count) => [`{"changes":[${missing}${",[0]".repeat(count)}]}`, "tooLarge"]),
        );
        const property = fc.asyncProperty(body, async ([text, refused]) => {
            assert.equal((await wire.call("write", text)).refused, refused);
        });
        await fc.assert(property, runs(40));
    });
});
