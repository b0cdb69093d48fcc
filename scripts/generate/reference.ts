/** The reference page of each kind, and their index. */
import { kinds } from "../../src/resources";
import type { Field, Fields } from "../../src/resources/fields/field";
import { LONG } from "../../src/resources/fields/types";
import type { Kind } from "../../src/resources/kind/kind";
import { ADOPT_DOC, defaultOf, isRequired, NEEDS_EXTENSION, traitsOf, UNVERIFIED } from "./describe";

const HEAD = "<!-- Generated from src/resources by `npm run generate`. Do not edit. -->";
const CONFIRM =
    "To confirm it on your console, run `npm run test:live` against a test system, as [Testing](../testing.md#on-a-real-console) describes. It finds the edition by itself and then runs the Enterprise tests too.";

const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
const codes = (paths: string[]): string => paths.map((path) => `\`${path}\``).join(", ");

const EXTENSION = "[console extension](../extension.md)";

/** Numbered fields that follow each other, such as `firing.field1` to `field15`, read better as one row. */
function continuesRun(fields: Fields, path: string): boolean {
    const before = path.replace(/(?<=\.field)\d+$/, (number) => String(Number(number) - 1));
    return (
        before !== path &&
        path in fields &&
        before in fields &&
        fields[before]?.needsExtension === fields[path]?.needsExtension
    );
}

/** The number of the last field in the run that starts at `path`, if one does. */
function lastOfRun(fields: Fields, path: string): number | undefined {
    const [, stem, first] = /^(.*\.field)(\d+)$/.exec(path) ?? [];
    let last = Number(first);
    while (continuesRun(fields, `${stem}${last + 1}`)) last++;
    return last > Number(first) ? last : undefined;
}

/** `extended` has the same fields as they are with the extension. */
function rowsOf(fields: Fields, extended = fields, prefix = ""): string[] {
    return Object.entries(fields).flatMap(([path, field]) => {
        if (continuesRun(fields, path)) return [];
        const { ts, width, item } = field.type;
        const last = lastOfRun(fields, path);
        const limit =
            width !== undefined && width < LONG && !field.secret
                ? [`At most ${width} [stored characters](../lifecycle.md#text).`]
                : [];
        const own = prefix ? { ...field, read: true as const } : field;
        const traits = traitsOf(own, prefix ? own : extended[path]);
        const doc = [last ? field.doc.replace(/_field\d+_/, "_fieldN_") : field.doc, ...traits, ...limit].join(" ");
        const name = `\`${prefix}${path}\`${last ? ` to \`field${last}\`` : ""}${field.needsExtension ? " †" : ""}`;
        const omitted = isRequired(path, field) ? "required" : (defaultOf(field) ?? "");
        return [
            line([name, `\`${ts}\``, omitted, doc]),
            ...(item ? rowsOf(item.fields, item.fields, `${prefix}${path}[].`) : []),
        ];
    });
}

function limits(kind: Kind): string[] {
    const having = (test: (field: Field) => boolean): string[] =>
        Object.entries(kind.fields).flatMap(([path, field]) => (test(field) ? [path] : []));
    const [replacing, growing] = [
        having(({ change }) => change === "replace"),
        having(({ change }) => change === "grow"),
    ];
    const unread = having(({ read, local, needsExtension }) => read === undefined && !local && !needsExtension);
    const causes = [
        ...(replacing.length > 0 ? [`a change of ${codes(replacing)}`] : []),
        ...(growing.length > 0 ? [`a removal from ${codes(growing)}`] : []),
    ];
    return [
        `**Replaced by:** ${causes.join(", or ") || "nothing"}.`,
        `**Cannot be read back, so not checked for drift:** ${codes(unread) || "nothing"}.`,
        ...(kind.update || kind.recreate
            ? []
            : ["The API cannot update it. A change that would need an update fails at preview."]),
        ...(kind.delete
            ? []
            : [
                  "The API cannot delete it. It stays in the console with a warning, and declaring it again takes it back without `adopt`.",
              ]),
    ];
}

const bullets = (texts: readonly string[]): string => texts.map((text) => `- ${text}`).join("\n");

/** The limits that hold either way come first, then those of each setting. */
function limitSections(kind: Kind): string[] {
    const { notes = [], noInput = [], withoutExtension = [], withExtension = [] } = kind.docs;
    const [plain, extended] = [limits(kind), limits(kind.extended ?? kind)];
    const borrowed =
        !kind.delete && kind.extended?.delete
            ? ["It is deleted with its resource, unless it was there before and was taken over without `adopt`."]
            : [];
    const uncovered =
        noInput.length > 0 ? [`**No input, so left alone and not checked for drift:** ${noInput.join(", ")}.`] : [];
    const sections: [string, string[]][] = [
        ["## Limits", [...plain.filter((text) => extended.includes(text)), ...uncovered, ...notes]],
        ["### Without the extension", [...plain.filter((text) => !extended.includes(text)), ...withoutExtension]],
        [
            "### With the extension",
            [...extended.filter((text) => !plain.includes(text)), ...borrowed, ...withExtension],
        ],
    ];
    return sections.flatMap(([title, texts], at) =>
        texts.length > 0 ? [title, bullets(texts)] : at === 0 ? [title] : [],
    );
}

function hasMarkedInput(fields: Fields): boolean {
    return Object.values(fields).some(
        ({ needsExtension, type }) => needsExtension || hasMarkedInput(type.item?.fields ?? {}),
    );
}

function page(kind: Kind): string {
    return [
        HEAD,
        `# ${kind.name}`,
        ...(kind.requires?.enterprise ? [`> ${UNVERIFIED} ${CONFIRM}`] : []),
        ...(kind.requires?.extension ? [`> ${NEEDS_EXTENSION.replace("console extension", EXTENSION)}`] : []),
        kind.docs.summary,
        `\`\`\`ts\nnew pandora.${kind.name}("example", ${kind.docs.example});\n\`\`\``,
        "## Inputs",
        `Each is also an output. \`id\` is the console's id.${hasMarkedInput(kind.fields) ? ` Those marked † need the ${EXTENSION}.` : ""}`,
        [
            line(["Input", "Type", "Default", "Description"]),
            "|---|---|---|---|",
            ...rowsOf(kind.fields, kind.extended?.fields),
            line(["`adopt`", "`boolean`", "", ADOPT_DOC]),
        ].join("\n"),
        `${limitSections(kind).join("\n\n")}\n`,
    ].join("\n\n");
}

function index(): string {
    const rows = kinds.map(({ name, docs, requires }) =>
        line([
            `[${name}](${name}.md)`,
            docs.summary +
                (requires?.enterprise ? " Unverified." : "") +
                (requires?.extension ? ` Needs the ${EXTENSION}.` : ""),
        ]),
    );
    return `${HEAD}

# Reference

Each page has an example, the inputs and the limits of one class. [The guide](../guide.md#the-words) explains Pandora's words, and [How resources behave](../lifecycle.md) has the rules that all classes share.

${[line(["Class", "What it is"]), "|---|---|", ...rows].join("\n")}
| [PortablePolicy](../policies.md) | These modules and alerts on all these agents, on every edition. |
| [Provider](../configuration.md#several-consoles) | A second console. |

[Lookups](lookups.md) find what the program does not manage.
`;
}

/** By file name. */
export function referencePages(): Map<string, string> {
    return new Map([...kinds.map((kind): [string, string] => [`${kind.name}.md`, page(kind)]), ["README.md", index()]]);
}
