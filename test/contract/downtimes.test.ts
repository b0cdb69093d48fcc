import assert from "node:assert/strict";
import { withSetting } from "../support/target";
import { assertHas, CRASH, raw, type Slot, sparse, strings, useWire, wrapped } from "./wire";

const WEEK = { monday: 4, tuesday: 5, wednesday: 6, thursday: 7, friday: 8, saturday: 9, sunday: 10 };
const TIMES = { periodically_time_from: "11:00:00", periodically_time_to: "12:00:00" };
const KIND = {
    periodically_day_from: 13,
    periodically_day_to: 14,
    type_downtime: "quiet",
    type_execution: "once",
    type_periodicity: "monthly",
};
const DATES = { date_from: "2090-01-15 UTC", date_to: "2090-07-16 UTC" };
const CREATE = strings({ description: "d", ...DATES, id_group: 4, ...WEEK, ...TIMES, ...KIND, id_user: "admin" });
const seconds = (iso: string) => String(Date.parse(iso) / 1000);
const WINDOW = { date_from: seconds("2090-01-15T11:00Z"), date_to: seconds("2090-07-16T12:00Z") };

describe("contract: planned downtimes", () => {
    const api = useWire();
    const stored = (id: string) => api.row("tplanned_downtime", { id });
    const request = (changes: Record<string, Slot> = {}) => ({
        id: api.name(),
        slots: Object.values({ ...CREATE, ...changes }),
    });
    const UPDATED = "Planned downtime updated";

    async function downtime(values = {}) {
        const name = api.name();
        const id = await api.db.insert("tplanned_downtime", { name, type_downtime: "quiet", ...values });
        return { id, name, items: () => api.data("planned_downtimes_items", { slots: [name] }) };
    }

    it("stores every slot of a create, under a name of its own", async () => {
        const create = request();
        const id = await api.create("planned_downtimes_created", create);
        assert.deepEqual(await api.data("all_planned_downtimes", { slots: [create.id] }), [
            { id, name: create.id, ...CREATE, ...WINDOW },
        ]);
        await api.expect("set planned_downtimes_created", create, "Each scheduled downtime must have a different name");
        await api.expect(
            "get all_planned_downtimes",
            { slots: [api.name()], return_type: "json" },
            "Planned downtime was not retrieved",
        );
    });

    it("reads dates in the console's zone unless they name one", async () => {
        await withSetting(api.db, "timezone", "Europe/Berlin", async () => {
            const local = await api.create(
                "planned_downtimes_created",
                request({ date_from: "01/15/2036", date_to: "2036/07/16" }),
            );
            assertHas(await stored(local), {
                date_from: seconds("2036-01-15T10:00Z"),
                date_to: seconds("2036-07-16T10:00Z"),
            });
        });
        const zoned = await api.create(
            "planned_downtimes_created",
            request({ date_from: "2036-01-15 -03:00", date_to: "2036-07-16 Asia/Tokyo" }),
        );
        assertHas(await stored(zoned), {
            date_from: seconds("2036-01-15T14:00Z"),
            date_to: seconds("2036-07-16T03:00Z"),
        });
    });

    it("validates a create", async () => {
        const weekly = { type_execution: "periodically", type_periodicity: "weekly" };
        const cases: [Record<string, Slot>, string][] = [
            [{ date_from: "2020-01-01" }, "Start time must be higher than the current time"],
            [{ date_from: "15/01/2090" }, "Start time must be higher than the current time"],
            [{ date_from: "2091-01-01" }, "The end date must be higher than the start date"],
            [
                { ...weekly, date_from: "", date_to: "", periodically_time_from: "22:00:00" },
                "The end time must be higher than the start time",
            ],
            [
                { type_execution: "periodically", periodically_day_from: 20 },
                "The end day must be higher than the start day",
            ],
            [
                { type_downtime: "disable_agent_modules" },
                "The downtime must be quiet, disable_agents or disable_agents_alerts",
            ],
            [{ type_execution: "cron" }, "The execution must be once or periodically"],
            [{ type_periodicity: "" }, "The periodicity must be weekly or monthly"],
            [{ id_user: api.name() }, "There is no user with such id"],
            [{ id_group: 9999999 }, "There is no group with such id"],
        ];
        await withSetting(api.db, "past_planned_downtimes", "0", async () => {
            for (const [changes, reason] of cases)
                await api.expect(
                    "set planned_downtimes_created",
                    request(changes),
                    `Not created. Error inserting data. ${reason}`,
                );
        });
    });

    it("edits in another order, unchecked, and encodes text twice", async () => {
        const { id } = await downtime({ only_alerts: 1 });
        const before = await stored(id);
        const values = strings({
            name: api.name(),
            description: "a b",
            ...DATES,
            ...TIMES,
            id_group: 999,
            ...WEEK,
            ...KIND,
            type_downtime: "odd",
        });
        await api.expect("set planned_downtimes_edit", { id, slots: Object.values(values) }, UPDATED);
        assert.deepEqual(await stored(id), { ...before, ...values, ...WINDOW, description: "a&amp;#x20;b" });
        await api.expect(
            "set planned_downtimes_edit",
            { id, slots: sparse(19, { 1: raw("c d"), 2: "2091-01-01", 3: "15/01/2090", 5: "01:00:00", 7: 0, 14: 0 }) },
            UPDATED,
        );
        assertHas(await stored(id), {
            description: "c&#x20;d",
            date_from: WINDOW.date_from,
            date_to: "0",
            monday: "0",
            periodically_day_from: "13",
        });
        await api.expect("set planned_downtimes_edit", { id, slots: [""] }, CRASH);
        await api.expect("set planned_downtimes_edit", { id: 8000000, slots: ["a"] }, "id does not exist");
    });

    it("adds targets without deduplicating, and reports failures as success", async () => {
        const [{ id, name, items }, agent] = [await downtime(), await api.agent()];
        const module = await api.module(agent, "a&#x20;b");
        await api.expect(
            "get planned_downtimes_items",
            { slots: [name], return_type: "json" },
            wrapped("No data to show."),
        );
        await api.expect(
            "set planned_downtimes_additem",
            { id, slots: [agent.id, "a b"] },
            "Successfully created items   ",
        );
        await api.expect(
            "set planned_downtimes_additem",
            { id, slots: [`${agent.id};9999999`, "none"] },
            "Successfully created items  and this modules are doesn't exists or not applicable a this agents: none and this agents with ids are doesn't exists: 9999999",
        );
        await api.expect("set planned_downtimes_additem", { id, slots: [agent.id] }, "Successfully created items   ");
        assert.deepEqual(await items(), [
            { id_agents: [agent.id, agent.id, agent.id].join(), id_downtime: id, all_modules: "1", modules: module },
        ]);
        await api.db.update("tplanned_downtime", { id }, { type_downtime: "disable_agents" });
        assertHas((await items())[0], { modules: "" });
        await api.expect(
            "set planned_downtimes_additem",
            { id, slots: [9999999] },
            "No agents to create scheduled downtime items",
        );
        await api.expect("set planned_downtimes_additem", { id: 8000000, slots: [agent.id] }, CRASH);
    });

    it("adds agents in a form that differs by version, and removes them from every downtime", async () => {
        const [first, second] = [await downtime(), await downtime()];
        const [a, b, c] = [(await api.agent()).id, (await api.agent()).id, (await api.agent()).id];
        for (const { id } of [first, second])
            await api.expect("set planned_downtimes_add_agents", { id, slots: [`${a};${b}`, c] }, " Agents added");
        await api.expect(
            "set planned_downtimes_add_agents",
            { id: first.id, slots: [a] },
            ` Agent ${a} is already at the planned downtime.`,
        );
        await api.expect("set planned_downtimes_delete_agents", { id: first.id, slots: [a] }, " Agents deleted");
        await api.expect(
            "set planned_downtimes_delete_agents",
            { id: first.id, slots: [a] },
            ` Agent ${a} is not in planned downtime.`,
        );
        assertHas((await second.items())[0], { id_agents: api.by({ 772: c, rest: b }), all_modules: "0" });
    });

    it("stops a downtime but never deletes it", async () => {
        const [{ id }, running] = [await downtime(), await downtime({ type_execution: "periodically", executed: 1 })];
        await api.expect("set stop_downtime", { id }, "Downtime stopped.");
        await api.expect("set stop_downtime", { id: running.id }, "");
        await api.expect("set stop_downtime", { id: 8000000 }, "No action has been taken.");
        await api.expect(
            "set planned_downtimes_deleted",
            { id },
            api.by({ open: "This scheduled downtime are executed now. Can't delete in this moment.", rest: CRASH }),
        );
        assert.ok(Math.abs((await stored(id)).date_to - Date.now() / 1000) < 60);
    });
});
