/**
 * The console that the tests run against.
 *
 * By default that is a sandbox, of the version in PANDORA_TEST_AS (776 if unset). With PANDORA_TEST_LIVE=1 it is the
 * console in PANDORA_URL and PANDORA_TOKEN, whose database is in PANDORA_TEST_DB. Tests put `prefix` in the name of
 * everything they create, and those rows are removed when the run ends. PANDORA_TEST_AS=php is the extension's PHP
 * behind a stand-in, which serves no other call.
 */
import { randomBytes } from "node:crypto";
import { type Sandbox, type SandboxVersion, startSandbox } from "../../src/sandbox";
import { standIn } from "../php/stand-in";
import { type Database, mysqlDatabase, sandboxDatabase } from "./database";

export const live: boolean = process.env.PANDORA_TEST_LIVE === "1";

export interface Target {
    url: string;
    token: string;
    version: SandboxVersion;
    /** Random lower-case letters and digits, starting with a letter. */
    prefix: string;
    /** Absent on a live console without PANDORA_TEST_DB. */
    db: Database | undefined;
    /** Absent on a live console. */
    sandbox: Sandbox | undefined;
}

export type TargetWithDatabase = Target & { db: Database };

let started: Promise<Target> | undefined;

/** The one target of this process. */
export function target(): Promise<Target> {
    return (started ??= start());
}

/** Call inside a `describe`. The object returned is filled before the suite's own hooks and tests run. */
export function useTarget(): TargetWithDatabase {
    const filled = {} as TargetWithDatabase;
    before(async function () {
        Object.assign(filled, await target());
        if (filled.db) return;
        console.log(`    Skipping "${this.test?.parent?.title}": it needs the console's database in PANDORA_TEST_DB.`);
        this.skip();
    });
    return filled;
}

/**
 * Runs `body` while a setting of the console (a row of `tconfig`) has the given value, then puts it back. The setting
 * holds for everyone who uses that console.
 */
export async function withSetting<T>(db: Database, token: string, value: string, body: () => Promise<T>): Promise<T> {
    const [before] = await db.select("tconfig", { token });
    if (before) await db.update("tconfig", { token }, { value });
    else await db.insert("tconfig", { token, value });
    try {
        return await body();
    } finally {
        if (before) await db.update("tconfig", { token }, { value: before.value ?? null });
        else await db.remove("tconfig", { token });
    }
}

/** Runs `body` while the console is a node that a Metaconsole manages. Open has no such mode and ignores it. */
export function asCentralizedNode<T>(db: Database, body: () => Promise<T>): Promise<T> {
    return withSetting(db, "centralized_management", "1", body);
}

/** For each table that tests fill: its key, and the columns that can hold the prefix. */
const NAMED: Record<string, [key: string, ...names: string[]]> = {
    tpolicies: ["id", "name"],
    tcollection: ["id", "name"],
    tmodule_inventory: ["id_module_inventory", "name"],
    tplanned_downtime: ["id", "name", "description"],
    tcluster: ["id", "name"],
    tevento: ["id_evento", "evento"],
    tagente: ["id_agente", "nombre", "alias"],
    talert_templates: ["id", "name"],
    talert_actions: ["id", "name"],
    talert_commands: ["id", "name"],
    talert_special_days: ["id", "description"],
    talert_calendar: ["id", "name"],
    tusuario_perfil: ["id_up", "id_usuario"],
    tusuario: ["id_user", "id_user"],
    tperfil: ["id_perfil", "name"],
    ttag: ["id_tag", "name"],
    tmodule_group: ["id_mg", "name"],
    tagent_custom_fields: ["id_field", "name"],
    tevent_response: ["id", "name"],
    tevent_filter: ["id_filter", "id_name"],
    tplugin: ["id", "name"],
    tcategory: ["id", "name"],
    tserver: ["id_server", "name"],
    tconfig_os: ["id_os", "name"],
    tgrupo: ["id_grupo", "nombre"],
};

