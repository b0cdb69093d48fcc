/** How `drift` and `generate` grow with ten times the modules, each with an alert. */
import { Copies } from "./copies";
import { MODULES_PER_AGENT } from "./estate";
import { figuresOf, type Measurement, printTable, say, type Workbench } from "./workbench";

export async function measureScale(
    bench: Workbench,
    agents: number,
    commands: ("drift" | "generate")[],
): Promise<void> {
    const stack = await bench.stack("scale", { BENCH_PROVIDER: "pandorafms", BENCH_AGENTS: "1", BENCH_ALERTS: "1" });
    const copies = await Copies.of(bench, [stack]);
    const sizes = [agents, agents * 10];
    const flags = { drift: ["--stack", stack.name], generate: ["--out", "generated", "--force"] };
    const results = new Map(commands.map((name) => [name, [] as Measurement[]]));
    for (const size of sizes) {
        say(`Filling the console to ${size * MODULES_PER_AGENT} modules`);
        await copies.growTo(size);
        for (const [name, both] of results) {
            const measurement = await bench.command(stack, name, ...flags[name]);
            say(`${name}: ${figuresOf(measurement)}`);
            both.push(measurement);
        }
    }
    const cell = ({ seconds, megabytes, calls }: Measurement): string =>
        `${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB, ${calls} calls`;
    printTable(
        ["", ...sizes.map((size) => `${(size * MODULES_PER_AGENT).toLocaleString("en")} modules`), "Time ratio"],
        [...results].map(([name, both]) => [
            `\`${name}\``,
            ...both.map(cell),
            `${((both[1]?.seconds ?? NaN) / (both[0]?.seconds ?? NaN)).toFixed(1)} ×`,
        ]),
    );
}
