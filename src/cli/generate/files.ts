/** The program's source files, and the imports between them. */
import { posix } from "node:path";
import { Code, importOf } from "./source";

/** A constant or function that a file declares. It gets its `const`, or its `export`, only if something uses it. */
export interface Binding {
    name: string;
    file: SourceFile;
    use?: "local" | "exported";
}

/** An expression that needs a binding to be imported. */
export class Bound extends Code {
    constructor(
        readonly binding: Binding,
        member = "",
    ) {
        super(binding.name + member);
    }
}

const PACKAGES = { pulumi: "@pulumi/pulumi", pandora: "pulumi-pandorafms" };

export class SourceFile {
    /** The packages that its statements use. */
    readonly packages = new Set<keyof typeof PACKAGES>();
    private readonly statements: { print: () => string; row?: unknown }[] = [];
    private readonly imports = new Map<SourceFile, Set<string>>();

    /** `path` has no extension. */
    constructor(readonly path: string) {}

    get isEmpty(): boolean {
        return this.statements.length === 0;
    }

    /** `print` runs once all uses are known. One-line statements with the same `row` stand together, as a table. */
    add(print: () => string, row?: unknown): void {
        this.statements.push({ print, row });
    }

    /** Whether this can import `other` without the two importing each other. */
    canImport(other: SourceFile): boolean {
        if (other === this || this.imports.has(other)) return true;
        const reached = new Set([other]);
        for (const file of reached) for (const next of file.imports.keys()) reached.add(next);
        return !reached.has(this);
    }

    /** Makes `binding` usable here, and gives its name. */
    use(binding: Binding): string {
        const { file, name } = binding;
        if (file === this) binding.use ??= "local";
        else {
            this.imports.set(file, (this.imports.get(file) ?? new Set<string>()).add(name));
            binding.use = "exported";
        }
        return name;
    }

    text(): string {
        const from = (file: SourceFile): string =>
            posix.relative(posix.dirname(this.path), file.path).replace(/^(?!\.)/, "./");
        const imports = [
            ...Object.entries(PACKAGES)
                .filter(([name]) => this.packages.has(name as keyof typeof PACKAGES))
                .map(([name, path]) => `import * as ${name} from "${path}";`),
            ...[...this.imports]
                .sort(([a], [b]) => (a.path < b.path ? -1 : 1))
                .map(([file, names]) => importOf(names, from(file))),
        ];
        let lastRow: unknown;
        const body = this.statements.map(({ print, row }) => {
            const text = print();
            const ownRow = text.includes("\n") ? undefined : row;
            const gap = ownRow !== undefined && ownRow === lastRow ? "\n" : "\n\n";
            lastRow = ownRow;
            return gap + text;
        });
        return `${imports.join("\n")}${body.join("")}\n`.trimStart();
    }
}

export function declaration({ name, use }: Binding): string {
    return use === undefined ? "" : `${use === "exported" ? "export " : ""}const ${name} = `;
}
