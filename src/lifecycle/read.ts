/** Reads a resource's object, for a refresh and for a drift report alike. */
import { pick, toCells } from "../resources/core/cells";
import { differences, overlay } from "../resources/core/compare";
import type { Difference } from "../resources/core/field";
import type { Found, Kind } from "../resources/core/kind";
import type { Freshness } from "../resources/core/listing";
import type { Session } from "../resources/core/session";
import { toEnforce } from "./converge";
import { about, nameOf, sameNames } from "./identity";
import { requireEdition } from "./preflight";
import { type State, UNCONFIRMED } from "./state";

export interface Observation {
    /** The state as the console has it, with the very same `inputs` if none differs. Absent when it is proved gone. */
    state?: State;
    differences: Difference[];
    /** The managed fields that no read shows. */
    unchecked: string[];
}

/** The object under a state's id, whoever's it is. An unconfirmed one is looked for by its key. */
export async function locate(
    session: Session,
    kind: Kind,
    state: State,
    freshness: Freshness,
    cells = toCells(kind.fields, state.inputs),
): Promise<Found | undefined> {
    await requireEdition(session, kind);
    if (state.id !== UNCONFIRMED)
        return kind.read(session, { id: state.id, names: state.meta.names, cells }, freshness);
    return (await kind.find(session, cells, "fresh")).find(({ names }) => sameNames(names, state.meta.names));
}

export function strangerNotice(kind: Kind, { id, meta }: State, names: readonly string[]): string {
    return `Id ${id} is now the ${kind.noun} ${nameOf(names)}, not ${nameOf(meta.names)}: it was renamed by hand, or this is another database.`;
}

export function observe(session: Session, kind: Kind, state: State): Promise<Observation> {
    const { inputs, meta } = state;
    session.observed++;
    return about("read", kind, meta.names, async () => {
        const expected = toCells(kind.fields, inputs);
        const found = await locate(session, kind, state, "cached", expected);
        if (!found) return { state: kind.expired?.(expected) ? state : undefined, differences: [], unchecked: [] };

        if (!sameNames(found.names, meta.names)) {
            // Nothing of it but its key is taken into state, since it may be somebody else's.
            const key = pick(found.cells, kind.key);
            const shown = differences(kind.fields, expected, key);
            const owner = { path: "identity", expected: meta.names.join(" / "), actual: found.names.join(" / ") };
            return {
                state: {
                    ...state,
                    inputs: overlay(kind.fields, inputs, key),
                    meta: { ...meta, stranger: found.names },
                },
                differences: shown.length > 0 ? shown : [owner],
                unchecked: [],
            };
        }
        const enforced = await toEnforce(session, kind, found, expected);
        const actual = pick(
            found.cells,
            Object.keys(expected).filter((path) => enforced[path] === expected[path]),
        );
        const drift = differences(kind.fields, expected, actual);
        return {
            state: {
                id: found.id,
                inputs: drift.length > 0 ? overlay(kind.fields, inputs, actual) : inputs,
                meta: { ...meta, stranger: undefined },
            },
            differences: drift,
            unchecked: Object.keys(expected).filter((path) => found.cells[path] === undefined),
        };
    });
}

/** The state after a refresh, or nothing when the object is gone. */
export async function read(session: Session, kind: Kind, state: State): Promise<State | undefined> {
    const now = (await observe(session, kind, state)).state;
    if (now?.meta.stranger) {
        session.reporter.warn(
            `${strangerNotice(kind, state, now.meta.stranger)} It will be left alone, and \`pulumi up\` will create ` +
                "a new one. To keep it instead, give it the same name in the console and in the program.",
        );
    }
    return now;
}
