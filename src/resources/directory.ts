/** What ids refer to: how to list each sort of object, and how to find one by its id. */
import { listServers } from "../client/account";
import { profile } from "./access/profile";
import { agent } from "./agents/agent";
import { customField } from "./agents/custom-field";
import { group } from "./agents/group";
import { alertAction, listActions } from "./alerts/alert-action";
import { alertCommand, listCommands } from "./alerts/alert-command";
import { alertTemplate, listTemplates } from "./alerts/alert-template";
import { calendar } from "./alerts/calendar";
import { eventFilter } from "./events/event-filter";
import { entriesOf } from "./fields/cells";
import { recordsOf } from "./fields/collections";
import type { Cells, Fields, RefName } from "./fields/field";
import { NO_ID } from "./fields/types";
import { inSession } from "./kind/extended";
import type { Kind } from "./kind/kind";
import { moduleGroup } from "./modules/module-group";
import { identifyModule, listModuleNames } from "./modules/module-reads";
import { listPlugins } from "./modules/plugins";
import { tag } from "./modules/tag";
import { collection } from "./policies/collection";
import type { Found } from "./session/found";
import { inList } from "./session/listed";
import type { Session } from "./session/session";
import { identifyAgent } from "./shared/agent-names";

export interface Directory {
    noun: string;
    list: (session: Session) => Promise<Found[]>;
    /** Asks once per run. Only the names of the result can be relied on. */
    identify: (session: Session, id: string) => Promise<Found | undefined>;
}

function fromList(ref: RefName, noun: string, list: Directory["list"]): Directory {
    return { noun, list, identify: (session, id) => inList(session, ref, id, list) };
}

/** The extension reads some names more exactly than the API's lists do. */
function fromKind(ref: RefName, kind: Kind): Directory {
    return fromList(ref, kind.noun, (session) => inSession(session, kind).find.all(session));
}

async function servers(session: Session): Promise<Found[]> {
    return (await listServers(session.api)).map(({ id, name }) => ({ id, names: [name], cells: { name } }));
}

export const directories: Readonly<Record<RefName, Directory>> = {
    Agent: { noun: agent.noun, list: agent.find.all, identify: identifyAgent },
    AlertAction: fromList("AlertAction", alertAction.noun, listActions),
    AlertCommand: fromList("AlertCommand", alertCommand.noun, listCommands),
    AlertTemplate: fromList("AlertTemplate", alertTemplate.noun, listTemplates),
    Calendar: fromList("Calendar", calendar.noun, calendar.find.all),
    Collection: fromList("Collection", collection.noun, collection.find.all),
    CustomField: fromKind("CustomField", customField),
    EventFilter: fromKind("EventFilter", eventFilter),
    Group: fromList("Group", group.noun, group.find.all),
    Module: { noun: "module", list: listModuleNames, identify: identifyModule },
    ModuleGroup: fromKind("ModuleGroup", moduleGroup),
    Plugin: fromList("Plugin", "plugin", listPlugins),
    Profile: fromList("Profile", profile.noun, profile.find.all),
    Server: fromList("Server", "server", servers),
    Tag: fromKind("Tag", tag),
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
        const ids = typeof value === "object" ? Object.values(value as Record<string, string>) : [cell];
        return ids.filter((id) => id !== NO_ID).map((id) => ({ path, ref, id }));
    });
}
