/** The code that `generate` writes: what agents share, the names that it must keep, and what it says of each loss. */
import assert from "node:assert/strict";
import { preflight } from "../../src/cli/generate/preflight";
import { startSandbox } from "../../src/sandbox";
import type { Values } from "../support/database";
import { captured, codeOf, declaredBy, generated } from "../support/generated";
import { created } from "../support/managed";
import { folder, writeFiles } from "../support/project";
import { stored, useWorld } from "../support/world";

const count = (text: string, part: string) => text.split(part).length - 1;
const madeUpName = () => crypto.randomUUID().replaceAll("-", "").repeat(2);
const PING = { id_modulo: 2, id_tipo_modulo: 7, ip_target: "auto" };
const SNMP = { id_modulo: 2, id_tipo_modulo: 15, tcp_send: "2c", snmp_oid: ".1" };

describe("generated code", () => {
    const world = useWorld();
    let [group, id_grupo] = ["", ""];
    const run = (options = {}) => generated(world.env, { group: [group], ...options });
    const agent = (values: Values = {}) => world.agent({ id_grupo, ...values });
    /** As the web console makes one. The sweep finds it by its alias. */
    const webAgent = (alias: string, values: Values = {}) =>
        agent({ nombre: madeUpName(), alias: `${alias}${world.target.prefix}`, ...values });
    const template = (values: Values = {}) => world.template({ id_group: id_grupo, ...values });

    async function alert(id_agent_module: string, id_alert_template: string, id_alert_action = "1") {
        const id_alert_template_module = await world.db.insert("talert_template_modules", {
            id_agent_module,
            id_alert_template,
        });
        await world.db.insert("talert_template_module_actions", { id_alert_template_module, id_alert_action });
    }

    beforeEach(async () => {
        group = world.name("group");
        id_grupo = await world.group({ nombre: group });
    });

    it("says the 10 checks of 30 agents once, with each address and the one exception as data", async () => {
        const templateId = await template();
        for (let a = 1; a <= 30; a++) {
            const id = await webAgent(`web-${a}-`, { direccion: `192.0.2.${a}` });
            for (let m = 0; m < 10; m++) {
                const min_critical = a === 7 && m === 3 ? 999 : 2500 + m;
                const values = { nombre: `Check${m}`, min_warning: 1, min_critical, descripcion: "About" };
                await alert(await world.module(id, { ...PING, ...values }), templateId);
            }
        }
        const { files } = await run();
        const code = codeOf(files);
        assert.ok(count(code, "\n") <= 450, `${count(code, "\n")} lines`);
        assert.deepEqual([count(code, "min: 2503"), count(code, "min: 999"), count(code, "adopt")], [1, 1, 0]);
        assert.equal(count(files["Pulumi.yaml"]!, "pandorafms:adopt: true"), 1);
        const modules = Object.entries(declaredBy(files)).filter(([, { name }]) => name === "Check3");
        assert.deepEqual(
            modules.map(([id, { critical }]) => [/web-(\d+)/.exec(id)![1], critical.min]),
            Array.from({ length: 30 }, (_, at) => [String(at + 1), at === 6 ? 999 : 2503]),
        );
        assert.deepEqual((await run()).files, files);
    });

    for (const seed of [1, 2, 3]) {
        it(`declares each object of an uneven fleet as it is (seed ${seed})`, async () => {
            let state = seed;
            const below = (limit: number) => (state = (state * 48271) % 2147483647) % limit;
            const [templateId, other] = [await template(), await world.group({ parent: id_grupo })];
            const [agents, expected] = [[] as string[], [] as string[]];
            for (let a = 0; a < 14; a++) {
                const [nombre, parent] = [world.name("agent"), below(3) ? undefined : agents.at(-1)];
                // Parents in two groups would have the groups' files import each other.
                const id = await agent({ nombre, id_grupo: below(2) ? id_grupo : other, id_parent: parent ?? 0 });
                agents.push(id);
                // Some names give the same words, and one gives none.
                for (const [at, name] of ["Disk /", "disk", "負荷", "Load", "Rare", "Rarer"].entries()) {
                    if (below(12) < at * 2) continue;
                    const [min, alerted] = [[80, 80, 80, 90, 0, 100 + a][below(6)]!, below(4) < at];
                    const moduleId = await world.module(id, { nombre: stored(name), min_critical: min });
                    if (alerted) await alert(moduleId, templateId);
                    expected.push([nombre, name, min, alerted].join());
                }
            }
            const { files } = await run();
            const all = declaredBy(files);
            const alerted = new Set(Object.values(all).map(({ moduleId }) => moduleId));
            const actual = Object.entries(all)
                .filter(([id]) => id.startsWith("DataModule"))
                .map(([id, { agentId, name, critical }]) =>
                    [all[agentId].name, name, critical?.min ?? 0, alerted.has(id)].join(),
                );
            assert.deepEqual(actual.sort(), expected.sort());
            assert.match(files["checks.ts"]!, /!== false/);
            assert.doesNotMatch(codeOf(files), /getAgent/);
        });
    }

    it("gives resources that want one name the numbers that earlier releases gave them", async () => {
        const templateId = await template({ name: `${world.target.prefix}-t` });
        const ids = [await webAgent("Twin"), await webAgent("Twin"), await webAgent("Twin")];
        await world.db.update("tagente", { id_agente: ids[0]! }, { id_parent: ids[2]! });
        for (const [at, id] of ids.entries()) {
            await world.module(id, { nombre: "Load!", min_critical: at + 1 });
            await alert(await world.module(id, { nombre: "Load", min_critical: at + 11 }), templateId);
        }
        const modules = Object.entries(declaredBy((await run()).files)).filter(([id]) => id.startsWith("DataModule"));
        assert.deepEqual(
            Object.fromEntries(modules.map(([id, { critical }]) => [id.replace(/.*-load/, "load"), critical.min])),
            {
                load: 3,
                "load-2": 13,
                "load-3": 1,
                "load-4": 11,
                "load-5": 2,
                "load-6": 12,
            },
        );
    });

    it("names a secret after the alias, and keeps the keys and the name of a project that it overwrites", async () => {
        const nombre = madeUpName();
        const id = await webAgent("Core", { nombre });
        await world.module(id, { ...SNMP, nombre: "New", snmp_community: "newer" });
        await world.module(id, { ...SNMP, nombre: "Old", snmp_community: "older" });
        await world.module(id, { ...SNMP, nombre: "V3", tcp_send: "3", plugin_user: "u", plugin_pass: "hidden" });
        const fresh = await run();
        assert.match(fresh.files["secrets.ts"]!, /requireSecret\("core\w+V3AuthPassword"\)/);
        const shown = codeOf(fresh.files).replace(`name: "${nombre}"`, "") + fresh.stdout + fresh.files["README.md"];
        assert.equal(count(shown, nombre.slice(0, 20)), 0);

        const out = folder("older");
        writeFiles(out, {
            "Pulumi.yaml": "name: renamed\n",
            "lookups.ts": "",
            "secrets.ts":
                `// The community of the SNMP module "${nombre} / Old", and 2 more with the same value\n` +
                'export const snmpCommunity = config.requireSecret("snmpCommunity");\n\n' +
                `// The authPassword of the SNMP module "${nombre} / V3"\n` +
                'export const hexV3AuthPassword = config.requireSecret("hexV3AuthPassword");\n',
        });
        const { files, stdout } = await run({ out, force: true });
        const modules = Object.values(declaredBy(files)).filter(({ oid }) => oid);
        assert.deepEqual(
            modules.map(({ name, community, authPassword }) => `${name}: ${community ?? authPassword}`),
            ["New: secret snmpCommunity2", "Old: secret snmpCommunity", "V3: secret hexV3AuthPassword"],
        );
        assert.match(files["Pulumi.yaml"]!, /^name: renamed\n/);
        assert.match(stdout, /No longer used.*\n {2}lookups\.ts/);
        assert.deepEqual((await run({ out, force: true })).files, files);
    });

    it("names each loss on its resource, and leads the summary with those that change what is watched", async () => {
        const id = await agent();
        const tcp = { id_modulo: 2, id_tipo_modulo: 9, tcp_port: 80, max_timeout: 7, max_retries: 2 };
        await world.module(id, { ...tcp, nombre: "Site", tcp_rcv: stored("200 OK") });
        await world.module(id, { ...SNMP, nombre: "V3", tcp_send: "3", plugin_user: "u", plugin_pass: "p" });
        for (let n = 0; n < 20; n++) await world.module(id, { id_modulo: 6 });
        const hours = [{ start: "08:00:00", end: "18:00:00" }];
        await template({ schedule: JSON.stringify({ monday: hours, tuesday: hours }) });

        const { files, stdout } = await run();
        const code = codeOf(files).replaceAll("\n// ", " ");
        assert.match(code, /expected reply.*"200 OK".*timeout.*7 s.*retries.*2\.\nnew pandora\.NetworkModule/);
        assert.match(code, /security level.* cannot be read.*\nnew pandora\.SnmpModule/);
        assert.match(code, /schedule.*: monday, tuesday 08:00-18:00\.\nnew pandora\.AlertTemplate/);
        assert.match(
            stdout,
            /^Wrote .*\n\n.*a copy would watch something else[^]*200 OK[^]*Left out:\n {2}Each of 20 WMI modules/,
        );
        assert.ok(count(stdout, "\n") < 45, stdout);
    });

    it("says that a downtime by cron needs the extension", async () => {
        const cron = { type_execution: "cron", cron_interval_from: "0 2 * * 0", cron_interval_to: "0 4 * * 0" };
        const name = world.name();
        await world.db.insert("tplanned_downtime", { name, id_group: id_grupo, type_downtime: "quiet", ...cron });
        assert.match((await run()).stdout, /Downtime .*: its repeat is "cron", which needs the console extension\n/);
    });

    it("writes the whole text of a template and a command that alerts use, and adopts them without a write", async () => {
        const [name, commandName] = [world.name("template"), world.name("command")];
        const texts = { description: stored("One\r\ntwo"), field1: stored("a@example.com; b@example.com") };
        const templateId = await template({ name, ...texts, field3: stored("<b>Down</b>") });
        const command = { name: commandName, command: stored("a; b"), id_group: id_grupo };
        const id_alert_command = await world.db.insert("talert_commands", command);
        const actionId = await world.db.insert("talert_actions", { name: world.name(), id_alert_command });
        await alert(await world.module(await agent()), templateId, actionId);
        const unused = world.name("template");
        await template({ name: unused, ...texts });

        const { files } = await run();
        const byName = new Map(Object.values(declaredBy(files)).map((inputs) => [inputs.name, inputs]));
        const { description, firing } = byName.get(name);
        assert.deepEqual(
            [description, firing, byName.get(commandName).command],
            ["One\ntwo", { field1: "a@example.com; b@example.com", field3: "<b>Down</b>" }, "a; b"],
        );
        assert.match(
            codeOf(files).replaceAll("\n// ", " "),
            new RegExp(`blanks ";".*description, firing.field1.\n.*${unused}`),
        );

        const adopt = (given: object) => () =>
            created(world, "AlertTemplate", { ...byName.get(name), groupId: id_grupo, adopt: true, ...given });
        assert.deepEqual(await world.proxy.writesOf(adopt({})), []);
        // The list shows the same for this text, and it must be written all the same.
        await adopt({ firing: { ...firing, field3: "<i>Down</i>" } })();
        assert.equal((await world.row("talert_templates", { id: templateId }))!.field3, stored("<i>Down</i>"));
    });

    it("keeps line breaks of two sorts, which adoption would otherwise write over", async () => {
        const agentId = await agent();
        await world.module(agentId, { nombre: "Mixed", descripcion: stored("a\r\nb\nc") });
        const inputs = Object.values(declaredBy((await run()).files)).find(({ name }) => name === "Mixed");
        assert.deepEqual(
            await world.proxy.writesOf(() => created(world, "DataModule", { ...inputs, agentId, adopt: true })),
            [],
        );
    });

    it("takes an interval for the agent's, unless the check has it on an agent with another", async () => {
        for (const intervalo of [60, 120]) {
            const id = await agent({ intervalo });
            await world.module(id, { ...PING, nombre: "Filled", module_interval: intervalo });
            await world.module(id, { ...PING, nombre: "Typed", module_interval: 60 });
        }
        const { files } = await run();
        const modules = Object.values(declaredBy(files)).filter(({ type }) => type);
        assert.deepEqual(
            modules.map(({ name, interval }) => `${name} ${interval}`),
            ["Filled 60", "Typed 60", "Filled 120", "Typed 60"],
        );
        assert.deepEqual(files["checks.ts"]!.match(/interval: [\w.]+/g), ["interval: agent.interval", "interval: 60"]);
    });

    it("finds the left-out modules of a downtime in one step, and preflight names all that a console lacks", async () => {
        const id_agent = await agent();
        const id_downtime = await world.db.insert("tplanned_downtime", {
            ...{ name: world.name(), description: "", id_user: "admin", id_group: id_grupo },
            ...{ type_downtime: "quiet", type_execution: "once", date_from: 2_000_000_000, date_to: 2_100_000_000 },
        });
        await world.db.insert("tplanned_downtime_agents", { id_downtime, id_agent, all_modules: 0 });
        for (const nombre of ["WmiA", "WmiB"]) {
            const id_agent_module = await world.module(id_agent, { nombre, id_modulo: 6 });
            await world.db.insert("tplanned_downtime_modules", { id_downtime, id_agent, id_agent_module });
        }
        const [plugin, action] = [world.name("plugin"), world.name("action")];
        const actionId = await world.db.insert("talert_actions", { name: action, id_alert_command: 1 });
        await alert(
            await world.module(id_agent, { id_modulo: 4, id_plugin: await world.plugin(plugin) }),
            "1",
            actionId,
        );

        const { out, files } = await run();
        assert.match(
            files["downtimes.ts"]!,
            /moduleIds\(\[\s*\{ agentId: \w+\.id, names: \["WmiA", "WmiB"\], leftOut: true \}/,
        );
        assert.doesNotMatch(codeOf(files), /getAgent|getModuleOutput/);
        for (const name of [plugin, action, "WmiB"]) assert.ok(files["README.md"]!.includes(name));

        // Without Pulumi on the path there is no stack, and the console comes from the variables.
        const check = (env: object) => captured({ ...env, PATH: "" }, () => preflight({ cwd: out }));
        assert.deepEqual(await world.proxy.writesOf(async () => assert.equal((await check(world.env)).code, 0)), []);
        const empty = await startSandbox();
        const { code, stdout } = await check({ PANDORA_URL: empty.url, PANDORA_TOKEN: empty.token }).finally(() =>
            empty.close(),
        );
        assert.equal(code, 2);
        assert.equal(count(stdout, "\n  - "), 3, stdout);
        for (const name of [plugin, action, "WmiA", "WmiB", "skipLeftOut"]) assert.ok(stdout.includes(name), name);
    });
});

describe("code that is generated again with the extension", () => {
    const world = useWorld({ extension: true });

    it("declares more of an adopted module, and writes none of it", async () => {
        const group = world.name("group");
        const agentId = await world.agent({ id_grupo: await world.group({ nombre: group }) });
        await world.module(agentId, { nombre: "Load", unit: "%", each_ff: 1, min_ff_event_normal: 2 });
        const inputs = async (extension: boolean) => {
            const { files } = await generated(
                { ...world.env, PANDORA_EXTENSION: String(extension) },
                { group: [group] },
            );
            return { ...Object.values(declaredBy(files)).find(({ name }) => name === "Load"), agentId, adopt: true };
        };
        const module = await created(world, "DataModule", await inputs(false), { extension: false });
        const more = await inputs(true);
        assert.deepEqual([more.unit, more.flipFlop], ["%", { perStatus: true, normal: 2 }]);
        module.settings = {};
        assert.deepEqual(await world.proxy.writesOf(async () => assert.equal(await module.up(more), "update")), []);
    });

    it("keeps the names that resources had without it, and is not overwritten without it", async () => {
        const group = world.name("group");
        const agentId = await world.agent({ id_grupo: await world.group({ nombre: group }) });
        for (const nombre of ["Raw name", "Raw-name"]) await world.module(agentId, { nombre });
        const run = (extension: boolean, out?: string) =>
            generated({ ...world.env, PANDORA_EXTENSION: String(extension) }, { group: [group], out, force: true });
        const [before, after] = [await run(false), await run(true)];
        const names = ({ files }: typeof before) =>
            Object.entries(declaredBy(files)).map(([id, { name }]) => `${id}: ${name}`);
        assert.deepEqual(
            names(after).filter((name) => !name.endsWith("Raw name")),
            names(before),
        );
        assert.equal(names(after).length, names(before).length + 1);
        await assert.rejects(run(false, after.out), /uses the console extension.*Nothing was written/);
    });
});
