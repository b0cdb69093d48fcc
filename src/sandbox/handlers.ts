import { agentReadCalls } from "./calls/agent-reads";
import { agentCalls } from "./calls/agents";
import { alertTemplateCalls } from "./calls/alert-templates";
import { alertCalls } from "./calls/alerts";
import { catalogCalls } from "./calls/catalogs";
import { clusterCalls } from "./calls/clusters";
import { consoleCalls } from "./calls/console";
import { downtimeTargetCalls } from "./calls/downtime-targets";
import { downtimeCalls } from "./calls/downtimes";
import { eventFilterCalls } from "./calls/event-filters";
import { eventResponseCalls } from "./calls/event-responses";
import { eventCalls } from "./calls/events";
import { extensionCalls } from "./calls/extension";
import { gisCalls } from "./calls/gis";
import { groupCalls } from "./calls/groups";
import { moduleReadCalls } from "./calls/module-reads";
import { moduleTemplateCalls } from "./calls/module-templates";
import { moduleCalls } from "./calls/modules";
import { monitoringCalls } from "./calls/monitoring";
import { profileCalls } from "./calls/profiles";
import { specialDayCalls } from "./calls/special-days";
import { treeCalls } from "./calls/tree";
import { userCalls } from "./calls/users";
import { assetCalls } from "./policies/assets";
import { memberCalls } from "./policies/members";
import { policyModuleCalls } from "./policies/modules";
import { openSourcePolicyCalls } from "./policies/open-source";
import { policyCalls } from "./policies/policies";
import type { SandboxVersion } from "./types";
import type { Handlers } from "./wire/call";

const EVERYWHERE: Handlers = {
    ...agentReadCalls,
    ...agentCalls,
    ...alertTemplateCalls,
    ...alertCalls,
    ...catalogCalls,
    ...clusterCalls,
    ...consoleCalls,
    ...downtimeTargetCalls,
    ...downtimeCalls,
    ...eventFilterCalls,
    ...eventResponseCalls,
    ...eventCalls,
    ...extensionCalls,
    ...gisCalls,
    ...groupCalls,
    ...moduleReadCalls,
    ...moduleCalls,
    ...monitoringCalls,
    ...profileCalls,
    ...specialDayCalls,
    ...treeCalls,
    ...userCalls,
};
const OPEN_SOURCE: Handlers = { ...EVERYWHERE, ...openSourcePolicyCalls };
const ENTERPRISE: Handlers = { ...OPEN_SOURCE, ...policyCalls, ...policyModuleCalls, ...memberCalls, ...assetCalls };

/** The calls that each version knows. 8.0NG's schema has no table of module templates. */
export const HANDLERS: Record<SandboxVersion, Handlers> = {
    "772": { ...OPEN_SOURCE, ...moduleTemplateCalls },
    "776": { ...OPEN_SOURCE, ...moduleTemplateCalls },
    open: { ...EVERYWHERE, ...moduleTemplateCalls },
    enterprise: { ...ENTERPRISE, ...moduleTemplateCalls },
    "800": ENTERPRISE,
};
