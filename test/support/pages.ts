/** The pages of the docs, for tests that run what a page shows. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/root";

export const readPage = (path: string) => readFileSync(join(ROOT, path), "utf8");

/** The text of each code block in this language. */
export function blocksIn(text: string, language: string): string[] {
    return [...text.matchAll(/^```(\w*)\n([^]*?)^```$/gm)]
        .filter(([, kind]) => kind === language)
        .map(([, , code]) => code!);
}

/** The text under each heading of any level, by heading. */
export function sectionsOf(page: string): Map<string, string> {
    const sections = page.split(/^#+ /m).slice(1);
    return new Map(sections.map((section) => [section.slice(0, section.indexOf("\n")), section]));
}
