/** Calls a kind's provider methods directly, for the tables of lifecycle tests. The engine is in test/e2e. */
import assert from "node:assert/strict";
import { Api } from "../../src/client/api";
import { resolveSettings, type SettingsInput } from "../../src/client/settings";
import { type Methods, methodsFor } from "../../src/pulumi/methods";
import { SIGNATURE } from "../../src/pulumi/secrets";
import { kindNamed } from "../../src/resources";
import { isObject, mapValues } from "../../src/resources/fields/paths";
import { Session } from "../../src/resources/session/session";
import type { World } from "./world";

export type Inputs = Record<string, any>;

/** The engine gives a dynamic provider its secrets as plain values. */
function revealed(value: any): any {
    if (!isObject(value)) return value;
    return SIGNATURE in value ? value.value : mapValues(value, revealed);
}

/** One run: a session of its own, as each Pulumi command has. */
export class Run {
    readonly warnings: string[] = [];
    readonly progress: string[] = [];
    readonly session: Session;

    constructor(world: World, settings: SettingsInput = {}) {
        const resolved = resolveSettings(
            { url: world.proxy.url, token: world.target.token, extension: world.extension, ...settings },
            {},
        );
        this.session = new Session(() => new Api(resolved, { tries: 4, firstWait: 2, longestWait: 50 }), {
            warn: (message) => this.warnings.push(message),
            progress: (message) => this.progress.push(message),
        });
    }

    methods(kind: string): Methods {
        return methodsFor(this.session, kindNamed(kind)!);
    }
}

/** One resource, with the state that an engine would keep for it. */
export class Managed {
    id: string | undefined;
    outs: Inputs = {};
    inputs: Inputs = {};
    warnings: string[] = [];
    settings: SettingsInput = {};

    constructor(
        readonly world: World,
        readonly kind: string,
    ) {}

    private async inRun<T>(shared: Run | undefined, task: (methods: Methods) => Promise<T>): Promise<T> {
        const run = shared ?? new Run(this.world, this.settings);
        try {
            return await task(run.methods(this.kind));
        } catch (error: any) {
            if (error.id) [this.id, this.outs] = [error.id, error.properties];
            throw error;
        } finally {
            this.warnings = run.warnings;
            if (!shared) await run.session.close();
        }
    }

    /** The reasons for which a preview fails. */
    failures(inputs: Inputs): Promise<string[]> {
        return this.inRun(undefined, async (methods) =>
            (await methods.check(this.inputs, inputs)).failures!.map(({ reason }) => reason),
        );
    }

    /** What a preview shows. */
    plan(inputs: Inputs): Promise<string> {
        return this.inRun(undefined, async (methods) => (await this.decide(methods, inputs)).step);
    }

    private async decide(methods: Methods, given: Inputs) {
        const checked = await methods.check(this.inputs, given);
        const [inputs, failures] = [revealed(checked.inputs), checked.failures];
        if (failures!.length > 0) throw new Error(failures!.map(({ reason }) => reason).join("\n"));
        if (this.id === undefined) return { step: "create", inputs: inputs! };
        const diff = await methods.diff(this.id, this.outs, inputs!);
        const step = diff.replaces!.length > 0 ? "replace" : diff.changes !== false ? "update" : "same";
        return { step, inputs: inputs!, deleteFirst: step === "replace" && diff.deleteBeforeReplace };
    }

    /** Makes the step that the preview shows, and gives its name. */
    up(given: Inputs, run?: Run): Promise<string> {
        return this.inRun(run, async (methods) => {
            const { step, inputs, deleteFirst } = await this.decide(methods, given);
            const [oldId, oldOuts] = [this.id!, this.outs];
            if (deleteFirst) {
                await methods.delete(oldId, oldOuts);
                this.id = undefined;
            }
            if (step === "update") this.outs = (await methods.update(oldId, oldOuts, inputs)).outs!;
            else if (step !== "same") ({ id: this.id, outs: this.outs = {} } = await methods.create(inputs));
            this.inputs = inputs;
            if (step === "replace" && !deleteFirst) await methods.delete(oldId, oldOuts);
            return step;
        });
    }

    refresh(run?: Run): Promise<"same" | "drifted" | "gone"> {
        return this.inRun(run, async (methods) => {
            const {
                id,
                props = {},
                inputs = id === undefined ? {} : this.inputs,
            } = await methods.read(this.id!, this.outs);
            const same = JSON.stringify(props) === JSON.stringify(this.outs);
            [this.id, this.outs, this.inputs] = [id, props, inputs];
            return id === undefined ? "gone" : same ? "same" : "drifted";
        });
    }

    destroy(run?: Run): Promise<void> {
        return this.inRun(run, async (methods) => {
            if (this.id !== undefined) await methods.delete(this.id, this.outs);
            [this.id, this.outs, this.inputs] = [undefined, {}, {}];
        });
    }

    /** Neither a preview nor a refresh finds anything, and the preview makes no call. */
    async assertSettled(inputs: Inputs): Promise<void> {
        assert.deepEqual(await this.world.proxy.during(async () => assert.equal(await this.plan(inputs), "same")), []);
        const before = this.outs;
        await this.refresh();
        assert.deepEqual(this.outs, before);
    }
}

export async function created(
    world: World,
    kind: string,
    inputs: Inputs,
    settings: SettingsInput = {},
): Promise<Managed> {
    const resource = new Managed(world, kind);
    resource.settings = settings;
    await resource.up(inputs);
    return resource;
}
