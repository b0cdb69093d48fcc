/** 772 runs on PHP 8.0, which no current Debian has. A parser that is set to that version stands in for it. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Engine } from "php-parser";
import { ROOT } from "../../scripts/root";

/** What the extension may call, besides its own functions. Check that PHP 8.0 has a function before you add it. */
const PHP_8_0 = `array_combine array_diff array_diff_key array_fill array_filter array_flip array_intersect
    array_intersect_key array_keys array_map array_push array_slice array_unique array_values compact count
    ctype_digit dirname explode function_exists header implode in_array is_array is_file is_string json_decode
    json_encode mysqli_report preg_grep preg_match preg_match_all preg_replace preg_split str_ends_with str_repeat
    str_starts_with strlen substr_count`;
const CONSOLE = `cron_update_module_interval db_pandora_audit io_input_password io_output_password io_safe_input
    io_safe_output is_management_allowed users_is_admin`;

/** Throws on syntax that PHP 8.0 lacks, and gives the names of the functions called that are on neither list. */
function unknownCalls(source: string): string[] {
    const called = new Set<string>();
    JSON.stringify(new Engine({ parser: { version: "8.0" } }).parseCode(source, "extension"), (_, node) => {
        // The parser lets these pass at any version.
        if (node?.readonly || node?.isReadonly || node?.name === "never" || node?.kind === "intersectiontype")
            throw new SyntaxError(node.kind);
        if (node?.kind === "call" && node.what.kind === "name") called.add(node.what.name);
        return node;
    });
    const known = `${PHP_8_0} ${CONSOLE}`.split(/\s+/);
    return [...called].filter((name) => !name.startsWith("pulumi_") && !known.includes(name)).sort();
}

describe("the extension's source", () => {
    it("is PHP 8.0, and calls only functions that are known to be there", () => {
        const folder = join(ROOT, "extension");
        const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) =>
            path.endsWith(".php"),
        );
        assert.equal(files.length, 2);
        for (const path of files) assert.deepEqual(unknownCalls(readFileSync(join(folder, path), "utf8")), []);
    });

    it("would fail that check with newer PHP", () => {
        for (const newer of [
            "enum A {}",
            "$f = strlen(...);",
            "class A { public readonly int $a; }",
            "readonly class A {}",
            "function f(): never {}",
            "function f(A&B $a) {}",
        ]) {
            assert.throws(() => unknownCalls(`<?php ${newer}`), SyntaxError, newer);
        }
        assert.deepEqual(unknownCalls("<?php array_is_list([]);"), ["array_is_list"]);
    });
});