/** The rows that go with a row, where no foreign key takes them along: "table.column" holds its key. */
const DEPENDENTS: Record<string, string[]> = {
    tpolicies: ["modules", "agents", "groups", "plugins", "queue"].map((part) => `tpolicy_${part}.id_policy`),
    tgrupo: ["tagente.id_grupo", "tusuario_perfil.id_grupo", "tevento.id_grupo"],
    tagente: ["tagente_modulo.id_agente", "taddress_agent.id_agent", "tevento.id_agente"],
    tagente_modulo: ["tagente_estado", "tagente_datos", "tagente_datos_string", "ttag_module"].map(
        (table) => `${table}.id_agente_modulo`,
    ),
    tperfil: ["tusuario_perfil.id_perfil"],
    ttag: ["ttag_module.id_tag"],
};

/** Removes every row under this run's prefix from the database. Runs by itself after the last test. */
export async function sweep(): Promise<void> {
    const { db, prefix, version } = await target();
    if (!db) return;
    const remove = async (table: string, column: string, value: string): Promise<void> => {
        const dependents = DEPENDENTS[table] ?? [];
        for (const row of dependents.length > 0 ? await db.select(table, { [column]: value }) : []) {
            for (const [child, link] of dependents.map((dependent) => dependent.split("."))) {
                await remove(child!, link!, row[NAMED[table]?.[0] ?? "id_agente_modulo"]!);
            }
        }
        await db.remove(table, { [column]: value });
    };
    for (const [table, [key, ...names]] of Object.entries(NAMED)) {
        if (version === "open" && ["tpolicies", "tcollection"].includes(table)) continue;
        for (const row of await db.select(table)) {
            if (names.some((name) => row[name]?.toLowerCase().includes(prefix))) await remove(table, key, row[key]!);
        }
    }
}

async function start(): Promise<Target> {
    const prefix = `t${randomBytes(3).toString("hex")}`;
    if (!live && process.env.PANDORA_TEST_AS === "php") {
        const { url, token, database } = await standIn();
        return { url, token, version: "776", prefix, db: mysqlDatabase(database), sandbox: undefined };
    }
    if (!live) {
        const version = (process.env.PANDORA_TEST_AS ?? "776") as SandboxVersion;
        const sandbox = await startSandbox({ as: version });
        return { url: sandbox.url, token: sandbox.token, version, prefix, db: sandboxDatabase(sandbox.db), sandbox };
    }
    const { PANDORA_URL: address, PANDORA_TOKEN: token, PANDORA_TEST_DB: database } = process.env;
    if (!address || !token) throw new Error("PANDORA_TEST_LIVE=1 needs PANDORA_URL and PANDORA_TOKEN.");
    const url = address.replace(/(\/include\/api\.php)?\/*$/, "");
    const version = await liveVersion(url, token);
    return { url, token, version, prefix, db: database ? mysqlDatabase(database) : undefined, sandbox: undefined };
}

async function liveVersion(url: string, token: string): Promise<SandboxVersion> {
    const get = async (op2: string) => {
        const reply = await fetch(`${url}/include/api.php?op=get&op2=${op2}`, {
            headers: { authorization: `Bearer ${token}` },
        });
        return reply.text();
    };
    const greeting = await get("test");
    if (!greeting.startsWith("OK,")) throw new Error(`${url} answered "${greeting.slice(0, 200)}" to the call "test".`);
    if (greeting.includes("8.0NG")) return "800";
    if (!greeting.includes("7.0NG")) return "open";
    if ((await get("policy")) !== (await get("no_such_call"))) return "enterprise";
    return greeting.includes("7.0NG.772") ? "772" : "776";
}

// Scripts import this file too, and have no mocha.
if (typeof after === "function") {
    after("remove what the tests created", async () => {
        if (!started) return;
        const { db, sandbox } = await started;
        await sweep();
        await db?.close();
        await sandbox?.close();
    });
}
