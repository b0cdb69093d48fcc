/** `npm run bench`. docs/performance.md has the method and the figures. */
import { Command, Option } from "commander";
import { messageOf } from "../src/client/errors";
import { startSandbox } from "../src/sandbox";
import { mysqlDatabase, sandboxDatabase } from "./database";
import { measureEngine, measureRefresh } from "./engine";
import { measureScale } from "./scale";
import { say, Workbench } from "./workbench";

interface Options {
    agents: number;
    rounds: number;
    extension?: boolean;
    scale?: boolean;
    only?: "refresh" | "drift";
}

async function main(): Promise<void> {
    const { agents, rounds, extension, scale, only } = new Command("npm run bench --")
        .description(
            "Measures on the console in PANDORA_URL, or else on the sandbox. Use a test console: it is filled and emptied.",
        )
        .option("--agents <count>", "agents, with 20 modules each", Number, 100)
        .option("--rounds <count>", "rounds, of which the median counts", Number, 1)
        .option("--extension", "use the console extension, and plugin, SNMPv3 and WMI modules with an alert on each")
        .option("--scale", "measure drift and generate at that size and at ten times it, instead")
        .addOption(
            new Option("--only <part>", "measure only refresh against the floor, or only drift at both sizes")
                .choices(["refresh", "drift"])
                .conflicts("scale"),
        )
        .parse()
        .opts<Options>();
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
    const address = env.PANDORA_TEST_DB;
    const database = sandbox ? sandboxDatabase(sandbox.db) : address ? mysqlDatabase(address) : undefined;
    const bench = new Workbench(env, extension ? "realistic" : "basic", database);
    const password = env.PANDORA_TOKEN && env.PANDORA_USER ? { PANDORA_TOKEN: "" } : undefined;
    say(`Measuring on ${sandbox ? "the sandbox" : env.PANDORA_URL}`);
    try {
        if (scale || only === "drift") await measureScale(bench, agents, scale ? ["drift", "generate"] : ["drift"]);
        else await (only === "refresh" ? measureRefresh : measureEngine)(bench, { agents, rounds, password });
    } finally {
        bench.remove();
        await (sandbox ? sandbox.close() : bench.clear()).finally(() => database?.close());
    }
}

main().catch((error: unknown) => {
    say(`error: ${messageOf(error)}`);
    process.exitCode = 1;
});
