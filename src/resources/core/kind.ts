/** What a kind of object must supply for the shared lifecycle: its fields and its recipe of calls. */
import type { Cells, Fields, RefName } from "./field";
import type { Freshness } from "./listing";
import type { Session } from "./session";
import type { Declaration } from "./validate";

/** An object as the console holds it. */
export interface Found<Extra = unknown> {
    id: string;
    /** Its own name after those of its owners. An id is trusted only while it leads to the same names. */
    names: string[];
    cells: Cells;
    /** Why it cannot be managed as this kind, if it cannot. */
    problem?: string;
    /** What it has that its fields cannot express, for whoever writes it down as code. */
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

/** One write. After a failure the lifecycle reads and plans again, and a key that recurs has not happened. */
export interface Step {
    key: string;
    /** The fields that it settles. */
    fields: readonly string[];
    /** Resolves only on the call's unambiguous success. */
    run(): Promise<unknown>;
}

export interface Change<Extra = unknown> {
    /** The object now, and before the first step. */
    found: Found<Extra>;
    original: Found<Extra>;
    desired: Cells;
    /** What the stack last wrote. It is all that is known of fields that cannot be read. */
    previous: Cells;
    /** The fields to write. */
    changed: ReadonlySet<string>;
    /** The keys of the steps that have happened. They are never run again. */
    done: ReadonlySet<string>;
    /** An earlier run stopped half-way. */
    resumed: boolean;
}

export interface Kind<Extra = unknown> extends Declaration {
    /** The class. */
    name: string;
    /** What messages call it. */
    noun: string;
    /** The first sentence stands alone in lists. */
    doc: string;
    /** The arguments of an example, as source text. */
    example: string;
    /** What else its reference page must say. */
    notes?: readonly string[];
    fields: Fields;
    /** Describes each nested object. */
    objects?: Readonly<Record<string, string>>;
    /** The field whose value decides, already for the compiler, which others are asked for. */
    variants?: string;
    /** The fields that no two objects may share. */
    key: readonly string[];
    /** The name under which others refer to it, where it shares its ids with other kinds. */
    family?: RefName;
    /** The names that a new console comes with. */
    stock?: readonly string[];

    /** A centralized node leaves its deletion, or all of it, to the Command Center. */
    central?: boolean | ((cells: Cells) => boolean);
    /** It needs Enterprise. The text tells what to do without. */
    enterprise?: string;
    /** Replacing it loses nothing that was declared, so adopting may. */
    disposable?: boolean;
    /** What the preview says when it is replaced. */
    replacing?: string;
    /** Its steps have unambiguous replies and its read is costly, so it is not read back. */
    provenByReply?: boolean;

    /** Every object that the account can see. */
    list(session: Session): Promise<Found<Extra>[]>;
    /** The object with this id. `undefined` only when it is proved gone. */
    read(session: Session, known: Known, freshness: Freshness): Promise<Found<Extra> | undefined>;
    /** The objects that have the key in `cells`. */
    find(session: Session, cells: Cells, freshness: Freshness): Promise<Found<Extra>[]>;
    /** The names that an object with these cells has. By default its `name`. */
    names?(session: Session, cells: Cells): Promise<string[]>;

    /** Checks what only the console can tell and gives the one call that creates. It must not write by itself. */
    prepare(session: Session, cells: Cells): Promise<() => Promise<Created<Extra>>>;
    /** The fields that cannot be read and that the create leaves otherwise than `cells` has them. */
    unsent?(cells: Cells): string[];
    /** The writes that make the change. It refuses before it gives any. Absent where the API cannot update. */
    plan?(session: Session, change: Change<Extra>): Step[] | Promise<Step[]>;
    /** Absent where the API cannot delete. */
    remove?(session: Session, found: Found<Extra>, declared: Cells): Promise<unknown>;

    /** The fields that a generated program leaves out, since they are not the program's to decide. */
    unasked?(session: Session, found: Found<Extra>): Promise<string[]>;

    /** Those of the `differing` fields that the monitoring server changed by itself, and that must be left so. */
    excuse?(session: Session, found: Found<Extra>, differing: readonly string[], desired: Cells): Promise<string[]>;
    /** The console removes such an object by itself, so its absence is no drift. */
    expired?(cells: Cells): boolean;
}

/** What a create tells: the whole object, its id, or only that it succeeded. */
export type Created<Extra = unknown> = Found<Extra> | string | true;
