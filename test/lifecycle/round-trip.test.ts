/** The comparison behind `npm run round-trip`, on two sandboxes that hold the same objects under different ids. */
import assert from "node:assert/strict";
import { compare, report } from "../../scripts/round-trip/compare";
import { objectsIn } from "../../scripts/round-trip/objects";
import { configurationOf, SUBJECTS } from "../../scripts/round-trip/tables";
import { type Sandbox, type SandboxDatabase, startSandbox, type Values } from "../../src/sandbox";

/** One object of each subject, with a row in each table of parts. Gives each table's row. */
function fill(db: SandboxDatabase, firstId: number): Record<string, Values> {
    const rows: Record<string, Values> = {};
    let id = firstId;
    const add = (table: string, key: string | undefined, row: Values) => {
        const own = key ? { [key]: ++id } : row;
        db.insert(table, { ...row, ...own });
        rows[table] = own;
        return id;
    };
    const id_grupo = add("tgrupo", "id_grupo", { nombre: "Shop" });
    const id_tag = add("ttag", "id_tag", { name: "payments" });
    const id_agent = add("tagente", "id_agente", { nombre: "web1", id_grupo, id_os: 1 });
    add("tagent_custom_data", undefined, { id_agent, id_field: 1, description: "SN-1" });
    add("tagent_secondary_group", "id", { id_agent, id_group: id_grupo });
    add("taddress_agent", "id_ag", { id_agent, id_a: add("taddress", "id_a", { ip: "192.0.2.2" }) });
    add("tplugin", "id", { name: "Queue" });
    const check = { id_agente: id_agent, nombre: "HTTP", id_modulo: 2, id_tipo_modulo: 9, tcp_port: 80 };
    const id_agent_module = add("tagente_modulo", "id_agente_modulo", check);
    add("ttag_module", undefined, { id_tag, id_agente_modulo: id_agent_module });
    const id_alert_command = add("talert_commands", "id", { name: "Post" });
    const id_alert_action = add("talert_actions", "id", { name: "Chat", id_alert_command });
    const id_alert_template = add("talert_templates", "id", { name: "Down", type: "critical", id_alert_action });
    const alert = add("talert_template_modules", "id", { id_agent_module, id_alert_template });
    add("talert_template_module_actions", "id", { id_alert_template_module: alert, id_alert_action });
    const id_downtime = add("tplanned_downtime", "id", { name: "Move", type_downtime: "quiet" });
    add("tplanned_downtime_agents", "id", { id_downtime, id_agent });
    add("tplanned_downtime_modules", "id", { id_downtime, id_agent, id_agent_module });
    add("tusuario_perfil", "id_up", { id_usuario: "ana", id_perfil: 1, id_grupo, tags: `1,${id_tag}` });
    return rows;
}

