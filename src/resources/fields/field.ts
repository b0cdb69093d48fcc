/** The declaration of a field: the one entry that drives validation, calls, diff, drift, generated code and docs. */
import type { z } from "zod";
import type { Storage } from "./storage";

/** A resource's inputs as a program gives them. */
export type Inputs = Record<string, unknown>;

/**
 * Values as the console would store them, as decoded text, by field path. Equal values have equal cells. A field that
 * is unmanaged, does not apply or could not be read has no cell.
 */
export type Cells = Record<string, string>;

/** Fields by path. A dot makes a nested object: `critical.min`. */
export type Fields = Readonly<Record<string, Field>>;

/** A mistake in a resource's inputs. The reason continues a sentence that starts with the path. */
export interface Fault {
    path: string;
    reason: string;
}

export interface Difference {
    path: string;
    expected: unknown;
    actual: unknown;
}

/** A setting in the console that the program does not declare. Its value is safe to show. */
export interface Omitted {
    path: string;
    actual: unknown;
}

/** How the values of one type are checked, and turned into cells and back. `Value` is what a recipe gets. */
export interface ValueType<Value = unknown> {
    schema: z.ZodType;
    /** The TypeScript type of an input, for the generated classes and pages. */
    ts: string;
    /** The type of its output, where that is narrower. */
    outputTs?: string;
    /** The cell that an omitted value without a default stands for. */
    blank: string;
    toCell(value: unknown): string;
    fromCell(cell: string): Value;
    /**
     * For a value with fields of its own, `fromCell` gives the shortest input, without its defaults. A recipe needs
     * every inner field, so it gets the value in this form.
     */
    forRecipes?: { fromCell(cell: string): unknown; toCell(value: unknown): string };
    /** The most stored characters, where the column has a limit that text can reach. */
    width?: number;
    /** The web console edits it in a text area, which saves each line break as CRLF. That is the same text. */
    multiline?: boolean;
    /** Sets only: the members of a cell, each as comparable text. */
    members?(cell: string): string[];
    /** Whether a read shows what is expected, for a type whose cells can be unequal all the same. */
    matches?(expected: string, actual: string): boolean;
    /** For a value that leaves alone what it does not name: the part of `actual` to show and to put into state. */
    declaredPart?(expected: string, actual: string): string;
    /** The parts of `actual` that a declared value leaves alone. Each path continues the field's own, as `[].threshold`. */
    omitted?(expected: string, actual: string): Omitted[];
    /** Lists and maps of objects only: the fields of one. */
    item?: { name: string; fields: Fields };
    /** For a value that the console keeps in several columns: how many. Its cell has them joined by commas. */
    spread?: number;
    /** For a value that has declared fields of its own, which are checked and compared one by one. */
    nested?: {
        parts(cell: string): { key: string; fields: Fields; cells: Cells }[];
        faults(value: unknown): Fault[];
        differences(expected: string, actual: string): Difference[];
        overlay(value: unknown, actual: string): unknown;
        /** Whether a path inside leads to one of those fields. */
        isField(path: string): boolean;
        /** Paths of the secrets inside. `*` stands for any key. */
        secrets: readonly string[];
    };
}

/** What an id can refer to. */
export type RefName =
    | "Agent"
    | "AlertAction"
    | "AlertCommand"
    | "AlertTemplate"
    | "Calendar"
    | "Collection"
    | "CustomField"
    | "EventFilter"
    | "Group"
    | "Module"
    | "ModuleGroup"
    | "Plugin"
    | "Profile"
    | "Server"
    | "Tag";

/** A record of a reply, by its columns' names. */
export type Source = Readonly<Record<string, string>>;

/** Gives the text of a record's column. It is empty if the record has no such column. */
export type ColumnReader = (column: string) => string;

export interface Field<Value = unknown> {
    type: ValueType<Value>;
    doc: string;

    // These four say what an omitted input means. With none of them, it means the type's blank.
    required?: boolean;
    default?: Value | Readonly<Value>;
    /** The default is worked out from the other inputs. `doc` says how, for the reference page. */
    derive?: { doc: string; from(inputs: Inputs): unknown };
    /** While the input is omitted, the console's value is neither written nor compared. */
    unmanaged?: boolean;

    /** The field applies only while another has one of these values. Otherwise it is refused and ignored. */
    when?: { path: string; in: readonly unknown[] };
    /** Any value but the default needs such a console. */
    needs?: keyof typeof NEEDS;
    /** The value is the id of such an object, or holds several such ids. */
    ref?: RefName;
    /** Its value is a key of this other field of the resource, so it is written out and is never an output. */
    keyOf?: string;
    secret?: boolean;
    /** A program may give it a secret, so no error shows its value. State and reports do, unless it is one. */
    mayBeSecret?: boolean;
    /** It steers the provider, as a time limit does, and is never sent to the console. */
    local?: boolean;

    /** Its column in the console's database, for the extension and the other calls that go by column. */
    column?: string;
    /** Where the extension finds it, if that is not one plain `column`. */
    stored?: Storage;
    /** Only the extension reaches it, so it is refused at preview while that setting is off. See `viaExtension`. */
    needsExtension?: boolean;
    /** What differs while the setting is on, besides what `extendedFields` does to every field. */
    extended?: Partial<
        Pick<Field<Value>, "type" | "ref" | "needs" | "change" | "empty" | "refuse" | "read" | "lossy" | "partial">
    > & {
        /** The extension writes every change, although the API's update has a slot for it. */
        writes?: boolean;
        /** The API's read does not always show it. See `isUnseenByApi`. */
        unseen?: boolean;
    };
    /** Set by `extendedFields`: the field as it was declared. */
    plain?: Field<Value>;
    /**
     * Where the kind's read has it: the name of a column in the reply, or a function of several. It is
     * `true` when the recipe supplies the value by itself, and absent when the API cannot read it.
     */
    read?: string | true | ((column: ColumnReader) => string);
    /** Some lists drop characters, such as `;` and line breaks. This gives what such a read would show of a cell. */
    lossy?(cell: string): string;
    /** An equal read does not prove that a change was made, so a changed input is always sent. */
    partial?: boolean;

    /**
     * What a changed input does. By default it updates the object. `grow` updates while members are only added and
     * replaces otherwise, and `never` is refused at preview.
     */
    change?: "replace" | "grow" | "never";
    /**
     * Most updates take an empty slot for "keep the old value", so they cannot empty text. With `space` one space is
     * written instead, and with `never` the change is refused at preview.
     */
    empty?: "space" | "never";
    /** Refuses a change at preview by giving the reason. */
    refuse?(from: string, to: string): string | undefined;
}

export const NEEDS = { modern: "776 or later, or Pandora Open", openOrEnterprise: "Enterprise or Pandora Open" };

/** What the engine puts in place of a value that is not known until the update. */
export const UNKNOWN = "04da6b54-80e4-46f7-96ec-b56ff0331ba9";

/** Stands in state for a secret that differs in the console, whose value must not get there. */
export const CHANGED_SECRET = "[changed in the console]";
