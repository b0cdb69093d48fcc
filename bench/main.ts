/** `npm run bench`. docs/performance.md has the method and the figures. */
import { Command } from "commander";
import { messageOf } from "../src/client/errors";
import { startSandbox } from "../src/sandbox";
import { measureEngine } from "./engine";
import { measureScale } from "./scale";
import { say, Workbench } from "./workbench";

async function main(): Promise<void> {
    const { agents, rounds, scale } = new Command("npm run bench --")
        .description(
            "Measures on the console in PANDORA_URL, or else on the sandbox. Use a test console: it is filled and emptied.",
        )
        .option("--agents <count>", "agents, with 20 modules each", Number, 100)
        .option("--rounds <count>", "rounds, of which the median counts", Number, 1)
        .option("--scale", "measure drift and generate at that size and at ten times it, instead")
        .parse()
        .opts<{ agents: number; rounds: number; scale?: boolean }>();
    if (![agents, rounds].every((count) => Number.isInteger(count) && count > 0))
        throw new Error("--agents and --rounds take a positive whole number.");

    const sandbox = process.env.PANDORA_URL ? undefined : await startSandbox();
    const env: NodeJS.ProcessEnv = sandbox
        ? {
              ...sandbox.env,
              PANDORA_USER: sandbox.user,
              PANDORA_PASSWORD: sandbox.password,
              PANDORA_API_PASSWORD: sandbox.apiPassword,
          }
        : Object.fromEntries(Object.entries(process.env).filter(([name]) => name.startsWith("PANDORA_")));
    const bench = new Workbench(env);
    say(`Measuring on ${sandbox ? "the sandbox" : env.PANDORA_URL}`);
    try {
        if (scale) await measureScale(bench, agents);
        else
            await measureEngine(
                bench,
                agents,
                rounds,
                env.PANDORA_TOKEN && env.PANDORA_USER ? { PANDORA_TOKEN: "" } : undefined,
            );
    } finally {
        bench.remove();
        await (sandbox ? sandbox.close() : bench.clear());
    }
}

main().catch((error: unknown) => {
    say(`error: ${messageOf(error)}`);
    process.exitCode = 1;
});
