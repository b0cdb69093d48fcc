/** How the console stores text, and how text must be sent so that it is stored that way. */
import html4 from "character-entities-html4";

const characterOf = new Map<string, string>(Object.entries(html4));
const entityOf = new Map<string, string>([...characterOf].map(([name, character]) => [character, `&${name};`]));
for (const kept of "¿¡€") entityOf.delete(kept);
for (let code = 0; code <= 0x20; code++) {
    entityOf.set(String.fromCharCode(code), `&#x${code.toString(16).padStart(2, "0")};`);
}
for (const character of "\\()°") entityOf.set(character, `&#${character.charCodeAt(0)};`);
entityOf.set("'", "&#039;").set("º", "&#xba;");

/** The form in which the console stores `text`. Column widths count its characters: a space costs six. */
export function toStored(text: string): string {
    return text
        .replace(/[^\w.,:-]/g, (character) => entityOf.get(character) ?? character)
        .replaceAll("/*", "&#47;&#42;")
        .replaceAll("*/", "&#42;&#47;");
}

/** Undoes {@link toStored}. The console knows only the entities of HTML 4.01, so no others are decoded. */
export function fromStored(stored: string): string {
    if (!stored.includes("&")) return stored;
    return stored.replace(/&(?:#(\d+)|#x([\da-f]+)|(\w+));/gi, (entity, decimal, hex, name) => {
        if (name !== undefined) return characterOf.get(name) ?? entity;
        const code = decimal === undefined ? parseInt(hex, 16) : Number(decimal);
        return code <= 0x10ffff ? String.fromCodePoint(code) : entity;
    });
}

/** Equal for two names that the database cannot tell apart: it ignores case and accents, and all emoji are alike. */
export function nameKey(name: string): string {
    return toStored(name)
        .toLowerCase()
        .normalize("NFD")
        .replace(/[\u0300-\u036f]/g, "")
        .replace(/[\u{10000}-\u{10ffff}]/gu, "\ufffd");
}

/** Why the console would not store `text` as it is, or nothing when it would. */
export function textProblem(text: string): string | undefined {
    if (/(?![\t\n\r])\p{Cc}|\p{Cs}/u.test(text)) {
        return "holds a control character, which the console cannot give back; remove it";
    }
    if (/<\/?script/i.test(text)) {
        return 'holds "<script", which the console cuts out together with what follows; reword it';
    }
    return undefined;
}

/** Why the API would mistake `name` for another or for none, or nothing when it would not. */
export function nameProblem(name: string): string | undefined {
    if (name.trim() === "") return "is empty; give a name";
    if (name === "0") return 'is "0", which the API takes for no name; choose another';
    if (name.startsWith("%")) {
        return 'starts with "%", which the API takes for a pattern that matches other objects; start it otherwise';
    }
    if (name !== name.trim() && !Number.isNaN(Number(name))) {
        return "is a number with blanks around it, which the API cannot find again; remove the blanks";
    }
    return undefined;
}

/** One positional value of a call. Plain values are escaped by {@link escaped}; the other encoders are exceptions. */
export type Slot = string | number | { readonly wire: string };

/** Slots are percent-decoded a second time, after the split on `|`. This keeps them whole. */
export function escaped(text: string): string {
    return text.replaceAll("%", "%25").replaceAll("|", "%7C").replaceAll("+", "%2B");
}

/** For a slot that the console encodes by itself or must store raw: hides every character from the first pass. */
export function raw(text: string): Slot {
    return { wire: encodeURIComponent(text).replace(/[!'()*]/g, (c) => `%${c.charCodeAt(0).toString(16)}`) };
}

/** For a slot of an update, where a leading backtick would be read as SQL. It is stored as an entity instead. */
export function forUpdate(text: string): { wire: string } {
    return { wire: escaped(text).replace(/^`/, "%26%2396%3B") };
}
