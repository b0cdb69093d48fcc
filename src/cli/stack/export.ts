/** Reads the output of `pulumi stack export` as a stream, keeping only this package's resources and their providers. */
import { createReadStream, statSync } from "node:fs";
import { JSONParser } from "@streamparser/json";
import { z } from "zod";
import { messageOf, PandoraError } from "../../client/errors";
import { parseJson } from "../../client/replies";
import { TYPE_PREFIX } from "../../lifecycle/state";
import { SECRET_SIGNATURE, SIGNATURE } from "../../pulumi/secrets";
import type { Inputs } from "../../resources/fields/field";
import { isObject } from "../../resources/fields/paths";

/** The largest export that is read. One of 100,000 modules, each with an alert, takes about half of it. */
export const STATE_LIMIT = 2 * 1024 ** 3;

const PROVIDER_TYPE = "pulumi:providers:pulumi-nodejs";

export interface Secrets {
    /** The paths of what is secret, by declaration or by the program's wish. */
    secret: string[];
    /** Those that the export has only as ciphertext. Their values are missing. */
    encrypted: string[];
}

export interface StoredResource extends Secrets {
    urn: string;
    id: string;
    kind: string;
    /** Its provider's URN and id. */
    provider: string;
    outputs: Inputs;
    /** The paths in its `ignoreChanges`, as the program wrote them. */
    ignoreChanges: string[];
}

export interface StoredProvider extends Secrets {
    /** The one that the stack's config sets up. */
    isDefault: boolean;
    urn: string;
    config: Inputs;
}

export interface StackExport {
    resources: StoredResource[];
    providers: Map<string, StoredProvider>;
    /** How many operations were under way when a run was killed. */
    interrupted: number;
}

const entry = z.object({
    urn: z.string(),
    type: z.string(),
    id: z.string().default(""),
    provider: z.string().default(""),
    delete: z.boolean().optional(),
    inputs: z.unknown().optional(),
    outputs: z.unknown().optional(),
    ignoreChanges: z.array(z.string()).default([]),
});

function revealed(value: unknown, path: string, found: Secrets): unknown {
    if (Array.isArray(value)) return value.map((one) => revealed(one, path, found));
    if (!isObject(value)) return value;
    if (value[SIGNATURE] === SECRET_SIGNATURE) {
        found.secret.push(path);
        if (typeof value.plaintext === "string") return revealed(parseJson(value.plaintext), path, found);
        return void found.encrypted.push(path);
    }
    const copy: Inputs = {};
    for (const [key, inner] of Object.entries(value)) {
        if (key !== "__provider") copy[key] = revealed(inner, path ? `${path}.${key}` : key, found);
    }
    return copy;
}

function tooLarge(): PandoraError {
    return new PandoraError(
        `The state is larger than the limit of ${STATE_LIMIT >>> 30} GiB. Check that it is a stack export, or split the stack.`,
    );
}

export function fileChunks(path: string): AsyncIterable<Buffer> {
    if (path === "-") return process.stdin;
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats || stats.isDirectory()) throw new PandoraError(`--state: there is no file ${path}.`);
    if (stats.size > STATE_LIMIT) throw tooLarge();
    return createReadStream(path);
}

/** PowerShell saves UTF-16, with or without a byte-order mark. JSON starts with ASCII, so two bytes tell. */
function encodingOf([first, second]: Buffer): string {
    if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
    return (first === 0xff && second === 0xfe) || second === 0 ? "utf-16le" : "utf-8";
}

async function* decoded(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    let size = 0;
    for await (const chunk of chunks) {
        if ((size += chunk.length) > STATE_LIMIT) throw tooLarge();
        decoder ??= new TextDecoder(encodingOf(chunk), { fatal: true });
        yield decoder.decode(chunk, { stream: true });
    }
}

export async function readExport(chunks: AsyncIterable<Buffer>): Promise<StackExport> {
    const stack: StackExport = { resources: [], providers: new Map(), interrupted: 0 };
    let isExport = false;
    // The second form is a file backend's own checkpoint.
    const paths = ["$.deployment", "$.checkpoint.latest"].flatMap((root) => [
        `${root}.manifest`,
        `${root}.resources.*`,
        `${root}.pending_operations.*`,
    ]);
    const parser = new JSONParser({ paths, keepStack: false });
    parser.onValue = ({ value, key, stack: parents }) => {
        isExport = true;
        if (key === "manifest") return;
        if (parents.at(-1)?.key === "pending_operations") return void stack.interrupted++;
        const { urn, type, id, provider, inputs, outputs, ignoreChanges, delete: replaced } = entry.parse(value);
        const found: Secrets = { secret: [], encrypted: [] };
        if (type === PROVIDER_TYPE) {
            const config = revealed(inputs ?? {}, "", found) as Inputs;
            stack.providers.set(`${urn}::${id}`, { urn, isDefault: /::default(_[\w]+)?$/.test(urn), config, ...found });
        } else if (type.startsWith(TYPE_PREFIX) && !replaced) {
            const kind = type.slice(TYPE_PREFIX.length);
            stack.resources.push({
                urn,
                id,
                kind,
                provider,
                outputs: revealed(outputs ?? {}, "", found) as Inputs,
                ignoreChanges,
                ...found,
            });
        }
    };

    const advice = "Save it with `pulumi stack export --file <name>`.";
    try {
        for await (const text of decoded(chunks)) parser.write(text);
        if (!parser.isEnded) throw new PandoraError(`The state is empty or cut off. ${advice}`);
    } catch (error) {
        if (error instanceof PandoraError) throw error;
        // A parser's message can quote the file, which can hold secrets.
        const { code } = error as NodeJS.ErrnoException;
        if (code === "ERR_ENCODING_INVALID_ENCODED_DATA")
            throw new PandoraError(`The state is neither UTF-8 nor UTF-16. ${advice}`);
        throw new PandoraError(
            code
                ? `The state cannot be read: ${messageOf(error)}`
                : `The state is not the JSON of a stack export. ${advice}`,
        );
    }
    if (!isExport) throw new PandoraError(`The state is JSON, but not a stack export. ${advice}`);
    return stack;
}
