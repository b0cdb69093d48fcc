/** Loaded into every Node process of a measurement. It counts API calls and notes the command's peak memory. */
import { subscribe } from "node:diagnostics_channel";
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

// The engine kills a provider without warning, so each call is noted at once.
subscribe("undici:request:create", () => appendFileSync(join(__dirname, "calls"), "."));
process.on("exit", () => writeFileSync(join(__dirname, "memory"), String(process.resourceUsage().maxRSS)));
