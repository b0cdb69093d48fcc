/** Writes what agents share as plain functions. A function is no resource, so each resource keeps its URN. */
import type { Inputs } from "../../resources/fields/field";
import type { Catalog } from "./catalog";
import { commonest, grouped, type NonEmpty } from "./collections";
import { type Entry, labelOf, optionsOf } from "./entry";
import { type Binding, Bound, SourceFile } from "./files";
import type { Links } from "./links";
import { identifier, kebab, Namespace, RESERVED, wordsOf } from "./naming";
import { wordsFor } from "./resource-names";
import { type Check, type CheckSet, exceptionsOf, type Role, usualInputs } from "./sharing";
import { Code, comments, INDENT, inline, mapCode, OfAgent, printed, printedCall, SPREAD } from "./source";

/** What the program knows by the time that it writes its first agent. */
export interface Context {
    catalog: Catalog;
    identifiers: Namespace;
    links: Links;
    /** The Pulumi name of each resource. */
    names: ReadonlyMap<Entry, string>;
    /** The agents of the program, by id. */
    agents: ReadonlyMap<string, Entry>;
    /** The sets of checks that each agent has, by its id. */
    setsOf: ReadonlyMap<string, readonly CheckSet[]>;
    /** An entry's inputs, with symbols for ids and secrets. */
    inputsOf(entry: Entry): Inputs;
    /** The name of a set of resource options, made usable in a file. */
    options(which: ReturnType<typeof optionsOf>, file: SourceFile): Code;
}

/** One module or alert in a function, and how each agent departs from it. */
class Statement {
    /** Names it in its function, and among the exceptions. */
    readonly key: string;
    readonly alerts: Statement[];
    /** Code outside the function refers to it. */
    returned = false;
    /** Which of the agents have it. */
    readonly presence: "all" | "most" | "few";
    /** What follows the agent's Pulumi name in its own. */
    private readonly suffix: string;
    private readonly args: Inputs;
    /** By the agent's id. */
    private readonly changes = new Map<string, unknown>();
    private readonly otherNames = new Map<string, string>();

    constructor(
        private readonly context: Context,
        private readonly file: SourceFile,
        readonly check: Check,
        candidates: number,
        claimKey: (wanted: string) => string,
        module?: Statement,
    ) {
        const { model, members, alerts } = check;
        const words = wordsFor(model, context.catalog).slice(1);
        this.key = claimKey(identifier(words, module ? "alert" : "module"));
        this.presence = members.size === candidates ? "all" : members.size * 2 >= candidates ? "most" : "few";

        const owner = module ? { moduleId: new Code(`${module.key}.id`) } : { agentId: OfAgent.id };
        const all = [...members].map(([id, member]) => ({
            id,
            name: context.names.get(member) ?? "",
            prefix: context.names.get(context.agents.get(id) as Entry) ?? "",
            inputs: { ...context.inputsOf(member), ...owner } as Inputs,
        }));
        const usual = usualInputs(model.kind, all.map(({ inputs }) => inputs) as NonEmpty<Inputs>);
        const args = usual.name === undefined ? usual : { name: usual.name, ...usual };
        this.args = context.links.code(args, file) as Inputs;
        this.noteChanges(all.map(({ id, inputs }) => ({ id, change: this.plain(exceptionsOf(usual, inputs), id) })));

        const suffixes = all.flatMap(({ name, prefix }) =>
            name.startsWith(prefix) ? [name.slice(prefix.length)] : [],
        );
        this.suffix = commonest([`-${kebab(...words)}`, ...suffixes], String)[0];
        for (const { id, name, prefix } of all) if (name !== prefix + this.suffix) this.otherNames.set(id, name);
        this.alerts = alerts.map((alert) => new Statement(context, file, alert, members.size, claimKey, this));
    }

    private get argsType(): string {
        return `Partial<pandora.${this.check.model.kind.name}Args>`;
    }

    /** An exception is written before its agent exists, so it has the agent's values and not its outputs. */
    private plain(change: Inputs, agentId: string): Inputs {
        const { address, interval } = this.context.agents.get(agentId)?.found.cells ?? {};
        const valueOf = (code: Code): unknown =>
            code === OfAgent.address ? address : code === OfAgent.interval ? Number(interval) : code;
        return mapCode(change, valueOf) as Inputs;
    }

    /** A change that several agents make gets a name, so that it too is one edit. */
    private noteChanges(all: { id: string; change: Inputs }[]): void {
        const { file, context } = this;
        const changed = all.filter(({ change }) => Object.keys(change).length > 0);
        for (const same of grouped(changed, ({ change }) => inline(change)).values()) {
            let change: unknown = same[0].change;
            if (same.length > 1) {
                const binding: Binding = { name: context.identifiers.claim(`${this.key}Variant`), file };
                const code = context.links.code(change, file);
                file.add(() => printed(`export const ${binding.name}: ${this.argsType} = `, code, ";"));
                change = new Bound(binding);
            }
            for (const { id } of same) this.changes.set(id, change);
        }
    }

    /** Adds what the call for one agent must say of this. */
    addExceptions(agentId: string, except: Inputs, names: Inputs): void {
        const { key, check, presence } = this;
        if (!check.members.has(agentId)) {
            if (presence === "most") except[key] = false;
            return;
        }
        const change = this.changes.get(agentId) ?? (presence === "few" ? {} : undefined);
        if (change) except[key] = change;
        if (this.otherNames.has(agentId)) names[key] = this.otherNames.get(agentId);
        for (const alert of this.alerts) alert.addExceptions(agentId, except, names);
    }

    get isRenamed(): boolean {
        return this.otherNames.size > 0;
    }

    private get takesChanges(): boolean {
        return this.changes.size > 0 || this.presence !== "all";
    }

    /** Its member of the type of the exceptions, if any agent makes one. */
    exceptionType(): string[] {
        if (!this.takesChanges) return [];
        const member = `${INDENT}${this.key}?: ${this.argsType}${this.presence === "most" ? " | false" : ""};`;
        return this.presence === "few" ? [`${INDENT}/** Only an agent that gives this has it. */`, member] : [member];
    }

    print(options: Code, outer: string): string {
        const { key, presence, check, suffix } = this;
        const indent = presence === "all" ? outer : outer + INDENT;
        const usualName = suffix ? `\`\${name}${suffix}\`` : "name";
        const name = new Code(this.isRenamed ? `except.names?.${key} ?? ${usualName}` : usualName);
        const args = this.takesChanges ? { ...this.args, [SPREAD]: new Code(`except.${key}`) } : this.args;
        const hoisted = this.returned && presence !== "all";
        const target = hoisted ? `${key} = ` : this.returned || this.alerts.length > 0 ? `const ${key} = ` : "";
        const className = `pandora.${check.model.kind.name}`;
        const body = [
            comments(check.model.comments, indent) +
                printedCall(`${target}new ${className}`, [name, args, options], indent),
            ...this.alerts.map((alert) => alert.print(options, indent)),
        ].join("\n");
        if (presence === "all") return body;
        const test = `${outer}if (except.${key}${presence === "most" ? " !== false" : ""}) {`;
        return [...(hoisted ? [`${outer}let ${key}: ${className} | undefined;`] : []), test, body, `${outer}}`].join(
            "\n",
        );
    }
}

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
