import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../../scripts/root";
import { readPage } from "../support/pages";

const filesIn = (folder: string, ending: RegExp) =>
    readdirSync(join(ROOT, folder), { recursive: true })
        .map((file) => join(folder, String(file)))
        .filter((file) => ending.test(file) && !file.includes("node_modules"));

const PAGES = ["README.md", ...filesIn("docs", /\.md$/), ...filesIn("examples", /\.md$/)];

const proseOf = (path: string) => readPage(path).replace(/^ *```[^]*?^ *```/gm, "");

/** GitHub makes an anchor of a heading by dropping its punctuation and putting a hyphen for each space. */
const anchorsOf = (path: string) =>
    [...proseOf(path).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
        heading!
            .toLowerCase()
            .replace(/[^\p{L}\p{N} _-]/gu, "")
            .replaceAll(" ", "-"),
    );

/** Every relative link, with the file and the anchor that it names. */
const links = PAGES.flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, file, anchor]) => ({
        page,
        file: file ? join(dirname(page), file) : page,
        anchor,
    })),
);

const leadsSomewhere = ({ file, anchor }: { file: string; anchor?: string }) =>
    existsSync(join(ROOT, file)) && (anchor === undefined || anchorsOf(file).includes(anchor));

describe("docs: links", () => {
    it("lead to a file, and to a heading in it", () => {
        assert.deepEqual(
            links.filter((link) => !leadsSomewhere(link)),
            [],
        );
    });

    it("lead from the README to every page of the manual", () => {
        const listed = links.filter(({ page }) => page === "README.md").map(({ file }) => file);
        assert.deepEqual(
            PAGES.filter((page) => dirname(page) === "docs" && !listed.includes(page)),
            [],
        );
    });

    it("lead somewhere from the source's comments and messages too", () => {
        const named = ["src", "scripts"]
            .flatMap((folder) => filesIn(folder, /\.ts$/))
            .flatMap((page) =>
                [...readPage(page).matchAll(/\b(docs\/[\w/-]+\.md)(?:#([\w-]+))?/g)].map(([, file, anchor]) => ({
                    page,
                    file: file!,
                    anchor,
                })),
            );
        assert.deepEqual(
            named.filter((link) => !leadsSomewhere(link)),
            [],
        );
    });
});
