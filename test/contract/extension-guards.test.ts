/** The extension's rules for single tables, and what it does besides writing a row. */
import assert from "node:assert/strict";
import { insert, remove, update, useExtension } from "./extension-wire";
import { assertHas } from "./wire";

describe("the extension's guards", () => {
    const wire = useExtension();
    const named = (table: string, values = {}) => wire.db.insert(table, { name: wire.name(), ...values });
    const module = async (values = {}) => wire.module(await wire.agent(), wire.name(), values);
    const setModule = (id: string, values: any) => update("tagente_modulo", { id_agente_modulo: id }, values);

    it("keeps names unique as the database compares them, and still edits a row that has a twin", async () => {
        const name = wire.name();
        const [, twin, other] = [
            await named("tplugin", { name }),
            await named("tplugin", { name }),
            await named("tplugin"),
        ];
        await wire.refuses(/^taken/, insert("tplugin", { name: name.toUpperCase(), execute: "true" }));
        await wire.refuses(/^taken/, update("tplugin", { id: other }, { name }));
        await wire.write(update("tplugin", { id: twin }, { name, execute: "false" }));
        const { name: own } = await wire.row("tplugin", { id: other });
        await wire.write(update("tplugin", { id: other }, { name: own.toUpperCase() }));
    });

    it("deletes nothing that is in use, and says by what and how many", async () => {
        const id_alert_command = await named("talert_commands");
        const action = await wire.action({ id_alert_command });
        const calendar = await named("talert_calendar");
        const template = await named("talert_templates", { id_alert_action: action, special_day: 1 });
        await wire.db.insert("talert_special_days", { id_calendar: calendar, description: wire.name(), day_code: 1 });
        const [id_plugin, id_module_group, id_tag] = [
            await named("tplugin"),
            await named("tmodule_group"),
            await named("ttag"),
        ];
        const modules = [await module({ id_plugin, id_module_group }), await module({ id_plugin })];
        for (const id of modules) {
            const alert = await wire.db.insert("talert_template_modules", {
                id_agent_module: id,
                id_alert_template: template,
            });
            await wire.db.insert("talert_template_module_actions", {
                id_alert_template_module: alert,
                id_alert_action: action,
            });
        }
        await wire.db.insert("ttag_module", { id_tag, id_agente_modulo: modules[0]! });
        const id_usuario = await wire.user(1, 0, { tags: `1,${id_tag}` });

        const uses = [
            [remove("talert_commands", { id: id_alert_command }), "alert actions (1)"],
            [remove("talert_actions", { id: action }), "alerts (2), alert templates (1)"],
            [remove("talert_calendar", { id: calendar }), "special days (1)"],
            [remove("tplugin", { id: id_plugin }), "modules (2)"],
            [remove("tmodule_group", { id_mg: id_module_group }), "modules (1)"],
            [remove("ttag", { id_tag }), "modules (1), grants (1)"],
        ] as const;
        for (const [change, by] of uses) {
            await wire.refuses(new RegExp(`^inUse: It is still used by ${by.replace(/[()]/g, "\\$&")}\\.`), change);
        }

        // What a deleted module leaves behind is no use.
        for (const id of modules)
            await wire.db.update("tagente_modulo", { id_agente_modulo: id }, { delete_pending: 1 });
        await wire.db.update("talert_templates", { id: template }, { id_alert_action: null });
        await wire.db.update("tusuario_perfil", { id_usuario }, { tags: `${id_tag}0` });
        await wire.db.remove("talert_special_days", { id_calendar: calendar });
        await wire.write(...uses.map(([change]) => change).reverse());
        assert.equal(await wire.count("ttag_module", { id_tag }), 0);
    });

    it("deletes a custom field only once no agent has a value for it", async () => {
        const id_field = await named("tagent_custom_fields");
        for (const description of ["", "rack&#x20;4"]) {
            await wire.db.insert("tagent_custom_data", { id_field, id_agent: (await wire.agent()).id, description });
        }
        await wire.refuses(/^inUse: .* agents \(1\)/, remove("tagent_custom_fields", { id_field }));
        await wire.db.update("tagent_custom_data", { id_field }, { description: "" });
        await wire.write(remove("tagent_custom_fields", { id_field }));
        assert.equal(await wire.count("tagent_custom_data", { id_field }), 0);
    });

    it("takes a JSON pair only for a custom field that is a link", async () => {
        const { id: id_agent } = await wire.agent();
        const value = (id_field: string) =>
            insert("tagent_custom_data", { id_field, id_agent, description: '["a","b"]' });
        await wire.refuses(/^invalid: .*stored form/, value(await named("tagent_custom_fields")));
        const link = value(await named("tagent_custom_fields", { is_link_enabled: 1 }));
        await wire.write(link);
        await wire.refuses(/^taken/, link);
    });

    it("keeps the console's own rows", async () => {
        const command = { id: await named("talert_commands", { internal: 1 }) };
        await wire.refuses(/^protected/, update("talert_commands", command, { command: "true" }));
        await wire.refuses(/^protected/, remove("talert_commands", command));
        await wire.refuses(/^protected/, remove("talert_calendar", { id: "1" }));
        const plugin = { id: await named("tplugin", { no_delete: 1 }) };
        await wire.refuses(/^protected/, remove("tplugin", plugin));
        await wire.write(update("tplugin", plugin, { max_timeout: "20" }));
    });

    it("writes no id that leads nowhere", async () => {
        const [id, deleted] = [await module(), await module({ delete_pending: 1 })];
        await wire.refuses(
            /^gone: .*id_alert_command/,
            insert("talert_actions", { name: wire.name(), id_alert_command: "999999" }),
        );
        await wire.refuses(
            /^gone: .*id_group/,
            update("talert_actions", { id: await wire.action() }, { id_group: "999999" }),
        );
        await wire.refuses(/^gone: .*id_category/, setModule(id, { id_category: "999999" }));
        await wire.refuses(/^gone: .*parent_module_id/, setModule(id, { parent_module_id: deleted }));
        await wire.write(setModule(id, { parent_module_id: await module() }), setModule(id, { parent_module_id: "0" }));
        const { id_up } = await wire.row("tusuario_perfil", { id_usuario: await wire.user(1, 0) });
        for (const tags of ["1,999999", "1,", "1x"])
            await wire.refuses(/^gone/, update("tusuario_perfil", { id_up }, { tags }));
        for (const tags of ["1,2", ""]) await wire.write(update("tusuario_perfil", { id_up }, { tags }));
    });

    it("keeps an action in its command's group", async () => {
        const id_alert_command = await named("talert_commands", { id_group: 2 });
        const id = await wire.action({ id_alert_command });
        await wire.write(update("talert_actions", { id }, { id_group: "2" }));
        await wire.refuses(/^invalid: An action and its command/, update("talert_actions", { id }, { id_group: "4" }));
    });

    it("changes a downtime and its targets only while it does not run", async () => {
        const [agent, other] = [await wire.agent(), await wire.agent()];
        const id_downtime = await named("tplanned_downtime");
        const target = { id_downtime, id_agent: agent.id };
        const [id] = await wire.write(
            insert("tplanned_downtime_agents", { ...target, all_modules: "0" }),
            insert("tplanned_downtime_modules", { ...target, id_agent_module: await wire.module(agent, "m") }),
        );
        const changes = [
            insert("tplanned_downtime_agents", { id_downtime, id_agent: other.id }),
            remove("tplanned_downtime_agents", { id }),
            remove("tplanned_downtime", { id: id_downtime }),
        ] as const;
        await wire.db.update("tplanned_downtime", { id: id_downtime }, { executed: 1 });
        for (const change of changes) await wire.refuses(/^protected: The downtime is running/, change);

        await wire.db.update("tplanned_downtime", { id: id_downtime }, { executed: 0 });
        await wire.write(changes[0], changes[1]);
        assert.equal(await wire.count("tplanned_downtime_modules", { id_downtime }), 0);
        await wire.write(changes[2]);
        assert.equal(await wire.count("tplanned_downtime_agents", { id_downtime }), 0);
        await wire.refuses(/^gone/, changes[0]);
    });

    it("makes a WMI module only of a data module without data, and renames no module or agent", async () => {
        const [fresh, used, network] = [await module(), await module(), await module({ id_modulo: 2 })];
        await wire.db.update("tagente_estado", { id_agente_modulo: used }, { utimestamp: 1 });
        for (const id of [used, network]) await wire.refuses(/^protected/, setModule(id, { id_modulo: "6" }));
        await wire.refuses(/^protected/, setModule(fresh, { id_modulo: "4" }));
        await wire.refuses(/^(protected|invalid)/, setModule(fresh, { id_tipo_modulo: "3" }));
        await wire.write(setModule(fresh, { id_modulo: "6" }));
        await wire.refuses(/^protected/, setModule(fresh, { id_modulo: "7" }));
        await wire.refuses(/^(protected|invalid)/, setModule(fresh, { nombre: "other" }));
        await wire.refuses(
            /^(protected|invalid)/,
            update("tagente", { id_agente: (await wire.agent()).id }, { nombre: wire.name() }),
        );
    });

    it("tells the server of a new schedule, and refuses one that it would ignore", async () => {
        const id = await module({ module_interval: 300 });
        const interval = async () =>
            Number((await wire.row("tagente_estado", { id_agente_modulo: id })).current_interval);
        for (const cron_interval of [
            "*/5 * * * *",
            "0,30 * * * *",
            "60 * * * *",
            "* * * * 7",
            "* * * *",
            "*&#x20;*&#x20;*&#x20;*&#x20;*",
        ]) {
            await wire.refuses(/^invalid: The server would ignore/, setModule(id, { cron_interval }));
        }
        assert.equal(await interval(), 0);
        await wire.write(setModule(id, { cron_interval: "30 22-6 * * 1-5" }));
        assert.ok((await interval()) > 0);
        // The console's search for the next run must end, though no such day comes.
        await wire.write(setModule(id, { cron_interval: "0 0 31 2 *" }));
        await wire.write(setModule(id, { cron_interval: "" }));
        assert.equal(await interval(), 300);
    });

    it("has dynamic thresholds worked out again when they change, and only then", async () => {
        const id = await module({ dynamic_interval: 3600, dynamic_next: 99 });
        await wire.write(setModule(id, { unit: "ms", dynamic_interval: "3600" }));
        assertHas(await wire.row("tagente_modulo", { id_agente_modulo: id }), { dynamic_next: "99" });
        await wire.write(setModule(id, { dynamic_max: "10" }));
        assertHas(await wire.row("tagente_modulo", { id_agente_modulo: id }), { dynamic_next: "0" });
    });
});
