/** `up`, `preview`, `refresh` and `drift` for this package and the baselines, as ratios to the floor of the same round. */
import type { Stack } from "../scripts/engine/stack";
import { listServers } from "../src/client/account";
import { Copies } from "./copies";
import { figuresOf, type Measurement, printTable, say, type Workbench } from "./workbench";

type Round = Record<string, Record<string, Measurement>>;

interface Step {
    provider: string;
    operation: string;
    run(): Promise<Measurement>;
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

/** The steps that measure one provider, by operation. */
function stepsOf(bench: Workbench, provider: string, stack: Stack, password: NodeJS.ProcessEnv | undefined): Step[] {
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

/** A machine's speed wanders, so providers make each operation back to back, and take turns to go first. */
async function inTurns(number: number, lists: Step[][], results: Round = {}): Promise<Round> {
    const ordered = number % 2 === 1 ? lists : lists.toReversed();
    const steps = ordered.flatMap((list) => [...list.entries()]).sort(([a], [b]) => a - b);
    for (const [, { provider, operation, run }] of steps) {
        const measurement = ((results[provider] ??= {})[operation] = await run());
        say(`Round ${number}, ${provider}, ${operation}: ${figuresOf(measurement)}`);
    }
    return results;
}

export interface EngineOptions {
    agents: number;
    rounds: number;
    /** The variables with which a refresh logs in by password, if there is one. */
    password: NodeJS.ProcessEnv | undefined;
}

/** The other baseline needs the console to itself and comes last. It has only the API, so it lacks the realistic mix. */
async function round(bench: Workbench, number: number, { agents, password }: EngineOptions): Promise<Round> {
    const results: Round = {};
    const session = bench.session();
    const [server] = await listServers(session.api).finally(() => session.close());
    const variables = { BENCH_AGENTS: String(agents), BENCH_SERVER: server?.name };
    for (const providers of [["floor", "pandorafms"], ...(bench.mix === "basic" ? [["object-by-object"]] : [])]) {
        const lists: Step[][] = [];
        for (const provider of providers) {
            const stack = await bench.stack(`${provider}-${number}`, { ...variables, BENCH_PROVIDER: provider });
            lists.push(stepsOf(bench, provider, stack, password));
        }
        await inTurns(number, lists, results);
        await bench.clear();
    }
    return results;
}

export async function measureEngine(bench: Workbench, options: EngineOptions): Promise<void> {
    const all: Round[] = [];
    for (let number = 1; number <= options.rounds; number++) all.push(await round(bench, number, options));
    printRounds(all);
}

/** Only `refresh`, of an estate that is copied rather than deployed. */
export async function measureRefresh(bench: Workbench, { agents, rounds, password }: EngineOptions): Promise<void> {
    const open = (provider: string): Promise<Stack> =>
        bench.stack(provider, { BENCH_AGENTS: "1", BENCH_PROVIDER: provider });
    const stacks = { floor: await open("floor"), pandorafms: await open("pandorafms") };
    await (await Copies.of(bench, [stacks.pandorafms, stacks.floor])).growTo(agents);
    const lists = Object.entries(stacks).map(([provider, stack]) =>
        stepsOf(bench, provider, stack, password).filter(({ operation }) => operation.includes("refresh")),
    );
    const all: Round[] = [];
    for (let number = 1; number <= rounds; number++) all.push(await inTurns(number, lists));
    printRounds(all);
}

function printRounds(all: Round[]): void {
    const floorOf = ({ floor }: Round, operation: string): number =>
        (floor?.[operation] ?? floor?.["`refresh`"])?.seconds ?? NaN;
    const cell = (provider: string, operation: string): string => {
        const calls = all[0]?.[provider]?.[operation]?.calls;
        if (calls === undefined) return "";
        const ratios = all.map((one) => (one[provider]?.[operation]?.seconds ?? NaN) / floorOf(one, operation));
        const range = all.length > 1 ? ` (${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)})` : "";
        return `${median(ratios).toFixed(2)} ×${range}, ${calls.toLocaleString("en")} calls`;
    };
    const titles = { pandorafms: "This provider", "object-by-object": "Object by object" };
    const measured = Object.entries(titles).filter(([provider]) => all[0]?.[provider]);
    printTable(
        ["", "Floor", ...measured.map(([, title]) => title)],
        Object.keys(all[0]?.pandorafms ?? {}).map((operation) => [
            operation,
            `${median(all.map((one) => floorOf(one, operation))).toFixed(1)} s`,
            ...measured.map(([provider]) => cell(provider, operation)),
        ]),
    );
}
