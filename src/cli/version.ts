import { readFileSync } from "node:fs";
import { join } from "node:path";

/** This package's manifest, two levels up from both src/cli and dist/cli. */
export const manifest = JSON.parse(readFileSync(join(__dirname, "../../package.json"), "utf8")) as {
    version: string;
    peerDependencies: Record<string, string>;
};
