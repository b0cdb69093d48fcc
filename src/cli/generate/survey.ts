/** Reads a console and decides which of its objects become resources, and why the others do not. */
import { isFault, PandoraError } from "../../client/errors";
import { keyOf, qualifiedId } from "../../lifecycle/identity";
import { theOneNamed } from "../../lifecycle/queries";
import { kindNamed, kinds } from "../../resources";
import { agent } from "../../resources/agents/agent";
import { descendsFrom, group } from "../../resources/agents/group";
import { referencesIn } from "../../resources/directory";
import { toCells } from "../../resources/fields/cells";
import { inSession } from "../../resources/kind/extended";
import type { Kind } from "../../resources/kind/kind";
import { dataModule } from "../../resources/modules/module";
import { listModuleNames } from "../../resources/modules/module-reads";
import type { Found } from "../../resources/session/found";
import type { Session } from "../../resources/session/session";
import { policyBehind } from "../../resources/shared/policy-links";
import { progress } from "../terminal";
import { addRemark, isAgent, type Note, type Survey } from "./entry";
import { declarationOf, followAgents } from "./inputs";

const byId = (a: Found, b: Found): number => Number(a.id) - Number(b.id) || (a.id < b.id ? -1 : 1);

/** The ids of the objects that share their key with another, so that no name could find them. */
function twinsAmong(kind: Kind, all: readonly Found[]): Set<string> {
    const first = new Map<string, string>();
    const twins = new Set<string>();
    for (const { id, cells } of all) {
        const key = keyOf(kind, cells);
        const other = first.get(key);
        if (other === undefined) first.set(key, id);
        else twins.add(other).add(id);
    }
    return twins;
}

const isStock = (kind: Kind, { cells }: Found): boolean =>
    kind.codegen?.stockNames?.includes(cells.name ?? "") ?? false;

const holdsByAgent = (kind: Kind): boolean => kind.key.includes("agentId") || kind.key.includes("moduleId");

class Surveyor {
    readonly result: Survey = { entries: [], skipped: [], remarks: [], stock: [] };
    private agents = new Map<string, Found>();
    private twinAgents = new Set<string>();
    private modules = new Map<string, Found<string>>();
    private twinModules = new Set<string>();
    /** The stock objects that nothing has been seen to use, by qualified id. */
    private readonly unusedStock = new Map<string, { kind: Kind; found: Found; twins: ReadonlySet<string> }>();

    constructor(
        private readonly session: Session,
        /** The chosen groups, or nothing for the whole console. */
        private readonly scope: ReadonlySet<string> | undefined,
    ) {}

    async run(chosen: readonly Kind[]): Promise<Survey> {
        if (chosen.some((kind) => isAgent(kind) || holdsByAgent(kind))) {
            const all = await agent.find.all(this.session);
            [this.agents, this.twinAgents] = [new Map(all.map((found) => [found.id, found])), twinsAmong(agent, all)];
        }
        if (chosen.some((kind) => kind.family === "Module" || kind.key.includes("moduleId"))) {
            const all = await listModuleNames(this.session);
            [this.modules, this.twinModules] = [
                new Map(all.map((found) => [found.id, found])),
                twinsAmong(dataModule, all),
            ];
        }
        for (const kind of chosen) {
            if (this.scope && kind.name !== group.name && !holdsByAgent(kind) && !kind.fields.groupId) continue;
            const all = await this.list(kind);
            const twins = kind.family === "Module" ? this.twinModules : twinsAmong(kind, all);
            for (const found of all.sort(byId).filter((one) => this.inScope(kind, one))) {
                if (isStock(kind, found)) this.unusedStock.set(qualifiedId(kind, found.id), { kind, found, twins });
                else await this.consider(kind, found, twins);
            }
        }
        await this.takeOverUsedStock();
        if (chosen.some(({ family }) => family === "Module")) this.noteOtherModules();
        followAgents(this.result.entries);
        return this.result;
    }

    /** An edit to a stock object matters as soon as something uses it. What this adds to the list is walked too. */
    private async takeOverUsedStock(): Promise<void> {
        const { result, unusedStock } = this;
        for (const { references } of result.entries) {
            for (const { ref, id } of references) {
                const used = unusedStock.get(`${ref}:${id}`);
                // The console lets nobody edit a command that the server carries out itself.
                if (!used || used.found.cells.internal === "1") continue;
                unusedStock.delete(`${ref}:${id}`);
                await this.consider(used.kind, used.found, used.twins);
            }
        }
        for (const { kind, found } of unusedStock.values())
            result.stock.push({ kind: kind.name, object: found, reason: "stock" });
    }

