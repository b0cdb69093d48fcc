/** Finds the settings that a read shows and that no input can declare, and notes each on its resource. */
import { z } from "zod";
import { isFault } from "../../client/errors";
import { cell, json, parseJson, type Row, row } from "../../client/replies";
import { fromStored } from "../../client/text";
import { readTree } from "../../client/tree";
import { columnOf, entriesOf } from "../../resources/fields/cells";
import { WEEKDAYS } from "../../resources/fields/collections";
import { storageOf } from "../../resources/fields/extended";
import type { Kind } from "../../resources/kind/kind";
import { tableRows } from "../../resources/layouts/read";
import { templateTable } from "../../resources/layouts/tables";
import type { Session } from "../../resources/session/session";
import { holdsCredential } from "../../resources/shared/credentials";
import { grouped } from "./collections";
import { addRemark, type Entry, isAgent, isModule, type Note, type Survey } from "./entry";

type Loss = Pick<Note, "reason" | "detail" | "grave">;

/** What an object has in one column. It counts only while no input that the session can use is stored there. */
interface Setting extends Omit<Loss, "detail"> {
    /** For a setting that lies in another table, the input that declares it. */
    column: string;
    /** The value in words, or nothing where the object has none that matters. */
    describe(row: Row, entry: Entry): string | undefined;
}

const number =
    (column: string, unit = ""): Setting["describe"] =>
    (values) =>
        Number(values[column]) > 0 ? `${values[column]}${unit}` : undefined;

const MODULE_SETTINGS: Setting[] = [
    {
        column: "tcp_rcv",
        reason: "its expected reply is not declared, so a copy would only test that the port is open",
        grave: true,
        describe: ({ tcp_rcv: reply }, { inputs }) =>
            reply && String(inputs.type).startsWith("remote_tcp") ? JSON.stringify(reply) : undefined,
    },
    ...[
        { column: "max_timeout", what: "timeout is", unit: " s" },
        { column: "max_retries", what: "retries are", unit: "" },
    ].map(({ column, what, unit }): Setting => ({
        column,
        reason: `its ${what} not declared, so a copy would use the server's`,
        grave: true,
        describe: (values, entry) =>
            entry.kind.name === "DataModule" ? undefined : number(column, unit)(values, entry),
    })),
    { column: "id_export", reason: "its export target is not declared", describe: number("id_export") },
];

const periodsByDay = z.record(z.string(), z.array(z.object({ start: z.string(), end: z.string() })));

/** Such as "monday, tuesday 08:00-18:00; saturday all day". */
function scheduleInWords(stored: string): string {
    const periods = periodsByDay.safeParse(parseJson(stored)).data ?? {};
    const hoursOn = (day: string): string =>
        (periods[day] ?? [])
            .map(({ start, end }) => (start === end ? "all day" : `${start}-${end}`.replace(/(:\d\d):00/g, "$1")))
            .join(" and ");
    const days = grouped(WEEKDAYS.filter(hoursOn), hoursOn);
    return [...days].map(([hours, names]) => `${names.join(", ")} ${hours}`).join("; ") || "never";
}

const TEMPLATE_SETTINGS: Setting[] = [
    {
        column: "schedule",
        reason: "its schedule is not declared, so a copy would fire by `days`, `from` and `to`, or else at any hour",
        grave: true,
        describe: (values, { inputs }) =>
            inputs.schedule === "console" ? scheduleInWords(columnOf(values, "schedule")) : undefined,
    },
    {
        column: "field16",
        reason: "its fields past the fifteenth are not declared, so a copy's actions would not get them",
        grave: true,
        describe: (values) =>
            Object.keys(values)
                .filter((column) => /^field(1[6-9]|20)/.test(column) && values[column])
                .join(", ") || undefined,
    },
    {
        column: "disable_event",
        reason: "it raises no event, which is not declared",
        describe: (values) => (values.disable_event === "1" ? "" : undefined),
    },
];

const USER_SETTINGS: Setting[] = [
    {
        column: "allowed_ip_active",
        reason: "its allowed addresses are not declared, so a copy could log in from anywhere",
        grave: true,
        describe: (values) => (values.allowed_ip_active === "1" ? columnOf(values, "allowed_ip_list") : undefined),
    },
    {
        column: "not_login",
        reason: "it may use only the API, which is not declared, so a copy could log in to the web console",
        grave: true,
        describe: (values) => (values.not_login === "1" ? "" : undefined),
    },
    { column: "timezone", reason: "its time zone is not declared", describe: ({ timezone }) => timezone || undefined },
];

const AGENT_SETTINGS: Setting[] = [
    // Either can be a credential, so neither value is given.
    { column: "url_address", reason: "its URL is not declared", describe: ({ url }) => (url ? "" : undefined) },
    {
        column: "customFields",
        reason: "its custom field values are not declared",
        describe: ({ filled }) => filled || undefined,
    },
];

type Rows = ReadonlyMap<string | undefined, Row>;

async function moduleRows(session: Session): Promise<Rows> {
    const columns = MODULE_SETTINGS.map(({ column }) => column);
    const rows = await readTree(
        session.api,
        ["id_agent_modulo", ...columns].map((column) => `module_${column}`),
    );
    const own = (tree: Row): Row => Object.fromEntries(columns.map((one) => [one, columnOf(tree, `module_${one}`)]));
    const having = rows.filter((tree) => columns.some((one) => (tree[`module_${one}`] ?? "0") !== "0"));
    return new Map(having.map((tree) => [tree.module_id_agent_modulo, own(tree)]));
}

