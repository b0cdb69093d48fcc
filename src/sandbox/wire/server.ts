import { createServer, type IncomingMessage, type Server } from "node:http";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { RELEASES } from "../releases";
import { Rights } from "../rights";
import { SqlError } from "../store/table";
import type { Sandbox } from "../types";
import { Call, type Console, type Handlers, sanitize } from "./call";
import { logIn } from "./login";
import { Crash, NO_OPERATION, Refusal } from "./reply";

export const CONSOLE_PATH = "/pandora_console";
const MAX_URL_LENGTH = 8192;
const MAX_LOGGED_CALLS = 200_000;

interface Site extends Console {
    handlers: Handlers;
    calls: Sandbox["calls"];
    authDelay: number;
}

type Reply = [status: number, body: string];

/** The HTTP side of `include/api.php`. */
export function apiServer(site: Site): Server {
    const server = createServer((request, response) => {
        void serve(site, request)
            // Unlike the console's own failures, a defect of the sandbox says what it is.
            .catch((error: unknown): Reply => [500, `Sandbox error: ${error instanceof Error ? error.stack : error}`])
            .then(([status, body]) => {
                const type = /^[{["]/.test(body) ? "application/json" : "text/html; charset=UTF-8";
                response.writeHead(status, { "content-type": type }).end(body);
            });
    });
    server.keepAliveTimeout = 75_000;
    return server;
}

async function serve(site: Site, request: IncomingMessage): Promise<Reply> {
    const target = request.url ?? "";
    if (target.length > MAX_URL_LENGTH) return [414, "<html><body><h1>414 Request-URI Too Large</h1></body></html>"];
    const url = new URL(`http://sandbox${target}`);
    if (url.pathname.replace(/\/+/g, "/") !== `${CONSOLE_PATH}/include/api.php`) {
        return [404, "<html><body><h1>404 Not Found</h1></body></html>"];
    }
    const fields = new Map(await form(request));
    const parameters = new Map([...url.searchParams, ...fields]);
    const parameter = (name: string): string => sanitize(parameters.get(name) ?? "", site.release);

    if (parameter("info") === "version") {
        const { version, build, migration } = RELEASES[site.release];
        return [200, `Pandora FMS ${version} - ${build} MR${migration}`];
    }
    const [op, op2] = [parameter("op"), parameter("op2")];
    if (site.calls.push({ op, op2 }) > MAX_LOGGED_CALLS) site.calls.splice(0, MAX_LOGGED_CALLS / 2);

    const user = logIn(site.db, /Bearer\s(\S+)/.exec(request.headers.authorization ?? "")?.[1], parameter);
    if (!user) {
        await sleep(site.authDelay, undefined, { ref: false });
        return [200, "auth error"];
    }
    const call = new Call(site, parameter, new Rights(site.db, user, site.version), fields.get("request"));
    if (!["get", "set", "help"].includes(op))
        return [200, call.scalar("Not `set`, `get` or `help` operation selected.")];
    try {
        return [200, site.handlers[`${op} ${op2.toLowerCase()}`]?.(call) ?? call.scalar(NO_OPERATION)];
    } catch (outcome) {
        if (outcome instanceof Refusal) return [200, outcome.body];
        if (outcome instanceof Crash) return [500, outcome.body];
        if (outcome instanceof SqlError) return [500, ""];
        throw outcome;
    }
}

/** The fields of a form body, plain or multipart. Any other body, JSON included, holds none. */
async function form(request: IncomingMessage): Promise<[string, string][]> {
    const body = await buffer(request);
    const type = request.headers["content-type"] ?? "";
    if (type.startsWith("application/x-www-form-urlencoded")) return [...new URLSearchParams(body.toString())];
    if (!type.startsWith("multipart/form-data")) return [];
    const fields = await new Response(body, { headers: { "content-type": type } }).formData();
    return [...fields].map(([name, value]) => [name, String(value)]);
}
