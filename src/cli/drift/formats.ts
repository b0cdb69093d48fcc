/** A report as text, JSON or Markdown. Whatever came from the console stays text in each. */
import { kindNamed } from "../../resources";
import { SECRET } from "../../resources/fields/compare";
import { CHANGED_SECRET } from "../../resources/fields/field";
import { keysOf } from "../../resources/fields/paths";
import { codeSpan, markdownTable } from "../markdown";
import { document, json, objectLine } from "../stack/formats";
import { colors, inert, plural } from "../terminal";
import type { Drifted, DriftedField, Report, Unchecked, WithoutInput } from "./report";

const REASONS: Record<Unchecked["reason"], string> = {
    unreadable: "the API has no read",
    encrypted: "encrypted in the export",
};

const WITHOUT_INPUT: Record<WithoutInput["reason"], string> = {
    needsExtension: "Settings that have an input only with the console extension:",
    noInput: "Settings that have no input:",
};

function shown(value: unknown): string {
    return value === SECRET || value === CHANGED_SECRET ? value : inert(JSON.stringify(value ?? null));
}

/** A value with names in place of its ids. The id follows where the two sides would otherwise read the same. */
function sides({
    expected,
    actual,
    expectedDisplay = expected,
    actualDisplay = actual,
}: DriftedField): [string, string] {
    const [stack, console] = [shown(expectedDisplay), shown(actualDisplay)];
    if (stack !== console || expectedDisplay === expected) return [stack, console];
    return [`${stack} (${shown(expected)})`, `${console} (${shown(actual)})`];
}

function summary({ checked, drifted }: Report): string {
    const deleted = drifted.filter(({ status }) => status === "deleted").length;
    if (drifted.length === 0) return `No drift in ${plural(checked, "resource")}.`;
    return `Drift in ${drifted.length} of ${plural(checked, "resource")}: ${drifted.length - deleted} changed, ${deleted} deleted.`;
}

/** The unchecked fields, with kinds that share them on one line. */
function uncheckedLines({ unchecked }: Report, code: (text: string) => string): string[] {
    const kindsByRest = new Map<string, string[]>();
    for (const { kind, paths, reason } of unchecked) {
        const rest = `${paths.map(code).join(", ")} (${REASONS[reason]})`;
        kindsByRest.set(rest, [...(kindsByRest.get(rest) ?? []), kind]);
    }
    return [...kindsByRest].map(([rest, kinds]) => `${kinds.join(", ")}: ${rest}`);
}

/** A heading for each reason, and under it a line for each kind. The kinds of module have nearly the same, and share one. */
function withoutInputLines({ withoutInput }: Report, code: (text: string) => string, indent: string): string[][] {
    return keysOf(WITHOUT_INPUT).flatMap((reason) => {
        const byFamily = new Map<string, string[]>();
        for (const { kind, settings } of withoutInput.filter((one) => one.reason === reason)) {
            const family = kindNamed(kind)?.family ?? kind;
            byFamily.set(family, [...new Set([...(byFamily.get(family) ?? []), ...settings])]);
        }
        const lines = [...byFamily].map(
            ([family, settings]) =>
                `${indent}${family}: ${settings.map(reason === "noInput" ? String : code).join(", ")}`,
        );
        return lines.length > 0 ? [[WITHOUT_INPUT[reason], ...lines.sort()]] : [];
    });
}

/** Each advice once, after the fields that it is for. */
function adviceLines(fields: Drifted["fields"], code: (text: string) => string): string[] {
    return [...new Set(fields.flatMap(({ advice }) => advice ?? []))].map((advice) => {
        const paths = new Set(fields.filter((field) => field.advice === advice).map(({ path }) => code(path)));
        return `For ${[...paths].join(", ")}: ${advice}`;
    });
}

function text(report: Report): string {
    const blocks = report.drifted.map(({ status, fields, ...object }) => {
        const head = objectLine(object);
        if (status === "deleted") return colors.red(`- ${head} was deleted`);
        const lines = fields.map((field) => {
            const [stack, console] = sides(field);
            return `    ${inert(field.path)}: stack ${stack}, console ${colors.bold(console)}`;
        });
        return [colors.yellow(`~ ${head}`), ...lines, ...adviceLines(fields, inert).map((line) => `    ${line}`)].join(
            "\n",
        );
    });
    const section = (title: string, lines: string[]): string[] =>
        lines.length > 0 ? [[title, ...lines].join("\n  ")] : [];
    const parts = [
        ...(blocks.length > 0 ? [blocks.join("\n")] : []),
        ...section("Not in the stack:", report.unmanaged.map(objectLine)),
        ...section(
            "Set in the console, and omitted by the program:",
            report.omitted.flatMap(({ fields, ...object }) => [
                objectLine(object),
                ...fields.map(
                    ({ path, actual, actualDisplay = actual }) => `    ${inert(path)}: ${shown(actualDisplay)}`,
                ),
            ]),
        ),
        ...section("Not checked:", [
            ...uncheckedLines(report, inert),
            ...withoutInputLines(report, inert, "  ").flat(),
        ]).map(colors.dim),
        (blocks.length > 0 ? colors.yellow : colors.green)(summary(report)),
    ];
    return document(parts);
}

function markdown(report: Report): string {
    const drifted = report.drifted.flatMap(({ kind, displayName: name, status, fields }) =>
        status === "deleted"
            ? [[kind, codeSpan(name), "", "", "**deleted**"]]
            : fields.map((field) => [kind, ...[name, field.path, ...sides(field)].map(codeSpan)]),
    );
    const section = (title: string, body: string[]): string[] => (body.length > 0 ? [`### ${title}`, ...body] : []);
    const unchecked = uncheckedLines(report, codeSpan).map((line) => `- ${line}`);
    const parts = [
        "## Pandora FMS drift",
        summary(report),
        ...markdownTable(["Kind", "Object", "Field", "Stack", "Console"], drifted),
        ...adviceLines(
            report.drifted.flatMap(({ fields }) => fields),
            codeSpan,
        ),
        ...section(
            "Not in the stack",
            markdownTable(
                ["Kind", "Object", "Id"],
                report.unmanaged.map(({ kind, displayName, id }) => [kind, codeSpan(displayName), id]),
            ),
        ),
        ...section(
            "Set in the console, and omitted by the program",
            markdownTable(
                ["Kind", "Object", "Field", "Console"],
                report.omitted.flatMap(({ kind, displayName, fields }) =>
                    fields.map(({ path, actual, actualDisplay = actual }) => [
                        kind,
                        ...[displayName, path, shown(actualDisplay)].map(codeSpan),
                    ]),
                ),
            ),
        ),
        ...section(
            "Not checked",
            [unchecked, ...withoutInputLines(report, codeSpan, "- ")]
                .filter((lines) => lines.length > 0)
                .map((lines) => lines.join("\n")),
        ),
    ];
    return document(parts);
}

export const formats = { text, json, markdown };
