/**
 * A recipe is a kind as its author writes it: the members of {@link Kind}, which documents them, with typed values in
 * place of cells and with field names that the compiler checks. {@link defineKind} makes the `Kind` from it.
 */
import { extendedFields } from "../fields/extended";
import type { Cells, Fields, Inputs } from "../fields/field";
import type { Table } from "../fields/storage";
import {
    type FaultIn,
    fromValues,
    onValues,
    type Path,
    type SomeValues,
    toValues,
    type Values,
} from "../fields/values";
import type { Found, Known } from "../session/found";
import type { Freshness } from "../session/listing";
import type { Session } from "../session/session";
import { extend } from "./extended";
import type { Change, Created, Docs, Find, Kind, Step } from "./kind";

/** An object as the kind's own read found it. */
export interface TypedFound<F, Extra = unknown> extends Omit<Found, "cells" | "extra"> {
    values: SomeValues<F>;
    extra: Extra;
}

/** An object as the stack remembers or wants it. */
export interface TypedKnown<F> extends Omit<Known, "cells"> {
    /** The declared values. It is a function because a large refresh seldom needs them. */
    declared(): SomeValues<F>;
}

export interface TypedChange<F, Extra = unknown> extends Pick<Change, "done" | "resumed"> {
    found: TypedFound<F, Extra>;
    original: TypedFound<F, Extra>;
    desired: Values<F>;
    previous: SomeValues<F>;
    changed: ReadonlySet<Path<F>>;
}

export interface TypedStep<F> extends Step {
    fields: readonly Path<F>[];
}

export interface Recipe<F extends Fields, Extra = unknown> extends Pick<
    Kind,
    "name" | "noun" | "family" | "recreate" | "tellsProgram"
> {
    fields: F;
    key: readonly Path<F>[];
    validate?(values: SomeValues<NoInfer<F>>, inputs: Inputs): FaultIn<NoInfer<F>>[];
    warnings?(values: SomeValues<F>, inputs: Inputs, creating: boolean): FaultIn<F>[];
    docs: Docs & { variants?: Path<F> };
    requires?: { enterprise?: string; extension?: boolean; standalone?: boolean | ((values: Values<F>) => boolean) };
    find: {
        all(session: Session): Promise<Found<Extra>[]>;
        byId(session: Session, known: TypedKnown<F>, freshness: Freshness): Promise<Found<Extra> | undefined>;
        byKey(session: Session, values: Values<F>, freshness: Freshness): Promise<Found<Extra>[]>;
        names?(session: Session, values: Values<F>): Promise<string[]>;
    };
    create: {
        sends: readonly Path<F>[];
        prepare(session: Session, values: Values<F>): Promise<() => Promise<Created<Extra>>>;
        pending?(values: Values<F>): Path<F>[];
    };
    update?: {
        plan(session: Session, change: TypedChange<F, Extra>): TypedStep<F>[] | Promise<TypedStep<F>[]>;
        provenByReply?: boolean;
    };
    delete?: {
        run(session: Session, found: TypedFound<F, Extra>, declared: SomeValues<F>): Promise<unknown>;
    };
    serverChanges?: {
        fields?(
            session: Session,
            found: TypedFound<F, Extra>,
            differing: readonly Path<F>[],
            desired: SomeValues<F>,
            previous: SomeValues<F>,
        ): Promise<Path<F>[]>;
        reports?: {
            overwrite: readonly Path<F>[];
            reach(session: Session, found: TypedFound<F, Extra>, desired: SomeValues<F>): boolean | Promise<boolean>;
        };
        expired?(values: Values<F>): boolean;
    };
    codegen?: {
        stockNames?: readonly string[];
        omit?(session: Session, found: TypedFound<F, Extra>): Promise<Path<F>[]>;
    };
    /**
     * With the setting `extension` on: the table of its objects, and the members that take the place of those above.
     * A `find` given here must read every field that has a storage. Otherwise the row is added to the API's read.
     */
    extension?: { table: Table; secretsIn?: SecretsIn } & Partial<
        Omit<Recipe<F, Extra>, "name" | "noun" | "family" | "fields" | "key" | "docs" | "extension">
    >;
}

/** Tells the {@link Found.secretPaths} of an object that has been read. */
export type SecretsIn = (session: Session, found: Found) => string[] | Promise<string[]>;

