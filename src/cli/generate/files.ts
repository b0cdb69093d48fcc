/** The program's source files, and the imports between them. */
import { posix } from "node:path";
import { importOf } from "./source";

/** A constant that a file declares. It gets its `const`, or its `export`, only if something uses it. */
export interface Binding {
    name: string;
    file: SourceFile;
    use?: "local" | "exported";
}

export class SourceFile {
    /** Each gives a statement, once all uses are known. */
    readonly statements: (() => string)[] = [];
    private readonly imports = new Map<SourceFile, Set<string>>();

    /** `path` has no extension. */
    constructor(
        readonly path: string,
        private readonly head = 'import * as pandora from "pulumi-pandorafms";',
    ) {}

    private reaches(other: SourceFile, seen = new Set<SourceFile>()): boolean {
        if (this === other) return true;
        seen.add(this);
        return [...this.imports.keys()].some((file) => !seen.has(file) && file.reaches(other, seen));
    }

    /** Makes `binding` usable here, unless that would have two files import each other. */
    use(binding: Binding): boolean {
        const { file, name } = binding;
        if (file === this) {
            binding.use ??= "local";
            return true;
        }
        if (!this.imports.has(file) && file.reaches(this)) return false;
        this.imports.set(file, (this.imports.get(file) ?? new Set<string>()).add(name));
        binding.use = "exported";
        return true;
    }

    text(): string {
        const from = (file: SourceFile): string =>
            posix.relative(posix.dirname(this.path), file.path).replace(/^(?!\.)/, "./");
        const imports = [...this.imports]
            .sort(([a], [b]) => (a.path < b.path ? -1 : 1))
            .map(([file, names]) => importOf(names, from(file)));
        return `${[[this.head, ...imports].join("\n"), ...this.statements.map((statement) => statement())].join("\n\n")}\n`;
    }
}

export function declaration({ name, use }: Binding): string {
    return use === undefined ? "" : `${use === "exported" ? "export " : ""}const ${name} = `;
}
