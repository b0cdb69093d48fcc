/** What a console must have before a generated project is deployed to it. The project keeps the list for `preflight`. */
import { z } from "zod";
import { directories } from "../../resources/directory";
import { entriesOf } from "../../resources/fields/cells";
import type { RefName } from "../../resources/fields/field";
import { valueAt } from "../../resources/fields/paths";
import { nameOf, ownName } from "../../resources/session/found";
import { grouped } from "./collections";
import { type Entry, isAgent, labelOf } from "./entry";
import type { Outsider } from "./links";
import { type Secret, usesOf } from "./secrets";

export const PREREQUISITES_FILE = "prerequisites.json";

const refName = z.custom<RefName>((ref) => typeof ref === "string" && Object.hasOwn(directories, ref));

/** This is a stored format: later releases must read it. */
export const prerequisitesSchema = z.object({
    format: z.literal(1),
    extension: z.boolean(),
    /** The classes of the program, each with those of its inputs that not every console has. */
    kinds: z.record(z.string(), z.array(z.string())),
    /** The servers that agents name. */
    servers: z.array(z.string()),
    /** The operating systems that agents name. */
    systems: z.array(z.string()),
    lookups: z.array(z.object({ ref: refName, name: z.string() })),
    /** `leftOut` says that the program creates the agent, and does without the module if `skipLeftOut` is set. */
    modules: z.array(z.object({ agent: z.string(), alias: z.string(), name: z.string(), leftOut: z.boolean() })),
    secrets: z.array(z.object({ key: z.string(), about: z.string() })),
    passwords: z.array(z.object({ key: z.string(), user: z.string() })),
    /** What no read can tell, as sentences. */
    unverifiable: z.array(z.string()),
});

export type Prerequisites = z.infer<typeof prerequisitesSchema>;

/** The inputs that name something by a number that no call lists. */
const NUMBERED = { os: "operating system", calendarId: "calendar" };
/** The calendar `Default`, which every console has. Stock systems go by name, and so are no numbers. */
const DEFAULT_CALENDAR = 1;

function unverifiable(entries: readonly Entry[], outsiders: readonly Outsider[], secrets: readonly Secret[]): string[] {
    const numbers = entries.flatMap(({ kind, inputs }) =>
        Object.entries(NUMBERED).flatMap(([path, noun]) => {
            const id = inputs[path];
            const isOwn = typeof id === "number" && !kind.fields[path]?.ref && id > DEFAULT_CALENDAR;
            return isOwn ? [`The ${noun} with the id ${id} must be the same as in the first console.`] : [];
        }),
    );
    const positions = entries.some(({ kind }) => kind.name === "AgentPosition");
    return [
        ...(positions ? ["GIS must be enabled in Setup > General setup, for the agents' positions."] : []),
        ...secrets
            .filter(({ value, user }) => value === undefined && user === undefined)
            .map((secret) => `${usesOf(secret)}: set the secret ${secret.key} if the security level is authPriv.`),
        ...new Set(numbers),
        ...outsiders
            .filter(({ found }) => !found)
            .map(
                ({ ref, id }) =>
                    `The code has the id ${id} of a ${directories[ref].noun} that no name finds. Correct it.`,
            ),
        ...outsiders
            .filter(({ found, owner, leftOut }) => found && leftOut && !owner)
            .map(({ ref, found }) => {
                const name = nameOf([labelOf(found)]);
                return `The ${directories[ref].noun} ${name} is its own ancestor. Set skipLeftOut for the first deployment.`;
            }),
    ];
}

export function prerequisitesOf(
    entries: readonly Entry[],
    outsiders: readonly Outsider[],
    secrets: readonly Secret[],
    extension: boolean,
): Prerequisites {
    const kinds = [...grouped(entries, ({ kind }) => kind)].map(([{ name, fields }, all]) => {
        const special = entriesOf(fields).filter(([, { needs, needsExtension }]) => needs ?? needsExtension);
        const used = special.filter(([path]) => all.some(({ inputs }) => valueAt(inputs, path) !== undefined));
        return [name, used.map(([path]) => path)] as const;
    });
    const agents = entries.filter(({ kind }) => isAgent(kind));
    const ofAgents = (path: string): string[] => [
        ...new Set(agents.flatMap(({ inputs }) => (inputs[path] ? String(inputs[path]) : []))),
    ];
    return {
        format: 1,
        extension,
        kinds: Object.fromEntries(kinds),
        servers: ofAgents("server"),
        systems: ofAgents("osName"),
        lookups: outsiders.flatMap(({ ref, found, owner, leftOut }) =>
            found && !owner && !leftOut ? [{ ref, name: ownName(found) }] : [],
        ),
        modules: outsiders.flatMap(({ found, owner, leftOut = false }) =>
            found && owner ? [{ agent: ownName(owner), alias: labelOf(owner), name: ownName(found), leftOut }] : [],
        ),
        secrets: secrets.flatMap((one) => (one.value === undefined ? [] : [{ key: one.key, about: usesOf(one) }])),
        passwords: secrets.flatMap(({ key, user }) => (user === undefined ? [] : [{ key, user }])),
        unverifiable: unverifiable(entries, outsiders, secrets),
    };
}
