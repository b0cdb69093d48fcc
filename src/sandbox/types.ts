/** The console to stand in for. `enterprise` is 776 with the Enterprise calls, and `800` is that on 8.0NG's tables. */
export type SandboxVersion = "772" | "776" | "open" | "enterprise" | "800";

/** The code base behind a version: it decides the schema and the faults. */
export type Release = Exclude<SandboxVersion, "enterprise">;

/** A database row, as a MySQL client reads it. Text is in stored form, so a space is `&#x20;`. */
export type Row = Record<string, string | null>;

/** Column values to write or to match. */
export type Values = Record<string, string | number | null>;

export interface SandboxOptions {
    /** Default: `"776"`. */
    as?: SandboxVersion;
    /** Default: a free port. */
    port?: number;
    /** Milliseconds before a refused login is answered. A real console takes 15,000. Default: 0. */
    authDelay?: number;
    /** How the console extension starts out. Default: `"installed"`. */
    extension?: ExtensionState;
}

/** `disabled` is as after Disable in the extension manager. `older` is a copy that lists less than this package. */
export type ExtensionState = "installed" | "absent" | "disabled" | "older";

/** The stand-in for the console extension. Change its members at any time. */
export interface SandboxExtension {
    state: ExtensionState;
    /** What the `older` copy does not list, as `"table"` or `"table.column"`. Default: each table's last column. */
    lacks?: string[];
}

/**
 * Direct access to the tables, like SQL on a real console: values are cut and coerced, missing columns take their
 * defaults, and unique and foreign keys hold. `where` is column equality, ignoring case. An unknown table or column
 * throws.
 */
export interface SandboxDatabase {
    /** Returns copies of the matching rows, in the order of their ids. */
    select(table: string, where?: Values): Row[];
    /** Returns the new row's id, or `"0"` if the table does not number its rows. */
    insert(table: string, row: Values): string;
    /** Returns the number of rows that changed. */
    update(table: string, where: Values, values: Values): number;
    /** Returns the number of rows removed. */
    remove(table: string, where: Values): number;
}

/** The stand-in for the Enterprise server that works the policy queue. Change its members at any time. */
export interface PolicyQueue {
    /** While false, entries stay in the queue. Default: true. */
    running: boolean;
    /** Milliseconds that an entry waits before it is done. Default: 20. */
    delay: number;
    /** Whether an apply also removes the agents that are marked for removal. Default: true. */
    dropsMarkedAgents: boolean;
}

export interface Sandbox {
    /** `http://127.0.0.1:<port>/pandora_console` */
    url: string;
    /** The administrator's bearer token. */
    token: string;
    user: string;
    password: string;
    apiPassword: string;
    /** The environment that points a program at this sandbox. */
    env: { PANDORA_URL: string; PANDORA_TOKEN: string };
    db: SandboxDatabase;
    /** The calls received, oldest first. Past 200,000 entries the older half is dropped. */
    calls: { op: string; op2: string }[];
    policyQueue: PolicyQueue;
    extension: SandboxExtension;
    close(): Promise<void>;
}
