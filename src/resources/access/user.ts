import { setTimeout as sleep } from "node:timers/promises";
import { listUsers } from "../../client/account";
import { isFault, PandoraError } from "../../client/errors";
import { type Row, said } from "../../client/replies";
import { fromStored } from "../../client/text";
import { columnOf } from "../fields/cells";
import { extendedFields } from "../fields/extended";
import type { Table } from "../fields/storage";
import { flag, isOn } from "../fields/types";
import { fromValues } from "../fields/values";
import { createCall, type SlotOf, updateCall } from "../kind/call";
import { updateStep } from "../kind/one-call";
import { defineKind, type TypedChange, type TypedStep } from "../kind/recipe";
import { cellsInRows } from "../rows/cells";
import { allRows } from "../rows/read";
import type { Found } from "../session/found";
import { foundIn, listed } from "../session/listed";
import type { Session } from "../session/session";
import { grantRowSteps, grantTable, loadGrantRows } from "./grant-rows";
import { grantChanges, grantsBeyondApi, grantSteps, type HeldGrant, loadGrants, repeatedGrants } from "./grants";
import { userFields as fields, type UserFields } from "./user-fields";

interface UserExtra {
    /** It is the account in use. */
    self: boolean;
    grants: HeldGrant[];
}

/** 772 and 776 answer HTTP 500 without the last slot. */
const newUser = createCall(fields, {
    op2: "new_user",
    id: "name",
    // prettier-ignore
    slots: [
        /*  0 */ "fullName", "firstName", "lastName", "middleName", "password",
        /*  5 */ "email", "phone", "language", "description", "autoRefresh",
        /* 10 */ "eventFilterId", "homeScreen", "sessionTimeout", { unused: "metaconsole_access_node" },
    ],
    success: said("User created."),
});

/** The console hashes a password before it gets near the SQL, so a leading backtick must be sent as it is. */
const PASSWORD: SlotOf<UserFields> = { field: "password", as: (password) => password };

const updateUser = updateCall(fields, {
    op2: "update_user",
    // prettier-ignore
    slots: [
        /*  0 */ "fullName", "firstName", "lastName", "middleName", PASSWORD,
        /*  5 */ "email", "phone", "language", "description", "admin",
        /* 10 */ "pageSize", { unused: "flash_chart" }, "autoRefresh", "eventFilterId", "homeScreen",
        /* 15 */ "sessionTimeout",
    ],
    success: said("User updated."),
});

function lockOut(what: string): PandoraError {
    return new PandoraError(
        `it is the account in use, and ${what} would lock this stack out. Do it with another account.`,
    );
}

/** The console reports a failure when the same password comes twice in one second, so it is tried again in the next. */
async function setPassword(session: Session, login: string, password: string | undefined): Promise<void> {
    try {
        await updateUser.send(session, { password }, login);
    } catch (error) {
        if (!isFault(error, "refused")) throw error;
        await sleep(1100);
        await updateUser.send(session, { password }, login);
    }
}

function plan(session: Session, change: TypedChange<UserFields, UserExtra>): TypedStep<UserFields>[] {
    const { found, desired, changed } = change;
    const byApi = changed.has("grants") && !session.usesExtension;
    const grants = byApi ? grantChanges(change) : { add: [], drop: [] };
    if (found.extra.self) {
        if (changed.has("password")) throw lockOut("a new password, which also replaces its token,");
        if (changed.has("disabled")) throw lockOut("disabling it");
        if (changed.has("admin") && !desired.admin)
            throw lockOut("taking its admin rights (declare `admin: true` to keep them)");
        if (grants.drop.length > 0 && !desired.admin) throw lockOut("taking a grant from it");
    }

    // No read shows the password, so it goes in a call of its own, whose reply is about nothing else.
    const others = new Set([...changed].filter((path) => path !== "password"));
    const steps = updateStep(session, updateUser, { ...change, changed: others });
    if (changed.has("password"))
        steps.push({
            key: "password",
            fields: ["password"],
            run: () => setPassword(session, found.id, desired.password),
        });
    if (changed.has("disabled")) {
        const request = { op2: "enable_disable_user", id: found.id, slots: [flag.toCell(desired.disabled)] };
        steps.push({
            key: request.op2,
            fields: ["disabled"],
            run: () => session.write(request, said(/^(En|Dis)abled user\.$/)),
        });
    }
    if (changed.has("grants"))
        steps.push(...(byApi ? grantSteps(session, found.id, grants) : grantRowSteps(session, change)));
    return steps;
}

