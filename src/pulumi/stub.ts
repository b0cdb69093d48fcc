/**
 * What Pulumi serializes into every resource's state, and runs from there on refresh and destroy. It only loads the
 * installed package, so state holds no code, credential or path, and an upgrade also mends old stacks.
 *
 * Stored stacks call `load(kind, config)` of `pulumi-pandorafms/provider` for good. Its size sets the speed of a
 * first `up`, and it must be synchronous, or parallel calls overtake it.
 */
import type * as pulumi from "@pulumi/pulumi";

/* eslint-disable @typescript-eslint/no-require-imports, @typescript-eslint/explicit-function-return-type */
// prettier-ignore
const configure = function (this: { kind: string }, r: pulumi.dynamic.ConfigureRequest) { Object.assign(this, require("module").createRequire(process.cwd() + "/")("pulumi-pandorafms/provider").load(this.kind, r.config)); };
/* eslint-enable */

const stubs = new Map<string, object>();

/** One object per kind, since Pulumi caches serialization by identity. */
export function stubFor(kind: string): pulumi.dynamic.ResourceProvider {
    if (!stubs.has(kind)) stubs.set(kind, { kind, configure });
    return stubs.get(kind) as pulumi.dynamic.ResourceProvider;
}
