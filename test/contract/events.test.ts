import assert from "node:assert/strict";
import { isEnterprise } from "../../src/sandbox/releases";
import { assertHas, base64, CRASH, FORBIDDEN, NO_ID, type Slot, sparse, strings, useWire, wrapped } from "./wire";

describe("contract: event responses and filters", () => {
    const api = useWire();
    const RESPONSE = {
        description: "d",
        target: "t",
        type: "command",
        id_group: 4,
        modal_width: 5,
        modal_height: 6,
        new_window: 0,
        params: "p",
        server_to_exec: 9,
        command_timeout: 10,
    };
    const server = () => ({ server_to_exec: api.version === "open" || isEnterprise(api.version) ? "9" : "0" });

    async function filterSlots() {
        const agent = await api.agent({ id_grupo: 4 });
        const tags = { tag_with: '["1","2"]', tag_without: '["3"]' };
        const values = strings({
            id_group_filter: 2,
            id_group: 4,
            event_type: "system",
            severity: 34,
            status: 3,
            search: "s",
            id_agent: agent.id,
            pagination: 50,
            event_view_hr: 9,
            id_user_ack: "admin",
            group_rep: 1,
            date_from: "2030-01-02",
            date_to: "2030-03-04",
            ...tags,
            filter_only_alert: 0,
            id_agent_module: await api.module(agent, "m"),
            source: "o",
            id_extra: "x",
            user_comment: "c",
        });
        const { event_view_hr, date_from, date_to, ...on800 } = values;
        const expected = {
            ...api.by({ 800: on800, rest: values }),
            text_agent: agent.name,
            tag_with: "[&quot;1&quot;,&quot;2&quot;]",
            tag_without: "[&quot;3&quot;]",
        };
        return { slots: Object.values(values), expected };
    }

    it("creates a response without telling its id", async () => {
        const values = strings({ name: api.name(), ...RESPONSE });
        await api.expect(
            "set create_event_response",
            { slots: Object.values(values), return_type: "json" },
            wrapped(1),
        );
        const { id } = await api.row("tevent_response", { name: values.name! });
        assert.deepEqual(
            (await api.data("event_responses")).find((response: any) => response.id === id),
            { id, ...values, ...server(), display_command: "0" },
        );
        await api.expect("set create_event_response", { slots: Object.values(values).slice(0, 10) }, CRASH);
        const token = await api.user(5, 2);
        assert.equal(
            (await api.data("event_responses", { token })).some((response: any) => response.id === id),
            false,
        );
        await api.expect("set update_event_response", { id, slots: ["a"], token }, FORBIDDEN);
    });

    it("updates and deletes a response", async () => {
        const id = await api.db.insert("tevent_response", {
            name: api.name(),
            type: "url",
            params: "",
            display_command: 1,
        });
        const values = strings({ name: api.name(), ...RESPONSE });
        for (const reply of ["1", "0"])
            await api.expect("set update_event_response", { id, slots: Object.values(values) }, reply);
        assertHas(await api.row("tevent_response", { id }), { ...values, ...server(), display_command: "1" });
        await api.expect("set update_event_response", { id, slots: sparse(11, { 7: 1 }) }, "1");
        assertHas(await api.row("tevent_response", { id }), { description: "d", modal_width: "0", modal_height: "0" });
        for (const reply of [1, NO_ID])
            await api.expect("set delete_event_response", { id, return_type: "json" }, wrapped(reply));
    });

    it("stores every slot of a new filter and lists it as CSV", async () => {
        const [name, { slots, expected }] = [api.name(), await filterSlots()];
        await api.expect("set create_event_filter", { id: name, slots }, "Event filter successfully created.");
        assertHas(await api.row("tevent_filter", { id_name: name }), expected);
        const cells = (await api.lines("all_event_filters")).find((line) => line[2] === name)!;
        const at = (...positions: number[]) => positions.map((position) => cells[position]);
        assert.equal(cells.length, api.by({ 772: 33, 800: 32, rest: 35 }));
        if (api.version === "800") assert.deepEqual(at(15, 22), ['["1","2"]', "c"]);
        else assert.deepEqual(at(16, 21, 25), ['["1","2"]', "2030-01-02", "c"]);
        // A short list leaves NULL for a column that cannot hold it. 8.0NG no longer has that column.
        if (api.version !== "800")
            await api.expect("set create_event_filter", { id: api.name(), slots: [0, 0, ""] }, CRASH);
    });

    it("replaces invalid filter values without a word", async () => {
        const name = api.name();
        const slots = [
            9999999,
            9999999,
            "odd",
            "1,2",
            4,
            "",
            9999999,
            30,
            "",
            api.name(),
            2,
            "x",
            "",
            '["1", "2"]',
            "",
            5,
            9999999,
            "",
            "",
            "",
        ];
        await api.expect("set create_event_filter", { id: name, slots }, "Event filter successfully created.");
        assertHas(await api.row("tevent_filter", { id_name: name }), {
            ...strings({
                id_group_filter: 0,
                id_group: 0,
                event_type: "",
                severity: -1,
                status: api.by({ 772: -1, rest: 4 }),
                pagination: 20,
                id_user_ack: 0,
                group_rep: 0,
                ...api.by<object>({ 800: {}, rest: { event_view_hr: 0, date_from: "0000-00-00" } }),
                tag_with: "[]",
                filter_only_alert: -1,
                id_agent_module: 0,
            }),
            id_agent: null,
        });
    });

    it("updates and deletes a filter", async () => {
        const id = await api.db.insert("tevent_filter", { id_name: api.name(), not_search: 1 });
        const [name, before, { slots, expected }] = [
            api.name(),
            await api.row("tevent_filter", { id_filter: id }),
            await filterSlots(),
        ];
        await api.expect(
            "set update_event_filter",
            { id, slots: [name, ...slots] },
            "Event filter successfully updated.",
        );
        await api.expect("set update_event_filter", { id, slots: [""] }, CRASH);
        assert.deepEqual(await api.row("tevent_filter", { id_filter: id }), { ...before, ...expected, id_name: name });
        for (const reply of ["Event filter successfully deleted.", "The event filter could not be deleted."])
            await api.expect("set delete_event_filter", { id }, reply);
    });
});

