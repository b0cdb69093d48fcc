/** The promise that stored state opens in every later release: each format's stack, run by today's code. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { succeeded } from "../../scripts/engine/stack";
import { FORMAT } from "../../src/lifecycle/state";
import { kinds } from "../../src/resources";
import { mapValues } from "../../src/resources/fields/paths";
import { startSandbox } from "../../src/sandbox";
import { quick } from "../support/hooks";
import { installation, Project, writeFiles } from "../support/project";

const FIXTURES = join(__dirname, "../fixtures");
const formats = readdirSync(FIXTURES).filter((name) => name.startsWith("format-"));
const fixture = (format: string, file: string) => readFileSync(join(FIXTURES, format, file), "utf8");
const resourcesOf = (format: string) =>
    JSON.parse(fixture(format, "stack.json")).deployment.resources.filter(({ type }: any) =>
        type.includes("dynamic/pandorafms"),
    );

describe("stored stacks", () => {
    it("cover today's format, and every kind", () => {
        assert.ok(formats.includes(`format-${FORMAT}`));
        const recorded = new Set(formats.flatMap(resourcesOf).map(({ type }) => type.split(":").at(-1)));
        assert.deepEqual(
            kinds.filter(({ name }) => !recorded.has(name)),
            [],
        );
    });

    for (const format of formats) {
        it(`of ${format} refresh, preview without a change, and are destroyed`, async () => {
            const sandbox = await startSandbox({ as: "enterprise" });
            try {
                const rows = Object.entries<any[]>(JSON.parse(fixture(format, "console.json")));
                const count = () => Object.fromEntries(rows.map(([table]) => [table, sandbox.db.select(table).length]));
                const stock = count();
                for (const [table, own] of rows) for (const row of own) sandbox.db.insert(table, row);
                const needsExtension = format.endsWith("extension");
                const env = { ...sandbox.env, PULUMI_CONFIG_PASSPHRASE: "", PANDORA_EXTENSION: String(needsExtension) };
                const project = await Project.with("", env);
                writeFiles(project.dir, { "index.js": fixture(format, "index.js") });
                succeeded(
                    await project.stack.pulumi(["stack", "import", "--file", join(FIXTURES, format, "stack.json")]),
                );

                const inputs = async () =>
                    mapValues(await project.resources(), ({ inputs: { __provider, ...own } }: any) => own);
                const recorded = await inputs();
                // Switching the extension on, and off again, must show no change either.
                for (const extension of needsExtension || quick ? [needsExtension] : [false, true, false]) {
                    project.stack.env.PANDORA_EXTENSION = String(extension);
                    sandbox.calls.length = 0;
                    succeeded(await project.stack.refresh({ expectNoChanges: true }));
                    succeeded(await project.stack.preview({ expectNoChanges: true }));
                    // The engine shows a later update as the difference of the inputs, so they must not shift either.
                    assert.deepEqual([await project.up(), await inputs()], [{}, recorded]);
                    assert.equal(
                        (await project.drift()).stdout.trim().split("\n").at(-1),
                        `No drift in ${resourcesOf(format).length} resources.`,
                    );
                    assert.deepEqual(
                        sandbox.calls.filter(({ op }) => op === "set"),
                        [],
                    );
                    assert.equal(
                        sandbox.calls.some(({ op2 }) => op2 === "extension"),
                        extension,
                    );
                }

                await project.destroy();
                const after = count();
                for (const table of [
                    "tgrupo",
                    "tagente",
                    "talert_templates",
                    "tusuario",
                    "tperfil",
                    "tpolicies",
                    "tcollection",
                    ...(needsExtension
                        ? ["ttag", "talert_commands", "talert_actions", "talert_calendar", "tplugin"]
                        : []),
                ])
                    assert.equal(after[table], stock[table], table);
            } finally {
                await sandbox.close();
            }
        });

        it(`of ${format} have a stub that gets its methods from load(kind, config) of /provider, at once`, async () => {
            const dir = await installation();
            const exported: any = {};
            const stub = resourcesOf(format).find(({ type }: any) => type.endsWith(":Agent")).outputs.__provider;
            runInNewContext(stub, { exports: exported, require, process: { cwd: () => dir } });
            const provider = exported.handler();
            const asked: string[] = [];
            assert.equal(provider.configure({ config: { get: (key: string) => void asked.push(key) } }), undefined);

            const methods = ["check", "diff", "create", "read", "update", "delete"];
            assert.deepEqual(
                methods.filter((method) => typeof provider[method] === "function"),
                methods,
            );
            const released = "url token user password apiPassword caCert insecure timeout concurrency adopt".split(" ");
            assert.deepEqual(
                released.filter((key) => !asked.includes(`pandorafms:${key}`)),
                [],
            );
            assert.match((await provider.check({}, { name: "a" })).failures[0].reason, /^groupId is required/);
            assert.deepEqual(Object.keys(createRequire(join(dir, "x"))("pulumi-pandorafms/provider")), ["load"]);
        });
    }
});
