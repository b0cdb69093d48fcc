/** A user's grants through the console extension, which also reads and writes their tags and `noHierarchy`. */
import type { RowChange, RowValues } from "../../client/extension";
import type { Row } from "../../client/replies";
import { fromStored, toStored } from "../../client/text";
import { columnOf } from "../fields/cells";
import type { Table } from "../fields/storage";
import { flag, isOn } from "../fields/types";
import type { TypedChange, TypedStep } from "../kind/recipe";
import { allRows } from "../rows/read";
import { linkedChanges } from "../rows/write";
import type { Session } from "../session/session";
import { type Grant, type GrantsField, type HeldGrant, pairOf } from "./grants";

export const grantTable: Table = {
    name: "tusuario_perfil",
    key: ["id_up"],
    verbs: ["insert", "update", "delete"],
    others: {
        id_usuario: "text",
        id_perfil: "number",
        id_grupo: "number",
        no_hierarchy: "number",
        tags: "text",
        assigned_by: "text",
    },
};

/** Every grant, by the user's login in lower case. */
export async function loadGrantRows(session: Session): Promise<Map<string, HeldGrant[]>> {
    const byUser = new Map<string, HeldGrant[]>();
    for (const row of (await allRows(session, grantTable, "fresh")).rows) {
        const login = fromStored(columnOf(row, "id_usuario")).toLowerCase();
        const grant = {
            rowId: columnOf(row, "id_up"),
            profileId: columnOf(row, "id_perfil"),
            groupId: columnOf(row, "id_grupo"),
            noHierarchy: isOn(row.no_hierarchy),
            tagIds: columnOf(row, "tags").split(",").filter(Boolean),
        };
        byUser.set(login, [...(byUser.get(login) ?? []), grant]);
    }
    return byUser;
}

/** The columns that a grant says something about. */
function columnsOf({ profileId, groupId, noHierarchy, tagIds }: Omit<Grant, "noHierarchy"> & Partial<Grant>): Row {
    return {
        id_perfil: profileId,
        id_grupo: groupId,
        ...(noHierarchy !== undefined && { no_hierarchy: flag.toCell(noHierarchy) }),
        ...(tagIds && { tags: [...new Set(tagIds)].sort((a, b) => Number(a) - Number(b)).join() }),
    };
}

/**
 * One transaction gives, changes and takes all grants, so the user never has one without its limits, and never none.
 * An omitted `noHierarchy` is left as it is, unless it has just left the program.
 */
export function grantRowSteps(
    session: Session,
    { found, desired, previous }: Omit<TypedChange<GrantsField, { grants: HeldGrant[] }>, "changed">,
): TypedStep<GrantsField>[] {
    const flagged = new Set((previous.grants ?? []).filter(({ noHierarchy }) => noHierarchy).map(pairOf));
    const wanted = (desired.grants ?? [])
        .map((grant) => ({ ...(flagged.has(pairOf(grant)) && { no_hierarchy: flag.blank }), ...columnsOf(grant) }))
        // Those that say more choose first among the rows of one profile and group.
        .sort((a, b) => Object.keys(b).length - Object.keys(a).length);
    const held = found.extra.grants.map((grant) => ({ id_up: grant.rowId, ...columnsOf(grant) }));
    const storage = { table: grantTable, link: "id_usuario", matchBy: ["id_perfil", "id_grupo"] };
    const changes = linkedChanges(storage, toStored(found.id), held, wanted);
    if (changes.length === 0) return [];

    async function run(): Promise<unknown> {
        const defaults: RowValues = { tags: "", assigned_by: toStored((await session.account()).name) };
        const completed = (change: RowChange): RowChange =>
            change.verb === "insert" ? { ...change, values: { ...defaults, ...change.values } } : change;
        return session.writeRows(changes.map(completed));
    }
    return [{ key: "grants", fields: ["grants"], run }];
}