async function templateRows(session: Session): Promise<Rows> {
    return new Map((await tableRows(session, templateTable)).map((values) => [values.id, values]));
}

async function userRows(session: Session): Promise<Rows> {
    const user = row("id_user", "timezone", "not_login", "allowed_ip_active", "allowed_ip_list");
    const users = json(z.object({ data: z.record(z.string(), user) }));
    const { data } = await session.api.get({ op2: "users", format: "json" }, users);
    return new Map(Object.values(data).map((values) => [values.id_user, values]));
}

/** What `itsm_agents` gives of every agent. The rest are its custom fields. */
const ITSM_COLUMNS = ["alias", "ID Agent", "OS Version", "IP Address", "URL Address", "Group", "OS"];

/** The call is not in the manual, and 772 lacks it. */
async function agentRows(session: Session): Promise<Rows> {
    if (!(await session.api.release()).modern) return new Map();
    const agents = json(z.record(z.string(), z.record(z.string(), z.object({ data: cell }))));
    const all = await session.api.get({ op2: "itsm_agents", format: "json" }, agents);
    const own = Object.entries(all).map(([id, values]): [string, Row] => {
        const filled = Object.keys(values).filter((name) => !ITSM_COLUMNS.includes(name) && values[name]?.data);
        return [id, { url: values["URL Address"]?.data ?? "", filled: filled.map(fromStored).join(", ") }];
    });
    return new Map(own);
}

const SOURCES: { of(kind: Kind): boolean; read(session: Session): Promise<Rows>; settings: Setting[] }[] = [
    { of: isModule, read: moduleRows, settings: MODULE_SETTINGS },
    { of: ({ name }) => name === "AlertTemplate", read: templateRows, settings: TEMPLATE_SETTINGS },
    { of: ({ name }) => name === "User", read: userRows, settings: USER_SETTINGS },
    { of: isAgent, read: agentRows, settings: AGENT_SETTINGS },
];

/** The columns that the kind's inputs reach through the extension, and the inputs themselves. */
function coveredColumns({ fields, storage }: Kind): Set<string> {
    const storages = storage ? entriesOf(fields).flatMap(([, field]) => storageOf(field) ?? []) : [];
    return new Set([
        ...storages.flatMap(({ columns }) => Object.keys(columns)),
        ...(storage ? Object.keys(fields) : []),
    ]);
}

/** What the API does not show of one object, where its absence would be taken for the whole truth. */
function unknowns({ kind, found, inputs }: Entry): Loss[] {
    if (inputs.version === "3" && found.cells.securityLevel === undefined) {
        const reason =
            "its SNMPv3 security level, privacy method and privacy password cannot be read, so a copy of an authPriv " +
            "module gets no data until they are declared";
        return [{ reason, grave: true }];
    }
    if (kind.name === "User" && !kind.storage && Array.isArray(inputs.grants) && inputs.grants.length > 0) {
        const reason = "the tags and noHierarchy of its grants cannot be read, so a copy may have wider rights";
        return [{ reason, grave: true }];
    }
    return [];
}

/** The inputs that are written as they are, although people paste credentials into them. */
const PASTED = ["command", "parameters", "macros", "send", "target"];

function pastedCredentials({ kind, found, inputs }: Entry): Loss[] {
    // These are taken from the config.
    if (kind.requires?.extension || found.secretPaths?.length) return [];
    const paths = PASTED.filter((path) =>
        Object.entries(typeof inputs[path] === "string" ? { "": inputs[path] } : (inputs[path] ?? {})).some(
            ([key, value]) => holdsCredential(`${key.replace(/_$/, "")}=${String(value)}`),
        ),
    );
    const reason = "its code seems to hold a credential; move that to the stack's config before you commit";
    return paths.length > 0 ? [{ reason, detail: paths.join(", ") }] : [];
}

export async function noteLosses(session: Session, survey: Survey): Promise<void> {
    const byKind = [...grouped(survey.entries, ({ kind }) => kind)];
    for (const { of, read, settings } of SOURCES) {
        let rows: Rows | undefined;
        for (const [kind, entries] of byKind.filter(([one]) => of(one))) {
            const covered = coveredColumns(kind);
            const open = settings.filter(({ column }) => !covered.has(column));
            if (open.length === 0) continue;
            rows ??= await read(session).catch((error: unknown): Rows => {
                if (!isFault(error, "crash") && !isFault(error, "refused")) throw error;
                const reason = `the settings that have no input could not be read: ${error.message}`;
                survey.remarks.push({ kind: kind.family ?? kind.name, reason });
                return new Map();
            });
            for (const entry of entries) {
                const values = rows.get(entry.found.id);
                for (const { describe, reason, grave } of open) {
                    const detail = values && describe(values, entry);
                    if (detail !== undefined) addRemark(survey, entry, { reason, grave, detail: detail || undefined });
                }
            }
        }
    }
    for (const entry of survey.entries)
        for (const loss of [...unknowns(entry), ...(entry.stock ? [] : pastedCredentials(entry))])
            addRemark(survey, entry, loss);
}
