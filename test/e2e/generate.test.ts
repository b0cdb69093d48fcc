/** An old console, filled through its database and with awkward names, becomes a project that adopts it. */
import assert from "node:assert/strict";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run, succeeded } from "../../scripts/engine/stack";
import { kinds } from "../../src/resources";
import { filesIn } from "../support/generated";
import { command, folder, installation, Project } from "../support/project";
import { stored, useWorld } from "../support/world";

describe("generate", () => {
    const world = useWorld();
    const ids: Record<string, string> = {};
    let top: string;

    async function generate(...args: string[]) {
        const out = join(folder("generated", await installation()), "project");
        const result = succeeded(await command(["generate", "--out", out, ...args], world.env));
        return { out, stdout: result.stdout, files: filesIn(out) };
    }

    before(async () => {
        const { db } = world;
        const named = (awkward: string) => stored(`${awkward} ${world.name()}`);
        top = `${world.name()} "Top" é`;
        ids.top = await world.group({
            nombre: stored(top),
            description: stored("Line 1\r\n`${x}` */ \\ \u2028"),
            icon: "",
        });
        const left = await world.group({
            nombre: named("class"),
            parent: ids.top,
            password: stored(stored("s3cret-group")),
        });
        const right = await world.group({ nombre: named("日本語 ../.."), parent: ids.top });

        const outside = await world.agent({ nombre: named("outside") });
        const old = await world.agent({
            nombre: named("9 lives"),
            id_grupo: left,
            server_name: "",
            id_os: 77,
            intervalo: 0,
            id_parent: 999999,
        });
        const far = await world.agent({ nombre: named("Añ's"), id_grupo: right, id_parent: old, alias: "" });
        // Its parent is in the other group's file, which already imports this one.
        const near = await world.agent({
            nombre: "ab".repeat(32).replace(/^.{6}/, world.target.prefix.slice(1)),
            alias: named("Self-made"),
            id_grupo: left,
            id_parent: far,
        });
        await world.agent({ id_grupo: right, id_parent: outside, os_version: "12" });
        await db.insert("tgis_data_status", {
            tagente_id_agente: far,
            stored_latitude: 1.5,
            stored_longitude: -2,
            stored_altitude: 0,
            current_latitude: 1.5,
            current_longitude: -2,
            current_altitude: 0,
        });

        const id_module_group = await db.insert("tmodule_group", { name: named("Mg") });
        const ping = await world.module(old, {
            nombre: stored("Ping (ms) "),
            id_modulo: 2,
            id_tipo_modulo: 7,
            min_critical: 0.5,
            id_module_group,
            snmp_community: "public",
            tcp_port: 5,
        });
        await world.module(old, {
            nombre: "default",
            id_modulo: 2,
            id_tipo_modulo: 9,
            tcp_port: 22,
            ip_target: "auto",
            id_module_group: 1,
            history_data: 0,
        });
        const load = await world.module(far, {
            nombre: stored("50% 'load'"),
            module_interval: 0,
            module_macros: Buffer.from('{"_a_":"b&#x20;c"}').toString("base64"),
        });
        for (const agent of [old, far])
            await world.module(agent, {
                nombre: "Uptime",
                id_modulo: 2,
                id_tipo_modulo: 15,
                tcp_send: agent === old ? "" : "2c",
                snmp_oid: ".1",
                snmp_community: "s3cret-community",
            });
        await world.module(near, {
            nombre: "v3",
            id_modulo: 2,
            id_tipo_modulo: 17,
            tcp_send: "3",
            snmp_oid: ".1",
            plugin_user: "u",
            plugin_pass: stored("s3cret v3"),
            plugin_parameter: "MD5",
            custom_string_2: "s3cret-privacy",
        });
        const id_plugin = await world.plugin();
        const macros = (await world.row("tplugin", { id: id_plugin }))!
            .macros!.replace('"value":""', '"value":"db1"')
            .replace('"value":"","hide":"1"', '"value":"s3cret-field","hide":"1"');
        await world.module(near, { nombre: "DB", id_modulo: 4, id_plugin, macros });

        ids.wmi = await world.module(old, { nombre: "WMI", id_modulo: 6 });
        ids.percent = await world.module(old, { nombre: stored("% used") });
        ids.raw = await world.module(old, { nombre: "stored raw" });
        ids.slash = await world.agent({ nombre: named("a/b"), id_grupo: left });
        await world.module(ids.slash, { nombre: "Kept" });
        const twin = named("twin");
        ids.twin = await world.agent({ nombre: twin, id_grupo: left });
        await world.agent({ nombre: twin, id_grupo: left });

        const template = await world.template({
            name: named("Größe > 5"),
            description: stored("One\r\ntwo"),
            type: "regex",
            value: "^\\d+'$",
            id_group: ids.top,
            id_alert_action: 1,
            schedule: '{"monday":[]}',
            field3: stored("<b>x</b>; y"),
        });
        for (const [id_agent_module, id_alert_template] of [
            [ping, template],
            [load, "1"],
            [ids.wmi, "1"],
        ] as const) {
            const id_alert_template_module = await db.insert("talert_template_modules", {
                id_agent_module,
                id_alert_template,
                disabled: Number(id_agent_module === load),
            });
            if (id_agent_module === ping)
                await db.insert("talert_template_module_actions", {
                    id_alert_template_module,
                    id_alert_action: 5,
                    fires_min: 1,
                    fires_max: 3,
                });
        }
        await db.insert("talert_commands", {
            name: named("Cmd"),
            command: stored("a; b"),
            fields_descriptions: '["To",""]',
        });
        await db.insert("talert_special_days", {
            date: `${3000 + Math.floor(Math.random() * 6000)}-02-03`,
            day_code: 8,
            id_group: left,
            description: named("Day"),
        });
        const id_downtime = await db.insert("tplanned_downtime", {
            name: named("Night"),
            description: "",
            id_user: "admin",
            id_group: left,
            type_downtime: "quiet",
            type_execution: "periodically",
            type_periodicity: "weekly",
            monday: 1,
            periodically_time_from: "01:00:00",
            periodically_time_to: "02:00:30",
        });
        await db.insert("tplanned_downtime_agents", { id_downtime, id_agent: old, all_modules: 0 });
        await db.insert("tplanned_downtime_modules", { id_downtime, id_agent: old, id_agent_module: ping });

        ids.paused = await world.agent({ id_grupo: right, disabled: 1 });
        const running = await db.insert("tplanned_downtime", {
            name: named("Now"),
            description: "",
            id_user: "admin",
            type_downtime: "disable_agents",
            type_execution: "once",
            date_from: 1000,
            date_to: 2_100_000_000,
        });
        await db.insert("tplanned_downtime_agents", { id_downtime: running, id_agent: ids.paused });

        const tag = await db.insert("ttag", { name: named("#tag") });
        await db.insert("tagent_custom_fields", { name: named("Cf"), is_password_type: 1 });
        await db.insert("tevent_response", {
            name: named("Resp"),
            type: "url",
            target: stored("https://example.com/?a=1&b"),
            id_group: right,
        });
        const filter = await db.insert("tevent_filter", {
            id_name: named("Filter"),
            id_group_filter: left,
            severity: -1,
            id_agent: far,
            pagination: 20,
            tag_with: stored(`["${tag}"]`),
        });
        const { login } = await world.account([left, "0"]);
        await db.update("tusuario", { id_user: login }, { default_event_filter: filter, section: "Default" });
        if (world.target.version !== "enterprise") return;

        const id_collection = await db.insert("tcollection", { name: named("Files"), short_name: "fc_1" });
        await db.insert("tmodule_inventory", { name: named("Inv"), id_os: 1, data_format: "A;B" });
        const id_policy = await db.insert("tpolicies", { name: named("Policy"), id_group: left });
        const id_policy_module = await db.insert("tpolicy_modules", {
            id_policy,
            name: stored("Up time"),
            id_module: 2,
            id_tipo_modulo: 15,
            tcp_send: "1",
            snmp_oid: ".1",
            snmp_community: "s3cret-community",
        });
        await db.insert("tpolicy_alerts", { id_policy, id_policy_module, id_alert_template: template });
        await db.insert("tpolicy_agents", { id_policy, id_agent: far });
        ids.linked = await world.module(far, { nombre: stored("Up time"), id_modulo: 2, id_tipo_modulo: 15 });
        await db.insert("tpolicy_collections", { id_policy, id_collection });
    });

    /** The value of each config key, found as a person would: by the object that the project's notes name. */
    const VALUES: [RegExp, string][] = [
        [/community of/, "s3cret-community"],
        [/password of the group/, "s3cret-group"],
        [/authPassword of/, "s3cret v3"],
        [/field 3 of/, "s3cret-field"],
    ];

    async function adoptsWithoutAWrite({ out, files, stdout }: Awaited<ReturnType<typeof generate>>) {
        assert.doesNotMatch(stdout + Object.values(files).join(), /s3cret/);
        succeeded(await run(join(await installation(), "node_modules/.bin/tsc"), ["--noUnusedLocals"], out));
        const project = await Project.open(out, world.env);
        for (const [, about, key] of files["secrets.ts"]!.matchAll(/^\/\/ (.*)\n.*requireSecret\("(\w+)"\)/gm)) {
            assert.ok(stdout.includes(`pulumi config set --secret ${key}\n`));
            await project.config(key!, VALUES.find(([pattern]) => pattern.test(about!))![1], "--secret");
        }
        assert.deepEqual(await world.proxy.writesOf(() => project.up()), []);
        succeeded(await project.stack.refresh({ expectNoChanges: true }));
        const drift = await project.drift();
        assert.equal(drift.code, 0, drift.output);
        return Object.values(await project.resources());
    }

    it("writes a whole console as a project that type-checks and adopts every kind without a write @full", async function () {
        // On a console that holds other people's objects, only the run's own groups are taken.
        if (
            (await world.db.select("tagente")).some(
                ({ alias, nombre }) => !`${alias}${nombre}`.includes(world.target.prefix),
            )
        )
            this.skip();
        const resources = await adoptsWithoutAWrite(await generate());
        const withoutExtension = kinds.filter(({ requires }) => !requires?.extension);
        const expected = withoutExtension.filter(({ name, requires }) =>
            requires?.enterprise
                ? world.target.version === "enterprise"
                : name !== "CustomField" || world.target.version !== "772",
        );
        assert.deepEqual(
            [...new Set(resources.map(({ type }) => type.split(":").at(-1)))].sort(),
            expected.map(({ name }) => name).sort(),
        );
        assert.ok(resources.every((resource) => resource.protect));
        const kept = resources.filter(({ retainOnDelete }) => retainOnDelete).map(({ inputs }) => inputs.name);
        assert.deepEqual(kept.sort(), ["Critical condition", "General"]);
    });

    it("takes a group with those inside it, looks up the rest, and lists what it leaves out @full", async () => {
        const generated = await generate("--group", top, "--no-protect");
        const { files, stdout } = generated;
        assert.equal(Object.keys(files).filter((path) => path.startsWith("groups/")).length, 3);
        assert.match(files["lookups.ts"]!, /getAlertTemplateOutput\(\{ name: "Critical condition" \}\)/);
        // Only the agent outside the group and the one that was left out are looked up, also across a circle of files.
        const agents = [
            ...Object.values(files)
                .join()
                .matchAll(/getAgentOutput\(\{ name: "(\S+)/g),
        ];
        assert.deepEqual(agents.map(([, name]) => name).sort(), ["a/b", "outside"]);
        assert.match(Object.values(files).join(), /getModuleOutput\(\{\s+agentId: agent9Lives\w+\.id,\s+name: "WMI"/);
        assert.match(Object.values(files).join(), /fields: \{ 1: "db1", 3: \w+ \}/);
        assert.doesNotMatch(Object.values(files).join(), /interval: 300|history: true|osVersion/);
        const reasons = {
            wmi: "the API cannot create",
            percent: 'name starts with "%"',
            raw: "its name is stored in a form",
            slash: "name holds one of",
            twin: "it shares its name",
            paused: "disabled is taken for the server",
        };
        for (const [key, reason] of Object.entries(reasons))
            assert.ok(
                stdout.includes(`(id ${ids[key]}): ${reason}`) && files["README.md"]!.includes(reason),
                `${key} in ${stdout}`,
            );
        if (ids.linked) assert.ok(stdout.includes(`(id ${ids.linked}): it comes from policy`));
        assert.ok((await adoptsWithoutAWrite(generated)).every((resource) => !resource.protect));
    });

    it("takes only the chosen kinds @full", async () => {
        const { files } = await generate("--group", top, "--kind", "snmp-module");
        assert.deepEqual(
            [
                ...new Set(
                    Object.values(files)
                        .join()
                        .match(/new pandora\.\w+/g),
                ),
            ],
            ["new pandora.SnmpModule"],
        );
    });

    it("gives the same bytes twice, and overwrites nothing without --force", async () => {
        const [first, second] = [await generate("--group", top), await generate("--group", top)];
        assert.deepEqual(second.files, first.files);
        writeFileSync(join(first.out, "index.ts"), "mine");
        const again = (...args: string[]) =>
            command(["generate", "--out", first.out, "--group", top, ...args], world.env);
        const refused = await again();
        assert.deepEqual(
            [refused.code, /Nothing was written.* --force/.test(refused.output), filesIn(first.out)["index.ts"]],
            [1, true, "mine"],
        );
        succeeded(await again("--force"));
        assert.deepEqual(filesIn(first.out), first.files);
    });

    it("writes nothing for a group or a kind that does not exist", async () => {
        const out = join(folder("none"), "project");
        for (const [args, message] of [
            [["--group", "Servrs"], /Nearest: "Servers"/],
            [["--kind", "Host"], /no kind "Host"\. Use one of Group/],
        ] as const) {
            const { code, output } = await command(["generate", "--out", out, ...args], world.env);
            assert.deepEqual([code, message.test(output), existsSync(out)], [1, true, false], output);
        }
    });
});
