/** What a read gives: an object of the console, with its values as cells. */
import type { Cells } from "../fields/field";

/** An object as the console holds it. */
export interface Found<Extra = unknown> {
    id: string;
    /**
     * The names of its owners and then its own, as `["web1", "Ping"]` for a module. Another database can have another
     * object under the same id, so an id is trusted only while it leads to the same names.
     */
    names: string[];
    cells: Cells;
    /** The fields whose stray blanks in the console can make a check fail. They are no drift, but a refresh warns. */
    padded?: string[];
    /** The fields that hold a credential, though they are not secret by declaration. No report or code shows them. */
    secretPaths?: string[];
    /**
     * What keeps it from working although its fields are as declared. Each create and update removes that. It is
     * `false` where there could be one and there is none. A report shows it as a flag by the name `path`.
     */
    obstacle?: { path: string; problem: string; advice: string } | false;
    /** Why it cannot be managed as this kind, if it cannot. */
    problem?: string;
    /** The class that it has, where that is the problem. */
    otherClass?: string;
    /** A create was cut off before it had finished this object, so any resource with its key may finish it. */
    halfMade?: boolean;
    /** What it has that its fields cannot express. The `generate` command reports these. */
    remarks?: string[];
    /** Whatever else the recipe needs to write it. */
    extra?: Extra;
}

/** An object as a stack remembers or wants it. */
export interface Known {
    id: string;
    names: readonly string[];
    cells: Cells;
}

/** An object's own name, without those of its owners. */
export function ownName({ names }: { names: readonly string[] }): string {
    return names.at(-1) ?? "";
}

/** How a message names an object, such as `"web1 / Ping"`. */
export function nameOf(names: readonly string[]): string {
    return JSON.stringify(names.join(" / "));
}
