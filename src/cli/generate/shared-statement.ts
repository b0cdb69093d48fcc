/** One statement of a function that agents share. */
import type { Inputs } from "../../resources/fields/field";
import type { Catalog } from "./catalog";
import { commonest, grouped, type NonEmpty } from "./collections";
import type { Entry, optionsOf } from "./entry";
import { type Binding, Bound, type SourceFile } from "./files";
import type { Links } from "./links";
import { identifier, kebab, type Namespace } from "./naming";
import { wordsFor } from "./resource-names";
import { type Check, type CheckSet, exceptionsOf, usualInputs } from "./sharing";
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
export class Statement {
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
