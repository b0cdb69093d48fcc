/** The settings of one console: read from config or the environment, tidied and checked. */
import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { messageOf, PandoraError } from "./errors";

/** How to reach a console. Whatever is left out is taken from its environment variable. */
export interface SettingsInput {
    /** The console's address, as the browser shows it. `PANDORA_URL` */
    url?: string;
    /** The account's API token. Preferred: a call is about ten times faster than with a password. `PANDORA_TOKEN` */
    token?: string;
    /** The account, for a password login. `PANDORA_USER` */
    user?: string;
    /** The account's password. `PANDORA_PASSWORD` */
    password?: string;
    /** The console's API password, for a password login. `PANDORA_API_PASSWORD` */
    apiPassword?: string;
    /** The user for a web server that guards the console with basic authentication. `PANDORA_BASIC_USER` */
    basicUser?: string;
    /** That user's password. `PANDORA_BASIC_PASSWORD` */
    basicPassword?: string;
    /** A private certificate authority, as PEM text or the path of a PEM file. `PANDORA_CA_CERT` */
    caCert?: string;
    /** Skips the check of the console's certificate. `PANDORA_INSECURE` */
    insecure?: boolean | string;
    /** Seconds that one call may take; 60 by default. `PANDORA_TIMEOUT` */
    timeout?: number | string;
    /** The most calls in flight; 8 by default. `PANDORA_CONCURRENCY` */
    concurrency?: number | string;
    /** The default of every resource's `adopt` input. `PANDORA_ADOPT` */
    adopt?: boolean | string;
    /** Refuses a delete that would take along objects that the stack does not hold. `PANDORA_PROTECT_UNMANAGED` */
    protectUnmanaged?: boolean | string;
    /** Uses the console extension, which must be installed. `PANDORA_EXTENSION` */
    extension?: boolean | string;
}

export type SettingName = keyof SettingsInput;

export const variables: Readonly<Record<SettingName, string>> = {
    url: "PANDORA_URL",
    token: "PANDORA_TOKEN",
    user: "PANDORA_USER",
    password: "PANDORA_PASSWORD",
    apiPassword: "PANDORA_API_PASSWORD",
    basicUser: "PANDORA_BASIC_USER",
    basicPassword: "PANDORA_BASIC_PASSWORD",
    caCert: "PANDORA_CA_CERT",
    insecure: "PANDORA_INSECURE",
    timeout: "PANDORA_TIMEOUT",
    concurrency: "PANDORA_CONCURRENCY",
    adopt: "PANDORA_ADOPT",
    protectUnmanaged: "PANDORA_PROTECT_UNMANAGED",
    extension: "PANDORA_EXTENSION",
};
export const settingNames = Object.keys(variables) as SettingName[];
export const secretSettings: readonly SettingName[] = ["token", "password", "apiPassword", "basicPassword"];

/** A refused login is answered after 15 s, so the first call waits longer than that whatever `timeout` says. */
export const LOGIN_SECONDS = 20;

export type Login = { token: string } | { user: string; password: string; apiPassword: string };

/** The login of a web server in front of the console. */
export interface BasicLogin {
    user: string;
    password: string;
}

export interface Settings {
    /** The address of `include/api.php`. */
    endpoint: URL;
    login: Login;
    basic?: BasicLogin;
    ca?: string;
    insecure: boolean;
    timeout: number;
    concurrency: number;
    adopt: boolean;
    protectUnmanaged: boolean;
    extension: boolean;
}

/** Names a setting for a message, in both of its spellings. */
export function setting(name: SettingName): string {
    return `pandorafms:${name} (or ${variables[name]})`;
}

/** Collects the settings from any source that is keyed like stack config. */
export function settingsFrom(get: (configKey: string) => unknown): SettingsInput {
    const given = settingNames.map((name) => [name, get(`pandorafms:${name}`)] as const);
    return Object.fromEntries(given.filter(([, value]) => value != null).map(([name, value]) => [name, String(value)]));
}

