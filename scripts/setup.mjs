// Gets a fresh clone ready: installs the dependencies if they are missing or out of date, then builds.
// It is plain JavaScript because it runs before TypeScript is installed.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import process from "node:process";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const installed = changedAt("node_modules/.package-lock.json") >= changedAt("package-lock.json");

// `npm ci` builds too, through the prepare script.
const command = installed ? "npm run --silent build" : "npm ci --include=dev --no-audit --no-fund";
process.exitCode = spawnSync(command, { shell: true, stdio: "inherit" }).status ?? 1;
