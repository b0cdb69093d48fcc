/** Turns a survey into source files: which resource stands in which file, and in what order. */
import { qualifiedId } from "../../lifecycle/identity";
import type { Inputs } from "../../resources/fields/field";
import type { Catalog } from "./catalog";
import { dependenciesFirst, grouped, type NonEmpty } from "./collections";
import { type Entry, isAgent, optionsOf } from "./entry";
import { type Binding, declaration, SourceFile } from "./files";
import { Links } from "./links";
import { identifier, kebab, Namespace, RESERVED } from "./naming";
import { inNamingOrder, resourceNames, wordsFor } from "./resource-names";
import { Secrets } from "./secrets";
import { type ChecksFunction, SharedCode } from "./shared-code";
import { exceptionsOf, findSharing, type Sharing } from "./sharing";
import { Code, comments, INDENT, printedCall } from "./source";
import { Symbols } from "./symbols";

function optionsSource(protect: boolean): Record<ReturnType<typeof optionsOf>, string> {
    const constant = (name: string, doc: string, value: string): string =>
        `/** ${doc} */\nexport const ${name}: pulumi.CustomResourceOptions = ${value};`;
    return {
        options: protect
            ? constant(
                  "options",
                  "For every resource. Pulumi refuses to delete or replace a protected one.",
                  "{ protect: true }",
              )
            : constant(
                  "options",
                  "For every resource. Add `protect: true` to keep Pulumi from deleting or replacing them.",
                  "{}",
              ),
        stockOptions: constant(
            "stockOptions",
            "For the objects that came with the console. Pulumi updates them, and never deletes them.",
            "{ ...options, retainOnDelete: true }",
        ),
        reportingOptions: constant(
            "reportingOptions",
            "For agents whose software agent reports the system's version, which is declared only to start a copy with.",
            '{ ...options, ignoreChanges: ["osVersion"] }',
        ),
    };
}

/** What is written in one go: an agent with all that it holds, or any other resource by itself. */
type Unit = NonEmpty<Entry>;

const idOf = ({ kind, found }: Entry): string => qualifiedId(kind, found.id);

export class Program {
    readonly secrets: Secrets;
    readonly links: Links;
    private readonly identifiers = new Namespace("", RESERVED);
    private readonly fileNames = new Namespace("-", ["con", "prn", "aux", "nul"]);
    /** The files of each group or kind. There are several only where one would be in a circle of imports. */
    private readonly files = new Map<string, SourceFile[]>();
    private readonly optionsFile = new SourceFile("options");
    private readonly optionSets = new Map<string, Binding>();
    private readonly byId: Map<string, Entry>;
    private readonly names: Map<Entry, string>;
    private readonly inputs: Map<Entry, Inputs>;
    private readonly sharing: Sharing;
    private readonly shared: SharedCode;

    constructor(
        entries: readonly Entry[],
        private readonly catalog: Catalog,
        private readonly protect: boolean,
    ) {
        const { identifiers } = this;
        const ordered = inNamingOrder(entries);
        this.byId = new Map(ordered.map((entry) => [idOf(entry), entry]));
        this.names = resourceNames(ordered, catalog);
        this.secrets = new Secrets(identifiers);
        const symbols = new Symbols(this.secrets, catalog);
        this.inputs = new Map(ordered.map((entry) => [entry, symbols.of(entry)]));
        this.links = new Links(catalog, identifiers, new Set(this.byId.keys()));
        this.sharing = findSharing(entries);
        this.shared = new SharedCode({
            catalog,
            identifiers,
            links: this.links,
            names: this.names,
            agents: new Map(entries.filter(({ kind }) => isAgent(kind)).map((entry) => [entry.found.id, entry])),
            setsOf: this.sharing.setsOf,
            inputsOf: (entry) => this.inputs.get(entry) ?? {},
            options: (which, file) => this.options(which, file),
        });
        this.options("options", this.optionsFile);
        for (const unit of this.inWritingOrder(entries, ordered)) this.addUnit(unit);
    }

    /** By path. */
    sources(): Map<string, string> {
        const own = [...this.files.values()].flat();
        const { checksFile, hostsFile } = this.shared;
        const all = [...own, checksFile, hostsFile, this.optionsFile, this.links.file, this.secrets.file];
        const index = own.map(({ path }) => `import "./${path}";\n`).join("") || "export {};\n";
        const texts = all.filter(({ isEmpty }) => !isEmpty).map((file) => [`${file.path}.ts`, file.text()] as const);
        return new Map([["index.ts", index], ...texts]);
    }

    /** The resources that an entry's code refers to. A module that is none of them is found through its agent. */
    private needsOf({ references }: Entry): Entry[] {
        return references.flatMap(({ ref, id }) => {
            const agentId = ref === "Module" ? this.catalog.get(ref, id)?.cells.agentId : undefined;
            return this.byId.get(`${ref}:${id}`) ?? this.byId.get(`Agent:${agentId}`) ?? [];
        });
    }

    private inWritingOrder(entries: readonly Entry[], named: readonly Entry[]): Unit[] {
        const unitKey = (entry: Entry): string => (entry.agent ? `Agent:${entry.agent.id}` : idOf(entry));
        // What refers to no agent comes first, so that the functions that agents share can refer to all of it.
        const isBasic = ({ agent, references }: Entry): boolean =>
            !agent && references.every(({ ref }) => ref !== "Agent" && ref !== "Module");
        const kinds = [...new Set(entries.map(({ kind }) => kind))];
        const basic = entries.filter(isBasic).sort((a, b) => kinds.indexOf(a.kind) - kinds.indexOf(b.kind));
        const rest = named.filter((entry) => !isBasic(entry));
        const units = grouped(
            [...basic, ...rest.filter(({ agent }) => agent), ...rest.filter(({ agent }) => !agent)],
            unitKey,
        );
        return dependenciesFirst(units.values(), (unit) =>
            unit.flatMap((entry) => this.needsOf(entry)).map((need) => units.get(unitKey(need)) as Unit),
        );
    }

