/** The README of a generated project. */
import { directories } from "../../resources/directory";
import { codeSpan, markdownTable } from "../markdown";
import { blindSpots, graveUnknowns } from "./blind-spots";
import { grouped } from "./collections";
import type { Note } from "./entry";
import { byReason, type Outcome } from "./reports";
import { secretCommand, usesOf } from "./secrets";

const shell = (...lines: string[]): string => ["```sh", ...lines, "```"].join("\n");
const bullets = (lines: readonly string[]): string[] =>
    lines.length > 0 ? [lines.map((line) => `- ${line}`).join("\n")] : [];

/** A heading and its introduction, unless there is nothing to put under them. */
function section(title: string, intro: string, blocks: string[]): string[] {
    return blocks.length === 0 ? [] : [`## ${title}`, intro, ...blocks];
}

function noteTable(notes: readonly Note[], { namesOf }: Outcome): string[] {
    const named = ({ object, detail }: Note): string =>
        object ? `${codeSpan(namesOf(object).join(" / "))}${detail ? ` (${codeSpan(detail)})` : ""}` : "all";
    const rows = byReason(notes).map((same) => [same[0].kind, codeSpan(same[0].reason), same.map(named).join(", ")]);
    return markdownTable(["Kind", "Reason", "Objects"], rows);
}

function layout(paths: ReadonlySet<string>): string[] {
    const files = {
        "groups/": "The agents of each group, with the modules and alerts that are theirs alone",
        "hosts.ts": "A function for each sort of agent. One call adds such an agent with all its checks",
        "checks.ts": "The modules and alerts that agents share. An edit here reaches all of them",
        "lookups.ts": "What the program uses and does not manage",
        "secrets.ts": "What it takes from the stack's config",
    };
    const rows = Object.entries(files).filter(([start]) => [...paths].some((path) => path.startsWith(start)));
    return markdownTable(
        ["File", "Holds"],
        rows.map(([path, holds]) => [codeSpan(path), holds]),
    );
}

function elsewhere({ prerequisites: needs }: Outcome): string[] {
    const spans = (names: readonly string[]): string => names.map(codeSpan).join(", ");
    const modules = grouped(needs.modules, ({ leftOut }) => leftOut);
    const moduleNames = (leftOut: boolean): string =>
        spans((modules.get(leftOut) ?? []).map(({ alias, name }) => `${alias} / ${name}`));
    const lines = [
        ...(needs.extension ? ["The console extension, and an administrator's token."] : []),
        ...(needs.kinds.Agent ? ["A registered monitoring server."] : []),
        ...(needs.servers.length > 0 ? [`The servers ${spans(needs.servers)}.`] : []),
        ...(needs.systems.length > 0 ? [`The operating systems ${spans(needs.systems)}.`] : []),
        ...[...grouped(needs.lookups, ({ ref }) => ref)].map(
            ([ref, all]) =>
                `The ${directories[ref].noun}${all.length > 1 ? "s" : ""} ${spans(all.map(({ name }) => name))}.`,
        ),
        ...(modules.has(false) ? [`The modules ${moduleNames(false)}.`] : []),
        ...(modules.has(true)
            ? [
                  `The modules ${moduleNames(true)}, which were left out but have alerts or downtimes. To deploy without ` +
                      "those, run `pulumi config set skipLeftOut true`, and unset it once you have made the modules.",
              ]
            : []),
        ...(needs.passwords.length > 0
            ? [
                  `A password for each user that the console lacks, in the secrets ${spans(needs.passwords.map(({ key }) => key))}.`,
              ]
            : []),
        ...needs.unverifiable.map(codeSpan),
    ];
    return [
        "## Deploying to another console",
        "Make a stack for it as above. This then reports all that the console and the stack lack, and writes nothing:",
        shell("npx pulumi-pandorafms preflight"),
        ...(lines.length > 0
            ? ["It goes by `prerequisites.json`, which lists what the project needed when it was generated:"]
            : []),
        ...bullets(lines),
    ];
}

