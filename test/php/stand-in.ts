/** The extension's own PHP behind `php -S` on loopback, with a MariaDB that only this process's folder leads to. */
import { type ChildProcess, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { createConnection } from "mysql2/promise";
import { installExtension } from "../../src/cli/extension";
import { CREDENTIALS } from "../../src/sandbox/seed";
import { seededTables } from "./tables";
import { toolEnv } from "./tools";

export interface StandIn {
    url: string;
    token: string;
    /** A `mysql://` address. */
    database: string;
    /** The folder that the extension is installed in. */
    extensions: string;
}

let started: Promise<StandIn> | undefined;

/** The one stand-in of this process, with the tables of 776. It ends with the process. */
export function standIn(): Promise<StandIn> {
    return (started ??= start());
}

async function start(): Promise<StandIn> {
    const home = mkdtempSync(join(tmpdir(), "pulumi-pandorafms-php-"));
    const children: ChildProcess[] = [];
    process.on("exit", () => {
        // Each has a process group of its own, which holds PHP's workers too.
        for (const { pid, exitCode, signalCode } of children) {
            if (pid && exitCode === null && signalCode === null) process.kill(-pid, "SIGKILL");
        }
        rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    });
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));

    /** Starts a server, and gives the first match of `ready` in its log. */
    const serve = (command: string, args: string[], ready: RegExp, env = {}) =>
        new Promise<string>((resolve, reject) => {
            const child = spawn(command, args, {
                env: { ...toolEnv, ...env },
                detached: true,
                stdio: ["ignore", "ignore", "pipe"],
            });
            children.push(child);
            let log = "";
            child.stderr.on("data", (text) => {
                const match = ready.exec((log = log.slice(-10_000) + text));
                if (match) resolve(match[0]);
            });
            child.on("error", reject).on("exit", () => reject(new Error(`${command} ended:\n${log}`)));
        });

    for (const name of ["data", "tmp", "include", "extensions"]) mkdirSync(join(home, name));
    for (const name of ["api.php", "functions_cron.php"]) writeFileSync(join(home, "include", name), "");
    const extensions = installExtension(home);

    // Without accounts the server needs none of its own tables, which take ten seconds to install.
    const socketPath = join(home, "socket");
    const options = `--skip-networking --skip-grant-tables --sql-mode= --character-set-server=utf8mb4
        --collation-server=utf8mb4_general_ci --innodb-flush-log-at-trx-commit=0 --innodb-file-per-table=0
        --innodb-log-file-size=16M --debug-no-sync`.split(/\s+/);
    const places = [`--datadir=${join(home, "data")}`, `--socket=${socketPath}`, `--user=${userInfo().username}`];
    // A server that starts deletes the temporary tables in its tmpdir, which crashes another one that shares it.
    places.push(`--tmpdir=${join(home, "tmp")}`);
    await serve("mariadbd", ["--no-defaults", ...places, ...options], /ready for connections/);
    const connection = await createConnection({ socketPath, user: "root", multipleStatements: true });
    await connection.query(`CREATE DATABASE pandora; USE pandora; ${seededTables("776")}`);
    await connection.end();

    // These are PHP's defaults under a web server, but a failing test should show errors, and some edit the file.
    const limits = [
        "memory_limit=128M",
        "post_max_size=8M",
        "display_errors=1",
        "display_startup_errors=0",
        "opcache.enable=0",
    ];
    const url = await serve(
        "php",
        [...limits.flatMap((limit) => ["-d", limit]), "-S", "127.0.0.1:0", "-t", home, join(__dirname, "console.php")],
        /http:\/\/127\.0\.0\.1:\d+(?=\))/,
        { DATABASE_SOCKET: socketPath, PHP_CLI_SERVER_WORKERS: "4" },
    );
    const database = `mysql://root@localhost/pandora?socketPath=${encodeURIComponent(socketPath)}`;
    return { url, token: CREDENTIALS.token, database, extensions };
}
