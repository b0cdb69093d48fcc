/** Runs `generate` in this process, and reads the project that it wrote. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { mock } from "node:test";
import ts from "typescript";
import { generate, type GenerateOptions } from "../../src/cli/generate";
import { folder } from "./project";

export type Files = Record<string, string>;

export function filesIn(dir: string): Files {
    const paths = readdirSync(dir, { recursive: true, encoding: "utf8" }).filter((path) =>
        statSync(join(dir, path)).isFile(),
    );
    return Object.fromEntries(paths.sort().map((path) => [path, readFileSync(join(dir, path), "utf8")]));
}

export const codeOf = (files: Files) =>
    Object.entries(files)
        .flatMap(([path, text]) => (path.endsWith(".ts") ? [text] : []))
        .join("");

/** Runs a command's function with these variables, and gives its exit code and what it printed. */
export async function captured(env: Record<string, string>, command: () => Promise<number>) {
    const [before, lines] = [process.env, [] as string[]];
    const mocks = [
        mock.method(console, "log", (line: string) => lines.push(line)),
        mock.method(process.stderr, "write", () => true),
    ];
    process.env = { ...before, ...env };
    try {
        return { code: await command(), stdout: lines.join("\n") };
    } finally {
        process.env = before;
        for (const one of mocks) one.mock.restore();
    }
}

export async function generated(env: Record<string, string>, options: Partial<GenerateOptions> = {}) {
    const out = options.out ?? folder("generated");
    const { stdout } = await captured(env, () => generate({ protect: true, ...options, out }));
    return { out, stdout, files: filesIn(out) };
}

/**
 * The arguments with which a program calls each class, by class and Pulumi name. A resource's id is that same text, a
 * lookup's is the name that it asks for, and a secret is its config key.
 */
export function declaredBy(files: Files): Record<string, any> {
    const declared: Record<string, any> = {};
    const classOf = (kind: string) =>
        function (name: string, args: any) {
            const id = `${kind} ${name}`;
            if (id in declared) throw new Error(`${id} is declared twice.`);
            declared[id] = JSON.parse(JSON.stringify({ name, ...args }));
            return { id, interval: args.interval, address: { apply: () => args.address } };
        };
    const pandora = new Proxy(
        { __esModule: true },
        { get: (_, key: string) => (key.startsWith("get") ? ({ name }: any) => ({ id: name }) : classOf(key)) },
    );
    class Config {
        requireSecret = (key: string) => `secret ${key}`;
        getSecret = () => undefined;
        getBoolean = () => undefined;
    }
    const loaded = new Map<string, object>([
        ["pulumi-pandorafms", pandora],
        ["@pulumi/pulumi", { Config }],
    ]);
    function load(path: string): object {
        if (!loaded.has(path)) {
            const { outputText } = ts.transpileModule(files[`${path}.ts`]!, {
                compilerOptions: { module: 1, target: 9 },
            });
            const exports = {};
            const require = (name: string) => load(name.startsWith(".") ? posix.join(path, "..", name) : name);
            // It is noted only afterwards, so that a circle of imports never ends.
            new Function("exports", "require", outputText)(exports, require);
            loaded.set(path, exports);
        }
        return loaded.get(path)!;
    }
    load("index");
    return declared;
}
