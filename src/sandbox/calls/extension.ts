/** The twin of the console extension in extension/. One set of contract tests runs on both. */
import { localTime, now } from "../clock";
import { collate } from "../store/column";
import type { Store } from "../store/store";
import { SqlError } from "../store/table";
import type { Row } from "../types";
import type { Call, Handlers } from "../wire/call";
import { NO_OPERATION } from "../wire/reply";
import { decode, encode } from "../wire/text";
import { fits, guardLinks, guardRules, guardTable, guardUses, rowsOf } from "./extension-guards";
import {
    type Change,
    decline,
    isInteger,
    listed,
    type Listed,
    parseChange,
    parseQuery,
    PROTOCOL,
    type Query,
    requested,
} from "./extension-request";
import { EXTENSION_TABLES } from "./extension-tables";

const PAGE_ROWS = 10_000;
const REPLY_BYTES = 4_000_000;
const AUDITED_CHANGES = 40;
const CRON_NUMBERS = ["[0-5]?\\d", "[01]?\\d|2[0-3]", "0?[1-9]|[12]\\d|3[01]", "0?[1-9]|1[0-2]", "[0-6]"];
const CRON = new RegExp(`^${CRON_NUMBERS.map((number) => `(\\*|(${number})(-(${number}))?)`).join(" ")}$`);

export const extensionCalls: Handlers = {
    "get extension": (call) => answer(call, { pulumi_hello: hello, pulumi_read: read }),
    "set extension": (call) => answer(call, { pulumi_write: write }),
};

function answer(call: Call, functions: Record<string, (call: Call) => object>): string {
    const { state } = call.extension;
    const [, serve] = Object.entries(functions).find(([name]) => name === call.parameter("ext_function")) ?? [];
    if (!serve || state === "absent" || call.parameter("ext_name") !== "pulumi_pandorafms") {
        return call.scalar(NO_OPERATION);
    }
    if (state === "disabled") decline("disabled", "The extension is disabled. Enable it in the extension manager.");
    if (!call.rights.admin) decline("notAdmin", "Only an administrator may use the extension. Use the login of one.");
    try {
        return JSON.stringify({ protocol: PROTOCOL, result: serve(call) });
    } catch (error) {
        if (!(error instanceof SqlError)) throw error;
        // What the guards let pass can still break a unique key or a foreign key.
        const [reason, number] = error.message.startsWith("Duplicate") ? ["taken", 1062] : ["unfit", 1452];
        return decline(reason, `The database refused the request with error ${number}.`);
    }
}

function hello(call: Call): object {
    const tables = Object.keys(EXTENSION_TABLES).flatMap((name) => listed(call, name) ?? []);
    const entry = ({ name, key, verbs, forms, absent }: Listed): [string, object] => [
        name,
        { key, verbs, columns: Object.fromEntries(forms), absent },
    ];
    return { tables: Object.fromEntries(tables.map(entry)) };
}

function read(call: Call): object {
    const queries = requested(call, "queries", 100).map((query) => parseQuery(call, query));
    let room = REPLY_BYTES;
    const pages = queries.map((query) => {
        const columns = [...query.table.forms.keys()];
        const rows: (string | null)[][] = [];
        if (room <= 0) return { columns, rows, more: true };
        for (const row of matching(call.db, query)) {
            if (room <= 0 || rows.length === PAGE_ROWS) return { columns, rows, more: true };
            rows.push(columns.map((column) => row[column] ?? null));
            room -= Buffer.byteLength(JSON.stringify(rows.at(-1)));
        }
        return { columns, rows, more: false };
    });
    return { pages };
}

