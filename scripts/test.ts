/** `npm test` and `npm run test:live`. Arguments go to mocha, as in `npm test -- --grep Agent`. */
import { engine } from "./engine/install";
import { run } from "./engine/stack";
import { ROOT } from "./root";

const QUICK = ["test/contract/*.test.ts", "test/client/*.test.ts", "test/lifecycle/*.test.ts"];
const ON_ENGINE = "test/e2e/*.test.ts";
const RELEASE = "test/release/*.test.ts";

interface Pass {
    title: string;
    env: NodeJS.ProcessEnv;
    files: string[];
}

const onSandbox = (as: string, files: string[], env: NodeJS.ProcessEnv = {}): Pass => ({
    title: `${files.map((glob) => glob.split("/")[1]).join(", ")} on the sandbox as ${as}`,
    env: { PANDORA_TEST_LIVE: "", PANDORA_TEST_AS: as, ...env },
    files,
});

/** The lanes run side by side. The Enterprise mode is 776 with more kinds, so the whole fault matrix runs there. */
function lanes(live: boolean): Pass[][] {
    if (live)
        return [
            [
                {
                    title: `all on ${process.env.PANDORA_URL}`,
                    env: { PANDORA_TEST_LIVE: "1" },
                    files: [...QUICK, ON_ENGINE],
                },
            ],
        ];
    const matrix = { PANDORA_TEST_MATRIX: process.env.PANDORA_TEST_MATRIX ?? "full" };
    return [
        [...["772", "776", "open"].map((as) => onSandbox(as, QUICK)), onSandbox("enterprise", QUICK, matrix)],
        [onSandbox("enterprise", [ON_ENGINE, RELEASE])],
    ];
}

async function main(args: string[]): Promise<void> {
    const live = args[0] === "--live";
    if (live && !(process.env.PANDORA_URL && process.env.PANDORA_TOKEN)) {
        console.error("error: set PANDORA_URL and PANDORA_TOKEN to a test console. See docs/testing.md.");
        process.exit(1);
    }
    await engine();
    const totals = { passing: 0, failing: 0, pending: 0 };
    async function runLane(passes: Pass[]): Promise<void> {
        for (const { title, env, files } of passes) {
            console.log(`Running ${title}`);
            const mocha = [
                require.resolve("mocha/bin/mocha.js"),
                "--reporter",
                live ? "spec" : "dot",
                ...args.slice(live ? 1 : 0),
                ...files,
            ];
            const { code, output } = await run("node", mocha, ROOT, { env: { ...process.env, ...env }, echo: live });
            if (!live) console.log(`\nFinished ${title}${output}`);
            const count = (word: string): number =>
                Number(new RegExp(`^ {2}(\\d+) ${word}`, "m").exec(output)?.[1] ?? 0);
            totals.passing += count("passing");
            totals.pending += count("pending");
            totals.failing += count("failing") || (code === 0 ? 0 : 1);
        }
    }
    await Promise.all(lanes(live).map(runLane));
    console.log(`${totals.passing} passed, ${totals.failing} failed, ${totals.pending} skipped`);
    process.exitCode = totals.failing > 0 || totals.passing === 0 ? 1 : 0;
}

void main(process.argv.slice(2));
