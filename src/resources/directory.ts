/** What ids refer to: how to list each sort of object, and how to find one by its id. */
import { listServers } from "../client/account";
import { profile } from "./access/profile";
import { agent } from "./agents/agent";
import { identifyAgent } from "./agents/agent-reads";
import { group } from "./agents/group";
import { listActions } from "./alerts/alert-actions";
import { alertTemplate } from "./alerts/alert-template";
import { entriesOf } from "./core/cells";
import { recordsOf } from "./core/collections";
import type { Cells, Fields, RefName } from "./core/field";
import type { Found } from "./core/kind";
import { inList } from "./core/listed";
import type { Session } from "./core/session";
import { eventFilter } from "./events/event-filter";
import { moduleGroup } from "./modules/module-group";
import { identifyModule, listModuleNames } from "./modules/module-reads";
import { listPlugins } from "./modules/plugins";
import { tag } from "./modules/tag";
import { collection } from "./policies/collection";

export interface Directory {
    noun: string;
    list: (session: Session) => Promise<Found[]>;
    /** Asks once per run. Only the names of the result can be relied on. */
    identify: (session: Session, id: string) => Promise<Found | undefined>;
}

function fromList(ref: RefName, { noun, list }: Pick<Directory, "noun" | "list">): Directory {
    return { noun, list, identify: (session, id) => inList(session, ref, id, list) };
}

async function servers(session: Session): Promise<Found[]> {
    return (await listServers(session.api)).map(({ id, name }) => ({ id, names: [name], cells: { name } }));
}

export const directories: Readonly<Record<RefName, Directory>> = {
    Agent: { noun: agent.noun, list: agent.list, identify: identifyAgent },
    AlertAction: fromList("AlertAction", { noun: "alert action", list: listActions }),
    AlertTemplate: fromList("AlertTemplate", alertTemplate),
    Collection: fromList("Collection", collection),
    EventFilter: fromList("EventFilter", eventFilter),
    Group: fromList("Group", group),
    Module: { noun: "module", list: listModuleNames, identify: identifyModule },
    ModuleGroup: fromList("ModuleGroup", moduleGroup),
    Plugin: fromList("Plugin", { noun: "plugin", list: listPlugins }),
    Profile: fromList("Profile", profile),
    Server: fromList("Server", { noun: "server", list: servers }),
    Tag: fromList("Tag", tag),
};

export interface Reference {
    path: string;
    ref: RefName;
    id: string;
}

/** Every id among `cells`, also inside lists and maps. 0 refers to nothing. */
export function referencesIn(fields: Fields, cells: Cells, prefix = ""): Reference[] {
    return entriesOf(fields).flatMap(([key, { ref, type }]): Reference[] => {
        const [cell, path] = [cells[key], prefix + key];
        if (cell === undefined) return [];
        const { item, nested } = type;
        if (item) return recordsOf(cell).flatMap((record) => referencesIn(item.fields, record, `${path}[].`));
        if (nested)
            return nested.parts(cell).flatMap((part) => referencesIn(part.fields, part.cells, `${path}.${part.key}.`));
        if (!ref) return [];
        const value = type.fromCell(cell);
        const ids = typeof value === "string" ? [value] : Object.values(value as Record<string, string>);
        return ids.filter((id) => id !== "0").map((id) => ({ path, ref, id }));
    });
}