/** Fills `input` from the environment and checks it. One error names every setting that is missing or wrong. */
export function resolveSettings(input: SettingsInput, env: NodeJS.ProcessEnv = process.env): Settings {
    const problems: string[] = [];
    const text = (name: SettingName): string => String(input[name] ?? "") || (env[variables[name]] ?? "");
    const parsed = <T>(name: SettingName, parse: (value: string) => T): T => {
        try {
            return parse(text(name).trim());
        } catch (error) {
            if (!(error instanceof PandoraError)) throw error;
            problems.push(`${setting(name)} ${error.message}`);
            return undefined as T;
        }
    };

    // A user in config wins over a token that merely sits in the environment.
    const byPassword = !input.token && (input.user || (text("user") && !text("token").trim()));
    const password = (name: SettingName): string => text(name).replace(/[\r\n]+$/, "");
    const settings: Settings = {
        endpoint: parsed("url", endpointOf),
        login: byPassword
            ? { user: text("user").trim(), password: password("password"), apiPassword: password("apiPassword") }
            : { token: parsed("token", tokenOf) },
        basic: parsed("basicUser", (user) => basicLoginOf(user, password("basicPassword"))),
        ca: parsed("caCert", certificateOf),
        insecure: parsed("insecure", flagOf),
        timeout: parsed("timeout", (value) => numberOf(value || "60", /^\d+(\.\d+)?$/, 3600, "seconds")),
        concurrency: parsed("concurrency", (value) => numberOf(value || "8", /^\d+$/, 256, "calls")),
        adopt: parsed("adopt", flagOf),
        protectUnmanaged: parsed("protectUnmanaged", flagOf),
        extension: parsed("extension", flagOf),
    };
    if (byPassword && !password("password")) problems.push(`${setting("password")} is not set, but a user is.`);
    if (settings.basic?.password === "") problems.push(`${setting("basicPassword")} is not set, but a basicUser is.`);
    if (problems.length > 0) throw new PandoraError(problems.join("\n"));
    return settings;
}

/** The setting `extension` alone. A preview depends on it, and must work where the other settings are missing. */
export function extensionSetting(input: SettingsInput, env: NodeJS.ProcessEnv = process.env): boolean {
    try {
        return flagOf((String(input.extension ?? "") || (env[variables.extension] ?? "")).trim());
    } catch (error) {
        throw new PandoraError(`${setting("extension")} ${messageOf(error)}`);
    }
}

/** Finds the API's address in whatever was copied from the browser. */
export function endpointOf(pasted: string): URL {
    const example = "such as https://pandora.example.com/pandora_console";
    if (!pasted) throw new PandoraError(`is not set. Set it to the console's address, ${example}.`);
    if (!/^https?:\/\//i.test(pasted) || !URL.canParse(pasted)) {
        throw new PandoraError(`must be an http or https address, ${example}.`);
    }
    const url = new URL(pasted);
    if (url.username || url.password) {
        throw new PandoraError(
            `must not hold a login. Remove it, and set ${setting("token")} for the console's login, or ` +
                `${setting("basicUser")} and ${setting("basicPassword")} for a web server's.`,
        );
    }
    return new URL(`${url.origin}${consoleFolderOf(url.pathname.replace(/\/+$/, ""))}/include/api.php`);
}

/** The console's own folders that hold pages. */
const FOLDERS = "api|enterprise|extensions|general|godmode|include|mobile|operation|views";

/**
 * Where the console's own part of a path starts; the first pattern that matches decides. A console can be installed
 * under any path, even one with a name from `FOLDERS`, so a folder's name alone is not enough.
 */
const OWN_PARTS = [
    /\/include(\/api\.php)?$/,
    new RegExp(`(?<=/pandora_console)/(${FOLDERS})(/.*)?$`),
    /\/api\/v[12](?!.*\/pandora_console)(\/.*)?$/,
    /(\/mobile)?\/index\.php$|\/(ajax|cron|install|ws)\.php$/,
    new RegExp(`/(${FOLDERS})/(?!.*pandora_console/).*\\.php$`),
    /\/[^/]*\.php$/,
];

function consoleFolderOf(path: string): string {
    return path.replace(OWN_PARTS.find((pattern) => pattern.test(path)) ?? "", "");
}

function basicLoginOf(user: string, password: string): BasicLogin | undefined {
    if (!user && password) throw new PandoraError("is not set, but a basicPassword is.");
    if (user.includes(":"))
        throw new PandoraError(`must not hold a colon. The password goes in ${setting("basicPassword")}.`);
    return user ? { user, password } : undefined;
}

function tokenOf(pasted: string): string {
    if (!pasted) {
        throw new PandoraError(
            `is not set. Copy the API token from the account's page in the web console, or set ${setting("user")} ` +
                `and ${setting("password")}.`,
        );
    }
    const token = pasted.replace(/^Bearer\s+/i, "");
    if (!/^[!-~]+$/.test(token)) throw new PandoraError("holds blanks or other characters that no token has.");
    return token;
}

function certificateOf(value: string): string | undefined {
    if (!value) return undefined;
    try {
        const pem = value.includes("-----BEGIN") ? value.replaceAll("\\n", "\n") : readFileSync(value, "utf8");
        new X509Certificate(pem);
        return pem;
    } catch {
        throw new PandoraError("must be a certificate in PEM form, or the path of a readable file that holds one.");
    }
}

function flagOf(value: string): boolean {
    if (/^(true|1|yes|on)$/i.test(value)) return true;
    if (/^(false|0|no|off|)$/i.test(value)) return false;
    throw new PandoraError("must be true or false.");
}

function numberOf(value: string, form: RegExp, most: number, unit: string): number {
    if (form.test(value) && Number(value) > 0 && Number(value) <= most) return Number(value);
    throw new PandoraError(`must be a number of ${unit}, above 0 and at most ${most}.`);
}
