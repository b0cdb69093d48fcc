/** The resource classes and their argument types, so that editors show each input's description. */
import { kinds } from "../../src/resources";
import { hasDefaultOutput } from "../../src/resources/fields/defaults";
import type { Field, Fields } from "../../src/resources/fields/field";
import { quoted } from "../../src/resources/fields/types";
import type { Kind } from "../../src/resources/kind/kind";
import { MODULE_KINDS, NOT_IN_POLICY, OF_EXTENSION, PORTABLE_KINDS } from "../../src/resources/policies/policy-modules";
import { ADOPT_DOC, defaultOf, isRequired, NEEDS_EXTENSION, topLevel, traitsOf, UNVERIFIED } from "./describe";

const HEAD = "// Generated from src/resources by `npm run generate`. Do not edit.\n";
const PULUMI = 'import type * as pulumi from "@pulumi/pulumi";\n';

const comment = (text: string): string =>
    text.includes("\n") ? `/**\n${text.replace(/^/gm, " * ").replace(/ +$/gm, "")}\n */\n` : `/** ${text} */\n`;
const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
const input = (type: string): string => `pulumi.Input<${type}>`;

/** Each declared field, as it is with the extension. */
const extendedOf = new Map(
    kinds.flatMap(({ extended }) =>
        Object.values(extended?.fields ?? {}).map((field) => [field.plain, field] as const),
    ),
);

function docOf(field: Field): string {
    const fallback = defaultOf(field);
    return comment(
        [field.doc, ...(fallback ? [`Default: ${fallback}.`] : []), ...traitsOf(field, extendedOf.get(field))].join(
            " ",
        ),
    );
}

/** Members of lists and maps may be outputs too. */
function inputType({ type: { ts, item } }: Field): string {
    const member = item?.name ?? /^\((.*)\)\[\]$/.exec(ts)?.[1] ?? /^(string)\[\]$/.exec(ts)?.[1];
    if (member) return input(`readonly ${input(item ? `types.${member}` : member)}[]`);
    const value = /^Record<string, (.*)>$/.exec(ts)?.[1];
    return input(value ? `Record<string, ${input(value.replace("PolicyModule", "types.$&"))}>` : ts);
}

/** Ids come back as strings. */
function outputType({ type: { ts, outputTs, item, nested } }: Field): string {
    if (outputTs) return outputTs;
    if (item || nested) return ts.replace(item?.name ?? "PolicyModule", "pulumi.Unwrap<types.$&>");
    return ts.replace("string | number", "string");
}

function property(key: string, field: Field, required = isRequired(key, field) && !field.when): string {
    return `${docOf(field)}${key}${required ? "" : "?"}: ${inputType(field)};\n`;
}

const objectName = (kind: Kind, key: string): string => `${kind.family ?? kind.name}${capital(key)}`;

/** One alternative for each set of values of `variants` that asks for the same fields. */
function variantTypes({ fields, docs: { variants = "" } }: Kind): string {
    const selector = fields[variants] as Field;
    const dependent = Object.entries(fields).filter(([, { when }]) => when?.path === variants);
    const valuesByKeys = new Map<string, unknown[]>();
    for (const value of JSON.parse(`[${selector.type.ts.replaceAll("|", ",")}]`) as unknown[]) {
        const keys = dependent.flatMap(([key, { when }]) => (when?.in.includes(value) ? [key] : [])).join();
        valuesByKeys.set(keys, [...(valuesByKeys.get(keys) ?? []), value]);
    }
    const alternatives = [...valuesByKeys].map(([keys, values]) => {
        const own = dependent.map(([key, field]) =>
            keys.split(",").includes(key) ? property(key, field, field.required === true) : `${key}?: never;\n`,
        );
        return `{\n${docOf(selector)}${variants}: ${input(quoted(values, " | "))};\n${own.join("")}}`;
    });
    return alternatives.join(" | ");
}

