import { spawnSync } from "node:child_process";
import { delimiter } from "node:path";

/** Debian keeps MariaDB's server in a folder that only root has on PATH. */
export const toolEnv: NodeJS.ProcessEnv = { ...process.env, PATH: [process.env.PATH, "/usr/sbin"].join(delimiter) };

/** What the tests of the extension's PHP need and this machine lacks. */
export function missingTools(): string[] {
    const probes: Record<string, string[]> = {
        "PHP with mysqli": ["php", "-r", "exit(extension_loaded('mysqli') ? 0 : 1);"],
        MariaDB: ["mariadbd", "--version"],
    };
    return Object.entries(probes)
        .filter(([, [command = "", ...args]]) => spawnSync(command, args, { env: toolEnv }).status !== 0)
        .map(([name]) => name);
}
