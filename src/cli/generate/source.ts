/** Prints values as TypeScript. */
import type { RefName } from "../../resources/fields/field";
import { isObject, mapValues } from "../../resources/fields/paths";
import { inert } from "../terminal";

const WIDTH = 120;
export const INDENT = "    ";

/** An expression, as opposed to a literal. */
export class Code {
    constructor(readonly text: string) {}
}

/** An output of the agent that holds the resource. `text` is what follows the agent. */
export class OfAgent extends Code {
    static readonly id = new OfAgent(".id");
    static readonly interval = new OfAgent(".interval");
    /** The output is optional in its type, and an input must not be. */
    static readonly address = new OfAgent(".address.apply(String)");
}

/** The id of an object. It becomes code once the file that it stands in is known. */
export class Link extends Code {
    constructor(
        readonly ref: RefName,
        readonly id: string,
    ) {
        super(`${ref}:${id}`);
    }
}

/** A value between two pieces of code, such as the argument of a call. It can take several lines. */
export class Wrapped {
    constructor(
        readonly before: string,
        readonly value: unknown,
        readonly after: string,
    ) {}
}

/** The key under which an object has the expression that is spread into it. */
export const SPREAD = "...";

/** A copy of `value` in which every expression is converted. */
export function mapCode(value: unknown, convert: (code: Code) => unknown): unknown {
    if (value instanceof Code) return convert(value);
    if (Array.isArray(value)) return value.map((member) => mapCode(member, convert));
    return isObject(value) ? mapValues(value, (member) => mapCode(member, convert)) : value;
}

function labelOf(key: string, value: unknown): string {
    if (key === SPREAD && value instanceof Code) return SPREAD;
    if (value instanceof Code && value.text === key) return "";
    // As a plain key, this one would set the object's prototype.
    if (key === "__proto__") return `[${inline(key)}]: `;
    return `${/^([A-Za-z_$][\w$]*|[1-9]\d{0,8})$/.test(key) ? key : inline(key)}: `;
}

export function inline(value: unknown): string {
    if (value === undefined) return "undefined";
    if (value instanceof Code) return value.text;
    if (value instanceof Wrapped) return `${value.before}${inline(value.value)}${value.after}`;
    if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
    if (!isObject(value)) return inert(JSON.stringify(value));
    const members = Object.entries(value).map(([key, inner]) => `${labelOf(key, inner)}${inline(inner)}`);
    return members.length === 0 ? "{}" : `{ ${members.join(", ")} }`;
}

const isContainer = (value: unknown): value is object => Array.isArray(value) || isObject(value);

/** `value` between `before` and `after`: on one line if that fits, and otherwise one member to a line. */
export function printed(before: string, value: unknown, after: string, indent = ""): string {
    if (value instanceof Wrapped) return printed(before + value.before, value.value, value.after + after, indent);
    const line = `${indent}${before}${inline(value)}${after}`;
    if (line.length <= WIDTH) return line;
    if (typeof value === "string" && value.trim().includes("\n"))
        return printed(before, value.split("\n"), `.join("\\n")${after}`, indent);
    if (!isContainer(value) || Object.keys(value).length === 0) return line;
    const [open, close] = Array.isArray(value) ? "[]" : "{}";
    const members = Object.entries(value).map(([key, inner]) =>
        printed(Array.isArray(value) ? "" : labelOf(key, inner), inner, ",", indent + INDENT),
    );
    return [`${indent}${before}${open}`, ...members, `${indent}${close}${after}`].join("\n");
}

/** A statement that calls `callee`. An object among the arguments is opened where it does not fit on the line. */
export function printedCall(callee: string, args: readonly unknown[], indent = ""): string {
    const lines: string[] = [];
    let before = `${callee}(`;
    for (const [at, arg] of args.entries()) {
        const rest = args.slice(at + 1);
        const after = rest.length === 0 ? ");" : ", ";
        if (!isContainer(arg)) {
            before += inline(arg) + after;
            continue;
        }
        const tail = rest.some(isContainer) ? ", {" : `${rest.map((one) => `, ${inline(one)}`).join("")});`;
        const text = printed(before, arg, tail, indent);
        const end = text.lastIndexOf("\n");
        if (end >= 0) lines.push(text.slice(0, end));
        before = text.slice(end + 1 + indent.length, -tail.length) + after;
    }
    return [...lines, indent + before].join("\n");
}

export function importOf(names: Iterable<string>, path: string): string {
    const sorted = [...names].sort();
    const line = `import { ${sorted.join(", ")} } from "${path}";`;
    return line.length <= WIDTH
        ? line
        : `import {\n${sorted.map((name) => `${INDENT}${name},\n`).join("")}} from "${path}";`;
}

/** A comment on one line, however long. */
export const comment = (text: string): string => `// ${inert(text)}`;

/** Comments, broken between words, as the text that goes in front of a statement. */
export function comments(texts: readonly string[], indent = ""): string {
    const pieces = new RegExp(`\\S.{0,${WIDTH - indent.length - 4}}(?= |$)|\\S+`, "gu");
    return texts.flatMap((text) => (inert(text).match(pieces) ?? []).map((line) => `${indent}// ${line}\n`)).join("");
}