describe("contract: events", () => {
    const api = useWire();
    const stored = (id: string) => api.row("tevento", { id_evento: id });
    const event = (slots: Record<number, Slot> = {}) => ({
        slots: sparse(22, { 0: api.name(), 1: 2, 2: 0, ...slots }),
    });

    it("stores every slot", async () => {
        const [agent, text, extra] = [await api.agent(), api.name(), api.name()];
        const id = await api.create("create_event", {
            slots: [
                `${text} a`,
                4,
                agent.id,
                2,
                "someone",
                "system",
                3,
                7,
                8,
                "ci",
                "wi",
                "ui",
                "note",
                "admin",
                "src",
                "tag",
                base64({ a: "b" }),
                "",
                extra,
                "",
                "",
                "own",
            ],
        });
        assertHas(await stored(id), {
            ...strings({
                evento: `${text}&#x20;a`,
                id_grupo: 4,
                id_agente: agent.id,
                estado: 2,
                id_usuario: "someone",
                event_type: "system",
                criticity: 3,
                id_agentmodule: 7,
                id_alert_am: 8,
                critical_instructions: "ci",
                warning_instructions: "wi",
                unknown_instructions: "ui",
                owner_user: "admin",
                source: "src",
                tags: "tag",
                custom_data: '{"a":"b"}',
                id_extra: extra,
            }),
            event_custom_id: api.by({ 772: undefined, rest: "own" }),
        });
        assert.match(
            await api.send("get", "event_info", { id }),
            new RegExp(`^id_evento: ${id}<br>.*<br>evento: ${text}&#x20 a<br>`),
        );
        await api.expect("get event_info", { id: 999999999 }, "");
    });

    it("refuses a bad event", async () => {
        const cases: [Record<number, Slot>, string][] = [
            [{ 0: "" }, "Event text required."],
            [{ 1: "" }, "Group ID required."],

            [{ 2: "" }, "Agent ID or name required."],
            [{ 2: 9999999 }, NO_ID],
            [{ 2: "", 19: api.name() }, "Agent Name does not exist."],
        ];
        for (const [slots, reply] of cases) await api.expect("set create_event", event(slots), reply);
    });

    it("takes any group and no agent, and no owner without a comment", async () => {
        const id = await api.create("create_event", event({ 1: 999999, 13: "admin" }));
        assertHas(await stored(id), { id_grupo: "999999", id_agente: "0", event_type: "unknown", owner_user: "" });
    });

    it("validates earlier events with the same extra id", async () => {
        const extra = api.name();
        const first = await api.create("create_event", event({ 18: extra }));
        assert.match(await api.send("set", "create_event", event({ 18: extra })), /^Validated event\.\d+$/);
        assertHas(await stored(first), { estado: "1" });
    });

    it("comments and validates", async () => {
        const id = await api.create("create_event", event());
        await api.expect("set add_event_comment", { id, slots: ["a b"] }, "1");
        await api.expect(
            "set add_event_comment",
            { id: 999999999, slots: ["a"] },
            "The event comment could not be added.",
        );
        const comment =
            api.release === "772"
                ? JSON.parse((await stored(id)).user_comment)[0]
                : await api.row("tevent_comment", { id_event: id });
        assertHas(comment, { comment: api.by({ 772: "a&amp;#x20;b", rest: "a&#x20;b" }), action: "Added comment" });
        for (const reply of ["Validated event.", "Event already validated."])
            await api.expect("set validate_event_by_id", { id }, reply);
        await api.expect(
            "set validate_event_by_id",
            { id: 999999999, return_type: "json" },
            wrapped("Event does not exist."),
        );
    });

    it("lists through filters, the newest first only under a limit", async () => {
        const [text, agent, id_grupo] = [api.name(), await api.agent(), await api.group()];
        const id_agentmodule = await api.module(agent, text);
        const utimestamp = Date.parse("2020-06-01T14:00Z") / 1000;
        const insert = (values: object) => api.db.insert("tevento", { evento: text, id_grupo: 2, ...values });
        const old = await insert({
            utimestamp: utimestamp - 30 * 86400,

            criticity: 4,
            estado: 1,
            id_grupo,
            event_type: "system",
        });
        const recent = await insert({
            utimestamp,

            criticity: 2,
            id_agente: agent.id,
            id_agentmodule,
        });
        const list = (slots: Record<number, Slot>) =>
            api.data("events", { slots: sparse(16, { 0: ";", 9: text, ...slots }) });
        const cases: [Record<number, Slot>, string[]][] = [
            [{}, [old, recent]],
            [{ 10: 5 }, [recent, old]],
            [{ 1: -1, 8: -1 }, [old, recent]],
            [{ 1: 4 }, [old]],
            [{ 1: 0 }, []],
            [{ 2: agent.name }, [recent]],
            [{ 2: agent.name.slice(1) }, []],
            [{ 3: text }, [recent]],
            [{ 3: text.slice(1) }, []],
            [{ 8: 0 }, [recent]],
            [{ 8: 1 }, [old]],
            [{ 8: 3 }, [recent]],
            [{ 10: 1, 11: 1 }, [old]],
            [{ 6: utimestamp - 2 * 86400 }, [recent]],
            [{ 7: utimestamp - 2 * 86400 }, [old]],
            // Afternoon bounds are read as morning ones.
            [{ 6: utimestamp + 3600 }, [recent]],
            [{ 7: utimestamp + 3600 }, [old]],
            [{ 13: id_grupo }, [old]],
            [{ 15: "system" }, [old]],
        ];
        const found = [];
        for (const [slots] of cases) {
            const ids: string[] = (await list(slots)).map((row: any) => row.id_evento);
            // Without a limit, the order is the database's choice.
            found.push([slots, 10 in slots ? ids : ids.sort((a, b) => Number(a) - Number(b))]);
        }
        assert.deepEqual(found, cases);
        assert.deepEqual(await list({ 12: "total" }), [{ nitems: "2" }]);
        assertHas((await list({ 10: 1 }))[0], {
            criticity_name: "Normal",
            agent_name: api.by({ 772: undefined, rest: agent.name }),
        });
    });
});
