/** WMI and web modules. The API creates each as a data module, and the extension converts that. */
import { PandoraError } from "../../client/errors";
import type { Kind } from "../kind/kind";
import { defineKind } from "../kind/recipe";
import { agentNameOf } from "../shared/agent-names";
import { LAYOUTS } from "./module-calls";
import { HALF_MADE } from "./module-classes";
import type { ModuleFields } from "./module-fields";
import { type ModuleExtra, rowReadsOf } from "./module-found";
import { addWebType, checkParent } from "./module-links";
import { type Description, planUpdate, sharedRecipe } from "./module-recipe";
import { moduleTable } from "./module-table";
import { webFields } from "./web-fields";
import { wmiFields } from "./wmi-fields";

function convertedKind(own: keyof typeof HALF_MADE, fields: ModuleFields, description: Description): Kind<ModuleExtra> {
    const { create } = LAYOUTS.data;
    const find = rowReadsOf(description.name, fields);
    const { notes = [], ...docs } = description.docs;
    const halfMade = `It starts as a data module with the description "${HALF_MADE[own]}" If a run stops there, the next one finishes it without \`adopt\`, and no \`DataModule\` can take it over.`;
    return defineKind<ModuleFields, ModuleExtra>({
        ...sharedRecipe(own, fields, { ...description, docs: { ...docs, notes: [...notes, halfMade] } }),
        requires: { extension: true },
        find,
        create: {
            sends: create.carries.filter((path) => path !== "description"),
            async prepare(session, values) {
                await checkParent(session, values);
                const agentName = await agentNameOf(session, values.agentId);
                return async () => {
                    await addWebType(session, values.type);
                    return create.send(session, { ...values, description: HALF_MADE[own] }, agentName);
                };
            },
        },
        update: {
            plan(session, change) {
                // The write would convert a data module that somebody has put in its place.
                const { problem } = change.found;
                if (problem)
                    throw new PandoraError(
                        `${problem} now. Delete it in the web console, and run \`pulumi up --refresh\`.`,
                    );
                return planUpdate(session, fields, "data", change);
            },
        },
        extension: { table: moduleTable, find },
    });
}

export const wmiModule = convertedKind("wmi", wmiFields, {
    name: "WmiModule",
    noun: "WMI module",
    docs: {
        summary: "A WMI query that the server sends to a Windows host.",
        example: `{
    agentId: host.id,
    name: "Free memory",
    query: "SELECT AvailableBytes FROM Win32_PerfRawData_PerfOS_Memory",
    user: "monitor",
    password: config.requireSecret("wmiPassword"),
    unit: "bytes",
}`,
        notes: [
            "The server needs `wmiserver 1` and a WMI client in its configuration. It gives that client the `password` through a shell, in double quotes, so a double quote, dollar sign, backtick or backslash in it can make the login fail.",
            "Saving its web form encodes a `password` with a space or punctuation once too often, so that the login fails. That shows as drift, and `pulumi up --refresh` mends it.",
        ],
    },
});

export const webModule = convertedKind("web", webFields, {
    name: "WebModule",
    noun: "web module",
    docs: {
        summary: "A script of HTTP requests that the server runs against a site.",
        example: `{
    agentId: host.id,
    name: "Shop",
    script: ["task_begin", "get https://shop.example.com/", "check_string Welcome", "task_end"].join("\\n"),
    timeout: 10,
}`,
        notes: [
            "The server needs `webserver 1` in its configuration.",
            "The server checks neither the certificate nor the HTTP status, so a `web_proc` script without `check_string` takes an error page for up. [A recipe](../recipes.md#a-web-site) has one with it.",
            "A new Pandora Open has the web server but none of the web types. The first module of each type adds that type to the console, with a warning, and it stays there.",
            "The web form has room for one login. Saving it moves the last `http_auth_user` and `http_auth_pass` of a script to the first task, which shows as drift if another task had them.",
        ],
    },
});
