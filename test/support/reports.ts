/** The reports of `drift`, for resources that no engine has deployed. */
import { compare } from "../../src/cli/drift/compare";
import type { Managed } from "./managed";
import type { World } from "./world";

export function driftOf(world: World, all: Managed[], { unmanaged = false, extension = world.extension } = {}) {
    const resources = all.map(({ kind, id, outs }, at) => ({
        urn: `urn${at}`,
        id: id!,
        kind,
        provider: "p",
        outputs: outs,
        secret: [],
        encrypted: [],
        ignoreChanges: [],
    }));
    const config = { url: world.proxy.url, token: world.target.token, extension };
    return compare({ resources, providers: new Map(), interrupted: 0, config }, unmanaged);
}

/** Progress goes to stderr, and would clutter the tests' output. */
export function muteProgress() {
    const { write } = process.stderr;
    beforeEach(() => void (process.stderr.write = () => true));
    afterEach(() => void (process.stderr.write = write));
}
