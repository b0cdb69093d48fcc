/** The names in a report. A reader gets an agent's alias and a template's name, where state has digits and ids. */
import { isFault } from "../../client/errors";
import { loadLabels } from "../../lifecycle/messages";
import { directories } from "../../resources/directory";
import { type Field, type Inputs, type RefName } from "../../resources/fields/field";
import { isObject } from "../../resources/fields/paths";
import { NO_ID } from "../../resources/fields/types";
import { labelled } from "../../resources/session/labels";
import type { Session } from "../../resources/session/session";

export interface Names {
    /** Its own name, after those of its owners, as the API knows them: `web1 / Latency / template 1`. */
    name: string;
    /** The same as people know them: `web1 / Latency / Critical condition`. */
    displayName: string;
}

export async function namesOf(session: Session, names: readonly string[]): Promise<Names> {
    await loadLabels(session, names);
    return { name: names.join(" / "), displayName: labelled(session, names).join(" / ") };
}

async function nameOfId(session: Session, key: string, ref: RefName, id: string): Promise<string> {
    if (id === NO_ID) return ref === "Group" && key !== "parentId" ? "All" : "none";
    const { identify, noun } = directories[ref];
    const found = await identify(session, id).catch((error: unknown) => {
        // An account may see an id from a list that it has no right to read.
        if (isFault(error, "refused") && error.words !== undefined) return undefined;
        throw error;
    });
    return found ? (await namesOf(session, found.names)).displayName : `${noun} ${id}`;
}

const hasIds = ({ ref, type }: Field): boolean =>
    ref !== undefined || Object.values(type.item?.fields ?? {}).some(hasIds);

/** An item of a list as a phrase: `Operator on All`, or `Mail to Admin (fromFiring: 2)`. */
async function phraseOf(session: Session, fields: Readonly<Record<string, Field>>, item: Inputs): Promise<string> {
    const [names, rest]: [string[], string[]] = [[], []];
    for (const [key, field] of Object.entries(fields)) {
        if (item[key] === undefined) continue;
        const value = (await withNames(session, key, field, item[key])) ?? item[key];
        if (field.ref && field.required) names.push(String(value));
        else rest.push(`${key}: ${Array.isArray(value) ? value.join(", ") : String(value)}`);
    }
    return names.join(" on ") + (rest.length > 0 ? ` (${rest.join("; ")})` : "");
}

/** A field's value with names in place of its ids. It is `undefined` for a field that has no ids. */
export async function withNames(
    session: Session,
    key: string,
    field: Field | undefined,
    value: unknown,
): Promise<unknown> {
    if (!field || !hasIds(field)) return undefined;
    const { ref, type } = field;
    // A secret list comes as a mark, which has no ids.
    if (type.item && typeof value === "string") return undefined;
    const one = async (member: unknown): Promise<string> =>
        ref
            ? nameOfId(session, key, ref, String(member))
            : phraseOf(session, type.item?.fields ?? {}, member as Inputs);
    if (Array.isArray(value)) return Promise.all(value.map(one));
    if (!isObject(value)) return one(value);
    return Object.fromEntries(
        await Promise.all(Object.entries(value).map(async ([name, id]) => [name, await one(id)])),
    );
}