/** The rows of a query, in the order of the key. */
function matching(db: Store, { table, where, after }: Query): Row[] {
    const key = table.key.map((column) => ({ column, numeric: isInteger(table.columns.get(column)) }));
    const compare = (a: Row, b: Row): number => {
        for (const { column, numeric } of key) {
            const [x, y] = [a[column] ?? "", b[column] ?? ""];
            const order = numeric
                ? Number(x) - Number(y)
                : Number(collate(x) > collate(y)) - Number(collate(x) < collate(y));
            if (order !== 0) return order;
        }
        return 0;
    };
    return rowsOf(db, table.name, where)
        .filter((row) => !after || compare(row, after) > 0)
        .sort(compare);
}

function write(call: Call): object {
    const { db } = call;
    const changes = requested(call, "changes", 5000).map((change) => parseChange(call, change));
    const ids = db.transaction(() => changes.map((change) => apply(db, change)));
    const lines = changes.flatMap(({ verb, table, key, values, writes }, index) => {
        const id = ids[index] ?? table.key.map((column) => key[column] ?? values[column]).join("/");
        const columns = verb === "update" ? `: ${Object.keys(values).join(",")}` : "";
        return writes ? [`${verb} ${table.name} ${id}${columns}`] : [];
    });
    if (lines.length > 0) {
        const rest = lines.length > AUDITED_CHANGES ? `; and ${lines.length - AUDITED_CHANGES} more` : "";
        const descripcion = encode(lines.slice(0, AUDITED_CHANGES).join("; ") + rest);
        const who = { id_usuario: call.rights.login, ip_origen: "127.0.0.1" };
        db.insert("tsesion", { ...who, accion: "Pulumi", descripcion, fecha: localTime(db), utimestamp: now() });
    }
    return { ids };
}

function apply(db: Store, change: Change): string | null {
    const { verb, table, key } = change;
    const { name } = table;
    const old = verb === "insert" ? undefined : expectedRow(db, change);
    if (!change.writes) return null;
    const changed = Object.fromEntries(Object.entries(change.values).filter(([c, value]) => old?.[c] !== value));
    guardRules(db, change, old, changed);
    guardTable(db, name, old, changed);
    if (old && verb === "delete") {
        guardUses(db, name, old);
        db.remove(name, key);
        if (name === "ttag") db.remove("ttag_module", key);
        if (name === "tplanned_downtime_agents") {
            db.remove("tplanned_downtime_modules", { id_downtime: old.id_downtime, id_agent: old.id_agent });
        }
        return null;
    }
    guardLinks(db, name, changed);
    for (const [column, value] of Object.entries(changed)) {
        if (!fits(table.columns.get(column)!, value)) {
            decline("unfit", `The value for ${column} is too long or out of range. Shorten or correct it.`);
        }
    }
    if (!old) {
        const id = db.insert(name, changed);
        return id === "0" ? null : id;
    }
    db.update(name, key, changed);
    if (name === "tagente_modulo") afterModuleUpdate(db, old, changed);
    return null;
}

function expectedRow(db: Store, { table: { name }, key, expect }: Change): Row {
    const [row] = rowsOf(db, name, key);
    if (!row) decline("gone", `The row of ${name} no longer exists. Refresh, then try again.`);
    for (const [column, value] of Object.entries(expect)) {
        if (decode(row[column] ?? "") !== decode(value ?? "")) {
            decline("mismatch", `${name}.${column} is not what was expected. Refresh, then try again.`);
        }
    }
    return row;
}

/** No server runs checks here, so the time to a schedule's next run is not worked out: the interval stands for it. */
function afterModuleUpdate(db: Store, module: Row, changed: Row): void {
    const key = { id_agente_modulo: module.id_agente_modulo };
    if (Object.keys(changed).some((column) => column.startsWith("dynamic_"))) {
        db.update("tagente_modulo", key, { dynamic_next: 0 });
    }
    if (!("cron_interval" in changed || "module_interval" in changed)) return;
    if (CRON.test(module.cron_interval || "* * * * *")) {
        db.update("tagente_estado", key, { current_interval: module.module_interval });
    } else if (changed.cron_interval) {
        decline("invalid", "The server would ignore this schedule. Give five parts, each *, n or n-m.");
    }
}
