import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { version } from "../../package.json";
import { extensionZip } from "../../src/cli/extension";
import { startSandbox } from "../../src/sandbox";
import { command, folder, installation } from "../support/project";
import { asCentralizedNode } from "../support/target";
import { useWorld } from "../support/world";

describe("the command", () => {
    it("has help with examples, and a version", async () => {
        for (const args of [[], ["drift"], ["generate"], ["doctor"], ["extension"], ["sandbox"]]) {
            const { code, stdout } = await command([...args, "--help"]);
            assert.deepEqual([code, /Examples:\n {2}\$ pulumi-pandorafms/.test(stdout)], [0, true]);
        }
        assert.equal((await command(["--version"])).stdout, `${version}\n`);
    });

    it("exits 1 for a wrong argument, with nothing on stdout", async () => {
        for (const args of [
            ["drfit"],
            ["drift", "--format", "xml"],
            ["generate"],
            ["extension"],
            ["extension", "--zip", "a", "--into", "b"],
            ["sandbox", "--port", "x"],
            ["drift", "--state", "a", "--stack", "b"],
        ]) {
            const { code, stdout } = await command(args);
            assert.deepEqual([code, stdout], [1, ""], args.join(" "));
        }
    });

    it("writes the extension from the installed package", async () => {
        const file = join(folder("zip"), "extension.zip");
        assert.equal((await command(["extension", "--zip", file])).code, 0);
        assert.deepEqual(new Uint8Array(readFileSync(file)), extensionZip());
    });

    it("serves the sandbox until it is stopped", async () => {
        const child = spawn(join(await installation(), "node_modules/.bin/pulumi-pandorafms"), [
            "sandbox",
            "--as",
            "open",
            "--extension",
            "disabled",
        ]);
        const [printed] = await once(child.stdout, "data");
        const env = Object.fromEntries(
            [...String(printed).matchAll(/^export (\w+)=(.*)$/gm)].map((match) => match.slice(1)),
        );
        const { stdout } = await command(["doctor"], { ...env, PANDORA_EXTENSION: "true" });
        const taken = await command(["sandbox", "--port", new URL(env.PANDORA_URL).port]);
        child.kill("SIGINT");
        assert.deepEqual(await once(child, "exit"), [0, null]);
        assert.match(stdout, /Edition +Pandora Open/);
        assert.match(stdout, /^ok +Listings [^]*^FAIL +Extension .* is disabled/m);
        assert.match(taken.output, /Port \d+ is taken/);
    });
});

describe("doctor", () => {
    const world = useWorld();

    /** The mark of each check in order, and the whole output. */
    async function doctor(env: NodeJS.ProcessEnv) {
        const { code, stdout, output } = await command(["doctor"], { ...env, CI: "true" });
        assert.ok(!output.includes("\x1b"));
        return { result: `${code}: ${stdout.match(/^\w+/gm)!.join(" ")}`, output };
    }

    it("passes a console that is ready", async () => {
        const { result, output } = await doctor(world.env);
        assert.match(result, /^0: ok ok ok ok ok ok (ok|warn) ok ok ok$/);
        assert.deepEqual(output.match(/(?<=^.{6})\w+/gm), [
            "URL",
            "TLS",
            "Version",
            "Login",
            "Edition",
            "Node",
            "Server",
            "Rights",
            "Listings",
            "Extension",
        ]);
    });

    it("stops at an address that is missing or wrong", async () => {
        const missing = await doctor({});
        assert.equal(missing.result, "1: FAIL skip skip skip skip skip skip skip skip skip");
        assert.match(missing.output, /pandorafms:url \(or PANDORA_URL\) is not set/);
        assert.match(
            (await doctor({ ...world.env, PANDORA_URL: `${world.target.url}/nowhere` })).output,
            /^FAIL +URL .*HTTP 404/,
        );
        assert.equal(
            (await doctor({ ...world.env, PANDORA_URL: world.proxy.url.replace("http", "https") })).result,
            "1: ok FAIL skip skip skip skip skip skip skip skip",
        );
    });

    it("says what it waits for while a login is refused, and where to mend it", async () => {
        const slow = await startSandbox({ authDelay: 2500 });
        const { result, output } = await doctor({ ...slow.env, PANDORA_TOKEN: "wrong" }).finally(() => slow.close());
        assert.equal(result, "1: ok ok ok FAIL skip skip skip skip skip skip");
        assert.match(output, /Waiting for .* 15 seconds[^]*IP list with API access[^]*Users management/);
    });

    it("names a centralized node, a missing server and missing rights", async () => {
        if (world.target.version !== "open")
            assert.match(
                (await asCentralizedNode(world.db, () => doctor(world.env))).output,
                /^FAIL +Node +a Command Center/m,
            );
        const { token } = await world.account(["0"], { agent_disable: 0 });
        assert.match(
            (await doctor({ ...world.env, PANDORA_TOKEN: token })).output,
            /^FAIL +Rights +lacks agentDisable, needed for deleting/m,
        );

        const bare = await startSandbox();
        bare.db.remove("tserver", {});
        assert.match(
            (await doctor(bare.env).finally(() => bare.close())).output,
            /^FAIL +Server +none is registered.*Manage servers/m,
        );
    });
});
