import { inert } from "./terminal";

/** A code span, in which Markdown, HTML, links and mentions are all inert. */
export function codeSpan(content: string): string {
    const longest = Math.max(0, ...(content.match(/`+/g) ?? []).map((run) => run.length));
    const fence = "`".repeat(longest + 1);
    const pad = longest > 0 ? " " : "";
    return fence + pad + inert(content) + pad + fence;
}

/** The table as one block, or no block if it has no rows. */
export function markdownTable(head: string[], rows: string[][]): string[] {
    // Renderers disagree on a backslash before an escaped bar, so there the bar is spelled as JSON would.
    const cell = (content: string): string => content.replaceAll("\\|", "\\\\u007c").replaceAll("|", "\\|");
    const line = (cells: string[]): string => `| ${cells.map(cell).join(" | ")} |`;
    return rows.length === 0 ? [] : [[line(head), `|${"---|".repeat(head.length)}`, ...rows.map(line)].join("\n")];
}
