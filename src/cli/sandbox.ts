import { once } from "node:events";
import { PandoraError } from "../client/errors";
import { type SandboxOptions, startSandbox } from "../sandbox";
import { progress } from "./terminal";

/** Serves the stand-in console until it is interrupted. */
export async function serveSandbox(options: SandboxOptions): Promise<number> {
    const sandbox = await startSandbox(options).catch((error: NodeJS.ErrnoException) => {
        if (error.code !== "EADDRINUSE" && error.code !== "EACCES") throw error;
        throw new PandoraError(
            `Port ${options.port} is taken or not allowed. Choose another with --port, or leave it out.`,
        );
    });
    const stopped = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
    const lines = Object.entries(sandbox.env).map(([name, value]) =>
        process.platform === "win32" ? `$env:${name} = "${value}"` : `export ${name}=${value}`,
    );
    console.log(lines.join("\n"));
    progress(`Serving a stand-in for ${options.as}. It keeps everything in memory. Press Ctrl-C to stop it.`);
    await stopped;
    await sandbox.close();
    return 0;
}
