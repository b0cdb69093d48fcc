import { stored } from "../../support/world";
import { type Case, choice, line, named, number, text } from "./case";

const macrosIn = (json: string | null | undefined): Record<string, any> => JSON.parse(json || "{}");

/** The columns `labels` and `defaults` stand for the two parts of the JSON in `macros`. */
export const pluginCase: Case = {
    kind: "Plugin",
    extension: true,
    setup: async (world) => ({
        table: {
            name: "tplugin",
            id: "id",
            foreign: { max_retries: 2, user_opt: "-u" },
            ignored: ["macros"],
            async widen(row) {
                const fields = Object.values(macrosIn(row.macros));
                const labels = JSON.stringify(fields.map(({ macro, desc, help, hide }) => [macro, desc, help, hide]));
                const defaults = fields.flatMap(({ macro, value }) => (value ? [`${macro}=${value}`] : []));
                return { ...row, labels, defaults: defaults.join(" ") };
            },
            async plant(id, { labels, defaults }) {
                const macros = macrosIn((await world.row("tplugin", { id }))!.macros);
                for (const [at, [macro, desc, help, hide]] of JSON.parse(String(labels ?? "[]")).entries())
                    macros[at + 1] = { value: "", ...macros[at + 1], macro, desc, help, hide };
                for (const field of defaults === undefined ? [] : Object.values(macros))
                    field.value = new RegExp(`${field.macro}=(\\S*)`).exec(String(defaults))?.[1] ?? "";
                await world.db.update("tplugin", { id }, { macros: JSON.stringify(macros) });
            },
        },
        identity: named(world, "name"),
        renames: true,
        probes: {
            description: text("description"),
            command: line("execute", { omitted: "required" }),
            parameters: text("parameters"),
            type: choice("plugin_type", { nagios: 1, standard: 0 }, 0),
            timeout: number("max_timeout", 30, 0, 15),
            // It comes before the fields, which cannot be left out while they have defaults.
            defaults: {
                a: { 1: 'é "x" \\ y', 2: "s3cret-default" },
                b: { 2: "0ther-s3cret" },
                columns: (given) => ({
                    defaults: Object.entries<string>(given)
                        .map(([n, value]) => `_field${n}_=${stored(value)}`)
                        .join(" "),
                }),
                omitted: { defaults: "" },
                secret: true,
            },
            fields: {
                a: [
                    { number: 1, description: 'Hôte "a"', help: "Two\nlines & <b>" },
                    { number: 2, description: "Token", hidden: true },
                ],
                b: [1, 2, 3].map((number) => ({ number, description: `Value ${number}` })),
                columns: (fields: any[]) => ({
                    labels: JSON.stringify(
                        fields.map(({ number, description, help = "", hidden }) => [
                            `_field${number}_`,
                            stored(description),
                            stored(help.replace("\n", "\r\n")),
                            hidden ? "1" : "",
                        ]),
                    ),
                }),
                omitted: { labels: "[]" },
            },
        },
    }),
};
