/** The three calls of the console extension. docs/extension.md describes the protocol. */
import { z } from "zod";
import type { Api, Request } from "./api";
import { isFault, PandoraError } from "./errors";
import { json, type Reply, type Row } from "./replies";
import { setting } from "./settings";

/** The name of the extension's folder in the console. */
export const EXTENSION_NAME = "pulumi_pandorafms";

/** The oldest protocol that this package can use. Later ones only add to it. */
export const PROTOCOL = 1;

/** The most queries that one `read` takes. */
const MOST_QUERIES = 100;

export const HOW_TO_INSTALL =
    "write it with `npx pulumi-pandorafms extension --zip extension.zip` and upload that in the console's Extension uploader";

/** The two steps that an input needs when the setting is off. */
export const HOW_TO_ENABLE = `First install it: ${HOW_TO_INSTALL}. Then run \`pulumi config set pandorafms:extension true\``;

/** Values to write, in the console's stored form. */
export type RowValues = Record<string, string | null>;

export type RowChange =
    | { verb: "insert"; table: string; values: RowValues }
    | { verb: "update"; table: string; key: Row; expect: Row; values: RowValues }
    | { verb: "delete"; table: string; key: Row; expect: Row };

export interface Query {
    table: string;
    where?: Row;
    /** The key of the last row that has been read. */
    after?: string[];
}

export interface Page {
    /** Their text is in stored form, and NULL is empty. */
    rows: Row[];
    more: boolean;
}

const tableSchema = z.object({
    key: z.array(z.string()),
    verbs: z.array(z.string()),
    /** The form of each column that the extension lists and the database has. PHP writes an empty map as a list. */
    columns: z.record(z.string(), z.string()).or(z.tuple([]).transform((): Record<string, string> => ({}))),
    /** The listed columns that the database lacks. */
    absent: z.array(z.string()),
});

export type InstalledTable = z.infer<typeof tableSchema>;

/** Checking each of a million values with a schema would take longer than reading them. */
const isValues = (row: unknown): boolean =>
    Array.isArray(row) && row.every((value) => value === null || typeof value === "string");

const pageSchema = z
    .object({ columns: z.array(z.string()), rows: z.array(z.custom<(string | null)[]>(isValues)), more: z.boolean() })
    .refine(({ columns, rows }) => rows.every(({ length }) => length === columns.length))
    .transform(({ columns, rows, more }): Page => {
        // Copies of one parsed object share its layout in memory, which makes a wide row five times smaller.
        const blank = JSON.parse(JSON.stringify(Object.fromEntries(columns.map((column) => [column, ""])))) as Row;
        const toRow = (values: (string | null)[]): Row => {
            const row = { ...blank };
            for (const [at, column] of columns.entries()) row[column] = values[at] ?? "";
            return row;
        };
        return { rows: rows.map(toRow), more };
    });

/** The extension said no, or is not there. `code` is its reason, or `absent` or `tooOld`. */
export class ExtensionError extends PandoraError {
    constructor(
        readonly code: string,
        message: string,
    ) {
        super(message, code === "busy" ? "passing" : "refused");
    }
}

const SWITCH_OFF = `To go on without it, set ${setting("extension")} to false.`;

/** Why no call of it will work, by code. */
const UNUSABLE: Readonly<Record<string, string>> = {
    absent: `is not installed. To install it, ${HOW_TO_INSTALL}.`,
    tooOld: `is too old for this package. To upgrade it, ${HOW_TO_INSTALL}.`,
    disabled: "is disabled or deleted in the console's Extension manager. Enable it there, or upload it again.",
    notAdmin: "answers only administrators, and this account is none. Log in with an administrator's token.",
};

function unusable(code: string): ExtensionError {
    return new ExtensionError(code, `The console extension ${UNUSABLE[code]} ${SWITCH_OFF}`);
}

/** Gives the result of a reply, and throws its refusal. */
function replyOf<T>(api: Api, result: z.ZodType<T>): Reply<T> {
    const envelope = json(
        z.object({
            protocol: z.number(),
            result: z.unknown().optional(),
            refused: z.string().optional(),
            message: z.string().optional(),
        }),
    );
    return (body) => {
        const reply = envelope(body);
        if (!reply) return undefined;
        if (reply.protocol < PROTOCOL) throw unusable("tooOld");
        if (reply.refused === undefined) return result.safeParse(reply.result).data;
        if (reply.refused in UNUSABLE) throw unusable(reply.refused);
        const { words } = api.refused("extension", reply.message ?? reply.refused);
        throw new ExtensionError(reply.refused, `the console extension refused. ${words}`);
    };
}

function requestOf(call: string, request: object): Request {
    const form = { ext_name: EXTENSION_NAME, ext_function: `pulumi_${call}`, request: JSON.stringify(request) };
    return { op2: "extension", form };
}

interface Waiting {
    query: Query;
    resolve(page: Page): void;
    reject(error: unknown): void;
}

export class Extension {
    private waiting: Waiting[] = [];

    private constructor(
        private readonly api: Api,
        /** What the installed copy offers. It may be older than this package, and lack some of what that knows. */
        readonly tables: Readonly<Partial<Record<string, InstalledTable>>>,
    ) {}

    /** Greets the extension, or throws an {@link ExtensionError} that says why it cannot be used. */
    static async of(api: Api): Promise<Extension> {
        const hello = replyOf(api, z.object({ tables: z.record(z.string(), tableSchema) }));
        await api.release();
        try {
            return new Extension(api, (await api.get(requestOf("hello", {}), hello)).tables);
        } catch (error) {
            // The console's sentence for an unknown call can be translated, so any sentence counts as that one.
            throw isFault(error, "refused") && error.words !== undefined ? unusable("absent") : error;
        }
    }

    /** One page. The queries that are asked at the same moment go in one call. */
    page(query: Query): Promise<Page> {
        if (!this.tables[query.table]) return Promise.reject(unusable("tooOld"));
        return new Promise((resolve, reject) => {
            if (this.waiting.push({ query, resolve, reject }) === 1) setImmediate(() => this.sendWaiting());
        });
    }

    /** Every row that the query matches. `first` is its first page, if that has been read. */
    async rows(query: Query, first?: Page): Promise<Row[]> {
        const pages = [first ?? (await this.page(query))];
        let { after } = query;
        for (let page = pages[0]; page?.more; pages.push(page)) {
            const last = page.rows.at(-1);
            if (last) after = this.tables[query.table]?.key.map((column) => last[column] ?? "");
            page = await this.page({ ...query, after });
        }
        return pages.flatMap(({ rows }) => rows);
    }

    /** Makes all the changes or none, and gives the id of each inserted row. It is sent once. */
    async write(changes: readonly RowChange[]): Promise<(string | null)[]> {
        const result = z.object({ ids: z.array(z.string().nullable()).length(changes.length) });
        return (await this.api.set(requestOf("write", { changes }), replyOf(this.api, result))).ids;
    }

    private sendWaiting(): void {
        while (this.waiting.length > 0) {
            const batch = this.waiting.splice(0, MOST_QUERIES);
            // A first page that is cut before its first row would be asked for again without end.
            const pages = z
                .array(pageSchema)
                .length(batch.length)
                .refine(([first]) => !first?.more || first.rows.length > 0);
            const request = requestOf("read", { queries: batch.map(({ query }) => query) });
            this.api.get(request, replyOf(this.api, z.object({ pages }))).then(
                (result) => result.pages.forEach((page, at) => batch[at]?.resolve(page)),
                (error: unknown) => batch.forEach(({ reject }) => reject(error)),
            );
        }
    }
}
