import { join } from "node:path";
import { run, succeeded } from "../../scripts/engine/stack";
import { kinds } from "../../src/resources";
import { folder, installation, writeFiles } from "../support/project";

const PROGRAM = `
import * as pulumi from "@pulumi/pulumi";
import * as pandora from "pulumi-pandorafms";
import { PandoraClient } from "pulumi-pandorafms/client";
import { startSandbox } from "pulumi-pandorafms/sandbox";

declare const config: pulumi.Config, web: pandora.Group, host: pandora.Agent, latency: pandora.NetworkModule, ping: pandora.NetworkModule, down: pandora.AlertTemplate;
${kinds.map(({ name, docs }) => `new pandora.${name}("example", ${docs.example});`).join("\n")}

export const typed: [pulumi.Output<number>, pulumi.Output<string | undefined>] = [host.interval, host.address];
export const others = [PandoraClient, startSandbox, pandora.getConsole(), pandora.getAgentsOutput({ groupId: web.id }).ids];
new pandora.Group("bare");
new pandora.AlertTemplate("range", { type: "max_min", min: 1, max: config.requireNumber("max") });
// @ts-expect-error A type asks for the values that it uses.
new pandora.AlertTemplate("short", { type: "max" });
// @ts-expect-error It takes no others.
new pandora.AlertTemplate("surplus", { type: "critical", pattern: "x" });
// @ts-expect-error A policy's module has the inputs of its kind.
new pandora.PortablePolicy("web", { agents: {}, modules: { load: { kind: "data", oid: ".1" } } });
// @ts-expect-error A lookup needs its name.
pandora.getGroup();
`;

describe("the published types @full", () => {
    for (const [module, moduleResolution] of [
        ["commonjs", "node"],
        ["node16", "node16"],
    ]) {
        it(`take the example of every reference page and refuse mistakes, with ${moduleResolution} resolution`, async () => {
            const dir = folder("types", await installation());
            const compilerOptions = {
                strict: true,
                noEmit: true,
                skipLibCheck: true,
                target: "ES2022",
                module,
                moduleResolution,
            };
            writeFiles(dir, { "index.ts": PROGRAM, "tsconfig.json": JSON.stringify({ compilerOptions }) });
            succeeded(await run(join(await installation(), "node_modules/.bin/tsc"), [], dir));
        });
    }
});
