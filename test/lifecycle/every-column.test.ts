/**
 * Changes each configuration column of a declared object by hand, and expects `drift --unmanaged` to report the object.
 * The columns come from the database. Those that go unreported must be the ones that docs/round-trip.md lists.
 */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/root";
import { neverRead } from "../../scripts/round-trip/never-read";
import { configurationOf, type Part, SUBJECTS, type Table } from "../../scripts/round-trip/tables";
import { Store } from "../../src/sandbox/store/store";
import type { Row, Values } from "../support/database";
import { created, type Inputs, type Managed } from "../support/managed";
import { driftOf, muteProgress } from "../support/reports";
import { useWorld } from "../support/world";

/** The table under "What `drift` does not see", as `table.column`. A part's table alone stands for adding a row to it. */
function documented(): string[] {
    const page = readFileSync(join(ROOT, "docs/round-trip.md"), "utf8");
    const section = page.split("## What `drift` does not see")[1]!.split("\n## ")[0]!;
    return [...section.matchAll(/^\| `(\w+)` \|([^|]*)\|/gm)].flatMap(([, table, columns]) => {
        const names = [...columns!.matchAll(/`(\w+)`/g)].map(([, column]) => `${table}.${column}`);
        return names.length > 0 ? names : [table!];
    });
}

/** Values for the columns in which a number means nothing. The first that differs from the present one is taken. */
const SPECIAL: Record<string, string[]> = {
    cps: ["-1", "0"],
    cron_interval: ["0 3 * * *"],
    cron_interval_from: ["5 3 * * *"],
    cron_interval_to: ["5 4 * * *"],
    macros: ['{"1":{"macro":"_field1_","desc":"Host","help":"","value":"edited","hide":""}}'],
    module_macros: [btoa('{"_owner_":"ops"}')],
    disabled_types_event: ['{"going_unknown":1}', '{"going_unknown":0}'],
    schedule: ['{"monday":[{"start":"08:00:00","end":"12:00:00"}]}'],
    fields_descriptions: ['["edited"]'],
    fields_values: ['["1,Low;2,High"]'],
    fields_hidden: ['["1"]'],
    wizard_level: ["advanced"],
    type: ["warning"],
    time_window: ["today", "one_day"],
    math_function: ["sum", "avg"],
    condition: ["lower", "greater"],
    time_from: ["08:00:00"],
    time_to: ["18:00:00"],
    periodically_time_from: ["00:30:00"],
    periodically_time_to: ["05:30:00"],
    type_downtime: ["disable_agents"],
    type_execution: ["once", "periodically"],
    type_periodicity: ["weekly", "monthly"],
    custom_string_1: ["DES", "AES"],
    custom_string_3: ["authNoPriv"],
    plugin_parameter: ["MD5"],
    id_modulo: ["5"],
};

/** A change by hand. It gives the function that undoes it. */
interface Edit {
    column: string;
    make(): Promise<() => Promise<unknown>>;
}

