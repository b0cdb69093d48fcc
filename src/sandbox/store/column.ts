import type { Release } from "../types";

/** A column that behaves as in MariaDB with an empty SQL mode: it never refuses a value, it cuts or coerces it. */
export interface Column {
    name: string;
    /** As the schema writes it, such as `u32` or `char100`. */
    type: string;
    autoIncrement: boolean;
    nullable: boolean;
    /** What an insert stores when it leaves the column out. */
    initial: string | null;
    /** The value that the column stores when given `text`. */
    store(text: string): string;
    /** Two values compare equal in this column exactly when their keys are the same. */
    key(text: string): string;
}

const TEXT_BYTES: Record<string, number> = { tinytext: 255, text: 65_535, mediumtext: 16_777_215 };
const COLUMN = /^(\w+) (\S+?)(!)?(?: =(.*?))?(?: @(\S+))?$/;

/**
 * Parses a comma-separated list of `name type[!] [=default] [@releases]`.
 *
 * Types are `id` (auto-increment), `i8` to `i64` and `u8` to `u64` (signed and unsigned integers), `double`, `charN`
 * (N characters), `tinytext`, `text`, `mediumtext`, `enum:a|b`, `date`, `time` and `datetime`. `!` means NOT NULL.
 * Without a default a column starts as NULL, or as zero or empty if it cannot be NULL.
 */
export function parseColumns(definition: string, release: Release): Column[] {
    return definition.split(",").flatMap((entry): Column[] => {
        const [, name, type, required, initial, releases] = COLUMN.exec(entry.trim()) ?? [];
        if (!name || !type) throw new Error(`Bad column definition: ${entry}`);
        if (releases && !releases.split("/").includes(release)) return [];
        const store = coercion(type);
        const numeric = /^(id|double|[iu]\d+)$/.test(type);
        return [
            {
                name,
                type,
                autoIncrement: type === "id",
                nullable: !required,
                initial: initial ?? (required ? store("") : null),
                store,
                key: numeric ? (text) => String(toNumber(text)) : collate,
            },
        ];
    });
}

/** The number that a text starts with, or 0: how both MariaDB and PHP read text as a number. */
export function toNumber(text: string | null | undefined): number {
    return Number(/^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/i.exec(text ?? "")?.[0] ?? 0) || 0;
}

/** The form in which text is compared: case, accents and trailing spaces do not count, and all emoji are equal. */
export function collate(text: string): string {
    return text
        .normalize("NFD")
        .replace(/[\u0300-\u036f]/g, "")
        .replace(/[\u{10000}-\u{10ffff}]/gu, "\ufffd")
        .replace(/ +$/, "")
        .toLowerCase();
}

/** SQL's LIKE. */
export function like(text: string | null | undefined, pattern: string, { binary = false } = {}): boolean {
    const form = binary ? String : collate;
    const subject = form(text ?? "");
    const parts = form(pattern).split("%");
    let position = 0;
    for (const [index, part] of parts.entries()) {
        const source = part.replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replaceAll("_", ".");
        const expression = new RegExp(source + (index === parts.length - 1 ? "$" : ""), index === 0 ? "sy" : "sg");
        expression.lastIndex = position;
        if (!expression.test(subject)) return false;
        position = expression.lastIndex;
    }
    return true;
}

function coercion(type: string): (text: string) => string {
    if (type === "id") return integer("u64");
    if (type === "double") return double;
    if (type === "date") return date;
    if (type === "time") return time;
    if (type === "datetime") return datetime;
    if (/^[iu]\d+$/.test(type)) return integer(type);
    if (type.startsWith("enum:")) {
        const members = type.slice("enum:".length).split("|");
        return (text) => members.find((member) => collate(member) === collate(text)) ?? "";
    }
    if (type.startsWith("char")) {
        const width = Number(type.slice("char".length));
        return (text) => (text.length <= width ? text : [...text].slice(0, width).join(""));
    }
    const bytes = TEXT_BYTES[type];
    if (!bytes) throw new Error(`Unknown column type: ${type}`);
    return (text) =>
        Buffer.byteLength(text) <= bytes
            ? text
            : Buffer.from(text)
                  .toString("utf8", 0, bytes)
                  .replace(/\ufffd$/, "");
}

function integer(type: string): (text: string) => string {
    const span = 2n ** BigInt(type.slice(1));
    const min = type.startsWith("u") ? 0n : -span / 2n;
    const max = min + span - 1n;
    return (text) => {
        const number = toNumber(text);
        const rounded = Math.sign(number) * Math.round(Math.min(Math.abs(number), 1e20));
        const value = BigInt(/^-?\d+$/.test(text) ? text : rounded);
        return String(value < min ? min : value > max ? max : value);
    };
}

function double(text: string): string {
    const value = Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, toNumber(text)));
    const [mantissa = "", power] = value.toExponential().split("e");
    const exponent = Number(power);
    if (exponent >= 15 || exponent < -15) return `${mantissa}e${exponent}`;
    if (exponent >= -6) return String(value);
    return `${value < 0 ? "-" : ""}0.${"0".repeat(-exponent - 1)}${mantissa.replace(/[-.]/g, "")}`;
}

function date(text: string): string {
    const [, year = "", month = "", day = ""] = /^(\d{4})[-/](\d\d?)[-/](\d\d?)/.exec(text) ?? [];
    const iso = `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
    const parsed = new Date(`${iso}T00:00:00Z`);
    return !Number.isNaN(parsed.getTime()) && parsed.toISOString().startsWith(iso) ? iso : "0000-00-00";
}

function time(text: string): string {
    const [, hours = "0", minutes = "0", seconds = "0"] = /^(\d+):([0-5]?\d)(?!\d)(?::([0-5]?\d))?/.exec(text) ?? [];
    return [hours, minutes, seconds].map((part) => part.padStart(2, "0")).join(":");
}

function datetime(text: string): string {
    const day = date(text);
    return `${day} ${time(day === "0000-00-00" ? "" : (text.split(/[ T]/)[1] ?? ""))}`;
}
