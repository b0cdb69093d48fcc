import assert from "node:assert/strict";
import { assertHas, BAD_PARAMETER, CRASH, NO_ID, raw, type Slot, sparse, strings, useWire } from "./wire";

const EXTRA = Array.from({ length: 12 }, (_, index) => `field${index + 4}`);
const named = (columns: string[]) => Object.fromEntries(columns.map((column) => [column, `in_${column}`]));
const TEMPLATE = strings({
    type: "regex",
    description: "d",
    id_alert_action: 3,
    ...named(["field1", "field2", "field3", "value"]),
    matches_value: 7,
    max_value: 8.5,
    min_value: 9.5,
    time_threshold: 10,
    max_alerts: 11,
    min_alerts: 12,
    time_from: "13:00:00",
    time_to: "14:00:00",
    monday: 15,
    tuesday: 16,
    wednesday: 17,
    thursday: 18,
    friday: 19,
    saturday: 20,
    sunday: 21,
    recovery_notify: 22,
    ...named(["field2_recovery", "field3_recovery"]),
    priority: 25,
    id_group: 4,
    special_day: 27,
    min_alerts_reset_counter: 28,
    ...named(["field1_recovery", ...EXTRA, ...EXTRA.map((field) => `${field}_recovery`)]),
});

describe("contract: alert templates", () => {
    const api = useWire();
    const stored = (id: string) => api.row("talert_templates", { id });
    const UPDATED = "Successful update of the alert template";

    it("stores all 54 slots and lists the columns in the table's order", async () => {
        const name = api.name();
        const id = await api.create("create_alert_template", { id: name, slots: Object.values(TEMPLATE) });
        const row = await stored(id);
        assertHas(row, { ...TEMPLATE, name, schedule: null, field16: null });
        const cells = (await api.lines("all_alert_templates")).find((line) => line[0] === id)!;
        assert.deepEqual(
            cells,
            Object.values(row).map((value) => value ?? ""),
        );
        assert.deepEqual(
            [cells.length, cells[24], cells.indexOf("13:00:00")],
            api.by({ 772: [70, "regex", 32], 800: [75, "regex", 35], rest: [73, "regex", 35] }),
        );
        await api.expect("get alert_template", { id }, `${id};${name};d;3;regex;4\n`);
    });

    it("stores zero for empty slots and anything for a type", async () => {
        const id = await api.create("create_alert_template", {
            id: api.name(),
            slots: sparse(27, { 0: "odd", 6: raw("^\\\\d (a)"), 13: "8:00", 14: "x", 25: 300, 26: 0 }),
        });
        assertHas(await stored(id), {
            type: "",
            id_alert_action: null,
            value: "^\\d (a)",
            max_alerts: "0",
            monday: "0",
            time_from: "08:00:00",
            time_to: "00:00:00",
            priority: "127",
            special_day: null,
            field15: "",
        });
    });

    it("refuses a bad create, often without a word", async () => {
        const cases: [Record<number, Slot>, string][] = [
            [{ 0: "max" }, ""],
            [{ 0: "max", 26: 9999999 }, ""],
            [{ 26: 0 }, "The alert template could not be created."],
            [{ 0: "max", 2: 0, 26: 0 }, CRASH],
        ];
        for (const [slots, reply] of cases)
            await api.expect("set create_alert_template", { id: api.name(), slots: sparse(54, slots) }, reply);
        await api.expect(
            "set create_alert_template",
            { id: api.name(), slots: sparse(54, { 0: "max", 26: 0 }), token: await api.user(5, 2) },
            "",
        );
    });

    it("updates the filled slots only, and needs the group", async () => {
        const id = await api.db.insert("talert_templates", {
            name: api.name(),
            type: "max",
            schedule: "{}",
            field16: "kept",
        });
        const [before, name] = [await stored(id), api.name()];
        await api.expect("set update_alert_template", { id, slots: [name, ...Object.values(TEMPLATE)] }, UPDATED);
        await api.expect("set update_alert_template", { id, slots: sparse(55, { 27: 4 }) }, UPDATED);
        await api.expect("set update_alert_template", { id, slots: sparse(28, { 2: "lost" }) }, "");
        await api.expect("set update_alert_template", { id, slots: sparse(4, { 2: "lost", 3: 0 }) }, CRASH);
        await api.expect("set update_alert_template", { id, slots: [""] }, "The alert template could not be updated.");
        assert.deepEqual(await stored(id), { ...before, ...TEMPLATE, name });
    });

    it("deletes a template with its alerts", async () => {
        const id = await api.db.insert("talert_templates", { name: api.name() });
        await api.db.insert("talert_template_modules", {
            id_agent_module: await api.module(await api.agent(), "m"),
            id_alert_template: id,
        });
        for (const reply of ["Successful delete of alert template.", ""])
            await api.expect("set delete_alert_template", { id }, reply);
        assert.equal(await api.count("talert_template_modules", { id_alert_template: id }), 0);
        await api.expect("get alert_template", { id }, "Could not get alert template. Id_template does not exist.");
        await api.expect(
            "set update_alert_template",
            { id },
            "The alert template could not be updated. Id_template does not exist.",
        );
    });
});

