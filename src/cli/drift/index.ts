import { pulumiOutput, type StackOptions, stackSettings } from "../pulumi-cli";
import { plural, progress } from "../terminal";
import { fileChunks, readExport } from "./export";

export interface DriftOptions extends StackOptions {
    state?: string;
    format: "text" | "json" | "markdown";
    unmanaged?: boolean;
}

/** Gives the exit code: 0 when clean and 2 for drift. */
export async function drift(options: DriftOptions): Promise<number> {
    const { state } = options;
    // Pulumi works while the declarations load.
    const [stack, config, { compare }, { formats }] = await Promise.all([
        readExport(
            state === undefined ? pulumiOutput(["stack", "export", "--show-secrets"], options) : fileChunks(state),
        ),
        state === undefined ? stackSettings(options) : undefined,
        import("./compare.js"),
        import("./formats.js"),
    ]);
    if (stack.resources.length === 0) progress("warning: the stack has no Pandora FMS resources.");
    if (stack.interrupted > 0) {
        progress(
            `warning: a killed run left ${plural(stack.interrupted, "operation")} pending. What they made is not in the stack.`,
        );
    }
    const report = await compare(stack, config, options.unmanaged === true);
    process.stdout.write(formats[options.format](report));
    return report.drifted.length > 0 ? 2 : 0;
}