    private fileOf(unit: Unit): SourceFile {
        const [{ kind, agent }] = unit;
        const groupId = agent?.cells.groupId;
        const parts = this.files.get(groupId ?? kind.name) ?? [];
        this.files.set(groupId ?? kind.name, parts);
        const needs = unit.flatMap((entry) => this.needsOf(entry));
        const imported = [...new Set(needs.flatMap((need) => this.links.handles.get(idOf(need))?.binding.file ?? []))];
        let file = parts.find((part) => imported.every((other) => part.canImport(other)));
        if (file) return file;

        const plural = kind.name === "Group" ? "group-tree" : `${kebab(kind.name).replace(/cy$/, "cie")}s`;
        const slug = kebab(this.catalog.get("Group", groupId ?? "")?.names[0] ?? "") || `group-${groupId}`;
        const path = agent
            ? `groups/${this.fileNames.claim(slug)}`
            : plural + (parts.length > 0 ? `-${parts.length + 1}` : "");
        parts.push((file = new SourceFile(path)));
        return file;
    }

    private addUnit(unit: Unit): void {
        const file = this.fileOf(unit);
        if (isAgent(unit[0].kind)) this.addAgent(unit[0], file);
        const { handles } = this.links;
        const left = new Set(unit.filter((entry) => !handles.has(idOf(entry))));
        const needs = (entry: Entry): Entry[] => this.needsOf(entry).filter((need) => left.has(need));
        // An alert follows its module, whichever kind that is.
        const alerts = grouped(left, ({ found }) => `Module:${found.cells.moduleId}`);
        const inOrder = [...left].flatMap((entry) => [entry, ...(alerts.get(idOf(entry)) ?? [])]);
        for (const entry of dependenciesFirst(inOrder, needs)) this.addResource(entry, file);
    }

    /** An entry's inputs with its name first, or without it if the Pulumi name says the same. */
    private ownInputs(entry: Entry): Inputs {
        const { name, ...rest } = this.inputs.get(entry) ?? {};
        return name === undefined || name === this.names.get(entry) ? rest : { name, ...rest };
    }

    private bindingFor(entry: Entry, noun: string, file: SourceFile): Binding {
        return { name: this.identifiers.claim(identifier(wordsFor(entry, this.catalog), noun)), file };
    }

    private addResource(entry: Entry, file: SourceFile): Binding {
        const { kind } = entry;
        const { args, condition } = this.links.args(entry, this.ownInputs(entry), file);
        const all = [this.names.get(entry), args, this.options(optionsOf(entry), file)];
        const binding = this.bindingFor(entry, kind.family ?? kind.name.replace(/^Alert/, ""), file);
        this.links.handles.set(idOf(entry), { binding });
        file.packages.add("pandora");
        file.add(() => {
            const text = printedCall(`${declaration(binding)}new pandora.${kind.name}`, all, condition ? INDENT : "");
            return comments(entry.comments) + (condition ? `if (${condition}) {\n${text}\n}` : text);
        });
        return binding;
    }

    /** Writes an agent and the calls that give it the checks that it shares with others. */
    private addAgent(entry: Entry, file: SourceFile): void {
        const { links, shared } = this;
        const [{ id }, name] = [entry.found, this.names.get(entry)];
        const functions = (this.sharing.setsOf.get(id) ?? []).map((set) => shared.checksOf(set));
        const role = this.sharing.roleOf.get(id);
        if (!role) {
            const agent = this.addResource(entry, file);
            for (const one of functions) {
                const result = this.bindingFor(entry, "checks", file);
                const args = [name, new Code(file.use(agent)), ...this.callChecks([one], id, result)];
                const callee = file.use(one.binding);
                file.add(() => printedCall(declaration(result) + callee, args), entry);
            }
            return;
        }
        const host = shared.hostOf(role);
        const binding = this.bindingFor(entry, "host", file);
        const { args } = links.args(entry, exceptionsOf(host.usual, this.ownInputs(entry)), file);
        const all = [name, args, ...this.callChecks(functions, id, binding)];
        links.handles.set(idOf(entry), { binding, member: () => ".agent" });
        const callee = file.use(host.binding);
        file.add(() => comments(entry.comments) + printedCall(declaration(binding) + callee, all), role);
    }

    /** Notes that `result` has what the functions declare for an agent, and gives the argument with its exceptions. */
    private callChecks(functions: readonly ChecksFunction[], agentId: string, result: Binding): unknown[] {
        const [except, names]: [Inputs, Inputs] = [{}, {}];
        for (const one of functions) {
            one.exceptions(agentId, except, names);
            for (const statement of one.modules.flatMap((module) => [module, ...module.alerts])) {
                const entry = statement.check.members.get(agentId);
                const member = (): string => {
                    statement.returned = true;
                    return `.${statement.key}${statement.presence === "all" ? "" : "!"}`;
                };
                if (entry) this.links.handles.set(idOf(entry), { binding: result, member });
            }
        }
        if (Object.keys(names).length > 0) except.names = names;
        return Object.keys(except).length === 0 ? [] : [this.links.code(except, result.file)];
    }

    private options(which: ReturnType<typeof optionsOf>, file: SourceFile): Code {
        let binding = this.optionSets.get(which);
        if (!binding) {
            this.optionSets.set(which, (binding = { name: which, file: this.optionsFile }));
            this.optionsFile.packages.add("pulumi");
            this.optionsFile.add(() => optionsSource(this.protect)[which]);
        }
        return new Code(file.use(binding));
    }
}
