import assert from "node:assert/strict";
import fc from "fast-check";
import { throughCsv } from "../../src/client/lossy";
import { csv, said, SEPARATOR } from "../../src/client/replies";
import { forUpdate, fromStored, nameKey, raw, textProblem, toStored } from "../../src/client/text";
import { useConsole } from "./support";

/** The seed keeps a run repeatable; PANDORA_TEST_RUNS searches further. */
const RUNS = { seed: 772, numRuns: Number(process.env.PANDORA_TEST_RUNS ?? 200) };

const joined = (piece: fc.Arbitrary<string>) =>
    fc
        .array(piece, { maxLength: 14, size: "max" })
        .map((pieces) => pieces.join(""))
        .filter((text) => textProblem(text) === undefined);
const pieces = (list: string) => fc.constantFrom(...list.split(" "), " ", "\t", "\n", "\r", "\u00a0");

const anyText = joined(
    fc.oneof(
        pieces(
            "| + % %41 %7C & &amp; &#x20; &euro; /* */ /*/ \\ \\n ' \" ( ) < > ; ` ¿ ¡ € º ª ° ñ Ω — 007 1e3 日本 😀",
        ),
        fc.string({ unit: "grapheme-ascii", maxLength: 3 }),
        fc.string({ unit: "binary", maxLength: 1 }),
        fc.integer({ min: 0xa0, max: 0x2700 }).map((code) => String.fromCharCode(code)),
    ),
);
const markup = joined(
    pieces(`< < > > <b> </b> <a <? <?php <?xml ?> <! <!-- --> - <!DOCTYPE " ' " ' \\ ( ) ; a ñ &lt;`),
);

describe("client: text, against the console", () => {
    const { target, scope, wire } = useConsole();
    const connect = () => scope.api({ url: target.url, token: target.token });
    const check = (texts: fc.Arbitrary<string>, examples: string[], holds: (text: string) => Promise<void>) =>
        fc.assert(fc.asyncProperty(texts, holds), { ...RUNS, examples: examples.map((text) => [text]) });

    it("stores a slot as toStored says, and JSON gives it back", async () => {
        const [api, name] = [connect(), wire.name()];
        const id = await wire.group({ nombre: name });
        const named = Array.from({ length: 0x2700 - 0xa0 }, (_, at) => String.fromCharCode(0xa0 + at)).join("");
        await check(anyText, [named, "`a`", "/*/", "*/*"], async (text) => {
            const slots = [name, "icon", 0, forUpdate(text), 0, 0, "", "", "", 0];
            await api.set({ op2: "update_group", id, slots }, said("0", "1"));
            const { description } = await wire.row("tgrupo", { id_grupo: id });
            assert.equal(description, toStored(text).replace(/^`/, "&#96;"));
            assert.equal(fromStored(description), text);
            const groups = await wire.data("groups", { slots: [";", 0, 1] });
            assert.equal(groups.find(([one]: unknown[]) => String(one) === id)[1].description, text);
        });
    });

    it("stores a raw slot the same where the console encodes it by itself", async () => {
        const api = connect();
        await check(anyText, ["'(*)!"], async (text) => {
            const slots = ["icon", "", raw(`a${text}`), 0, 0, "", "", "", 0, ""];
            const id = await api.set({ op2: "create_group", id: wire.name(), slots }, (body) => body);
            assert.equal((await wire.row("tgrupo", { id_grupo: id })).description, toStored(`a${text}`));
            await wire.db.remove("tgrupo", { id_grupo: id });
        });
    });

    it("loses in a CSV list what throughCsv says", async () => {
        const api = connect();
        const id = await wire.db.insert("talert_commands", { name: wire.name(), command: "true", id_group: 0 });
        const examples = [
            ...["a <5 b", "1 < 2 > 0", "a<\u00a0b>c", "<a title='>'>b", "<<a>>b", "a<!-- ' > -->b", "a<!-- b > c"],
            ...[`a<?php echo "?>"; ?>b`, "a<? (?>) ?>b", "<?xml a>b", "a<?xml b->c>d", `<!DOCTYPE "a>">b`, `<!\\">a`],
        ];
        await check(fc.oneof(markup, markup, markup, anyText), examples, async (text) => {
            await wire.db.update("talert_commands", { id }, { description: toStored(text) });
            const rows = await api.get({ op2: "all_alert_commands", slots: [SEPARATOR] }, csv());
            assert.equal(rows.find(([one]) => one === id)?.[4], throughCsv(text));
        });
    });

    it("gives two names one key exactly when the database cannot tell them apart", async () => {
        const pairs = [
            ["Web", "wEB"],
            ["čaj", "caj"],
            ["mín", "min"],
            ["Ñ", "ñ"],
            // The one exception: MySQL 8 tells these apart.
            ...((await wire.db.isMysql()) ? [] : [["😀", "🚀"]]),
            ["a ", "a"],
            ["日", "本"],
        ];
        for (const [one, other] of pairs) {
            const stem = wire.name();
            await wire.group({ nombre: toStored(stem + one) });
            const alike = (await wire.count("tgrupo", { nombre: toStored(stem + other) })) === 1;
            assert.equal(nameKey(one!) === nameKey(other!), alike, `${one} and ${other}`);
        }
    });
});
