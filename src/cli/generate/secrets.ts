/** The values that the program takes from its stack's config, so that they stay out of its code. */
import { nameOf } from "../../resources/session/found";
import { pulumiText } from "../pulumi-cli";
import { type Entry, labelsOf } from "./entry";
import { type Binding, Bound, SourceFile } from "./files";
import { identifier, Namespace } from "./naming";
import { comment } from "./source";

export interface Secret {
    key: string;
    /** The fields that have this value, each with its object. */
    uses: string[];
    /** Absent if no read gives it. The program then leaves it as it is, unless the key is set. */
    value?: string;
    /** The login of the user whose password it is. */
    user?: string;
}

/** Where a secret stands in a resource. */
export interface Place {
    /** For its key, such as "plugin field". */
    noun: string;
    /** For people, such as "field 3". */
    text: string;
}

interface Held extends Secret {
    binding: Binding;
    /** Its uses as any release has worded them. */
    wordings: string[];
}

export function usesOf({ uses }: Secret): string {
    return `The ${uses[0]}${uses.length > 1 ? `, and ${uses.length - 1} more with the same value` : ""}`;
}

export class Secrets {
    readonly file = new SourceFile("secrets");
    private readonly held = new Map<string, Held>();

    constructor(private readonly identifiers: Namespace) {}

    get all(): Secret[] {
        return [...this.held.values()];
    }

    /** Equal values share one config key, as a community usually serves many modules. */
    known(value: string, place: Place, entry: Entry): Bound {
        // A plugin's default that happens to equal the community is not the community, and must not change with it.
        const scope = entry.kind.requires?.extension ? entry.kind.name : "";
        return this.add(`${scope}=${value}`, { value }, place, entry);
    }

    /** A secret that no read gives. The uses with the same `sameAs` are taken to have the same value. */
    unknown(sameAs: string, place: Place, entry: Entry): Bound {
        const user = entry.kind.name === "User" ? entry.found.id : undefined;
        return this.add(`?${sameAs}`, { user }, place, entry);
    }

    private add(id: string, what: Pick<Secret, "value" | "user">, { noun, text }: Place, entry: Entry): Bound {
        const labels = labelsOf(entry);
        let secret = this.held.get(id);
        if (!secret) {
            const key = this.identifiers.claim(identifier(noun === "snmp community" ? [] : labels, noun));
            secret = { ...what, key, uses: [], wordings: [], binding: { name: key, file: this.file } };
            this.declare(secret);
            this.held.set(id, secret);
        }
        const wording = (names: readonly string[]): string => `${text} of the ${entry.kind.noun} ${nameOf(names)}`;
        secret.uses.push(wording(labels));
        secret.wordings.push(wording(labels), wording(entry.found.names));
        return new Bound(secret.binding);
    }

    private declare(secret: Held): void {
        if (this.file.isEmpty) this.file.add(() => "const config = new pulumi.Config();");
        this.file.packages.add("pulumi");
        const read = secret.value === undefined ? "getSecret" : "requireSecret";
        this.file.add(
            () => `${comment(usesOf(secret))}\nexport const ${secret.binding.name} = config.${read}("${secret.key}");`,
        );
    }

    /**
     * Gives each secret the key that it had in the project that is overwritten. No other secret gets such a key, since
     * the stack still has the old value under it, which would be written to the console.
     */
    keepKeys(earlier: ReadonlyMap<string, readonly string[]>): void {
        const spare = new Map([...earlier].map(([use, keys]) => [use, [...keys]]));
        const keys = new Namespace("", [...earlier.values()].flat());
        for (const secret of this.held.values()) {
            const old = secret.wordings
                .map((wording) => spare.get(comment(wording).slice("// ".length)))
                .find((left) => left?.length);
            secret.key = old?.shift() ?? keys.claim(secret.key);
        }
    }
}

export const secretCommand = ({ key }: { key: string }): string => `pulumi config set --secret ${key}`;

/** Puts the values that the console gave into a stack's encrypted config. None is ever on a command line or in a file. */
export async function storeSecrets(secrets: readonly Secret[], stack: string, cwd: string): Promise<void> {
    await pulumiText(["stack", "select", "--create"], { stack, cwd });
    for (const { key, value } of secrets) {
        if (value === undefined) continue;
        // Pulumi trims a final line break unless it gets `--raw`, which only its later releases know.
        const raw = /[\r\n]$/.test(value) ? ["--raw"] : [];
        await pulumiText(["config", "set", "--secret", ...raw, key], { stack, cwd }, value);
    }
}
