import assert from "node:assert/strict";
import { examine } from "../../src/cli/status/examine";
import { formats } from "../../src/cli/status/formats";
import { startSandbox } from "../../src/sandbox";
import { sandboxDatabase, type Values } from "../support/database";
import { created, type Inputs, type Managed } from "../support/managed";
import { LASTING, Proxy } from "../support/proxy";
import { muteProgress } from "../support/reports";
import { stored, useWorld, World } from "../support/world";

const now = () => Math.floor(Date.now() / 1000);
const wall = (seconds: number) => new Date(seconds * 1000).toISOString().slice(0, 19).replace("T", " ");

/** A stack of an agent, a module and an alert, for which the tests play the server. */
class Watched {
    readonly all: Managed[] = [];
    agent!: Managed;
    module!: Managed;
    alert!: Managed;

    constructor(readonly world: World) {}

    static async in(world: World, given: Record<string, Inputs> = {}): Promise<Watched> {
        const stack = new Watched(world);
        const groupId = (await stack.add("Group", { name: world.name(), ...given.group })).id;
        const template = { name: world.name(), type: "critical", notifyRecovery: true, ...given.template };
        const templateId = (await stack.add("AlertTemplate", template)).id;
        stack.agent = await stack.add("Agent", { name: world.name(), groupId, address: "127.0.0.1", ...given.agent });
        stack.module = await stack.add("DataModule", { name: "m", agentId: stack.agent.id, ...given.module });
        const alert = { moduleId: stack.module.id, templateId, actions: [{ actionId: 3 }], ...given.alert };
        stack.alert = await stack.add("ModuleAlert", alert);
        await stack.setState({ estado: 0, utimestamp: now() });
        return stack;
    }

    async add(kind: string, inputs: Inputs): Promise<Managed> {
        const resource = await created(this.world, kind, inputs);
        this.all.push(resource);
        return resource;
    }

    setState(values: Values, { id } = this.module) {
        return this.world.db.update("tagente_estado", { id_agente_modulo: id! }, values);
    }

    switchOff(resource: Managed) {
        const [table, key] = {
            Agent: ["tagente", "id_agente"],
            Group: ["tgrupo", "id_grupo"],
            ModuleAlert: ["talert_template_modules", "id"],
        }[resource.kind] ?? ["tagente_modulo", "id_agente_modulo"];
        return this.world.db.update(table!, { [key!]: resource.id! }, { disabled: 1 });
    }

    report({
        wait = 0,
        repair = false,
        ignoreChanges = [] as string[],
        only = this.all,
        token = this.world.target.token,
    } = {}) {
        const resources = only.map(({ kind, id, outs }, at) => ({
            urn: `urn${at}`,
            id: id!,
            kind,
            provider: "p",
            outputs: outs,
            secret: [],
            encrypted: [],
            ignoreChanges,
        }));
        return examine(
            {
                resources,
                providers: new Map(),
                interrupted: 0,
                config: { url: this.world.proxy.url, token, extension: this.world.extension },
            },
            wait,
            repair,
        );
    }

    /** The problems are these, each written as `Kind: problem advice`. */
    async assertProblems(expected: RegExp[], options?: Parameters<Watched["report"]>[0]) {
        const lines = (await this.report(options)).problems.map((one) => `${one.kind}: ${one.problem} ${one.advice}`);
        assert.equal(lines.length, expected.length, lines.join("\n"));
        expected.forEach((pattern, at) => assert.match(lines[at]!, pattern));
    }
}

