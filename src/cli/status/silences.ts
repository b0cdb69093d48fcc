/** What keeps alerts from telling anybody although everything is switched on. Only the console extension shows it. */
import type { Row } from "../../client/replies";
import { qualifiedId } from "../../lifecycle/identity";
import {
    agentRows,
    HELD_BACK,
    HOW_TO_RELEASE,
    isHeldBack,
    moduleRows,
    needsRelease,
} from "../../resources/alerts/held-back";
import { alertTable } from "../../resources/alerts/module-alert-rows";
import type { Table } from "../../resources/fields/storage";
import { isOn } from "../../resources/fields/types";
import { allRows, idColumnOf } from "../../resources/rows/read";
import type { Session } from "../../resources/session/session";
import type { DowntimeRow } from "../../resources/shared/downtimes";
import { kindOf } from "../stack/consoles";
import type { StoredResource } from "../stack/export";
import type { Finding } from "./report";
import type { ListedAlert, ListedModule } from "./snapshot";

/** Gives the row with an id. One that was deleted a moment ago is empty. */
type ById = (id?: string) => Row;

export interface Flags {
    agent: ById;
    module: ById;
    alert: ById;
    /** Whether this release holds alerts back by their `cps` columns. */
    holdsBack: boolean;
}

export async function readFlags(session: Session): Promise<Flags> {
    async function byId(table: Table): Promise<ById> {
        const rows = await allRows(session, table, "cached");
        return (id = "") => rows.having(idColumnOf(table), id)[0] ?? {};
    }
    const [agent, module, alert] = await Promise.all([byId(agentRows), byId(moduleRows), byId(alertTable)]);
    return { agent, module, alert, holdsBack: await needsRelease(session) };
}

const NO_ALERTS = "so it raises no events and its alerts do not fire.";
const ELSEWHERE = "Switch that off in the web console, or in the stack that holds it.";

export class Silences {
    /** The resources that the stack itself makes quiet or puts on standby. */
    readonly intended = new Set<StoredResource>();
    private readonly declared: Set<string>;
    /** On 772 a quiet downtime can make whole agents quiet. */
    private readonly inDowntime: Set<string>;

    constructor(
        private readonly flags: Flags,
        downtimes: readonly DowntimeRow[],
        resources: readonly StoredResource[],
    ) {
        this.declared = new Set(resources.map((one) => qualifiedId(kindOf(one), one.id)));
        const quiet = downtimes.filter(({ row }) => row.type_downtime === "quiet");
        this.inDowntime = new Set(quiet.flatMap(({ wholeAgentIds = [] }) => wholeAgentIds));
    }

    agent(resource: StoredResource): Finding[] {
        return this.isQuiet(resource.id) ? this.own(resource, "quiet", `It is quiet, ${NO_ALERTS}`) : [];
    }

    module(resource: StoredResource, { agent }: ListedModule): Finding[] {
        const quiet = isOn(this.flags.module(resource.id).quiet);
        return [...(quiet ? this.own(resource, "quiet", `It is quiet, ${NO_ALERTS}`) : []), ...this.fromAgent(agent)];
    }

    alert(resource: StoredResource, { module: { row, agent } }: ListedAlert): Finding[] {
        const { flags } = this;
        const module = flags.module(row.module_id_agent_modulo);
        const findings = isOn(flags.alert(resource.id).standby)
            ? this.own(resource, "standby", "It is on standby, so it runs no action.")
            : [];
        if (flags.holdsBack && isHeldBack(module, flags.agent(agent.agent_id)))
            findings.push({ problem: `It never fires: ${HELD_BACK}.`, advice: HOW_TO_RELEASE });
        // A module that is in the stack has its own line in the report.
        if (this.declared.has(`Module:${row.module_id_agent_modulo}`)) return findings;
        if (isOn(module.quiet))
            findings.push({ problem: "Its module is quiet, so it does not fire.", advice: ELSEWHERE });
        return [...findings, ...this.fromAgent(agent)];
    }

    private isQuiet(agentId = ""): boolean {
        return isOn(this.flags.agent(agentId).quiet) && !this.inDowntime.has(agentId);
    }

    private fromAgent({ agent_id: id }: Row): Finding[] {
        if (!this.isQuiet(id) || this.declared.has(`Agent:${id}`)) return [];
        return [{ problem: "Its agent is quiet, so no alert on it fires.", advice: ELSEWHERE }];
    }

    private own(resource: StoredResource, input: "quiet" | "standby", problem: string): Finding[] {
        const value = resource.outputs[input];
        if (value === true) {
            this.intended.add(resource);
            return [];
        }
        const how =
            value === false && !resource.ignoreChanges.includes(input)
                ? "Run `pulumi up --refresh` to undo that"
                : `Undo that in the web console or with \`${input}: false\``;
        return [{ problem, advice: `${how}, or declare \`${input}: true\` if it is meant.` }];
    }
}
