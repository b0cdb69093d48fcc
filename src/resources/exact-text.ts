/**
 * The lists of templates and commands drop `;`, line breaks and tags. The tree of alerts has some of that text whole,
 * for the templates and commands that an alert uses.
 */
import { isFault } from "../client/errors";
import type { Row } from "../client/replies";
import { readTree } from "../client/tree";
import { alerts } from "./alerts/module-alert-reads";
import { columnOf, entriesOf } from "./fields/cells";
import { differing } from "./fields/compare";
import type { Cells } from "./fields/field";
import type { Kind } from "./kind/kind";
import type { Found } from "./session/found";
import type { Session } from "./session/session";

/** By kind: the tree's name for its id, and for each field that the tree has. */
const IN_TREE: Partial<Record<string, { id: string; fields: Partial<Record<string, string>> }>> = {
    AlertTemplate: {
        id: "alert_templates_id",
        fields: {
            description: "alert_templates_description",
            pattern: "alert_value",
            "firing.field1": "alert_templates_field1",
            "firing.field2": "alert_templates_field2",
            "firing.field3": "alert_templates_field3",
            "recovery.field2": "alert_field2_recovery",
            "recovery.field3": "alert_field3_recovery",
        },
    },
    AlertCommand: {
        id: "alert_commands_id",
        fields: { command: "alert_command", description: "alert_commands_description" },
    },
};

/** These are mail bodies of many kilobytes. The tree repeats them for each alert, so a large console is spared them. */
const BODIES = ["alert_templates_field3", "alert_field3_recovery"];
const MOST_ALERTS_FOR_BODIES = 1000;

async function rowsById(session: Session, id: string, wanted: string[]): Promise<Map<string | undefined, Row>> {
    try {
        const { size } = (await alerts(session).get("cached")).byId;
        if (size === 0) return new Map();
        const columns = wanted.filter((column) => size <= MOST_ALERTS_FOR_BODIES || !BODIES.includes(column));
        const rows = new Map((await readTree(session.api, [id, ...columns])).map((row) => [row[id], row]));
        const whole = (row: Row): Row => Object.fromEntries(columns.map((column) => [column, columnOf(row, column)]));
        return new Map([...rows].map(([key, row]) => [key, whole(row)]));
    } catch (error) {
        // PHP can run out of memory on it. The lists' text is then all that there is.
        if (isFault(error, "crash")) return new Map();
        throw error;
    }
}

/** The whole text of those lossy fields of an object that the tree has. It is read once in a run. */
export async function exactCells(session: Session, kind: Kind, found: Found): Promise<Cells> {
    const tree = IN_TREE[kind.name];
    if (!tree || session.created.has(`${kind.name}:${found.id}`)) return {};
    const load = (): ReturnType<typeof rowsById> => rowsById(session, tree.id, Object.values(tree.fields) as string[]);
    const row = (await session.once(`exact text of ${kind.name}`, load)).get(found.id);
    const cells: Cells = {};
    for (const [path, { lossy, type }] of entriesOf(kind.fields)) {
        const text = row?.[tree.fields[path] ?? ""];
        if (lossy && text !== undefined) cells[path] = type.toCell(type.fromCell(text));
    }
    // Where the two reads disagree, the object has changed between them.
    for (const path of differing(kind.fields, cells, found.cells)) delete cells[path];
    return cells;
}
