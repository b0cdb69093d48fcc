import type { Row } from "../types";
import { type Call, type Handlers, sanitize } from "../wire/call";
import { NO_DATA } from "../wire/reply";
import { decode, isFalsy } from "../wire/text";
import { filteredDowntimes, requireDowntime } from "./downtimes";

const AGENTS = "tplanned_downtime_agents";
const MODULES = "tplanned_downtime_modules";

export const downtimeTargetCalls: Handlers = {
    "set planned_downtimes_additem": addItems,
    "set planned_downtimes_add_agents"(call) {
        requireDowntime(call);
        const ids = call.release === "772" ? call.slots : call.text(0).split(";");
        return forEachAgent(ids, " Agents added", (id) => {
            const link = { id_downtime: call.id, id_agent: id };
            if (call.db.first(AGENTS, link)) return ` Agent ${id} is already at the planned downtime.`;
            call.insert(AGENTS, { ...link, all_modules: 0 });
            return "";
        });
    },
    "set planned_downtimes_delete_agents"(call) {
        requireDowntime(call);
        return forEachAgent(call.slots, " Agents deleted", (id) => {
            if (!call.db.first(AGENTS, { id_downtime: call.id, id_agent: id }))
                return ` Agent ${id} is not in planned downtime.`;
            // The agent leaves every downtime, not only this one.
            for (const table of [AGENTS, MODULES]) call.db.remove(table, { id_agent: id });
            return "";
        });
    },
    "get planned_downtimes_items"(call) {
        const items = filteredDowntimes(call).flatMap((downtime) => targets(call, downtime));
        return items.length > 0 ? call.list(items) : call.scalar(NO_DATA);
    },
};

/** Joins the complaints of `act`, then the success text if it was silent for any agent. */
function forEachAgent(ids: string[], success: string, act: (id: string) => string): string {
    const complaints = ids.filter((id) => !isFalsy(id)).map(act);
    return complaints.join("") + (complaints.includes("") ? success : "");
}

function visibleAgent(call: Call, id: string | null | undefined): Row | undefined {
    return call.db.all("tagente", { id_agente: id }).find((agent) => call.rights.reaches(agent, "AR"));
}

function addItems(call: Call): string {
    const ids = call.text(0).split(";");
    const missingAgents = ids.filter((id) => !visibleAgent(call, id));
    if (missingAgents.length === ids.length) return "No agents to create scheduled downtime items";
    const names = decode(call.slots[1] ?? "0").split(";");
    const allModules = names[0] === "0";

    const missingModules: string[] = [];
    for (const agent of ids.map((id) => visibleAgent(call, id))) {
        if (!agent) continue;
        const link = { id_downtime: call.id, id_agent: agent.id_agente };
        call.insert(AGENTS, { ...link, all_modules: Number(allModules) });
        for (const name of allModules ? [] : names) {
            const module = call.moduleNamed(agent, sanitize(name, call.release));
            if (module) call.insert(MODULES, { ...link, id_agent_module: module.id_agente_modulo });
            else missingModules.push(name);
        }
    }
    const report = (lead: string, list: string[]): string => (list.length > 0 ? `${lead}: ${list.join(", ")}` : "");
    return [
        "Successfully created items ",
        report("and this modules are doesn't exists or not applicable a this agents", missingModules),
        report("and this agents with ids are doesn't exists", missingAgents),
    ].join(" ");
}

function targets(call: Call, downtime: Row): Row[] {
    const id_downtime = downtime.id!;
    const links = call.db.all(AGENTS, { id_downtime }).filter((link) => visibleAgent(call, link.id_agent));
    if (links.length === 0) return [];
    const modules = links
        .filter((link) => downtime.type_downtime === "quiet" && isFalsy(link.all_modules))
        .flatMap((link) => call.db.all(MODULES, { id_downtime, id_agent: link.id_agent }))
        .map((row) => row.id_agent_module);
    const id_agents = links.map((link) => link.id_agent).join(",");
    return [
        { id_agents, id_downtime, all_modules: links.at(-1)!.all_modules!, modules: [...new Set(modules)].join(",") },
    ];
}