describe("contract: alerts on modules", () => {
    const api = useWire();
    let agent: { id: string; name: string }, module: string, template: string, templateName: string, alert: string;
    const byName = (...slots: Slot[]) => ({ id: agent.name, id2: templateName, slots });

    beforeEach(async () => {
        agent = await api.agent();
        module = await api.module(agent, "m");
        template = await api.db.insert("talert_templates", { name: (templateName = api.name()), type: "max" });
        alert = await api.create("create_module_template", { id: template, slots: [module, agent.id] });
    });

    it("keeps one alert per module and template", async () => {
        const failure = "The module template could not be assigned.";
        await api.expect("set create_module_template", { id: template, slots: [module, agent.id] }, failure);
        await api.expect(
            "set create_module_template",
            { id: 9999999, slots: [module, agent.id] },
            `${failure} Id_template does not exist.`,
        );
        await api.expect(
            "set create_module_template",
            { id: template, slots: [9999999, agent.id] },
            `${failure} Id_module does not exist.`,
        );
        await api.expect("set create_module_template", { id: template, slots: [module, 9999999] }, NO_ID);
        await api.expect("set new_alert_template", byName("m"), CRASH);
        await api.expect("set new_alert_template", byName("none"), BAD_PARAMETER);
    });

    it("deletes by id and by names", async () => {
        await api.expect("set delete_module_template", { id: alert }, "Correct deleting of module template.");
        await api.expect(
            "set delete_module_template",
            { id: alert },
            "The module template could not deleted. Id_module_template does not exist.",
        );
        await api.create("new_alert_template", byName("m"));
        await api.expect("set delete_module_template_by_names", byName("m"), "Successful delete of module template.");
        await api.expect("set delete_module_template_by_names", byName("m"), "The module template could not deleted");
    });

    it("lists one tree row per action, repeats included", async () => {
        const fields =
            "alert_template_modules_id,alert_templates_name,alert_disabled,alert_id_alert_action,alert_actions_name,alert_fires_min,alert_fires_max,alert_commands_name";
        const rows = async () => (await api.tree(fields)).filter((row) => row.alert_id_agent_module === module);
        const bare = {
            alert_id_agent_module: module,
            alert_template_modules_id: alert,
            alert_templates_name: templateName,
            alert_disabled: "0",
            alert_id_alert_action: "",
            alert_actions_name: "",
            alert_fires_min: "",
            alert_fires_max: "",
            alert_commands_name: "",
            type_row: "alert",
        };
        assert.deepEqual(await rows(), [bare]);
        await api.create("alert_actions", byName("m", "Mail to Admin", 2, 5));
        await api.create("alert_actions", byName("m", "Mail to Admin"));
        const mail = {
            ...bare,
            alert_id_alert_action: "1",
            alert_actions_name: "Mail to Admin",
            alert_commands_name: "eMail",
        };
        // Their order is the database's choice.
        const sorted = (await rows()).sort((a, b) => Number(a.alert_fires_min) - Number(b.alert_fires_min));
        assert.deepEqual(sorted, [mail, { ...mail, alert_fires_min: "2", alert_fires_max: "5" }]);
    });

    it("finds actions by name, one of them only with bare parentheses", async () => {
        await api.expect(
            "set alert_actions",
            byName("m", "Send Report by e-mail (from template)", 0, 0),
            BAD_PARAMETER,
        );
        await api.create("alert_actions", byName("m", "Send Report by e-mail %28from template%29", 0, 0));
        assert.deepEqual(await api.data("alert_actions", { slots: ["mail to admin"] }), [
            { id: "1", name: "Mail to Admin" },
        ]);
        await api.expect(
            "get alert_actions",
            { slots: [api.name()], return_type: "json" },
            "Could not get alert actions.",
        );
        await api.expect("get alert_actions", { return_type: "json" }, CRASH);
    });

    it("enables and disables by names", async () => {
        const one = { id: agent.name, id2: "m", other: templateName };
        const disabled = async () => (await api.row("talert_template_modules", { id: alert })).disabled;
        await api.expect("set enable_alert", one, "The alert could not be enabled.");
        await api.expect("set disable_alert", one, "Alert disabled successfully.");
        assert.equal(await disabled(), "1");
        await api.expect(
            "set enable_alert",
            { id: agent.name, id2: "m", slots: [templateName] },
            "Alert enabled successfully.",
        );
        await api.expect("set disable_alert", { ...one, id2: "none" }, CRASH);
        await api.expect("set disable_module_alerts", { id: agent.name, id2: "m" }, "Alerts disabled successfully.");
        assert.equal(await disabled(), "1");
        await api.expect("set enable_module_alerts", { id: agent.name, id2: "m" }, "Alerts enabled successfully.");
        assert.equal(await disabled(), "0");
        await api.expect("set enable_module_alerts", { id: agent.name, id2: "none" }, CRASH);
    });

    it("validates an alert, with an event only if it had fired", async () => {
        const [agent, name] = [await api.agent(), api.name()];
        const id_agent_module = await api.module(agent, "m");
        const id_alert_template = await api.db.insert("talert_templates", { name, id_group: 0 });
        const fired = { times_fired: 2, internal_counter: 3, last_fired: 5 };
        const id = await api.db.insert("talert_template_modules", { id_agent_module, id_alert_template, ...fired });
        const [request, success] = [{ id: name, slots: [agent.id, id_agent_module, 0] }, "Alert succesfully validated"];

        await api.expect("set validate_alert", { ...request, token: await api.user(5, await api.group()) }, success);
        assertHas(await api.row("talert_template_modules", { id }), { times_fired: "2" });
        await api.expect("set validate_alert", request, success);
        await api.expect("set validate_alert", request, success);
        const counts = { times_fired: "0", internal_counter: "0", last_fired: "5" };
        assertHas(await api.row("talert_template_modules", { id }), counts);
        assertHas(await api.row("tevento", { id_agente: agent.id }), { event_type: "alert_manual_validation" });
        await api.expect("set validate_alert", { ...request, id: api.name() }, "");
    });
});

