import assert from "node:assert/strict";
import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { STATE_LIMIT } from "../../src/cli/stack/export";
import { command, Project } from "../support/project";
import { LASTING } from "../support/proxy";
import { stored, useWorld } from "../support/world";

describe("drift", () => {
    const world = useWorld();
    let project: Project;
    let state: Record<string, any>;
    let exported: string;
    let name: string;

    function withFile(content: string | Buffer, ...args: string[]) {
        const path = join(project.dir, "export.json");
        writeFileSync(path, content);
        return command(["drift", "--state", path, ...args], world.env);
    }

    before(async () => {
        name = world.name();
        project = await Project.with(
            `const group = new pandora.Group("group", { name: "${name}", contact: pulumi.secret("s3cret-contact") });
            const host = new pandora.Agent("host", { name: "${name}", groupId: group.id });
            new pandora.SnmpModule("snmp", { name: "Añ", agentId: host.id, oid: ".1", community: "s3cret", critical: { min: 250 } });
            new pandora.DataModule("data", { agentId: host.id });`,
            {},
        );
        await project.config("pandorafms:url", world.proxy.url);
        await project.config("pandorafms:token", world.target.token, "--secret");
        await project.up();
        [state, exported] = [await project.resources(), await project.exported("--show-secrets")];
    });

    it("lists what is unmanaged without exiting 2", async () => {
        const agent = await world.agent({ id_grupo: state.group.id, nombre: `${name}-stray` });
        const module = await world.module(state.host.id, { nombre: "WMI", id_modulo: 6 });
        const alert = await world.db.insert("talert_template_modules", {
            id_agent_module: state.data.id,
            id_alert_template: 1,
        });
        await world.module(await world.agent());
        const { code, stdout } = await project.drift("--unmanaged", "--format", "json");
        const { checked, drifted, unmanaged } = JSON.parse(stdout);
        assert.deepEqual([code, checked, drifted], [0, 4, []]);
        assert.deepEqual(unmanaged, [
            { kind: "Agent", name: `${name}-stray`, displayName: `${name}-stray`, id: agent },
            { kind: "WMI module", name: `${name} / WMI`, displayName: `${name} / WMI`, id: module },
            {
                kind: "ModuleAlert",
                name: `${name} / data / template 1`,
                displayName: `${name} / data / Critical condition`,
                id: alert,
            },
        ]);
    });

    describe("with changes made by hand", () => {
        const hostile = "\x1b[2J<img src=x> | `@all` [a](b)\n# c";
        let expected: object[];

        before(async () => {
            await world.db.update(
                "tagente_modulo",
                { id_agente_modulo: state.snmp.id },
                { min_critical: 999, snmp_community: "0ther-s3cret" },
            );
            await world.db.update("tagente", { id_agente: state.host.id }, { comentarios: stored(hostile) });
            await world.db.update("tgrupo", { id_grupo: state.group.id }, { contact: "0ther-s3cret" });
            await world.db.remove("tagente_modulo", { id_agente_modulo: state.data.id });
            const secret = { expected: "[secret]", actual: "[changed in the console]" };
            const one = (key: string, kind: string, label: string, fields: object[]) => ({
                urn: state[key].urn,
                kind,
                name: label,
                displayName: label,
                id: state[key].id,
                status: fields.length > 0 ? "changed" : "deleted",
                fields,
            });
            expected = [
                one("host", "Agent", name, [{ path: "description", expected: "", actual: hostile }]),
                one("data", "DataModule", `${name} / data`, []),
                one("group", "Group", name, [{ path: "contact", ...secret }]),
                one("snmp", "SnmpModule", `${name} / Añ`, [
                    { path: "community", ...secret },
                    { path: "critical.min", expected: 250, actual: 999 },
                ]),
            ];
        });

        it("gives each object and field as JSON, with progress apart", async () => {
            const { code, stdout, output } = await project.drift("--format", "json");
            assert.deepEqual([code, JSON.parse(stdout).drifted], [2, expected]);
            assert.match(output, /Comparing 4 resources/);
        });

        it("keeps console text inert on a terminal and in Markdown", async () => {
            const { stdout: text } = await withFile(exported);
            assert.match(text, /^ {4}critical\.min: stack 250, console 999$/m);
            assert.match(text, /^Not checked:\n {2}SnmpModule: .*unknownEvents \(the API has no read\)$/m);
            assert.match(text, /^Drift in 4 of 4 resources: 3 changed, 1 deleted\.$/m);
            const { stdout: markdown } = await withFile(exported, "--format", "markdown");
            assert.ok(markdown.includes('| `""` | `` "\\u001b[2J<img src=x> \\| `@all` [a](b)\\n# c" `` |'), markdown);
            for (const report of [text, markdown]) assert.ok(!report.includes("\x1b") && !report.includes("s3cret"));
        });

        const forms: Record<string, (text: string) => Buffer> = {
            "UTF-8 with a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
            "UTF-16 with CRLF, as PowerShell saves it": (text) =>
                Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
            "UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
            "big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
        };
        for (const [form, encode] of Object.entries(forms)) {
            it(`reads an export in ${form}`, async () => {
                assert.deepEqual(
                    JSON.parse((await withFile(encode(exported), "--format", "json")).stdout).drifted,
                    expected,
                );
            });
        }

        it("asks for the token that an export has encrypted", async () => {
            writeFileSync(join(project.dir, "sealed.json"), await project.exported());
            const { code, output } = await command(["drift", "--state", join(project.dir, "sealed.json")]);
            assert.equal(code, 1);
            assert.match(
                output,
                /pandorafms:token encrypted in this export\. Export it with --show-secrets, or set PANDORA_TOKEN/,
            );
        });
    });

    it("exits 1 and reports nothing when the console cannot be read", async () => {
        const faults = [
            LASTING["auth error"]!,
            LASTING["a refusal in other words"]!,
            (response: any) => response.writeHead(500).end(),
        ];
        for (const fault of faults) {
            const { code, stdout, output } = await world.proxy.broken(
                ({ op2 }) => (op2 === "test" ? undefined : fault),
                () => withFile(exported),
            );
            assert.deepEqual([code, stdout], [1, ""], output);
        }
    });

    it("exits 1 for a file that is no export, and for one past the size limit", async () => {
        const cases: [string | Buffer, RegExp][] = [
            ["", /empty or cut off/],
            [exported.slice(0, exported.length / 2), /empty or cut off/],
            ['{ "token": s3cret }', /not the JSON of a stack export/],
            ["{}", /JSON, but not a stack export/],
            [Buffer.from(exported, "latin1"), /neither UTF-8 nor UTF-16/],
        ];
        for (const [content, message] of cases) {
            const { code, output } = await withFile(content);
            assert.equal(code, 1);
            assert.match(output, message);
            assert.doesNotMatch(output, /s3cret/);
        }
        truncateSync(join(project.dir, "export.json"), STATE_LIMIT + 1);
        assert.match(
            (await command(["drift", "--state", join(project.dir, "export.json")])).output,
            /larger than the limit of 2 GiB/,
        );
        const missing = await command(["drift", "--stack", "nowhere"], project.stack.env, project.dir);
        assert.deepEqual([missing.code, /no stack named/.test(missing.output)], [1, true]);
    });
});
