import assert from "node:assert/strict";
import type { EventQuery, NewEvent } from "../../src/client";
import { fromStored, toStored } from "../../src/client/text";
import { assertHas } from "../contract/wire";
import { fails, MISSING, useConsole } from "./support";

const AWKWARD = `a "b" 'c' <d> &amp; \\ (e) /* ñ 日本 😀 100% %41 |+;\nf`;

describe("client: events", () => {
    const { target, wire, client, watched } = useConsole();
    const stored = (id: string) => wire.row("tevento", { id_evento: id });

    it("creates an event with every field, and lists it the same", async () => {
        const [agent, groupId, extraId] = [await wire.agent(), await wire.group(), `${wire.name()} "x"`];
        const moduleId = await wire.module(agent, "m");
        const fields = {
            text: `${wire.name()} ${AWKWARD}`,
            groupId,
            severity: "major",
            status: "in_process",
            type: "configuration_change",
            source: "CI & co",
            tags: ["a b", "ñ"],
            extraId,
            customData: { "the key": AWKWARD },
        } as const;
        const id = await client().createEvent({ ...fields, module: { agent: agent.name, name: "m" } });
        const row = await stored(id);
        assertHas(row, {
            evento: toStored(fields.text),
            id_grupo: groupId,
            id_agente: agent.id,
            id_agentmodule: moduleId,
            criticity: "6",
            estado: "2",
            event_type: "configuration_change",
            source: toStored("CI & co"),
            tags: toStored("a b,ñ"),
            id_extra: toStored(extraId),
        });
        assert.deepEqual(JSON.parse(row.custom_data), fields.customData);
        const time = new Date(row.utimestamp * 1000);
        assert.deepEqual(await client().listEvents({ groupId, search: AWKWARD }), [
            { ...fields, id, time, agentId: agent.id, moduleId },
        ]);
    });

    it("needs only a text and a group", async () => {
        const id = await client().createEvent({ text: wire.name(), groupId: 0 });
        const defaults = { id_grupo: "0", id_agente: "0", estado: "0", criticity: "1", event_type: "unknown" };
        assertHas(await stored(id), defaults);
    });

    it("gives the new id when an extra id validates older events", async () => {
        const event = { text: wire.name(), groupId: 2, extraId: wire.name() };
        const old = { evento: event.text, id_grupo: 2, id_extra: event.extraId };
        const older = [await wire.db.insert("tevento", old), await wire.db.insert("tevento", old)];
        assertHas(await stored(await client().createEvent(event)), { id_extra: event.extraId, estado: "0" });
        for (const id of older) assertHas(await stored(id), { estado: "1" });
    });

    it("refuses a bad event before any write", async () => {
        const [agent, module] = [await wire.agent(), await wire.module(await wire.agent(), "m")];
        const { client, writes } = await watched();
        const cases: [object, RegExp][] = [
            [{ text: " " }, /text is empty/],
            [{ text: "a<script>" }, /text holds "<script"/],
            [{ text: "a\x01" }, /control character/],
            [{ source: "a b".repeat(40) }, /source takes 320 bytes.*cut at 255/],
            [{ severity: 4 }, /severity must be one of maintenance/],
            [{ type: "odd" }, /type must be one of/],
            [{ tags: ["a,b"] }, /without commas/],
            [{ customData: { a: 1 } }, /values are strings/],
            [{ customData: { a: "x".repeat(70_000) } }, /customData would be cut/],
            [{ groupId: MISSING }, /no group with the id/],
            [{ groupId: undefined }, /groupId must be an id/],
            [{ agent: MISSING }, /no agent with the id/],
            [{ module: MISSING }, /no module with the id/],
            [{ agent: agent.id, module }, /does not belong/],
            [{ agentId: agent.id }, /unknown key "agentId"/],
        ];
        for (const [change, message] of cases) {
            await fails(
                client.createEvent({ text: wire.name(), groupId: 2, ...change } as NewEvent),
                "invalid",
                message,
            );
        }
        assert.deepEqual(writes(), []);
    });

    it("creates one event, not two, when the reply is lost", async () => {
        const { client, writes } = await watched(({ call }) => (call === "set create_event" ? 502 : undefined));
        await fails(client.createEvent({ text: wire.name(), groupId: 2 }), "passing", /HTTP 502/);
        assert.deepEqual(writes(), ["set create_event"]);
    });

    it("comments", async () => {
        const id = await client().createEvent({ text: wire.name(), groupId: 2 });
        const text = wire.by({ 772: AWKWARD.replace("😀", ""), rest: AWKWARD });
        if (text !== AWKWARD) await fails(client().addEventComment(id, AWKWARD), "invalid", /emoji/);
        await client().addEventComment(id, text);
        const comment =
            target.version === "772"
                ? fromStored(JSON.parse((await stored(id)).user_comment)[0].comment)
                : (await wire.row("tevent_comment", { id_event: id })).comment;
        assert.equal(comment, toStored(text));
        await fails(client().addEventComment(MISSING, "a"), "refused", /could not be added/);
        await fails(client().addEventComment(id, ""), "invalid", /comment is empty/);
    });

    it("validates, also twice, but not a missing event or without the right", async () => {
        const id = await client().createEvent({ text: wire.name(), groupId: 2 });
        await fails(client(await wire.user(1, 2)).validateEvent(id), "refused", /not enough permissions/);
        await fails(client().validateEvent(`${id}x`), "invalid", /must be an id/);
        assertHas(await stored(id), { estado: "0" });
        await client().validateEvent(id);
        await client().validateEvent(id);
        assertHas(await stored(id), { estado: "1" });
        await fails(client().validateEvent(MISSING), "refused", /Event does not exist/);
    });

    it("lists exactly what each filter names", async () => {
        const search = wire.name();
        const [agent, twin] = [await wire.agent({ alias: search }), await wire.agent({ alias: search })];
        const [module, namesake] = [await wire.module(agent, "m"), await wire.module(twin, "m")];
        const groupId = await wire.group();
        const insert = (utimestamp: number, values: object) =>
            wire.db.insert("tevento", { evento: search, id_grupo: 2, utimestamp, criticity: 2, ...values });
        const a = await insert(1e9 + 1, { criticity: 0, id_agente: agent.id, id_agentmodule: module, estado: 1 });
        const b = await insert(1e9 + 2, { id_agente: twin.id, id_agentmodule: namesake, event_type: "going_unknown" });
        const c = await insert(1e9 + 3, { id_grupo: groupId, estado: 2, evento: `${search}_x`, event_type: "error" });
        const d = await insert(1e9 + 4, { id_grupo: await wire.group({ parent: groupId }), evento: `${search}ax` });
        await insert(1e9 + 5, { evento: wire.name(), source: search });
        const cases: [EventQuery, string[]][] = [
            [{}, [d, c, b, a]],
            [{ limit: 2 }, [d, c]],
            [{ severity: "maintenance" }, [a]],
            [{ severity: "critical" }, []],
            [{ status: "new" }, [d, b]],
            [{ status: "validated" }, [a]],
            [{ status: "in_process" }, [c]],
            [{ status: "not_validated" }, [d, c, b]],
            [{ type: "unknown" }, [d, a]],
            [{ groupId }, [c]],
            [{ agent: { name: agent.name }, limit: 1 }, [a]],
            [{ module }, [a]],
            [{ search: `${search.toUpperCase()}_X` }, [c]],
        ];
        const [reader, found] = [client(), [] as unknown[]];
        for (const [query] of cases) {
            found.push([query, (await reader.listEvents({ search, ...query })).map(({ id }) => id)]);
        }
        assert.deepEqual(found, cases);
    });

    it("keeps to a time range at every hour of the day", async () => {
        const [search, midnight] = [wire.name(), Date.parse("2024-10-26T22:30Z") / 1000];
        const times = Array.from({ length: 27 }, (_, hour) => midnight + hour * 3600);
        for (const utimestamp of times) await wire.db.insert("tevento", { evento: search, id_grupo: 2, utimestamp });
        const reader = client();
        for (const time of times.map((seconds) => new Date(seconds * 1000))) {
            const events = await reader.listEvents({ search, from: time, to: time, limit: 1 });
            assert.deepEqual(
                events.map((event) => event.time),
                [time],
            );
        }
        assert.equal((await reader.listEvents({ search, from: new Date(0), to: new Date("2099-01-01") })).length, 27);
    });

    it("refuses a bad query in place of listing too much or nothing", async () => {
        await fails(client().listEvents({ text: "a" } as EventQuery), "invalid", /unknown key "text"/);
        await fails(client().listEvents({ limit: 0 }), "invalid", /limit must be/);
        await fails(client().listEvents({ groupId: MISSING }), "invalid", /no group/);
        await fails(client().listEvents({ from: new Date(9000), to: new Date(0) }), "invalid", /from is after to/);
    });
});
