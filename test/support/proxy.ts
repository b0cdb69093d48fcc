/** A proxy on loopback in front of the console under test. It records every call, and can break chosen ones. */
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { request } from "undici";

export interface Call {
    op: string;
    op2: string;
    form: URLSearchParams;
    url: string;
}

interface Answer {
    status: number;
    body: string;
}

/** Decides what becomes of a call. `forward` sends it to the console, which a fault may do or not. */
export type Fault = (response: ServerResponse, forward: () => Promise<Answer>) => unknown;

const send = (response: ServerResponse, { status, body }: Answer, headers = {}) =>
    response.writeHead(status, headers).end(body);
const afterForwarding =
    (status: number, body: string): Fault =>
    async (response, forward) => {
        await forward();
        send(response, { status, body });
    };
const busy =
    (status: number): Fault =>
    (response) =>
        send(response, { status, body: "" }, { "retry-after": "0" });

/** The faults that a run must get through by itself. */
export const PASSING: Record<string, Fault> = {
    "a reset before the write": (response) => response.socket!.resetAndDestroy(),
    "a reset after the write": (response, forward) => forward().then(() => response.socket!.resetAndDestroy()),
    "a time-out before the write": () => {},
    "a time-out after the write": (_, forward) => forward(),
    "429 with Retry-After": busy(429),
    "503 with Retry-After": busy(503),
    "502 with an HTML page": afterForwarding(502, "<html><body><h1>502 Bad Gateway</h1></body></html>"),
    "an empty 200 before the write": (response) => send(response, { status: 200, body: "" }),
    "an empty 200 after the write": afterForwarding(200, ""),
    "a sign-in page": (response) =>
        send(response, { status: 200, body: "<!DOCTYPE html><html><form>Sign in</form></html>" }),
    "a cut-off body": async (response, forward) => {
        const { status, body } = await forward();
        response.writeHead(status, { "content-length": Buffer.byteLength(body) + 1 });
        response.write(body.slice(0, body.length / 2), () => response.socket!.destroy());
    },
};

/** The faults that may end a run. */
export const LASTING: Record<string, Fault> = {
    "auth error": (response) => send(response, { status: 200, body: "auth error" }),
    "a refusal in other words": (response) => send(response, { status: 200, body: "Eso no se puede hacer." }),
    "the console's sentence in other words": async (response, forward) => {
        const { status, body } = await forward();
        const sentence = /^[A-Z][^\x1f{]* [^\x1f{]*$/; // eslint-disable-line no-control-regex
        const wrapped = /^(\{"type":"string","data":")[A-Z][^"]* [^"]*\.("\})$/;
        const reworded = sentence.test(body) ? "Otras palabras." : body.replace(wrapped, "$1Otras palabras.$2");
        send(response, { status, body: reworded });
    },
};

export class Proxy {
    calls: Call[] = [];
    /** Picks the fault for a call, given its position in `calls`. */
    breaking?: (call: Call, at: number) => Fault | undefined;
    url = "";
    private readonly server = createServer((incoming, response) => {
        const chunks: Buffer[] = [];
        incoming.on("data", (chunk) => chunks.push(chunk));
        incoming.on("end", async () => {
            const body = Buffer.concat(chunks).toString();
            const form = new URLSearchParams(body);
            const call = { op: form.get("op") ?? "", op2: form.get("op2") ?? "", form, url: incoming.url! };
            const fault = this.breaking?.(call, this.calls.length);
            this.calls.push(call);
            const forward = async () => {
                const { authorization, "content-type": type } = incoming.headers;
                const answer = await request(`${this.upstream}/include/api.php`, {
                    method: "POST",
                    body,
                    headers: { authorization, "content-type": type },
                });
                return { status: answer.statusCode, body: await answer.body.text() };
            };
            if (fault) await fault(response, forward);
            else send(response, await forward());
        });
    });

    constructor(public upstream: string) {}

    async start(): Promise<this> {
        await new Promise<void>((resolve) => this.server.listen(0, "127.0.0.1", resolve));
        this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}/pandora_console`;
        return this;
    }

    /** The calls made while `task` runs. */
    async during(task: () => Promise<unknown>): Promise<Call[]> {
        const from = this.calls.length;
        await task();
        return this.calls.slice(from);
    }

    /** The names of the writes made while `task` runs. */
    async writesOf(task: () => Promise<unknown>): Promise<string[]> {
        return (await this.during(task)).filter(({ op }) => op === "set").map(({ op2 }) => op2);
    }

    /** Runs `task` while `breaking` picks faults. Positions count from its first call. */
    async broken<T>(breaking: NonNullable<Proxy["breaking"]>, task: () => Promise<T>): Promise<T> {
        const from = this.calls.length;
        this.breaking = (call, at) => breaking(call, at - from);
        try {
            return await task();
        } finally {
            this.breaking = undefined;
        }
    }

    close(): void {
        this.server.close();
        this.server.closeAllConnections();
    }
}
