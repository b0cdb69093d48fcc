/** Turns ids into code: a resource of the program where there is one, and otherwise a lookup by name. */
import type { Inputs, RefName } from "../../resources/fields/field";
import { type Found, ownName } from "../../resources/session/found";
import type { Catalog } from "./catalog";
import { grouped } from "./collections";
import { type Entry, labelOf } from "./entry";
import { type Binding, Bound, declaration, SourceFile } from "./files";
import { identifier, type Namespace } from "./naming";
import { Code, Link, mapCode, OfAgent, printed, Wrapped } from "./source";

/** How code reaches a resource: through `binding`, and then the `member` of that, if it has one. */
export interface Handle {
    binding: Binding;
    member?(): string;
}

/** An object that the program refers to and does not declare. */
export interface Outsider {
    ref: RefName;
    id: string;
    /** Absent if no name finds it, so that the program has its id. */
    found?: Found;
    /** For a module: its agent. */
    owner?: Found;
    /** The program creates its agent, so a new console cannot have it in advance. `skipLeftOut` does without it. */
    leftOut?: boolean;
}

const SKIP = `/** With the config \`skipLeftOut\`, the stack does without the modules that were left out of this project. */
export const skipLeftOut = new pulumi.Config().getBoolean("skipLeftOut") ?? false;`;

const MODULE_IDS = `type ModulesByName = { agentId: pulumi.Input<string>; names: string[]; leftOut?: boolean };

/**
 * The ids of modules, some of which must be found by name. They are all found in one step, since a list of lookups
 * that wait for a failed one can take gigabytes of memory.
 */
export function moduleIds(modules: (pulumi.Input<string | number> | ModulesByName)[]) {
    return pulumi.output(modules).apply((all) => {
        const ids = all.flatMap((one): Promise<string | number>[] => {
            if (typeof one !== "object") return [Promise.resolve(one)];
            if (one.leftOut && skipLeftOut) return [];
            return one.names.map(async (name) => (await pandora.getModule({ agentId: one.agentId, name })).id);
        });
        return Promise.all(ids);
    });
}`;

export class Links {
    readonly file = new SourceFile("lookups");
    /** The resources that have been written so far, by qualified id. */
    readonly handles = new Map<string, Handle>();
    readonly outsiders = new Map<string, Outsider>();
    private readonly lookups = new Map<string, Binding>();

    constructor(
        private readonly catalog: Catalog,
        private readonly identifiers: Namespace,
        /** The qualified ids of all resources. */
        private readonly declared: ReadonlySet<string>,
    ) {}

    /** The code for a resource that has been written. */
    resource(qualified: string, file: SourceFile): string | undefined {
        const handle = this.handles.get(qualified);
        return handle && file.use(handle.binding) + (handle.member?.() ?? "");
    }

    /** `value` as it stands in `file`. `agent` gives the code for the agent that holds the resource. */
    code(value: unknown, file: SourceFile, agent: () => string | undefined = () => "agent"): unknown {
        return mapCode(value, (code) => {
            if (code instanceof Link) return this.id(code, file);
            if (code instanceof Bound) file.use(code.binding);
            return code instanceof OfAgent ? new Code(`${agent()}${code.text}`) : code;
        });
    }

    /** The arguments of a resource, and the condition on which it is declared, if it has one. */
    args(entry: Entry, inputs: Inputs, file: SourceFile): { args: Inputs; condition?: string } {
        const { kind, agent } = entry;
        const args: Inputs = {};
        let condition: string | undefined;
        for (const [key, value] of Object.entries(inputs)) {
            if (Array.isArray(value) && value.some((member) => this.outsideModule(member))) {
                args[key] = this.moduleIds(value, file);
                continue;
            }
            const closesCircle =
                value instanceof Link && this.declared.has(value.text) && !this.handles.has(value.text);
            if (closesCircle && kind.fields[key]?.unmanaged) {
                entry.comments.push(`${key} is left as it is, since it leads back to this resource.`);
                continue;
            }
            const code = this.code(value, file, () => this.resource(`Agent:${agent?.id}`, file));
            const optional = value instanceof Link && this.outsiders.get(value.text)?.leftOut;
            if (optional && kind.key.includes(key)) condition = `!${this.skip(file)}`;
            args[key] = optional && !condition ? new Wrapped(`${this.skip(file)} ? undefined : `, code, "") : code;
        }
        return { args, condition };
    }

