/** Runs the program of docs/guide.md and the recipes of docs/recipes.md, from the text that the pages show. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { run, succeeded } from "../../scripts/engine/stack";
import { blocksIn, readPage, sectionsOf } from "../support/pages";
import { command, folder, installation, Project, writeFiles } from "../support/project";
import { stored, useWorld, type World } from "../support/world";

const [GUIDE, RECIPES] = [readPage("docs/guide.md"), readPage("docs/recipes.md")];

const [PROGRAM, LOOKUP] = blocksIn(GUIDE, "ts") as [string, string];
const WITHOUT_EXTENSION = PROGRAM.replace(/^const mail = [^]*?^}\);\n/m, LOOKUP);

const [introduction, ...recipes] = [...sectionsOf(RECIPES)].map(([title, text]) => ({
    title,
    code: blocksIn(text, "ts").join(""),
    secrets: [...text.matchAll(/^pulumi config set --secret (\w+)$/gm)].map(([, key]) => key!),
    needsExtension: !new RegExp(`^\\| \\[${title}\\]\\S+ \\| No \\|$`, "m").test(RECIPES),
}));

const programOf = (start: string, chosen: typeof recipes) =>
    [start, introduction!.code, ...chosen.map(({ code }) => code)].join("\n");

const FILES = {
    "Pulumi.yaml": blocksIn(GUIDE, "yaml")[0]!,
    "tsconfig.json": blocksIn(GUIDE, "json")[0]!,
    "inventory.json": blocksIn(RECIPES, "json")[0]!,
};

async function deployed(world: World, start: string, chosen: typeof recipes, resources: number): Promise<Project> {
    const dir = folder("guide", await installation());
    writeFiles(dir, { ...FILES, "index.ts": programOf(start, chosen) });
    const project = await Project.prefixed(dir, world);
    for (const key of chosen.flatMap(({ secrets }) => secrets)) await project.config(key, `s3cret-${key}`, "--secret");
    const { changes, output } = succeeded(await project.stack.up());
    assert.deepEqual(changes, { create: resources });
    // The engine names its language host, and Pandora Open has notices of its own. Any other warning is the recipe's fault.
    assert.deepEqual(
        output
            .split("\n")
            .filter((line) => /warning:/.test(line) && !/pulumi-language-nodejs|Pandora Open|module type/.test(line)),
        [],
    );
    return project;
}

/** The rows of a table whose name the run's prefix was put before. */
async function named(world: World, table: string, column: string, name = "") {
    const rows = await world.db.select(table);
    return rows.filter((row) => row[column]!.startsWith(world.target.prefix) && row[column]!.endsWith(stored(name)));
}

async function moduleOf(world: World, agent: string, name: string) {
    const [{ id_agente }] = (await named(world, "tagente", "nombre", `-${agent}`)) as any;
    return (await world.row("tagente_modulo", { id_agente, nombre: stored(name) }))!;
}

/** The ids of the actions that the alerts of the guide's module run. */
async function actionsOfHttps(world: World): Promise<string[]> {
    const { id_agente_modulo } = await moduleOf(world, "web1", "HTTPS");
    const alerts = await world.db.select("talert_template_modules", { id_agent_module: id_agente_modulo! });
    const uses = alerts.map(({ id }) =>
        world.db.select("talert_template_module_actions", { id_alert_template_module: id! }),
    );
    return (await Promise.all(uses)).flat().map((use) => use.id_alert_action!);
}

describe("the guide and the recipes", () => {
    it("compile, each recipe alone and all together", async () => {
        const dir = folder("guide-types", await installation());
        const alone = recipes.map((recipe, at) => [
            `recipe${at}.ts`,
            programOf(recipe.needsExtension ? PROGRAM : WITHOUT_EXTENSION, [recipe]),
        ]);
        writeFiles(dir, {
            ...FILES,
            ...Object.fromEntries(alone),
            "index.ts": programOf(PROGRAM, recipes),
            "readme.ts": blocksIn(readPage("README.md"), "ts")[0]!,
        });
        succeeded(await run(join(await installation(), "node_modules/.bin/tsc"), ["--noEmit"], dir));
    });

    describe("with the extension", () => {
        const world = useWorld({ extension: true });
        let project: Project;

        before(async () => {
            project = await deployed(world, PROGRAM, recipes, 58);
        });

        it("tell the people that the pages name", async () => {
            const ids = await actionsOfHttps(world);
            const actions = await Promise.all(ids.map((id) => world.row("talert_actions", { id })));
            assert.deepEqual(actions.map((action) => action!.field1).sort(), [
                "lead@example.com",
                "oncall@example.com",
                "s3cret-webhookUrl",
                "you@example.com",
            ]);
            assert.doesNotMatch(await project.exported(), /s3cret/);
        });

        it("give one host of the fleet its exception", async () => {
            const ports = ["app1", "app2", "app3"].map(async (host) => (await moduleOf(world, host, "SSH")).tcp_port);
            assert.deepEqual(await Promise.all(ports), ["22", "22", "2222"]);
        });

        it("report the change by hand as the guide shows it, and nothing else", async () => {
            const { id_agente_modulo } = await moduleOf(world, "web1", "HTTPS");
            await world.db.update("tagente_modulo", { id_agente_modulo: id_agente_modulo! }, { tcp_port: 8443 });
            const { code, stdout } = await command(["drift", "--stack", "test"], project.stack.env, project.dir);
            const changes = (report: string) =>
                /^~[^]*?\n\n/m.exec(report)![0].replace(/\(id \d+\)|(?<=")\S+-(?=web1)/g, "");
            assert.deepEqual([code, changes(stdout)], [2, changes(GUIDE)]);
        });

        it("are destroyed without a trace", async () => {
            await project.destroy();
            const left = [
                ...(await named(world, "tgrupo", "nombre")),
                ...(await named(world, "tagente", "nombre")),
                ...(await named(world, "talert_templates", "name")),
                ...(await named(world, "talert_actions", "name")),
                ...(await named(world, "talert_commands", "name")),
                ...(await named(world, "tplanned_downtime", "name")),
            ];
            assert.deepEqual(left, []);
        });
    });

    describe("without the extension @full", () => {
        const world = useWorld();

        it("deploy with an action that was made by hand, as far as the pages say, and do not drift", async () => {
            const name = world.name("Mail to me ");
            const actionId = await world.db.insert("talert_actions", { name: stored(name), id_alert_command: 1 });
            const possible = recipes.filter(({ needsExtension }) => !needsExtension);
            const project = await deployed(world, WITHOUT_EXTENSION.replace("Mail to me", name), possible, 39);
            assert.deepEqual(await actionsOfHttps(world), [actionId]);
            succeeded(await project.drift());
            await project.destroy();
            assert.deepEqual(await named(world, "tagente", "nombre"), []);
        });
    });
});