    private async list(kind: Kind): Promise<Found[]> {
        if (kind.requires?.extension && !this.session.usesExtension) return [];
        if (kind.requires?.enterprise && (await this.session.edition()) !== "enterprise") return [];
        progress(`Reading ${kind.name}`);
        try {
            return await kind.find.all(this.session);
        } catch (error) {
            const forbidden = isFault(error, "refused") && !(await this.session.account()).admin;
            if (!forbidden && !isFault(error, "invalid")) throw error;
            this.result.skipped.push({ kind: kind.name, reason: `none could be listed: ${error.message}` });
            return [];
        }
    }

    private agentOf(kind: Kind, { id, cells }: Found): Found | undefined {
        if (isAgent(kind)) return this.agents.get(id);
        if (!holdsByAgent(kind)) return undefined;
        return this.agents.get(cells.agentId ?? this.modules.get(cells.moduleId ?? "")?.cells.agentId ?? "");
    }

    private inScope(kind: Kind, found: Found): boolean {
        const groupId = kind.name === group.name ? found.id : (this.agentOf(kind, found) ?? found).cells.groupId;
        return !this.scope || this.scope.has(groupId ?? "");
    }

    /** Calls reach an agent's modules through the agent's name, and a module's alerts through both names. */
    private ownerProblem(owner: Found, moduleId = ""): string | undefined {
        if (this.twinAgents.has(owner.id))
            return "its agent shares its name with another, so the API cannot tell them apart";
        if (this.twinModules.has(moduleId))
            return "its module shares its name with another, so the API cannot tell them apart";
        if (owner.names[0]?.startsWith("%"))
            return 'its agent\'s name starts with "%", which the API takes for a pattern';
        return owner.problem && `of its agent, ${owner.problem}`;
    }

    private async consider(kind: Kind, found: Found, twins: ReadonlySet<string>): Promise<void> {
        const { result } = this;
        const note = (list: Note[], reason: string): void => void list.push({ kind: kind.name, object: found, reason });

        const owner = this.agentOf(kind, found);
        const twin = twins.has(found.id)
            ? "it shares its name with another, so the API cannot tell them apart"
            : undefined;
        const problem =
            found.problem ??
            (found.halfMade ? "a run of Pulumi that failed has left it half made" : undefined) ??
            twin ??
            (owner && !isAgent(kind) ? this.ownerProblem(owner, found.cells.moduleId) : undefined);
        if (problem) return note(result.skipped, problem);

        const module = kind.family === "Module" ? found : owner && this.modules.get(found.cells.moduleId ?? "");
        const policyId = module && (await policyBehind(this.session, module.cells));
        if (policyId)
            return note(
                result.skipped,
                `${module === found ? "it" : "its module"} comes from policy ${policyId}, which manages it`,
            );

        const declared = await declarationOf(this.session, kind, found);
        if ("problem" in declared) return note(result.skipped, declared.problem);
        const { inputs, remarks } = declared;
        const references = referencesIn(kind.fields, toCells(kind.fields, inputs));
        const entry = { kind, found, inputs, references, comments: [], agent: owner, stock: isStock(kind, found) };
        for (const remark of remarks) addRemark(result, entry, remark);
        result.entries.push(entry);
    }

    private noteOtherModules(): void {
        for (const found of [...this.modules.values()].sort(byId)) {
            const kind = kindNamed(found.extra ?? "");
            const hasClass = kind && (!kind.requires?.extension || this.session.usesExtension);
            if (hasClass || !this.inScope(dataModule, found)) continue;
            this.result.skipped.push({
                kind: kind?.noun ?? found.extra ?? "",
                object: found,
                reason: `the API cannot create or update this kind of module${kind ? " without the extension" : ""}`,
            });
        }
    }
}

export function kindsNamed(names: readonly string[] | undefined): readonly Kind[] {
    if (!names) return kinds;
    const plain = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, "");
    const matches = (kind: Kind, name: string): boolean =>
        [kind.name, kind.family ?? kind.name].some((own) => [plain(own), `${plain(own)}s`].includes(plain(name)));
    const unknown = names.find((name) => !kinds.some((kind) => matches(kind, name)));
    if (unknown !== undefined)
        throw new PandoraError(
            `--kind: there is no kind "${unknown}". Use one of ${kinds.map(({ name }) => name).join(", ")}, or Module for every kind of module.`,
        );
    return kinds.filter((kind) => names.some((name) => matches(kind, name)));
}

export async function survey(
    session: Session,
    chosen: readonly Kind[],
    groupNames: readonly string[] | undefined,
): Promise<Survey> {
    const groups = await group.find.all(session);
    const roots = groupNames?.map((name) => theOneNamed(groups, "group", name).id);
    const inside = roots && groups.filter(({ id }) => roots.some((root) => descendsFrom(groups, id, root)));
    const surveyor = new Surveyor(session, inside && new Set(inside.map(({ id }) => id)));
    return surveyor.run(chosen.map((kind) => inSession(session, kind)));
}