function unknown({ survey }: Outcome): string[] {
    const rows = blindSpots(survey).map(({ kind, unread, lossy, noInput }) => [
        kind,
        [...unread.map(codeSpan), ...(lossy ? ["`;`, line breaks and tags in some of its text"] : [])].join(", "),
        noInput.join(", "),
    ]);
    return section(
        "What cannot be known",
        "These keep their values in this console. A copy would have the defaults, and nothing here can tell whether that differs.",
        [...bullets(graveUnknowns(survey)), ...markdownTable(["Kind", "Not read", "Has no input"], rows)],
    );
}

function stock({ survey }: Outcome): string[] {
    const taken = survey.entries
        .filter((entry) => entry.stock)
        .map(({ kind, found }) => ({ kind: kind.name, object: found }));
    const rows = (notes: Pick<Note, "kind" | "object">[], state: string): string[][] =>
        [...grouped(notes, ({ kind }) => kind)].map(([kind, all]) => [
            kind,
            state,
            all.map(({ object }) => codeSpan(object?.names[0] ?? "")).join(", "),
        ]);
    return section(
        "Stock objects",
        "These came with the console. Those in use are managed, so that edits to them are carried over and count as drift. They have `retainOnDelete`, so they are never deleted.",
        markdownTable(["Kind", "Managed", "Names"], [...rows(taken, "yes"), ...rows(survey.stock, "no")]),
    );
}

/** `paths` are those of the program's source files. */
export function readme(outcome: Outcome, paths: ReadonlySet<string>): string {
    const { survey, secrets, reach } = outcome;
    const known = secrets.filter(({ value }) => value !== undefined);
    const remarks = grouped(survey.remarks, ({ grave }) => Boolean(grave));
    const parts = [
        "# Monitoring",
        "This Pulumi project was generated from a Pandora FMS console. `Pulumi.yaml` sets `pandorafms:adopt`, so the first `pulumi up` lists every resource as created, takes the objects over and writes nothing. It also sets `pandorafms:protectUnmanaged`, so a delete is refused if it would take along something that this project does not hold.",
        shell(
            "npm install",
            "pulumi stack select --create production",
            "pulumi config set pandorafms:url https://pandora.example.com/pandora_console",
            "pulumi config set --secret pandorafms:token",
            ...(known.length > 0 ? ["# Unless `generate --store-secrets` has stored them:"] : []),
            ...known.map(secretCommand),
            "pulumi up",
        ),
        ...layout(paths),
        ...section(
            "What a copy would do otherwise",
            "These settings stay as they are in this console. A copy would watch something else, tell someone else or allow more. Each is also a comment on its resource.",
            noteTable(remarks.get(true) ?? [], outcome),
        ),
        ...unknown(outcome),
        ...elsewhere(outcome),
        ...section(
            "Secrets",
            "Give each the value that the console has now, since any other is written to it. Leave the optional ones unset for this console.",
            markdownTable(
                ["Config key", "What it is"],
                secrets.map((one) => [
                    codeSpan(one.key) + (one.value === undefined ? " (optional)" : ""),
                    codeSpan(usesOf(one)),
                ]),
            ),
        ),
        ...section("Left out", "These stay in the console as they are, unmanaged.", noteTable(survey.skipped, outcome)),
        ...section(
            "Left out in part",
            "These are managed, apart from what is named here.",
            noteTable(remarks.get(false) ?? [], outcome),
        ),
        ...section(
            "With the extension",
            "With the console extension and `PANDORA_EXTENSION=true`, `generate --force` would also write:",
            bullets(reach),
        ),
        ...stock(outcome),
        "Components, module templates, discovery tasks, reports, dashboards and maps are beyond this provider.",
    ];
    return `${parts.join("\n\n")}\n`;
}
