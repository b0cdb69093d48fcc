import assert from "node:assert/strict";
import { md5, passwordOf } from "../support/passwords";
import { assertHas, CRASH, NO_ID, sparse, strings, useWire } from "./wire";

const PERSON = {
    fullname: "f",
    firstname: "g",
    lastname: "l",
    middlename: "m",
    password: "a b",
    email: "e",
    phone: "p",
    language: "es",
    comments: "c",
};
const SESSION = { time_autorefresh: 12, default_event_filter: 13, section: "group_view", session_time: -1 };
const FLAGS = "AR AW AD LW LM UM DM ER EW EM RR RW RM MR MW MM VR VW VM PM".split(" ");

describe("contract: users and profiles", () => {
    const api = useWire();
    const stored = (id: string) => api.row("tusuario", { id_user: id });
    async function newUser(id = api.name()) {
        await api.expect("set new_user", { id, slots: sparse(14, { 4: "first" }) }, "User created.");
        return id;
    }

    it("stores every slot of a create, and lists the whole row", async () => {
        const name = api.name();
        const [id, key] = [`${name} x`, `${name}&#x20;x`];
        const values = strings({ ...PERSON, ...SESSION, metaconsole_access_node: 1 });
        await api.expect("set new_user", { id, slots: Object.values(values) }, "User created.");
        const user = (await api.data("users"))[key];
        assertHas(
            { ...user, password: passwordOf(user.password, "a&#x20;b") },
            {
                ...values,
                id_user: id,
                password: "a&#x20;b",
                is_admin: "0",
                block_size: "20",
                metaconsole_access_node: api.by({ open: "0", rest: "1" }),
            },
        );
        assert.equal(Object.keys(user).length, api.by({ 772: 51, 800: 60, rest: 53 }));
        await api.expect("set new_user", { id: id.toUpperCase(), slots: Object.values(values) }, CRASH);
        await api.expect("set new_user", { id: api.name(), slots: sparse(14, { 4: 0 }) }, "Password cannot be empty.");
        await api.expect(
            "set new_user",
            { id: api.name(), slots: sparse(13, { 4: "p" }) },
            api.by({ open: "User created.", rest: CRASH }),
        );
    });

    it("updates the filled slots, and replaces the token with the password", async () => {
        const id = await newUser();
        await api.db.update("tusuario", { id_user: id }, { timezone: "UTC", not_login: 1 });
        const before = await stored(id);
        const { flash_chart, ...values } = strings({
            ...PERSON,
            is_admin: 1,
            block_size: 50,
            flash_chart: "",
            ...SESSION,
        });
        await api.expect(
            "set update_user",
            { id, slots: Object.values(values).toSpliced(11, 0, flash_chart!) },
            "User updated.",
        );
        const after = await stored(id);
        assert.notEqual(after.api_token, before.api_token);
        assert.equal(passwordOf(after.password!, "a&#x20;b"), "a&#x20;b");
        assert.deepEqual(after, {
            ...before,
            ...values,
            password: after.password,
            section: api.by({ 772: "Group view", rest: "group_view" }),
            api_token: after.api_token,
            last_pass_change: after.last_pass_change,
        });
        await api.expect("set update_user", { id, slots: ["f"] }, "The user could not be updated");
        await api.expect("set update_user", { id, slots: [""] }, CRASH);
        await api.expect("set update_user", { id, slots: sparse(12, { 4: "third", 11: 1 }) }, CRASH);
        const { password, api_token } = await stored(id);
        assert.deepEqual([passwordOf(password!, "third"), api_token], ["third", after.api_token]);
        await api.expect(
            "set update_user",
            { id: api.name(), slots: ["f"] },
            "The user could not be updated. Id_user does not exist.",
        );
    });

    it("stores MD5 on MariaDB, and destroys such a password when its user calls with a token", async () => {
        const id = await newUser();
        await api.db.update("tusuario", { id_user: id }, { is_admin: 1 });
        assert.match(await api.send("get", "test", { token: (await stored(id)).api_token }), /^OK,/);
        const { password } = await stored(id);
        if (await api.db.isMysql()) assert.equal(passwordOf(password!, "first"), "first");
        else assert.equal(password, md5(md5("first")));
    });

    it("disables with 1, and deletes even a user that does not exist", async () => {
        const id = await api.user(1, 2);
        await api.expect("set enable_disable_user", { id, slots: [1] }, "Disabled user.");
        assertHas(await stored(id), { disabled: "1" });
        await api.expect("set enable_disable_user", { id, slots: [0] }, "Enabled user.");
        for (const user of [id, id]) await api.expect("set delete_user", { id: user }, "User deleted.");
        assert.equal(await api.count("tusuario_perfil", { id_usuario: id }), 0);
        await api.expect(
            "set enable_disable_user",
            { id, slots: [1] },
            "Failed switching enable/disable user. The user does not exist.",
        );
    });

    it("adds duplicate grants, and removes one on All only by its id", async () => {
        const id = await newUser();
        const grants = () => api.data("info_user_name", { slots: [id] });
        assert.equal(await grants(), api.by({ 772: "", rest: null }));
        for (const group of [0, 4, 4])
            await api.expect("set add_user_profile", { id, slots: [group, 2] }, "User profile added.");
        assert.equal((await api.data("list_all_user")).filter((grant: any) => grant.id_usuario === id).length, 3);
        assert.equal(
            (await api.data("filter_user_group", { slots: [4, 0] })).filter((grant: any) => grant.id_usuario === id)
                .length,
            2,
        );
        await api.expect("set delete_user_profile", { id, slots: [4, 2] }, "User profile deleted.");
        await api.expect(
            "set delete_user_profile",
            { id, slots: [0, 2] },
            "There is not any group with the ID provided.",
        );
        const { id_up } = await api.row("tusuario_perfil", { id_usuario: id, assigned_by: "API" });
        assert.deepEqual(await grants(), [
            {
                id_usuario: id,
                fullname: "",
                id_up,
                id_perfil: "2",
                perfil_name: "Operator (Write)",
                id_grupo: "0",
                group_name: "All",
            },
        ]);
        await api.expect("set delete_user_permission", { id, slots: [id_up] }, CRASH);
        for (const reply of ["string;1", "User profile could not be deleted."])
            await api.expect("set delete_user_permission", { slots: [id_up] }, reply);
        await api.expect(
            "set add_user_profile",
            { id, slots: [4, 9999999] },
            "There is not any profile with the ID provided.",
        );
        await api.expect(
            "set add_user_profile",
            { id: api.name(), slots: [4, 1] },
            "The user profile could not be added.",
        );
    });

    it("writes a grant without hierarchy, for any name, erasing its tags", async () => {
        const [user, call] = [api.name(), "set add_permission_user_to_group"];
        const write = (id_up: string) =>
            api.send("set", "add_permission_user_to_group", { slots: [user, 4, 2, 1, id_up], return_type: "json" });
        const values = { id_usuario: user, id_grupo: "4", id_perfil: "2", no_hierarchy: "1", tags: "" };
        assertHas(JSON.parse(await write("0")).data, values);
        const id_up = (await api.row("tusuario_perfil", { id_usuario: user })).id_up;
        assert.equal(await write(id_up), "User profile could not be available.");
        await api.db.update("tusuario_perfil", { id_up }, { tags: "1" });
        await write(id_up);
        assertHas(await api.row("tusuario_perfil", { id_usuario: user }), values);
        await api.expect(call, { slots: [user, 0, 2, 1, 0] }, "Selected group does not exist");
        await api.expect(call, { slots: [user, 4, 2, "", 0] }, "User profile could not be available.");
        await api.expect(call, { slots: [user, 4, 2, 1, ""] }, CRASH);
        await api.expect(call, { id: user, slots: [user, 4, 2, 1, 0] }, "");
    });

    it("keeps each flag of a profile in its slot", async () => {
        // Five bit patterns tell all twenty positions apart.
        for (let bit = 0; bit < 5; bit++) {
            const name = api.name();
            const flags = (on: number) => FLAGS.map((_, index) => String(Number(((index >> bit) & 1) === on)));
            const read = async () =>
                (await api.data("user_profiles_info")).find((profile: any) => profile.name === name);
            await api.expect("set create_user_profile_info", { slots: [name, ...flags(1)] }, "1");
            const { id_perfil: id, ...created } = await read();
            assert.deepEqual(Object.entries(created), [
                ["name", name],
                ...flags(1).map((flag, index) => [FLAGS[index], flag]),
            ]);
            await api.expect(
                "set update_user_profile_info",
                { id, slots: ["", ...flags(0)], return_type: "json" },
                '{"type":"array","data":1}',
            );
            assert.deepEqual(Object.values(await read()), [id, name, ...flags(0)]);
        }
    });

    it("takes any word for true, keeps unwritable flags, and deletes a profile with its grants", async () => {
        const unwritable = api.by({ 800: "alert_execute", rest: "network_config_view" });
        const id = await api.db.insert("tperfil", { name: api.name(), agent_view: 1, [unwritable]: 1 });
        await api.expect("set update_user_profile_info", { id, slots: ["", "", "false"] }, "1");
        assertHas(await api.row("tperfil", { id_perfil: id }), {
            agent_view: "1",
            agent_edit: "1",
            [unwritable]: "1",
        });
        await api.user(Number(id), 2);
        for (const reply of ["1", NO_ID]) await api.expect("set delete_user_profile_info", { id }, reply);
        assert.equal(await api.count("tusuario_perfil", { id_perfil: id }), 0);
    });
});
