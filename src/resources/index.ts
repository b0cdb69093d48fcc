/** Every kind. One that refers to another comes after it, which is the order of generated programs and of the docs. */
import { profile } from "./access/profile";
import { user } from "./access/user";
import { agent } from "./agents/agent";
import { agentPosition } from "./agents/agent-position";
import { agentSafeMode } from "./agents/agent-safe-mode";
import { customField } from "./agents/custom-field";
import { group } from "./agents/group";
import { alertAction } from "./alerts/alert-action";
import { alertCommand } from "./alerts/alert-command";
import { alertTemplate } from "./alerts/alert-template";
import { calendar } from "./alerts/calendar";
import { downtime } from "./alerts/downtime";
import { moduleAlert } from "./alerts/module-alert";
import { specialDay } from "./alerts/special-day";
import { eventFilter } from "./events/event-filter";
import { eventResponse } from "./events/event-response";
import type { Kind } from "./kind/kind";
import { webModule, wmiModule } from "./modules/converted-modules";
import { dataModule, networkModule, pluginModule, snmpModule } from "./modules/module";
import { moduleGroup } from "./modules/module-group";
import { plugin } from "./modules/plugin";
import { tag } from "./modules/tag";
import { collection } from "./policies/collection";
import { inventoryModule } from "./policies/inventory-module";
import { policy } from "./policies/policy";

export const kinds: readonly Kind[] = [
    ...[group, tag, moduleGroup, customField, plugin, alertCommand, alertAction, calendar, alertTemplate, specialDay],
    ...[
        agent,
        agentPosition,
        networkModule,
        dataModule,
        pluginModule,
        snmpModule,
        wmiModule,
        webModule,
        agentSafeMode,
        moduleAlert,
        downtime,
    ],
    ...[eventResponse, eventFilter, profile, user, collection, inventoryModule, policy],
];

const byName = new Map(kinds.map((kind) => [kind.name, kind]));

export function kindNamed(name: string): Kind | undefined {
    return byName.get(name);
}
