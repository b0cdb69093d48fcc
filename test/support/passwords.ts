import { createHash } from "node:crypto";
import { compareSync } from "bcryptjs";

export const md5 = (text: string) => createHash("md5").update(text).digest("hex");

const opened = new Map<string, string>();

/** Which of the `known` passwords a stored hash is of. The API hashes with MD5 on MariaDB, and bcrypt on MySQL. */
export function passwordOf(hash: string, ...known: string[]): string {
    const matches = (password: string) =>
        hash.startsWith("$2") ? compareSync(password, hash) : md5(password) === hash;
    const password = opened.get(hash) ?? known.find(matches);
    if (password !== undefined) opened.set(hash, password);
    return password ?? `another, stored as ${hash}`;
}
