/** What the extension refuses once it has seen the rows. */
import type { Column } from "../store/column";
import { type Store, words } from "../store/store";
import type { Cells } from "../store/table";
import type { Row } from "../types";
import { type Change, decline, hasForm, isInteger, rule } from "./extension-request";
import { LINKS, NOUNS } from "./extension-rules";

const REFERENCES = Object.entries(LINKS).flatMap(([target, sources]) =>
    words(sources).map((source) => {
        const [parent = "", key = ""] = target.split(".");
        const [, child = "", column = "", sign = ""] = /(\w+)\.(\w+)(.?)/.exec(source) ?? [];
        return { parent, key, child, column, sign };
    }),
);

/** The matching rows, without the modules that wait to be purged. */
export function rowsOf(db: Store, table: string, where: Cells): Row[] {
    return db.all(table, where).filter((row) => table !== "tagente_modulo" || row.delete_pending === "0");
}

function leadsNowhere(table: string, column: string, parent: string): never {
    return decline("gone", `${table}.${column} leads to no row of ${parent}. Refresh, then try again.`);
}

/** The rules that are data. `old` is absent for an insert, and `changed` is empty for a delete. */
export function guardRules(db: Store, { verb, table: { name } }: Change, old: Row | undefined, changed: Row): void {
    const row = { ...old, ...changed };
    const [mark = "", stock] = rule(name, "stock");
    const isStock = row[mark] != null && Number(row[mark]) === Number(stock);
    if (verb === "update" && name !== "talert_commands" ? mark in changed : isStock) {
        decline("protected", `This row of ${name} belongs to the console itself. Use one of your own.`);
    }
    const fixed = old && [...rule(name, "fixed"), mark].find((column) => column in changed);
    if (fixed) decline("protected", `${name}.${fixed} cannot be changed. Replace the object instead.`);
    const unique = rule(name, "unique");
    if (unique.some((column) => column in changed)) {
        const [twin] = rowsOf(db, name, Object.fromEntries(Object.entries(row).filter(([c]) => unique.includes(c))));
        if (twin && twin !== old) decline("taken", `Another row of ${name} has the same ${unique.join(" and ")}.`);
    }
}

/** The rules of single tables. */
export function guardTable(db: Store, name: string, old: Row | undefined, changed: Row): void {
    const row = { ...old, ...changed };
    const touched = (...columns: string[]): boolean => columns.some((column) => column in changed);
    if (name.startsWith("tplanned_downtime")) {
        const downtime = db.first("tplanned_downtime", { id: name === "tplanned_downtime" ? row.id : row.id_downtime });
        if (!downtime) leadsNowhere(name, "id_downtime", "tplanned_downtime");
        if (downtime.executed !== "0") {
            decline("protected", "The downtime is running. Stop it in the console, or wait until it ends.");
        }
    } else if (name === "tagente_modulo" && touched("id_modulo", "id_tipo_modulo")) {
        const status = db.first("tagente_estado", { id_agente_modulo: row.id_agente_modulo });
        if (old?.id_modulo !== "1" || !["6", "7"].includes(row.id_modulo ?? "") || Number(status?.utimestamp)) {
            decline("protected", "Only a data module without data can change its type, to WMI or web.");
        }
    } else if (name === "talert_actions" && touched("id_group", "id_alert_command")) {
        const command = db.first("talert_commands", { id: row.id_alert_command });
        if (!command) leadsNowhere(name, "id_alert_command", "talert_commands");
        if (new Set([command.id_group, row.id_group].map(Number).filter(Boolean)).size > 1) {
            decline("invalid", "An action and its command must be in one group, unless either is in All.");
        }
    } else if (name === "tagent_custom_data" && !hasForm("text", changed.description)) {
        if (!Number(db.first("tagent_custom_fields", { id_field: row.id_field })?.is_link_enabled)) {
            decline("invalid", `The value for ${name}.description is not in the console's stored form.`);
        }
    } else if (name === "tgrupo" && touched("parent")) {
        const seen = [Number(row.id_grupo)];
        for (let id = Number(row.parent); id; id = Number(db.first(name, { id_grupo: id })?.parent)) {
            if (seen.includes(id)) decline("invalid", "A group cannot be below itself. Choose another parent.");
            seen.push(id);
        }
    }
}

export function guardLinks(db: Store, name: string, changed: Row): void {
    for (const { parent, key, child, column, sign } of REFERENCES) {
        const value = child === name ? changed[column] : undefined;
        if (value == null || ["?0", "*"].includes(sign + value)) continue;
        for (const id of sign === "*" ? value.split(",") : [value]) {
            const found = (sign !== "*" || /^\d+$/.test(id)) && rowsOf(db, parent, { [key]: id }).length > 0;
            if (!found) leadsNowhere(name, column, parent);
        }
    }
}

export function guardUses(db: Store, name: string, row: Row): void {
    const uses = REFERENCES.flatMap(({ parent, key, child, column, sign }) => {
        if (parent !== name || !db.columns(child).has(column)) return [];
        const users =
            sign === "*"
                ? db.all(child).filter((user) => user[column]?.split(",").includes(row[key] ?? ""))
                : rowsOf(db, child, { [column]: row[key] });
        const count = users.filter((user) => counts(db, child, user)).length;
        return count > 0 ? [`${NOUNS[child]} (${count})`] : [];
    });
    if (uses.length > 0) decline("inUse", `It is still used by ${uses.join(", ")}. Change or delete those first.`);
}

/** What a deleted module leaves behind is no use, and nor is a custom field's empty value. */
function counts(db: Store, table: string, row: Row | undefined): boolean {
    const isModule = (id: Cells[string]): boolean => rowsOf(db, "tagente_modulo", { id_agente_modulo: id }).length > 0;
    if (table === "ttag_module") return isModule(row?.id_agente_modulo);
    if (table === "talert_template_modules") return isModule(row?.id_agent_module);
    if (table === "talert_template_module_actions") {
        return isModule(db.first("talert_template_modules", { id: row?.id_alert_template_module })?.id_agent_module);
    }
    return table !== "tagent_custom_data" || !["", '["",""]'].includes(row?.description ?? "");
}

/** Whether the database would store the value without a warning. */
export function fits(column: Column, value: string | null): boolean {
    if (value === null) return column.nullable;
    const stored = column.store(value);
    if (isInteger(column)) return BigInt(stored) === BigInt(value);
    if (column.type === "double") return value !== "" && Number.isFinite(Number(value));
    if (column.type === "time") return /^\d{1,3}:[0-5]?\d(:[0-5]?\d)?$/.test(value);
    if (column.type.startsWith("date")) return stored === value || !stored.startsWith("0000");
    return column.type.startsWith("enum") ? stored !== "" : stored === value;
}
