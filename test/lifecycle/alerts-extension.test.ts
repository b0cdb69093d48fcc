/** What the console extension changes about alerts and downtimes, beyond the fields that the tables cover. */
import assert from "node:assert/strict";
import { kindNamed } from "../../src/resources";
import { listActions } from "../../src/resources/alerts/alert-action";
import { CHANGED_SECRET } from "../../src/resources/fields/field";
import { holdsCredential } from "../../src/resources/shared/credentials";
import type { Values } from "../support/database";
import { created, type Inputs, Managed, Run } from "../support/managed";
import { driftOf, muteProgress } from "../support/reports";
import { stored, useWorld } from "../support/world";
import { idsIn, WEEK } from "./cases/case";
import { lowCalendar } from "./cases/alerts";

const [ALERTS, USES] = ["talert_template_modules", "talert_template_module_actions"];
const TOKEN = "110201543:AAHdqTcvCH1vGWJxfSe0fSAs0K5PALDsaw";

describe("alerts with the extension", () => {
    const world = useWorld({ extension: true });
    muteProgress();
    const isOpen = () => world.target.version === "open";

    async function watched(more: Inputs = {}) {
        const agentId = await world.agent({ cps: 0 });
        const moduleId = await world.module(agentId, { cps: 0 });
        const cps = async () => [
            (await world.row("tagente", { id_agente: agentId }))!.cps,
            (await world.row("tagente_modulo", { id_agente_modulo: moduleId }))!.cps,
        ];
        const inputs = { moduleId, templateId: await world.template(), actions: [{ actionId: 3 }], ...more };
        return { agentId, moduleId, cps, inputs };
    }

    /** Runs `task`, and gives what `look` sees after each of its writes. */
    async function afterEachWrite<T>(look: () => Promise<T>, task: () => Promise<unknown>): Promise<T[]> {
        const seen: T[] = [];
        await world.proxy.broken(
            ({ op }) =>
                op === "set"
                    ? async (response, forward) => {
                          const { status, body } = await forward();
                          seen.push(await look());
                          response.writeHead(status).end(body);
                      }
                    : undefined,
            task,
        );
        return seen;
    }

    describe("an alert", () => {
        it("is never switched on without its actions", async () => {
            const { moduleId, inputs } = await watched();
            const look = async () => {
                const { id, disabled } = (await world.row(ALERTS, { id_agent_module: moduleId }))!;
                return [disabled, await idsIn(world, USES, { id_alert_template_module: id! }, "id_alert_action")];
            };
            assert.deepEqual(await afterEachWrite(look, () => created(world, "ModuleAlert", inputs)), [
                ["1", ""],
                ["0", "3"],
            ]);
        });

        it("keeps the row of an action whose threshold changes, and leaves an omitted threshold alone", async () => {
            const { inputs } = await watched({ actions: [{ actionId: 3, threshold: 600 }] });
            const alert = await created(world, "ModuleAlert", inputs);
            const where = { id_alert_template_module: alert.id! };
            await world.db.update(USES, where, { last_execution: 77 });
            const before = (await world.row(USES, where))!;
            const holds = async (module_action_threshold: string, fires_min = "0") =>
                assert.deepEqual(await world.db.select(USES, where), [
                    { ...before, module_action_threshold, fires_min },
                ]);
            await holds("600");

            await world.db.update(USES, where, { module_action_threshold: 0 });
            assert.equal(await alert.refresh(), "drifted");
            await alert.up(inputs);
            await holds("600");
            const omitted = { ...inputs, actions: [{ actionId: 3, fromFiring: 1 }] };
            assert.equal(await alert.up(omitted), "update");
            await holds("600", "1");
            await alert.assertSettled(omitted);
        });

        it("cannot have a threshold in an Enterprise policy, whose calls would drop it", async () => {
            const alerts = [{ module: "m", templateId: 1, actions: [{ actionId: 3, threshold: 60 }] }];
            const policy = { name: "p", modules: { m: { kind: "data" } }, alerts };
            assert.match(
                (await new Managed(world, "Policy").failures(policy)).join(),
                /^alerts has an action with a threshold/,
            );
        });

        it("is re-armed when it gets its first actions after it has fired", async () => {
            const { inputs } = await watched();
            const alert = await created(world, "ModuleAlert", { ...inputs, actions: [] });
            await world.db.update(ALERTS, { id: alert.id! }, { times_fired: 1 });
            await alert.up(inputs);
            assert.equal((await world.row(ALERTS, { id: alert.id! }))!.times_fired, "0");
        });

        it("is refreshed from rows, in calls that do not grow with the stack", async () => {
            const { agentId, inputs } = await watched();
            const alerts: Managed[] = [];
            for (let n = 0; n < 12; n++)
                alerts.push(await created(world, "ModuleAlert", { ...inputs, moduleId: await world.module(agentId) }));
            const run = new Run(world);
            const calls = await world.proxy.during(async () => {
                for (const alert of alerts) assert.equal(await alert.refresh(run), "same");
            });
            await run.session.close();
            assert.ok(calls.length <= 5, JSON.stringify(calls));
            assert.doesNotMatch(JSON.stringify(calls), /tree_agents/);
        });

        it("is gone with a module that waits to be purged", async () => {
            const { moduleId, inputs } = await watched();
            const alert = await created(world, "ModuleAlert", inputs);
            await world.db.update("tagente_modulo", { id_agente_modulo: moduleId }, { delete_pending: 1 });
            assert.equal(await alert.refresh(), "gone");
        });
    });

    describe("the columns that hold alerts back", () => {
        it("are set on Pandora Open alone, where it is drift if they come back", async () => {
            const { moduleId, cps, inputs } = await watched();
            const alert = await created(world, "ModuleAlert", inputs);
            const expected = isOpen() ? ["-1", "-1"] : ["0", "0"];
            assert.deepEqual([await cps(), alert.warnings], [expected, []]);
            await alert.assertSettled(inputs);

            await world.db.update("tagente_modulo", { id_agente_modulo: moduleId }, { cps: 0 });
            const { drifted } = await driftOf(world, [alert]);
            assert.deepEqual(
                drifted.flatMap(({ fields }) => fields.map(({ path }) => path)),
                isOpen() ? ["heldBack"] : [],
            );
            await alert.refresh();
            assert.equal(await alert.up(inputs), isOpen() ? "update" : "same");
            assert.deepEqual(await cps(), expected);
            await alert.assertSettled(inputs);
        });

        it("only get a warning from switching the setting on or adopting, until the alert is written", async () => {
            const { cps, inputs } = await watched();
            const alert = await created(world, "ModuleAlert", inputs, { extension: false });
            alert.settings = {};
            const adopter = new Managed(world, "ModuleAlert");
            const writes = await world.proxy.writesOf(async () => {
                await alert.assertSettled(inputs);
                await adopter.up({ ...inputs, adopt: true });
            });
            assert.deepEqual([writes, await alert.plan(inputs), await cps()], [[], "same", ["0", "0"]]);
            await alert.refresh();
            for (const { warnings } of [alert, adopter])
                assert.match(warnings.join(), isOpen() ? /does not work: .*`cps`.*status --repair/ : /^$/);
            await alert.up({ ...inputs, standby: true });
            assert.deepEqual(await cps(), isOpen() ? ["-1", "-1"] : ["0", "0"]);
        });
    });

    describe("an action", () => {
        it("is in the list of the run that made it", async () => {
            const [run, name] = [new Run(world), world.name()];
            await listActions(run.session);
            await new Managed(world, "AlertAction").up({ name, commandId: 3 }, run);
            assert.ok((await listActions(run.session)).some(({ names }) => names[0] === name));
            await run.session.close();
        });

        it("keeps a credential that was typed in by hand out of state and reports, and shows an address", async () => {
            const command = { name: world.name(), command: "true", fieldLabels: { 2: "API key" }, hiddenFields: [3] };
            const commandId = (await created(world, "AlertCommand", command)).id;
            const inputs = { name: world.name(), commandId, firing: { field1: "a@example.com" } };
            const action = await created(world, "AlertAction", inputs);
            const typed = { field1: "b@example.com", field2: "sesame", field3: "mellon", field4_recovery: TOKEN };
            await world.db.update("talert_actions", { id: action.id! }, typed);

            const report = JSON.stringify(await driftOf(world, [action], { unmanaged: true }));
            await action.refresh();
            for (const text of [report, JSON.stringify(action.outs)]) {
                assert.match(text, /b@example\.com/);
                assert.doesNotMatch(text, /sesame|mellon|AAHdq/);
            }
            assert.equal(action.outs.recovery.field4, CHANGED_SECRET);
            await action.up(inputs);
            assert.equal((await world.row("talert_actions", { id: action.id! }))!.field2, "");
        });

        it("keeps its values out of errors, and the old ones out of the state of an update that failed", async () => {
            const inputs = { name: world.name(), commandId: 3, firing: { field1: "old-sesame" } };
            const action = await created(world, "AlertAction", inputs);
            const update = () => action.up({ ...inputs, firing: { field2: "new-sesame" } });
            for (const reply of ["No: new-sesame", JSON.stringify({ protocol: 1, result: { ids: [null] } })]) {
                const error = await world.proxy
                    .broken(({ op }) => (op === "set" ? (response) => response.end(reply) : undefined), update)
                    .then(() => "no error", String);
                assert.match(error, /\[secret\]/);
                assert.doesNotMatch(error + JSON.stringify(action.outs), /sesame/);
            }
        });

        it("is not taken for a credential when it comes with the console", async () => {
            const run = new Run(world);
            const { find, codegen } = kindNamed("AlertAction")!;
            const stock = (await find.all(run.session)).filter(({ names }) => codegen!.stockNames!.includes(names[0]!));
            await run.session.close();
            assert.ok(stock.length >= 5);
            assert.deepEqual(
                stock.flatMap(({ secretPaths }) => secretPaths),
                [],
            );
        });

        it("tells credentials from addresses, macros and prose", () => {
            const credentials = [
                TOKEN,
                "https://chat.example.com/hook?token=abc1&x=1",
                "https://hooks.slack.com/services/T0/B0/x",
                "https://bob:pw@example.com/",
                "Authorization: Bearer abc1defghij",
                "curl -u bob:pw https://example.com/",
            ];
            const harmless = [
                "ops.team.2030.level1a2b3c4d5e6f@example.com",
                "https://wiki.example.com/runbooks/database-replication-lag",
                "curl --token _field1_ 'https://example.com/?key=_field2_'",
                "[PANDORA] Alert FIRED on _agent_ / _module_",
            ];
            assert.deepEqual([...credentials, ...harmless].filter(holdsCredential), credentials);
        });
    });

    it("names what still uses a command, an action or a calendar, and deletes none of them", async () => {
        const command = await created(world, "AlertCommand", { name: world.name(), command: "true" });
        const action = await created(world, "AlertAction", { name: world.name("act"), commandId: command.id });
        const calendarId = await lowCalendar(world);
        const calendar = await created(world, "Calendar", {
            name: (await world.row("talert_calendar", { id: calendarId }))!.name,
            adopt: true,
        });
        const template = { name: world.name("tem"), type: "always", defaultActionId: action.id, calendarId };
        const users = [await created(world, "AlertTemplate", template)];
        const { inputs } = await watched({ actions: [{ actionId: action.id }] });
        users.push(await created(world, "ModuleAlert", inputs));

        await assert.rejects(command.destroy(), /still used by .*the alert action "\S+-act\d+n"/);
        await assert.rejects(action.destroy(), /still used by .*the alert template "\S+-tem\d+n", the alert "/);
        await assert.rejects(calendar.destroy(), /still used by .*the alert template "\S+-tem\d+n"/);
        for (const one of [...users, calendar, action, command]) await one.destroy();
        assert.equal(await world.row("talert_calendar", { id: calendarId }), undefined);
    });

    it("leaves an internal command in the console, and says so", async () => {
        const command = await created(world, "AlertCommand", { name: world.name(), command: "x", internal: true });
        const { id } = command;
        await command.destroy();
        assert.match(command.warnings.join(), /stays in the console/);
        assert.ok(await world.row("talert_commands", { id: id! }));
    });

    describe("a template", () => {
        const allDay = JSON.stringify(
            Object.fromEntries(WEEK.map((day) => [day, [{ start: "00:00:00", end: "00:00:00" }]])),
        );
        const scheduleOf = async ({ id }: Managed) =>
            (await world.row("talert_templates", { id: id! }))!.schedule ?? "";

        it("takes the schedule of a saved form for no setting, and drops it when the hours change", async () => {
            const inputs = { name: world.name(), type: "critical" };
            const template = await created(world, "AlertTemplate", inputs);
            await world.db.update("talert_templates", { id: template.id! }, { schedule: allDay });
            await template.assertSettled(inputs);
            assert.deepEqual((await driftOf(world, [template], { unmanaged: true })).omitted, []);
            await template.up({ ...inputs, from: "08:00", to: "17:00" });
            assert.equal(await scheduleOf(template), "");
        });

        it("removes a schedule that was made by hand, unless the program accepts one", async () => {
            const schedule = JSON.stringify({ monday: [{ start: "08:00:00", end: "09:00:00" }] });
            for (const [more, left] of [
                [{}, ""],
                [{ schedule: "console" }, schedule],
            ] as const) {
                const inputs = { name: world.name(), type: "critical", ...more };
                const template = await created(world, "AlertTemplate", inputs);
                await world.db.update("talert_templates", { id: template.id! }, { schedule });
                await template.refresh();
                await template.up(inputs);
                assert.equal(await scheduleOf(template), left);
            }
        });

        it("keeps its weekly schedule when the setting goes off", async () => {
            const inputs = { name: world.name(), type: "critical" };
            const template = await created(world, "AlertTemplate", { ...inputs, weeklySchedule: [{ to: "06:00" }] });
            template.settings = { extension: false };
            assert.deepEqual(await world.proxy.writesOf(() => template.up(inputs)), []);
            assert.match(await scheduleOf(template), /"end":"06:00:00"/);
        });

        it("refuses a schedule in which the server would never fire", async () => {
            const failures = (weeklySchedule: object[]) =>
                new Managed(world, "AlertTemplate").failures({ name: "t", type: "critical", weeklySchedule });
            assert.match((await failures([{ from: "22:00", to: "06:00" }])).join(), /runs past midnight; split it/);
            assert.match((await failures([{ days: [] }])).join(), /would never fire/);
            assert.deepEqual(await failures([{ from: "22:00" }, { to: "06:00" }]), []);
        });

        it("never is complex without its parameters, which 772 does not have", async () => {
            const name = world.name();
            const template = await created(world, "AlertTemplate", { name, type: "critical" });
            const complex = { name, type: "complex", value: 1, aggregate: "max", comparison: "less", period: "today" };
            if (world.target.version === "772")
                return assert.rejects(template.up(complex), /aggregate does not exist in this release/);
            const look = async () => (await world.row("talert_templates", { id: template.id! }))!;
            const rows = await afterEachWrite(look, () => template.up(complex));
            assert.deepEqual(rows.find(({ type }) => type === "complex")?.time_window, "today");
        });
    });

    describe("a downtime", () => {
        const window = { start: "2035-01-01T00:00:00Z", end: "2035-01-02T00:00:00Z" };
        const set = ({ id }: Managed, values: Values) => world.db.update("tplanned_downtime", { id: id! }, values);
        const agentsOf = (id?: string) => idsIn(world, "tplanned_downtime_agents", { id_downtime: id! }, "id_agent");

        it("moves to the modules of another agent, whatever their names", async () => {
            const agents = [await world.agent(), await world.agent()];
            const modules = [
                await world.module(agents[0]!),
                await world.module(agents[1]!, { nombre: stored("a; b") }),
            ];
            const inputs = { name: world.name(), type: "quiet", ...window };
            const downtime = await created(world, "Downtime", { ...inputs, moduleIds: [modules[0]] });
            assert.equal(await downtime.up({ ...inputs, moduleIds: [modules[1]] }), "update");
            assert.equal(await agentsOf(downtime.id), agents[1]);
            const { id } = downtime;
            await downtime.destroy();
            assert.deepEqual([await world.row("tplanned_downtime", { id: id! }), await agentsOf(id)], [undefined, ""]);
        });

        it("leaves an agent that was added as a whole by hand when its modules change", async () => {
            const [own, whole] = [await world.agent(), await world.agent()];
            const inputs = { name: world.name(), type: "quiet", ...window };
            const downtime = await created(world, "Downtime", { ...inputs, moduleIds: [await world.module(own)] });
            await world.db.insert("tplanned_downtime_agents", {
                id_downtime: downtime.id!,
                id_agent: whole,
                all_modules: 1,
            });
            await downtime.up({ ...inputs, moduleIds: [] });
            assert.equal(await agentsOf(downtime.id), whole);
        });

        it("keeps its targets while it runs, and is ended and not deleted", async () => {
            const agentIds = [await world.agent(), await world.agent()].sort();
            const inputs = { name: world.name(), type: "disable_agents", ...window };
            const downtime = await created(world, "Downtime", { ...inputs, agentIds: agentIds.slice(1) });
            await set(downtime, { executed: 1 });
            await downtime.up({ ...inputs, agentIds });
            const removal = () => downtime.up({ ...inputs, description: "d", agentIds: agentIds.slice(1) });
            assert.deepEqual(await world.proxy.writesOf(() => assert.rejects(removal(), /it is running/)), []);

            const { id } = downtime;
            await downtime.destroy();
            const { name, date_to } = (await world.row("tplanned_downtime", { id: id! }))!;
            assert.match(name!, /~retired-\d+$/);
            assert.ok(Number(date_to) < Date.now() / 1000);
            assert.equal(await agentsOf(id), agentIds.join());
        });

        it("excuses a disabled alert exactly while the server has it running", async () => {
            const { agentId, inputs } = await watched();
            const alert = await created(world, "ModuleAlert", inputs);
            const cron = { repeat: "cron", startCron: "0 3 * * *", endCron: "0 4 * * *" };
            const covering = { name: world.name(), type: "disable_agents_alerts", agentIds: [agentId], ...cron };
            const downtime = await created(world, "Downtime", covering);
            await world.db.update(ALERTS, { id: alert.id! }, { disabled: 1 });
            await set(downtime, { executed: 1 });
            assert.equal(await alert.refresh(), "same");
            await set(downtime, { executed: 0 });
            assert.equal(await alert.refresh(), "drifted");
        });

        it("refuses a cron expression that the server or the form would not take", async () => {
            for (const startCron of [
                "0 3 * *",
                "60 3 * * *",
                "0 5-3 * * *",
                "0 3 * * 7",
                "*/0 * * * *",
                "0 3 * * mon",
            ]) {
                const inputs = { name: "d", type: "quiet", repeat: "cron", startCron, endCron: "0 4 * * *" };
                assert.match((await new Managed(world, "Downtime").failures(inputs)).join(), /^startCron must be/);
            }
        });
    });
});
