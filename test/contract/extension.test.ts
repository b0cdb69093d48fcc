/** The extension's protocol. These run on the sandbox's twin, on the PHP behind a stand-in, and on real consoles. */
import assert from "node:assert/strict";
import { EXTENSION_TABLES } from "../../src/sandbox/calls/extension-tables";
import { decode } from "../../src/sandbox/wire/text";
import { asCentralizedNode } from "../support/target";
import { insert, remove, rowsOf, update, useExtension } from "./extension-wire";
import { assertHas, NO_OPERATION } from "./wire";

const ACTIONS = "talert_actions";

describe("the extension's protocol", () => {
    const wire = useExtension();

    it("offers this checkout's list, with every verb, and tells which columns the database lacks", async () => {
        const { tables } = await wire.result("hello");
        assert.deepEqual(Object.keys(tables), Object.keys(EXTENSION_TABLES));
        for (const [name, { key, verbs, columns }] of Object.entries(EXTENSION_TABLES)) {
            const present = Object.entries(columns).filter(([column]) => !tables[name].absent.includes(column));
            assertHas(tables[name], { key, verbs, columns: Object.fromEntries(present) });
            for (const column of tables[name].absent) await assert.rejects(wire.db.select(name, { [column]: "0" }));
            if (present.length > 0) await wire.db.select(name, Object.fromEntries(present.map(([one]) => [one, null])));
        }
    });

    it("has no other call, and takes a write only as `set`", async () => {
        for (const ext_function of ["pulumi_write", "pulumi_apply", "hello"]) {
            await wire.expect("get extension", { ext_name: "pulumi_pandorafms", ext_function }, NO_OPERATION);
        }
    });

    it("answers administrators only, whatever rights another user has", async () => {
        const [token, name] = [await wire.user(5, 0), wire.name()];
        const answers = [
            await wire.call("hello", {}, token),
            await wire.call("read", { queries: [{ table: ACTIONS }] }, token),
            await wire.call("write", { changes: [insert(ACTIONS, { name, id_alert_command: "1" })] }, token),
        ];
        assert.deepEqual(
            answers.map(({ refused }) => refused),
            ["notAdmin", "notAdmin", "notAdmin"],
        );
        assert.equal(await wire.count(ACTIONS, { name }), 0);
    });

    it("inserts, reads, updates and deletes a row, byte for byte", async () => {
        const field1 = "`a&#x20;&quot;b&quot;+%41|&amp;amp;日本😀 ?";
        const id = await wire.action({ field1, action_threshold: "60" });
        assertHas(await wire.row(ACTIONS, { id }), { field1, field2: null, action_threshold: "60" });
        assertHas((await wire.read(ACTIONS, { id }))[0], { id, field1, field2: null, action_threshold: "60" });
        assert.deepEqual(await wire.write(update(ACTIONS, { id }, { field1: "", field2: "0" })), [null]);
        assertHas(await wire.row(ACTIONS, { id }), { field1: "", field2: "0" });
        assert.deepEqual(await wire.write(remove(ACTIONS, { id })), [null]);
        assert.deepEqual(await wire.read(ACTIONS, { id }), []);
        await wire.refuses(/^gone/, remove(ACTIONS, { id }));
    });

    it("reads numbers with all their digits, and leaves out modules that wait to be purged", async () => {
        const agent = await wire.agent();
        const numbers = { post_process: "0.000000953674316", max: "9223372036854775807" };
        await wire.module(agent, "kept", numbers);
        const gone = await wire.module(agent, "pendingdelete", { delete_pending: 1 });
        const [kept, ...others] = await wire.read("tagente_modulo", { id_agente: agent.id });
        assertHas(kept, { nombre: "kept", ...numbers });
        assert.deepEqual(others, []);
        await wire.refuses(/^gone/, update("tagente_modulo", { id_agente_modulo: gone }, { unit: "ms" }));
    });

    it("filters as the database compares, and goes on after a key of one column or two", async () => {
        const [name, field1] = [wire.name(), wire.name()];
        const ids = [await wire.action({ name, field1 }), await wire.action({ field1 })];
        const idsOf = async (where: any, after?: string[]) =>
            (await wire.read(ACTIONS, where, after)).map(({ id }) => id);
        assert.deepEqual(await idsOf({ field1 }), ids);
        assert.deepEqual(await idsOf({ field1, name: name.toUpperCase() }), [ids[0]]);
        assert.deepEqual(await idsOf({ field1 }, [ids[0]!]), [ids[1]]);

        const agents = [await wire.agent(), await wire.agent()];
        for (const id_field of [2, 1]) {
            for (const { id } of agents)
                await wire.db.insert("tagent_custom_data", { id_field, id_agent: id, description: name });
        }
        const { key } = EXTENSION_TABLES.tagent_custom_data!;
        const all = await wire.read("tagent_custom_data", { description: name });
        assert.equal(all.length, 4);
        for (const [at, row] of all.entries()) {
            const after = key.map((column) => row[column]!);
            assert.deepEqual(await wire.read("tagent_custom_data", { description: name }, after), all.slice(at + 1));
        }
    });

    it("cuts a reply at about 4 MB, and says so on each page that it cut or did not reach", async () => {
        const field1 = wire.name();
        const bulk = Object.fromEntries([2, 3, 4, 5, 6, 7, 8, 9].map((n) => [`field${n}`, "x".repeat(60_000)]));
        const ids: string[] = [];
        while (ids.length < 10) ids.push(await wire.action({ field1, ...bulk }));
        const query = { table: ACTIONS, where: { field1 } };
        const [cut, unreached] = (await wire.result("read", { queries: [query, { table: "ttag" }] })).pages;
        assert.deepEqual([cut.rows.length, cut.more, unreached.rows, unreached.more], [9, true, [], true]);
        const [rest] = (await wire.result("read", { queries: [{ ...query, after: [ids[8]] }] })).pages;
        assert.deepEqual([rowsOf(rest).map(({ id }) => id), rest.more], [[ids[9]], false]);
        await wire.write(...ids.map((id) => remove(ACTIONS, { id })));
    });

    it("changes a row only if it holds what is expected, however that is encoded", async () => {
        const name = wire.name();
        const id = await wire.db.insert(ACTIONS, { name: `${name} (a)`, id_alert_command: 1 });
        const stored = `${name}&#x20;&#40;a&#41;`;
        await wire.write(update(ACTIONS, { id }, { field2: "b" }, { name: stored, field1: "" }));
        await wire.refuses(/^mismatch: talert_actions.name/, remove(ACTIONS, { id }, { name: stored.toUpperCase() }));
        await wire.refuses(/^mismatch/, update(ACTIONS, { id }, {}, { field2: null }));
        // A check without values needs no verb, so it works on a table that is only read.
        const [table, { key }] = Object.entries(EXTENSION_TABLES).find(([, { verbs }]) => !verbs.includes("update"))!;
        await wire.refuses(/^gone/, update(table, Object.fromEntries(key.map((column) => [column, "0"])), {}));
    });

    it("takes back an insert, an update and a delete when a later change is refused", async () => {
        const [kept, edited] = [await wire.action(), await wire.action()];
        const audited = await wire.count("tsesion", { accion: "Pulumi" });
        await wire.refuses(
            /^unfit: The value for field1 is too long/,
            insert(ACTIONS, { name: wire.name(), id_alert_command: "1" }),
            remove(ACTIONS, { id: kept }),
            update(ACTIONS, { id: edited }, { field2: "changed" }),
            update(ACTIONS, { id: edited }, { field1: "x".repeat(65_536) }),
        );
        assert.equal(await wire.count("tsesion", { accion: "Pulumi" }), audited);
    });

    it("refuses a value that the database would cut, round or zero", async () => {
        const id = await wire.action();
        const threshold = (action_threshold: unknown) => update(ACTIONS, { id }, { action_threshold });
        for (const value of ["2147483648", null]) await wire.refuses(/^unfit: .*action_threshold/, threshold(value));
        for (const value of ["1.5", "ten", "", "1\n", 1]) await wire.refuses(/^invalid/, threshold(value));
        await wire.refuses(/^invalid/, remove(ACTIONS, { id: `${id}x` }));
    });

    it("takes text only in stored form, also inside JSON", async () => {
        const id = await wire.action();
        for (const field1 of ["'", '"', "<", ">", "\\", "\n", "\0"]) {
            await wire.refuses(/^invalid: .*stored form/, update(ACTIONS, { id }, { field1 }));
        }
        const key = { id: await wire.db.insert("tplugin", { name: wire.name(), execute: "true" }) };
        const good = '{"1":{"macro":"_field1_","desc":"a\\/b&#x20;\\u65e5","hide":""}}';
        for (const macros of [good, "", null]) await wire.write(update("tplugin", key, { macros }));
        const hidden = ['["\\u003cb"]', '["\\""]', '["\\\\/"]', '{"a":"<b>","a":""}', '{"\'":""}'];
        for (const macros of [...hidden, "{", '"text"', "1", "[".repeat(9) + "]".repeat(9)]) {
            await wire.refuses(/^invalid: .*stored form/, update("tplugin", key, { macros }));
        }
    });

    it("reaches no table, column or verb that is not listed, and knows no other member", async () => {
        for (const query of [
            { table: "tconfig" },
            { table: "TALERT_ACTIONS" },
            { table: "tusuario", where: { password: "x" } },
            { table: "tusuario", where: { api_token: wire.token } },
            { table: ACTIONS, columns: ["name"] },
            { table: ACTIONS, after: [] },
        ]) {
            assert.equal((await wire.call("read", { queries: [query] })).refused, "invalid", JSON.stringify(query));
        }
        const [id, agent] = [await wire.action(), await wire.agent()];
        await wire.refuses(/^invalid/, update(ACTIONS, { id }, { id: "999999" }));
        await wire.refuses(/^invalid/, update(ACTIONS, {}, { field1: "all" }));
        await wire.refuses(/^invalid/, remove(ACTIONS, { name: wire.name() }));
        await wire.refuses(/^invalid/, update("tusuario", { id_user: await wire.user(1, 0) }, { password: "x" }));
        await wire.refuses(/^invalid/, remove("tagente", { id_agente: agent.id }));
        await wire.refuses(/^invalid/, insert("tagente_modulo", { unit: "ms" }));
    });

    it("writes one audit row for a write, with rows and columns but no values, and none for a check", async () => {
        const audit = async () => await wire.db.select("tsesion", { accion: "Pulumi" });
        const id = await wire.action();
        const before = (await audit()).length;
        await wire.write(update(ACTIONS, { id }, {}));
        const [added] = await wire.write(
            insert(ACTIONS, { name: wire.name(), id_alert_command: "1", field1: "secret" }),
            update(ACTIONS, { id }, { field1: "secret", field2: "secret" }),
            remove(ACTIONS, { id }),
        );
        assert.deepEqual(
            (await audit()).slice(before).map(({ descripcion }) => decode(descripcion!)),
            [`insert ${ACTIONS} ${added}; update ${ACTIONS} ${id}: field1,field2; delete ${ACTIONS} ${id}`],
        );
    });

    it("leaves to a Metaconsole the tables that it manages", async function () {
        if (wire.version === "open") this.skip();
        const [id, module] = [await wire.action(), await wire.module(await wire.agent(), "m")];
        await asCentralizedNode(wire.db, async () => {
            await wire.refuses(/^centralized/, update(ACTIONS, { id }, { field1: "x" }));
            assert.equal((await wire.read(ACTIONS, { id })).length, 1);
            await wire.write(
                update(ACTIONS, { id }, {}),
                update("tagente_modulo", { id_agente_modulo: module }, { unit: "ms" }),
            );
        });
    });

    it("gives a name to one of eight writers at once, where no index would", async () => {
        const name = wire.name();
        const changes = [insert("tplugin", { name, execute: "true" })];
        const answers = await Promise.all(Array.from({ length: 8 }, () => wire.call("write", { changes })));
        assert.deepEqual(answers.map(({ refused }) => refused ?? "made").sort(), ["made", ...Array(7).fill("taken")]);
        assert.equal(await wire.count("tplugin", { name }), 1);
    });

    it("takes a request at each limit, and refuses one past it @full", async () => {
        const check = update(ACTIONS, { id: await wire.action() }, {});
        const none = { table: ACTIONS, where: { id: "0" } };
        const padded = (bytes: number) => {
            const request = (name: string) => JSON.stringify({ changes: [{ ...check, expect: { name } }] });
            return request("x".repeat(bytes - request("").length));
        };
        const brackets = (count: number) => ({ queries: [{ table: ACTIONS, where: { name: "{".repeat(count - 4) } }] });
        const limits = [
            ["read", (count: number) => ({ queries: Array(count).fill(none) }), 100],
            ["write", (count: number) => ({ changes: Array(count).fill({ ...check, key: { id: "0" } }) }), 5000],
            ["write", padded, 2_000_000],
            ["read", brackets, 50_000],
        ] as const;
        for (const [name, request, most] of limits) {
            assert.ok(
                [undefined, "gone", "mismatch"].includes((await wire.call(name, request(most))).refused),
                `${most}`,
            );
            assert.equal((await wire.call(name, request(most + 1))).refused, "tooLarge", `${most} + 1`);
        }
        // This one is past the size of a body that PHP parses by default.
        assert.equal((await wire.call("write", padded(9_000_000))).refused, "tooLarge");
    });
});
