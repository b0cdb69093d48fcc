// Generated from src/resources by `npm run generate`. Do not edit.
import type { NetworkModuleArgs } from "./NetworkModule";
import type { DataModuleArgs } from "./DataModule";
import type { PluginModuleArgs } from "./PluginModule";
import type { SnmpModuleArgs } from "./SnmpModule";
import type { WmiModuleArgs } from "./WmiModule";
import type { WebModuleArgs } from "./WebModule";

export * from "./objects";

/** A module of a `Policy`: a `kind`, and the inputs of that class. */
export type PolicyModule =
    | ({ kind: "network" } & Omit<
          NetworkModuleArgs,
          | "agentId"
          | "adopt"
          | "tagIds"
          | "ignoreUnknown"
          | "escalateAfter"
          | "unit"
          | "instructions"
          | "schedule"
          | "timeout"
          | "retries"
          | "quiet"
          | "category"
          | "parentId"
          | "dynamicThresholds"
          | "anomalyDetection"
          | "expect"
      >)
    | ({ kind: "data" } & Omit<
          DataModuleArgs,
          | "agentId"
          | "adopt"
          | "tagIds"
          | "ignoreUnknown"
          | "escalateAfter"
          | "unit"
          | "instructions"
          | "schedule"
          | "timeout"
          | "retries"
          | "quiet"
          | "category"
          | "parentId"
          | "dynamicThresholds"
          | "anomalyDetection"
          | "expect"
      >)
    | ({ kind: "plugin" } & Omit<
          PluginModuleArgs,
          | "agentId"
          | "adopt"
          | "tagIds"
          | "ignoreUnknown"
          | "escalateAfter"
          | "unit"
          | "instructions"
          | "schedule"
          | "timeout"
          | "retries"
          | "quiet"
          | "category"
          | "parentId"
          | "dynamicThresholds"
          | "anomalyDetection"
          | "expect"
      >)
    | ({ kind: "snmp" } & Omit<
          SnmpModuleArgs,
          | "agentId"
          | "adopt"
          | "tagIds"
          | "ignoreUnknown"
          | "escalateAfter"
          | "unit"
          | "instructions"
          | "schedule"
          | "timeout"
          | "retries"
          | "quiet"
          | "category"
          | "parentId"
          | "dynamicThresholds"
          | "anomalyDetection"
          | "expect"
      >);

export interface PortableParent {
    /** The key of the policy's module that this one is listed under, in place of `parentId`. Needs the console extension. */
    parent?: string;
}

/** A module of a `PortablePolicy`: a `kind`, and the inputs of that class. */
export type PortableModule = (
    | ({ kind: "network" } & Omit<NetworkModuleArgs, "agentId" | "adopt">)
    | ({ kind: "data" } & Omit<DataModuleArgs, "agentId" | "adopt">)
    | ({ kind: "plugin" } & Omit<PluginModuleArgs, "agentId" | "adopt">)
    | ({ kind: "snmp" } & Omit<SnmpModuleArgs, "agentId" | "adopt">)
    | ({ kind: "wmi" } & Omit<WmiModuleArgs, "agentId" | "adopt">)
    | ({ kind: "web" } & Omit<WebModuleArgs, "agentId" | "adopt">)
) &
    PortableParent;

/** The inputs that one agent of a `PortablePolicy` has otherwise. */
export type PortableOverride = (
    | Partial<Omit<NetworkModuleArgs, "agentId" | "adopt">>
    | Partial<Omit<DataModuleArgs, "agentId" | "adopt">>
    | Partial<Omit<PluginModuleArgs, "agentId" | "adopt">>
    | Partial<Omit<SnmpModuleArgs, "agentId" | "adopt">>
    | Partial<Omit<WmiModuleArgs, "agentId" | "adopt">>
    | Partial<Omit<WebModuleArgs, "agentId" | "adopt">>
) &
    PortableParent;
