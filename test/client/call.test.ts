import assert from "node:assert/strict";
import { type CallOptions, raw } from "../../src/client";
import { fromStored, toStored } from "../../src/client/text";
import { assertHas, NO_ID, sparse } from "../contract/wire";
import { assertHides, fails, MISSING, useConsole } from "./support";

const AWKWARD = `a|b+c 100% %41 'd' "e" (f) \\ <g> &amp; ñ 😀`;

describe("client: call()", () => {
    const { target, wire, client, watched } = useConsole();

    it("sends ids, plain slots and raw slots so that they are stored as given", async () => {
        const name = `${wire.name()} |+%41 ñ`;
        const tag = await client().call("set", "tag", { id: name, slots: [AWKWARD, "", "", 5] });
        assertHas(await wire.row("ttag", { id_tag: tag }), {
            name: toStored(name),
            description: toStored(AWKWARD),
            phone: "5",
        });
        const slots = ["icon", "", raw(AWKWARD), 0, 0, "", "", "", 0, ""];
        const group = await client().call("set", "create_group", { id: name, slots });
        assertHas(await wire.row("tgrupo", { id_grupo: group }), { description: toStored(AWKWARD) });
        const { data } = JSON.parse(await client().call("get", "tags", { format: "json" }));
        assert.equal(data.find(([id]: unknown[]) => String(id) === tag)[1], name);
    });

    it("sends one value without a separator, and an update that starts with a backtick", async () => {
        const agent = await wire.agent();
        const id = await wire.module(agent, toStored("a+b c"));
        assert.equal(await client().call("get", "module_id", { id: agent.id, other: "a+b c" }), `${id}\n`);
        await client().call("set", "update_data_module", { id, slots: sparse(3, { 2: "`date`" }) });
        assert.equal(fromStored((await wire.row("tagente_modulo", { id_agente_modulo: id })).descripcion), "`date`");
    });

    it("throws for the console's errors, bare or wrapped like a value", async () => {
        const { name } = await wire.agent();
        const cases: ["get" | "set", string, CallOptions, RegExp][] = [
            ["get", "no_such_call", {}, /This operation does not exist/],
            ["get", "agent_name", { id: MISSING, format: "json" }, new RegExp(NO_ID)],
            ["get", "module_last_value", { id: MISSING }, new RegExp(NO_ID)],
            ["get", "module_properties_by_name", { id: name, id2: "x" }, /Does not exist module/],
            ["get", "agents_id_name_by_alias", { id: wire.name() }, /Alias does not match/],
            ["get", "alert_actions", { slots: [wire.name(), ";"] }, /Could not get alert actions/],
            ["set", "delete_module", { id: name, id2: "x" }, /Parameter error/],
            ["set", "delete_group", { id: MISSING }, /could not be deleted/],
            ["set", "delete_module_template", { id: MISSING }, /could not deleted/],
            ["set", "update_group", { id: MISSING, slots: sparse(10, {}) }, /There is no group/],
            ["set", "validate_event_by_id", { id: MISSING }, /Event does not exist/],
            ["set", "create_event", { slots: sparse(22, {}) }, /Event text required/],
            ["set", "delete_alert_template", { id: MISSING }, /reply was empty/],
        ];
        for (const [op, op2, options, message] of cases)
            await fails(client().call(op, op2, options), "refused", message);
        await fails(client(await wire.user(1, 2)).call("get", "module_groups"), "refused", /not enough permissions/);
        await fails(client().call("get", "group_id_by_name", { slots: [wire.name()] }), "crash", /HTTP 500/);
    });

    it("gives values that only resemble errors", async () => {
        const agent = await wire.agent();
        for (const name of ["Error rate", "No of users"]) {
            const id = await wire.module(agent, toStored(name));
            assert.equal(JSON.parse(await client().call("get", "module_name", { id, format: "json" })).data, name);
        }
    });

    it("repeats a get through a passing fault, and never a set", async () => {
        const failing = new Set(["get timezone", "set tag"]);
        const { client, relay } = await watched(({ call }) => (failing.delete(call) ? 503 : undefined));
        assert.equal(await client.call("get", "timezone"), await wire.send("get", "timezone"));
        await fails(client.call("set", "tag", { id: wire.name() }), "passing", /HTTP 503/);
        assert.deepEqual(relay.calls(), ["get test", "get timezone", "get timezone", "set tag"]);
    });

    it("lets no hash or token out", async () => {
        const user = await wire.user(1, 2);
        const [api_token, password] = [wire.name(), `$2y$10$${wire.name()}`];
        await wire.db.update("tusuario", { id_user: user }, { api_token, password, email: "a@example.com" });
        for (const op2 of ["users", "Users"]) {
            const body = await client().call("get", op2);
            assertHas(JSON.parse(body).data[user], { id_user: user, email: "a@example.com" });
            assertHides(body, api_token, password, target.token, "$2y$");
        }
        await fails(client().call("get", "users", { format: "csv" }), "invalid", /must be json/);
        await fails(client().call("get", "USER_INFO", { other: "e30=" }), "invalid", /password hash/);
        const leak = JSON.stringify({ data: [{ id_user: user, api_token }] });
        const { client: newer } = await watched(({ call }) => (call === "get accounts" ? leak : undefined));
        assertHides(await fails(newer.call("get", "accounts"), "refused", /withheld/), api_token);
    });

    it("refuses bad input without a call", async () => {
        const { client, relay } = await watched();
        const cases: [object, RegExp][] = [
            [{ id2: "%used" }, /id2 starts with "%"/],
            [{ slots: ["a", "%b"] }, /slots\[1\] starts with "%"/],
            [{ slots: ["</script>"] }, /slots\[0\] holds "<script"/],
            [{ slots: [undefined] }, /must be a string or a finite number/],
            [{ id: NaN }, /must be a string or a finite number/],
            [{ other: "\x00" }, /control character/],
            [{ other: "a", slots: [] }, /cannot go with slots/],
            [{ format: "xml" }, /format must be one of/],
            [{ return_type: "json" }, /unknown key "return_type"/],
        ];
        for (const [options, message] of cases) await fails(client.call("set", "tag", options), "invalid", message);
        await fails(client.call("help" as never, "tags"), "invalid", /op must be one of get, set/);
        await fails(client.call("get", "users "), "invalid", /op2 must be/);
        assert.deepEqual(relay.calls(), []);
    });
});
