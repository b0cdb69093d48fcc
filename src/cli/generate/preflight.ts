/** The `preflight` command: all that a console and a stack lack for a generated project, found without a write. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { listServers, listUsers } from "../../client/account";
import { isFault, PandoraError } from "../../client/errors";
import { parseJson } from "../../client/replies";
import { type SettingsInput, settingsFrom } from "../../client/settings";
import { nameKey } from "../../client/text";
import { requireSupport } from "../../lifecycle/preflight";
import { theOneNamed } from "../../lifecycle/queries";
import { kindNamed } from "../../resources";
import { withSystemId } from "../../resources/agents/agent-systems";
import { directories } from "../../resources/directory";
import { NEEDS } from "../../resources/fields/field";
import { inSession } from "../../resources/kind/extended";
import { requireColumns } from "../../resources/rows/write";
import { nameOf } from "../../resources/session/found";
import type { Session } from "../../resources/session/session";
import { stackConfig, type StackOptions } from "../pulumi-cli";
import { inert, openSession, plural } from "../terminal";
import { grouped } from "./collections";
import { type Prerequisites, PREREQUISITES_FILE, prerequisitesSchema } from "./prerequisites";
import { secretCommand } from "./secrets";

function readPrerequisites(dir: string): Prerequisites {
    const path = join(dir, PREREQUISITES_FILE);
    if (!existsSync(path))
        throw new PandoraError(
            `There is no ${path}. Run this in a project that \`generate\` wrote, or name one with --cwd.`,
        );
    const list = prerequisitesSchema.safeParse(parseJson(readFileSync(path, "utf8"))).data;
    if (!list) throw new PandoraError(`${path} is damaged, or comes from a newer pulumi-pandorafms.`);
    return list;
}

/** The message of the error that `task` ends in, if it does. */
async function faultOf(task: () => unknown): Promise<string | undefined> {
    try {
        await task();
        return undefined;
    } catch (error) {
        if (!(error instanceof PandoraError) || error.fault === "login" || error.fault === "passing") throw error;
        return error.message;
    }
}

class Inspection {
    readonly missing: string[] = [];
    readonly unverified: string[] = [];

    constructor(
        private readonly session: Session,
        private readonly needs: Prerequisites,
        /** The project's own config, by key. Absent without a stack. */
        private readonly config: ReadonlyMap<string, string | undefined> | undefined,
    ) {}

    async run(): Promise<void> {
        await this.kinds();
        await this.servers();
        await this.systems();
        await this.lookups();
        await this.modules();
        await this.secrets();
        this.unverified.push(...this.needs.unverifiable);
    }

    private async kinds(): Promise<void> {
        const { session, needs, missing } = this;
        const { modern, version } = await session.api.release();
        const onlyStandalone: string[] = [];
        for (const [name, paths] of Object.entries(needs.kinds)) {
            const declared = kindNamed(name);
            if (!declared) throw new PandoraError(`${name} needs a newer pulumi-pandorafms.`);
            const kind = inSession(session, declared);
            if (kind.requires?.standalone === true) onlyStandalone.push(name);
            // That the extension is missing has been said once.
            if (kind.requires?.extension && !session.usesExtension) continue;
            const table = kind.storage?.table;
            const stored = paths.filter((path) => kind.fields[path] && !kind.fields[path].needs);
            const fault = await faultOf(async () => {
                await requireSupport(session, kind);
                if (table) await requireColumns(session, table, kind.fields, stored);
            });
            missing.push(...(fault?.split("\n") ?? []).map((line) => `${name}: ${line}`));
            for (const path of paths) {
                const need = kind.fields[path]?.needs;
                if (!need || (need === "modern" ? modern : (await session.edition()) !== "community")) continue;
                missing.push(
                    `${name}: ${path} needs ${NEEDS[need]}, and this console is ${version}. Remove it from the code.`,
                );
            }
        }
        if (onlyStandalone.length > 0 && (await session.centralized()))
            missing.push(`This console is a centralized node, whose API cannot create ${onlyStandalone.join(", ")}.`);
    }

    private async servers(): Promise<void> {
        const { needs, missing } = this;
        if (!needs.kinds.Agent) return;
        const names = new Set((await listServers(this.session.api)).map(({ name }) => name));
        if (names.size === 0) missing.push("No server is registered, which agents need. Start pandora_server once.");
        for (const name of needs.servers.filter((one) => !names.has(one)))
            missing.push(`The server ${nameOf([name])} is not registered. Start it, or change the agents' \`server\`.`);
    }

