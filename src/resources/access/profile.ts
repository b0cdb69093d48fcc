import { PandoraError } from "../../client/errors";
import { list, row, said } from "../../client/replies";
import { fromColumns, switches } from "../fields/collections";
import { viaExtension } from "../fields/extended";
import { keysOf } from "../fields/paths";
import { inSwitches } from "../fields/storage";
import { LONG, name, noLeadingBacktick } from "../fields/types";
import { defineFields } from "../fields/values";
import { createCall, updateCall } from "../kind/call";
import { createdBy, updateStep } from "../kind/one-call";
import { defineKind } from "../kind/recipe";
import { foundIn, listed } from "../session/listed";
import type { Session } from "../session/session";
import { user } from "./user";

/** The permissions with the console's codes, in the order of their slots. */
export const PERMISSIONS = {
    agentView: "AR",
    agentEdit: "AW",
    agentDisable: "AD",
    alertEdit: "LW",
    alertManagement: "LM",
    userManagement: "UM",
    databaseManagement: "DM",
    eventView: "ER",
    eventEdit: "EW",
    eventManagement: "EM",
    reportView: "RR",
    reportEdit: "RW",
    reportManagement: "RM",
    mapView: "MR",
    mapEdit: "MW",
    mapManagement: "MM",
    visualConsoleView: "VR",
    visualConsoleEdit: "VW",
    visualConsoleManagement: "VM",
    pandoraManagement: "PM",
};
const CODES = Object.values(PERMISSIONS);

const fields = defineFields({
    name: {
        type: name(LONG, noLeadingBacktick),
        doc: "The profile's name. Defaults to the Pulumi name.",
        required: true,
        column: "name",
        read: "name",
    },
    permissions: {
        type: switches(keysOf(PERMISSIONS)),
        doc: "What it allows.",
        read: fromColumns(CODES),
    },
    networkPermissions: {
        type: switches(["view", "edit", "management"]),
        doc: "What it allows in Enterprise's management of network configurations. 8.0NG lacks it.",
        stored: inSwitches(["network_config_view", "network_config_edit", "network_config_management"]),
        ...viaExtension,
    },
});

/** The permissions take one slot each. */
const slots = ["name", "permissions"] as const;
const createProfile = createCall(fields, { op2: "create_user_profile_info", slots, success: said("1") });
const updateProfile = updateCall(fields, { op2: "update_user_profile_info", slots, success: said("1") });

/** The console lets an account take away its own rights, after which no later run could undo it. */
async function refuseIfOwn(session: Session, profileId: string, what: string): Promise<void> {
    const account = await session.account();
    if (account.admin) return;
    const self = (await user.find.all(session)).find(({ id }) => id === account.name);
    if (!self?.extra?.grants.some((grant) => grant.profileId === profileId)) return;
    throw new PandoraError(
        `the account in use holds it, and ${what} could lock this stack out. Do it with another account.`,
    );
}

export const profile = defineKind({
    name: "Profile",
    noun: "profile",
    fields,
    key: ["name"],
    docs: {
        summary: "A set of permissions, which a user is granted on a group.",
        example: `{ name: "On call", permissions: ["agentView", "eventView", "eventEdit"] }`,
        notes: ["Deleting a profile deletes every grant of it."],
    },
    requires: { standalone: true },
    find: listed({
        async load(session) {
            const rows = await session.api.get(
                { op2: "user_profiles_info", format: "json" },
                list(row("id_perfil", "name", ...CODES)),
            );
            return rows.map((one) => foundIn(fields, "id_perfil", one));
        },
    }),
    create: createdBy(createProfile),
    update: {
        async plan(session, change) {
            const { found, desired } = change;
            if (found.values.permissions?.some((permission) => !desired.permissions.includes(permission))) {
                await refuseIfOwn(session, found.id, "taking permissions from it");
            }
            return updateStep(session, updateProfile, change);
        },
    },
    delete: {
        async run(session, { id }) {
            await refuseIfOwn(session, id, "deleting it");
            await session.write({ op2: "delete_user_profile_info", id }, said("1"));
        },
    },
    codegen: {
        stockNames: [
            "Operator (Read)",
            "Operator (Write)",
            "Chief Operator",
            "Group coordinator",
            "Pandora Administrator",
        ],
    },
    extension: { table: { name: "tperfil", key: ["id_perfil"] } },
});
