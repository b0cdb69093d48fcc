import assert from "node:assert/strict";
import {
    assertHas,
    BAD_PARAMETER,
    base64,
    CRASH,
    NO_ID,
    plain,
    raw,
    type Slot,
    sparse,
    US,
    useWire,
    wrapped,
} from "./wire";

describe("contract: modules", () => {
    const api = useWire();
    const stored = (id: string) => api.row("tagente_modulo", { id_agente_modulo: id });
    const UPDATED = "Network module updated.";
    let agent: { id: string; name: string };
    const on = (slots: Record<number, Slot>) => ({ id: agent.name, slots: sparse(39, slots) });
    const fields = (list: string) => [";", "%5Cn", list];

    beforeEach(async () => {
        agent = await api.agent({ direccion: "192.0.2.7" });
    });

    it("stores zero for an empty slot, not the column's default", async () => {
        const id = await api.create("create_network_module", on({ 0: "a", 2: 6, 21: 0 }));
        assertHas(await stored(id), {
            history_data: "0",
            snmp_oid: "",
            descripcion: "",
            min_warning: "0",
            macros: null,
        });
        assertHas((await api.data("module_properties", { id }))[0], {
            module_state: "4",
            module_utimestamp: "0",
            module_tcp_send: "",
        });
    });

    it("coerces numbers", async () => {
        const id = await api.module(agent, "a");
        for (const [sent, min_warning, min, module_interval] of [
            ["10.00", "10", "10", "10"],
            ["10.5", "10.5", "11", "11"],
            ["-3.25", "-3.25", "-3", "0"],
            ["1e-7", "0.0000001", "0", "0"],
            ["123456789012345678", "1.2345678901234568e17", "123456789012345678", "4294967295"],
            ["1,5", "1", "1", "1"],
            ["abc", "0", "0", "0"],
        ]) {
            await api.expect(
                "set update_network_module",
                { id, slots: sparse(18, { 3: sent!, 15: sent!, 17: sent! }) },
                UPDATED,
            );
            assertHas(await stored(id), { min_warning, min, module_interval });
        }
    });

    it("refuses a bad create", async () => {
        await api.module(agent, "taken");
        const network = "Could not be created the network module.";
        const cases: [string, Record<number, Slot>, string][] = [
            ["network", { 0: "TAKEN", 2: 6 }, network],
            ["network", { 0: "0", 2: 6 }, network],
            ["network", { 0: "¿a", 2: 6 }, network],
            ["network", { 0: "a", 2: 1 }, `${network} Id_module_type is not correct for network modules.`],
            ["network", { 0: "a", 2: 12 }, "Module type does not exist"],
            ["data", { 0: "taken", 2: 1 }, "The data module could not be created."],
            ["data", { 2: 1 }, "The data module could not be created. Module_name cannot be left blank."],
            ["plugin", { 0: "a" }, "The plugin module could not be created. Id_plugin cannot be left blank."],
            ["plugin", { 0: "a", 22: 9999 }, NO_ID],
            ["plugin", { 0: "a", 22: 2, 27: "bm8=" }, "JSON string in macros is invalid."],
            [
                "snmp",
                { 0: "a", 2: 6 },
                "The SNMP module could not be created. Invalid id_module_type for a SNMP module.",
            ],
            [
                "snmp",
                { 0: "a", 2: 15, 14: 3, 23: "AES256" },
                "The SNMP module could not be created.. snmp3_priv_method does not exist. Set it to 'AES' or 'DES'. ",
            ],
        ];
        for (const [kind, slots, reply] of cases) await api.expect(`set create_${kind}_module`, on(slots), reply);
        await api.expect("set create_data_module", { ...on({ 0: "a" }), id: api.name() }, NO_ID);
    });

    it("takes a name that starts with % for a pattern", async () => {
        const id = await api.module(agent, "Disk&#x20;%&#x20;used");
        await api.expect(
            "set create_data_module",
            on({ 0: plain("% used"), 2: 1 }),
            "The data module could not be created.",
        );
        assertHas((await api.data("module_properties_by_name", { id: agent.name, id2: "% used" }))[0], {
            module_id_agent_modulo: id,
        });
        await api.expect("set delete_module", { id: agent.name, id2: "% used" }, "1");
        assertHas(await stored(id), { delete_pending: "1" });
    });

    it("creates on every agent whose alias contains the text", async () => {
        await api.agent({ alias: `my${agent.name}` });
        await api.expect("set create_data_module", on({ 0: "a", 2: 1, 27: 1 }), "2 agents affected");
    });

    it("encodes the SNMP privacy password twice on create and once on update", async () => {
        const id = await api.create(
            "create_snmp_module",
            on({ 0: "a", 2: 15, 14: 3, 23: "AES", 24: "a b", 25: "authPriv", 26: "MD5", 28: "c d" }),
        );
        assertHas(await stored(id), { custom_string_2: "a&amp;#x20;b", plugin_pass: "c&#x20;d" });
        const slots = { 22: "DES", 23: "a b", 24: "authPriv", 25: "MD5" };
        await api.expect(
            "set update_snmp_module",
            { id, slots: sparse(39, { ...slots, 13: 3 }) },
            "SNMP module updated.",
        );
        assertHas(await stored(id), { custom_string_2: "a&#x20;b" });
        await api.expect("set update_snmp_module", { id, slots: sparse(39, slots) }, "SNMP module updated.");
        assertHas(await stored(id), { disabled_types_event: "DES" });
    });

    it("lays macro values over the plugin's definition", async () => {
        const definition = {
            1: { macro: "_field1_", value: "one", hide: "1" },
            2: { macro: "_field2_", value: "two", hide: "" },
        };
        const plugin = await api.db.insert("tplugin", {
            name: api.name(),
            execute: "x",
            macros: JSON.stringify(definition),
        });
        const values = async (id: string) =>
            Object.values<any>(JSON.parse((await stored(id)).macros)).map((field) => field.value);
        const id = await api.create(
            "create_plugin_module",
            on({ 0: "a", 22: plugin, 27: base64({ 1: { value: 'a/"é', hide: "" }, 9: { value: "x" } }) }),
        );
        assert.equal(
            (await stored(id)).macros,
            JSON.stringify({ ...definition, 1: { ...definition[1], value: "a/&quot;&eacute;" } }),
        );
        await api.expect(
            "set update_plugin_module",
            { id, slots: sparse(27, { 21: plugin, 26: base64({ 2: { value: 5 } }) }) },
            "Plugin module updated.",
        );
        assert.deepEqual(await values(id), ["one", 5]);
        await api.expect("set update_plugin_module", { id, slots: ["", 1] }, NO_ID);
        assertHas(await stored(await api.create("create_plugin_module", on({ 0: "b", 22: plugin }))), { macros: "" });
    });

    it("takes force_pri from the wrong agent, and clears the custom id only by its own call", async () => {
        const id = await api.module(agent, "a", { custom_id: "c" });
        const [firstAgent] = await api.db.select("tagente", { id_agente: 1 });
        for (const [word, ip_target] of [
            ["force_pri", firstAgent?.direccion ?? ""],
            ["custom", null],
            ["auto", "auto"],
        ]) {
            await api.expect("set update_network_module", { id, slots: sparse(20, { 11: word! }) }, UPDATED);
            assertHas(await stored(id), { ip_target, custom_id: "c" });
        }
        await api.expect(
            "set update_network_module",
            { id, slots: [""] },
            api.by({ open: "The network module could not be updated.", rest: UPDATED }),
        );
        await api.expect("set module_custom_id", { id, id2: "c d" }, wrapped("c d"));
        await api.expect("get module_custom_id", { id }, '"c d"');
        await api.expect("set module_custom_id", { id }, wrapped(""));
        assertHas(await stored(id), { custom_id: "" });
        for (const op of ["get", "set"])
            await api.expect(`${op} module_custom_id`, { id: 9999999 }, CRASH + wrapped(NO_ID));
    });

    it("loses a moved module from the tree", async () => {
        const id = await api.module(agent, "a");
        const listed = async () => (await api.tree("module_name")).some((row) => row.module_id_agent_modulo === id);
        assert.equal(await listed(), true);
        await api.expect("set update_network_module", { id, slots: [(await api.agent()).id] }, UPDATED);
        assert.equal(await listed(), false);
        assert.equal((await api.data("module_properties", { id })).length, 1);
    });

    it("reads fields in stored form as CSV and decoded as JSON", async () => {
        const id = await api.module(agent, "a&#x20;b", {
            descripcion: "x\\ny",
            plugin_pass: "secret",
            module_macros: "W10=",
        });
        const list = "module_name,module_description,nothing,module_macros";
        await api.expect(
            "get module_properties",
            { id, slots: ["~", "N", list], return_type: "csv_head" },
            `${list.replaceAll(",", "~")}\na&#x20;b~xNy~~[]\n`,
        );
        assert.deepEqual(await api.data("module_properties", { id, slots: fields(`${list},module_plugin_pass`) }), [
            {
                module_id_agent_modulo: id,
                module_name: "a b",
                module_description: "x\\ny",
                module_macros: "[]",
                module_plugin_pass: "secret",
                type_row: "module",
            },
        ]);
        const [head] = await api.lines("module_properties", { id, return_type: "csv_head" });
        assert.deepEqual(
            [head!.length, head![19], head![37], head![48]],
            [52, "module_plugin_user", "module_id_agent_state", "module_plugin_macros"],
        );
        const tree = await api.lines("tree_agents", {
            slots: [raw(US), "%5Cn", `type_row,module_id_agent_modulo,${list}`],
            return_type: "csv",
        });
        assert.deepEqual(
            tree.find((cells) => cells[1] === id),
            ["module", id, "a&#x20;b", "x\\ny", "", "[]"],
        );
        await api.expect(
            "get module_properties_by_name",
            { id: api.name(), id2: "a" },
            "Does not exist agent with this name.",
        );
        await api.expect(
            "get module_properties_by_name",
            { id: agent.name, id2: "a" },
            "Does not exist module with this name.",
        );
    });

    it("gives secrets in the tree only to a user who can write in one group", async () => {
        const id_grupo = await api.group();
        await api.module(await api.agent({ id_grupo }), "a", { plugin_pass: "secret" });
        const read = async (profile: number) =>
            (await api.tree("module_name,module_plugin_pass", { token: await api.user(profile, id_grupo) }))[2]!;
        assert.equal((await read(5)).module_plugin_pass, "secret");
        assertHas(await read(1), { module_name: "a", module_plugin_pass: undefined });
        await api.expect("get tree_agents", { slots: fields("module_plugin_pass"), return_type: "json" }, CRASH);
        await api.expect("get tree_agents", { return_type: "csv" }, CRASH);
    });

    it("finds only enabled modules by agent, and crashes on none", async () => {
        const id = await api.module(agent, "a;b");
        await api.expect("get agent_modules", { slots: [agent.id] }, `${agent.id};${id};a b\n`);
        await api.expect("get module_id", { id: agent.id, other: "a;b" }, `${id}\n`);
        await api.expect("get module_id", { id: agent.id, slots: ["a;b"] }, CRASH);
        await api.expect("set disable_module", { id: agent.name, id2: "a;b" }, "Module disabled successfully.");
        await api.expect("get agent_modules", { slots: [agent.id] }, CRASH);
        await api.expect("get module_id", { id: agent.id, other: "a;b" }, CRASH);
        await api.expect("set disable_module", { id: agent.name, id2: "none" }, "The module could not be disabled.");
        for (const id2 of ["none", "a;b"])
            await api.expect("set enable_module", { id: agent.name, id2 }, "Module enabled successfully.");
        assertHas(await stored(id), { disabled: "0" });
    });

    it("keeps a deleted module's row, and takes its children and alerts", async () => {
        const id = await api.module(agent, "a");
        const child = await api.module(agent, "b", { parent_module_id: id });
        await api.db.insert("talert_template_modules", { id_agent_module: id, id_alert_template: 1 });
        await api.expect("set delete_module", { id: agent.name, id2: "a", slots: ["simulate"] }, "1");
        await api.expect("set delete_module", { id: agent.name, id2: "A", other: "simulate" }, "1");
        await api.expect("set delete_module", { id: agent.name, id2: "a" }, BAD_PARAMETER);
        for (const gone of [id, child]) await api.expect("get module_name", { id: gone }, "pendingdelete");
        assert.equal(await api.count("talert_template_modules", { id_agent_module: id }), 0);
        assert.deepEqual(await api.data("module_properties", { id }), []);
        await api.expect("get module_properties", { id, return_type: "csv" }, "");
        await api.expect("get module_properties", { id: 9999999, return_type: "json" }, wrapped(NO_ID));
        await api.expect("get module_custom_id", { id }, CRASH + wrapped(NO_ID));
        await api.expect("set update_network_module", { id, slots: ["", "", 4] }, UPDATED);
    });

    it("creates tags and links them unchecked", async () => {
        const [name, other, id] = [api.name(), api.name(), await api.module(agent, "a")];
        const tag = await api.create("tag", { id: name, slots: ["d", "u", "e", "p"] });
        assertHas(await api.row("ttag", { id_tag: tag }), { name, description: "d", url: "u", email: "e", phone: "p" });
        await api.expect("set tag", { id: name.toUpperCase(), slots: [""] }, "The tag could not be setted.");
        for (const reply of ["1", ""]) await api.expect("set create_tag", { slots: [other, "", "u", "e"] }, reply);
        assertHas(await api.row("ttag", { name: other }), { url: "", email: "" });
        assert.deepEqual(
            (await api.data("tags")).find((pair: any) => pair[1] === name),
            [Number(tag), name],
        );
        await api.expect("get tags", { other: ";" }, BAD_PARAMETER);
        for (const id2 of [tag, tag, 9999999]) await api.expect("set add_tag_module", { id, id2 }, "1");
        assert.equal(await api.count("ttag_module", { id_agente_modulo: id }), 2);
        for (const reply of ["1", "0"]) await api.expect("set remove_tag_module", { id, id2: tag }, reply);
    });

    it("lists module groups as lossy CSV", async () => {
        const name = api.name();
        const id = await api.create("new_module_group", { id: `${name} ñ;<b>1</b>\n1 < 2 a <5 b` });
        assert.deepEqual(
            (await api.lines("module_groups")).find((cells) => cells[0] === id),
            [id, `${name} ñ 1 1 < 2 a `],
        );
        await api.expect("set new_module_group", { id: "general" }, "Each Module Group must have a different name.");
        await api.expect("set new_module_group", { id: 0 }, "Module group must have a name.");
    });
});
