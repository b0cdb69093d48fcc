/** `pulumi-pandorafms/provider`: what the stub in a stack's state loads. Programs have no use for it. */
import { Api } from "../client/api";
import { PandoraError } from "../client/errors";
import { extensionSetting, resolveSettings, type SettingsInput, settingsFrom } from "../client/settings";
import type { Program } from "../lifecycle/declared";
import { runOf } from "../lifecycle/run";
import { kindNamed } from "../resources";
import { Session } from "../resources/session/session";
import { send } from "./channel";
import { faultMethods, methodsFor, POLICY_FAULTS } from "./methods";

/** The engine starts one process per console, and configures each kind in it with the same settings. */
const sessions = new Map<string, Session>();

function programOf(session: Session): Program {
    // The engine gives a provider its address as the last argument.
    const engine = process.argv.at(-1) ?? "";
    const from = (): { console: string } => ({ console: session.api.settings.endpoint.href });
    return {
        ask: (question) => send(engine, { ...from(), question }),
        tellCreated: (created) => send(engine, { ...from(), created }),
    };
}

function sessionFor(settings: SettingsInput): Session {
    const key = JSON.stringify(settings);
    let session = sessions.get(key);
    if (!session) {
        // The engine shows what a provider writes to stderr.
        const reporter = { warn: (message: string) => console.warn(`warning: ${message}`), progress: console.warn };
        const connect = (): Api => new Api(resolveSettings(settings));
        sessions.set(key, (session = new Session(connect, reporter, () => extensionSetting(settings))));
        runOf(session).program = programOf(session);
    }
    return session;
}

/** The methods of a dynamic provider for one kind. Stored stacks call this, so its signature never changes. */
export function load(kindName: string, config: { get(key: string): string | undefined }): object {
    if (kindName === POLICY_FAULTS) return faultMethods;
    const kind = kindNamed(kindName);
    if (!kind) throw new PandoraError(`This stack has a ${kindName}, which needs a newer pulumi-pandorafms.`);
    return methodsFor(sessionFor(settingsFrom((key) => config.get(key))), kind);
}
