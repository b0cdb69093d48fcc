/** HTTP to one console. Turns everything that is not the console's own answer into an error. */
import pLimit from "p-limit";
import type { Dispatcher } from "undici";
import { messageOf, PandoraError } from "./errors";
import { setting, type Settings } from "./settings";

/** The largest reply that is read. A listing of 100,000 modules takes about a tenth of it. */
export const REPLY_LIMIT = 256 * 1024 * 1024;
const PASSING_STATUSES = new Set([408, 425, 429]);
const MOST_REDIRECTS = 3;

/** Loaded at the first need: it is half of the package's start-up time, and a preview makes no call. */
// eslint-disable-next-line @typescript-eslint/no-require-imports
const undici = (): typeof import("undici") => require("undici");

/** The console's certificate was not accepted. */
export class CertificateError extends PandoraError {}

export class Transport {
    private readonly dispatcher: Dispatcher;
    private readonly limit: pLimit.Limit;

    constructor(private readonly settings: Settings) {
        this.dispatcher = dispatcherFor(settings);
        this.limit = pLimit(settings.concurrency);
    }

    /** Runs `task` once fewer than `concurrency` others are running. */
    queue<T>(task: () => Promise<T>): Promise<T> {
        return this.limit(task);
    }

    /** Posts a form and gives the body of a 200. `call` names it in errors. */
    async post(call: string, form: URLSearchParams, token: string | undefined, seconds: number): Promise<string> {
        const abort = new AbortController();
        const timer = setTimeout(() => abort.abort(), seconds * 1000);
        const options = {
            method: "POST",
            dispatcher: this.dispatcher,
            signal: abort.signal,
            body: form.toString(),
            headers: {
                "content-type": "application/x-www-form-urlencoded",
                "user-agent": "pulumi-pandorafms",
                ...(token === undefined ? {} : { authorization: `Bearer ${token}` }),
            },
        } as const;
        try {
            let url = this.settings.endpoint;
            for (let hop = 0; ; hop++) {
                const response = await undici().request(url, options);
                if (response.statusCode === 200) return this.checked(call, await bodyOf(call, response));
                await response.body.dump();
                const location = response.headers.location;
                if (response.statusCode >= 400 || typeof location !== "string") throw this.statusError(call, response);
                url = this.redirected(call, new URL(location, url), hop);
            }
        } catch (error) {
            if (error instanceof PandoraError) throw error;
            if (!abort.signal.aborted) throw this.networkError(call, error);
            throw new PandoraError(
                `${call}: no answer within ${seconds} s. If the console is slow, raise ${setting("timeout")}.`,
                "passing",
            );
        } finally {
            clearTimeout(timer);
        }
    }

    close(): Promise<void> {
        return this.dispatcher.destroy();
    }

    private checked(call: string, body: string): string {
        if (!/^\s*<(!doctype|html|head|body|script|\?xml|meta|div|form|h1|title|br|p\b|!--)/i.test(body)) return body;
        throw new PandoraError(
            `${call}: ${this.settings.endpoint} answered with a web page, not as the API. Check ${setting("url")}, ` +
                "and let the API's address past any sign-in page in front of the console.",
            "passing",
        );
    }

    /** Credentials travel with every request, so only another address of the API on the same origin is followed. */
    private redirected(call: string, to: URL, hop: number): URL {
        const sameOrigin = to.origin === this.settings.endpoint.origin;
        if (sameOrigin && to.pathname.endsWith("/api.php") && hop < MOST_REDIRECTS) return to;
        throw new PandoraError(
            `${call}: ${this.settings.endpoint} redirects to ${to.origin}${to.pathname}, where the credentials are ` +
                `not sent. If that is the console, put it in ${setting("url")}; if it is a sign-in page, let the ` +
                "API's address past it.",
            "refused",
        );
    }

    private statusError(call: string, { statusCode: status, headers }: Dispatcher.ResponseData): PandoraError {
        const head = `${call}: HTTP ${status} from ${this.settings.endpoint}.`;
        if (status === 500) return new PandoraError(`${head} The console's PHP error log has the cause.`, "crash");
        if (status > 500 || PASSING_STATUSES.has(status)) {
            const advice = `The console or a proxy is busy or down. Try again, or lower ${setting("concurrency")}.`;
            return new PandoraError(`${head} ${advice}`, "passing", { retryAfter: waitOf(headers["retry-after"]) });
        }
        const advice =
            status === 404
                ? `Check ${setting("url")}: it usually ends in /pandora_console.`
                : `A web server or proxy in front of the console stopped the call. Check it and ${setting("url")}.`;
        return new PandoraError(`${head} ${advice}`, "refused");
    }

    private networkError(call: string, error: unknown): PandoraError {
        const { origin } = this.settings.endpoint;
        const code = String((error as { code?: unknown }).code ?? "");
        if (code === "UND_ERR_DESTROYED") return new PandoraError(`${call}: the client was closed.`, "refused");
        if (code === "ERR_TLS_CERT_ALTNAME_INVALID") {
            const advice = `Put a host name that it covers in ${setting("url")}.`;
            return new CertificateError(`The certificate of ${origin} is for another host name. ${advice}`);
        }
        if (/CERT|SIGNATURE|ISSUER/.test(code)) {
            const advice = `Renew it if it has expired, or put the authority that signed it in ${setting("caCert")}.`;
            return new CertificateError(`The certificate of ${origin} is not trusted (${code}). ${advice}`);
        }
        if (/^ERR_SSL_(WRONG_VERSION|PACKET_LENGTH)/.test(code)) {
            return new CertificateError(
                `${origin} does not speak TLS. Check the scheme and port in ${setting("url")}.`,
            );
        }
        return new PandoraError(
            `${call}: the connection to ${origin} failed (${messageOf(error) || code}). Check ${setting("url")}, ` +
                "the network and HTTPS_PROXY.",
            "passing",
        );
    }
}

function dispatcherFor({ ca, insecure }: Settings): Dispatcher {
    const { EnvHttpProxyAgent } = undici();
    const tls = { ca, rejectUnauthorized: !insecure };
    const timeouts = { headersTimeout: 0, bodyTimeout: 0 };
    try {
        return new EnvHttpProxyAgent({ connect: tls, requestTls: tls, proxyTunnel: false, ...timeouts });
    } catch {
        // The cause is left out: it holds the address, with any password in it.
        throw new PandoraError("HTTPS_PROXY and HTTP_PROXY must be addresses such as http://proxy.example.com:3128.");
    }
}

async function bodyOf(call: string, { headers, body }: Dispatcher.ResponseData): Promise<string> {
    const tooLarge = (): PandoraError =>
        new PandoraError(
            `${call}: the reply is larger than the limit of ${REPLY_LIMIT >> 20} MiB. Check that ${setting("url")} ` +
                "leads to the console, or use an account that sees fewer groups.",
            "refused",
        );
    if (Number(headers["content-length"]) > REPLY_LIMIT) {
        body.on("error", () => undefined).destroy();
        throw tooLarge();
    }
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of body as AsyncIterable<Buffer>) {
        if ((size += chunk.length) > REPLY_LIMIT) throw tooLarge();
        chunks.push(chunk);
    }
    return Buffer.concat(chunks)
        .toString("utf8")
        .replace(/^\ufeff/, "");
}

/** `Retry-After`, given as seconds or as a date, in milliseconds. */
function waitOf(header: string | string[] | undefined): number | undefined {
    if (typeof header !== "string") return undefined;
    const wait = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
    return Number.isNaN(wait) ? undefined : Math.max(wait, 0);
}
