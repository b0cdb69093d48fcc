/** Writes what derives from the declarations. With `--check` it writes nothing, and fails if anything is stale. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { format, resolveConfig } from "prettier";
import { ROOT } from "../root";
import { classFiles } from "./classes";
import { extensionFiles } from "./extension";
import { publicTypes } from "./public-types";
import { referencePages } from "./reference";

const checking = process.argv.includes("--check");
const stale: string[] = [];

const read = (path: string): string => (existsSync(path) ? readFileSync(path, "utf8").replaceAll("\r\n", "\n") : "");

async function syncFile(filepath: string, text: string): Promise<void> {
    const wanted = filepath.endsWith(".ts")
        ? await format(text, { ...(await resolveConfig(filepath)), filepath })
        : text;
    if (read(filepath) === wanted) return;
    stale.push(filepath);
    if (!checking) writeFileSync(filepath, wanted);
}

async function sync(folder: string, files: Map<string, string>): Promise<void> {
    mkdirSync(folder, { recursive: true });
    for (const name of readdirSync(folder).filter((one) => !files.has(one))) {
        if (!read(join(folder, name)).includes("`npm run generate`")) continue;
        stale.push(join(folder, name));
        if (!checking) rmSync(join(folder, name));
    }
    for (const [name, text] of files) await syncFile(join(folder, name), text);
}

async function main(): Promise<void> {
    await sync(join(ROOT, "src/pulumi/generated"), classFiles());
    for (const [path, text] of extensionFiles()) await syncFile(path, text);
    await sync(join(ROOT, "docs/reference"), referencePages());
    await sync(join(ROOT, "test/fixtures/api"), new Map([["public-types.txt", publicTypes()]]));
    const names = stale.map((path) => relative(ROOT, path)).join(", ");
    if (stale.length === 0) console.log("The generated classes, pages, columns and public types are up to date.");
    else if (!checking) console.log(`Wrote ${names}.`);
    else {
        console.error(`Stale: ${names}. Run \`npm run generate\` and commit the result.`);
        process.exitCode = 1;
    }
}

void main();
