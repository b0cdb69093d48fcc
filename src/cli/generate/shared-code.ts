/** Writes what agents share as plain functions. A function is no resource, so each resource keeps its URN. */
import type { Inputs } from "../../resources/fields/field";
import type { NonEmpty } from "./collections";
import { type Entry, labelOf, optionsOf } from "./entry";
import { type Binding, SourceFile } from "./files";
import { identifier, kebab, Namespace, RESERVED, wordsOf } from "./naming";
import { type Context, Statement } from "./shared-statement";
import { type CheckSet, type Role, usualInputs } from "./sharing";
import { Code, INDENT, printed, printedCall, SPREAD } from "./source";

/** The first of several names that is free, each made of words and `noun`. */
function firstFree(identifiers: Namespace, candidates: string[][], noun: string): string {
    const names = candidates.filter((words) => kebab(...words) !== "").map((words) => identifier(words, noun));
    return identifiers.claim(names.find((name) => !identifiers.has(name)) ?? names[0] ?? identifier(["shared"], noun));
}

/** What agents have in common that can name them: the start of their names, their group, their system. */
function traitsOf(agents: readonly Entry[], { catalog }: Context): string[][] {
    const same = (read: (agent: Entry) => unknown): string[] => {
        const [value, ...others] = new Set(agents.map(read));
        return typeof value === "string" && others.length === 0 ? [value] : [];
    };
    return [
        same(({ found }) => wordsOf(labelOf(found))[0]?.replace(/\d+$/, "")),
        same(({ found }) => catalog.get("Group", found.cells.groupId ?? "")?.names[0]),
        same(({ inputs }) => inputs.os),
    ];
}

/** The function that gives an agent one set of checks. */
export class ChecksFunction {
    readonly binding: Binding;
    readonly modules: Statement[];
    private readonly statements: Statement[];

    constructor(context: Context, file: SourceFile, { agents, modules }: CheckSet, neighbours: Set<ChecksFunction>) {
        // One object has an agent's exceptions for all of its functions, so no two of those may share a key.
        const keys = new Namespace("", [
            ...RESERVED,
            ...[...neighbours].flatMap(({ statements }) => statements.map(({ key }) => key)),
        ]);
        this.modules = modules.map(
            (check) => new Statement(context, file, check, agents.size, (key) => keys.claim(key)),
        );
        this.statements = this.modules.flatMap((module) => [module, ...module.alerts]);
        const first = [modules[0]?.model.found.cells.name ?? ""];
        const members = [...agents].map((id) => context.agents.get(id) as Entry);
        const common = agents.size * 2 > context.agents.size ? ["common"] : [];
        const name =
            modules.length === 1
                ? firstFree(context.identifiers, [first], "check")
                : firstFree(context.identifiers, [...traitsOf(members, context), common, first], "checks");
        this.binding = { name, file };
        const options = context.options("options", file);
        file.add(() => this.print(options));
    }

    /** The name of the type of its exceptions, if any agent makes one. */
    get exceptionsType(): string | undefined {
        const takes = this.statements.some((one) => one.isRenamed || one.exceptionType().length > 0);
        return takes ? `${this.binding.name.replace(/^./, (letter) => letter.toUpperCase())}Exceptions` : undefined;
    }

    get returns(): boolean {
        return this.modules.some(({ returned }) => returned);
    }

    exceptions(agentId: string, except: Inputs, names: Inputs): void {
        for (const module of this.modules) module.addExceptions(agentId, except, names);
    }

