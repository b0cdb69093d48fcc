/** A user's grants: a profile on a group each. */
import { z } from "zod";
import { json, list, row, said } from "../../client/replies";
import { pick } from "../fields/cells";
import { rareSetOf, records, recordsCell, recordsOf, setCell, without } from "../fields/collections";
import { viaExtension } from "../fields/extended";
import type { Field } from "../fields/field";
import { ALL_GROUPS, flag, id, idOrZero } from "../fields/types";
import { defineFields, type FaultIn, type Values } from "../fields/values";
import type { TypedChange, TypedStep } from "../kind/recipe";
import type { Session } from "../session/session";

const grantFields = defineFields({
    profileId: { type: id, doc: "The profile; see `getProfile`.", required: true, ref: "Profile" },
    groupId: { type: idOrZero, doc: "The group. 0 is all groups.", required: true, ref: "Group" },
    noHierarchy: {
        type: flag,
        doc: "Keeps it from extending to groups inside. Only the extension reads it back, or sets it on all groups.",
    },
    tagIds: {
        type: rareSetOf(id),
        doc: "Limits it to the modules that have one of these tags. An empty list is no limit.",
        ref: "Tag",
        ...viaExtension,
    },
});
const grantsType = records("Grant", grantFields);

/** The API does not show `noHierarchy`, so a grant that was taken over may have it although the program omits it. */
const grantsInRows = records("Grant", { ...grantFields, noHierarchy: { ...grantFields.noHierarchy, unmanaged: true } });

export type Grant = Values<typeof grantFields>;

/** A grant that the console holds. Deleting by its row's id is the only way that cannot hit another. */
export interface HeldGrant extends Grant {
    rowId: string;
}

export const grantsField = {
    type: grantsType,
    doc: "The user's profiles, each on a group. Any other grant is drift, and is taken back.",
    unmanaged: true,
    read: true,
    lossy: (cell) =>
        recordsCell(
            recordsOf(cell).map((grant) => ({ ...pick(grant, ["profileId", "groupId"]), noHierarchy: flag.blank })),
        ),
    extended: { type: grantsInRows, lossy: undefined, partial: true },
} satisfies Field;

export type GrantsField = { grants: typeof grantsField };

export const pairOf = ({ profileId, groupId }: Grant): string => `profile ${profileId} on group ${groupId}`;

/** A profile may be on a group several times if each grant has other tags. */
export function repeatedGrants(grants: readonly Grant[] = []): FaultIn<GrantsField>[] {
    const keys = grants.map((grant) => `${pairOf(grant)} ${setCell(grant.tagIds ?? [])}`);
    const twice = grants.find((_, at) => keys.indexOf(keys[at] ?? "") !== at);
    return twice ? [{ path: "grants", reason: `has ${pairOf(twice)} twice; remove one` }] : [];
}

export function grantsBeyondApi(grants: readonly Grant[] = []): FaultIn<GrantsField>[] {
    const refused = grants.some(({ groupId, noHierarchy }) => groupId === ALL_GROUPS && noHierarchy);
    return refused
        ? [{ path: "grants", reason: "has noHierarchy on all groups, which the API refuses; remove it" }]
        : [];
}

/** Every grant, by the user's login in lower case. */
export async function loadGrants(session: Session): Promise<Map<string, HeldGrant[]>> {
    const rows = await session.api.get(
        { op2: "list_all_user", format: "json" },
        list(row("id_usuario", "id_up", "id_perfil", "id_grupo")),
    );
    const byUser = new Map<string, HeldGrant[]>();
    for (const { id_usuario: login, id_up: rowId, id_perfil: profileId, id_grupo: groupId } of rows) {
        const grant = { rowId, profileId, groupId, noHierarchy: false };
        byUser.set(login.toLowerCase(), [...(byUser.get(login.toLowerCase()) ?? []), grant]);
    }
    return byUser;
}

export interface GrantChanges {
    add: Grant[];
    drop: HeldGrant[];
}

/**
 * The grants to add and to delete. No call reads or changes `noHierarchy`, so a grant whose flag differs from the last
 * write is deleted and given again. One that this change has already given again is left alone.
 */
export function grantChanges(change: Omit<TypedChange<GrantsField, { grants: HeldGrant[] }>, "changed">): GrantChanges {
    const [wanted = [], written = []] = [change.desired.grants, change.previous.grants];
    const flagIn = (grants: Grant[], grant: Grant): boolean =>
        grants.find((one) => pairOf(one) === pairOf(grant))?.noHierarchy ?? false;
    const old = new Set(change.original.extra.grants.map(({ rowId }) => rowId));
    const held = change.found.extra.grants;
    const valid = held.filter((grant) => !old.has(grant.rowId) || flagIn(wanted, grant) === flagIn(written, grant));
    const surplus = without<Grant>(valid, wanted, pairOf);
    return {
        add: without(wanted, valid, pairOf),
        drop: held.filter((grant) => !valid.includes(grant) || surplus.includes(grant)),
    };
}

const echoed = json(z.object({ type: z.literal("array") }));

/** The new grants are given before the old ones are taken, so that the user never has none. */
export function grantSteps(session: Session, login: string, { add, drop }: GrantChanges): TypedStep<GrantsField>[] {
    const give = ({ groupId, profileId, noHierarchy }: Grant): Promise<unknown> =>
        noHierarchy
            ? session.write(
                  { op2: "add_permission_user_to_group", slots: [login, groupId, profileId, 1, 0], format: "json" },
                  echoed,
              )
            : session.write(
                  { op2: "add_user_profile", id: login, slots: [groupId, profileId] },
                  said("User profile added."),
              );
    const take = (rowId: string): Promise<true> =>
        session.write({ op2: "delete_user_permission", slots: [rowId] }, said("string;1"));
    return [
        ...add.map((grant) => ({ key: pairOf(grant), fields: ["grants"] as const, run: () => give(grant) })),
        ...drop.map((grant) => ({
            key: `grant ${grant.rowId}`,
            fields: ["grants"] as const,
            run: () => take(grant.rowId),
        })),
    ];
}
