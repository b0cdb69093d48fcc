import { assetCalls } from "../policies/assets";
import { memberCalls } from "../policies/members";
import { policyModuleCalls } from "../policies/modules";
import { openSourcePolicyCalls } from "../policies/open-source";
import { policyCalls } from "../policies/policies";
import type { SandboxVersion } from "../types";
import type { Handlers } from "../wire/call";
import { agentReadCalls } from "./agent-reads";
import { agentCalls } from "./agents";
import { alertTemplateCalls } from "./alert-templates";
import { alertCalls } from "./alerts";
import { catalogCalls } from "./catalogs";
import { clusterCalls } from "./clusters";
import { consoleCalls } from "./console";
import { downtimeTargetCalls } from "./downtime-targets";
import { downtimeCalls } from "./downtimes";
import { eventFilterCalls } from "./event-filters";
import { eventResponseCalls } from "./event-responses";
import { eventCalls } from "./events";
import { gisCalls } from "./gis";
import { groupCalls } from "./groups";
import { moduleReadCalls } from "./module-reads";
import { moduleTemplateCalls } from "./module-templates";
import { moduleCalls } from "./modules";
import { monitoringCalls } from "./monitoring";
import { profileCalls } from "./profiles";
import { specialDayCalls } from "./special-days";
import { treeCalls } from "./tree";
import { userCalls } from "./users";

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
    ...gisCalls,
    ...groupCalls,
    ...moduleReadCalls,
    ...moduleTemplateCalls,
    ...moduleCalls,
    ...monitoringCalls,
    ...profileCalls,
    ...specialDayCalls,
    ...treeCalls,
    ...userCalls,
};
const OPEN_SOURCE: Handlers = { ...EVERYWHERE, ...openSourcePolicyCalls };

/** The calls that each version knows. */
export const HANDLERS: Record<SandboxVersion, Handlers> = {
    "772": OPEN_SOURCE,
    "776": OPEN_SOURCE,
    open: EVERYWHERE,
    enterprise: { ...OPEN_SOURCE, ...policyCalls, ...policyModuleCalls, ...memberCalls, ...assetCalls },
};
