import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { HANDLERS } from "./handlers";
import { workQueue } from "./policies/apply";
import { isEnterprise } from "./releases";
import { CREDENTIALS, seed } from "./seed";
import { Store } from "./store/store";
import type { ExtensionState, PolicyQueue, Sandbox, SandboxOptions, SandboxVersion } from "./types";
import { apiServer, CONSOLE_PATH } from "./wire/server";

export type {
    ExtensionState,
    PolicyQueue,
    Row,
    Sandbox,
    SandboxDatabase,
    SandboxExtension,
    SandboxOptions,
    SandboxVersion,
    Values,
} from "./types";

export const SANDBOX_VERSIONS: readonly SandboxVersion[] = ["772", "776", "open", "enterprise", "800"];
const EXTENSION_STATES: readonly ExtensionState[] = ["installed", "absent", "disabled", "older"];

/**
 * Starts a stand-in Pandora FMS console on loopback. It holds the stock objects of a fresh installation, keeps
 * everything in memory, and has the faults of the version it stands in for.
 *
 * @example
 * const sandbox = await startSandbox({ as: "open" });
 * await stack.up(); // with sandbox.env in the environment
 * assert.equal(sandbox.db.select("tagente", { nombre: "web1" }).length, 1);
 * await sandbox.close();
 */
export async function startSandbox(options: SandboxOptions = {}): Promise<Sandbox> {
    const { as: version = "776", port = 0, authDelay = 0, extension: state = "installed" } = options;
    if (!SANDBOX_VERSIONS.includes(version)) {
        throw new Error(`The sandbox cannot stand in for "${version}". Choose from ${SANDBOX_VERSIONS.join(", ")}.`);
    }
    if (!EXTENSION_STATES.includes(state)) {
        throw new Error(`The sandbox's extension cannot be "${state}". Choose from ${EXTENSION_STATES.join(", ")}.`);
    }
    const extension = { state };
    const release = version === "enterprise" ? "776" : version;
    const db = new Store(release);
    seed(db, release);

    const calls: Sandbox["calls"] = [];
    const server = apiServer({ version, release, db, extension, calls, authDelay, handlers: HANDLERS[version] });
    await once(server.listen(port, "127.0.0.1"), "listening");
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${CONSOLE_PATH}`;
    const policyQueue: PolicyQueue = { running: true, delay: 20, dropsMarkedAgents: true };
    const stopQueue = isEnterprise(version) ? workQueue(db, policyQueue) : undefined;

    return {
        url,
        ...CREDENTIALS,
        env: { PANDORA_URL: url, PANDORA_TOKEN: CREDENTIALS.token },
        db: {
            select: (table, where) => db.all(table, where).map((row) => ({ ...row })),
            insert: (table, row) => db.insert(table, row),
            update: (table, where, values) => db.update(table, where, values),
            remove: (table, where) => db.remove(table, where),
        },
        calls,
        policyQueue,
        extension,
        close: () =>
            new Promise((resolve) => {
                stopQueue?.();
                server.close(() => resolve());
                server.closeAllConnections();
            }),
    };
}
