/** The package as users get it: installed outside the checkout, in each way and on each Node.js that it supports. */
import assert from "node:assert/strict";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import manifest from "../../package.json";
import { engine } from "../../scripts/engine/install";
import { run, Stack, succeeded } from "../../scripts/engine/stack";
import { ROOT } from "../../scripts/root";
import { startSandbox } from "../../src/sandbox";
import { folder, npm, pack, plainEnv, writeFiles } from "../support/project";

const quickstart = readFileSync(join(ROOT, "examples/quickstart/index.ts"), "utf8");
const PROGRAMS = {
    CommonJS: [
        "index.cjs",
        quickstart
            .replace(/^import \* as (\w+) from (".*");/, "const $1 = require($2);")
            .replace("export const ", "exports."),
    ],
    ESM: [
        "index.mjs",
        quickstart
            .replace(
                /^import \* as pandora from (".*");/,
                "import { Agent, DataModule, Group, NetworkModule } from $1;",
            )
            .replaceAll("pandora.", ""),
    ],
} as const;

/** A folder with this Node.js and pnpm, for the front of PATH. */
async function toolsFor(node: number): Promise<string> {
    const dir = folder("tools");
    const platform = `node-${process.platform === "darwin" && process.arch === "arm64" ? "bin-darwin" : process.platform}-${process.arch}`;
    writeFiles(dir, { "package.json": "{}" });
    await npm(dir, "install", `${platform}@${node}`, "pnpm@10");
    return [join(dir, "node_modules", platform, "bin"), join(dir, "node_modules/.bin")].join(delimiter);
}

/** A repository with the files that git would have, committed or not. */
async function gitUrl(): Promise<string> {
    const dir = folder("repository");
    const git = async (cwd: string, ...args: string[]) =>
        succeeded(await run("git", args, cwd, { env: plainEnv() })).stdout;
    for (const path of (await git(ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard")).split("\0")) {
        if (path && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(dir, path));
    }
    await git(dir, "init", "--quiet");
    await git(dir, "add", "--all");
    await git(
        dir,
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.com",
        "-c",
        "commit.gpgsign=false",
        "commit",
        "--quiet",
        "--message",
        "Test",
    );
    return `git+${pathToFileURL(dir)}`;
}

describe("the package", function () {
    this.timeout(600_000);
    const tools: Record<number, Promise<string>> = {};

    it("holds only what users need, and takes Pulumi's SDK from the project", async () => {
        const { files } = await pack();
        assert.deepEqual(files.filter((path) => !/^dist\/.*\.(js|d\.ts)$/.test(path)).sort(), [
            "README.md",
            "extension/pulumi_pandorafms.php",
            "extension/pulumi_pandorafms/pulumi_pandorafms.api.php",
            "package.json",
        ]);
        const sourceless = files.filter(
            (path) => path.endsWith(".js") && !existsSync(join(ROOT, path.replace(/^dist(.*)js$/, "src$1ts"))),
        );
        assert.deepEqual(sourceless, []);
        assert.deepEqual(
            ["@pulumi/pulumi" in manifest.peerDependencies, "@pulumi/pulumi" in manifest.dependencies],
            [true, false],
        );
    });

    // Every pair of source, package manager, module system and Node.js is in some row.
    const ways = [
        ["tarball", "npm", "CommonJS", 20],
        ["tarball", "pnpm", "ESM", 24],
        ["git URL", "npm", "ESM", 24],
        ["git URL", "pnpm", "CommonJS", 24],
        ["git URL", "pnpm", "ESM", 20],
    ] as const;
    for (const [source, manager, modules, node] of ways) {
        const sdk = node === 20 ? "3.248" : "latest";
        it(`deploys the quickstart from a ${source} with ${manager}, as ${modules}, on Node.js ${node} with SDK ${sdk} @full`, async () => {
            const dir = folder("user");
            const [main, program] = PROGRAMS[modules];
            const PATH = [await (tools[node] ??= toolsFor(node)), (await engine()).path].join(delimiter);
            const exec = async (command: string, args: string[], env = plainEnv()) =>
                succeeded(await run(command, args, dir, { env: { ...env, PATH } })).stdout;
            assert.match(await exec("node", ["--version"]), new RegExp(`^v${node}\\.`));

            const from = source === "tarball" ? (await pack()).tarball : await gitUrl();
            writeFiles(dir, {
                [main]: program,
                "package.json": '{ "private": true }',
                "Pulumi.yaml": `name: user\nruntime:\n  name: nodejs\n  options:\n    typescript: false\n    packagemanager: ${manager}\nmain: ${main}\n`,
            });
            // A package from git is built on install, which pnpm does only when told.
            const flags =
                manager === "pnpm" && source === "git URL" ? ["--config.dangerously-allow-all-builds=true"] : [];
            await exec(manager, ["add", from, `@pulumi/pulumi@${sdk}`, "--prefer-offline", ...flags]);

            const sandbox = await startSandbox();
            try {
                const stack = await Stack.open(dir, "test", join(dir, ".home"), { ...sandbox.env, PATH });
                assert.equal(succeeded(await stack.up()).changes.create, 6);
                assert.equal(sandbox.db.select("tagente_modulo").length, 3);
                const { resources } = JSON.parse(succeeded(await stack.pulumi(["stack", "export"])).stdout).deployment;
                assert.ok(resources.at(-1).inputs.__provider.length < 700);
                succeeded(await stack.refresh({ expectNoChanges: true }));
                assert.match(
                    await exec(
                        join(dir, "node_modules/.bin/pulumi-pandorafms"),
                        ["drift", "--stack", "test"],
                        stack.env,
                    ),
                    /No drift in 5 resources/,
                );
                const script =
                    'import { PandoraClient } from "pulumi-pandorafms/client"; import { startSandbox } from "pulumi-pandorafms/sandbox"; console.log(typeof PandoraClient, typeof startSandbox)';
                assert.equal(await exec("node", ["--input-type=module", "--eval", script]), "function function\n");
                succeeded(await stack.destroy());
                assert.deepEqual(sandbox.db.select("tagente"), []);
            } finally {
                await sandbox.close();
            }
        });
    }
});
