import assert from "node:assert/strict";
import { withSetting } from "../support/target";
import { assertHas, CRASH, NO_ID, NO_OPERATION, raw, type Slot, sparse, strings, useWire } from "./wire";

describe("contract: groups", () => {
    const api = useWire();

    it("stores every slot of a create, encoding it twice", async () => {
        const name = api.name();
        const slots = {
            icon: "i",
            parent: 4,
            description: "a b",
            propagate: 1,
            disabled: 2,
            custom_id: "c",
            contact: raw("d e"),
            other: "o",
            max_agents: 7,
            password: "p",
        };
        const id = await api.create("create_group", { id: name, slots: Object.values(slots) });
        assertHas(await api.row("tgrupo", { id_grupo: id }), {
            ...strings(slots),
            nombre: name,
            description: "a&amp;#x20;b",
            contact: "d&#x20;e",
        });
        const failure = "The group could not be created";
        await api.expect("set create_group", { id: name.toUpperCase(), slots: sparse(10, { 0: "i" }) }, failure);
        await api.expect(
            "set create_group",
            { id: api.name(), slots: ["i", 0] },
            `${failure}. Id_parent_group does not exist.`,
        );
        await api.expect(
            "set create_group",
            { id: api.name(), slots: [""] },
            `${failure}. Icon_name cannot be left blank.`,
        );
        await api.expect("get group_id_by_name", { slots: [name] }, `${id}\n`);
        await api.expect("get group_id_by_name", { slots: [api.name()] }, CRASH);
        const percent = await api.group({ nombre: `${name}%d` });
        await api.expect("get group_id_by_name", { slots: [`${name}%25d`] }, CRASH);
        await api.expect("get group_id_by_name", { slots: [`${name}%25%25d`] }, `${percent}\n`);
    });

    it("overwrites ten columns on update, unchecked", async () => {
        const id = await api.group({ id_skin: 3, password: "p" });
        const before = await api.row("tgrupo", { id_grupo: id });
        const slots = {
            nombre: api.name(),
            icon: "i",
            parent: id,
            description: "d",
            propagate: 1,
            disabled: 2,
            custom_id: "c",
            contact: "t",
            other: "o",
            max_agents: 7,
        };
        await api.expect("set update_group", { id, slots: Object.values(slots) }, "1");
        await api.expect("set update_group", { id, slots: Object.values(slots) }, "0");
        const groups = await api.data("groups", { slots: [";", 0, 1] });
        assert.deepEqual(groups.find((pair: any) => pair[0] === Number(id))[1], { ...before, ...strings(slots) });
        await api.expect("set update_group", { id, slots: [slots.nombre, ""] }, "1");
        assertHas(await api.row("tgrupo", { id_grupo: id }), { icon: "", parent: "0", contact: null, max_agents: "0" });
        await api.expect("set update_group", { id: 9999999 }, "There is no group with the ID provided");
    });

    it("deletes only an unused group, and moves its children up", async () => {
        const [id, used] = [await api.group({ parent: 4 }), await api.group()];
        const child = await api.group({ parent: id });
        await api.agent({ id_grupo: used });
        await api.db.insert("tplanned_downtime", { name: api.name(), id_group: used });
        await api.expect(
            "set delete_group",
            { id: used },
            `The delete action could not be performed. The group is not empty (used in Agents, Plannet down time).`,
        );
        await api.expect("set delete_group", { id }, "Successful deletion");
        await api.expect("set delete_group", { id }, "The group could not be deleted. ID does not exist.");
        assertHas(await api.row("tgrupo", { id_grupo: child }), { parent: "4" });
    });
});

