/** What `doctor` says of the monitoring server: whether there is one, whether it keeps the console's time, and its faults. */
import { type ServerState, serverStates } from "../../client/account";
import type { Api } from "../../client/api";
import { consoleZone, isSilent, offsetName, serverOffset, zoneOffset } from "../../client/clocks";
import { isFault } from "../../client/errors";
import { silentAlertsNotice } from "../../client/known-faults";
import { type Verdict, worstOf } from "./verdict";

const WHERE = "It then shows in Management > Servers > Manage servers.";

/** The worst mark of the three, with a line for each. */
export async function checkServer(api: Api): Promise<Verdict> {
    const servers = await serverStates(api).catch((error: unknown) => {
        if (!isFault(error, "refused")) throw error;
        return undefined;
    });
    // The offset takes a listing of all modules, which a very large console may fail to give.
    const offset = await serverOffset(api).catch((error: unknown) => {
        if (!isFault(error, "crash") && !isFault(error, "refused")) throw error;
        return undefined;
    });
    // With the extension, `status` tells for each alert whether it is held back.
    const notice = !api.settings.extension && silentAlertsNotice(await api.release());
    const verdicts = [presence(servers, offset), clocks(await consoleZone(api), offset, servers?.[0])];
    if (notice) verdicts.push({ mark: "warn", message: notice });
    return worstOf(verdicts);
}

function presence(servers: ServerState[] | undefined, offset: number | undefined): Verdict {
    if (!servers) return { mark: "fail", message: "this account may not list the servers; see Rights." };
    const [first] = servers;
    if (!first)
        return {
            mark: "fail",
            message: `none is registered, so no agent can be created. Start pandora_server once. ${WHERE}`,
        };
    const goTo = `new agents go to ${first.name}`;
    if (first.running && !isSilent(first.lastSeen, offset)) return { mark: "ok", message: goTo };
    return { mark: "warn", message: `${goTo}, which is down, so nothing is checked. Start pandora_server. ${WHERE}` };
}

function clocks(zone: string, offset: number | undefined, server: ServerState | undefined): Verdict {
    const own = `the console's time zone is ${zone} (${offsetName(zoneOffset(zone))})`;
    if (offset === zoneOffset(zone)) return { mark: "ok", message: `${own}, and the server's clock agrees` };
    if (offset === undefined) {
        const hint = server?.running ? `. Its last sign of life was at ${server.lastSeen} on its own clock` : "";
        return { mark: "ok", message: `${own}. The server should share it, which shows once a module has data${hint}` };
    }
    return {
        mark: "warn",
        message:
            `${own}, but the server's clock is at ${offsetName(offset)}. Periodic downtimes and the hours of alerts ` +
            "go by the server's. Give the console that zone in Setup > General setup.",
    };
}
