import assert from "node:assert/strict";
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { toStored } from "../../src/client/text";
import { NO_ID } from "../contract/wire";
import { withSetting } from "../support/target";
import { fails, MISSING, useConsole } from "./support";

const TEXT = { id_tipo_modulo: 3 };
const at = (seconds: number) => new Date(seconds * 1000);

describe("client: values", () => {
    const { target, scope, wire, client, watched } = useConsole();
    const setLast = (id: string, datos: string, estado = 0) =>
        wire.db.update("tagente_estado", { id_agente_modulo: id }, { datos, estado, utimestamp: 1_700_000_000 });

    describe("getLastValue", () => {
        it("gives a number with its time and state, by id or by names", async () => {
            const agent = await wire.agent();
            const id = await wire.module(agent, toStored("Disk % (año) |+"));
            await setLast(id, "1.50", 2);
            const expected = { value: 1.5, time: at(1_700_000_000), status: "warning" };
            for (const ref of [id, Number(id), { agent: agent.name.toUpperCase(), name: "disk % (año) |+" }]) {
                assert.deepEqual(await client().getLastValue(ref), expected);
            }
        });

        it("gives text as text, even a number or the words of an error", async () => {
            const id = await wire.module(await wire.agent(), "m", TEXT);
            for (const value of ["007", NO_ID, "a;b\n<c> C:\\new ñ", ""]) {
                await setLast(id, value);
                assert.equal((await client().getLastValue(id))?.value, value);
            }
        });

        it("gives nothing for a module that has not run", async () => {
            assert.equal(await client().getLastValue(await wire.module(await wire.agent(), "m")), undefined);
        });

        it("fails for a module that is missing, deleted or forbidden", async () => {
            const agent = await wire.agent();
            const [id, deleted] = [await wire.module(agent, "m"), await wire.module(agent, "d")];
            await wire.expect("set delete_module", { id: agent.name, id2: "d" }, "1");
            assert.equal(
                (await fails(client().getLastValue(MISSING), "invalid", /no module with the id/)).words,
                NO_ID,
            );
            await fails(client().getLastValue(deleted), "invalid", /no module with the id/);
            await fails(client().getLastValue({ agent: agent.name, name: "x" }), "invalid", /no module "x"/);
            await fails(client().getLastValue({ agent: wire.name(), name: "m" }), "invalid", /sees no/);
            const outsider = client(await wire.user(1, await wire.group()));
            await fails(outsider.getLastValue(id), "invalid", /not enough permissions/);
        });

        it("takes no other module for the one named", async () => {
            const agent = await wire.agent();
            await wire.module(agent, "caj");
            await fails(client().getLastValue({ agent: agent.name, name: "čaj" }), "invalid", /no module "čaj"/);
            await fails(client().getLastValue({ agent: agent.name, name: "%aj" }), "invalid", /starts with "%"/);
            await fails(client().getLastValue("caj"), "invalid", /give \{ agent, name \}/);
            await fails(client().getLastValue(1.5), "invalid", /must be an id/);
        });
    });

    describe("getHistory", () => {
        const start = Date.parse("2024-10-27T00:30Z") / 1000;
        const moduleWith = async (points: [number, string | number][], table = "tagente_datos", values = {}) => {
            const id = await wire.module(await wire.agent(), "m", { module_interval: 3600, ...values });
            for (const [utimestamp, datos] of points) {
                await wire.db.insert(table, { id_agente_modulo: id, utimestamp, datos });
            }
            return id;
        };

        it("gives a range with both ends, also across a change of summer time", async () => {
            const id = await moduleWith([
                [start - 1, 9],
                [start, 0],
                [start + 3700, 2.5],
                [start + 7200, -3],
                [start + 7201, 9],
            ]);
            assert.deepEqual(await client().getHistory(id, { from: at(start), to: at(start + 7200) }), [
                { time: at(start), value: 0 },
                { time: at(start + 3600), value: 0 },
                { time: at(start + 3700), value: 2.5 },
                { time: at(start + 7200), value: -3 },
            ]);
        });

        it("gives the last seconds, without the time before the first value", async () => {
            const time = Math.floor(Date.now() / 1000) - 600;
            const id = await moduleWith([[time, toStored("a; <b> ñ")]], "tagente_datos_string", TEXT);
            for (const range of [{ period: 9000 }, { from: at(time - 8400) }]) {
                assert.deepEqual(await client().getHistory(id, range), [{ time: at(time), value: "a; <b> ñ" }]);
            }
        });

        it("is empty before the first value, and fails for a missing module", async () => {
            assert.deepEqual(await client().getHistory(await moduleWith([]), { period: 3600 }), []);
            const later = await moduleWith([[start + 9000, 1]]);
            assert.deepEqual(await client().getHistory(later, { from: at(start), to: at(start + 60) }), []);
            await fails(client().getHistory(MISSING, { period: 60 }), "invalid", /no module/);
        });

        it("does not take a console that is out of memory for an empty history", async () => {
            const id = await moduleWith([[Math.floor(Date.now() / 1000) - 60, 1]]);
            const { client } = await watched(({ form }) => (form.get("other")?.includes("|999999|") ? 500 : undefined));
            await fails(client.getHistory(id, { period: 999_999 }), "crash", /shorter range/);
        });

        it("refuses a bad range without a call", async () => {
            const { client, relay } = await watched();
            await fails(client.getHistory(1, { period: 0 }), "invalid", /range.period must be/);
            await fails(client.getHistory(1, { from: at(9), to: at(8) }), "invalid", /after the end/);
            await fails(client.getHistory(1, { from: new Date("never") }), "invalid", /valid Date/);
            await fails(client.getHistory(1, { period: 1, from: at(9) }), "invalid", /unknown key "from"/);
            assert.deepEqual(relay.calls(), []);
        });
    });

    describe("sendData", () => {
        /** What arrives while `send` runs: in the sandbox's tables, or in the files that a real console leaves. */
        async function arrivals(ids: string[], send: () => Promise<unknown>): Promise<[number, string][]> {
            const points: [number, string][] = [];
            if (target.sandbox) {
                await send();
                for (const table of ["tagente_datos", "tagente_datos_string"]) {
                    const rows = (await wire.db.select(table)).filter((row) => ids.includes(row.id_agente_modulo!));
                    for (const row of rows) points.push([Number(row.utimestamp), row.datos!]);
                }
            } else {
                const spool = mkdtempSync(join(tmpdir(), "pandora-spool-"));
                scope.defer(() => rmSync(spool, { recursive: true }));
                chmodSync(spool, 0o777);
                await withSetting(wire.db, "remote_config", spool, send);
                for (const file of readdirSync(spool)) {
                    const data = /<data><!\[CDATA\[(.*)\]\]><\/data>/s.exec(readFileSync(join(spool, file), "utf8"));
                    points.push([Number(file.split(".").at(-2)), data![1]!]);
                }
            }
            return points.sort(([a], [b]) => a - b);
        }

        it("delivers numbers, booleans and text as they are, at the time given", async () => {
            const agent = await wire.agent();
            const [number, text] = [await wire.module(agent, "n"), await wire.module(agent, "t", TEXT)];
            const words = `a "b" <c> & 'd' \\ (e) 100% |+ %41\nf`;
            const sender = client();
            const points = await arrivals([number, text], async () => {
                await sender.sendData(number, -1.5, { time: at(1_700_000_001) });
                await sender.sendData(number, false, { time: at(1_700_000_002) });
                await sender.sendData({ agent: agent.name, name: "t" }, words, { time: at(1_700_000_003) });
            });
            assert.deepEqual(points, [
                [1_700_000_001, "-1.5"],
                [1_700_000_002, "0"],
                [1_700_000_003, words],
            ]);
        });

        it("loses none of the values that are sent at once", async () => {
            const agent = await wire.agent();
            const [a, b] = [await wire.module(agent, "a"), await wire.module(agent, "b")];
            const sender = client();
            const send = () => Promise.all([sender.sendData(a, 1), sender.sendData(a, 2), sender.sendData(b, 3)]);
            assert.deepEqual((await arrivals([a, b], send)).map(([, value]) => value).sort(), ["1", "2", "3"]);
        });

        it("takes one time for two modules of an agent only where both values survive", async () => {
            const agent = await wire.agent();
            const [a, b] = [await wire.module(agent, "a"), await wire.module(agent, "b")];
            const [sender, time] = [client(), at(1_700_000_000)];
            const points = await arrivals([a, b], async () => {
                await sender.sendData(a, 1, { time });
                const second = sender.sendData(b, 2, { time });
                await (target.version === "772" ? fails(second, "invalid", /taken by another module/) : second);
            });
            assert.deepEqual(points.map(([, value]) => value).sort(), wire.by({ 772: ["1"], rest: ["1", "2"] }));
        });

        it("refuses what would not arrive as sent, before any write", async () => {
            const agent = await wire.agent();
            const [number, text] = [await wire.module(agent, "n"), await wire.module(agent, "t", TEXT)];
            const quoted = await wire.module(await wire.agent({ nombre: toStored(`${wire.name()}'s`) }), "m");
            const { client, writes } = await watched();
            await fails(client.sendData(number, "many"), "invalid", /not a number/);
            await fails(client.sendData(number, NaN), "invalid", /finite/);
            await fails(client.sendData(text, "a]]>b"), "invalid", /garble/);
            await fails(client.sendData(text, "año"), "invalid", /garble/);
            await fails(client.sendData(await wire.module(agent, toStored("año")), 1), "invalid", /would not reach/);
            await fails(client.sendData(quoted, 1), "invalid", /would not reach/);
            await fails(client.sendData(MISSING, 1), "invalid", /no module/);
            assert.deepEqual(writes(), []);
        });

        it("fails when the console cannot leave the file", async () => {
            const id = await wire.module(await wire.agent(), "m");
            const words = "XML file could not be generated in path: /nowhere";
            const { client } = await watched(({ call }) => (call === "set module_data" ? words : undefined));
            await fails(client.sendData(id, 1), "refused", /could not be generated.*Let the web server write/);
        });
    });
});