function classFile(kind: Kind): string {
    const { name } = kind;
    const { variants } = kind.docs;
    const args: string[] = [];
    const outputs: string[] = [];
    for (const [key, entry] of topLevel(kind.fields)) {
        if (entry instanceof Map) {
            const [doc, type] = [comment(kind.docs.objects?.[key] ?? ""), `types.${objectName(kind, key)}`];
            args.push(`${doc}${key}?: ${input(type)};\n`);
            outputs.push(`${doc}declare readonly ${key}: pulumi.Output<pulumi.Unwrap<${type}> | undefined>;\n`);
            continue;
        }
        if (!variants || (key !== variants && entry.when?.path !== variants)) args.push(property(key, entry));
        const always = !entry.when && (entry.required || hasDefaultOutput(key, entry));
        outputs.push(
            `${comment(entry.doc)}declare readonly ${key}: pulumi.Output<${outputType(entry)}${always ? "" : " | undefined"}>;\n`,
        );
    }
    args.push(`${comment(ADOPT_DOC)}adopt?: ${input("boolean")};\n`);

    const argsType = variants
        ? `export interface ${name}CommonArgs {\n${args.join("")}}\n\nexport type ${name}Args = ${name}CommonArgs & (${variantTypes(kind)});`
        : `export interface ${name}Args {\n${args.join("")}}`;
    const needsArgs = Object.entries(kind.fields).some(([path, field]) => isRequired(path, field));
    const doc = [
        kind.docs.summary,
        ...(kind.requires?.enterprise ? [UNVERIFIED] : []),
        ...(kind.requires?.extension ? [NEEDS_EXTENSION] : []),
        `\`\`\`ts\nnew pandora.${name}("example", ${kind.docs.example});\n\`\`\``,
    ];
    const body = `${argsType}

${comment(doc.join("\n\n"))}export class ${name} extends PandoraResource {
${outputs.join("")}
constructor(name: string, args${needsArgs ? "" : "?"}: ${name}Args, opts?: pulumi.CustomResourceOptions) {
super("${name}", name, args, opts);
}
}`;
    // types.ts imports the module classes, so they take their nested objects from objects.ts.
    const source = body.includes("types.PolicyModule") ? "types" : "objects";
    const types = /[<( ]types\.[A-Z]/.test(body) ? `import type * as types from "./${source}";\n` : "";
    return `${HEAD}${PULUMI}import { PandoraResource } from "../resource";\n${types}\n${body}`;
}

/** The interfaces of nested objects and of the items of lists. */
function objectsFile(): string {
    const interfaces = new Map<string, string>();
    const add = (name: string, fields: Iterable<[string, Field]>): void => {
        if (interfaces.has(name)) return;
        const properties = [...fields].map(([key, field]) =>
            field.keyOf
                ? `${docOf(field)}${key}: string;\n`
                : property(key, { ...field, read: true, lossy: undefined }),
        );
        interfaces.set(name, `export interface ${name} {\n${properties.join("").replaceAll("<types.", "<")}}\n`);
    };
    const addItems = (fields: Fields): void => {
        for (const { type } of Object.values(fields)) {
            if (!type.item) continue;
            add(type.item.name, Object.entries(type.item.fields));
            addItems(type.item.fields);
        }
    };
    // Kinds of one family share these. The first describes them, since the later ones may exist only with the extension.
    for (const kind of kinds) {
        for (const [key, entry] of topLevel(kind.fields)) if (entry instanceof Map) add(objectName(kind, key), entry);
        addItems(kind.fields);
    }
    return [HEAD + PULUMI, ...interfaces.values()].join("\n");
}

/** Those interfaces, and the types that policies build from the module classes. */
function typesFile(): string {
    const modules = Object.entries(PORTABLE_KINDS);
    const notInPolicy = [
        ...NOT_IN_POLICY,
        ...OF_EXTENSION.map((path) => path.replace(/^(instructions|dynamicThresholds)\..*/, "$1")),
    ];
    const union = (of: Record<string, { className: string }>, omitted: string[]): string =>
        Object.entries(of)
            .map(
                ([kind, { className }]) =>
                    `({ kind: "${kind}" } & Omit<${className}Args, ${quoted(["agentId", "adopt", ...omitted], " | ")}>)`,
            )
            .join(" | ");
    const overrides = modules.map(([, { className }]) => `Partial<Omit<${className}Args, "agentId" | "adopt">>`);
    return [
        HEAD + modules.map(([, { className }]) => `import type { ${className}Args } from "./${className}";\n`).join(""),
        'export * from "./objects";\n',
        `${comment("A module of a `Policy`: a `kind`, and the inputs of that class.")}export type PolicyModule = ${union(
            MODULE_KINDS,
            [...new Set(notInPolicy)].filter((path) => !path.includes(".")),
        )};\n`,
        `export interface PortableParent {\n${comment("The key of the policy's module that this one is listed under, in place of `parentId`. Needs the console extension.")}parent?: string;\n}\n`,
        `${comment("A module of a `PortablePolicy`: a `kind`, and the inputs of that class.")}export type PortableModule = (${union(PORTABLE_KINDS, [])}) & PortableParent;\n`,
        `${comment("The inputs that one agent of a `PortablePolicy` has otherwise.")}export type PortableOverride = (${overrides.join(" | ")}) & PortableParent;\n`,
    ].join("\n");
}

/** By file name. */
export function classFiles(): Map<string, string> {
    const index =
        HEAD + [...kinds.map(({ name }) => name), "types"].map((name) => `export * from "./${name}";\n`).join("");
    return new Map([
        ...kinds.map((kind): [string, string] => [`${kind.name}.ts`, classFile(kind)]),
        ["objects.ts", objectsFile()],
        ["types.ts", typesFile()],
        ["index.ts", index],
    ]);
}
