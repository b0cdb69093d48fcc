/** What the lifecycle needs to know about one kind of object: a few members that all have, and its abilities. */
import type { Cells, Fault, Fields, Inputs, RefName } from "../fields/field";
import type { Table } from "../fields/storage";
import type { Declaration } from "../fields/validate";
import type { Found, Known } from "../session/found";
import type { Freshness } from "../session/listing";
import type { Session } from "../session/session";

export interface Kind<Extra = unknown> extends Declaration {
    /** The name of its class, such as `AlertTemplate`. */
    name: string;
    /** What messages call it, such as "alert template". */
    noun: string;
    fields: Fields;
    /** The fields that identify an object. No two objects may have the same values in all of them. */
    key: readonly string[];
    /** Kinds that share a table also share their ids. This is their common name, as `Module` is for modules. */
    family?: RefName;

    /**
     * The inputs that deploy but will not work as their author meant, each with the form that does. A preview shows
     * them. `inputs` tells what is omitted, and `creating` that the object is neither in the stack nor to be adopted.
     */
    warnings?(cells: Cells, inputs: Inputs, creating: boolean): Fault[];

    docs: Docs;
    requires?: Requirements;
    find: Find<Extra>;
    create: Create<Extra>;
    /** Absent where the API cannot update such an object. */
    update?: Update<Extra>;
    /** Absent where the API cannot delete such an object. */
    delete?: Delete<Extra>;
    recreate?: Recreate;
    serverChanges?: ServerChanges<Extra>;
    codegen?: Codegen<Extra>;
    /** The program must learn which of its objects a run has created, and which it found there. */
    tellsProgram?: boolean;

    /** The kind as it is with the setting `extension` on, where that makes a difference. See `inSession`. */
    extended?: Kind<Extra>;
    /** On such an extended kind: the one without the extension. A kind that exists only with it has none. */
    plain?: Kind<Extra>;
    /** On a kind that uses the extension: the table of its objects, and whether the API has an update for them. */
    storage?: { table: Table; updatedByApi: boolean };
}

/** What `npm run generate` writes into the kind's class and its reference page. */
export interface Docs {
    /** One sentence that says what the object is. */
    summary: string;
    /** The arguments of an example, as source text. */
    example: string;
    /** What else its reference page must say. */
    notes?: readonly string[];
    /** The settings that such an object has in the console and that no input covers, even with the extension. */
    noInput?: readonly string[];
    /** The limits that hold only without the console extension. */
    withoutExtension?: readonly string[];
    /** What else it must say to those who use the extension. */
    withExtension?: readonly string[];
    /** A description of each nested object, by its key. */
    objects?: Readonly<Record<string, string>>;
    /** The field whose value decides which other arguments the class asks for, so that the compiler can tell. */
    variants?: string;
}

/** What the console must be for the API to manage the kind. */
export interface Requirements {
    /** Only Enterprise has the calls. The text tells the user what to do on another edition. */
    enterprise?: string;
    /** Only the console extension can manage it. */
    extension?: boolean;
    /** A centralized node refuses to finish or delete it, since it belongs to the Command Center there. */
    standalone?: boolean | ((cells: Cells) => boolean);
}

/** The three ways in which the objects of a kind are found. */
export interface Find<Extra = unknown> {
    /** Every object that the account can see. */
    all(session: Session): Promise<Found<Extra>[]>;
    /** The object with this id. It gives `undefined` only when the object is proved gone. */
    byId(session: Session, known: Known, freshness: Freshness): Promise<Found<Extra> | undefined>;
    /** The objects whose key fields have the values in `cells`. */
    byKey(session: Session, cells: Cells, freshness: Freshness): Promise<Found<Extra>[]>;
    /** The names that an object with these cells will have. By default that is its `name` alone. */
    names?(session: Session, cells: Cells): Promise<string[]>;
}

export interface Create<Extra = unknown> {
    /** The fields that the create call has a slot for. They tell an object that it made from somebody else's. */
    sends: readonly string[];
    /** Checks what only the console can tell, and gives the one call that creates. It must not write by itself. */
    prepare(session: Session, cells: Cells): Promise<() => Promise<Created<Extra>>>;
    /** The fields that the create call does not set as declared and that no read shows. An update must send them. */
    pending?(cells: Cells): string[];
}

/** What a create tells: the whole object, its id, or only that it succeeded. */
export type Created<Extra = unknown> = Found<Extra> | string | true;

export interface Update<Extra = unknown> {
    /** The writes that make the change. If the change cannot be made, it throws before any of them has run. */
    plan(session: Session, change: Change<Extra>): Step[] | Promise<Step[]>;
    /** The replies of its steps are unambiguous and its read is costly, so it is not read back after a success. */
    provenByReply?: boolean;
}

export interface Delete<Extra = unknown> {
    run(session: Session, found: Found<Extra>, declared: Cells): Promise<unknown>;
}

/**
 * For a kind whose objects hold nothing that a program cannot declare again. Where the API cannot make a change, the
 * object is deleted and created anew, even when it is being adopted.
 */
export interface Recreate {
    /** What the preview says then. It continues a sentence that starts with the object. */
    warning: string;
}

/** What the monitoring server or the console does to an object by itself. None of it is drift. */
export interface ServerChanges<Extra = unknown> {
    /**
     * Those of the `differing` fields that the server changed, and that an update must leave as they are. `previous`
     * is what the stack last wrote.
     */
    fields?(
        session: Session,
        found: Found<Extra>,
        differing: readonly string[],
        desired: Cells,
        previous: Cells,
    ): Promise<string[]>;
    /** A software agent's reports overwrite some fields. Where the program omits one, it is left to them. */
    reports?: {
        overwrite: readonly string[];
        /** Whether this object gets such reports. */
        reach(session: Session, found: Found<Extra>, desired: Cells): boolean | Promise<boolean>;
    };
    /** Whether the object has run its course, so that the console may have purged it. */
    expired?(cells: Cells): boolean;
}

/** What the `generate` command needs in order to write existing objects down as a program. */
export interface Codegen<Extra = unknown> {
    /** The names of the objects that a new console comes with. They are not written down. */
    stockNames?: readonly string[];
    /** The fields to leave out, since the console chose their values and the program need not. */
    omit?(session: Session, found: Found<Extra>): Promise<string[]>;
}

/**
 * One write. A failed call may still have written, so after a failure the lifecycle reads and plans again. If the new
 * plan has a step with the same `key`, the write has not happened.
 */
export interface Step {
    key: string;
    /** The fields that it writes. */
    fields: readonly string[];
    /** Resolves only on the call's unambiguous success. */
    run(): Promise<unknown>;
}

export interface Change<Extra = unknown> {
    /** The object as it is now. */
    found: Found<Extra>;
    /** The object as it was before the first step. */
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
