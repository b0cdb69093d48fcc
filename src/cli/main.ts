#!/usr/bin/env node
/** The `pulumi-pandorafms` command. Each subcommand loads only what it needs. */
import { Command, InvalidArgumentError, Option } from "commander";
import { PandoraError } from "../client/errors";
import type { SandboxOptions } from "../sandbox";
import type { DriftOptions } from "./drift";
import type { ExtensionOptions } from "./extension";
import type { GenerateOptions } from "./generate";
import type { StackOptions } from "./pulumi-cli";
import type { StatusOptions } from "./status";
import { manifest } from "./version";

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function port(value: string): number {
    if (!/^\d+$/.test(value) || Number(value) > 65535)
        throw new InvalidArgumentError("It must be a number from 0 to 65535.");
    return Number(value);
}

function seconds(value: string): number {
    if (!/^\d+(\.\d+)?$/.test(value)) throw new InvalidArgumentError("It must be a number of seconds, such as 120.");
    return Number(value);
}

/** Ends with the task's exit code once the output is out, whatever reads are still under way. */
function action<Options>(task: (options: Options) => Promise<number>): (options: Options) => Promise<void> {
    return async (options) => {
        const code = await task(options).catch(async (error: unknown) => {
            const { progress } = await import("./terminal.js");
            progress(
                `error: ${error instanceof PandoraError ? error.message : ((error as Error).stack ?? String(error))}`,
            );
            return 1;
        });
        process.stdout.write("", () => process.stderr.write("", () => process.exit(code)));
    };
}

const FROM_STACK =
    "The console comes from the stack's config with --stack or --cwd, and otherwise from PANDORA_URL and PANDORA_TOKEN.";

const program = new Command("pulumi-pandorafms")
    .description(
        "Pandora FMS monitoring as code: drift and status reports, code from a live console, and a stand-in console.",
    )
    .version(manifest.version)
    .showHelpAfterError("Run it with --help for the options.")
    .addHelpText(
        "after",
        `
Examples:
  $ pulumi-pandorafms doctor
  $ pulumi-pandorafms generate --out monitoring --group "Web servers"
  $ pulumi-pandorafms drift --stack production --format markdown
  $ pulumi-pandorafms status --stack production --wait 120
  $ pulumi-pandorafms sandbox --port 8080`,
    );

function withStack(name: string, description: string): Command {
    return program
        .command(name)
        .description(description)
        .option("-s, --stack <name>", "the Pulumi stack (default: the selected one)")
        .option("-C, --cwd <dir>", "the Pulumi project's folder (default: this one)");
}

/** A command that reads a stack's state and prints a report on it. */
function withReport(name: string, description: string): Command {
    return withStack(name, description)
        .addOption(
            new Option("--state <file>", "read a saved `pulumi stack export` instead; - is stdin").conflicts([
                "stack",
                "cwd",
            ]),
        )
        .addOption(
            new Option("--format <format>", "how to print the report")
                .choices(["text", "json", "markdown"])
                .default("text"),
        );
}

withReport("drift", "compare a stack with its consoles, without writing to either")
    .option("--unmanaged", "also list what the stack's groups and agents hold that the stack does not")
    .addHelpText(
        "after",
        `
Exit code: 0 without drift, 2 with drift, 1 if the stack or a console cannot be read.

Examples:
  $ pulumi-pandorafms drift --stack production
  $ pulumi-pandorafms drift --unmanaged --format markdown > drift.md
  $ pulumi-pandorafms drift --state export.json --format json`,
    )
    .action(action(async (options: DriftOptions) => (await import("./drift/index.js")).drift(options)));

