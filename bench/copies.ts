/**
 * Makes a large estate quickly. The engine deploys one agent with its modules and alerts. Its rows are then copied in
 * the database, and its resources in the stack's state, under new ids. A measurement expects no change, so it fails
 * unless the copies are what a deployment would have left.
 */
import { closeSync, openSync, writeSync } from "node:fs";
import { join } from "node:path";
import { type Stack, succeeded } from "../scripts/engine/stack";
import type { Row } from "../src/sandbox";
import type { Database } from "./database";
import type { Workbench } from "./workbench";

interface Resource {
    urn: string;
    id: string;
}

interface Exported {
    deployment: { resources: Resource[] };
}

/** The tables to copy. Each has its key, and then the columns that hold the ids of the tables before it. */
const TABLES: [table: string, key: string, references: Record<string, string>][] = [
    ["tagente", "id_agente", {}],
    ["tagente_modulo", "id_agente_modulo", { id_agente: "tagente" }],
    ["tagente_estado", "id_agente_estado", { id_agente: "tagente", id_agente_modulo: "tagente_modulo" }],
    ["talert_template_modules", "id", { id_agent_module: "tagente_modulo" }],
    ["talert_template_module_actions", "id", { id_alert_template_module: "talert_template_modules" }],
];

/** The table of each resource that is copied, by the first word of its name. An input names it too: `agentId`. */
const TABLE_OF: Record<string, string> = {
    agent: "tagente",
    module: "tagente_modulo",
    alert: "talert_template_modules",
};
const COPIED = /::(agent|module|alert)-0\b/;

async function exportOf(stack: Stack): Promise<Exported> {
    return JSON.parse(succeeded(await stack.pulumi(["stack", "export", "--show-secrets"])).stdout) as Exported;
}

export class Copies {
    private readonly originals = new Map<string, Row[]>();
    /** For each table, how far apart the ids of two copies are. The originals are its last rows. */
    private readonly strides = new Map<string, number>();
    private readonly states = new Map<Stack, Exported>();
    private agents = 1;

    private constructor(
        private readonly bench: Workbench,
        private readonly database: Database,
    ) {}

    /** Deploys the stacks, whose program declares one agent. The first is this package's, and any other the floor's. */
    static async of(bench: Workbench, stacks: [Stack, ...Stack[]]): Promise<Copies> {
        if (!bench.database)
            throw new Error("Set PANDORA_TEST_DB to the console's database, as mysql://user:password@host/name.");
        const copies = new Copies(bench, bench.database);
        for (const stack of stacks) {
            succeeded(await stack.up());
            copies.states.set(stack, await exportOf(stack));
        }
        const agent = copies.states.get(stacks[0])?.deployment.resources.find(({ urn }) => urn.endsWith("::agent-0"));
        await copies.readOriginals(agent?.id ?? "");
        return copies;
    }

    private async readOriginals(agentId: string): Promise<void> {
        const ids = new Map([["tagente", [agentId]]]);
        for (const [table, key, references] of TABLES) {
            const [column, owner] = Object.entries(references)[0] ?? [key, table];
            const rows = await this.database.select(table, column, ids.get(owner) ?? []);
            if (
                rows.length === 0 ||
                rows.some(({ nombre }) => table === "tagente" && nombre !== `${this.bench.prefix}-0`)
            )
                throw new Error("PANDORA_TEST_DB is not the database of the console in PANDORA_URL.");
            const own = rows.map((row) => Number(row[key]));
            ids.set(table, own.map(String));
            this.originals.set(table, rows);
            this.strides.set(table, Math.max(...own) - Math.min(...own) + 1);
        }
    }

    private idIn(copy: number, table: string | undefined, id: unknown): string {
        return String(Number(id) + copy * (this.strides.get(table ?? "") ?? NaN));
    }

    /** Brings the console and each stack to this many agents. */
    async growTo(agents: number): Promise<void> {
        const added = Array.from({ length: agents - this.agents }, (_, at) => this.agents + at);
        for (const [table, key, references] of TABLES) {
            const numbered = Object.entries({ ...references, [key]: table });
            const rows = added.flatMap((copy) =>
                (this.originals.get(table) ?? []).map((original) => {
                    const row = { ...original };
                    if (table === "tagente") row.nombre = `${this.bench.prefix}-${copy}`;
                    for (const [column, of] of numbered) row[column] = this.idIn(copy, of, original[column]);
                    return row;
                }),
            );
            await this.database.insert(table, rows);
            const ids = rows.map((row) => row[key] ?? "");
            this.bench.beforeClearing(() => this.database.remove(table, key, ids));
        }
        this.agents = agents;
        for (const [stack, state] of this.states) await this.import(stack, state);
    }

    private resourceIn(copy: number, resource: Resource): string {
        const { prefix } = this.bench;
        const table = TABLE_OF[COPIED.exec(resource.urn)?.[1] ?? ""];
        return JSON.stringify({ ...resource, id: this.idIn(copy, table, resource.id) })
            .replace(new RegExp(COPIED, "g"), `::$1-${copy}`)
            .replace(/"(agent|module)Id":"(\d+)"/g, (_, of, id) => `"${of}Id":"${this.idIn(copy, TABLE_OF[of], id)}"`)
            .replaceAll(`"${prefix}-0"`, `"${prefix}-${copy}"`);
    }

    /** The file is written in parts, since it can be longer than a string may be. */
    private async import(stack: Stack, state: Exported): Promise<void> {
        const { resources } = state.deployment;
        const originals = resources.filter(({ urn }) => COPIED.test(urn));
        const marked = { ...state, deployment: { ...state.deployment, resources: [...resources, "copies"] } };
        const [head = "", tail = ""] = JSON.stringify(marked).split(',"copies"');
        const file = openSync(join(this.bench.dir, "state.json"), "w");
        writeSync(file, head);
        for (let copy = 1; copy < this.agents; copy++)
            writeSync(file, originals.map((resource) => `,${this.resourceIn(copy, resource)}`).join(""));
        writeSync(file, tail);
        closeSync(file);
        succeeded(await stack.pulumi(["stack", "import", "--file", "state.json"]));
    }
}
