import { loadStack, type ReportOptions } from "../stack/load";
import { progress } from "../terminal";

export interface StatusOptions extends ReportOptions {
    /** The most seconds to wait for modules that have no data. */
    wait: number;
    /** First lets the alerts fire that Pandora Open 1.0 holds back. */
    repair?: boolean;
}

/** Gives the exit code: 0 when all is sound and 2 for problems. */
export async function status(options: StatusOptions): Promise<number> {
    // Pulumi works while the declarations load.
    const [stack, { examine }, { formats }] = await Promise.all([
        loadStack(options),
        import("./examine.js"),
        import("./formats.js"),
    ]);
    const report = await examine(stack, options.wait, options.repair);
    if (options.format === "json") for (const notice of report.notices) progress(`notice: ${notice}`);
    process.stdout.write(formats[options.format](report));
    return report.problems.length > 0 ? 2 : 0;
}