function withSecretPaths<Extra>(find: Find<Extra>, secretsIn: SecretsIn): Find<Extra> {
    const marked = async (session: Session, found: Found<Extra>): Promise<Found<Extra>> => ({
        ...found,
        secretPaths: await secretsIn(session, found),
    });
    const each = (session: Session, all: Found<Extra>[]): Promise<Found<Extra>[]> =>
        Promise.all(all.map((found) => marked(session, found)));
    return {
        names: find.names,
        all: async (session) => each(session, await find.all(session)),
        byKey: async (session, cells, freshness) => each(session, await find.byKey(session, cells, freshness)),
        async byId(session, known, freshness) {
            const found = await find.byId(session, known, freshness);
            return found && marked(session, found);
        },
    };
}

export function defineKind<F extends Fields, Extra = unknown>({ extension, ...recipe }: Recipe<F, Extra>): Kind<Extra> {
    const plain = fromRecipe(recipe);
    if (!extension) return plain;
    const { table, secretsIn, ...changes } = extension;
    const changed = fromRecipe({ ...recipe, ...changes, fields: extendedFields(recipe.fields) });
    const extended = extend(changed, table, changes.find !== undefined);
    if (secretsIn) extended.find = withSecretPaths(extended.find, secretsIn);
    return recipe.requires?.extension ? extended : Object.assign(plain, { extended: { ...extended, plain } });
}

function fromRecipe<F extends Fields, Extra>(recipe: Recipe<F, Extra>): Kind<Extra> {
    const {
        fields,
        validate,
        warnings,
        requires,
        find,
        create,
        update,
        delete: remove,
        serverChanges,
        codegen,
    } = recipe;
    // The lifecycle's cells come from checked inputs, so every field that must have a value has one.
    const declared = (cells: Cells): Values<F> => toValues(fields, cells) as Values<F>;
    const typed = ({ cells, ...found }: Found<Extra>): TypedFound<F, Extra> => ({
        ...found,
        extra: found.extra as Extra,
        values: toValues(fields, cells),
    });
    const { standalone } = requires ?? {};
    const { names } = find;
    const { pending } = create;
    const { fields: changedByServer, reports, expired } = serverChanges ?? {};
    const { omit } = codegen ?? {};

    return {
        ...recipe,
        validate: validate && onValues(fields, validate),
        warnings: warnings && onValues(fields, warnings),
        requires: requires && {
            ...requires,
            standalone: typeof standalone === "function" ? (cells) => standalone(declared(cells)) : standalone,
        },
        find: {
            all: find.all,
            byId: (session, { id, names, cells }, freshness) =>
                find.byId(session, { id, names, declared: () => declared(cells) }, freshness),
            byKey: (session, cells, freshness) => find.byKey(session, declared(cells), freshness),
            names: names && ((session, cells) => names(session, declared(cells))),
        },
        create: {
            ...create,
            prepare: (session, cells) => create.prepare(session, declared(cells)),
            pending: pending && ((cells) => pending(declared(cells))),
        },
        update: update && {
            ...update,
            plan: (session, change) =>
                update.plan(session, {
                    ...change,
                    found: typed(change.found),
                    original: typed(change.original),
                    desired: declared(change.desired),
                    previous: declared(change.previous),
                }),
        },
        delete: remove && {
            ...remove,
            run: (session, found, cells) => remove.run(session, typed(found), declared(cells)),
        },
        serverChanges: serverChanges && {
            fields:
                changedByServer &&
                ((session, found, differing, cells, previous) =>
                    changedByServer(session, typed(found), differing, declared(cells), declared(previous))),
            reports: reports && {
                ...reports,
                reach: (session, found, cells) => reports.reach(session, typed(found), declared(cells)),
            },
            expired: expired && ((cells) => expired(declared(cells))),
        },
        codegen: codegen && { ...codegen, omit: omit && ((session, found) => omit(session, typed(found))) },
    };
}

/** Turns an object with typed values into what a read gives, for a recipe that knows what it has just written. */
export function toFound<F extends Fields, Extra>(
    fields: F,
    { values, ...found }: TypedFound<NoInfer<F>, Extra>,
): Found<Extra> {
    return { ...found, cells: fromValues(fields, values) };
}
