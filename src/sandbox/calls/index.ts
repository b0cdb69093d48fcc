import type { SandboxVersion } from "../types";
import type { Handlers } from "../wire/call";
import { agentReadCalls } from "./agent-reads";
import { agentCalls } from "./agents";
import { consoleCalls } from "./console";
import { groupCalls } from "./groups";
import { moduleReadCalls } from "./module-reads";
import { moduleCalls } from "./modules";
import { treeCalls } from "./tree";

const EVERYWHERE: Handlers = {
    ...consoleCalls,
    ...groupCalls,
    ...agentCalls,
    ...agentReadCalls,
    ...moduleCalls,
    ...moduleReadCalls,
    ...treeCalls,
};

/** The calls that a version knows. */
export function handlersFor(version: SandboxVersion): Handlers {
    return version ? EVERYWHERE : {};
}
