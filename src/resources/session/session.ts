/** One run against one console: the connection, and what has been learned through it. */
import { type Account, type Edition, editionOf, isCentralized, whoAmI } from "../../client/account";
import type { Api, Request } from "../../client/api";
import { Extension, type RowChange } from "../../client/extension";
import type { Reply } from "../../client/replies";
import type { Found } from "./found";

export interface Reporter {
    warn(message: string): void;
    /** Tells the user what a long wait is for. */
    progress(message: string): void;
}

/** Makes an accessor for a value that each session has once. */
export function perSession<T>(make: (session: Session) => T): (session: Session) => T {
    const values = new WeakMap<Session, T>();
    return (session) => {
        if (!values.has(session)) values.set(session, make(session));
        return values.get(session) as T;
    };
}

export class Session {
    /** How many writes have ended, whatever their outcome. A listing from before the last may be wrong. */
    writes = 0;
    /** How many resources a refresh or a drift report has begun to read, which is the only sign of the stack's size. */
    observed = 0;
    /** The objects that this run created, as `Agent:12`. They hold only what this run has put in them. */
    readonly created = new Set<string>();
    private connection?: Api;
    private readonly answers = new Map<string, Promise<unknown>>();
    private extensionOn?: boolean;

    /** `connect` is called at the first need, so that a preview works without settings. It needs only `extensionSetting`. */
    constructor(
        private readonly connect: () => Api,
        readonly reporter: Reporter,
        private readonly extensionSetting: () => boolean = () => this.api.settings.extension,
    ) {}

    get api(): Api {
        return (this.connection ??= this.connect());
    }

    async write<T>(request: Request, reply: Reply<T>): Promise<T> {
        try {
            return await this.api.set(request, reply);
        } finally {
            this.writes++;
        }
    }

    /** Whether the setting is on. It decides, and not what is installed, since a preview makes no call. */
    get usesExtension(): boolean {
        return (this.extensionOn ??= this.extensionSetting());
    }

    /** The console extension. Ask for it only while {@link usesExtension}. */
    extension(): Promise<Extension> {
        return this.once("extension", () => Extension.of(this.api));
    }

    /** Makes all the changes or none, through the extension, and gives the id of each inserted row. */
    async writeRows(changes: readonly RowChange[]): Promise<(string | null)[]> {
        const extension = await this.extension();
        try {
            return await extension.write(changes);
        } finally {
            this.writes++;
        }
    }

    /** Runs `ask` once per run and key, and gives every caller the same answer. After a failure it is asked again. */
    once<T>(key: string, ask: () => Promise<T>): Promise<T> {
        let answer = this.answers.get(key) as Promise<T> | undefined;
        if (!answer) {
            this.answers.set(key, (answer = ask()));
            answer.catch(() => this.forget(key));
        }
        return answer;
    }

    /** Records this run's own write as the answer for `key`, which is a family and an id. */
    remember(key: string, found: Found): void {
        this.answers.set(key, Promise.resolve(found));
    }

    forget(key: string): void {
        this.answers.delete(key);
    }

    account(): Promise<Account> {
        return this.once("account", () => whoAmI(this.api));
    }

    edition(): Promise<Edition> {
        return this.once("edition", () => editionOf(this.api));
    }

    centralized(): Promise<boolean> {
        return this.once("centralized", () => isCentralized(this.api));
    }

    async close(): Promise<void> {
        await this.connection?.close();
    }
}
