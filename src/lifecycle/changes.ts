/** What the difference between two sets of cells calls for: an update, a new object, or a refusal. */
import { entriesOf } from "../resources/fields/cells";
import { without } from "../resources/fields/collections";
import { plainField } from "../resources/fields/extended";
import { shows } from "../resources/fields/compare";
import { type Cells, CHANGED_SECRET, type Fault, type Field, type Inputs, UNKNOWN } from "../resources/fields/field";
import { valueAt } from "../resources/fields/paths";
import type { Kind } from "../resources/kind/kind";

const REPLACE =
    "replace the object (give it the option `deleteBeforeReplace: true` and run `pulumi up --replace <urn>`)";

/** The fields whose cells differ, or that only one side has. */
export function changedPaths(kind: Kind, from: Cells, to: Cells): string[] {
    return entriesOf(kind.fields)
        .filter(([path]) => from[path] !== to[path])
        .map(([path]) => path);
}

/** Whether an update can write the field. */
export function isWritable({ change }: Field): boolean {
    return change === undefined || change === "grow";
}

/** Those of the `changed` fields that need a new object. */
export function replacing(kind: Kind, from: Cells, to: Cells, changed: readonly string[]): string[] {
    return changed.filter((path) => {
        const { change, type } = kind.fields[path] as Field;
        const [before, after] = [from[path], to[path]];
        if (before === undefined || after === undefined) return false;
        if (change !== "grow" || !type.members) return change === "replace";
        return without(type.members(before), type.members(after)).length > 0;
    });
}

/** Those of the `changed` fields that the API cannot change so, each with the ways out. */
export function refusals(kind: Kind, from: Cells, to: Cells, changed: readonly string[]): Fault[] {
    return changed.flatMap((path) => {
        const field = kind.fields[path] as Field;
        const [before, after] = [from[path], to[path]];
        if (before === undefined || after === undefined || after === UNKNOWN) return [];
        // After a change by hand, state has a mark for a secret and less than all of some text. Either may be as declared.
        const maySame = before === CHANGED_SECRET || (field.lossy && shows(field, after, before));
        if (field.change === "never" && maySame) return [];
        const reason = refusalOf(kind, field, before, after);
        if (!reason) return [];
        const extended = kind.extended?.fields[path];
        const possible = extended && !refusalOf(kind, extended, before, after);
        return [{ path, reason: possible ? `${reason}. The console extension can make this change` : reason }];
    });
}

function refusalOf(kind: Kind, field: Field, before: string, after: string): string | undefined {
    if (field.refuse) return field.refuse(before, after);
    const byHand =
        field.read === undefined
            ? "make the change in the web console and run `pulumi up --replace <urn>` to record it"
            : "make the change in the web console and run `pulumi refresh`";
    if (field.change === "never") {
        return `cannot be changed: the API has no update for this ${kind.noun}. Keep the old value, ${byHand}, or declare another ${kind.noun}`;
    }
    if (field.empty === "never" && after === field.type.blank) {
        const inConsole = field.read === undefined ? "" : `, ${byHand}`;
        return `has a value that the API cannot remove. Declare a value${inConsole}, or ${REPLACE}, which loses its history and alerts`;
    }
    return undefined;
}

/** The fields that the API cannot read and that only `news` gives. The object need not have even their default. */
export function newlyDeclared(kind: Kind, olds: Inputs, news: Inputs): string[] {
    return entriesOf(kind.fields)
        .filter(([, field]) => plainField(field).read === undefined && isWritable(field))
        .filter(([path]) => valueAt(olds, path) === undefined && valueAt(news, path) !== undefined)
        .map(([path]) => path);
}

/** The lists whose items name the keys of the field at `path`, and so cannot be compared without it. */
export function keyedBy({ fields }: Kind, path: string): string[] {
    return entriesOf(fields)
        .filter(([, { type }]) => Object.values(type.item?.fields ?? {}).some(({ keyOf }) => keyOf === path))
        .map(([list]) => list);
}