withReport("status", "tell whether a stack's modules get data and its alerts can reach someone")
    .option("--wait <seconds>", "wait up to this long for modules that have no data", seconds, 0)
    .option("--repair", "on Pandora Open 1.0, first let the stack's alerts fire; needs the console extension")
    .addHelpText(
        "after",
        `
Exit code: 0 when all is sound, 2 with problems, 1 if the stack or a console cannot be read.

Examples:
  $ pulumi-pandorafms status --stack production
  $ pulumi up --yes && pulumi-pandorafms status --wait 120
  $ pulumi-pandorafms status --state export.json --format json`,
    )
    .action(action(async (options: StatusOptions) => (await import("./status/index.js")).status(options)));

withStack("generate", "write a Pulumi project that adopts what a console holds")
    .requiredOption("--out <dir>", "the folder to write to")
    .option("--group <name>", "only this group and those inside it; can be repeated", collect)
    .option("--kind <kind>", "only this kind, such as Agent; can be repeated", collect)
    .option("--no-protect", "let Pulumi delete the resources")
    .option("--force", "overwrite files that exist")
    .option(
        "--store-secrets <stack>",
        "put the console's secrets in this stack's encrypted config; can be repeated",
        collect,
    )
    .addHelpText(
        "after",
        `
${FROM_STACK}

Examples:
  $ pulumi-pandorafms generate --out monitoring
  $ pulumi-pandorafms generate --out web --group "Web servers" --kind Agent --kind NetworkModule`,
    )
    .action(action(async (options: GenerateOptions) => (await import("./generate/index.js")).generate(options)));

withStack("preflight", "report all that a console lacks for a generated project, without writing")
    .addHelpText(
        "after",
        `
Run it in a project that generate wrote. The console comes from the stack's config, or else from PANDORA_URL and
PANDORA_TOKEN. Exit code: 0 when nothing is missing, 2 when something is, 1 if the console cannot be read.

Examples:
  $ pulumi-pandorafms preflight --stack staging
  $ pulumi-pandorafms preflight --cwd monitoring`,
    )
    .action(action(async (options: StackOptions) => (await import("./generate/preflight.js")).preflight(options)));

withStack("doctor", "check the connection, the login and what the console allows")
    .addHelpText(
        "after",
        `
${FROM_STACK}

Examples:
  $ pulumi-pandorafms doctor
  $ pulumi-pandorafms doctor --stack production`,
    )
    .action(
        action(async (options: StackOptions) => {
            const [{ doctor }, { chosenSettings }] = await Promise.all([
                import("./doctor/index.js"),
                import("./pulumi-cli.js"),
            ]);
            return doctor(await chosenSettings(options));
        }),
    );

program
    .command("extension")
    .description("write the console extension, for an administrator to install")
    .addOption(new Option("--zip <file>", "as a zip for the console's Extension uploader").conflicts("into"))
    .option("--into <dir>", "into the console's folder, or its extensions folder")
    .addHelpText(
        "after",
        `
Examples:
  $ pulumi-pandorafms extension --zip extension.zip
  $ pulumi-pandorafms extension --into /var/www/html/pandora_console`,
    )
    .action(action(async (options: ExtensionOptions) => (await import("./extension.js")).writeExtension(options)));

program
    .command("sandbox")
    .description("serve a stand-in console on loopback, and print the variables that lead to it")
    .option("--port <number>", "the port (default: a free one)", port)
    .addOption(
        new Option("--as <version>", "the console to stand in for")
            .choices(["772", "776", "open", "enterprise", "800"])
            .default("776"),
    )
    .addOption(
        new Option("--extension <state>", "how the console extension is installed")
            .choices(["installed", "absent", "disabled", "older"])
            .default("installed"),
    )
    .addHelpText(
        "after",
        "\nExamples:\n  $ pulumi-pandorafms sandbox\n  $ pulumi-pandorafms sandbox --port 8080 --as open",
    )
    .action(action(async (options: SandboxOptions) => (await import("./sandbox.js")).serveSandbox(options)));

// A reader such as `head` may leave early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => error.code === "EPIPE" || process.exit(1));

void program.parseAsync();
