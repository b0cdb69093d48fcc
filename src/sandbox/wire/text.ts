import { CHARACTER_BY_NAME } from "./entity-names";

const ENTITY_BY_CHARACTER = new Map<string, string>([
    ...[...CHARACTER_BY_NAME].map(([name, character]): [string, string] => [character, `&${name};`]),
    ...Array.from({ length: 33 }, (_, code): [string, string] => [
        String.fromCharCode(code),
        `&#x${code.toString(16).padStart(2, "0")};`,
    ]),
    ...Object.entries({ "'": "&#039;", "\\": "&#92;", "(": "&#40;", ")": "&#41;", º: "&#xba;", "°": "&#176;" }),
    ...Object.entries({ "¿": "¿", "¡": "¡", "€": "€" }),
]);

/** Whether PHP takes the whole text for a number. */
export function isNumeric(text: string): boolean {
    return /^[ \t\n\r\v\f]*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?[ \t\n\r\v\f]*$/i.test(text);
}

/** Whether PHP takes the text for false. Many calls therefore treat `0` as absent. */
export function isFalsy(text: string | null | undefined): boolean {
    return !text || text === "0";
}

/** The form in which the console stores text. */
export function encode(text: string): string {
    if (isNumeric(text)) return text;
    return text
        .replace(/[^\w|]/g, (character) => ENTITY_BY_CHARACTER.get(character) ?? character)
        .replaceAll("/*", "&#47;&#42;")
        .replaceAll("*/", "&#42;&#47;");
}

/** Undoes one layer of entities. Those of control characters other than tab, LF and CR stay as they are. */
export function decode(text: string): string {
    if (!text.includes("&")) return text;
    return text.replace(/&(?:#x([\da-f]+)|#(\d+)|(\w+));/gi, (entity, hex?: string, decimal?: string, name = "") => {
        if (name) return CHARACTER_BY_NAME.get(name) ?? entity;
        const code = hex ? parseInt(hex, 16) : Number(decimal);
        const printable = (code >= 32 && code < 127) || (code >= 160 && code < 0xd800) || code >= 0xe000;
        return (printable && code <= 0x10ffff) || [9, 10, 13].includes(code) ? String.fromCodePoint(code) : entity;
    });
}

/** Percent-decoding that leaves malformed escapes alone. */
export function percentDecode(text: string): string {
    return text.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}

export function fromBase64(text: string): string {
    return Buffer.from(text.replace(/[^A-Za-z\d+/]/g, ""), "base64").toString();
}
