/** Every row, and what the tables do with one. */
import assert from "node:assert/strict";
import { withValue } from "../../../src/resources/fields/paths";
import { isEnterprise } from "../../../src/sandbox/releases";
import type { Row, Values } from "../../support/database";
import { created, type Inputs, type Managed } from "../../support/managed";
import { needExtension, stored, useWorld, type World } from "../../support/world";
import { accessCases } from "./access";
import { agentCases } from "./agents";
import { alertCases } from "./alerts";
import type { Case, Probe, Setup } from "./case";
import { enterpriseCases } from "./enterprise";
import { eventCases } from "./events";
import { moduleCases } from "./modules";
import { tagCases } from "./tags";

export const cases: Case[] = [
    ...agentCases,
    ...moduleCases,
    ...alertCases,
    ...accessCases,
    ...eventCases,
    ...enterpriseCases,
    ...tagCases,
];

/** One object of a row: its inputs, and the columns that they must give. */
export interface Sample {
    inputs: Inputs;
    columns: Values;
    /** The columns that tell it from other objects. */
    identity: Values;
}

export class Subject {
    setup!: Setup;

    constructor(
        readonly world: World,
        readonly row: Case,
    ) {}

    get probes(): [string, Probe][] {
        return Object.entries(this.setup.probes);
    }

    /** A new object with the first value of every probe that `keep` accepts. */
    async sample(keep: (probe: Probe) => boolean = () => true): Promise<Sample> {
        const { inputs, columns } = await this.setup.identity();
        let sample: Sample = { inputs: { ...this.setup.fixed, ...inputs }, columns: { ...columns }, identity: columns };
        for (const [path, probe] of this.probes) if (keep(probe)) sample = this.with(sample, path, probe.a);
        return sample;
    }

    with(sample: Sample, path: string, value: unknown): Sample {
        const columns = value === undefined ? {} : this.setup.probes[path]!.columns(value);
        return { ...sample, inputs: withValue(sample.inputs, path, value), columns: { ...sample.columns, ...columns } };
    }

    /** `sample` with the second value of every field that can be updated. */
    updated(sample: Sample): Sample {
        return this.probes.reduce(
            (result, [path, probe]) => (probe.change ? result : this.with(result, path, probe.b)),
            sample,
        );
    }

    create(sample: Sample): Promise<Managed> {
        return created(this.world, this.row.kind, sample.inputs);
    }

    async rows(where: Values): Promise<Row[]> {
        const { name, widen } = this.setup.table;
        const rows = await this.world.db.select(name, where);
        return (await Promise.all(rows.map((row) => (widen ? widen(row) : row)))).filter((row) => row !== undefined);
    }

    /** A user's id is the login, which is stored encoded. */
    where(id: string | undefined): Values {
        return { [this.setup.table.id]: stored(id!) };
    }

    async rowOf(id: string | undefined): Promise<Row | undefined> {
        return (await this.rows(this.where(id)))[0];
    }

    /** Changes columns behind the provider's back. */
    async plant(id: string | undefined, values: Values): Promise<void> {
        const { table } = this.setup;
        const own = (await this.world.row(table.name, this.where(id)))!;
        if (Object.keys(values).every((column) => column in own))
            await this.world.db.update(table.name, this.where(id), values);
        else await table.plant!(stored(id!), values);
    }

    async removeByHand(id: string | undefined): Promise<void> {
        const { name, remove } = this.setup.table;
        await (remove ? remove(stored(id!)) : this.world.db.remove(name, this.where(id)));
    }

    /** The console holds exactly one such object, it is the resource's, and it has the sample's columns. */
    async assertHolds(resource: Managed, sample: Sample, message = ""): Promise<Row> {
        const rows = await this.rows(sample.identity);
        assert.deepEqual(
            rows.map((row) => row[this.setup.table.id]),
            [stored(resource.id!)],
            `${message}: the objects with this identity`,
        );
        const actual = Object.entries(sample.columns).map(([column, wanted]) => {
            const value = rows[0]![column] ?? "";
            return [column, typeof wanted === "number" && value !== "" ? Number(value) : value];
        });
        assert.deepEqual({ about: message, ...Object.fromEntries(actual) }, { about: message, ...sample.columns });
        return rows[0]!;
    }
}

/** Declares a suite with the same tests for every row that the console under test can hold. */
export function forEveryKind(title: string, tests: (subject: Subject) => void, rows = cases): void {
    describe(title, () => {
        const world = useWorld();
        for (const row of rows) {
            describe(row.title ?? row.kind, () => {
                const subject = new Subject(world, row);
                before(async function () {
                    if (row.enterprise && !isEnterprise(world.target.version)) this.skip();
                    if (row.modern && world.target.version === "772") this.skip();
                    if (row.extension) await needExtension(this, world);
                    world.extension = row.extension ?? false;
                    subject.setup = await row.setup(world);
                });
                tests(subject);
            });
        }
    });
}