describe("contract: agents", () => {
    const api = useWire();
    const slots = (name: string, changes: Record<number, Slot> = {}): Slot[] =>
        Object.assign([name, "", 0, 2, 0, 0, 300, 1, "pandora", "", 0, 0, "", 1], changes);
    const stored = (id: string) => api.row("tagente", { id_agente: id });
    const server = () => api.by({ open: "The Pandora OPEN Server", rest: "The Pandora FMS Server" });
    const DELETED = "The agent was successfully deleted";

    async function everySlot() {
        const parent = await api.agent();
        return {
            alias: api.name(),
            direccion: "192.0.2.1",
            id_parent: parent.id,
            id_grupo: 4,
            cascade_protection: 1,
            cascade_protection_module: await api.module(parent, "m"),
            intervalo: 60,
            id_os: 9,
            server_name: "satellite",
            custom_id: "c",
            modo: 2,
            disabled: 3,
            comentarios: "d",
        };
    }

    it("stores every slot of a create, and reads it back in the tree", async () => {
        const values = strings(await everySlot());
        const id = await api.create("new_agent", { slots: [...Object.values(values), 1] });
        assertHas(await stored(id), { ...values, nombre: values.alias });
        const fields =
            "alias agent_direction agent_id_parent agent_id_group agent_cascade_protection agent_cascade_protection_module agent_interval agent_id_os agent_server_name agent_custom_id agent_mode agent_disabled agent_comentary".split(
                " ",
            );
        const expected = Object.fromEntries(Object.values(values).map((value, index) => [fields[index], value]));
        assert.deepEqual(
            (await api.tree(fields.join())).find((row) => row.agent_id === id),
            { ...expected, agent_id: id, type_row: "agent" },
        );
    });

    it("alters the name, the address and the description on create", async () => {
        const name = api.name();
        const id = await api.create("new_agent", { slots: slots(raw(` ${name} /\\|%#&$é `), { 1: "a b", 12: "c d" }) });
        assertHas(await stored(id), { nombre: `${name}&#x20;&eacute;`, direccion: "a&amp;#x20;b", comentarios: "c d" });
        assert.deepEqual(await api.data("agent_id", { slots: [raw(`${name} é`), name] }), {
            [`${name} é`]: Number(id),
            [name]: 0,
        });
        assert.match(
            (await stored(await api.create("new_agent", { slots: slots(api.name(), { 13: 0 }) }))).nombre,
            /^[\da-f]{64}$/,
        );
    });

    it("checks names for duplicates, except on 772", async () => {
        const { name } = await api.agent();
        const reply = await api.send("set", "new_agent", { slots: slots(name.toUpperCase()) });
        assert.match(reply, api.by({ 772: /^\d+$/, rest: /^The agent name already exists in DB\.$/ }));
    });

    it("refuses a bad create in words", async () => {
        const full = await api.group({ max_agents: 1 });
        await api.agent({ id_grupo: full });
        const cases: [Record<number, Slot>, string][] = [
            [{ 0: "", 13: 0 }, "No agent alias specified"],
            [{ 0: "" }, 'PandoraFMS\\Agent error, nor "alias" nor "nombre" are set'],
            [{ 3: 0 }, "For security reasons, the agent was not created. Use a group other than 0."],
            [{ 3: 9999999 }, "PandoraFMS\\Group error, entity not found"],
            [{ 3: full }, "Agent cannot be created due to the maximum agent limit for this group"],
            [{ 6: 0 }, "PandoraFMS\\Agent::save error: Missing agent interval"],
            [{ 7: 9999 }, "The OS does not exist."],
            [{ 8: "PANDORA" }, `${server()} does not exist.`],
        ];
        for (const [changes, reply] of cases)
            await api.expect("set new_agent", { slots: slots(api.name(), changes) }, reply);
    });

    it("writes despite the cascade warning", async () => {
        const [name, warning] = [api.name(), "Cascade protection is not applied because it is not a parent module"];
        const reply = await api.send("set", "new_agent", { slots: slots(name, { 2: 9999999, 4: 1 }) });
        const id = (await api.row("tagente", { nombre: name })).id_agente;
        assert.equal(reply, `${warning}.${id}`);
        await api.expect(
            "set update_agent",
            { id, slots: slots(name, { 2: (await api.agent()).id, 4: 1 }) },
            `${warning}1`,
        );
    });

    it("overwrites its slots on update and leaves other columns alone", async () => {
        const { id } = await api.agent({ url_address: "u", quiet: 1, os_version: "old" });
        const [before, values] = [await stored(id), strings(await everySlot())];
        await api.expect("set update_agent", { id, slots: [...Object.values(values), "new"] }, "1");
        await api.expect("set update_agent", { id, slots: [...Object.values(values), "new"] }, "0");
        assert.deepEqual(await stored(id), { ...before, ...values, os_version: api.by({ 772: "old", rest: "new" }) });
        await api.expect("set update_agent", { id, slots: sparse(13, { 2: 0, 3: 2, 5: 8, 7: 1, 8: "pan%25" }) }, "1");
        assertHas(await stored(id), {
            alias: "",
            intervalo: "0",
            disabled: "0",
            cascade_protection_module: "0",
            server_name: "pan%",
            os_version: api.by({ 772: "old", rest: null }),
        });
    });

    it("refuses a bad update", async () => {
        const group = await api.group({ max_agents: 1 });
        const { id, name } = await api.agent({ id_grupo: group });
        const cases: [Record<number, Slot>, string][] = [
            [{ 2: "" }, "The parent agent does not exist."],
            [{ 2: id }, "The parent cannot be a offspring"],
            [{ 2: (await api.agent({ id_parent: id })).id }, "The parent cannot be a offspring"],
            [{ 3: "" }, CRASH],
            [{ 3: 0 }, "The agent could not be modified. For security reasons, use a group other than 0."],
            [{ 3: 9999999 }, "The group doesn`t exist."],
            [{ 3: group }, "Agent cannot be updated due to the maximum agent limit for this group"],
            [{ 7: 9999 }, "The OS doesn`t exist."],
            [{ 8: "" }, `${server()} doesn\`t exist.`],
        ];
        for (const [changes, reply] of cases)
            await api.expect("set update_agent", { id, slots: slots(name, changes) }, reply);
        await api.expect("set update_agent", { id: 9999999, slots: slots(name) }, NO_ID);
    });

    it("crashes after writing a single field", async () => {
        const { id } = await api.agent();
        await api.expect("set update_agent_field", { id, slots: ["custom_id,a,b", "quiet,1"] }, CRASH);
        await api.expect("set update_agent_field", { id, slots: ["custom_id,a,b"] }, "Agent updated.");
        await api.expect("set update_agent_field", { id, slots: ["id_grupo,4"] }, CRASH);
        await api.expect("set update_agent_field", { id, slots: ["id_parent,0"] }, "The parent agent does not exist.");
        assertHas(await stored(id), { custom_id: "a,b", quiet: "0", id_grupo: "2" });
    });

    it("disables with 0, which takes the agent off all_agents", async () => {
        const id_grupo = await api.group();
        const { id, name } = await api.agent({ id_grupo, direccion: "d", url_address: "u" });
        const request = { slots: ["", id_grupo], return_type: "json" };
        assert.deepEqual(await api.data("all_agents", request), [
            {
                id_agente: id,
                alias: name,
                direccion: "d",
                comentarios: "",
                name: "Linux",
                url_address: "u",
                nombre: name,
                status: 5,
            },
        ]);
        await api.expect("set enable_disable_agent", { id, slots: [0] }, "Disabled agent.");
        await api.expect("get all_agents", request, CRASH);
        await api.expect("get total_agents", { id: id_grupo }, "1");
        await api.expect("get agent_alias", { id }, name);
        await api.expect("set enable_disable_agent", { id, slots: [1] }, "Enabled agent.");
        assertHas(await stored(id), { disabled: "0" });
    });

    it("deletes by name, with the modules, and leaves children a dead parent", async () => {
        const agent = await api.agent();
        const [module, child] = [await api.module(agent, "m"), await api.agent({ id_parent: agent.id })];
        await api.expect("set delete_agent", { id: agent.name }, DELETED);
        await api.expect("set delete_agent", { id: agent.name }, NO_ID);
        assertHas(await api.row("tagente_modulo", { id_agente_modulo: module }), {
            delete_pending: "1",
            disabled: "1",
        });
        assertHas(await stored(child.id), { id_parent: agent.id });
        await api.expect("set delete_agent", { id: child.name, return_type: "json" }, "");
        assert.equal(await api.count("tagente", { id_agente: child.id }), 0);
    });

    it("deletes by id except on 772, and by alias every agent that contains it", async () => {
        await api.expect(
            "set delete_agent",
            { id: (await api.agent()).id, slots: [2] },
            api.by({ 772: NO_ID, rest: DELETED }),
        );
        const [alias, id_grupo] = [api.name(), await api.group()];
        const exact = await api.agent({ id_grupo, alias });
        await api.agent({ id_grupo, alias: `my${alias}0` });
        assert.deepEqual(await api.data("agents_id_name_by_alias", { id: alias, id2: "strict" }), {
            0: { alias, nombre: exact.name, id_agente: exact.id },
        });
        await api.expect("set delete_agent", { id: alias, slots: [1] }, DELETED);
        assert.equal(await api.count("tagente", { id_grupo }), 0);
        await api.expect(
            "set delete_agent",
            { id: (await api.agent({ id_os: 100 })).name },
            "This operation can not be used in cluster elements.",
        );
    });

    it("repeats an agent in the tree for its secondary groups", async () => {
        const { id } = await api.agent();
        for (const id_group of [4, 8]) await api.db.insert("tagent_secondary_group", { id_agent: id, id_group });
        const rows = (await api.tree("agent_name")).filter((row) => row.agent_id === id);
        assert.deepEqual(
            rows.map((row) => row.agent_id_group),
            ["2", "2", "2", "2"],
        );
    });

    it("creates custom fields, duplicates too, and reads their values after 772", async () => {
        const name = `${api.name()} a`;
        const field = await api.create("create_custom_field", { slots: [name, 2, 1] });
        assertHas(await api.row("tagent_custom_fields", { id_field: field }), {
            display_on_front: "2",
            is_password_type: "1",
        });
        await api.create("create_custom_field", { slots: [name, 0, 1] });
        await api.expect("set create_custom_field", { slots: [name] }, "Custom field display flag required");
        await api.expect("get custom_field_id", { slots: [name] }, field);
        await api.expect("get custom_field_id", { slots: [api.name()] }, NO_ID);
        const { id } = await api.agent();
        await api.db.insert("tagent_custom_data", { id_field: field, id_agent: id, description: "x&#x20;y" });
        const reply = await api.send("get", "itsm_agents", { slots: [Number(id) - 1, 1] });
        if (api.release === "772") return assert.equal(reply, NO_OPERATION);
        assertHas(JSON.parse(reply)[id], {
            OS: { data: "Linux", type: "text" },
            [name.replace(" ", "&#x20;")]: { data: "x y", type: "password" },
        });
    });

    it("keeps a GIS position", async () => {
        const { id } = await api.agent();
        await api.expect("get gis_agent", { id, return_type: "json" }, "There is not GIS data for the agent.");
        await withSetting(api.db, "activate_gis", "0", () =>
            api.expect("set gis_agent_only_position", { id, slots: [1, 2, 3] }, "GIS not activated."),
        );
        await withSetting(api.db, "activate_gis", "1", async () => {
            await api.expect("set gis_agent", { id, slots: [1, 2, 3] }, "Missing parameters.");
            await api.expect("set gis_agent_only_position", { id, slots: [40.5, -3.25, 600] }, "1");
            assertHas((await api.data("gis_agent", { id }))[0], {
                stored_latitude: "40.5",
                current_longitude: "-3.25",
                stored_altitude: "600",
                manual_placement: "1",
            });
            const time = "2030-01-02 03:04:05";
            await api.expect(
                "set gis_agent",
                { id, slots: [1, 2, 3, 1, 0, raw(time), raw(time), 7, "history", "moved", "first"] },
                "1",
            );
            assertHas((await api.data("gis_agent", { id }))[0], {
                stored_latitude: "1",
                stored_longitude: "2",
                manual_placement: "0",
                start_timestamp: time,
                number_of_packages: "7",
                description: "moved",
            });
        });
        assertHas(await stored(id), { update_gis_data: "0" });
    });
});
