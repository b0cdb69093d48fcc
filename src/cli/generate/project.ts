/** The files around a generated program. */
import { existsSync, readFileSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { parseJson } from "../../client/replies";
import { valueAt } from "../../resources/fields/paths";
import { manifest } from "../version";
import { PREREQUISITES_FILE } from "./prerequisites";
import { readme } from "./readme";
import type { Outcome } from "./reports";

const PACKAGE = "pulumi-pandorafms";

/** Where the new project gets this package: where the project that it is installed in got it, or else from here. */
function packageSource(): string {
    const root = resolve(__dirname, "../../..");
    const [project = root] = root.split(`${sep}node_modules${sep}`);
    const path = join(project, "package.json");
    const json = project !== root && existsSync(path) ? parseJson(readFileSync(path, "utf8")) : undefined;
    const source = valueAt(json, ["dependencies", PACKAGE]) ?? valueAt(json, ["devDependencies", PACKAGE]);
    if (typeof source !== "string") return `file:${root}`;
    return source.startsWith("file:") ? `file:${resolve(project, source.slice("file:".length))}` : source;
}

/** By path. `sources` are the paths of the program's own files. */
export function projectFiles(outcome: Outcome, sources: ReadonlySet<string>, name = "monitoring"): Map<string, string> {
    const json = (value: object): string => `${JSON.stringify(value, undefined, 2)}\n`;
    const dependencies = { ...manifest.peerDependencies, [PACKAGE]: packageSource() };
    const devDependencies = { "@types/node": "^20.0.0", "ts-node": "^10.9.2", typescript: "^5.9.0" };
    const compilerOptions = {
        strict: true,
        target: "ES2022",
        module: "commonjs",
        moduleResolution: "node",
        skipLibCheck: true,
        noEmit: true,
    };
    const settings = ["adopt", "protectUnmanaged", ...(outcome.prerequisites.extension ? ["extension"] : [])];
    return new Map([
        [
            "Pulumi.yaml",
            `name: ${name}\ndescription: Pandora FMS monitoring as code\nruntime: nodejs\nmain: index.ts\n` +
                `config:\n${settings.map((setting) => `  pandorafms:${setting}: true\n`).join("")}`,
        ],
        ["package.json", json({ name: "monitoring", private: true, dependencies, devDependencies })],
        ["tsconfig.json", json({ compilerOptions, files: ["index.ts"] })],
        [".gitignore", "node_modules/\n"],
        [PREREQUISITES_FILE, json(outcome.prerequisites)],
        ["README.md", readme(outcome, sources)],
    ]);
}