    private print(options: Code): string {
        const type = this.exceptionsType;
        const names = [
            `${INDENT}/** The Pulumi names that do not start with the agent's. */`,
            `${INDENT}names?: Record<string, string>;`,
        ];
        const members = [
            ...this.statements.flatMap((one) => one.exceptionType()),
            ...(this.statements.some(({ isRenamed }) => isRenamed) ? names : []),
        ];
        const returned = this.modules.filter((module) => module.returned).map(({ key }) => [key, new Code(key)]);
        const body = [
            ...this.modules.map((module) => module.print(options, INDENT)),
            ...(this.returns ? [printed("return ", Object.fromEntries(returned), ";", INDENT)] : []),
        ];
        const parameters = `name: string, agent: pandora.Agent${type ? `, except: ${type} = {}` : ""}`;
        return [
            ...(type ? [`export interface ${type} {`, ...members, "}", ""] : []),
            `export function ${this.binding.name}(${parameters}) {`,
            body.join("\n\n"),
            "}",
        ].join("\n");
    }
}

/** The function that declares an agent together with its checks. */
export interface HostFunction {
    binding: Binding;
    /** The inputs that the function gives the agent. */
    usual: Inputs;
}

export class SharedCode {
    readonly checksFile = new SourceFile("checks");
    readonly hostsFile = new SourceFile("hosts");
    private readonly checks = new Map<CheckSet, ChecksFunction>();
    private readonly hosts = new Map<Role, HostFunction>();

    constructor(private readonly context: Context) {}

    checksOf(set: CheckSet): ChecksFunction {
        const { checksFile: file } = this;
        if (file.isEmpty) {
            file.packages.add("pandora");
            file.add(
                () =>
                    "// Each function gives an agent checks that several agents have. `name` starts the Pulumi names of its\n" +
                    "// resources, and `except` has the inputs that differ for that agent, or `false` for a check that it lacks.",
            );
        }
        let written = this.checks.get(set);
        if (written) return written;
        const others = [...set.agents].flatMap((id) => this.context.setsOf.get(id) ?? []);
        const neighbours = new Set(others.flatMap((other) => this.checks.get(other) ?? []));
        this.checks.set(set, (written = new ChecksFunction(this.context, file, set, neighbours)));
        return written;
    }

    hostOf(role: Role): HostFunction {
        if (!this.hosts.has(role)) this.hosts.set(role, this.writeHost(role));
        return this.hosts.get(role) as HostFunction;
    }

    private writeHost({ agents, sets }: Role): HostFunction {
        const { context, hostsFile: file } = this;
        const [model] = agents;
        const all = usualInputs(model.kind, agents.map((agent) => context.inputsOf(agent)) as NonEmpty<Inputs>);
        // A parent is in a file that imports this one, so each call names it.
        const isOwn = (key: string): boolean =>
            key === "name" || ["Agent", "Module"].includes(model.kind.fields[key]?.ref ?? "");
        const usual = Object.fromEntries(Object.entries(all).filter(([key]) => !isOwn(key)));
        const args = { ...(context.links.code(usual, file) as Inputs), [SPREAD]: new Code("args") };
        const options = context.options(optionsOf(model), file);

        const functions = sets.map((set) => this.checksOf(set));
        for (const { binding } of functions) file.use(binding);
        const types = functions.flatMap(({ exceptionsType: name }) =>
            name ? file.use({ name, file: this.checksFile }) : [],
        );
        const name = firstFree(context.identifiers, [...traitsOf(agents, context), [labelOf(model.found)]], "host");
        const parameters = ["name: string", "args: Partial<pandora.AgentArgs> = {}"];
        if (types.length > 0) parameters.push(`except: ${types.join(" & ")} = {}`);
        const call = ({ binding, exceptionsType }: ChecksFunction): string =>
            `${binding.name}(name, agent${exceptionsType ? ", except" : ""})`;

        file.packages.add("pandora");
        file.add(() => {
            const results = functions.filter(({ returns }) => returns).map((one) => `, ...${call(one)}`);
            return [
                `export function ${name}(${parameters.join(", ")}) {`,
                printedCall("const agent = new pandora.Agent", [new Code("name"), args, options], INDENT),
                ...functions.filter(({ returns }) => !returns).map((one) => `${INDENT}${call(one)};`),
                `${INDENT}return { agent${results.join("")} };`,
                "}",
            ].join("\n");
        });
        return { binding: { name, file }, usual };
    }
}
