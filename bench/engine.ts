/** `up`, `preview`, `refresh` and `drift` for this package and the baselines, as ratios to the floor of the same round. */
import { listServers } from "../src/client/account";
import { type Measurement, printTable, say, type Workbench } from "./workbench";

type Round = Record<string, Record<string, Measurement>>;

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

async function round(
    bench: Workbench,
    number: number,
    agents: number,
    password: NodeJS.ProcessEnv | undefined,
): Promise<Round> {
    const results: Round = {};
    const session = bench.session();
    const [server] = await listServers(session.api).finally(() => session.close());
    for (const provider of ["floor", "pandorafms", "object-by-object"]) {
        say(`Round ${number}: ${provider}`);
        const variables = { BENCH_PROVIDER: provider, BENCH_AGENTS: String(agents), BENCH_SERVER: server?.name };
        const stack = await bench.stack(`${provider}-${number}`, variables);
        const own: Record<string, Measurement> = (results[provider] = {});
        const settled = { expectNoChanges: true };
        own["First `up`"] = await bench.measure((how) => stack.up({}, how));
        own["`preview`"] = await bench.measure((how) => stack.preview(settled, how));
        own["`refresh`"] = await bench.measure((how) => stack.refresh(settled, how));
        if (password && provider !== "floor")
            own["`refresh`, password"] = await bench.measure((how) => stack.refresh(settled, how), password);
        if (provider === "pandorafms") own["`drift`"] = await bench.command(stack, "drift", "--stack", stack.name);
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
