import { existsSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { messageOf, PandoraError } from "../../client/errors";
import { loadLabels } from "../../lifecycle/messages";
import { firstFew } from "../../resources/session/first-few";
import { labelled } from "../../resources/session/labels";
import { chosenSettings, type StackOptions } from "../pulumi-cli";
import { inert, openSession, progress } from "../terminal";
import { reachOfExtension } from "./blind-spots";
import { Catalog } from "./catalog";
import { earlierProject } from "./earlier";
import { noteLosses } from "./losses";
import { prerequisitesOf } from "./prerequisites";
import { Program } from "./program";
import { projectFiles } from "./project";
import { type Outcome, summary } from "./reports";
import { storeSecrets } from "./secrets";
import { kindsNamed, survey } from "./survey";

export interface GenerateOptions extends StackOptions {
    out: string;
    group?: string[];
    kind?: string[];
    protect: boolean;
    force?: boolean;
    /** The stacks of the new project whose config gets the secrets. */
    storeSecrets?: string[];
}

/** Writes all of `files` or, if any is in the way, none. */
function write({ out, force }: GenerateOptions, files: Map<string, string>): void {
    const inTheWay = force ? [] : [...files.keys()].filter((path) => existsSync(join(out, path)));
    if (inTheWay.length > 0) {
        const [few, more] = firstFew(inTheWay, 5);
        throw new PandoraError(
            `${out} already has ${few.join(", ")}${more}. Nothing was written. Choose another folder, or overwrite them with --force.`,
        );
    }
    try {
        for (const [path, text] of files) {
            mkdirSync(dirname(join(out, path)), { recursive: true });
            writeFileSync(join(out, path), text);
        }
    } catch (error) {
        throw new PandoraError(`Cannot write to ${out}: ${messageOf(error)}`);
    }
}

export async function generate(options: GenerateOptions): Promise<number> {
    const { out, storeSecrets: stacks = [] } = options;
    const kinds = kindsNamed(options.kind);
    if (out === "" || statSync(out, { throwIfNoEntry: false })?.isFile())
        throw new PandoraError("--out must name a folder.");
    const session = await openSession(await chosenSettings(options));
    const { usesExtension } = session;
    const earlier = earlierProject(out);
    if (options.force && earlier.usesExtension && !usesExtension) {
        throw new PandoraError(
            `The project in ${out} uses the console extension, and would lose resources without it. Nothing was ` +
                "written. Set PANDORA_EXTENSION=true, or remove pandorafms:extension from its Pulumi.yaml.",
        );
    }
    if (usesExtension) await session.extension();
    const found = await survey(session, kinds, options.group);
    await noteLosses(session, found);
    for (const { object } of [...found.skipped, ...found.remarks]) await loadLabels(session, object?.names ?? []);

    const program = new Program(found.entries, await Catalog.of(session, found.entries), options.protect);
    program.secrets.keepKeys(earlier.secretKeys);
    const [sources, secrets, outsiders] = [
        program.sources(),
        program.secrets.all,
        [...program.links.outsiders.values()],
    ];
    const outcome: Outcome = {
        survey: found,
        secrets,
        prerequisites: prerequisitesOf(found.entries, outsiders, secrets, usesExtension),
        reach: usesExtension
            ? []
            : reachOfExtension(
                  found,
                  outsiders.map(({ ref }) => ref),
              ),
        namesOf: ({ names }) => labelled(session, names),
    };
    write(options, new Map([...projectFiles(outcome, new Set(sources.keys()), earlier.name), ...sources]));
    for (const stack of stacks) {
        progress(`Storing the secrets in the stack ${stack}`);
        await storeSecrets(secrets, stack, out).catch((error: unknown) => {
            throw new PandoraError(`The project is in ${out}, but its secrets are not all stored. ${messageOf(error)}`);
        });
    }

    const stale = earlier.sources.filter((path) => !sources.has(path));
    const lines = [...summary(outcome, out, stacks, stale), "", `The next steps are in ${join(out, "README.md")}.`];
    console.log(lines.map(inert).join("\n"));
    return 0;
}
