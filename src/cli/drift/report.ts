/** What `drift` finds. This is also its JSON output, so members are only ever added. */
import type { AdvisedDifference } from "../../lifecycle/server-changes";
import type { Omitted } from "../../resources/fields/field";
import type { Names } from "../stack/names";

export interface Unmanaged extends Names {
    kind: string;
    id: string;
}

/** A field that has ids also has its two values with names in their place. */
export interface DriftedField extends AdvisedDifference {
    expectedDisplay?: unknown;
    actualDisplay?: unknown;
}

export interface Drifted extends Unmanaged {
    urn: string;
    status: "changed" | "deleted";
    fields: DriftedField[];
}

/** A resource whose object has settings that the program omits. */
export interface WithOmitted extends Unmanaged {
    urn: string;
    fields: (Omitted & { actualDisplay?: unknown })[];
}

/** The fields of one kind that could not be compared, for one reason. */
export interface Unchecked {
    kind: string;
    paths: string[];
    reason: "unreadable" | "encrypted";
}

/** The settings of one kind that a program cannot declare, for one reason. */
export interface WithoutInput {
    kind: string;
    settings: string[];
    reason: "needsExtension" | "noInput";
}

export interface Report {
    checked: number;
    drifted: Drifted[];
    unmanaged: Unmanaged[];
    omitted: WithOmitted[];
    unchecked: Unchecked[];
    withoutInput: WithoutInput[];
}
