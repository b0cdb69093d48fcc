/** `up`, `preview`, `refresh` and `drift` for this package and the baselines, as ratios to the floor of the same round. */
import { listServers } from "../src/client/account";
import { type Measurement, printTable, say, type Workbench } from "./workbench";

type Round = Record<string, Record<string, Measurement>>;

interface Step {
    provider: string;
    operation: string;
    run(): Promise<Measurement>;
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

/** The steps that measure one provider, by operation. */
async function stepsOf(
    bench: Workbench,
    provider: string,
    number: number,
    variables: NodeJS.ProcessEnv,
    password: NodeJS.ProcessEnv | undefined,
): Promise<Step[]> {
    const stack = await bench.stack(`${provider}-${number}`, { ...variables, BENCH_PROVIDER: provider });
    const settled = { expectNoChanges: true };
    const refresh = (env?: NodeJS.ProcessEnv): Promise<Measurement> =>
        bench.measure((how) => stack.refresh(settled, how), env);
    const steps: Step[] = [
        { provider, operation: "First `up`", run: () => bench.measure((how) => stack.up({}, how)) },
        { provider, operation: "`preview`", run: () => bench.measure((how) => stack.preview(settled, how)) },
        { provider, operation: "`refresh`", run: () => refresh() },
    ];
    if (password) steps.push({ provider, operation: "`refresh`, password", run: () => refresh(password) });
    const drift = (): Promise<Measurement> => bench.command(stack, "drift", "--stack", stack.name);
    if (provider === "pandorafms") steps.push({ provider, operation: "`drift`", run: drift });
    return steps;
}

/**
 * A machine's speed wanders, so this package and the floor make each operation back to back, and take turns to go
 * first. The other baseline needs the console to itself and comes after them.
 */
async function round(
    bench: Workbench,
    number: number,
    agents: number,
    password: NodeJS.ProcessEnv | undefined,
): Promise<Round> {
    const results: Round = {};
    const session = bench.session();
    const [server] = await listServers(session.api).finally(() => session.close());
    const variables = { BENCH_AGENTS: String(agents), BENCH_SERVER: server?.name };
    const pair = number % 2 === 1 ? ["floor", "pandorafms"] : ["pandorafms", "floor"];
    for (const providers of [pair, ["object-by-object"]]) {
        const lists: Step[][] = [];
        for (const provider of providers) lists.push(await stepsOf(bench, provider, number, variables, password));
        const inTurns = lists.flatMap((steps) => [...steps.entries()]).sort(([a], [b]) => a - b);
        for (const [, { provider, operation, run }] of inTurns) {
            const measurement = ((results[provider] ??= {})[operation] = await run());
            say(`Round ${number}, ${provider}, ${operation}: ${measurement.seconds.toFixed(2)} s`);
        }
        await bench.clear();
    }
    return results;
}

export async function measureEngine(
    bench: Workbench,
    agents: number,
    rounds: number,
    password: NodeJS.ProcessEnv | undefined,
): Promise<void> {
    const all: Round[] = [];
    for (let number = 1; number <= rounds; number++) all.push(await round(bench, number, agents, password));

    const floorOf = ({ floor }: Round, operation: string): number =>
        (floor?.[operation] ?? floor?.["`refresh`"])?.seconds ?? NaN;
    const cell = (provider: string, operation: string): string => {
        const calls = all[0]?.[provider]?.[operation]?.calls;
        if (calls === undefined) return "";
        const ratios = all.map((one) => (one[provider]?.[operation]?.seconds ?? NaN) / floorOf(one, operation));
        const range = rounds > 1 ? ` (${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)})` : "";
        return `${median(ratios).toFixed(2)} ×${range}, ${calls.toLocaleString("en")} calls`;
    };
    printTable(
        ["", "Floor", "This provider", "Object by object"],
        Object.keys(all[0]?.pandorafms ?? {}).map((operation) => [
            operation,
            `${median(all.map((one) => floorOf(one, operation))).toFixed(1)} s`,
            cell("pandorafms", operation),
            cell("object-by-object", operation),
        ]),
    );
}
