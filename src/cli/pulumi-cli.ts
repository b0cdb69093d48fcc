/** Reads a stack through the Pulumi CLI, so that any backend and any secrets provider works. */
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { z } from "zod";
import { PandoraError } from "../client/errors";
import { parseJson } from "../client/replies";
import { type SettingsInput, settingsFrom } from "../client/settings";

export interface StackOptions {
    stack?: string;
    cwd?: string;
}

/** What `pulumi` prints. It fails with Pulumi's own message. */
export async function* pulumiOutput(args: string[], { stack, cwd }: StackOptions, stdin = ""): AsyncGenerator<Buffer> {
    if (cwd !== undefined && !existsSync(cwd)) throw new PandoraError(`--cwd: there is no folder ${cwd}.`);
    const all = [...args, "--non-interactive", "--color", "never", ...(stack ? [`--stack=${stack}`] : [])];
    const env = { PULUMI_SKIP_UPDATE_CHECK: "true", ...process.env };
    const child = spawn("pulumi", all, { cwd, env, stdio: "pipe" });
    // If it ends without reading, its exit code says why.
    child.stdin.on("error", () => undefined).end(stdin);
    let stderr = "";
    child.stderr.on("data", (chunk: Buffer) => (stderr += chunk.toString()));
    const ended = new Promise<number | null | Error>((resolve) => child.on("close", resolve).on("error", resolve));
    try {
        yield* child.stdout;
        const outcome = await ended;
        if (outcome instanceof Error) {
            const writes = args.includes("set") || args.includes("select");
            throw new PandoraError(
                `The pulumi command is not on PATH. Install Pulumi${writes ? "" : ", or give an export with --state"}.`,
            );
        }
        if (outcome !== 0) throw new PandoraError(`pulumi ${args.slice(0, 2).join(" ")} failed:\n${stderr.trim()}`);
    } finally {
        child.kill();
    }
}

/** {@link pulumiOutput}, for a command that prints little. */
export async function pulumiText(args: string[], options: StackOptions, stdin?: string): Promise<string> {
    const chunks: Buffer[] = [];
    for await (const chunk of pulumiOutput(args, options, stdin)) chunks.push(chunk);
    return Buffer.concat(chunks).toString();
}

const configSchema = z.record(z.string(), z.object({ value: z.string().optional() }));

/** The stack's config with its secrets decrypted, by keys such as `pandorafms:url`. */
export async function stackConfig(options: StackOptions): Promise<Record<string, string | undefined>> {
    const config = configSchema.safeParse(
        parseJson(await pulumiText(["config", "--json", "--show-secrets"], options)),
    ).data;
    if (!config) throw new PandoraError("pulumi config printed something else than the stack's config.");
    return Object.fromEntries(Object.entries(config).map(([key, { value }]) => [key, value]));
}

/** The settings in the stack's config. They can be newer than those in its state. */
export async function stackSettings(options: StackOptions): Promise<SettingsInput> {
    const config = await stackConfig(options);
    return settingsFrom((key) => config[key]);
}

/** For the commands that need only a console: a stack's settings if one is named, and the environment for the rest. */
export async function chosenSettings(options: StackOptions): Promise<SettingsInput> {
    const project = !process.env.PANDORA_URL && existsSync("Pulumi.yaml");
    if (options.stack !== undefined || options.cwd !== undefined) return stackSettings(options);
    // In a project without a selected stack, the message about the missing setting is the more useful one.
    return project ? stackSettings(options).catch(() => ({})) : {};
}
