import assert from "node:assert/strict";
import { isEnterprise } from "../../src/sandbox/releases";
import { Project } from "../support/project";
import { stored, useWorld } from "../support/world";

describe("lookups", () => {
    const world = useWorld();

    /** What each call gives in a program, in both forms, or the message of its error. */
    async function results(calls: Record<string, [name: string, args?: object]>, withOutputs = true) {
        const project = await Project.with(
            `for (const [key, [name, args]] of Object.entries(${JSON.stringify(calls)})) {
                exports[key] = pandora[name](args).catch((error) => error.message);
                if (${withOutputs}) exports[key + "Output"] = pandora[name + "Output"](args && pulumi.output(args));
            }`,
            world.env,
        );
        await project.up();
        const outputs = await project.outputs();
        for (const key of withOutputs ? Object.keys(calls) : [])
            assert.deepEqual(outputs[`${key}Output`], outputs[key], key);
        return outputs;
    }

    it("find objects by name", async () => {
        const [name, agentName] = [world.name("é (x) "), world.name("web")];
        const group = await world.group({ nombre: stored(name), description: "About" });
        const inner = await world.group({ parent: group });
        const agent = await world.agent({ nombre: agentName, alias: "Web", id_grupo: group, direccion: "192.0.2.1" });
        const deep = await world.agent({ nombre: `${agentName}.deep`, id_grupo: inner, id_os: 9 });
        const module = await world.module(agent, { nombre: stored("CPU %"), disabled: 1 });
        const [plugin, template] = [
            await world.plugin(stored(name)),
            await world.template({ name: stored(name), priority: 4 }),
        ];
        const tag = await world.db.insert("ttag", { name: stored(name) });
        const moduleGroup = await world.db.insert("tmodule_group", { name: stored(name) });
        const filter = await world.db.insert("tevent_filter", { id_name: stored(name) });
        const { login } = await world.account();

        const found = await results({
            group: ["getGroup", { name: name.replace("x", "X") }],
            agent: ["getAgent", { name: agentName }],
            direct: ["getAgents", { groupId: group }],
            below: ["getAgents", { groupId: Number(group), subgroups: true }],
            windows: ["getAgents", { namePattern: `${agentName}*`, os: "Windows" }],
            none: ["getAgents", { namePattern: `${agentName}?` }],
            module: ["getModule", { agentId: agent, name: "CPU %" }],
            template: ["getAlertTemplate", { name }],
            action: ["getAlertAction", { name: "Mail to Admin" }],
            command: ["getAlertCommand", { name: "email" }],
            profile: ["getProfile", { name: "Operator (Read)" }],
            plugin: ["getPlugin", { name }],
            tag: ["getTag", { name }],
            moduleGroup: ["getModuleGroup", { name }],
            field: ["getCustomField", { name: "Serial Number" }],
            filter: ["getEventFilter", { name }],
            user: ["getUser", { name: login }],
            servers: ["getServers"],
            console: ["getConsole"],
        });
        assert.deepEqual(found.group, { id: group, name, description: "About", parentId: "0", customId: "" });
        assert.deepEqual(found.command, { id: "1", name: "eMail" });
        assert.deepEqual(found.field, { id: "1", name: "Serial Number" });
        const server = await world.server();
        assert.deepEqual(found.agent, {
            id: agent,
            name: agentName,
            alias: "Web",
            address: "192.0.2.1",
            description: "",
            groupId: group,
            os: "Linux",
            interval: 300,
            server,
            disabled: false,
            customId: "",
        });
        assert.deepEqual(found.direct, { agents: [found.agent], ids: { [agentName]: agent } });
        assert.deepEqual([found.below.ids, found.windows.ids, found.none.ids].map(Object.values), [
            [agent, deep],
            [deep],
            [],
        ]);
        assert.deepEqual(found.module, { id: module, agentId: agent, name: "CPU %", kind: "DataModule" });
        assert.deepEqual(found.template, { id: template, name, type: "critical", priority: "critical", groupId: "0" });
        assert.deepEqual(
            [found.action.id, found.profile.id, found.tag.id, found.moduleGroup.id, found.filter.id],
            ["1", "1", tag, moduleGroup, filter],
        );
        assert.ok(found.profile.permissions.includes("agentView") && !found.profile.permissions.includes("agentEdit"));
        assert.deepEqual([found.plugin.id, found.plugin.fields], [plugin, { 1: "Host", 2: "Port", 3: "Word" }]);
        assert.deepEqual(found.user, {
            id: login,
            name: login,
            fullName: "",
            email: "",
            phone: "",
            admin: true,
            disabled: false,
        });
        assert.equal(found.servers.master, server);
        const edition =
            { open: "open", enterprise: "enterprise", 800: "enterprise" }[world.target.version as string] ??
            "community";
        assert.deepEqual([found.console.edition, found.console.centralized], [edition, false]);
    });

    it("name the nearest names for no match, and refuse several", async () => {
        const name = world.name();
        const twins = [await world.template({ name }), await world.template({ name })];
        const agent = await world.agent();
        await world.module(agent, { nombre: "Latency" });
        const errors = await results(
            {
                typo: ["getAlertAction", { name: "Mail to Admn" }],
                calendar: ["getCalendar", { name: "Default" }],
                twins: ["getAlertTemplate", { name }],
                module: ["getModule", { agentId: agent, name: "Latncy" }],
                stray: ["getAgents", { group: "Web" }],
                gone: ["getAgents", { groupId: 999999 }],
                policy: ["getPolicy", { name: world.name() }],
            },
            false,
        );
        assert.match(
            errors.typo,
            /^getAlertAction: No alert action is named "Mail to Admn"\. Nearest: "Mail to Admin", /,
        );
        assert.match(errors.calendar, /^getCalendar: it needs the console extension\. First install/);
        assert.match(errors.twins, new RegExp(`is not unique \\(ids ${twins.join(", ")}\\)`));
        assert.match(errors.module, /Nearest: "Latency"\./);
        assert.match(errors.stray, /group is not an argument\. It takes groupId/);
        assert.match(errors.gone, /sees no group with the id 999999/);
        assert.match(
            errors.policy,
            isEnterprise(world.target.version) ? /No policy is named/ : /needs Pandora FMS Enterprise/,
        );
    });
});
