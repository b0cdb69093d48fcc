/** What a run of `generate` prints, and the grouping of notes that the project's README shares with it. */
import { type Found, nameOf } from "../../resources/session/found";
import { plural } from "../terminal";
import { graveUnknowns } from "./blind-spots";
import { grouped, type NonEmpty } from "./collections";
import type { Note, Survey } from "./entry";
import type { Prerequisites } from "./prerequisites";
import { type Secret, secretCommand, usesOf } from "./secrets";

/** All that the reports are made from. */
export interface Outcome {
    survey: Survey;
    secrets: readonly Secret[];
    prerequisites: Prerequisites;
    /** What the extension would add. It is empty while that is on. */
    reach: readonly string[];
    /** An object's names, with its agent's alias in place of a made-up name. */
    namesOf(object: Found): string[];
}

/** The notes that say the same of objects of one kind. */
export function byReason(notes: readonly Note[]): NonEmpty<Note>[] {
    return [...grouped(notes, ({ kind, reason }) => `${kind} ${reason}`).values()];
}

/** A reason that more objects than this have is given once, with this many of them. */
const MOST_NAMED = 3;
/** More secrets than this are only listed in the README. */
const MOST_SECRETS = 10;

function noteLines(notes: readonly Note[], { namesOf }: Outcome): string[] {
    const named = ({ object }: Note): string => (object ? ` ${nameOf(namesOf(object))} (id ${object.id})` : "");
    return byReason(notes).flatMap((same) => {
        if (same.length <= MOST_NAMED)
            return same.map(
                (note) => `  ${note.kind}${named(note)}: ${note.reason}${note.detail ? `: ${note.detail}` : ""}`,
            );
        const [{ kind, reason }, some] = [same[0], same.slice(0, MOST_NAMED)];
        return [
            `  Each of ${plural(same.length, kind)}: ${reason}`,
            `   ${some.map(named).join()} and ${same.length - some.length} more`,
        ];
    });
}

function secretLines({ secrets }: Outcome, stacks: readonly string[]): string[] {
    const known = secrets.filter(({ value }) => value !== undefined);
    if (known.length === 0) return [];
    if (stacks.length > 0)
        return ["", `Stored ${plural(known.length, "secret")} in the config of ${stacks.join(" and ")}.`];
    const shown = known.slice(0, MOST_SECRETS);
    return [
        "",
        "Set these secrets to the values that the console has, or run again with --force --store-secrets <stack>:",
        ...shown.flatMap((secret) => [`  # ${usesOf(secret)}`, `  ${secretCommand(secret)}`]),
        ...(known.length > shown.length ? [`  # and ${known.length - shown.length} more, which the README lists`] : []),
    ];
}

export function summary(outcome: Outcome, out: string, stacks: readonly string[], stale: readonly string[]): string[] {
    const { survey, reach } = outcome;
    const section = (title: string, lines: string[]): string[] => (lines.length > 0 ? ["", title, ...lines] : []);
    const remarks = grouped(survey.remarks, ({ grave }) => Boolean(grave));
    const counts = [...grouped(survey.entries, ({ kind }) => kind.name)];
    return [
        `Wrote ${plural(survey.entries.length, "resource")} to ${out}`,
        ...section(
            "These stay as they are here, but a copy would watch something else, tell someone else or allow more:",
            noteLines(remarks.get(true) ?? [], outcome),
        ),
        ...section(
            "The API does not show these, so a copy would silently lack them:",
            graveUnknowns(survey).map((sentence) => `  ${sentence}`),
        ),
        ...section("Left out:", noteLines(survey.skipped, outcome)),
        ...section("Left out in part:", noteLines(remarks.get(false) ?? [], outcome)),
        ...section(
            "With the console extension and PANDORA_EXTENSION=true, it would also write:",
            reach.map((line) => `  ${line}`),
        ),
        ...section(
            "Written:",
            counts.map(([kind, { length }]) => `  ${String(length).padStart(6)} ${kind}`),
        ),
        ...secretLines(outcome, stacks),
        ...section(
            "No longer used, and safe to delete:",
            stale.map((path) => `  ${path}`),
        ),
    ];
}
