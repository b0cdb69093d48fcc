/** Check and diff, which need no console. */
import assert from "node:assert/strict";
import { methodsFor } from "../../src/pulumi/methods";
import { kindNamed } from "../../src/resources";
import { UNKNOWN } from "../../src/resources/fields/field";
import { Session } from "../../src/resources/session/session";
import type { Inputs } from "../support/managed";

const offline = new Session(
    () => assert.fail("check and diff must not connect"),
    { warn() {}, progress() {} },
    () => false,
);
const methods = (kind: string) => methodsFor(offline, kindNamed(kind)!);
const reasons = async (kind: string, inputs: Inputs) =>
    (await methods(kind).check({}, inputs)).failures!.map(({ reason }) => reason);

const agent = { name: "a", groupId: 2 };
const tcp = { name: "m", agentId: 1, type: "remote_tcp", port: 80 };
const snmp = { name: "m", agentId: 1, oid: ".1", community: "c" };
const once = { name: "d", type: "quiet", start: "2030-01-01T00:00:00Z", end: "2030-01-02T00:00:00Z" };
const weekly = { name: "d", type: "quiet", repeat: "weekly", days: ["monday"], from: "01:00", to: "02:00" };
const alert = { moduleId: 1, templateId: 1 };

describe("check", () => {
    const refused: [kind: string, inputs: Inputs, reason: RegExp][] = [
        ["Agent", { name: "a" }, /^groupId is required/],
        ["Agent", { ...agent, groupId: 0 }, /^groupId must be an id/],
        ["Agent", { ...agent, groupId: "Servers" }, /^groupId must be an id/],
        ["Agent", { ...agent, name: "0" }, /^name is "0"/],
        ["Agent", { ...agent, name: " a" }, /^name holds one of/],
        ["Agent", { ...agent, interval: "300" }, /^interval must be a whole number/],
        ["Agent", { ...agent, interval: 1.5 }, /^interval must be a whole number/],
        ["Agent", { ...agent, disabled: "no" }, /^disabled must be true or false/],
        ["Agent", { ...agent, os: 100 }, /^os is Cluster/],
        ["Agent", { ...agent, adopt: "yes" }, /^adopt must be true or false/],
        ["Agent", { ...agent, alias: "a\u0007" }, /^alias holds a control character/],
        ["Agent", { ...agent, alias: "a <script b" }, /^alias holds "<script"/],
        [
            "Agent",
            { ...agent, description: `${" ".repeat(42)}abcd` },
            /^description is too long: .* 256 characters .* 255/,
        ],
        ["Agent", { ...agent, cascadeModuleId: 3 }, /^cascadeModuleId applies only when cascadeProtection is true/],
        ["Group", { name: "% used" }, /^name starts with "%"/],
        ["Group", { name: "`x" }, /^name starts with a backtick/],
        ["Group", { name: "12 " }, /^name is a number with blanks/],
        ["Group", { name: "g", password: "a b c d e f" }, /^password is too long/],
        ["NetworkModule", { ...tcp, port: undefined }, /^port is required when type is "remote_tcp" or/],
        ["NetworkModule", { ...tcp, port: 65536 }, /^port must be a whole number from 1 to 65535/],
        ["NetworkModule", { ...tcp, type: "remote_icmp" }, /^port applies only when/],
        ["NetworkModule", { ...tcp, target: "force_pri" }, /^target is a word that the API takes for a command/],
        ["NetworkModule", { ...tcp, name: "¿Up?" }, /^name starts with one of/],
        ["NetworkModule", { ...tcp, warning: 5 }, /^warning must be an object with any of min, max, pattern, inverse/],
        [
            "NetworkModule",
            { ...tcp, warning: { mn: 5 } },
            /^warning\.mn is not a known property; did you mean warning\.min\?/,
        ],
        ["NetworkModule", { ...tcp, minValue: 5, maxValue: 1 }, /^minValue is above maxValue/],
        ["NetworkModule", { ...tcp, tagIds: [1, "x"] }, /^tagIds\[1\] must be an id/],
        ["SnmpModule", { ...snmp, version: "3", user: "u" }, /^community applies only when version is "1" or "2c"/],
        [
            "PluginModule",
            { name: "m", agentId: 1, pluginId: 1, fields: { _field1_: "x" } },
            /^fields\._field1_ must be a field's number/,
        ],
        ["AlertTemplate", { name: "t", type: "severe" }, /^type must be one of/],
        ["AlertTemplate", { name: "t", type: "max" }, /^max is required when type is "max" or "max_min"/],
        ["AlertTemplate", { name: "t", type: "critical", pattern: "x" }, /^pattern applies only when type is "regex"/],
        ["AlertTemplate", { name: "t", type: "max_min", min: 5, max: 1 }, /^min must be below max/],
        ["AlertTemplate", { name: "t", type: "always", from: "25:00" }, /^from must be a time/],
        ["AlertTemplate", { name: "Disk <10%", type: "always" }, /^name holds ";", a line break or "<"/],
        [
            "ModuleAlert",
            { ...alert, actions: [{ actionId: 1 }, { actionId: "1", fromFiring: 2 }] },
            /^actions has action 1 twice/,
        ],
        ["ModuleAlert", { ...alert, actions: [{ actionId: 1, max: 2 }] }, /^actions\[0\] has the unknown property max/],
        ["User", { name: "u", password: "0" }, /^password is "0"/],
        ["User", { name: "u", sessionTimeout: 90 }, /^sessionTimeout must be .*multiple of 60/],
        [
            "User",
            { name: "u", grants: [{ profileId: 1, groupId: 0, noHierarchy: true }] },
            /^grants has noHierarchy on all groups/,
        ],
        [
            "User",
            {
                name: "u",
                grants: [
                    { profileId: 1, groupId: 2 },
                    { profileId: "1", groupId: "2" },
                ],
            },
            /^grants has profile 1 on group 2 twice/,
        ],
        ["SpecialDay", { date: "2030-02-31" }, /^date must be a date that exists/],
        ["Downtime", { ...once, start: "2030-01-01 00:00" }, /^start must be a date and time with its zone/],
        ["Downtime", { ...once, end: once.start }, /^end must be after start/],
        ["Downtime", { ...once, agentIds: [1] }, /^agentIds applies only when type is/],
        ["Downtime", { ...weekly, days: [] }, /^days is empty/],
        ["Downtime", { ...weekly, to: "1:00" }, /^to leaves no time after from/],
        [
            "Policy",
            { name: "p", modules: { a: { kind: "data", critical: { min: "x" } } } },
            /^modules\.a\.critical\.min must be a number/,
        ],
        [
            "Policy",
            { name: "p", modules: { a: { kind: "data" }, b: { kind: "data", name: "A" } } },
            /^modules\.b\.name is also the name of modules\.a/,
        ],
        [
            "Policy",
            { name: "p", modules: {}, alerts: [{ module: "a", templateId: 1 }] },
            /^alerts\[0\]\.module is "a", which is not a key/,
        ],
        ["Policy", { name: "p", agents: { a: 1, b: "1" } }, /^agents\.b is the same agent as agents\.a/],
    ];
    for (const [kind, inputs, reason] of refused) {
        it(`refuses ${kind} with ${reason.source.slice(1, 60).replaceAll("\\", "")}`, async () => {
            const found = await reasons(kind, inputs);
            assert.equal(found.length, 1, found.join("\n"));
            assert.match(found[0]!, reason);
        });
    }

    it("takes text up to the column's width, and one action for firings that do not overlap", async () => {
        assert.deepEqual(await reasons("Agent", { ...agent, description: `${" ".repeat(42)}abc` }), []);
        assert.deepEqual(
            await reasons("ModuleAlert", {
                ...alert,
                actions: [
                    { actionId: 1, fromFiring: 1, toFiring: 1 },
                    { actionId: 1, fromFiring: 5 },
                ],
            }),
            [],
        );
    });

    it("lets unknown values through, at any depth", async () => {
        assert.deepEqual(
            await reasons("NetworkModule", {
                name: UNKNOWN,
                agentId: UNKNOWN,
                type: UNKNOWN,
                warning: UNKNOWN,
                critical: { min: UNKNOWN },
                tagIds: [UNKNOWN, 1],
            }),
            [],
        );
        assert.deepEqual(
            await reasons("ModuleAlert", {
                ...alert,
                actions: [{ actionId: UNKNOWN }, { actionId: UNKNOWN }, UNKNOWN],
            }),
            [],
        );
        const alerts = [
            { module: "a", templateId: UNKNOWN },
            { module: "a", templateId: UNKNOWN },
        ];
        assert.deepEqual(
            await reasons("Policy", {
                name: "p",
                agents: { a: UNKNOWN, b: UNKNOWN },
                modules: { a: { kind: "plugin", pluginId: UNKNOWN } },
                alerts,
            }),
            [],
        );
    });

    it("never quotes a secret", async () => {
        const found = await reasons("SnmpModule", { ...snmp, community: "s3cret".repeat(20) });
        assert.match(found.join(), /^community is too long/);
        assert.doesNotMatch(found.join(), /s3cret/);
    });
});

