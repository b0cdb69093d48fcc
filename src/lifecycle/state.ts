/** What a stack stores of a resource. This is a stored format: every later release must open it. */
import { z } from "zod";
import { PandoraError } from "../client/errors";
import type { Inputs } from "../resources/fields/field";

export const FORMAT = 1;

/** The output that holds {@link Meta}. The engine does not display keys that start with two underscores. */
export const META = "__pandora";

/** What the type of every resource starts with. The name of its class follows. */
export const TYPE_PREFIX = "pulumi-nodejs:dynamic/pandorafms:";

/** The id of an object whose create was sent while neither its reply nor a later read came through. */
export const UNCONFIRMED = "unconfirmed";

const metaSchema = z.object({
    format: z.number(),
    /** The names that the id led to when the stack last wrote the object. */
    names: z.array(z.string()),
    /** The other names that a refresh found under the id. Such an object is not the stack's. */
    stranger: z.array(z.string()).optional(),
    /**
     * Present if it was taken over, so that undeclared fields that cannot be read have unknown values. It is a random
     * mark, which tells this resource from another that has the same object.
     */
    adopted: z.string().optional(),
    /** The program asked for that, though the object is of a kind that is also taken over unasked. */
    asked: z.boolean().optional(),
    /** Present when a write stopped half-way: the fields that no read can check and that are still to be sent. */
    pending: z.array(z.string()).optional(),
    /** A write left it without an obstacle, so one that comes later is drift. See `Found.obstacle`. */
    cleared: z.boolean().optional(),
    /** The ids of the last objects that it replaced. A failed run leaves them in the console, to be taken back. */
    replaced: z.array(z.string()).optional(),
});

export interface Meta extends Omit<z.infer<typeof metaSchema>, "format" | "stranger"> {
    /** The names that a refresh found under the id, where they differ from `names`. It is stored as `stranger`. */
    namesInConsole?: string[];
}

/** A resource's state: its inputs as the console was last known to hold them, and what else must be remembered. */
export interface State {
    id: string;
    inputs: Inputs;
    meta: Meta;
}

/** The inputs among an engine's properties. */
export function inputsOf(properties: Inputs): Inputs {
    const { __provider, [META]: meta, ...inputs } = properties;
    return inputs;
}

export function fromOutputs(id: string, outputs: Inputs): State {
    const stored = outputs[META] as { format?: unknown } | undefined;
    if (typeof stored?.format === "number" && stored.format > FORMAT) {
        throw new PandoraError("This stack was written by a newer pulumi-pandorafms. Upgrade the package.");
    }
    const meta = metaSchema.safeParse(stored);
    if (!meta.success) {
        throw new PandoraError(
            `The state of object ${id} lacks its ${META} output, so it cannot be told from others. Drop it with ` +
                "`pulumi state delete` and take it over again with `adopt: true`.",
        );
    }
    const { format, stranger, ...rest } = meta.data;
    return { id, inputs: inputsOf(outputs), meta: stranger ? { ...rest, namesInConsole: stranger } : rest };
}

/** The engine cannot take `undefined` anywhere, which the round trip through JSON drops. */
export function toOutputs({ inputs, meta }: State): Inputs {
    const { namesInConsole: stranger, ...rest } = meta;
    return JSON.parse(JSON.stringify({ ...inputs, [META]: { format: FORMAT, ...rest, stranger } })) as Inputs;
}

/** A write failed after the object came to exist or changed. `state` must be stored, so that the next run goes on. */
export class Unfinished extends PandoraError {
    constructor(
        message: string,
        readonly state: State,
    ) {
        super(message, "refused");
    }
}
