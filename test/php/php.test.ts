/** What only the PHP file can show. The contract tests run on it too: see docs/testing.md. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { createConnection } from "mysql2/promise";
import { startSandbox } from "../../src/sandbox";
import * as twin from "../../src/sandbox/calls/extension-rules";
import { EXTENSION_TABLES } from "../../src/sandbox/calls/extension-tables";
import { Store, words } from "../../src/sandbox/store/store";
import { ExtensionWire, insert, remove, update } from "../contract/extension-wire";
import { assertHas } from "../contract/wire";
import { type Database, mysqlDatabase, sandboxDatabase } from "../support/database";
import { quick } from "../support/hooks";
import { withSetting } from "../support/target";
import { type StandIn, standIn } from "./stand-in";

const schema = new Store("776");

describe("the extension's PHP", () => {
    let site: StandIn, db: Database, wire: ExtensionWire, file: string, source: string;
    const shipped = { ...EXTENSION_TABLES };

    before(async () => {
        site = await standIn();
        db = mysqlDatabase(site.database);
        wire = new ExtensionWire({ ...site, db, version: "776", prefix: "php" });
        file = join(site.extensions, "pulumi_pandorafms/pulumi_pandorafms.api.php");
        source = readFileSync(file, "utf8");
    });
    afterEach(() => {
        writeFileSync(file, source);
        for (const name of Object.keys(EXTENSION_TABLES)) delete EXTENSION_TABLES[name];
        Object.assign(EXTENSION_TABLES, shipped);
    });
    after(() => db.close());

    const sql = async (statement: string) => {
        const connection = await createConnection(site.database);
        await connection.query(statement).finally(() => connection.end());
    };

    /** Has the PHP and its twin list every verb and column of these tables, so that only the hand-written rules hold. */
    function listEverything(tables: string[]): void {
        const entries = tables.map((name) => {
            const all = [...schema.columns(name).values()];
            const pairs: Record<string, string[]> = {
                tagent_custom_data: ["id_field", "id_agent"],
                ttag_module: ["id_tag", "id_agente_modulo"],
            };
            const key = pairs[name] ?? [all[0]!.name];
            const formOf = (type: string) =>
                type === "id" ? "read" : /^([iu]\d+|double)$/.test(type) ? "number" : "text";
            const columns = Object.fromEntries(all.map((column) => [column.name, formOf(column.type)]));
            EXTENSION_TABLES[name] = { key, verbs: ["insert", "update", "delete"], columns };
            const forms = ["read", "number", "text"].map(
                (form) =>
                    `'${form}' => '${Object.keys(columns)
                        .filter((one) => columns[one] === form)
                        .join(" ")}'`,
            );
            return `'${name}' => ['key' => '${key.join(" ")}', 'verbs' => 'insert update delete', ${forms.join()}]`;
        });
        const list = `const PULUMI_TABLES = [${entries.join()}];`;
        writeFileSync(file, source.replace(/\/\/ BEGIN GENERATED[^]*\/\/ END GENERATED/, list));
    }

    it("has the same hand-written rules as its twin, and prints nothing when it is only loaded", () => {
        const constants = Object.keys(twin).map((name) => `'${name}' => PULUMI_${name}`);
        const script = `require $argv[1]; require $argv[2]; echo json_encode([${constants.join()}]);`;
        const printed = execFileSync("php", ["-r", script, file, join(site.extensions, "pulumi_pandorafms.php")]);
        const tidy = (json: string) =>
            JSON.parse(json, (_, value) => (typeof value === "string" ? words(value) : value));
        assert.deepEqual(tidy(String(printed)), tidy(JSON.stringify(twin)));
    });

    // This comes early, while the two databases are still alike.
    it("answers and writes as its twin does, on every table that has rules", async () => {
        const tables = Object.keys(twin.RULES);
        listEverything(tables);
        const sandbox = await startSandbox({ as: "776" });
        const other = new ExtensionWire({ ...sandbox, db: sandboxDatabase(sandbox.db), version: "776", prefix: "php" });
        const everything = schema.tableNames().filter((table) => !["tsesion", "tserver"].includes(table));
        for (const n of [1, 2, 3]) {
            const rows = {
                tagente: { id_agente: n, id_grupo: 2 },
                tagente_modulo: { id_agente_modulo: n, id_agente: n, id_modulo: 1, delete_pending: Number(n === 3) },
                tagente_estado: { id_agente_estado: n, id_agente_modulo: n, utimestamp: n - 1 },
                tplanned_downtime: { id: n, executed: Number(n === 3) },
                tplanned_downtime_agents: { id: n, id_downtime: n, id_agent: n },
                talert_template_modules: { id: n, id_agent_module: n, id_alert_template: n },
                tevent_filter: { id_filter: n },
                tcategory: { id: n },
            };
            for (const [table, row] of Object.entries(rows))
                for (const one of [db, other.db]) await one.insert(table, row);
        }
        // Both copy the twin's rows, since other tests and the salt of a password make them differ.
        const connection = await createConnection(site.database);
        await connection.query("SET foreign_key_checks = 0");
        for (const table of everything) {
            await connection.query(`TRUNCATE ${table}`);
            for (const row of sandbox.db.select(table)) await connection.query(`INSERT INTO ${table} SET ?`, [row]);
        }
        await connection.end();

        const governed = words(JSON.stringify([twin.RULES, twin.LINKS]).replace(/\\n|\W/g, " "));
        const id = fc.constantFrom("1", "1", "2", "2", "3", "0", "4", "6");
        const changeOf = (table: string) => {
            const { key, columns } = EXTENSION_TABLES[table]!;
            const value = (column: string) =>
                columns[column] !== "text"
                    ? id
                    : column === "date"
                      ? fc.constant("2030-01-01")
                      : fc.constantFrom("admin", "Admin", "1,2", "2", "");
            const cells = (names: string[]) => Object.fromEntries(names.map((column) => [column, value(column)]));
            const chosen = Object.keys(columns).filter(
                (one) => columns[one] !== "read" && [...governed, "id_modulo"].includes(one),
            );
            const [row, some] = [fc.record(cells(key)), fc.subarray(chosen, { maxLength: Math.min(2, chosen.length) })];
            const links = chosen.filter((one) => one.startsWith("id_") || ["name", "date"].includes(one));
            return fc.oneof(
                some.chain((names) => fc.record(cells([...links, ...names]))).map((values) => insert(table, values)),
                fc
                    .tuple(
                        row,
                        some.chain((names) => fc.record(cells(names))),
                    )
                    .map(([at, values]) => update(table, at, values)),
                row.map((at) => remove(table, at)),
            );
        };
        const seed = Number(process.env.PANDORA_TEST_SEED ?? 1);
        const outcomes = new Set<string | undefined>();
        try {
            for (const change of fc.sample(fc.constantFrom(...tables).chain(changeOf), {
                seed,
                numRuns: quick ? 400 : 2000,
            })) {
                const request = { changes: [change] };
                const answer = await wire.call("write", request);
                assert.deepEqual([change, await other.call("write", request)], [change, answer]);
                outcomes.add(answer.refused);
            }
            const sorted = async (one: Database, table: string) =>
                (await one.select(table)).map((row) => JSON.stringify(row)).sort();
            for (const table of everything)
                assert.deepEqual(await sorted(other.db, table), await sorted(db, table), table);
        } finally {
            await sandbox.close();
        }
        for (const outcome of [undefined, "invalid", "gone", "taken", "inUse", "protected"])
            assert.ok(outcomes.has(outcome), outcome);
    });

    it("keeps credentials and settings out of reach, and bare rows of agents, even if the list names them", async () => {
        listEverything(["tusuario", "tconfig", "tagente", "tserver"]);
        const { tables } = await wire.result("hello");
        const verbs = Object.entries<any>(tables).map(([name, table]) => `${name}:${table.verbs}`);
        assert.deepEqual(verbs, ["tusuario:update", "tagente:update", "tserver:"]);
        const [user] = await wire.read("tusuario");
        assert.deepEqual(
            Object.keys(user!).filter(
                (column) => /password|token|_pass$/.test(column) && !/^(force|last)/.test(column),
            ),
            [],
        );
        assert.equal((await wire.call("read", { queries: [{ table: "tconfig" }] })).refused, "invalid");
        await wire.refuses(/^invalid/, update("tusuario", { id_user: "admin" }, { password: "x" }));
        await wire.refuses(/^invalid/, update("tusuario", { id_user: "admin" }, {}, { api_token: site.token }));
        await wire.refuses(/^invalid/, update("tconfig", { id_config: "1" }, { value: "x" }));
    });

    it("lets no group be below itself", async () => {
        listEverything(["tgrupo"]);
        const top = await wire.group();
        const below = await wire.group({ parent: await wire.group({ parent: top }) });
        await wire.refuses(
            /^invalid: A group cannot be below itself/,
            update("tgrupo", { id_grupo: top }, { parent: below }),
        );
        await wire.write(update("tgrupo", { id_grupo: below }, { parent: top }));
    });

    it("stops while the extension manager has moved its first file away", async () => {
        const entry = join(site.extensions, "pulumi_pandorafms.php");
        renameSync(entry, `${entry}.away`);
        try {
            for (const name of ["hello", "read", "write"] as const)
                assert.equal((await wire.call(name)).refused, "disabled");
        } finally {
            renameSync(`${entry}.away`, entry);
        }
        await wire.result("hello");
    });

    it("encrypts a password if the console does, but not a web module's number of requests", async () => {
        const agent = await wire.agent();
        const plugin_pass = "p&#x20;&amp;&quot;w";
        await withSetting(db, "encrypt_passwords", "1", async () => {
            for (const id_modulo of [6, 7]) {
                const key = { id_agente_modulo: await wire.module(agent, wire.name(), { id_modulo }) };
                await wire.write(
                    update("tagente_modulo", key, { plugin_pass }),
                    update("tagente_modulo", key, {}, { plugin_pass }),
                );
                const stored = id_modulo === 7 ? plugin_pass : `cipher:${Buffer.from(plugin_pass).toString("hex")}`;
                assertHas(await wire.row("tagente_modulo", key), { plugin_pass: stored });
                assertHas((await wire.read("tagente_modulo", key))[0], { plugin_pass });
            }
        });
    });

    it("pages a large table within PHP's default memory", async () => {
        const { id: id_agente } = await wire.agent();
        await sql(
            `INSERT INTO tagente_modulo (id_agente, nombre, plugin_pass) SELECT ${id_agente}, seq, 'x' FROM seq_1_to_25000`,
        );
        const names: unknown[] = [];
        for (
            let after: string[] | undefined, rows;
            (rows = await wire.read("tagente_modulo", { id_agente }, after)).length;
        ) {
            assert.ok(rows.length <= 10_000);
            names.push(...rows.map(({ nombre }) => nombre));
            after = [rows.at(-1)!.id_agente_modulo!];
        }
        assert.deepEqual(
            names,
            Array.from({ length: 25_000 }, (_, at) => String(at + 1)),
        );
        await db.remove("tagente_modulo", { id_agente });
    });

    it("refuses a value that does not fit under a strict SQL mode too, without quoting it", async () => {
        const id = await wire.action();
        await sql("SET GLOBAL sql_mode = 'STRICT_ALL_TABLES'");
        try {
            await wire.refuses(
                /^unfit: \D*(\d{4}\.)?$/,
                update("talert_actions", { id }, { action_threshold: "99999999999" }),
            );
        } finally {
            await sql("SET GLOBAL sql_mode = ''");
        }
    });

    it("says that it is busy while another write holds the lock", async () => {
        writeFileSync(file, source.replace("PULUMI_LOCK_SECONDS = 10", "PULUMI_LOCK_SECONDS = 0"));
        const connection = await createConnection(site.database);
        await connection.query("DO GET_LOCK(CONCAT('pulumi_', MD5(DATABASE())), 0)");
        await wire.refuses(/^busy/, insert("tplugin", { name: wire.name() })).finally(() => connection.end());
    });
});
