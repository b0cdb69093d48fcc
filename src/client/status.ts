/** Overall state: the tactical view and clusters. */
import type { Api } from "./api";
import { checkRef, notFound, quotable } from "./find";
import { newId, orSentence, type Reply } from "./replies";
import type { Ref, Status, TacticalView } from "./types";

const STATUSES: readonly Status[] = ["normal", "critical", "warning", "unknown", "not_started", "not_started"];

/** The name of a state that the console gives as a number. */
export function statusOf(state: string): Status {
    return STATUSES[Number(state)] ?? "unknown";
}

/** Only the default format names its figures, as `name: value<br>`. */
const tactical: Reply<TacticalView> = (body) => {
    const figures = new Map([...body.matchAll(/(\w+): ([^<]*)<br>/g)].map(([, name, value]) => [name, Number(value)]));
    const figure = (name: string): number => figures.get(name) ?? NaN;
    const counts = (kind: string, total: string): TacticalView["agents"] => ({
        total: figure(total),
        normal: figure(`${kind}_ok`),
        warning: figure(`${kind}_warning`),
        critical: figure(`${kind}_critical`),
        unknown: figure(`${kind}_unknown`),
        notStarted: figure(`${kind}_not_init`),
    });
    const view = {
        agents: counts("agent", "total_agents"),
        modules: counts("monitor", "monitor_checks"),
        alerts: { total: figure("monitor_alerts"), fired: figure("monitor_alerts_fired") },
    };
    return Object.values(view).every((part) => Object.values(part).every(Number.isFinite)) ? view : undefined;
};

/** See {@link PandoraClient.getTacticalView}. */
export function tacticalView(api: Api): Promise<TacticalView> {
    return api.get({ op2: "tactical_view" }, tactical);
}

/** See {@link PandoraClient.getClusterStatus}. */
export async function clusterStatus(api: Api, cluster: Ref): Promise<Status> {
    const ref = checkRef("cluster", cluster);
    const id = ref.name === undefined ? ref.id : await clusterId(api, ref.name);
    const state: Reply<string> = (body) => /^\d+$/.exec(body.trim())?.[0];
    const { value, words } = await api.get({ op2: "cluster_status", id }, orSentence(state));
    if (value === undefined) throw notFound(`cluster with the id ${id}`, quotable(api, words));
    return statusOf(value);
}

async function clusterId(api: Api, name: string): Promise<string> {
    const { value, words } = await api.get({ op2: "cluster_id_by_name", id: name }, orSentence(newId));
    if (value === undefined) throw notFound(`cluster named "${name}"`, quotable(api, words));
    return value;
}
