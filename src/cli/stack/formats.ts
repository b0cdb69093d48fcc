/** What the reports of `drift` and `status` have in common. Whatever came from the console stays text in each. */
import { inert } from "../terminal";

/** How a report names an object in text: `DataModule "web1 / Disk used" (id 5)`. */
export function objectLine({
    kind,
    name,
    displayName = name,
    id,
}: {
    kind: string;
    name: string;
    displayName?: string;
    id: string;
}): string {
    return `${kind} ${inert(JSON.stringify(displayName))} (id ${inert(id)})`;
}

/** A report made of blocks, with an empty line between them. */
export function document(blocks: readonly string[]): string {
    return `${blocks.join("\n\n")}\n`;
}

export function json(report: object): string {
    return `${JSON.stringify(report, undefined, 2).split("\n").map(inert).join("\n")}\n`;
}
