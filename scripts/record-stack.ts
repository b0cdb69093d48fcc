/**
 * Records the fixture of a new state format: `ts-node scripts/record-stack.ts test/fixtures/format-N`.
 * It deploys that folder's index.js to the sandbox, and saves the exported stack and the console's rows beside it.
 * For state that only a change leaves, it first deploys a before.js. A folder whose name ends in "extension" is
 * deployed with that setting on.
 */
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { startSandbox } from "../src/sandbox";
import { Stack, succeeded } from "./engine/stack";
import { ROOT } from "./root";

/** Each table after those that it refers to. */
const TABLES = `tgrupo ttag tmodule_group tagent_custom_fields talert_commands talert_actions talert_calendar
    talert_templates talert_special_days tplugin tcategory tagente tagent_custom_data
    tgis_data_status tagente_modulo tagente_estado ttag_module talert_template_modules
    talert_template_module_actions tplanned_downtime tplanned_downtime_agents tplanned_downtime_modules tevent_response
    tevent_filter tperfil tusuario tusuario_perfil tcollection tmodule_inventory tpolicies tpolicy_modules
    tpolicy_agents tpolicy_plugins tpolicy_collections tpolicy_alerts tpolicy_alerts_actions`.split(/\s+/);

async function main(folder = ""): Promise<void> {
    if (existsSync(join(folder, "stack.json")))
        throw new Error(`${folder} is recorded already, and must stay as it is.`);
    mkdirSync(join(ROOT, ".cache"), { recursive: true });
    const project = mkdtempSync(join(ROOT, ".cache", "record-"));
    const sandbox = await startSandbox({ as: "enterprise" });
    try {
        writeFileSync(join(project, "Pulumi.yaml"), "name: test\nruntime: nodejs\nmain: index.js\n");
        const stock = TABLES.map((table) => sandbox.db.select(table).length);
        const stack = await Stack.open(project, "test", join(project, "home"), {
            ...sandbox.env,
            PANDORA_EXTENSION: String(folder.endsWith("extension")),
            PULUMI_CONFIG_PASSPHRASE: "",
        });
        for (const program of ["before.js", "index.js"].filter((name) => existsSync(join(folder, name)))) {
            copyFileSync(join(folder, program), join(project, "index.js"));
            succeeded(await stack.up());
        }
        // The positions in the source are paths of this machine.
        const portable = (key: string, value: unknown): unknown =>
            ["sourcePosition", "stackTrace", "metadata"].includes(key) ? undefined : value;
        const exported: unknown = JSON.parse(succeeded(await stack.pulumi(["stack", "export"])).stdout, portable);
        const rows = TABLES.map((table, at) => [table, sandbox.db.select(table).slice(stock[at])]);
        writeFileSync(join(folder, "stack.json"), `${JSON.stringify(exported, undefined, 1)}\n`);
        writeFileSync(
            join(folder, "console.json"),
            `{\n${rows.map(([t, r]) => `"${t}": ${JSON.stringify(r)}`).join(",\n")}\n}\n`,
        );
    } finally {
        await sandbox.close();
        rmSync(project, { recursive: true, force: true });
    }
}

void main(process.argv[2]);
