/** Sending values. The console wraps each in an XML file, unescaped, and leaves that for the monitoring server. */
import { setTimeout as sleep } from "node:timers/promises";
import type { Api } from "./api";
import { checkKeys, checkTime, invalid } from "./arguments";
import { PandoraError } from "./errors";
import { findNamedModule, type NamedModule } from "./find";
import { orSentence, said } from "./replies";
import { raw } from "./text";
import type { ModuleRef } from "./types";

/** The file holds UTF-8 but declares Latin-1, so only ASCII arrives as sent. `]]>` would end the text early. */
const BREAKS_XML = /[^\t\n -~]|\]\]>/;
/** The agent's name also goes into an attribute and into the name of the file. */
const BREAKS_FILE = /[^ -~]|['&</]/;
const MOST_REMEMBERED = 100_000;

/** A file is named after its second and its module, on 772 its agent. This keeps one value from replacing another. */
export class Feed {
    /** For each module or agent with a value on its way: when the next may go, on the monotonic clock. */
    private readonly turns = new Map<string, Promise<number>>();
    /** On 772, the module that has used each second of an agent. */
    private readonly used = new Map<string, string>();

    constructor(private readonly api: Api) {}

    /** See {@link PandoraClient.sendData}. */
    async send(ref: ModuleRef, value: number | string | boolean, options: { time?: Date }): Promise<void> {
        checkKeys("options", options, ["time"]);
        const text = textOf(value);
        const time = options.time === undefined ? undefined : checkTime("time", options.time);
        const module = await findNamedModule(this.api, ref);
        checkModule(module, text);
        const { modern } = await this.api.release();
        if (time === undefined) {
            return this.inTurn(modern ? module.id : module.agentId, () => this.write(module, text, "now"));
        }
        if (!modern) this.reserve(module, time);
        return this.write(module, text, time);
    }

    private async write({ id }: NamedModule, text: string, time: number | "now"): Promise<void> {
        const request = { op2: "module_data", id, slots: [raw(text), time] };
        const { words } = await this.api.set(request, orSentence(said(/<\/agent_data>$/)));
        if (words === undefined) return;
        const advice = /XML/.test(words) ? "Let the web server write to the server's incoming folder." : "";
        throw this.api.refused("set module_data", words, advice);
    }

    /** Runs `write` a full second after the last one for `key` has ended, whatever the console's clock shows. */
    private inTurn(key: string, write: () => Promise<void>): Promise<void> {
        const done = (this.turns.get(key) ?? Promise.resolve(0)).then(async (earliest) => {
            while (performance.now() < earliest) await sleep(earliest - performance.now());
            await write();
        });
        const next = (): number => performance.now() + 1000;
        this.turns.set(key, done.then(next, next));
        return done;
    }

    private reserve(module: NamedModule, time: number): void {
        const key = `${module.agentId} ${time}`;
        if ((this.used.get(key) ?? module.id) !== module.id) {
            throw invalid("time", "is taken by another module of this agent, whose value 772 would lose; add a second");
        }
        if (this.used.set(key, module.id).size > MOST_REMEMBERED) this.used.delete(this.used.keys().next().value ?? "");
    }
}

function textOf(value: unknown): string {
    if (typeof value === "boolean" || Number.isFinite(value)) return String(Number(value));
    if (typeof value !== "string" || value === "") throw invalid("value", "must be a finite number, a boolean or text");
    if (!BREAKS_XML.test(value)) return value;
    throw invalid("value", 'holds "]]>" or more than plain ASCII, which this call would garble; reword it');
}

function checkModule({ id, name, agentName, description, textual }: NamedModule, text: string): void {
    if (!textual && !/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) {
        throw invalid("value", `is not a number, and module ${id} holds numbers`);
    }
    if (BREAKS_FILE.test(agentName) || BREAKS_XML.test(name) || description.includes("]]>")) {
        throw new PandoraError(
            `A value for "${name}" on "${agentName}" would not reach that module: the console garbles names that are ` +
                `not plain ASCII, "]]>" in a name or description, and any of ' & < / in an agent's name. Change those.`,
        );
    }
}
