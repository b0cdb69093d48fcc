/** Checks, in order, all that a run needs, and says how to mend what is missing. */
import { Api } from "../../client/api";
import { isFault, PandoraError } from "../../client/errors";
import { resolveSettings, setting, type SettingsInput } from "../../client/settings";
import { CertificateError } from "../../client/transport";
import { loadGrants } from "../../resources/access/grants";
import { profile } from "../../resources/access/profile";
import { Session } from "../../resources/session/session";
import { checkExtension } from "./extension";
import { checkListings } from "./listings";
import { checkServer } from "./server";
import { checkVersion } from "./version";
import { colors, inert, logIn, progress } from "../terminal";

const CHECKS = [
    "URL",
    "TLS",
    "Version",
    "Login",
    "Edition",
    "Node",
    "Server",
    "Rights",
    "Listings",
    "Extension",
] as const;
type Check = (typeof CHECKS)[number];
const MARKS = {
    ok: colors.green("ok  "),
    warn: colors.yellow("warn"),
    fail: colors.red("FAIL"),
    skip: colors.dim("skip"),
};

/** What each permission is needed for. */
const NEEDED = {
    agentView: "any read",
    agentEdit: "agents and modules",
    agentDisable: "deleting agents, modules and alerts, and downtimes",
    alertEdit: "the actions of alerts",
    alertManagement: "alert templates, special days and event filters",
    userManagement: "users",
    pandoraManagement: "groups, tags, profiles, plugins and event responses",
};
const ESSENTIAL = ["agentView", "agentEdit", "agentDisable"];
const USERS_PAGE = "Management > Profiles > Users management";

class Examination {
    failed = false;
    private readonly reported = new Set<Check>();

    /** Each check that has not been reported is the next one. */
    get current(): Check | undefined {
        return CHECKS.find((check) => !this.reported.has(check));
    }

    say(check: Check, mark: keyof typeof MARKS, message: string): void {
        this.reported.add(check);
        this.failed ||= mark === "fail";
        console.log(
            `${MARKS[mark]}  ${check.padEnd(9)} ${message
                .split("\n")
                .map(inert)
                .join(`\n${" ".repeat(16)}`)}`,
        );
    }

    async connection(input: SettingsInput): Promise<Api> {
        // The login has its own line, further down.
        const probe = new Api(resolveSettings({ ...input, token: "none" }));
        const { endpoint, insecure, ca } = probe.settings;
        const banner = await probe.banner().catch((error: unknown) => {
            if (error instanceof CertificateError) this.say("URL", "ok", `${endpoint} is reachable`);
            throw error;
        });
        const version = /^Pandora \w+ v?(\S+) - (\w+)/.exec(banner);
        if (!version)
            throw new PandoraError(`${endpoint} answers, but not as a Pandora FMS console. Check ${setting("url")}.`);
        this.say("URL", "ok", `${endpoint} answers`);

        if (endpoint.protocol === "https:" && !insecure)
            this.say("TLS", "ok", `the certificate is trusted${ca ? " through the private CA" : ""}`);
        else if (endpoint.protocol === "https:")
            this.say(
                "TLS",
                "warn",
                `the certificate is not checked. Unset ${setting("insecure")} and set ${setting("caCert")}.`,
            );
        else if (/^(127\.[\d.]+|localhost|\[::1\])$/.test(endpoint.hostname))
            this.say("TLS", "ok", "none, but the console is on this machine");
        else
            this.say(
                "TLS",
                "warn",
                "none, so credentials travel in clear. Use https, and see Setup > General setup > Enforce https.",
            );

        const [, number = "", build = ""] = version;
        const { mark, message } = checkVersion(number, build);
        this.say("Version", mark, message);
        return new Api(resolveSettings(input));
    }

    async console(api: Api): Promise<void> {
        // A broken extension must not hide the other checks, so they go by the API alone.
        const session = new Session(
            () => api,
            { warn: progress, progress },
            () => false,
        );
        await logIn(api).catch((error: unknown) => {
            if (!isFault(error, "login")) throw error;
            throw new PandoraError(
                `${error.message}\nThe token is on the account's page in ${USERS_PAGE}, and the API password in Setup > General setup.`,
            );
        });
        const account = await session.account();
        this.say(
            "Login",
            "ok",
            `as ${account.name}, with a ${"token" in api.settings.login ? "token" : "password. A token is about ten times faster"}`,
        );

        const edition = await session.edition();
        const without = ": everything but Policy, Collection and InventoryModule";
        this.say(
            "Edition",
            "ok",
            { enterprise: "Enterprise", community: `open source${without}`, open: `Pandora Open${without}` }[edition],
        );

        if (!(await session.centralized())) this.say("Node", "ok", "standalone");
        else {
            const managed =
                "a Command Center manages this node, so groups, agents, templates and users cannot be created or deleted here.";
            this.say(
                "Node",
                "fail",
                `${managed}\nUse a standalone console, or take the node out in the Command Center's Setup > Metasetup > Consoles setup.`,
            );
        }
        const { mark, message } = await checkServer(api);
        this.say("Server", mark, message);
        await this.rights(session);
        const listings = await checkListings(session);
        this.say("Listings", listings.mark, listings.message);
        const extension = await checkExtension(new Session(() => api, { warn: progress, progress }));
        this.say("Extension", extension.mark, extension.message);
    }

    private async rights(session: Session): Promise<void> {
        const { name, admin } = await session.account();
        if (admin) return this.say("Rights", "ok", "administrator");
        const advice = `Grant them, or make the account an administrator, in ${USERS_PAGE} > ${name}.`;
        let held: Set<string>;
        try {
            const own = new Set((await loadGrants(session)).get(name.toLowerCase())?.map(({ profileId }) => profileId));
            const profiles = (await profile.find.all(session)).filter(({ id }) => own.has(id));
            held = new Set(
                profiles.flatMap(
                    ({ cells }) => profile.fields.permissions?.type.fromCell(cells.permissions ?? "") as string[],
                ),
            );
        } catch (error) {
            if (!isFault(error, "refused")) throw error;
            const needs = `It needs ${Object.keys(NEEDED).join(", ")} to manage every kind.`;
            return this.say(
                "Rights",
                "warn",
                `not an administrator, and it may not read its own profiles. ${needs}\n${advice}`,
            );
        }
        const missing = Object.entries(NEEDED).filter(([permission]) => !held.has(permission));
        if (missing.length === 0) return this.say("Rights", "ok", "every permission, on the groups that it is granted");
        const lines = missing.map(([permission, use]) => `lacks ${permission}, needed for ${use}`);
        this.say(
            "Rights",
            missing.some(([permission]) => ESSENTIAL.includes(permission)) ? "fail" : "warn",
            [...lines, advice].join("\n"),
        );
    }
}

/** Gives the exit code: 1 if any check failed. */
export async function doctor(settings: SettingsInput): Promise<number> {
    const examination = new Examination();
    try {
        await examination.console(await examination.connection(settings));
    } catch (error) {
        if (!(error instanceof PandoraError)) throw error;
        examination.say(examination.current ?? "Extension", "fail", error.message);
        while (examination.current) examination.say(examination.current, "skip", "needs the check above");
    }
    return examination.failed ? 1 : 0;
}
