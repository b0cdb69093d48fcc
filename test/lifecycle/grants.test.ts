/** The tags and `noHierarchy` of grants, which only the extension reads. */
import assert from "node:assert/strict";
import { created, type Inputs, type Managed, Run } from "../support/managed";
import { driftOf } from "../support/reports";
import { stored, useWorld } from "../support/world";
import { two } from "./cases/case";

describe("grants with the extension", () => {
    const world = useWorld({ extension: true });
    let groupId: string, web: string, db: string;

    before(async () => {
        groupId = await world.group();
        [web, db] = (await two(() => world.tag())) as [string, string];
    });

    const userWith = (...grants: Inputs[]) => ({ name: world.name("Añ "), password: "s3cret", grants });
    const where = ({ id }: Managed) => ({ id_usuario: stored(id!) });
    const rowsOf = (user: Managed) => world.db.select("tusuario_perfil", where(user));
    const held = async (user: Managed) =>
        (await rowsOf(user)).map((r) => `${r.id_perfil} on ${r.id_grupo}, ${r.no_hierarchy}, [${r.tags ?? ""}]`).sort();

    it("gives a grant with its limits in one write", async () => {
        const inputs = userWith(
            { profileId: 1, groupId, tagIds: [db, web] },
            { profileId: 1, groupId, tagIds: [db] },
            { profileId: 2, groupId: 0, noHierarchy: true },
        );
        let user!: Managed;
        const writes = await world.proxy.writesOf(async () => (user = await created(world, "User", inputs)));
        assert.deepEqual(writes, ["new_user", "extension"]);
        assert.deepEqual(
            await held(user),
            [`1 on ${groupId}, 0, [${web},${db}]`, `1 on ${groupId}, 0, [${db}]`, "2 on 0, 1, []"].sort(),
        );
        await user.assertSettled(inputs);
    });

    it("changes the limits in place, and lifts them when told to", async () => {
        const inputs = userWith({ profileId: 1, groupId, tagIds: [web], noHierarchy: true });
        const user = await created(world, "User", inputs);
        const [{ id_up }] = (await rowsOf(user)) as [Inputs];
        for (const [grant, columns] of [
            [{ tagIds: [db], noHierarchy: true }, `1, [${db}]`],
            [{}, `0, [${db}]`],
            [{ tagIds: [] }, "0, []"],
        ] as const) {
            const next = { ...inputs, grants: [{ profileId: 1, groupId, ...grant }] };
            assert.equal(await user.up(next), "update");
            assert.deepEqual(await held(user), [`1 on ${groupId}, ${columns}`]);
            await user.assertSettled(next);
        }
        assert.equal((await rowsOf(user))[0]!.id_up, id_up);
    });

    it("finds limits that were lifted by hand, and puts them back", async () => {
        const inputs = userWith({ profileId: 1, groupId, tagIds: [web, db], noHierarchy: true });
        const user = await created(world, "User", inputs);
        const before = await held(user);
        for (const lifted of [{ tags: "" }, { no_hierarchy: 0 }, { tags: db }]) {
            await world.db.update("tusuario_perfil", where(user), lifted);
            assert.equal(await user.refresh(), "drifted");
            await user.up(inputs);
            assert.deepEqual(await held(user), before);
        }
        await world.db.update("tusuario_perfil", where(user), { tags: `${db},${web}` });
        await user.assertSettled(inputs);
    });

    it("never lifts a limit that the program omits, whatever else drifts", async () => {
        const inputs = userWith({ profileId: 1, groupId });
        const user = await created(world, "User", inputs, { extension: false });
        await world.db.update("tusuario_perfil", where(user), { tags: web, no_hierarchy: 1 });
        user.settings = {};
        await user.assertSettled(inputs);
        const report = JSON.stringify(await driftOf(world, [user], { unmanaged: true }));
        assert.match(report, /grants\[\]\.noHierarchy.*grants\[\]\.tagIds/);

        await world.db.insert("tusuario_perfil", { ...where(user), id_perfil: 5, id_grupo: 0 });
        assert.equal(await user.refresh(), "drifted");
        await user.up(inputs);
        assert.deepEqual(await held(user), [`1 on ${groupId}, 1, [${web}]`]);
    });

    it("refuses tags at preview while the setting is off, and keeps them when it goes off", async () => {
        const inputs = userWith({ profileId: 1, groupId, tagIds: [web], noHierarchy: true });
        const user = Object.assign(await created(world, "User", inputs), { settings: { extension: false } });
        assert.match((await user.failures(inputs)).join(), /^grants\[0\]\.tagIds needs the console extension/);
        assert.equal(await user.refresh(), "same");
        const without = { ...inputs, grants: [{ profileId: 1, groupId, noHierarchy: true }] };
        assert.deepEqual(await world.proxy.writesOf(() => user.up(without)), []);
        assert.deepEqual(await held(user), [`1 on ${groupId}, 1, [${web}]`]);
    });

    it("gives no grant whose tag is gone, and deletes no tag that a grant has", async () => {
        const gone = userWith({ profileId: 1, groupId, tagIds: [999_999] });
        const attempt = () => assert.rejects(created(world, "User", gone), /sees no tag with that id/);
        assert.deepEqual(await world.proxy.writesOf(attempt), []);

        const tag = await created(world, "Tag", { name: world.name("tag") });
        await created(world, "User", userWith({ profileId: 1, groupId, tagIds: [tag.id] }));
        await assert.rejects(tag.destroy(new Run(world)), /still used by grants \(1\)/);
    });
});
