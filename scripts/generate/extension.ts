/** The list of allowed columns, in the extension's PHP and in the sandbox's twin of it. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type AllowedTable, allowedTables } from "../../src/resources/extension-tables";
import { ROOT } from "../root";

const PHP = join(ROOT, "extension/pulumi_pandorafms/pulumi_pandorafms.api.php");
const TWIN = join(ROOT, "src/sandbox/calls/extension-tables.ts");
const FORMS = ["read", "readPassword", "number", "text", "json", "password"];
const WIDTH = 116;

/** One entry of a table in PHP, with its words wrapped. */
function entry(name: string, words: readonly string[]): string {
    const lines = [`        '${name}' => '${words[0] ?? ""}`];
    for (const word of words.slice(1)) {
        if (`${lines.at(-1)} ${word}`.length > WIDTH) lines.push(`            ${word}`);
        else lines.push(`${lines.pop()} ${word}`);
    }
    return `${lines.join("\n")}',\n`;
}

function phpOf(name: string, { key, verbs, columns }: AllowedTable): string {
    const byForm = FORMS.map((form) => [form, Object.keys(columns).filter((one) => columns[one] === form)] as const);
    const entries = byForm.flatMap(([form, names]) => (names.length > 0 ? [entry(form, names)] : []));
    return `    '${name}' => [\n${entry("key", key)}${entry("verbs", verbs)}${entries.join("")}    ],\n`;
}

/** By path. */
export function extensionFiles(): Map<string, string> {
    const tables = allowedTables();
    const list = Object.entries(tables).map(([name, table]) => phpOf(name, table));
    const php = readFileSync(PHP, "utf8").replace(
        /(\/\/ BEGIN GENERATED.*\n)[^]*(\/\/ END GENERATED)/,
        `$1const PULUMI_TABLES = [\n${list.join("")}];\n$2`,
    );
    const twin = `// Generated from src/resources by \`npm run generate\`. Do not edit.

/** The tables and columns that the console extension allows. */
export const EXTENSION_TABLES: Record<string, { key: string[]; verbs: string[]; columns: Record<string, string> }> =
${JSON.stringify(tables)};
`;
    return new Map([
        [PHP, php],
        [TWIN, twin],
    ]);
}
