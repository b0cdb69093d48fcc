/** Writes the console extension, as a zip for the console's uploader or straight into the console's folder. */
import { createHash, randomUUID } from "node:crypto";
import {
    chmodSync,
    existsSync,
    lchownSync,
    mkdirSync,
    readFileSync,
    renameSync,
    rmSync,
    statSync,
    writeFileSync,
} from "node:fs";
import { basename, join, resolve } from "node:path";
import { zipSync } from "fflate";
import { messageOf, PandoraError } from "../client/errors";
import { EXTENSION_NAME } from "../client/extension";
import { progress } from "./terminal";

export interface ExtensionOptions {
    zip?: string;
    into?: string;
}

/** Two levels up from both src/cli and dist/cli. */
const SOURCE = join(__dirname, "../../extension");
/** The second file switches the first on, so it is written last. */
const FILES = [`${EXTENSION_NAME}/${EXTENSION_NAME}.api.php`, `${EXTENSION_NAME}.php`];
const SWITCH_ON = "run `pulumi config set pandorafms:extension true`, and check it with `pulumi-pandorafms doctor`.";

/** The uploader unpacks the zip into `extensions/` as it is, so the files are at its root. */
export function extensionZip(): Uint8Array {
    const files = Object.fromEntries(FILES.map((path) => [path, readFileSync(join(SOURCE, path))]));
    return zipSync(files, { mtime: dateOf(Buffer.concat(Object.values(files))) });
}

/**
 * The uploader keeps the dates in a zip, and PHP's cache runs the old code for as long as a file's date is the same.
 * So the date is drawn from the content. A zip holds local times, and no zone changes its clocks between 06:00 and 18:00.
 */
export function dateOf(content: Uint8Array): Date {
    const hash = createHash("sha256").update(content).digest();
    return new Date(2012, 0, 1 + (hash.readUInt16BE(0) % 3650), 6, 0, (hash.readUInt16BE(2) % 21_600) * 2);
}

/** Copies the files into the `extensions` folder of the console at `given`, or into `given` itself. Gives the folder. */
export function installExtension(given: string): string {
    const isConsole = (dir: string): boolean => existsSync(join(dir, "include/api.php"));
    const folder = resolve(given, isConsole(given) ? "extensions" : ".");
    const owner = statSync(folder, { throwIfNoEntry: false });
    if (!owner?.isDirectory()) {
        throw new PandoraError(`${folder} is not a folder. Give the console's, such as /var/www/html/pandora_console.`);
    }
    if (basename(folder) !== "extensions" || !isConsole(join(folder, ".."))) {
        progress(`warning: ${folder} is not the extensions folder of a console, so none loads the files from there.`);
    }
    // The web server must be able to read the files under any umask, and its uploader to replace what root wrote.
    const share = (path: string, mode: number): void => {
        chmodSync(path, mode);
        if (process.getuid?.() === 0) lchownSync(path, owner.uid, owner.gid);
    };
    if (mkdirSync(join(folder, EXTENSION_NAME), { recursive: true })) share(join(folder, EXTENSION_NAME), 0o755);
    for (const path of FILES) {
        // A call may arrive at any moment, and must not find half a file.
        const draft = join(folder, `${path}.${randomUUID()}`);
        try {
            writeFileSync(draft, readFileSync(join(SOURCE, path)), { flag: "wx" });
            share(draft, 0o644);
            renameSync(draft, join(folder, path));
        } finally {
            rmSync(draft, { force: true });
        }
    }
    return folder;
}

export function writeExtension({ zip, into }: ExtensionOptions): number {
    try {
        if (zip) {
            writeFileSync(zip, extensionZip());
            progress(`Wrote ${zip}. Upload it in the console's Admin tools > Extension manager > Extension uploader.`);
        } else if (into) progress(`Wrote the extension into ${installExtension(into)}.`);
        else throw new PandoraError("Give --zip FILE for the console's uploader, or --into DIR for its folder.");
    } catch (error) {
        if (!(error instanceof Error && "syscall" in error)) throw error;
        throw new PandoraError(`Cannot write the extension: ${messageOf(error)}`);
    }
    progress(`Then ${SWITCH_ON}`);
    return 0;
}