describe("drift --unmanaged, with the extension @full", () => {
    const world = useWorld({ extension: true });
    muteProgress();
    /** For each table that a column refers to, the id of a row that nothing uses. */
    const spare: Record<string, string> = {};

    before(async () => {
        const { db } = world;
        const named = (table: string, values: Values = {}) => db.insert(table, { name: world.name(), ...values });
        spare.tgrupo = await world.group();
        spare.tagente = await world.agent();
        spare.tagente_modulo = await world.module(spare.tagente);
        spare.talert_templates = await world.template();
        spare.talert_actions = await named("talert_actions", { id_alert_command: 1 });
        spare.tplugin = await world.plugin();
        const plain = "talert_commands talert_calendar tconfig_os tmodule_group tcategory ttag tperfil";
        for (const table of [...plain.split(" "), "tagent_custom_fields"]) spare[table] = await named(table);
        spare.taddress = await db.insert("taddress", { ip: "192.0.2.99" });
    });
    after(async () => {
        if (spare.taddress) await world.db.remove("taddress", { id_a: spare.taddress });
        if (spare.tcategory) await world.db.remove("tcategory", { id: spare.tcategory });
    });

    /** One resource for each class, and for each variant that uses other columns. None refers to another. */
    async function declare(): Promise<[table: string, resource: Managed][]> {
        const { db } = world;
        const groupId = await world.group();
        const agentId = await world.agent({ id_grupo: groupId, direccion: "192.0.2.1" });
        const moduleId = await world.module(agentId);
        const module = (kind: string, inputs: Inputs) => ["tagente_modulo", kind, { agentId, ...inputs }] as const;
        const template = (inputs: Inputs) => ["talert_templates", "AlertTemplate", inputs] as const;
        const downtime = (inputs: Inputs) => ["tplanned_downtime", "Downtime", inputs] as const;
        const quiet = { type: "quiet", moduleIds: [await world.module(await world.agent())] };
        const agents = { type: "disable_agents_alerts", agentIds: [await world.agent()] };
        const hours = { from: "02:00", to: "02:10" };
        const complex = { aggregate: "max", comparison: "equal", period: "thisWeek" };
        const actions = [{ actionId: 1 }];
        const oid = ".1.3.6.1.2.1.1.3.0";
        const passwords = { authPassword: "password-1", privacyPassword: "password-2" };
        const hasWebTypes = await world.row("ttipo_modulo", { nombre: "web_proc" });
        const hasComplex = "math_function" in (await db.select("talert_templates"))[0]!;
        const all: (readonly [table: string, kind: string, inputs: Inputs])[] = [
            ["tagente", "Agent", { groupId, address: "192.0.2.2", cascadeProtection: true }],
            module("NetworkModule", { type: "remote_icmp" }),
            module("NetworkModule", { type: "remote_tcp_proc", port: 80 }),
            module("DataModule", {}),
            module("SnmpModule", { oid, community: "public" }),
            module("SnmpModule", { oid, version: "3", user: "monitor", ...passwords }),
            module("PluginModule", { type: "generic_data", pluginId: await world.plugin() }),
            module("WmiModule", { query: "SELECT Name FROM Win32_ComputerSystem" }),
            ...(hasWebTypes ? [module("WebModule", { script: "task_begin\nget http://192.0.2.1/\ntask_end" })] : []),
            ["talert_template_modules", "ModuleAlert", { moduleId, templateId: await world.template(), actions }],
            template({ type: "max_min", min: 5, max: 50 }),
            template({ type: "regex", pattern: "down" }),
            ...(hasComplex ? [template({ type: "complex", value: 5, ...complex })] : []),
            ["talert_actions", "AlertAction", { commandId: 1 }],
            ["talert_commands", "AlertCommand", { command: "/bin/true" }],
            ["tplugin", "Plugin", { command: "/bin/true" }],
            downtime({ start: "2036-01-15T22:00:00Z", end: "2036-01-16T02:00:00Z", ...quiet }),
            downtime({ repeat: "weekly", days: ["sunday"], ...hours, ...quiet }),
            downtime({ repeat: "monthly", firstDay: 3, lastDay: 9, ...hours, ...quiet }),
            downtime({ repeat: "cron", startCron: "0 3 * * *", endCron: "0 4 * * *", ...agents }),
            ["tusuario_perfil", "User", { password: "Password-1", grants: [{ profileId: 1, groupId }] }],
        ];
        const resources: [string, Managed][] = [];
        for (const [table, kind, inputs] of all) {
            const name = kind === "ModuleAlert" ? {} : { name: world.name() };
            resources.push([table, await created(world, kind, { ...name, ...inputs })]);
        }
        return resources;
    }

    function otherValue(table: Table, column: string, row: Row): string {
        const now = row[column] ?? "";
        const target = table.references?.[column];
        if (target) return spare[target]!;
        if (SPECIAL[column]) return SPECIAL[column].find((value) => value !== now)!;
        if (now.startsWith(world.target.prefix)) return world.name();
        return now === "1" ? "0" : /^[\d.]+$/.test(now) && Number(now) >= 0 ? String(Number(now) + 1) : "1";
    }

    function editsOfRow(table: Table, row: Row, unread: string[] = []): Edit[] {
        const columns = configurationOf(table, Object.keys(row)).filter((column) => !unread.includes(column));
        return columns.map((column) => ({
            column: `${table.name}.${column}`,
            async make() {
                const where = table.key ? { [table.key]: row[table.key]! } : row;
                const edited = { [column]: otherValue(table, column, row) };
                assert.equal(await world.db.update(table.name, where, edited), 1, `${table.name}.${column}`);
                const after = table.key ? where : { ...row, ...edited };
                return () => world.db.update(table.name, after, { [column]: row[column]! });
            },
        }));
    }

    async function editsOfPart(part: Part, id: string): Promise<Edit[]> {
        const [existing] = await world.db.select(part.name, { [part.owner]: id });
        const references = Object.entries(part.references ?? {}).map(([column, table]) => [column, spare[table]]);
        const added = { [part.owner]: id, ...Object.fromEntries(references) };
        const text = part.name === "tagent_custom_data" ? { description: "edited" } : {};
        const addition: Edit = {
            column: part.name,
            async make() {
                await world.db.insert(part.name, { ...added, ...text });
                return () => world.db.remove(part.name, added);
            },
        };
        return [addition, ...(existing ? editsOfRow(part, existing) : [])];
    }

    async function editsOf(table: string, { id }: Managed): Promise<Edit[]> {
        const subject = SUBJECTS.find(({ name }) => name === table)!;
        const row = (await world.row(table, { [table === "tusuario_perfil" ? "id_usuario" : subject.key]: id! }))!;
        const unread = neverRead(table, row as Record<string, string>, true);
        const parts = (subject.parts ?? []).filter(({ name }) => !unread.includes(name));
        const ofParts = await Promise.all(parts.map((part) => editsOfPart(part, id!)));
        return [...editsOfRow(subject, row, unread), ...ofParts.flat()];
    }

    it("reports a change by hand to any configuration column but the documented ones", async function () {
        this.timeout(300_000);
        const declared = await declare();
        assert.deepEqual(new Set(declared.map(([table]) => table)), new Set(SUBJECTS.map(({ name }) => name)));
        const resources = declared.map(([, resource]) => resource);
        const reported = async () => {
            const { drifted, omitted, unmanaged } = await driftOf(world, resources, { unmanaged: true });
            // A safe mode is a column of its agent, which is the first resource, but a class of its own.
            const safeModes = unmanaged.filter(({ kind, id }) => kind === "AgentSafeMode" && id === resources[0]!.id);
            return [...drifted, ...omitted, ...safeModes.map((one) => ({ ...one, urn: "urn0" }))];
        };
        assert.deepEqual(await reported(), []);

        const edits = await Promise.all(declared.map(([table, resource]) => editsOf(table, resource)));
        const unseen = new Map<string, Set<string>>();
        // One report serves for one change to each resource.
        for (let turn = 0; edits.some((list) => list[turn]); turn++) {
            const undo = await Promise.all(edits.map((list) => list[turn]?.make()));
            const urns = (await reported()).map(({ urn }) => urn);
            for (const [at, { kind }] of resources.entries()) {
                const column = edits[at]![turn]?.column;
                if (!column) assert.ok(!urns.includes(`urn${at}`), `${kind} is reported, though it was not changed`);
                else if (!urns.includes(`urn${at}`)) unseen.set(column, (unseen.get(column) ?? new Set()).add(kind));
                await undo[at]?.();
            }
        }
        assert.deepEqual(await reported(), []);

        const listed = documented();
        // The docs say in one sentence that the columns which 8.0NG adds are not seen.
        const older = new Store("776");
        const isNew = (column: string) =>
            world.target.version === "800" && !older.has(...(column.split(".") as [string, string]));
        const undocumented = [...unseen].filter(([column]) => !listed.includes(column) && !isNew(column));
        assert.deepEqual(
            undocumented.map(([column, kinds]) => `${column} of ${[...kinds].join(", ")}`),
            [],
        );
        // The list also has columns that only some releases have.
        const tried = new Set(edits.flat().map(({ column }) => column));
        assert.deepEqual(
            listed.filter((column) => tried.has(column) && !unseen.has(column)),
            [],
            "drift reports these, so the docs must not list them",
        );
    });
});
