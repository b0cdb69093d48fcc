/** What `--force` must keep of the project that it overwrites, since that project's stacks depend on it. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { grouped } from "./collections";

export interface EarlierProject {
    /** It is part of every URN and of every config key. */
    name?: string;
    usesExtension: boolean;
    /** The config keys of its secrets, by the first use that the comment above each names. */
    secretKeys: Map<string, string[]>;
    /** The source files that a run of `generate` can have written. */
    sources: string[];
}

const SECRET = /^\/\/ The (.*?)(?:, and \d+ more with the same value)?\n[^"]*?config\.\w+Secret\(\s*"(\w+)"/gm;

export function earlierProject(dir: string): EarlierProject {
    const read = (path: string): string =>
        existsSync(join(dir, path)) ? readFileSync(join(dir, path), "utf8").replaceAll("\r\n", "\n") : "";
    const secrets = grouped(read("secrets.ts").matchAll(SECRET), ([, use = ""]) => use);
    const imported = [...read("index.ts").matchAll(/^import "\.\/([\w/-]+)";$/gm)].map(([, path]) => path);
    return {
        name: /^name: *["']?([\w.-]+)/m.exec(read("Pulumi.yaml"))?.[1],
        usesExtension: /^ +pandorafms:extension: *["']?true/m.test(read("Pulumi.yaml")),
        secretKeys: new Map([...secrets].map(([use, matches]) => [use, matches.map(([, , key = ""]) => key)])),
        sources: [...imported, "checks", "hosts", "lookups", "secrets"]
            .map((path) => `${path}.ts`)
            .filter((path) => existsSync(join(dir, path))),
    };
}
