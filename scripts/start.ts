/** `npm start`: deploys examples/quickstart with the real engine, to the sandbox or to the console in PANDORA_URL. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";
import { parseArgs } from "node:util";
import { messageOf } from "../src/client/errors";
import { resolveSettings, variables } from "../src/client/settings";
import { startSandbox } from "../src/sandbox";
import { type Result, Stack } from "./engine/stack";
import { ROOT } from "./root";

const shown = { echo: true };

async function step(title: string, task: () => Promise<Result>): Promise<Result> {
    console.log(`\n=== ${title}\n`);
    const result = await task();
    if (result.code !== 0) throw new Error("Pulumi failed; its messages are above.");
    return result;
}

async function onSandbox(): Promise<void> {
    const sandbox = await startSandbox();
    const home = mkdtempSync(join(tmpdir(), "sandbox-"));
    const name = basename(home);
    try {
        const stack = await Stack.open(ROOT, name, home, sandbox.env);
        const latency = { nombre: "Latency", delete_pending: 0 };
        const threshold = (): unknown => sandbox.db.select("tagente_modulo", latency)[0]?.min_critical;

        await step(`pulumi up, to a stand-in console at ${sandbox.url}`, () => stack.up({}, shown));
        const declared = threshold();
        sandbox.db.update("tagente_modulo", latency, { min_critical: 999 });
        console.log(`\nSomebody changes the critical threshold of Latency in the console, from ${declared} to 999.`);
        await step("pulumi refresh finds it", () => stack.refresh({ diff: true }, shown));
        await step("pulumi up mends it", () => stack.up({ diff: true }, shown));
        console.log(`The console's threshold is now ${threshold()}.`);
        await step("pulumi destroy cleans up", () => stack.destroy(shown));
        console.log("To deploy to a real console, set PANDORA_URL and PANDORA_TOKEN and run `npm start` again.");
    } finally {
        await sandbox.close();
        for (const path of [home, join(ROOT, `Pulumi.${name}.yaml`)]) rmSync(path, { recursive: true, force: true });
    }
}

/** The end of the input is a no. */
async function confirmed(question: string): Promise<boolean> {
    process.stdout.write(`${question} [y/N] `);
    for await (const answer of createInterface({ input: process.stdin })) return /^y(es)?$/i.test(answer.trim());
    return false;
}

async function onConsole(destroy: boolean): Promise<void> {
    const { host, pathname } = resolveSettings({}).endpoint;
    // One stack per console, so that its ids never point into another.
    const name = (host + pathname.replace("/include/api.php", "")).replace(/[^\w.-]+/g, "-");
    const env = Object.fromEntries(Object.values(variables).map((variable) => [variable, process.env[variable]]));
    const stack = await Stack.open(ROOT, name, join(ROOT, ".quickstart"), env);

    const preview = (): Promise<Result> =>
        destroy ? stack.pulumi(["destroy", "--preview-only"], shown) : stack.preview({}, shown);
    await step(`What would change on ${host}`, preview);
    const yes = await confirmed(`Make these changes on ${host}?`);
    process.stdin.destroy();
    if (!yes) return console.log("\nNothing was changed.");
    if (destroy) return void (await step("pulumi destroy", () => stack.destroy(shown)));
    await step("pulumi up", () => stack.up({}, shown));
    console.log("The stack's state is in .quickstart/. To remove what it made, run `npm start -- --destroy`.");
}

async function main(): Promise<void> {
    const { values } = parseArgs({ options: { destroy: { type: "boolean", default: false } } });
    if (process.env.PANDORA_URL) return onConsole(values.destroy);
    if (values.destroy) throw new Error("--destroy needs the console in PANDORA_URL.");
    return onSandbox();
}

main().catch((error: unknown) => {
    console.error(`error: ${messageOf(error)}`);
    process.exitCode = 1;
});