describe("the comparison of two consoles", () => {
    const sides: { sandbox: Sandbox; rows: Record<string, Values> }[] = [];
    before(async () => {
        for (const firstId of [50, 80]) {
            const sandbox = await startSandbox();
            sides.push({ sandbox, rows: fill(sandbox.db, firstId) });
        }
    });
    after(() => Promise.all(sides.map(({ sandbox }) => sandbox.close())));

    /** Compares as if the row of `table` had these values in the source and in the copy. Null stands for no row. */
    async function outcomes(table = "", ...values: [Values | null, Values | null] | []) {
        const [source, copy] = await Promise.all(
            sides.map(({ sandbox, rows }, side) =>
                objectsIn({
                    select: async (name) =>
                        sandbox.db.select(name).flatMap((row): any => {
                            const own = Object.entries(rows[table] ?? {}).every(([key, value]) => row[key] == value);
                            if (name !== table || !own) return [row];
                            return values[side] === null ? [] : [{ ...row, ...values[side] }];
                        }),
                }),
            ),
        );
        return compare(source!, copy!);
    }
    const differing = async (...change: Parameters<typeof outcomes>) =>
        (await outcomes(...change)).filter(({ reasons, unread }) => reasons.length + unread.length > 0);

    it("finds the same objects equal under other ids", async () => {
        assert.deepEqual(await differing(), []);
        assert.equal(new Set((await outcomes()).map(({ subject }) => subject)).size, 9);
    });

    for (const table of SUBJECTS.flatMap((subject) => [subject, ...(subject.parts ?? [])])) {
        it(`sees each configuration column of ${table.name}, a missing row, and nothing of run time`, async () => {
            const special: Values = { cps: "-1", cron_interval: "0 3 * * *", module_macros: btoa('{"_a_":"b"}') };
            const [row] = sides[1]!.sandbox.db.select(table.name, sides[1]!.rows[table.name]);
            for (const column of configurationOf(table, Object.keys(row!))) {
                const value = special[column] ?? (row![column] === "1" ? "0" : "7777");
                assert.notDeepEqual(await differing(table.name, {}, { [column]: value }), [], column);
            }
            assert.notDeepEqual(await differing(table.name, {}, null), []);
            assert.notDeepEqual(await differing(table.name, null, {}), []);
            const running = Object.fromEntries((table.runtime ?? []).map((column) => [column, "7"]));
            assert.deepEqual(await differing(table.name, {}, running), []);
        });
    }

    const allWeek = Object.fromEntries(
        "monday tuesday wednesday thursday friday saturday sunday"
            .split(" ")
            .map((day) => [day, [{ start: "00:00:00", end: "00:00:00" }]]),
    );
    const MODULE = "tagente_modulo";
    const pairs: [verdict: "equal" | "never read" | "different", table: string, source: Values, copy: Values | null][] =
        [
            ["equal", MODULE, { descripcion: "a\r\nb" }, { descripcion: "a&#x0a;b" }],
            ["different", MODULE, { tcp_send: "a\r\nb" }, { tcp_send: "a&#x0a;b" }],
            ["equal", MODULE, { descripcion: null }, { descripcion: "" }],
            ["equal", MODULE, { unit: "ºC / s" }, { unit: "&#xba;C&#x20;/&#x20;s" }],
            ["different", MODULE, { unit: "a&#x20;b" }, { unit: "a&amp;#x20;b" }],
            ["different", MODULE, { str_critical: "0" }, { str_critical: "" }],
            ["equal", MODULE, { cron_interval: "- - - - -" }, { cron_interval: "* * * * *" }],
            ["different", MODULE, { cron_interval: "0 3 * * *" }, { cron_interval: "0&#x20;3&#x20;*&#x20;*&#x20;*" }],
            ["equal", MODULE, { ip_target: "" }, { ip_target: "auto" }],
            ["different", MODULE, { id_modulo: "6", ip_target: "" }, { id_modulo: "6", ip_target: "auto" }],
            ["equal", MODULE, { module_macros: "W10=" }, { module_macros: "" }],
            ["equal", MODULE, { disabled_types_event: '{"going_unknown":0}' }, {}],
            ["different", MODULE, { disabled_types_event: '{"going_unknown":1}' }, {}],
            ["never read", MODULE, { snmp_community: "public" }, {}],
            ["different", MODULE, { id_tipo_modulo: "15", snmp_community: "public" }, { id_tipo_modulo: "15" }],
            ["different", MODULE, { cps: "0" }, { cps: "-1" }],
            ["equal", "tagente", { cps: "1" }, { cps: "0" }],
            ["equal", "talert_templates", { schedule: JSON.stringify(allWeek) }, {}],
            ["different", "talert_templates", { schedule: JSON.stringify(allWeek), sunday: "0" }, {}],
            ["equal", "tagent_custom_data", { description: "" }, null],
            ["equal", "talert_commands", { fields_values: '["a","",""]' }, { fields_values: '["a"]' }],
            ["different", "talert_commands", { fields_values: '["a",""]' }, { fields_values: '["","a"]' }],
            ["never read", "tplanned_downtime", { monday: "1" }, {}],
            ["different", "tplanned_downtime", { date_to: "1" }, {}],
        ];
    for (const [verdict, table, source, copy] of pairs) {
        it(`takes ${JSON.stringify(source).slice(0, 70)} and ${JSON.stringify(copy)} for ${verdict}`, async () => {
            const [outcome] = await differing(table, source, copy);
            assert.equal(!outcome ? "equal" : outcome.reasons.length > 0 ? "different" : "never read", verdict);
        });
    }

    it("tells apart an alert that fires only in a copy on Pandora Open, but not one that stopped firing", async () => {
        const open = await startSandbox({ as: "open" });
        const where = fill(open.db, 50)[MODULE];
        const read = (cps: number) => {
            open.db.update(MODULE, where!, { cps });
            return objectsIn({ select: async (name) => open.db.select(name) });
        };
        const [silent, firing] = [await read(0), await read(-1)];
        await open.close();
        assert.match(report(compare(silent, firing)), /^Equal but for cps.*\n\n- Modules, "web1 \/ HTTP"\n/);
        assert.match(report(compare(firing, silent)), /^Objects that differ:\n\n- Modules, "web1 \/ HTTP": cps is/);
    });

    it("names each object that differs with its reason, and prints no credential", async () => {
        const all = await outcomes(MODULE, { tcp_send: "AUTH hunter2", plugin_user: "x" }, { max_timeout: "7" });
        const text = report(all);
        assert.equal(
            text.split("\n")[2],
            '- Modules, "web1 / HTTP": tcp_send differs; max_timeout is "0" in the source and "7" in the copy',
        );
        assert.match(text, /^\| Modules \| 1 \| 0 \(0\.0%\) \| 0 \(0\.0%\) \|$/m);
        assert.match(text, new RegExp(`^\\| All \\| ${all.length} \\| ${all.length - 1} `, "m"));
    });
});