    private id(link: Link, file: SourceFile): unknown {
        const own = this.resource(link.text, file);
        if (own) return new Code(`${own}.id`);
        const { ref, id } = link;
        const { found, owner, leftOut } = this.outsider(ref, id);
        if (!found)
            return new Code(
                `${Number(id)} /* ${this.catalog.get(ref, id) ? "no name finds it" : "no longer exists"} */`,
            );
        const name = ownName(found);
        if (owner || leftOut) file.packages.add("pandora");
        // These stand where they are used: the first needs its agent's file, and `skipLeftOut` must skip both.
        if (owner) return new Wrapped("pandora.getModuleOutput(", { agentId: this.agentId(owner, file), name }, ").id");
        if (leftOut) return new Wrapped(`pandora.get${ref}Output(`, { name }, ").id");

        const words = ref === "Agent" ? [labelOf(found)] : found.names;
        const binding = this.declare(link.text, identifier(words, ref.replace(/^Alert/, "")), (made) =>
            printed(`${declaration(made)}pandora.get${ref}Output(`, { name }, ");"),
        );
        this.file.packages.add("pandora");
        return new Code(`${file.use(binding)}.id`);
    }

    private agentId({ id }: Found, file: SourceFile): unknown {
        return this.id(new Link("Agent", id), file);
    }

    private outsider(ref: RefName, id: string): Outsider {
        const key = `${ref}:${id}`;
        let outsider = this.outsiders.get(key);
        if (outsider) return outsider;
        outsider = { ref, id, found: this.catalog.findable(ref, id), leftOut: this.declared.has(key) };
        if (ref === "Module") {
            const agentId = outsider.found?.cells.agentId ?? "";
            const owner = this.catalog.findable("Agent", agentId);
            outsider = owner ? { ...outsider, owner, leftOut: this.declared.has(`Agent:${agentId}`) } : { ref, id };
        }
        this.outsiders.set(key, outsider);
        return outsider;
    }

    private outsideModule(value: unknown): Outsider | undefined {
        if (!(value instanceof Link) || value.ref !== "Module" || this.handles.has(value.text)) return undefined;
        const outsider = this.outsider(value.ref, value.id);
        return outsider.owner && outsider;
    }

    private moduleIds(members: readonly unknown[], file: SourceFile): Wrapped {
        const byAgent = grouped(
            members.flatMap((member) => this.outsideModule(member) ?? []),
            ({ owner }) => owner as Found,
        );
        const byName = [...byAgent].map(([owner, modules]) => ({
            agentId: this.agentId(owner, file),
            names: modules.map(({ found }) => found && ownName(found)),
            ...(modules[0].leftOut && { leftOut: true }),
        }));
        const ids = members.filter((member) => !this.outsideModule(member)).map((member) => this.code(member, file));
        this.skip(this.file);
        this.file.packages.add("pandora");
        const helper = this.declare("moduleIds", "moduleIds", () => MODULE_IDS);
        return new Wrapped(`${file.use(helper)}(`, [...ids, ...byName], ")");
    }

    private skip(file: SourceFile): string {
        this.file.packages.add("pulumi");
        return file.use(this.declare("skipLeftOut", "skipLeftOut", () => SKIP));
    }

    /** A constant of the file of lookups, which is written at its first use. */
    private declare(key: string, name: string, print: (binding: Binding) => string): Binding {
        const known = this.lookups.get(key);
        if (known) return known;
        const binding: Binding = { name: key === name ? name : this.identifiers.claim(name), file: this.file };
        this.lookups.set(key, binding);
        this.file.add(() => print(binding), this);
        return binding;
    }
}