describe("contract: alert commands and special days", () => {
    const api = useWire();
    const EXCEPTION = /^Exception: Already exist special day in this day\. in /;
    const someYear = () => 2100 + Math.floor(Math.random() * 7000);

    it("creates a command with ten fields", async () => {
        const name = api.name();
        const id = await api.create("alert_commands", {
            id: name,
            slots: ["a; b <c>", 4, "d", 1, "f1", "v1", "f2", 0],
        });
        const ten = (...values: string[]) => JSON.stringify(sparse(10, values));
        assert.deepEqual(
            (await api.lines("all_alert_commands")).find((cells) => cells[0] === id),
            [id, name, "a  b ", "4", "d", "1", ten("f1", "f2"), ten("v1"), "", ""],
        );
        await api.expect("set alert_commands", { id: name, slots: ["a"] }, "Name already exist.");
        await api.expect("set alert_commands", { id: api.name(), slots: [""] }, "Command cannot be empty.");
        await api.expect("set alert_commands", { id: api.name(), slots: ["a", 9999999] }, "Group does not exist.");
    });

    it("stores a special day although it reports an exception after 772", async () => {
        const [description, date] = [api.name(), `${someYear()}-03-04`];
        const create = (group: number) =>
            api.send("set", "create_special_day", { slots: [date, "holiday", description, group] });
        assert.match(await create(4), api.by({ 772: /^\d+$/, rest: EXCEPTION }));
        const { id } = await api.row("talert_special_days", { description });
        assert.deepEqual(
            (await api.lines("special_days")).find((cells) => cells[0] === id),
            [id, "1", "4", date, "8", description],
        );
        assert.equal(await create(4), "Special Day could not be created. Specified day already exist.");
        assert.match(await create(2), api.by({ 772: /^\d+$/, rest: EXCEPTION }));
        assert.equal(await api.count("talert_special_days", { description }), api.by({ 772: 2, rest: 1 }));
        await api.expect("set delete_special_day", { id }, "success");
        await api.expect("set delete_special_day", { id }, "The Special Day could not be deleted. ID does not exist.");
    });

    it("refuses a bad special day", async () => {
        const cases: [Slot[], string][] = [
            [["Sunday", "", 0], "Same day doesn't exists."],
            [["sunday", "", ""], "Group id cannot be left blank."],
            [["sunday", "", 9999999], "Id_group does not exist."],
            [["sunday", "", 0, ""], "Calendar doesn't exists."],
        ];
        for (const [slots, reason] of cases) {
            await api.expect(
                "set create_special_day",
                { slots: [`${someYear()}-05-06`, ...slots] },
                `Special Day could not be created. ${reason}`,
            );
        }
    });

    it("adds a second special day instead of updating", async () => {
        const [description, year] = [api.name(), someYear()];
        const id = await api.db.insert("talert_special_days", { date: `${year}-07-08`, day_code: 1, description });
        const reply = await api.send("set", "update_special_day", {
            id,
            slots: [`${year}-07-09`, 2, description, 4, 1],
        });
        assert.match(reply, api.by({ 772: /^Special Day could not be updated$/, rest: EXCEPTION }));
        const rows = await api.db.select("talert_special_days", { description });
        assert.deepEqual(
            rows.map((row) => [row.date, row.day_code, row.id_group]),
            [
                [`${year}-07-08`, "1", "0"],
                [`${year}-07-09`, "2", "4"],
            ],
        );
    });
});
