/** A status report as text, JSON or Markdown. One cause often hits many resources, so it is given once with them all. */
import { codeSpan, markdownTable } from "../markdown";
import { document, json, objectLine } from "../stack/formats";
import { colors, inert, plural } from "../terminal";
import type { Problem, Report } from "./report";

function summary({ checked, problems }: Report): string {
    const all = plural(checked, "resource");
    if (problems.length === 0) return `No problems in ${all}.`;
    return `Problems in ${new Set(problems.map(({ urn }) => urn)).size} of ${all}.`;
}

function byCause({ problems }: Report): { problem: string; advice: string; resources: Problem[] }[] {
    const causes = new Map<string, { problem: string; advice: string; resources: Problem[] }>();
    for (const one of problems) {
        const { problem, advice } = one;
        if (!causes.has(problem + advice)) causes.set(problem + advice, { problem, advice, resources: [] });
        causes.get(problem + advice)?.resources.push(one);
    }
    return [...causes.values()];
}

function text(report: Report): string {
    const causes = byCause(report).map(({ problem, advice, resources }) =>
        [
            ...resources.map((resource) => colors.red(`! ${objectLine(resource)}`)),
            `    ${colors.bold(inert(problem))}`,
            `    ${inert(advice)}`,
        ].join("\n"),
    );
    const notices = report.notices.map((notice) => `Notice: ${notice.split("\n").map(inert).join("\n    ")}`);
    return document([...causes, ...notices, (causes.length > 0 ? colors.red : colors.green)(summary(report))]);
}

/** A finding has the names that it took from the console in JSON's quotes. Those become code spans. */
function prose(sentences: string): string {
    return sentences.replace(/"(?:[^"\\]|\\.)*"/g, (quoted) => codeSpan(JSON.parse(quoted) as string));
}

function markdown(report: Report): string {
    const rows = byCause(report).map(({ problem, advice, resources }) => [
        resources.map(({ kind, displayName }) => `${kind} ${codeSpan(displayName)}`).join("<br>"),
        prose(problem),
        prose(advice),
    ]);
    // A notice's further lines are commands to run.
    const notices = report.notices.map((notice) => {
        const [sentences = "", ...commands] = notice.split("\n");
        return [`**Notice:** ${prose(sentences)}`, ...commands.map(codeSpan)].join(" ");
    });
    return document([
        "## Pandora FMS status",
        summary(report),
        ...markdownTable(["Objects", "Problem", "What to do"], rows),
        ...notices,
    ]);
}

export const formats = { text, markdown, json: ({ checked, problems }: Report): string => json({ checked, problems }) };