describe("status", () => {
    const world = useWorld();
    muteProgress();

    it("takes a critical module for working, writes nothing, and has a notice for Pandora Open alone", async () => {
        const stack = await Watched.in(world);
        await stack.setState({ estado: 1 });
        const writes = await world.proxy.writesOf(async () => {
            const { checked, problems, notices } = await stack.report();
            assert.deepEqual([checked, problems, notices.length], [3, [], Number(world.target.version === "open")]);
            for (const notice of notices)
                assert.match(notice, /tagente\.cps and tagente_modulo\.cps[^]*SET DEFAULT -1/);
        });
        assert.deepEqual(writes, []);
    });

    it("makes the same calls for a larger stack", async () => {
        const stack = await Watched.in(world);
        const few = await world.proxy.during(() => stack.report());
        for (let n = 0; n < 8; n++) await stack.add("DataModule", { name: `m${n}`, agentId: stack.agent.id });
        const many = await world.proxy.during(() => stack.report());
        // A neighbour's downtime adds a call for its targets and one for the zone.
        const fixed = (calls: typeof few) => calls.map(({ op2 }) => op2).filter((op2) => !/_items|timezone/.test(op2));
        assert.deepEqual(fixed(many).sort(), fixed(few).sort());
    });

    it("reports modules that are unknown or have never had data, with advice for their class", async () => {
        const stack = await Watched.in(world, { agent: { address: undefined } });
        await stack.setState({ estado: 3 });
        const agentId = stack.agent.id;
        await stack.add("NetworkModule", { name: "ping", agentId, type: "remote_icmp" });
        const v3 = { version: "3", user: "u", authPassword: "password", privacyPassword: "pass word" };
        await stack.add("SnmpModule", { name: "snmp", agentId, target: "127.0.0.1", oid: ".1", ...v3 });
        await stack.add("DataModule", { name: "on events", agentId, type: "async_string" });
        await stack.assertProblems([
            /^DataModule: It is unknown.*software agent or `sendData`/,
            /^NetworkModule: It has never had data.*no address to check/,
            /^SnmpModule: It has never had data.*snmpget.*sends it again/,
        ]);
    });

    it("waits for first data, and no longer than it is told to", async () => {
        const stack = await Watched.in(world);
        await stack.setState({ estado: 4, utimestamp: 0 });
        await stack.assertProblems([/never had data/], { wait: 0.05 });
        const dataAfterTheFirstLook = ({ op2 }: { op2: string }) => {
            if (op2 === "all_planned_downtimes") void stack.setState({ estado: 0, utimestamp: now() });
            return undefined;
        };
        await world.proxy.broken(dataAfterTheFirstLook, () => stack.assertProblems([], { wait: 600 }));
        await stack.switchOff(stack.alert);
        await stack.assertProblems([/disabled/], { wait: 600 });
    });

    for (const [kind, pattern] of [
        ["Agent", /^Agent: It is disabled.*up --refresh/],
        ["DataModule", /^DataModule: It is disabled.*up --refresh/],
        ["ModuleAlert", /^ModuleAlert: It is disabled.*up --refresh/],
        ["Group", /^ModuleAlert: Alerts are disabled for its agent's group.*up --refresh/],
    ] as const) {
        it(`reports a ${kind} that is switched off by hand once, and one that the program disables not at all`, async () => {
            const stack = await Watched.in(world);
            const resource = stack.all.find((one) => one.kind === kind)!;
            await stack.switchOff(resource);
            await stack.assertProblems([pattern]);
            if (kind !== "Group")
                await stack.assertProblems([/disabled.*Switch it on in the web console/], {
                    ignoreChanges: ["disabled"],
                });
            if (kind !== "ModuleAlert")
                await stack.assertProblems([/^ModuleAlert: .*disabled.*web console/], { only: [stack.alert] });
            await resource.up({ ...resource.inputs, [kind === "Group" ? "alertsDisabled" : "disabled"]: true });
            await stack.assertProblems([]);
        });
    }

    it("names the server as the one who disabled a module with a name in its OID", async () => {
        const stack = await Watched.in(world);
        await stack.switchOff(
            await stack.add("SnmpModule", { name: "s", agentId: stack.agent.id, oid: "NO-MIB::x.0", community: "c" }),
        );
        await stack.assertProblems([/^SnmpModule: .*no MIB.*snmptranslate -On/]);
    });

    it("reports alerts that cannot fire or have nothing to run", async () => {
        const cases: [Record<string, Inputs>, RegExp[]][] = [
            [{ alert: { actions: [] } }, [/no action to run.*defaultActionId/]],
            [{ alert: { actions: [] }, template: { defaultActionId: 3 } }, []],
            [{ alert: { actions: [{ actionId: 3, fromFiring: 2 }] } }, [/no action to run.*fromFiring/]],
            [{ alert: { actions: [{ actionId: 3, fromFiring: 2 }] }, template: { maxAlerts: 2 } }, []],
            [{ template: { maxAlerts: 0 } }, [/never fires.*maxAlerts/]],
            [{ template: { days: [] } }, [/never fires.*no day/]],
            [{ alert: { actions: [], disabled: true } }, []],
        ];
        for (const [given, expected] of cases) await (await Watched.in(world, given)).assertProblems(expected);
    });

    for (const type of ["quiet", "disable_agents", "disable_agents_alerts", "disable_agent_modules"]) {
        it(`leaves out what a ${type} downtime covers, while it runs`, async () => {
            const stack = await Watched.in(world);
            const at = (seconds: number) => `${wall(now() + seconds).replace(" ", "T")}Z`;
            const targets = type.startsWith("disable_agents")
                ? { agentIds: [stack.agent.id] }
                : { moduleIds: [stack.module.id] };
            const downtime = await created(world, "Downtime", {
                name: world.name(),
                type,
                start: at(-7200),
                end: at(600),
                ...targets,
            });
            await stack.setState({ estado: 3 });
            const off = {
                disable_agents: stack.agent,
                disable_agents_alerts: stack.alert,
                disable_agent_modules: stack.module,
            }[type];
            if (off) await stack.switchOff(off);
            await stack.assertProblems([]);
            await downtime.up({ ...downtime.inputs, end: at(-600) });
            assert.notDeepEqual((await stack.report()).problems, []);
        });
    }

    it("reports what was deleted or renamed", async () => {
        const stack = await Watched.in(world);
        await world.db.remove("talert_template_modules", { id: stack.alert.id! });
        await world.db.update("tagente_modulo", { id_agente_modulo: stack.module.id! }, { nombre: "other" });
        await stack.assertProblems([/^DataModule: Its id now leads to ".* \/ other"/, /^ModuleAlert: It was deleted/]);
    });

    it("fails rather than report on what it cannot read, and says what an account may not list", async () => {
        const stack = await Watched.in(world);
        for (const call of ["tree_agents", "pandora_servers", "all_alert_templates"]) {
            const refusal = ({ op2 }: { op2: string }) => (op2 === call ? LASTING["auth error"] : undefined);
            await assert.rejects(world.proxy.broken(refusal, () => stack.report()));
        }
        await assert.rejects(stack.report({ token: (await world.account([await world.group()])).token }));
        const reader = await world.account(["0"], { agent_edit: 0, alert_management: 0 });
        const { problems, notices } = await stack.report({ token: reader.token });
        assert.deepEqual(problems, []);
        assert.match(notices.join(), /may not list the servers.*may not list the templates/);
    });

    it("prints one cause once, and keeps the console's text inert", async () => {
        const stack = await Watched.in(world);
        for (const name of ["a", "b"]) await stack.add("DataModule", { name, agentId: stack.agent.id });
        await world.db.update(
            "tgrupo",
            { id_grupo: stack.all[0]!.id! },
            { disabled: 1, nombre: stored(`${world.name()} [x](y) "@z"`) },
        );
        const report = await stack.report();
        assert.match(
            formats.text(report),
            /! DataModule ".* \/ a" \(id \d+\)\n! DataModule ".* \/ b" \(id \d+\)\n {4}It has never had data\.\n[^]*Problems in 3 of 5 resources\.\n$/,
        );
        assert.match(formats.markdown(report), /group `\S+ \[x\]\(y\) "@z"`, so/);
        const { checked, problems, ...rest } = JSON.parse(formats.json(report));
        assert.deepEqual(
            [checked, Object.keys(problems[0]), rest],
            [5, ["urn", "kind", "name", "displayName", "id", "problem", "advice"], {}],
        );
    });
});

// These change the list of servers and need the newest value to be theirs, so each has a sandbox to itself.
describe("status: servers", () => {
    let world: World;
    let stack: Watched;
    const NETWORK = { server_type: 1 };
    muteProgress();

    beforeEach(async () => {
        const sandbox = await startSandbox();
        world = new World({ ...sandbox, version: "776", prefix: "t", db: sandboxDatabase(sandbox.db), sandbox });
        world.proxy = await new Proxy(sandbox.url).start();
        stack = await Watched.in(world);
        const ping = await stack.add("NetworkModule", { name: "ping", agentId: stack.agent.id, type: "remote_icmp" });
        await stack.setState({ estado: 0, utimestamp: now() }, ping);
    });
    afterEach(async () => {
        world.proxy.close();
        await world.target.sandbox!.close();
    });

    it("reports a server that is stopped, unless a master takes over", async () => {
        await world.db.update("tserver", NETWORK, { status: 0 });
        await stack.assertProblems([/^NetworkModule: It gets no data: the network server "pandora" is stopped/], {
            wait: 600,
        });
        await world.db.insert("tserver", { ...NETWORK, name: "other", status: 1 });
        await stack.assertProblems([/is stopped/]);
        await world.db.update("tserver", { name: "other" }, { master: 1 });
        await stack.assertProblems([]);
    });

    it("reports a kind of check that has no server", async () => {
        await world.db.remove("tserver", { server_type: 4 });
        await stack.add("PluginModule", { name: "p", agentId: stack.agent.id, pluginId: await world.plugin() });
        await stack.assertProblems([/^PluginModule: It has never had data: no plugin server.*`pluginserver 1`/]);
    });

    it("tells a server that was killed from one in another zone", async () => {
        const behind = -5 * 3600;
        await stack.setState({ last_execution_try: now() - 60, timestamp: wall(now() - 60 + behind) });
        await world.db.update("tserver", {}, { keepalive: wall(now() + behind) });
        await stack.assertProblems([]);
        await world.db.update("tserver", {}, { keepalive: wall(now() + behind - 600) });
        await stack.assertProblems([/data server "pandora" is stopped/, /network server "pandora" is stopped/]);
    });
});

describe("status with the extension", () => {
    const world = useWorld({ extension: true });
    muteProgress();

    const set = (table: string, key: string, { id }: Managed, values: Values) =>
        world.db.update(table, { [key]: id! }, values);

    it("reports what is quiet or on standby once, and has no notice otherwise", async () => {
        const stack = await Watched.in(world, { alert: { standby: false } });
        assert.deepEqual(await stack.report(), { checked: 3, problems: [], notices: [] });
        await set("tagente", "id_agente", stack.agent, { quiet: 1 });
        await set("tagente_modulo", "id_agente_modulo", stack.module, { quiet: 1 });
        await set("talert_template_modules", "id", stack.alert, { standby: 1 });
        await stack.assertProblems([
            /^Agent: It is quiet.* with `quiet: false`/,
            /^DataModule: It is quiet.* with `quiet: false`/,
            /^ModuleAlert: It is on standby.* `pulumi up --refresh`/,
        ]);
        await stack.assertProblems([/on standby/, /Its module is quiet/, /Its agent is quiet/], {
            only: [stack.alert],
        });
    });

    it("only gives a notice of what the stack itself silences", async () => {
        const stack = await Watched.in(world, { module: { quiet: true }, alert: { standby: true } });
        const { problems, notices } = await stack.report();
        assert.deepEqual(problems, []);
        assert.match(notices.join(), /^Declared quiet or on standby.*: "\S+ \/ m", "\S+ \/ m \/ \S+"\.$/);
    });

    it("does not report what a running downtime has made quiet", async () => {
        const stack = await Watched.in(world);
        const window = { start: "2035-01-01T00:00:00Z", end: "2035-01-02T00:00:00Z" };
        const downtime = await stack.add("Downtime", {
            name: world.name(),
            type: "quiet",
            moduleIds: [stack.module.id],
            ...window,
        });
        await set("tagente_modulo", "id_agente_modulo", stack.module, { quiet: 1 });
        await stack.assertProblems([/It is quiet/]);
        await set("tplanned_downtime", "id", downtime, { executed: 1 });
        await stack.assertProblems([]);
    });

    it("knows the servers of WMI and web modules, and misses a deleted action", async () => {
        const stack = await Watched.in(world);
        const agentId = stack.agent.id;
        await stack.add("WmiModule", { name: "w", agentId, query: "SELECT a FROM b" });
        await stack.add("WebModule", { name: "h", agentId, script: "task_begin\nget http://127.0.0.1/\ntask_end" });
        const action = await stack.add("AlertAction", { name: world.name(), commandId: 3 });
        const noServer = [/^WmiModule: .*no wmi server.*`wmiserver 1`/, /^WebModule: .*no web server.*`webserver 1`/];
        await stack.assertProblems(noServer);
        await world.db.remove("talert_actions", { id: action.id! });
        for (const server_type of [6, 9])
            await world.db.insert("tserver", {
                name: world.name(),
                server_type,
                master: 1,
                status: 1,
                keepalive: wall(now() + 86_400),
            });
        await stack.assertProblems([
            /never had data.*WMI client/,
            /never had data.*script/,
            /^AlertAction: It was deleted/,
        ]);
    });

    it("finds the alerts that Pandora Open holds back, and releases them only when asked", async () => {
        const stack = await Watched.in(world);
        const open = world.target.version === "open";
        await set("tagente_modulo", "id_agente_modulo", stack.module, { cps: 0 });
        const held = open ? [/^ModuleAlert: It never fires: .*`cps`.*status --repair/] : [];
        assert.deepEqual(await world.proxy.writesOf(() => stack.assertProblems(held)), []);
        await stack.assertProblems([], { repair: true });
        assert.equal(
            (await world.row("tagente_modulo", { id_agente_modulo: stack.module.id! }))!.cps,
            open ? "-1" : "0",
        );
    });
});
