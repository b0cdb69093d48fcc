/** Pulumi projects outside the checkout, with the packed tarball installed, since Pulumi treats the two differently. */
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import {
    chmodSync,
    copyFileSync,
    cpSync,
    existsSync,
    linkSync,
    mkdirSync,
    mkdtempSync,
    readdirSync,
    readFileSync,
    readlinkSync,
    renameSync,
    rmSync,
    symlinkSync,
    writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import manifest from "../../package.json";
import { type Result, run, Stack, succeeded } from "../../scripts/engine/stack";
import { ROOT, USER_CACHE } from "../../scripts/root";
import type { World } from "./world";

const scratch = mkdtempSync(join(tmpdir(), "pulumi-pandorafms-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export const folder = (label: string, parent = scratch) => mkdtempSync(join(parent, `${label}-`));

export function writeFiles(dir: string, files: Record<string, string>): void {
    for (const [path, text] of Object.entries(files)) {
        mkdirSync(dirname(join(dir, path)), { recursive: true });
        writeFileSync(join(dir, path), text);
    }
}

/** The environment without what `npm test` adds, which would steer another npm to the checkout. */
export function plainEnv(): NodeJS.ProcessEnv {
    const own =
        /^(npm_(package|lifecycle|command|execpath|config_(local_prefix|prefix|loglevel|user_agent))|INIT_CWD|PANDORA_)/;
    return Object.fromEntries(Object.entries(process.env).filter(([key]) => !own.test(key)));
}

export async function npm(cwd: string, ...args: string[]): Promise<Result> {
    return succeeded(
        await run("npm", [...args, "--no-audit", "--no-fund", "--prefer-offline"], cwd, { env: plainEnv() }),
    );
}

let packed: Promise<{ tarball: string; files: string[] }> | undefined;

/** Packs what `npm run build` last made. */
export function pack() {
    return (packed ??= npm(ROOT, "pack", "--ignore-scripts", "--json", "--pack-destination", scratch).then(
        ({ stdout }) => {
            const [{ filename, files }] = Object.values<any>(JSON.parse(stdout));
            return { tarball: join(scratch, filename), files: files.map(({ path }: { path: string }) => path) };
        },
    ));
}

/** The version of a package that the checkout has, as `name@version`. */
export function pinned(name: string): string {
    return `${name}@${JSON.parse(readFileSync(join(ROOT, "node_modules", name, "package.json"), "utf8")).version}`;
}

/**
 * The `node_modules` that npm makes for a project with this package. An install takes many seconds, so it is kept for
 * as long as the checkout's dependencies stay the same. The tests of test/release/install.test.ts install afresh.
 */
async function dependencies(): Promise<string> {
    const manifests = ["package.json", "package-lock.json"].map((file) => readFileSync(join(ROOT, file), "utf8"));
    const kept = join(
        USER_CACHE,
        `modules-${createHash("sha256").update(manifests.join()).digest("hex").slice(0, 16)}`,
    );
    if (existsSync(kept)) return kept;

    mkdirSync(USER_CACHE, { recursive: true });
    const dir = folder("partial", USER_CACHE);
    try {
        writeFiles(dir, { "package.json": '{ "private": true }' });
        const tools = ["@pulumi/pulumi", "typescript", "ts-node", "@types/node"].map(pinned);
        await npm(dir, "install", (await pack()).tarball, ...tools);
        // Another process may have finished the same install meanwhile.
        if (!existsSync(kept)) renameSync(join(dir, "node_modules"), kept);
    } finally {
        rmSync(dir, { recursive: true, force: true });
    }
    return kept;
}

/** Copies a folder as hard links, or byte by byte where it is on another file system. */
function linkTree(from: string, to: string): void {
    mkdirSync(to);
    for (const entry of readdirSync(from, { withFileTypes: true })) {
        const [source, copy] = [join(from, entry.name), join(to, entry.name)];
        if (entry.isDirectory()) linkTree(source, copy);
        else if (entry.isSymbolicLink()) symlinkSync(readlinkSync(source), copy);
        else {
            try {
                linkSync(source, copy);
            } catch {
                copyFileSync(source, copy);
            }
        }
    }
}

let installed: Promise<string> | undefined;

/** One installation of today's tarball for all projects, which are folders inside it. */
export function installation(): Promise<string> {
    return (installed ??= (async () => {
        const dir = folder("installed");
        const own = join(dir, "node_modules", manifest.name);
        const { tarball } = await pack();
        writeFiles(dir, {
            "package.json": JSON.stringify({ private: true, dependencies: { [manifest.name]: `file:${tarball}` } }),
        });
        linkTree(await dependencies(), join(dir, "node_modules"));
        for (const name of readdirSync(own)) if (name !== "node_modules") rmSync(join(own, name), { recursive: true });
        succeeded(await run("tar", ["-xzf", tarball, "--strip-components=1"], own));
        for (const path of Object.values(manifest.bin)) chmodSync(join(own, path), 0o755);
        return dir;
    })());
}

/** Runs the installed command. */
export async function command(args: string[], env: NodeJS.ProcessEnv = {}, cwd?: string): Promise<Result> {
    const dir = await installation();
    return run(join(dir, "node_modules/.bin/pulumi-pandorafms"), args, cwd ?? dir, { env: { ...plainEnv(), ...env } });
}

const HEAD = 'const pulumi = require("@pulumi/pulumi");\nconst pandora = require("pulumi-pandorafms");\n';

export class Project {
    private constructor(
        readonly dir: string,
        readonly stack: Stack,
    ) {}

    static async open(dir: string, env: NodeJS.ProcessEnv, stackName = "test"): Promise<Project> {
        // The language host would check a TypeScript program's types on every run. Lint and the tests of types do that.
        const variables = { PULUMI_NODEJS_TRANSPILE_ONLY: "true", ...env };
        return new Project(dir, await Stack.open(dir, stackName, join(dir, ".home"), variables));
    }

    /** A project with this JavaScript as its program. `pulumi` and `pandora` are in scope. */
    static async with(program: string, env: NodeJS.ProcessEnv): Promise<Project> {
        const dir = folder("project", await installation());
        writeFiles(dir, {
            "Pulumi.yaml": "name: test\nruntime:\n  name: nodejs\n  options:\n    typescript: false\nmain: index.js\n",
        });
        return (await Project.open(dir, env)).write(program);
    }

    /** A copy of an example. */
    static async example(name: string, world: World, stackName = "test"): Promise<Project> {
        const dir = folder(name, await installation());
        cpSync(join(ROOT, "examples", name), dir, { recursive: true });
        writeFiles(dir, {
            "Pulumi.yaml": "name: monitoring\nruntime: nodejs\nmain: index.ts\n",
            "tsconfig.json": readFileSync(join(ROOT, "examples/gitops/tsconfig.json"), "utf8"),
        });
        return Project.prefixed(dir, world, stackName);
    }

    /** The project in a folder. Its index.ts runs unchanged, under a transformation that gives its objects the run's prefix. */
    static prefixed(dir: string, world: World, stackName = "test"): Promise<Project> {
        writeFiles(dir, {
            "Pulumi.yaml": readFileSync(join(dir, "Pulumi.yaml"), "utf8").replace("index.ts", "prefixed.ts"),
            "prefixed.ts": `import * as pulumi from "@pulumi/pulumi";
                pulumi.runtime.registerStackTransformation(({ type, props, opts }) =>
                    props.name && !type.endsWith("Module") ? { props: { ...props, name: "${world.name()}-" + props.name }, opts } : undefined);
                require("./index");`,
        });
        return Project.open(dir, world.env, stackName);
    }

    write(program: string): this {
        writeFiles(this.dir, { "index.js": HEAD + program });
        return this;
    }

    async config(key: string, value: string, ...flags: string[]): Promise<void> {
        succeeded(await this.stack.pulumi(["config", "set", ...flags, "--", key, value]));
    }

    /** Runs `pulumi up`, and gives what it did without the unchanged. */
    async up(options?: Parameters<Stack["up"]>[0]): Promise<Record<string, number>> {
        const { same, ...changes } = succeeded(await this.stack.up(options)).changes;
        return changes;
    }

    async destroy(): Promise<void> {
        succeeded(await this.stack.destroy());
    }

    async exported(...flags: string[]): Promise<string> {
        return succeeded(await this.stack.pulumi(["stack", "export", ...flags])).stdout;
    }

    /** This package's resources in state, by Pulumi name, with secrets shown. */
    async resources(): Promise<Record<string, any>> {
        const all = JSON.parse(await this.exported("--show-secrets")).deployment.resources ?? [];
        return Object.fromEntries(
            all
                .filter((r: any) => r.type.includes("dynamic/pandorafms"))
                .map((r: any) => [r.urn.split("::").at(-1), r]),
        );
    }

    async outputs(): Promise<any> {
        return JSON.parse(succeeded(await this.stack.pulumi(["stack", "output", "--json"])).stdout);
    }

    /** A preview that refreshes first finds nothing. */
    async assertSettled(): Promise<void> {
        const result = await this.stack.preview({ refresh: true, expectNoChanges: true, diff: true });
        assert.equal(result.code, 0, result.output);
    }

    drift(...args: string[]): Promise<Result> {
        return command(["drift", "--stack", this.stack.name, ...args], this.stack.env, this.dir);
    }
}

/** The result is a failure with these messages, and with no stack trace. */
export function assertFails({ code, output }: Result, ...messages: RegExp[]): void {
    assert.notEqual(code, 0, output);
    for (const message of messages) assert.match(output, message);
    assert.doesNotMatch(output, /^\s+at .*\.js:\d+/m);
}
