/** What only the console can tell about a resource's inputs, asked before the first write. */
import { isFault, PandoraError } from "../client/errors";
import { setting } from "../client/settings";
import { directories, type Reference, referencesIn } from "../resources/directory";
import { entriesOf, omittedCell, secretPaths } from "../resources/fields/cells";
import { type Cells, type Fault, type Fields, type Inputs, NEEDS } from "../resources/fields/field";
import { isObject, pathsMatching, valueAt } from "../resources/fields/paths";
import { possibleSecrets } from "../resources/fields/secrets";
import type { Created, Kind } from "../resources/kind/kind";
import { nameOf } from "../resources/session/found";
import type { Session } from "../resources/session/session";
import { sameNames } from "./identity";
import { runOf } from "./run";

const EDITIONS = { open: "Pandora Open", community: "the open-source edition of Pandora FMS" };

const SHORTEST_SECRET = 6;

export function faultError(faults: readonly Fault[]): PandoraError {
    return new PandoraError(faults.map(({ path, reason }) => `${path} ${reason}.`).join("\n"));
}

/** Keeps the secrets among `inputs` out of the console's words in errors. */
export function concealSecrets(session: Session, kind: Kind, inputs: Inputs): void {
    const values = secretPaths(kind.fields)
        .flatMap((pattern) => pathsMatching(inputs, pattern))
        .map((path) => valueAt(inputs, path));
    // Hiding a short word wherever it occurs would garble a message, and such a word is hardly a credential.
    const possible = possibleSecrets(kind.fields).map((path) => valueAt(inputs, path));
    values.push(...possible.filter((value) => typeof value === "string" && value.length >= SHORTEST_SECRET));
    session.api.conceal(values.flatMap((value) => (isObject(value) ? Object.values(value) : [value])).map(String));
}

/** Refuses a kind that this console cannot have. Several Enterprise calls pretend to succeed on other editions. */
export async function requireSupport(session: Session, kind: Kind): Promise<void> {
    if (kind.requires?.extension && !session.usesExtension) {
        throw new PandoraError(
            `it needs the console extension, and ${setting("extension")} is off. Switch it on and run \`pulumi up\`, ` +
                "or drop the resource with `pulumi state delete`, which leaves the object in the console.",
        );
    }
    if (kind.requires?.enterprise === undefined) return;
    const edition = await session.edition();
    if (edition === "enterprise") return;
    throw new PandoraError(
        `it needs Pandora FMS Enterprise, and this console is ${EDITIONS[edition]}. ${kind.requires?.enterprise}`,
    );
}

/** Makes every check of a create, and gives the call that would send it. It writes nothing. */
export async function checkCreate(session: Session, kind: Kind, cells: Cells): Promise<() => Promise<Created>> {
    await refuseOnNode(session, kind, cells);
    await checkValues(session, kind.fields, cells);
    return kind.create.prepare(session, cells);
}

async function refuseOnNode(session: Session, kind: Kind, cells: Cells): Promise<void> {
    const { standalone } = kind.requires ?? {};
    const applies = typeof standalone === "function" ? standalone(cells) : standalone;
    if (applies && (await session.centralized())) {
        throw new PandoraError(
            "this console is a centralized node, whose API would refuse to finish or delete it. Make it in the " +
                "Command Center (Metaconsole) and refer to it with a lookup.",
        );
    }
}

/** Checks that this release has the fields among `cells`, and that their ids lead where the stack believes. */
export async function checkValues(session: Session, fields: Fields, cells: Cells): Promise<void> {
    const faults: Fault[] = [];
    for (const [path, field] of entriesOf(fields)) {
        if (!field.needs || cells[path] === undefined || cells[path] === omittedCell(field)) continue;
        const { modern, version } = await session.api.release();
        if (field.needs === "modern" ? modern : (await session.edition()) !== "community") continue;
        faults.push({ path, reason: `needs ${NEEDS[field.needs]}, and this console is ${version}; remove it` });
    }
    await checkReferences(session, referencesIn(fields, cells), faults);
}

/** Checks that ids lead where the stack believes. Its error also tells the `faults` that were found before. */
export async function checkReferences(
    session: Session,
    references: readonly Reference[],
    faults: Fault[] = [],
): Promise<void> {
    for (const { path, ref, id } of references) {
        const { noun, identify } = directories[ref];
        let names: readonly string[] | undefined;
        try {
            names = (await identify(session, id))?.names;
        } catch (error) {
            // An account may write an id from a list that it has no right to read.
            if (isFault(error, "refused") && error.words !== undefined && !(await session.account()).admin) continue;
            throw error;
        }
        const remembered = runOf(session).holdersOf(`${ref}:${id}`).at(-1)?.state.meta.names;
        if (!names) {
            const reason = `is ${id}, but this account sees no ${noun} with that id. Correct it, or run \`pulumi refresh\` if the ${noun} was deleted by hand`;
            faults.push({ path, reason });
        } else if (remembered && !sameNames(remembered, names)) {
            const reason = `is ${id}, which is now the ${noun} ${nameOf(names)}, not ${nameOf(remembered)}. Check that the stack points at the right console, then run \`pulumi refresh\``;
            faults.push({ path, reason });
        }
    }
    if (faults.length > 0) throw faultError(faults);
}
