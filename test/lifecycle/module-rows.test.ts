/** What modules gain from the extension, beyond the fields that the lifecycle tables cover. */
import assert from "node:assert/strict";
import { moduleOf } from "../../src/lifecycle/queries";
import { UNKNOWN } from "../../src/resources/fields/field";
import { portableFaults } from "../../src/resources/policies/portable";
import { isEnterprise } from "../../src/sandbox/releases";
import type { Values } from "../support/database";
import { created, type Inputs, Managed, Run } from "../support/managed";
import { PASSING } from "../support/proxy";
import { driftOf } from "../support/reports";
import { stored, useWorld } from "../support/world";

const QUERY = "SELECT FreeSpace FROM Win32_LogicalDisk";
const SCRIPT = "task_begin\nget http://127.0.0.1:9/\ntask_end";

describe("modules with the extension", () => {
    const world = useWorld({ extension: true });
    let agentId: string;
    beforeEach(async () => void (agentId = await world.agent({ direccion: "127.0.0.1" })));

    const named = (inputs: Inputs = {}): Inputs => ({ agentId, name: world.name(), ...inputs });
    const rowOf = async (id?: string) => (await world.row("tagente_modulo", { id_agente_modulo: id! }))!;
    const plant = (id: string | undefined, values: Values) =>
        world.db.update("tagente_modulo", { id_agente_modulo: id! }, values);
    const failures = async (kind: string, inputs: Inputs) =>
        (await new Managed(world, kind).failures(named(inputs))).join("\n");

    it("take escalateAfter on every release, though the API of 772 has no slot for it", async () => {
        const inputs = named({ escalateAfter: 3 });
        const module = await created(world, "DataModule", inputs);
        assert.equal((await rowOf(module.id)).warning_time, "3");
        await module.assertSettled(inputs);
        await module.up({ ...inputs, escalateAfter: 4 });
        assert.equal((await rowOf(module.id)).warning_time, "4");
    });

    it("are refreshed in as many calls as there are tables, however many there are", async () => {
        const pluginId = await world.plugin();
        const kinds: [string, Inputs][] = [
            ["PluginModule", { pluginId, fields: { 1: "a" }, tagIds: [await world.tag()] }],
            ["SnmpModule", { version: "3", oid: ".1.3", user: "u", authPassword: "a b", category: world.name() }],
            ["WmiModule", { query: QUERY }],
        ];
        const all: Managed[] = [];
        for (const [kind, inputs] of [...kinds, ...kinds, ...kinds])
            all.push(await created(world, kind, named(inputs)));
        const run = new Run(world);
        const calls = await world.proxy.during(async () => {
            for (const module of all) assert.equal(await module.refresh(run), "same");
        });
        await run.session.close();
        // The login, the greeting, and modules, agents, tags, plugins and categories.
        assert.deepEqual(
            calls.map(({ op2 }) => op2),
            ["test", ...Array(6).fill("extension")],
        );
    });

    it("refuse a schedule that the server would ignore or never reach", async () => {
        const refused = {
            "*/5 * * * *": /minute "\*\/5", for which the server would ignore/,
            "0 8,12 * * *": /hour "8,12"/,
            "* * * * mon": /weekday "mon"/,
            "* * * * 7": /within 0 to 6, where 0 is Sunday/,
            "* * 0 * *": /day 0/,
            "0 3 30 2 *": /never comes/,
            "* * * *": /five parts/,
            "- - - - -": /minute "-"/,
        };
        for (const [schedule, reason] of Object.entries(refused))
            assert.match(await failures("DataModule", { schedule }), reason);
        const inputs = named({ schedule: " 05  08-18 29 2 * " });
        const module = await created(world, "DataModule", inputs);
        assert.equal((await rowOf(module.id)).cron_interval, "5 8-18 29 2 *");
        await module.up({ ...inputs, schedule: "" });
        for (const cron_interval of ["", "* * * * *", "- - - - -"]) {
            await plant(module.id, { cron_interval });
            await module.assertSettled({ ...inputs, schedule: "" });
        }
    });

    it("leave a module quiet while a downtime has made it so, and not when a person has", async () => {
        const inputs = named({ quiet: false });
        const module = await created(world, "DataModule", inputs);
        await plant(module.id, { quiet: 1 });
        assert.equal(await module.refresh(), "drifted");
        await module.up(inputs);

        const now = Math.floor(Date.now() / 1000);
        const window = { type_downtime: "quiet", type_execution: "once", date_from: now - 60, date_to: now + 600 };
        const id_downtime = await world.db.insert("tplanned_downtime", { name: world.name(), executed: 1, ...window });
        await world.db.insert("tplanned_downtime_agents", { id_downtime, id_agent: agentId, all_modules: 0 });
        await world.db.insert("tplanned_downtime_modules", {
            id_downtime,
            id_agent: agentId,
            id_agent_module: module.id!,
        });
        await plant(module.id, { quiet: 1, ...(world.target.version === "772" ? {} : { quiet_by_downtime: 1 }) });
        await module.assertSettled(inputs);
        await module.up({ ...inputs, unit: "ms" });
        assert.equal((await rowOf(module.id)).quiet, "1");
    });

    it("leave dynamic thresholds to Enterprise's server, which alone works them out", async () => {
        const module = await created(world, "DataModule", named({ dynamicThresholds: { interval: 86400 } }));
        await plant(module.id, { min_critical: 87.5 });
        const run = new Run(world);
        const expected = (await run.session.edition()) === "enterprise" ? "same" : "drifted";
        assert.equal(await module.refresh(run), expected);
        await run.session.close();
    });

    it("get their fixed thresholds back when the dynamic ones are switched off", async function () {
        if (!isEnterprise(world.target.version)) this.skip();
        const inputs = named({ critical: { min: 95 }, dynamicThresholds: { interval: 86400 } });
        const module = await created(world, "DataModule", inputs);
        await plant(module.id, { min_critical: 87.5 });
        await module.up({ ...inputs, dynamicThresholds: { interval: 0 } });
        assert.equal(Number((await world.row("tagente_modulo", { id_agente_modulo: module.id! }))!.min_critical), 95);
    });

    it("add a category once, whatever its case, and can leave it", async () => {
        const [category, run] = [world.name("Paid"), new Run(world)];
        const [inputs, module] = [named({ category }), new Managed(world, "DataModule")];
        await Promise.all([module.up(inputs, run), new Managed(world, "DataModule").up(named({ category }), run)]);
        await run.session.close();
        const lower = named({ category: category.toLowerCase() });
        await (await created(world, "DataModule", lower)).assertSettled(lower);
        assert.equal((await world.db.select("tcategory", { name: category })).length, 1);
        await module.up({ ...inputs, category: "" });
        assert.equal((await rowOf(module.id)).id_category, "0");
    });

    it("get their fixed thresholds back when the dynamic ones are switched off", async function () {
        if (!isEnterprise(world.target.version)) this.skip();
        const inputs = named({ critical: { min: 95 }, dynamicThresholds: { interval: 86400 } });
        const module = await created(world, "DataModule", inputs);
        await plant(module.id, { min_critical: 87.5 });
        await module.up({ ...inputs, dynamicThresholds: { interval: 0 } });
        assert.equal(Number((await world.row("tagente_modulo", { id_agente_modulo: module.id! }))!.min_critical), 95);
    });

    it("add a category once when the reply to that is lost", async () => {
        const inputs = named({ category: world.name() });
        const adds = (form: URLSearchParams) => form.get("request")?.includes('"insert"');
        const module = await world.proxy.broken(
            ({ form }) => (adds(form) ? PASSING["an empty 200 after the write"] : undefined),
            () => created(world, "DataModule", inputs),
        );
        const rows = await world.db.select("tcategory", { name: inputs.category });
        assert.deepEqual(
            rows.map(({ id }) => id),
            [(await rowOf(module.id)).id_category],
        );
    });

    it("refuse a parent on another agent or in a circle, before any write", async () => {
        const inputs = named();
        const top = await created(world, "DataModule", inputs);
        const child = await world.module(agentId, { parent_module_id: top.id! });
        const foreign = await world.module(await world.agent());
        const writes = await world.proxy.writesOf(async () => {
            await assert.rejects(created(world, "DataModule", named({ parentId: foreign })), /of another agent/);
            for (const parentId of [child, top.id]) await assert.rejects(top.up({ ...inputs, parentId }), /circle/);
        });
        assert.deepEqual(writes, []);
    });

    it("name the modules that a delete takes along with their parent", async () => {
        const top = await created(world, "DataModule", named());
        const child = await world.module(agentId, { nombre: "child", parent_module_id: top.id! });
        await world.module(agentId, { nombre: "grandchild", parent_module_id: child });
        top.settings = { protectUnmanaged: true };
        await assert.rejects(top.destroy(), /does not hold: the module ".* \/ child", the module ".* \/ grandchild"/);
        assert.equal((await rowOf(child)).delete_pending, "0");
    });

    it("adopt and update a module whose name no call finds, and never make a twin of it", async () => {
        const id = await world.module(agentId, { nombre: "CPU busy\t", history_data: 1 });
        const inputs = { agentId, name: "CPU busy\t" };
        await assert.rejects(created(world, "DataModule", inputs), /already exists/);
        const module = await created(world, "DataModule", { ...inputs, adopt: true, unit: "%", interval: 60 });
        const { unit, module_interval } = await rowOf(id);
        assert.deepEqual([module.id, unit, module_interval], [id, "%", "60"]);
        await assert.rejects(module.destroy(), /Delete it in the web console/);
    });

    it("do not take a remote command for a network check", async () => {
        await world.module(agentId, { nombre: "Processes", id_modulo: 2, id_tipo_modulo: 34 });
        const inputs = { agentId, name: "Processes", type: "remote_icmp", adopt: true };
        await assert.rejects(created(world, "NetworkModule", inputs), /cannot be adopted: it runs a remote command/);
    });

    for (const [kind, own, server, word] of [
        ["WmiModule", { query: QUERY }, "6", "WMI module"],
        ["WebModule", { script: SCRIPT }, "7", "web module"],
    ] as const) {
        /** Runs a create whose conversion is refused. */
        async function halfMade(inputs: Inputs) {
            const module = new Managed(world, kind);
            const converts = (form: URLSearchParams) => form.get("request")?.includes('"id_modulo"');
            await world.proxy.broken(
                ({ form }) => (converts(form) ? (response) => response.end("No.") : undefined),
                () => assert.rejects(module.up(inputs), /the next `pulumi up` finishes it/),
            );
            assert.equal((await rowOf(module.id)).id_modulo, "1");
            return module;
        }

        it(`finish a half-made ${kind}, with its state or without`, async () => {
            for (const remembers of [true, false]) {
                const inputs = named(own);
                const first = await halfMade(inputs);
                const { id } = first;
                if (remembers) await first.refresh();
                const module = remembers ? first : new Managed(world, kind);
                await module.up(inputs);
                const { id_modulo, descripcion } = await rowOf(id);
                assert.deepEqual([module.id, id_modulo, descripcion], [id, server, ""]);
                await module.assertSettled(inputs);
            }
        });

        it(`never take a half-made ${kind} for a data module, nor a data module for one`, async () => {
            const [inputs, data] = [named(), named()];
            await halfMade({ ...inputs, ...own });
            const { id } = await created(world, "DataModule", data);
            const writes = await world.proxy.writesOf(async () => {
                for (const [extension, is] of [
                    [true, kind],
                    [false, word],
                ] as const) {
                    const adopt = created(world, "DataModule", { ...inputs, adopt: true }, { extension });
                    await assert.rejects(adopt, new RegExp(`cannot be adopted: it is a ${is}\\.`));
                }
                const convert = created(world, kind, { ...data, ...own, adopt: true });
                await assert.rejects(convert, /it is a DataModule\. A module cannot change its class.*:DataModule"/);
            });
            assert.deepEqual([writes, (await rowOf(id)).id_modulo], [[], "1"]);
        });

        it(`tell the kind of a ${kind} to getModule, in the released words while the setting is off`, async () => {
            const inputs = named(own);
            const { id } = await created(world, kind, inputs);
            for (const extension of [true, false]) {
                const { session } = new Run(world, { extension });
                const found = await moduleOf(session, inputs).finally(() => session.close());
                assert.deepEqual(found, { id, agentId, name: inputs.name, kind: extension ? kind : word });
            }
        });
    }

    it("give the console a web type that it lacks, and say so", async () => {
        const lacked = !(await world.row("ttipo_modulo", { id_tipo: 33 }));
        if (world.target.sandbox) assert.equal(lacked, world.target.version === "open");
        const module = await created(world, "WebModule", named({ script: SCRIPT, type: "web_content_string" }));
        assert.equal((await world.row("ttipo_modulo", { id_tipo: 33 }))!.nombre, "web_content_string");
        assert.equal(/lacked the module type web_content_string/.test(module.warnings.join()), lacked);
        await module.destroy();
        if (lacked) await world.db.remove("ttipo_modulo", { id_tipo: 33 });
    });

    it("keep a web module's credentials out of a drift report, and refuse one in the proxy's address", async () => {
        const module = await created(world, "WebModule", named({ script: SCRIPT }));
        const typed = SCRIPT.replace("get", "http_auth_pass s3cret\nget");
        await plant(module.id, { plugin_parameter: stored(typed), tcp_rcv: "s3cret" });
        const report = JSON.stringify(await driftOf(world, [module], { unmanaged: true }));
        assert.match(report, /"script".*"proxy.password"/);
        assert.doesNotMatch(report, /s3cret/);
        const proxy = { url: "http://u:s3cret@127.0.0.1:3128" };
        assert.match(await failures("WebModule", { script: "get /", proxy }), /no task[^]*proxy.url holds a login/);
    });

    it("take what the web form makes of a script or a query for the same", async () => {
        const web = named({ script: "task_begin\n  get http://127.0.0.1:9/\n\nhttp_auth_user u\ntask_end" });
        const wmi = named({ query: 'SELECT State FROM Win32_Service WHERE Name = "Spooler"' });
        const [site, service] = [await created(world, "WebModule", web), await created(world, "WmiModule", wmi)];
        const saved = "task_begin\nhttp_auth_user u\nget http://127.0.0.1:9/\ntask_end\n\n\n";
        await plant(site.id, { plugin_parameter: stored(saved) });
        await plant(service.id, { snmp_oid: stored(wmi.query.replaceAll('"', "'")) });
        await site.assertSettled(web);
        await service.assertSettled(wmi);
    });

    it("warn of inputs that the server would not use as meant", async () => {
        const tcp = { type: "remote_tcp_proc", port: 80 };
        const cases: [string, Inputs, RegExp | undefined][] = [
            ["NetworkModule", { ...tcp, type: "remote_tcp_string", expect: "OK" }, /expect has no effect/],
            ["NetworkModule", { ...tcp, expect: "200|301" }, /expect is cut at "\|"/],
            ["NetworkModule", { ...tcp, send: "HELO^M|QUIT^M", expect: "250|221", timeout: 3 }, undefined],
            ["DataModule", { timeout: 3 }, /timeout has no effect/],
            ["DataModule", { warning: { min: 5, percentage: true, inverse: true } }, /warning.inverse has no effect/],
            ["WmiModule", { query: QUERY, namespace: "root\\cimv2" }, /Use forward slashes/],
            ["WmiModule", { query: QUERY, target: "auto" }, /Use "_address_"/],
        ];
        for (const [kind, inputs, warning] of cases) {
            const module = new Managed(world, kind);
            await module.plan(named(inputs));
            assert.match(module.warnings.join(), warning ?? /^$/);
        }
    });

    describe("of a declared plugin", () => {
        const declared = (defaults: Inputs, count = 2) => ({
            command: "/bin/echo",
            parameters: ["_field1_", "_field2_", "_field3_"].slice(0, count).join(" "),
            fields: [1, 2, 3].slice(0, count).map((number) => ({ number, description: `Value ${number}` })),
            defaults,
        });
        const valuesOf = async (id?: string) =>
            Object.values<any>(JSON.parse((await rowOf(id)).macros!)).map(({ value }) => value);

        it("follow its new defaults and fields after a refresh, as its update says", async () => {
            const name = world.name();
            const plugin = await created(world, "Plugin", { name, ...declared({ 2: "a;b" }) });
            const inputs = named({ pluginId: plugin.id, fields: { 1: "own" } });
            const module = await created(world, "PluginModule", inputs);
            await module.assertSettled(inputs);
            // The API's list of plugins shows both of these defaults as "a b".
            for (const [next, values] of [
                [declared({ 2: "a b" }), ["own", "a&#x20;b"]],
                [declared({ 2: "a b", 3: "new" }, 3), ["own", "a&#x20;b", "new"]],
            ] as const) {
                await plugin.up({ name, ...next });
                assert.match(plugin.warnings.join(), /\(1\) still have its old fields.*up --refresh/);
                assert.equal(await module.refresh(), "drifted");
                await module.up(inputs);
                assert.deepEqual(await valuesOf(module.id), values);
                await module.assertSettled(inputs);
            }
        });

        it("can use a field that the same run has given it", async () => {
            const [name, run] = [world.name(), new Run(world)];
            const [plugin, module] = [new Managed(world, "Plugin"), new Managed(world, "PluginModule")];
            await plugin.up({ name, ...declared({}) }, run);
            const inputs = named({ pluginId: plugin.id, fields: { 1: "a" } });
            await module.up(inputs, run);
            await plugin.up({ name, ...declared({}, 3) }, run);
            await module.up({ ...inputs, fields: { 3: "c" } }, run);
            await run.session.close();
            assert.deepEqual(await valuesOf(module.id), ["", "", "c"]);
        });

        it("keep it from being deleted, and are never deleted with it", async () => {
            const plugin = await created(world, "Plugin", { name: world.name(), command: "/bin/true" });
            const module = await created(world, "PluginModule", named({ name: "Queue", pluginId: plugin.id }));
            await assert.rejects(plugin.destroy(), /these modules still run it: ".* \/ Queue"/);
            assert.equal(await module.refresh(), "same");
            await module.destroy();
            const { id } = plugin;
            await plugin.destroy();
            assert.equal(await world.row("tplugin", { id: id! }), undefined);
        });

        it("need fields that the web form would keep", async () => {
            const refused = async (inputs: Inputs) =>
                (await new Managed(world, "Plugin").failures({ name: "p", command: "c", ...inputs })).join();
            assert.match(await refused({ fields: [{ number: 2, description: "b" }] }), /number them from 1 to 1/);
            assert.match(await refused({ fields: [{ number: 1, description: "" }] }), /one blank field/);
            assert.match(await refused({ defaults: { 1: "a" } }), /^defaults.1 is for a field that the plugin lacks/);
        });
    });

    describe("in policies", () => {
        const faultsOf = (modules: Inputs, overrides?: Inputs) =>
            portableFaults({ agents: { a: "1" }, modules, overrides }).map(({ path, reason }) => `${path} ${reason}`);

        it("are refused by an Enterprise Policy, with the way out", async () => {
            const modules = {
                ram: { kind: "wmi", query: QUERY },
                load: { kind: "data", unit: "%", instructions: { critical: "Call" }, warning: { percentage: true } },
            };
            const reasons = await new Managed(world, "Policy").failures({ name: "p", modules });
            assert.deepEqual(
                reasons.map((reason) => /^(\S+) .*declare the module in a PortablePolicy/.exec(reason)?.[1]).sort(),
                ["load.instructions.critical", "load.unit", "load.warning.percentage", "ram.kind"].map(
                    (p) => `modules.${p}`,
                ),
            );
        });

        it("have alerts on standby only in a PortablePolicy", async () => {
            const [modules, alerts] = [{ load: { kind: "data" } }, [{ module: "load", templateId: 1, standby: true }]];
            assert.deepEqual(portableFaults({ agents: { a: "1" }, modules, alerts }), []);
            const reasons = await new Managed(world, "Policy").failures({ name: "p", modules, alerts });
            assert.match(reasons.join(), /^alerts has an alert with standby.*Use a PortablePolicy/);
        });

        it("name their parent by a key that leads to a module of the same agent", () => {
            const [ping, ram] = [{ kind: "data" }, { kind: "wmi", query: QUERY, unit: "bytes", parent: "ping" }];
            assert.deepEqual(faultsOf({ ram, ping, site: { kind: "web", script: SCRIPT } }), []);
            assert.match(faultsOf({ ram }).join(), /^modules.ram.parent is not a key/);
            assert.match(
                faultsOf({ ram, ping }, { a: { ping: false } }).join(),
                /^overrides.a.ram.parent is not a key/,
            );
            assert.match(faultsOf({ ram, ping: { ...ping, parent: "ram" } }).join(), /circle/);
            assert.match(faultsOf({ ram: { ...ram, parent: UNKNOWN }, ping }).join(), /must be written out/);
        });
    });
});
