/** The three calls of the console extension, on the bare wire. */
import assert from "node:assert/strict";
import type { Row } from "../support/database";
import { live, useTarget } from "../support/target";
import { needExtension } from "../support/world";
import { Wire } from "./wire";

type Cells = Record<string, unknown>;

export interface Answer {
    protocol: number;
    result?: any;
    refused?: string;
    message?: string;
}

export const insert = (table: string, values: Cells) => ({ verb: "insert", table, values });
export const update = (table: string, key: Cells, values: Cells, expect: Cells = {}) => ({
    verb: "update",
    table,
    key,
    expect,
    values,
});
export const remove = (table: string, key: Cells, expect: Cells = {}) => ({ verb: "delete", table, key, expect });

export const rowsOf = ({ columns, rows }: { columns: string[]; rows: (string | null)[][] }): Row[] =>
    rows.map((row) => Object.fromEntries(columns.map((column, at) => [column, row[at]!])));

export class ExtensionWire extends Wire {
    /** Sends `request` as JSON, or as it is if it is text. Every reply must have the protocol's shape. */
    async call(name: "hello" | "read" | "write", request: unknown = {}, token = this.token): Promise<Answer> {
        const body = await this.send(name === "write" ? "set" : "get", "extension", {
            ext_name: "pulumi_pandorafms",
            ext_function: `pulumi_${name}`,
            request: typeof request === "string" ? request : JSON.stringify(request),
            token,
        });
        assert.match(body.slice(0, 2000), /^\{"protocol":1,("result":|"refused":"\w+","message":".+"\}$)/);
        return JSON.parse(body);
    }

    async result(name: "hello" | "read" | "write", request?: unknown): Promise<any> {
        const { result, refused, message } = await this.call(name, request);
        assert.ok(result, `${refused}: ${message}`);
        return result;
    }

    /** The rows of one page. */
    async read(table: string, where?: Cells, after?: string[]): Promise<Row[]> {
        return rowsOf((await this.result("read", { queries: [{ table, where, after }] })).pages[0]);
    }

    async write(...changes: unknown[]): Promise<string[]> {
        return (await this.result("write", { changes })).ids;
    }

    /** Asserts that a write is refused with `"<code>: <message>"`, and that the tables that it names are as before. */
    async refuses(expected: RegExp, ...changes: { table: string }[]): Promise<void> {
        const contents = () => Promise.all(changes.map(({ table }) => this.db.select(table)));
        const before = await contents();
        const { refused, message } = await this.call("write", { changes });
        assert.match(`${refused}: ${message}`, expected);
        assert.deepEqual(await contents(), before);
    }

    /** An alert action, with the stock command for mail. */
    async action(values: Cells = {}): Promise<string> {
        return (
            await this.write(insert("talert_actions", { name: this.name(), id_alert_command: "1", ...values }))
        )[0]!;
    }
}

/** Call inside a `describe`. Only on a real console may the extension be missing, and the suite is then skipped. */
export function useExtension(): ExtensionWire {
    const target = useTarget();
    before(async function () {
        if (live) await needExtension(this, { target });
    });
    return new ExtensionWire(target);
}
