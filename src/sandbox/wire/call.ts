import type { Right, Rights } from "../rights";
import { like, toNumber } from "../store/column";
import type { Store } from "../store/store";
import type { Cells } from "../store/table";
import type { Release, Row, SandboxExtension, SandboxVersion } from "../types";
import { CENTRALIZED, crash, FORBIDDEN, NO_ID, type Payload, refuse, render } from "./reply";
import { encode, isFalsy, percentDecode } from "./text";

/** Serves one call and returns the body of the reply. */
export type Handler = (call: Call) => string;

/** Handlers by `"<op> <op2>"`. */
export type Handlers = Record<string, Handler>;

/** What outlives a call. */
export interface Console {
    version: SandboxVersion;
    release: Release;
    db: Store;
    extension: SandboxExtension;
}

const SEPARATOR_MODE = "url_encode_separator_";
const SQL_ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", 0: "\0", "%": "\\%", _: "\\_" };

/** The encoding that the console applies to every parameter. Open first removes script tags. */
export function sanitize(text: string, release: Release): string {
    return encode(release === "open" ? text.replace(/<\/?script[^\n>]*>/g, "") : text);
}

/** One authenticated request, with the checks and the habits that all calls share. */
export class Call implements Console {
    readonly version: SandboxVersion;
    readonly release: Release;
    readonly db: Store;
    readonly extension: SandboxExtension;
    readonly id: string;
    readonly id2: string;
    /** The `return_type` asked for. */
    readonly format: string;
    /** Whether `other_mode` named a separator. */
    readonly separated: boolean;
    /** `other` as one text. */
    readonly other: string;
    /** `other` split at the separator. Without one, each character is a slot. */
    readonly slots: string[];

    constructor(
        console: Console,
        readonly parameter: (name: string) => string,
        readonly rights: Rights,
        /** The form field `request`, which the extension reads as it was sent. */
        readonly request = "",
    ) {
        this.version = console.version;
        this.release = console.release;
        this.db = console.db;
        this.extension = console.extension;
        this.id = parameter("id");
        this.id2 = parameter("id2");
        this.format = parameter("return_type") || "string";

        const mode = parameter("other_mode");
        const other = parameter("other");
        this.separated = mode.includes(SEPARATOR_MODE);
        const rawDecode = parameter("raw_decode");
        const keepsPlus = this.release === "772" ? this.separated && !isFalsy(rawDecode) : rawDecode !== "0";
        const decodeSlot = (slot: string): string => percentDecode(keepsPlus ? slot : slot.replaceAll("+", " "));
        this.other = decodeSlot(other);
        this.slots = this.separated ? other.split(mode.replace(SEPARATOR_MODE, "")).map(decodeSlot) : [...this.other];
    }

    /** A slot, or `undefined` if the list ends before it. */
    slot(index: number): string | undefined {
        return this.slots[index] ?? (this.separated ? undefined : "");
    }

    /** A slot, empty if it was left out. */
    text(index: number): string {
        return this.slots[index] ?? "";
    }

    integer(index: number): number {
        return Math.trunc(toNumber(this.slots[index]));
    }

    /** The slots under the column names of `layout`, where `-` skips one. A slot that was left out becomes NULL. */
    columns(layout: readonly string[]): Record<string, string | undefined> {
        const named = layout.map((column, index) => [column, this.slot(index)] as const);
        return Object.fromEntries(named.filter(([column]) => column !== "-"));
    }

    /** Like `columns`, but without the empty slots: in most updates those keep the stored value. */
    filled(layout: readonly string[]): Record<string, string | undefined> {
        return Object.fromEntries(Object.entries(this.columns(layout)).filter(([, value]) => value));
    }

    /** Encodes a slot a second time, as a few calls do. */
    encoded(index: number): string {
        return sanitize(this.text(index), this.release);
    }

    render(payload: Payload, separator = ";", format = this.format): string {
        return render(payload, format, separator, this.release);
    }

    /** One value in the format asked for. Some errors take this shape too. */
    scalar(data: unknown, format = this.format): string {
        return this.render({ type: "string", data }, ";", format);
    }

    list(data: unknown, separator = ";"): string {
        return this.render({ type: "array", data }, separator);
    }

    /** Refuses unless the caller holds the right on the group; group 0 stands for any group. */
    require(right: Right, group: Cells[string] = 0, format = "string"): void {
        if (!this.rights.can(right, group)) refuse(this.scalar(FORBIDDEN, format));
    }

    /** Refuses on a node that a Metaconsole manages. */
    requireStandalone(): void {
        if (this.centralized) refuse(CENTRALIZED);
    }

    get centralized(): boolean {
        return this.release !== "open" && !isFalsy(this.db.setting("centralized_management"));
    }

    /** The agent, if the caller holds the right on it. A disabled agent out of reach is reported as missing. */
    agent(id: Cells[string], right: Right, format = "string"): Row {
        const agent = this.db.first("tagente", { id_agente: id ?? 0 });
        if (agent && this.rights.reaches(agent, right)) return agent;
        const forbidden = agent?.disabled === "0" || !this.rights.can(right);
        return refuse(this.scalar(forbidden ? FORBIDDEN : NO_ID, format));
    }

    agentNamed(name: string, right: Right): Row {
        return this.agent(this.db.first("tagente", { nombre: name })?.id_agente, right);
    }

    /** The agents whose alias contains the text. */
    agentsByAlias(text: string): Row[] {
        return this.db.all("tagente").filter((agent) => like(agent.alias, `%${text}%`));
    }

    /** The module, deleted or not, if the caller holds the right on its agent. */
    module(id: string, right: Right, format = "string"): Row {
        const module = this.db.first("tagente_modulo", { id_agente_modulo: id });
        this.agent(module?.id_agente, right, format);
        return module!;
    }

    /** The first row with this name. A name that starts with `%` is taken for a LIKE pattern. */
    named(table: string, column: string, name: string, where: Cells = {}): Row | undefined {
        if (!name.startsWith("%")) return this.db.first(table, { ...where, [column]: name });
        return this.db.all(table, where).find((row) => like(row[column], name));
    }

    moduleNamed(agent: Row, name: string): Row | undefined {
        return this.named("tagente_modulo", "nombre", name, { id_agente: agent.id_agente });
    }

    /** Inserts values that reach SQL unescaped. Columns that this release lacks are dropped. */
    insert(table: string, cells: Cells): string {
        return this.db.insert(table, asSqlLiterals(this.db.known(table, cells)));
    }

    /** Updates like `insert`. No value at all, or one that starts with a backtick, breaks the statement. */
    update(table: string, where: Cells, cells: Cells): number {
        const known = this.db.known(table, cells);
        const values = Object.values(known);
        if (values.length === 0 || values.some((value) => String(value).startsWith("`"))) crash();
        return this.db.update(table, where, asSqlLiterals(known));
    }
}

/** What is left of each text between single quotes in SQL: backslashes escape, and a bare quote is a syntax error. */
function asSqlLiterals(cells: Cells): Cells {
    const unescape = (text: string): string =>
        text.replace(/\\(.)|''|['\\]/gs, (match, escaped?: string) => {
            if (escaped !== undefined) return SQL_ESCAPES[escaped] ?? escaped;
            return match === "''" ? "'" : crash();
        });
    return Object.fromEntries(
        Object.entries(cells).map(([column, value]) => [column, typeof value === "string" ? unescape(value) : value]),
    );
}