    private async systems(): Promise<void> {
        for (const osName of this.session.usesExtension ? this.needs.systems : []) {
            const fault = await faultOf(() => withSystemId(this.session, { osName }));
            if (fault) this.missing.push(`Agent: ${fault}`);
        }
    }

    private async lookups(): Promise<void> {
        for (const [ref, wanted] of grouped(this.needs.lookups, (lookup) => lookup.ref)) {
            const { noun, list } = directories[ref];
            const unlisted = await faultOf(async () => {
                const all = await list(this.session);
                for (const { name } of wanted) {
                    const fault = await faultOf(() => theOneNamed(all, noun, name));
                    if (fault)
                        this.missing.push(
                            fault.replace(/ (Nearest: .*|This account sees none\.)$/s, " Make it in the web console."),
                        );
                }
            });
            if (unlisted) this.unverified.push(`${plural(wanted.length, noun)} could not be looked for: ${unlisted}`);
        }
    }

    private async modules(): Promise<void> {
        const { needs, missing } = this;
        const skip = this.config?.get("skipLeftOut") === "true";
        const wanted = needs.modules.filter(({ leftOut }) => !(leftOut && skip));
        if (wanted.length === 0) return;
        const keyOf = (names: readonly string[]): string => JSON.stringify(names.map(nameKey));
        const there = new Set((await directories.Module.list(this.session)).map(({ names }) => keyOf(names)));
        const absent = wanted.filter(({ agent, name }) => !there.has(keyOf([agent, name])));
        for (const [leftOut, modules] of grouped(absent, (module) => module.leftOut)) {
            const names = modules.map(({ alias, name }) => nameOf([alias, name])).join(", ");
            const advice = leftOut
                ? "They were left out of the project, which has alerts or downtimes on them. To deploy without those, run " +
                  "`pulumi config set skipLeftOut true`, and unset it once you have made the modules in the web console."
                : "Make them first.";
            missing.push(`The console lacks the modules ${names}. ${advice}`);
        }
    }

    private async secrets(): Promise<void> {
        const { needs, config } = this;
        const users = needs.passwords.length > 0 ? await listUsers(this.session.api) : [];
        const logins = new Set(users.map(({ id_user: login = "" }) => nameKey(login)));
        const passwords = needs.passwords
            .filter(({ user }) => !logins.has(nameKey(user)))
            .map(({ key, user }) => ({ key, about: `The password of the new user ${nameOf([user])}` }));
        for (const secret of [...needs.secrets, ...passwords].filter(({ key }) => !config?.has(key))) {
            const state = config ? "is not set" : "must be set, and no stack is selected";
            this.missing.push(`${secret.about} ${state}: ${secretCommand(secret)}`);
        }
    }
}

/** The session has the extension on if the project needs it and it can be used. The fault says why it cannot. */
async function connect(settings: SettingsInput, extension: boolean): Promise<{ session: Session; fault?: string }> {
    const session = await openSession({ ...settings, extension });
    try {
        if (extension) await session.extension();
        return { session };
    } catch (error) {
        if (!isFault(error, "refused")) throw error;
        const fault = error.message.replace(/ To go on without it.*/, "");
        return { session: await openSession({ ...settings, extension: false }), fault };
    }
}

export async function preflight(options: StackOptions): Promise<number> {
    const needs = readPrerequisites(options.cwd ?? ".");
    // A console can be checked before there is a stack for it.
    const all = await stackConfig(options).catch((error: unknown) => {
        if (options.stack === undefined && process.env.PANDORA_URL) return undefined;
        throw error;
    });
    const own = Object.entries(all ?? {}).filter(([key]) => !key.startsWith("pandorafms:"));
    const config = all && new Map(own.map(([key, value]) => [key.replace(/^.*:/, ""), value]));
    const { session, fault } = await connect(
        settingsFrom((key) => all?.[key]),
        needs.extension,
    );
    const inspection = new Inspection(session, needs, config);
    await inspection.run();

    const missing = [...(fault ? [fault] : []), ...inspection.missing];
    const list = (lines: string[]): string[] => lines.map((line) => `  - ${inert(line)}`);
    const { origin } = session.api.settings.endpoint;
    const { unverified } = inspection;
    console.log(
        [
            missing.length > 0
                ? `Missing for a deployment to ${origin}:`
                : `Nothing is missing that ${origin} can show.`,
            ...list(missing),
            ...(unverified.length > 0 ? ["", "Check these yourself, since no read can:", ...list(unverified)] : []),
        ].join("\n"),
    );
    return missing.length > 0 ? 2 : 0;
}
