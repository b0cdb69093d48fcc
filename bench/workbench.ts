/** A scratch Pulumi project inside the checkout, and measurements of commands in it. */
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ModuleKind, ScriptTarget, transpile } from "typescript";
import { type ProcessOptions, type Result, run, Stack, succeeded } from "../scripts/engine/stack";
import { ROOT } from "../scripts/root";
import { Api } from "../src/client/api";
import { resolveSettings } from "../src/client/settings";
import { kindNamed } from "../src/resources";
import { inSession } from "../src/resources/kind/extended";
import type { Kind } from "../src/resources/kind/kind";
import { Session } from "../src/resources/session/session";
import type { Database } from "./database";
import type { Mix } from "./estate";

export interface Measurement {
    seconds: number;
    /** The processor time of the command and all that it started, without the console's. Only Linux tells it. */
    cpuSeconds: number | undefined;
    calls: number;
    megabytes: number;
}

export const say = (message: string): void => console.error(message);

export function figuresOf({ seconds, cpuSeconds, calls }: Measurement): string {
    const cpu = cpuSeconds === undefined ? "" : `, ${cpuSeconds.toFixed(2)} s of CPU`;
    return `${seconds.toFixed(2)} s${cpu}, ${calls} calls`;
}

/** The user and system time of the children that have ended: the 16th and 17th fields, in hundredths of a second. */
function childrensCpu(): number | undefined {
    if (!existsSync("/proc/self/stat")) return undefined;
    const afterName = readFileSync("/proc/self/stat", "utf8")
        .replace(/^.*\) /s, "")
        .split(" ");
    return (Number(afterName[13]) + Number(afterName[14])) / 100;
}

export class Workbench {
    readonly dir: string;
    /** Starts the name of everything that is made in the console. */
    readonly prefix = `bench${Math.random().toString(36).slice(2, 8)}`;
    readonly env: NodeJS.ProcessEnv;
    private readonly removals: (() => Promise<void>)[] = [];

    constructor(
        env: NodeJS.ProcessEnv,
        readonly mix: Mix,
        readonly database: Database | undefined,
    ) {
        const realistic = mix === "realistic";
        this.env = { ...env, PANDORA_EXTENSION: String(realistic), BENCH_MIX: mix, BENCH_ALERTS: realistic ? "1" : "" };
        mkdirSync(join(ROOT, ".cache"), { recursive: true });
        this.dir = mkdtempSync(join(ROOT, ".cache", "bench-"));
        for (const name of ["program", "estate", "baselines", "probe"]) {
            const source = readFileSync(join(__dirname, `${name}.ts`), "utf8");
            writeFileSync(
                join(this.dir, `${name}.js`),
                transpile(source, { module: ModuleKind.CommonJS, target: ScriptTarget.ES2022 }),
            );
        }
        writeFileSync(
            join(this.dir, "Pulumi.yaml"),
            "name: bench\nruntime:\n  name: nodejs\n  options:\n    typescript: false\nmain: program.js\n",
        );
    }

    session(): Session {
        return new Session(() => new Api(resolveSettings({}, this.env)), { warn: say, progress: say });
    }

    stack(name: string, variables: NodeJS.ProcessEnv): Promise<Stack> {
        const env = { ...this.env, ...variables, BENCH_PREFIX: this.prefix, PULUMI_SKIP_CHECKPOINTS: "true" };
        return Stack.open(this.dir, name, join(this.dir, `home-${name}`), env);
    }

    async measure(
        task: (options: ProcessOptions) => Promise<Result>,
        env: NodeJS.ProcessEnv = {},
    ): Promise<Measurement> {
        const [calls, memory] = [join(this.dir, "calls"), join(this.dir, "memory")];
        for (const file of [calls, memory]) writeFileSync(file, "");
        const before = childrensCpu();
        const { seconds } = succeeded(
            await task({ env: { ...env, NODE_OPTIONS: `--require ${JSON.stringify(join(this.dir, "probe.js"))}` } }),
        );
        const cpuSeconds = before === undefined ? undefined : (childrensCpu() ?? NaN) - before;
        return {
            seconds,
            cpuSeconds,
            calls: statSync(calls).size,
            megabytes: Number(readFileSync(memory, "utf8")) / 1024,
        };
    }

    /** Measures this package's command. */
    command(stack: Stack, ...args: string[]): Promise<Measurement> {
        return this.measure(({ env }) =>
            run("node", [join(ROOT, "dist/cli/main.js"), ...args], this.dir, { env: { ...stack.env, ...env } }),
        );
    }

    /** Notes how to remove rows that were put straight into the database. */
    beforeClearing(removal: () => Promise<void>): void {
        this.removals.unshift(removal);
    }

    /** Deletes what the benchmark made in the console. An agent takes its modules and alerts along. */
    async clear(): Promise<void> {
        for (const removal of this.removals.splice(0)) await removal();
        const session = this.session();
        const names = ["Agent", "AlertTemplate", "Group", ...(session.usesExtension ? ["AlertAction", "Plugin"] : [])];
        for (const kind of names.map((name) => inSession(session, kindNamed(name) as Kind))) {
            const own = (await kind.find.all(session)).filter(({ names }) => names[0]?.startsWith(this.prefix));
            for (const found of own) await kind.delete?.run(session, found, {});
        }
        await session.close();
    }

    remove(): void {
        rmSync(this.dir, { recursive: true, force: true });
    }
}

export function printTable(head: string[], rows: string[][]): void {
    console.log([head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n"));
}
