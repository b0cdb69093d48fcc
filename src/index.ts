/** Pandora FMS monitoring as code. */
export { Provider, type ProviderArgs } from "./pulumi/console-provider";
export * from "./pulumi/generated";
export * from "./pulumi/lookup-types";
export * from "./pulumi/lookups";
export { PortablePolicy, type PortablePolicyArgs } from "./pulumi/portable-policy";
