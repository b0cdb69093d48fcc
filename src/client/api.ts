/** Calls to one console's External API: login, encoding, retries, and errors that hold no secret. */
import { isFault, PandoraError } from "./errors";
import { parseJson, type Reply, sentenceOf, SEPARATOR } from "./replies";
import { DEFAULT_PATIENCE, type Patience, retrying } from "./retry";
import { LOGIN_SECONDS, setting, type Settings } from "./settings";
import { escaped, type Slot, toStored } from "./text";
import { Transport } from "./transport";

export interface Request {
    op2: string;
    id?: string | number;
    id2?: string | number;
    /** The positional values. */
    slots?: readonly Slot[];
    /** For the few calls that take one value and no separator. */
    other?: string;
    format?: "json" | "csv" | "csv_head" | "string";
    /** Further form fields, which are sent as they are. */
    form?: Readonly<Record<string, string>>;
}

export interface Release {
    /** As the console reports it: `v7.0NG.776`, or `1.0.0` for Pandora Open. */
    version: string;
    build: string;
    /** Pandora Open, which continues the open-source line after 777. */
    open: boolean;
    /** 776 or later, Pandora Open included. */
    modern: boolean;
    /** 8.0NG or later. */
    version8: boolean;
}

/** How long a console that could not be reached is not tried again, so that a large run fails at once. */
const DOWN_MS = 10_000;

export class Api {
    private readonly transport: Transport;
    private readonly secrets = new Set<string>();
    private loggedIn?: Promise<Release>;
    private refusal?: PandoraError;

    constructor(
        readonly settings: Settings,
        readonly patience: Patience = DEFAULT_PATIENCE,
    ) {
        this.transport = new Transport(settings);
        const { login, basic } = settings;
        if (basic) this.conceal([Buffer.from(`${basic.user}:${basic.password}`).toString("base64"), basic.password]);
        this.conceal("token" in login ? [login.token] : [login.password, login.apiPassword]);
    }

    /** Keeps `secrets` out of any reply that an error quotes. */
    conceal(secrets: Iterable<string>): void {
        for (const secret of secrets) {
            if (!secret) continue;
            const inForm = (text: string): string => new URLSearchParams({ s: text }).toString().slice(2);
            for (const spelling of [
                secret,
                toStored(secret),
                escaped(secret),
                inForm(secret),
                inForm(escaped(secret)),
            ]) {
                this.secrets.add(spelling);
            }
        }
    }

    /** Tests the credentials, once, and tells the console's release. Every call waits for it. */
    release(): Promise<Release> {
        return (this.loggedIn ??= this.logIn().catch((error: unknown) => {
            if (!isFault(error, "login")) setTimeout(() => (this.loggedIn = undefined), DOWN_MS).unref();
            throw error;
        }));
    }

    /** Reads, through passing faults. */
    async get<T>(request: Request, reply: Reply<T>): Promise<T> {
        await this.release();
        return retrying(this.patience, () => this.send("get", request, reply));
    }

    /** Writes, once. After an error only a read can tell whether it happened. */
    async set<T>(request: Request, reply: Reply<T>): Promise<T> {
        await this.release();
        return this.send("set", request, reply);
    }

    /** The line that the console shows without a login, such as `Pandora FMS v7.0NG.776 - PC240328 MR68`. */
    async banner(): Promise<string> {
        const form = new URLSearchParams({ info: "version" });
        return (await this.transport.post("info=version", form, undefined, this.settings.timeout)).trim();
    }

    close(): Promise<void> {
        return this.transport.close();
    }

    private async logIn(): Promise<Release> {
        const seconds = Math.max(this.settings.timeout, LOGIN_SECONDS);
        const test: Reply<string[]> = (body) => /^OK,([^,]+),(\w+)(,meta)?/.exec(body.trim()) ?? undefined;
        const [, version = "", build = "", meta] = await retrying(this.patience, () =>
            this.send("get", { op2: "test" }, test, seconds),
        );
        if (meta) {
            throw new PandoraError(
                `${setting("url")} leads to a Command Center (Metaconsole), where most calls silently do nothing. ` +
                    "Point it at a standalone console.",
            );
        }
        const number = /NG\.(\d+)/.exec(version)?.[1];
        const open = number === undefined && !/^v?[78]/.test(version);
        const modern = number === undefined || Number(number) >= 776;
        return { version, build, open, modern, version8: Number(number) >= 800 };
    }

