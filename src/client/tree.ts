/** The two calls that take a list of fields: `tree_agents` and `module_properties`. Their CSV loses nothing. */
import type { Api, Request } from "./api";
import { type Reply, type Row, SEPARATOR } from "./replies";
import { fromStored, toStored } from "./text";

/** JSON whose values hold entities. Decoding before parsing would break it. */
const STORED_JSON = new Set(["module_macros", "module_plugin_macros"]);
const NAMES = new Set(["agent_name", "module_name"]);

/** The cell of a row whose name is stored in another form than the API writes, so that no call by name finds it. */
export const ODD_NAME = "odd_name";

/** Slot 1 replaces each backslash-n in stored text; giving it the same two characters leaves them alone. */
export function fieldList(fields: readonly string[]): Pick<Request, "slots" | "format"> {
    return { slots: [SEPARATOR, { wire: "%5Cn" }, fields.join()], format: "csv_head" };
}

/** The rows of a reply to {@link fieldList}. Empty cells are left out, as most of a tree's are. */
export function rowsWith(fields: readonly string[]): Reply<Row[]> {
    const head = `${fields.join(SEPARATOR)}\n`;
    return (body) => {
        if (!body.startsWith(head) || !body.endsWith("\n")) return undefined;
        const rows: Row[] = [];
        for (const line of body.slice(head.length).split("\n").slice(0, -1)) {
            const cells = line.split(SEPARATOR);
            if (cells.length !== fields.length) return undefined;
            const row: Record<string, string> = {};
            fields.forEach((field, at) => {
                const stored = cells[at];
                if (!stored) return;
                const text = (row[field] = STORED_JSON.has(field) ? stored : fromStored(stored));
                if (NAMES.has(field) && toStored(text) !== stored) row[ODD_NAME] = "1";
            });
            rows.push(row);
        }
        return rows;
    };
}

/**
 * Every visible group, then each of its agents, each of its modules and each of its alerts, told apart by `type_row`.
 * Modules and alerts come only if a field of theirs is asked for. Secondary groups repeat an agent and all below it.
 * This is CSV because the JSON form exhausts PHP's default memory at about 16,000 modules.
 */
export function readTree(api: Api, fields: readonly string[]): Promise<Row[]> {
    const all = ["type_row", ...fields];
    return api.get({ op2: "tree_agents", ...fieldList(all) }, rowsWith(all));
}

/** A row with an empty cell for each of `fields`, to put back what {@link rowsWith} leaves out. */
export function emptyRow(fields: readonly string[]): Row {
    return Object.fromEntries(fields.map((field) => [field, ""]));
}
