import { type Case, line, named, rowFor, text, withExtension } from "./case";
import { moduleCases } from "./modules";

const fixedText = (column: string, probe = text) =>
    probe(column, { change: "refused", omitted: "refused", unread: true });

const tag: Case = {
    kind: "Tag",
    permanent: true,
    setup: async (world) => ({
        table: { name: "ttag", id: "id_tag" },
        identity: named(world, "name"),
        probes: {
            description: fixedText("description"),
            url: fixedText("url", line),
            email: fixedText("email", line),
            phone: fixedText("phone", line),
        },
    }),
};

export const tagCases: Case[] = [
    tag,
    withExtension(tag, () => ({ renames: true })),
    withExtension(rowFor(moduleCases, "ModuleGroup"), () => ({ renames: true })),
];
