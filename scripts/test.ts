/** `npm test`, with `--full`, `--php` or `--live`. Other arguments go to mocha, as in `npm test -- --grep Agent`. */
import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import pLimit from "p-limit";
import { missingTools } from "../test/php/tools";
import { engine } from "./engine/install";
import { run } from "./engine/stack";
import { ROOT } from "./root";

/** The modes of the sandbox besides Enterprise, which is 776 with more kinds and so the one that has them all. */
const OTHER_MODES = ["772", "776", "open", "800"];
/** A run of the engine is several processes, so more jobs than this would only cost memory. */
const MOST_JOBS = 4;
const MATRIX = "test/lifecycle/matrix.test.ts";

/** One mocha process. */
interface Job {
    title: string;
    env: NodeJS.ProcessEnv;
    files: string[];
    /** Whether a test that is skipped, or a run without any, fails it. */
    mustRun?: boolean;
}

function testsIn(...folders: string[]): string[] {
    return folders
        .map((folder) => `test/${folder}`)
        .filter((folder) => existsSync(join(ROOT, folder)))
        .flatMap((folder) => readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`))
        .filter((file) => file.endsWith(".test.ts"));
}

/** The long jobs come first, so that the cores finish together. */
function sandboxJobs(full: boolean): Job[] {
    const job = (as: string, title: string, files: string[], env: NodeJS.ProcessEnv = {}): Job => ({
        title: `${title} on the sandbox as ${as}`,
        env: { PANDORA_TEST_LIVE: "", PANDORA_TEST_AS: as, PANDORA_TEST_QUICK: full ? "" : "1", ...env },
        files,
    });
    const alone = (file: string): Job => job("enterprise", file, [file]);
    const modes = ["enterprise", ...(full ? OTHER_MODES : [])];
    const matrix = { PANDORA_TEST_MATRIX: process.env.PANDORA_TEST_MATRIX ?? (full ? "full" : "") };
    const lifecycle = (as: string): string[] =>
        testsIn("lifecycle").filter((file) => as !== "enterprise" || file !== MATRIX);
    return [
        ...(full ? testsIn("model").map(alone) : []),
        job("enterprise", MATRIX, [MATRIX], matrix),
        ...modes.map((as) => job(as, "test/lifecycle", lifecycle(as))),
        ...testsIn("release", "e2e").map(alone),
        ...modes.map((as) => job(as, "test/contract and test/client", testsIn("contract", "client"))),
    ];
}

/** The extension's contract tests once more, on its PHP. The other tests of the PHP get a database of their own. */
function phpJobs(full: boolean, mustRun: boolean): Job[] {
    const env = { PANDORA_TEST_LIVE: "", PANDORA_TEST_AS: "php", PANDORA_TEST_QUICK: full ? "" : "1" };
    const contract = testsIn("contract").filter((file) => file.includes("/extension"));
    return [
        { title: "test/contract on the extension's PHP", env, files: contract, mustRun },
        { title: "test/php", env, files: testsIn("php"), mustRun },
    ];
}

/** Some tests change a setting of the whole console, so on a real one they run one at a time. */
function liveJob(): Job {
    return {
        title: `all on ${process.env.PANDORA_URL}`,
        env: { PANDORA_TEST_LIVE: "1", PANDORA_TEST_QUICK: "" },
        files: testsIn("contract", "client", "lifecycle", "e2e", "model"),
    };
}

async function main(args: string[]): Promise<void> {
    const live = args.includes("--live");
    if (live && !(process.env.PANDORA_URL && process.env.PANDORA_TOKEN)) {
        console.error("error: set PANDORA_URL and PANDORA_TOKEN to a test console. See docs/testing.md.");
        process.exit(1);
    }
    const [full, needsPhp] = [args.includes("--full"), args.includes("--php")];
    const missing = live ? [] : missingTools();
    const lack = `the tests of the extension's PHP, for want of ${missing.join(" and ")}. See docs/testing.md.`;
    if (needsPhp && missing.length > 0) {
        console.error(`error: cannot run ${lack}`);
        process.exit(1);
    }
    await engine();
    const mocha = [require.resolve("mocha/bin/mocha.js"), "--reporter", live ? "spec" : "dot"];
    const forMocha = args.filter((arg) => !["--live", "--full", "--php"].includes(arg));
    // Node.js 22 and later keep compiled modules here, for the many processes that load Pulumi's SDK. The cache goes
    // by path and each run has new projects, so it is not worth keeping.
    const compiled = mkdtempSync(join(tmpdir(), "pulumi-pandorafms-compiled-"));
    process.on("exit", () => rmSync(compiled, { recursive: true, force: true }));

    const totals = { passing: 0, failing: 0, pending: 0 };
    async function runJob({ title, env, files, mustRun }: Job): Promise<void> {
        console.log(`Running ${title}`);
        const { code, output, seconds } = await run("node", [...mocha, ...forMocha, ...files], ROOT, {
            env: { NODE_COMPILE_CACHE: compiled, ...process.env, ...env },
            echo: live,
        });
        if (!live) console.log(`\nFinished ${title} in ${Math.round(seconds)} s${output}`);
        const count = (word: string): number => Number(new RegExp(`^ {2}(\\d+) ${word}`, "m").exec(output)?.[1] ?? 0);
        totals.passing += count("passing");
        totals.pending += count("pending");
        totals.failing += count("failing") || (code === 0 ? 0 : 1);
        if (mustRun && (count("passing") === 0 || count("pending") > 0)) {
            console.error(`error: not all of ${title} ran.`);
            totals.failing += 1;
        }
    }
    const limit = pLimit(Math.min(availableParallelism(), MOST_JOBS));
    const jobs = live ? [liveJob()] : [...sandboxJobs(full), ...(missing.length > 0 ? [] : phpJobs(full, needsPhp))];
    await Promise.all(jobs.map((job) => limit(runJob, job)));
    if (missing.length > 0) console.log(`Skipped ${lack}`);
    console.log(`${totals.passing} passed, ${totals.failing} failed, ${totals.pending} skipped`);
    process.exitCode = totals.failing > 0 || totals.passing === 0 ? 1 : 0;
}

void main(process.argv.slice(2));
