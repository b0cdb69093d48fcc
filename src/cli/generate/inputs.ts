/** The inputs that declare an object as the console holds it. */
import { exactCells } from "../../resources/exact-text";
import { entriesOf } from "../../resources/fields/cells";
import { toInputs } from "../../resources/fields/compare";
import { plainField } from "../../resources/fields/extended";
import type { Cells, Inputs } from "../../resources/fields/field";
import { isObject, mapValues, valueAt, withValue } from "../../resources/fields/paths";
import { validate } from "../../resources/fields/validate";
import type { Kind } from "../../resources/kind/kind";
import type { Found } from "../../resources/session/found";
import type { Session } from "../../resources/session/session";
import { grouped } from "./collections";
import { type Entry, isAgent, isModule, type Note } from "./entry";
import { OfAgent } from "./source";

type Remark = Pick<Note, "reason" | "detail" | "grave">;

/** The cells with the text that a list has garbled put right where another read has it, and the paths of the rest. */
async function mendedCells(session: Session, kind: Kind, found: Found): Promise<{ cells: Cells; unsure: string[] }> {
    const lossy = entriesOf(kind.fields).filter(
        ([path, { lossy, type }]) => lossy && type.width && path in found.cells,
    );
    if (lossy.length === 0) return { cells: found.cells, unsure: [] };
    const [cells, exact] = [{ ...found.cells }, await exactCells(session, kind, found)];
    const unsure: string[] = [];
    for (const [path, { type, change }] of lossy) {
        const [listed = "", whole] = [cells[path], exact[path]];
        if (whole !== undefined && (whole === "" || type.schema.safeParse(whole).success)) cells[path] = whole;
        else if (listed.includes("  ") || whole !== undefined) {
            unsure.push(path);
            // A form saves a line break as CRLF, which the list shows as two blanks. So does "; ", so that is only a
            // guess, and it is made only for a field that is never written to an object that exists.
            if (type.multiline && change === "never") cells[path] = listed.replaceAll("  ", "\n");
        }
    }
    if (kind.fields.fieldChoices?.lossy && cells.fieldChoices) {
        // Choices have the form `value,Label;value,Label`, so a blank before a value was a `;`.
        cells.fieldChoices = cells.fieldChoices.replace(/ (?=[^\s,"]+,)/g, ";");
    }
    return { cells, unsure };
}

const blankCells = new WeakMap<Kind, Cells>();

/** Most of a module's cells are blank. `toInputs` would drop them too, at a cost that shows with 20,000 modules. */
function withoutBlanks(kind: Kind, cells: Cells): Cells {
    let blanks = blankCells.get(kind);
    if (!blanks) {
        const all = entriesOf(kind.fields);
        const deciding = new Set(all.map(([, { when }]) => when?.path));
        const optional = all.filter(
            ([path, { required, derive, default: usual, type }]) =>
                !required && !derive && usual === undefined && !type.members && !deciding.has(path),
        );
        blankCells.set(kind, (blanks = Object.fromEntries(optional.map(([path, { type }]) => [path, type.blank]))));
    }
    return Object.fromEntries(Object.entries(cells).filter(([path, cell]) => cell !== blanks[path]));
}

/** The declared field that a fault is about: `flipFlop.count`, or `grants` for `grants[0].groupId`. */
function fieldAt({ fields }: Kind, path: string): string {
    const [first = "", second] = path.split(/[.[]/);
    return `${first}.${second}` in fields ? `${first}.${second}` : first;
}

/** The shortest inputs that have these cells, with lists as a person would write them. */
function tidied(kind: Kind, cells: Cells): Inputs {
    let inputs = toInputs(kind.fields, withoutBlanks(kind, cells));
    for (const [path, field] of entriesOf(kind.fields)) {
        const cell = field.type.multiline ? cells[path] : undefined;
        // LF stands for CRLF only where all line breaks are alike.
        if (cell?.includes("\r\n") && /(?<!\r)\n|\r(?!\n)/.test(cell) && valueAt(inputs, path) !== undefined)
            inputs = withValue(inputs, path, cell);

        const value = field.type.members && valueAt(inputs, path);
        if (!Array.isArray(value)) continue;
        const { read, needsExtension } = plainField(field);
        // An empty list that only the extension shows would stand on every object, and say no more than its absence.
        if (value.length === 0 && field.unmanaged && (read === undefined || needsExtension))
            inputs = withValue(inputs, path, undefined);
        else if (field.type.item) inputs = withValue(inputs, path, value.map(withoutEmptyMembers).sort(byNumber));
    }
    return inputs;
}

const byNumber = (a: unknown, b: unknown): number =>
    Number(valueAt(a, "number") ?? 0) - Number(valueAt(b, "number") ?? 0);

function withoutEmptyMembers(item: unknown): unknown {
    if (!isObject(item)) return item;
    const kept = Object.entries(item).filter(([, value]) => !Array.isArray(value) || value.length > 0);
    return Object.fromEntries(kept);
}

/** With the extension a copy can be equal in every column, so even what the console would fill in again is declared. */
const KEPT_FOR_COPY = ["target", "osVersion"];

/** The inputs and what they leave out, or why no inputs can declare the object. */
export async function declarationOf(
    session: Session,
    kind: Kind,
    found: Found,
): Promise<{ inputs: Inputs; remarks: Remark[] } | { problem: string }> {
    const { cells, unsure } = await mendedCells(session, kind, found);
    let inputs = tidied(kind, cells);
    const remarks: Remark[] = [];
    if (unsure.length > 0) {
        remarks.push({
            reason: 'its text comes from a list that blanks ";" and line breaks and drops tags, so compare it with the console',
            detail: unsure.join(", "),
            grave: unsure.some((path) => path !== "description"),
        });
    }

    for (const path of (await kind.codegen?.omit?.(session, found)) ?? []) {
        if (!(session.usesExtension && KEPT_FOR_COPY.includes(path))) inputs = withValue(inputs, path, undefined);
    }
    const given = entriesOf(kind.fields).flatMap(([path]) => (valueAt(inputs, path) === undefined ? [] : [path]));
    for (const path of (await kind.serverChanges?.fields?.(session, found, given, found.cells, found.cells)) ?? []) {
        // These two are asked about because a form fills them in, which leaves the value as it is.
        if (path === "target" || path === "interval") continue;
        inputs = withValue(inputs, path, undefined);
        remarks.push({
            reason: `${path} is taken for the server's own doing, such as a running downtime's; declare it if it is meant to stay`,
        });
    }

    const faults = validate(kind, inputs).faults.map(({ path, reason }) => ({
        field: fieldAt(kind, path),
        // The advice after the semicolon is for whoever wrote the value.
        text: `${path} ${reason.replace(/; [^;]*$/, "")}`,
    }));
    // Such an input is required, and yet was not read.
    const beyondApi = kind.storage
        ? undefined
        : faults.map(({ field }) => kind.fields[field]).find((one) => one?.needsExtension)?.when;
    if (beyondApi)
        return {
            problem: `its ${beyondApi.path} is ${JSON.stringify(inputs[beyondApi.path])}, which needs the console extension`,
        };
    if (faults.some(({ field }) => !kind.fields[field]?.unmanaged))
        return { problem: faults.map(({ text }) => text).join("; ") };
    for (const { field, text } of faults) {
        inputs = withValue(inputs, field, undefined);
        if (field === "modules") inputs = withValue(inputs, "alerts", undefined);
        remarks.push({ reason: `${field} is left unmanaged: ${text}`, grave: true });
    }
    return { inputs, remarks: [...remarks, ...(found.remarks ?? []).map((reason) => ({ reason }))] };
}

/**
 * A module's form stores the agent's interval and address in place of "the agent's", and people type the address into a
 * plugin's fields. Such a value is made to follow the agent, unless the same check has it on an agent that differs.
 */
export function followAgents(entries: readonly Entry[]): void {
    const declared = new Set(entries.filter(({ kind }) => isAgent(kind)).map(({ found }) => found.id));
    const checks = grouped(
        entries.filter(({ kind }) => isModule(kind)),
        ({ kind, found }) => `${kind.name} ${found.cells.name}`,
    );
    for (const modules of checks.values()) {
        const following = (read: (entry: Entry) => unknown, agentPath: "address" | "interval"): Entry[] => {
            const equal = (entry: Entry): boolean => String(read(entry)) === entry.agent?.cells[agentPath];
            const given = modules.filter((entry) => Boolean(read(entry)));
            const typed = new Set(given.filter((entry) => !equal(entry)).map(read));
            return given.filter((entry) => equal(entry) && !typed.has(read(entry)));
        };
        const isDeclared = ({ agent }: Entry): boolean => declared.has(agent?.id ?? "");

        for (const entry of following(({ inputs }) => inputs.interval, "interval").filter(isDeclared))
            entry.inputs.interval = OfAgent.interval;
        for (const entry of following(({ inputs }) => inputs.target, "address").filter(isDeclared))
            entry.inputs.target = OfAgent.address;
        if (modules.length === 1) continue;
        const numbers = new Set(modules.flatMap(({ inputs }) => Object.keys(inputs.fields ?? {})));
        for (const number of numbers) {
            const equal = following(({ inputs }) => valueAt(inputs, ["fields", number]), "address");
            for (const { inputs } of equal.filter(isDeclared))
                inputs.fields = mapValues(inputs.fields, (value, key) => (key === number ? OfAgent.address : value));
        }
    }
}