describe("diff", () => {
    async function step(kind: string, olds: Inputs, news: Inputs) {
        const checked = async (inputs: Inputs) => (await methods(kind).check({}, inputs)).inputs!;
        const state = { ...(await checked(olds)), __pandora: { format: 1, names: ["x"] } };
        const { changes, replaces, deleteBeforeReplace } = await methods(kind).diff("1", state, await checked(news));
        return replaces!.length > 0
            ? `replace ${replaces}${deleteBeforeReplace ? ", deleting first" : ""}`
            : changes !== false
              ? "update"
              : "same";
    }

    const steps: [title: string, kind: string, olds: Inputs, news: Inputs, step: string][] = [
        ["an id as a number or a string", "Agent", agent, { ...agent, groupId: "2" }, "same"],
        [
            "a default that is spelled out",
            "Agent",
            agent,
            { ...agent, alias: "a", interval: 300, os: 10, address: "", parentId: 0 },
            "same",
        ],
        ["adopt alone", "Agent", agent, { ...agent, adopt: true }, "same"],
        ["a threshold of 0 and none", "NetworkModule", tcp, { ...tcp, warning: { min: 0 }, description: " " }, "same"],
        [
            "a set in another order",
            "NetworkModule",
            { ...tcp, tagIds: [1, 2] },
            { ...tcp, tagIds: ["2", 1, 1] },
            "same",
        ],
        ["a moment in another zone", "Downtime", once, { ...once, start: "2030-01-01T01:00+01:00" }, "same"],
        ["an unknown value", "NetworkModule", tcp, { ...tcp, critical: UNKNOWN }, "update"],
        ["an unknown owner", "NetworkModule", tcp, { ...tcp, agentId: UNKNOWN }, "replace agentId"],
        [
            "a type under the same name",
            "NetworkModule",
            tcp,
            { ...tcp, type: "remote_tcp_proc" },
            "replace type, deleting first",
        ],
        ["a name in another case", "Agent", agent, { ...agent, name: "A" }, "replace name, deleting first"],
        [
            "an unknown action that is added",
            "ModuleAlert",
            { ...alert, actions: [{ actionId: 1 }] },
            { ...alert, actions: [{ actionId: 1 }, { actionId: UNKNOWN }] },
            "update",
        ],
        [
            "an action that is removed",
            "ModuleAlert",
            { ...alert, actions: [{ actionId: 1 }] },
            { ...alert, actions: [] },
            "replace actions, deleting first",
        ],
    ];
    for (const [title, kind, olds, news, expected] of steps) {
        it(`gives "${expected}" for ${title}`, async () => assert.equal(await step(kind, olds, news), expected));
    }

    it("refuses state of a newer format", async () => {
        await assert.rejects(
            methods("Agent").diff("1", { ...agent, __pandora: { format: 2 } }, agent),
            /newer pulumi-pandorafms/,
        );
    });
});