    private async send<T>(op: string, request: Request, reply: Reply<T>, seconds = this.settings.timeout): Promise<T> {
        const { login } = this.settings;
        const call = `${op} ${request.op2}`;
        const form = formOf(op, request);
        if ("user" in login) {
            form.set("apipass", login.apiPassword);
            form.set("user", login.user);
            form.set("pass", login.password);
        }
        const body = await this.transport.queue(async () => {
            if (this.refusal) throw this.refusal;
            const answer = await this.transport.post(call, form, "token" in login ? login.token : undefined, seconds);
            if (answer.length < 20 && answer.trim() === "auth error") throw (this.refusal = this.loginError());
            return answer;
        });
        const result = reply(body);
        if (result !== undefined) return result;
        throw this.unexpected(call, body);
    }

    /** The error for a sentence that the console gave in place of a result. */
    refused(call: string, sentence: string, advice = ""): PandoraError {
        // A secret can have several lines, so it is masked before all but the first line are dropped.
        let words = sentence;
        for (const secret of this.secrets) {
            // Sentences are fixed text, so a short secret inside a longer word is chance, and masking it would show it.
            const pattern = secret.replace(/[^\w]/g, "\\$&");
            words = words.replace(
                new RegExp(secret.length < 8 ? `(?<!\\w)${pattern}(?!\\w)` : pattern, "g"),
                "[secret]",
            );
        }
        words = (words.split("\n", 1)[0] ?? "").replace(/\p{Cc}/gu, " ").slice(0, 300);
        const rights = /not enough permissions/.test(words) ? "Give the account the rights for it." : "";
        const message = `${call}: the console answered "${words}" ${advice || rights}`.trim();
        return new PandoraError(message, "refused", { words });
    }

    /** Records are never quoted: they can hold other people's secrets. */
    private unexpected(call: string, body: string): PandoraError {
        const sentence = sentenceOf(body);
        if (sentence !== undefined) return this.refused(call, sentence);
        if (parseJson(body) !== undefined) {
            return new PandoraError(`${call}: the reply has a shape that no supported version gives.`, "refused");
        }
        const what = body.trim() === "" ? "empty" : "cut off or garbled";
        return new PandoraError(`${call}: the reply was ${what}. Check the console's log and any proxy.`, "passing");
    }

    private loginError(): PandoraError {
        const byToken = "token" in this.settings.login;
        const byPassword = `${setting("user")}, ${setting("password")} and ${setting("apiPassword")}`;
        const tokenCauses =
            "\nA token from Token management is for API v2 and is not accepted: use the API token on the account's page." +
            "\nThe web server may also drop the Authorization header, which carries the token. Pass it on to PHP " +
            `(\`CGIPassAuth On\` in Apache), or log in with ${byPassword}.`;
        return new PandoraError(
            `The console at ${this.settings.endpoint.origin} refused the login ("auth error"). Check ${byToken ? setting("token") : byPassword}, that ` +
                "the account is enabled, and that this machine is in Setup > General setup > IP list with API access." +
                (byToken ? tokenCauses : ""),
            "login",
        );
    }
}

function wireOf(slot: Slot): string {
    if (typeof slot === "object") return slot.wire;
    // Sent as it is, the separator would be turned into an entity.
    return slot === SEPARATOR ? "%1F" : escaped(String(slot));
}

function formOf(op: string, { op2, id, id2, slots, other, format, form: more }: Request): URLSearchParams {
    const form = new URLSearchParams({ op, op2, ...more });
    if (id !== undefined) form.set("id", String(id));
    if (id2 !== undefined) form.set("id2", String(id2));
    if (other !== undefined) form.set("other", escaped(other));
    if (slots !== undefined) {
        form.set("other", slots.map(wireOf).join("|"));
        form.set("other_mode", "url_encode_separator_|");
    }
    if (format !== undefined) form.set("return_type", format);
    return form;
}