function toUser(row: Row, byUser: Map<string, HeldGrant[]>): Found<UserExtra> {
    const found = foundIn(fields, "id_user", row);
    const grants = byUser.get(found.id.toLowerCase()) ?? [];
    const cells = { ...found.cells, ...fromValues(fields, { grants }) };
    return { ...found, cells, extra: { self: isOn(row.self), grants } };
}

const table: Table = { name: "tusuario", key: ["id_user"], related: [grantTable] };
const extended = extendedFields(fields);

/** The API's list, with the columns that it lacks. A login need not be in stored form, so rows are matched decoded. */
async function loadWithRows(session: Session): Promise<Found<UserExtra>[]> {
    const [users, byUser, { rows }, cellsOf] = await Promise.all([
        listUsers(session.api),
        loadGrantRows(session),
        allRows(session, table, "fresh"),
        cellsInRows(session, table, extended, "fresh"),
    ]);
    const byLogin = new Map(rows.map((row) => [fromStored(columnOf(row, "id_user")), row]));
    return users.map((listedRow) => {
        const found = toUser(listedRow, byUser);
        const row = byLogin.get(found.id);
        return { ...found, cells: { ...found.cells, ...(row && cellsOf(row)) } };
    });
}

export const user = defineKind({
    name: "User",
    noun: "user",
    fields,
    key: ["name"],
    validate: ({ grants }) => [...repeatedGrants(grants), ...grantsBeyondApi(grants)],
    warnings: ({ allowedAddresses = [] }) =>
        allowedAddresses
            .filter((address) => address.includes("/"))
            .map((address) => ({
                path: "allowedAddresses" as const,
                reason: `has "${address}", but the console knows no prefix lengths. Write a network with zeros, as "192.168.1.0"`,
            })),
    docs: {
        summary: "An account of the console, with its grants.",
        example: `{
    fullName: "On call",
    email: "oncall@example.com",
    password: config.requireSecret("oncallPassword"),
    grants: [{ profileId: pandora.getProfileOutput({ name: "Operator (Read)" }).id, groupId: web.id }],
}`,
        notes: [
            "The id is the login. Deleting, disabling or demoting the account in use, or changing its password, is refused before any write.",
            "On MariaDB the console stores a password that comes through the API as unsalted MD5, and the first token call by such a user then destroys the password. Set the password of an account that uses both in the web console.",
        ],
        noInput: [
            "API token and second factor",
            "logins for other products",
            "skin",
            "default custom view",
            "Metaconsole access",
        ],
        withoutExtension: [
            "A grant whose `noHierarchy` changes is taken and given again, which loses the tags that it got in the web console.",
        ],
        withExtension: [
            "All grants change in one transaction, so a grant never exists without its `tagIds` and `noHierarchy`.",
            "A grant that omits `noHierarchy` keeps the flag that it has in the console. Taking `noHierarchy: true` out of the program switches it off.",
        ],
    },
    requires: { standalone: true },
    find: listed<UserExtra>({
        async load(session) {
            const [users, byUser] = await Promise.all([listUsers(session.api), loadGrants(session)]);
            return users.map((row) => toUser(row, byUser));
        },
    }),
    create: {
        sends: newUser.carries,
        async prepare(session, values) {
            if (values.password === undefined) throw new PandoraError("password is required for a new user. Give one.");
            return () => newUser.send(session, values);
        },
    },
    update: { plan },
    delete: {
        async run(session, { id, extra }) {
            if (extra.self) throw lockOut("deleting it");
            await session.write({ op2: "delete_user", id }, said("User deleted."));
        },
    },
    codegen: { stockNames: ["admin"] },
    extension: { table, find: listed({ load: loadWithRows }), validate: ({ grants }) => repeatedGrants(grants) },
});
