/** A generated project, deployed to an empty console as its README says. Both consoles are sandboxes. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { run, succeeded } from "../../scripts/engine/stack";
import { type Sandbox, type SandboxVersion, startSandbox } from "../../src/sandbox";
import { sandboxDatabase } from "../support/database";
import { codeOf, filesIn, generated } from "../support/generated";
import { command, folder, installation, Project } from "../support/project";
import { stored, World } from "../support/world";

const envOf = ({ url, token }: Sandbox) => ({ PANDORA_URL: url, PANDORA_TOKEN: token });

describe("a generated project on another console", () => {
    let [source, empty]: Sandbox[] = [];

    beforeEach(async () => {
        const version = (process.env.PANDORA_TEST_AS ?? "776") as SandboxVersion;
        [source, empty] = [await startSandbox({ as: version }), await startSandbox({ as: version })];
        const db = sandboxDatabase(source.db);
        const world = new World({ ...source, version, prefix: "t", db, sandbox: source });

        await db.update("talert_templates", { id: 1 }, { max_alerts: 7 });
        const id_alert_command = await db.insert("talert_commands", {
            name: "Chat",
            command: stored("chat '_field1_'; true"),
            fields_descriptions: '["Token","To","Where"]',
        });
        const id_alert_action = await db.insert("talert_actions", {
            ...{ name: "Ops", id_alert_command, field1: "s3cret-token", field2: "ops@example.com" },
            ...{ field3: "https://chat.example.com/s3cret-hook", field4: "s3cret-word", field5: stored("It is down") },
        });
        const id_plugin = await world.plugin("Own");
        const { macros } = (await world.row("tplugin", { id: id_plugin }))!;
        await db.update(
            "tplugin",
            { id: id_plugin },
            { macros: macros!.replace('"","hide":"1"', '"s3cret-default","hide":"1"') },
        );
        const fields = {
            "s3cret-value": await db.insert("tagent_custom_fields", { name: "Door", is_password_type: 1 }),
            "s3cret-key": await db.insert("tagent_custom_fields", { name: stored("API key") }),
            "R-12": await db.insert("tagent_custom_fields", { name: "Rack" }),
        };
        const id_downtime = await db.insert("tplanned_downtime", {
            ...{ name: "Night", description: "", id_user: "admin", type_downtime: "quiet" },
            ...{ type_execution: "once", date_from: 2_000_000_000, date_to: 2_100_000_000 },
        });
        for (const [at, nombre] of ["a", "b", "c"].entries()) {
            const direccion = `192.0.2.${at}`;
            const id_agent = await world.agent({ nombre, direccion, id_grupo: 2, intervalo: 60 });
            await db.insert("tplanned_downtime_agents", { id_downtime, id_agent, all_modules: 0 });
            const ping = { nombre: "Ping", id_modulo: 2, id_tipo_modulo: 7, ip_target: direccion, module_interval: 60 };
            const wmi = { nombre: "RAM", id_modulo: 6, snmp_oid: stored("SELECT A FROM B"), ip_target: direccion };
            for (const values of at === 2 ? [wmi] : [wmi, ping]) {
                const id_agent_module = await world.module(id_agent, values);
                const alert = await db.insert("talert_template_modules", { id_agent_module, id_alert_template: 1 });
                await db.insert("talert_template_module_actions", { id_alert_template_module: alert, id_alert_action });
                await db.insert("tplanned_downtime_modules", { id_downtime, id_agent, id_agent_module });
            }
            if (at > 0) continue;
            for (const [description, id_field] of Object.entries(fields))
                await db.insert("tagent_custom_data", { id_agent, id_field, description });
            for (const step of ["check_string Welcome", "http_auth_user u\nhttp_auth_pass s3cret-web"]) {
                const script = stored(`task_begin\nget https://example.com/\n${step}\ntask_end`);
                await world.module(id_agent, {
                    id_modulo: 7,
                    id_tipo_modulo: 31,
                    plugin_parameter: script,
                    plugin_pass: "1",
                });
            }
        }
        await db.insert("tusuario", { id_user: "ana", password: "x" });
    });
    afterEach(() => Promise.all([source!.close(), empty!.close()]));

    async function written(extension = false): Promise<string> {
        const out = join(folder("copy", await installation()), "project");
        return (await generated({ ...envOf(source!), PANDORA_EXTENSION: String(extension) }, { out })).out;
    }
    const preflight = ({ dir, stack }: Project) => command(["preflight", "--stack", stack.name], stack.env, dir);
    const rows = (table: string) => sandboxDatabase(empty!.db).select(table);

    it("keeps every credential out of the code, and plain values in it", async () => {
        const { files, stdout } = await generated({ ...envOf(source!), PANDORA_EXTENSION: "true" });
        assert.doesNotMatch(stdout + Object.values(files).join(), /s3cret/);
        assert.equal(files["secrets.ts"]!.match(/requireSecret/g)!.length, 7);
        for (const plain of ["ops@example.com", "It is down", '2: "53"', "R-12", "check_string Welcome"])
            assert.ok(codeOf(files).includes(plain), plain);
        assert.match(files["Pulumi.yaml"]!, /pandorafms:extension: true/);
        assert.doesNotMatch(stdout, /it would also write/);
        assert.match((await generated(envOf(source!))).stdout, /it would also write:\n( {2}.*\n)* {2}3 WMI modules/);
    });

    it("deploys without the extension once all that preflight names is there, and keeps stock objects @full", async () => {
        const copy = await Project.open(await written(), envOf(empty!));
        const { code, stdout } = await preflight(copy);
        assert.equal(code, 2);
        assert.match(stdout, /^Missing .*\n.*"Ops".*\n.*"a \/ RAM", "b \/ RAM", "c \/ RAM".*\n.*"ana".*anaPassword\n$/);

        await sandboxDatabase(empty!.db).insert("talert_actions", { name: "Ops", id_alert_command: 1 });
        await copy.config("skipLeftOut", "true");
        await copy.config("anaPassword", "new", "--secret");
        succeeded(await preflight(copy));
        await copy.up();
        assert.deepEqual(
            [(await rows("talert_template_modules")).length, (await rows("tplanned_downtime_modules")).length],
            [2, 2],
        );

        succeeded(await copy.stack.pulumi(["state", "unprotect", "--all", "--yes"]));
        await copy.destroy();
        assert.equal((await rows("talert_templates")).find(({ id }) => id === "1")!.max_alerts, "7");
        assert.deepEqual(
            [(await rows("tagente")).length, (await rows("tgrupo")).some(({ nombre }) => nombre === "Servers")],
            [0, true],
        );
    });

    it("deploys whole with the extension and the secrets that generate has stored @full", async () => {
        const copy = await Project.open(await written(true), envOf(empty!));
        const args = ["generate", "--out", copy.dir, "--force", "--store-secrets", copy.stack.name];
        succeeded(await command(args, { ...copy.stack.env, ...envOf(source!), PANDORA_EXTENSION: "true" }));
        assert.doesNotMatch(Object.values(filesIn(copy.dir)).join(), /s3cret/);
        succeeded(await run(join(await installation(), "node_modules/.bin/tsc"), ["--noUnusedLocals"], copy.dir));
        await copy.config("anaPassword", "new", "--secret");

        empty!.extension.state = "absent";
        assert.match((await preflight(copy)).stdout, /^Missing .*\n {2}- The console extension is not installed.*\n$/);
        empty!.extension.state = "installed";
        succeeded(await preflight(copy));
        await copy.up();
        const tables = await Promise.all(
            ["talert_actions", "tplugin", "tagent_custom_data", "tagente_modulo"].map(rows),
        );
        assert.equal(new Set(JSON.stringify(tables).match(/s3cret-\w+/g)).size, 7);
        assert.equal((await rows("talert_template_modules")).length, 5);
        assert.doesNotMatch(await copy.exported(), /s3cret/);
    });
});
