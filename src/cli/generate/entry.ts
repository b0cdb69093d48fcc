/** What a survey of a console gives: an entry for each resource, and notes on all that is lost. */
import { agent } from "../../resources/agents/agent";
import { REPORTING } from "../../resources/agents/agent-reads";
import type { Reference } from "../../resources/directory";
import type { Inputs } from "../../resources/fields/field";
import type { Kind } from "../../resources/kind/kind";
import type { Found } from "../../resources/session/found";
import { isMadeUpName } from "../../resources/session/labels";

export interface Entry {
    kind: Kind;
    found: Found;
    inputs: Inputs;
    /** The ids among its inputs. */
    references: Reference[];
    /** What its inputs do not say, for whoever reads the code. */
    comments: string[];
    /** For an agent and what it holds: the agent. */
    agent?: Found;
    /** It came with the console. */
    stock?: boolean;
}

export interface Note {
    kind: string;
    /** Absent when it is about a whole kind. */
    object?: Found;
    /** It holds none of the object's values, so that reports can say it once for many objects. */
    reason: string;
    /** The value that is lost. */
    detail?: string;
    /** A copy would watch something else, tell someone else or give wider rights. */
    grave?: boolean;
}

export interface Survey {
    entries: Entry[];
    /** The objects that could not be written down. */
    skipped: Note[];
    /** What is missing from objects that were. */
    remarks: Note[];
    /** The objects that came with the console, and that the program does not take over. */
    stock: Note[];
}

/** Notes what an entry lacks, both for the reports and as a comment on its resource. */
export function addRemark({ remarks }: Survey, entry: Entry, note: Omit<Note, "kind" | "object">): void {
    remarks.push({ kind: entry.kind.name, object: entry.found, ...note });
    const text = `${note.reason}${note.detail === undefined ? "" : `: ${note.detail}`}`;
    // A sentence that starts with an input keeps that input's spelling.
    entry.comments.push(`${text.replace(/^(its?|the|a)\b/, (word) => word.charAt(0).toUpperCase() + word.slice(1))}.`);
}

export const isAgent = ({ name }: Kind): boolean => name === agent.name;

export const isModule = ({ family }: Kind): boolean => family === "Module";

/** Which of the project's sets of resource options an entry gets. */
export function optionsOf({ stock, found, inputs }: Entry): "options" | "stockOptions" | "reportingOptions" {
    if (stock) return "stockOptions";
    return found.extra === REPORTING && inputs.osVersion !== undefined ? "reportingOptions" : "options";
}

/** The web console gives an agent 64 random hexadecimal digits for a name, and people know it by its alias. */
export function labelOf(found: Found | undefined): string {
    const { name = "", alias = "" } = found?.cells ?? {};
    return isMadeUpName(name) && alias ? alias : name;
}

/** An object's names as people know them, from its agent down. */
export function labelsOf({ found, agent: owner }: Pick<Entry, "found" | "agent">): string[] {
    return owner ? [labelOf(owner), ...found.names.slice(1)] : found.names;
}
