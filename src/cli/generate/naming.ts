/** Identifiers, resource names and file names from whatever an object is called. */
const LONGEST = 48;

/** The names that the generated code uses for itself. */
export const RESERVED = [
    ...["pandora", "pulumi", "config", "module", "agent", "name", "args", "except", "moduleIds", "skipLeftOut"],
    ...["options", "stockOptions", "reportingOptions"],
];

/** The ASCII words in `text`, in lower case. */
export function wordsOf(text: string): string[] {
    const spaced = text
        .normalize("NFKD")
        .replace(/\p{M}/gu, "")
        .replaceAll("ß", "ss")
        .replace(/([a-z])([A-Z])/g, "$1 $2");
    const words = spaced.toLowerCase().match(/[a-z0-9]+/g) ?? [];
    let length = 0;
    return words
        .map((word) => word.slice(0, LONGEST / 2))
        .filter((word, at) => (length += word.length) <= LONGEST || at === 0);
}

export function kebab(...texts: string[]): string {
    return texts.flatMap(wordsOf).join("-");
}

/** `noun` ends the identifier, which keeps it off reserved words, or starts it where that would be a digit. */
export function identifier(texts: readonly string[], noun: string): string {
    const [own, suffix] = [texts.flatMap(wordsOf), wordsOf(noun)];
    const repeats = own.length > suffix.length && own.slice(-suffix.length).join() === suffix.join();
    const words = /^\d/.test(own[0] ?? "") ? [...suffix, ...own] : repeats ? own : [...own, ...suffix];
    return words.map((word, at) => (at === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1))).join("");
}

/** Hands out names that are all different. */
export class Namespace {
    private readonly next = new Map<string, number>();
    private readonly taken: Set<string>;

    constructor(
        private readonly separator: string,
        reserved: readonly string[] = [],
    ) {
        this.taken = new Set(reserved);
    }

    has(name: string): boolean {
        return this.taken.has(name);
    }

    claim(wanted: string): string {
        let name = wanted;
        let count = this.next.get(wanted) ?? 1;
        while (this.taken.has(name)) name = `${wanted}${this.separator}${++count}`;
        this.next.set(wanted, count);
        this.taken.add(name);
        return name;
    }
}
