/** An action with a secret in one field, on the real engine, which alone knows that the program has made it one. */
import assert from "node:assert/strict";
import { succeeded } from "../../scripts/engine/stack";
import { Project } from "../support/project";
import { useWorld } from "../support/world";

describe("an action with a token @full", () => {
    const world = useWorld({ extension: true });

    it("keeps the token out of state and reports, shows the address, and is found by a lookup of its own run", async () => {
        const name = world.name();
        const project = await Project.with(
            `const action = new pandora.AlertAction("${name}", {
                commandId: pandora.getAlertCommandOutput({ name: "Monitoring Event" }).id,
                firing: { field1: "ops@example.com", field2: pulumi.secret("open-sesame") },
            });
            exports.found = pandora.getAlertActionOutput({ name: "${name}" }, { dependsOn: action }).id;
            exports.calendar = pandora.getCalendarOutput({ name: "Default" }).id;`,
            world.env,
        );
        const printed = [succeeded(await project.stack.up({ diff: true })).output, await project.exported()];
        const { id, field2 } = (await world.row("talert_actions", { name }))!;
        assert.deepEqual([await project.outputs(), field2], [{ found: id, calendar: "1" }, "open-sesame"]);

        await world.db.update("talert_actions", { id: id! }, { field1: "other@example.com", field2: "shut-sesame" });
        const drift = await project.drift();
        assert.equal(drift.code, 2);
        succeeded(await project.stack.pulumi(["refresh", "--yes"]));
        for (const text of [...printed, drift.output, await project.exported()]) {
            assert.match(text, /(ops|other)@example\.com/);
            assert.doesNotMatch(text, /sesame/);
        }
    });
});
