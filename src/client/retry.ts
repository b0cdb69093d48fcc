import { setTimeout as sleep } from "node:timers/promises";
import { isFault, type PandoraError } from "./errors";

/** How passing faults are waited out. */
export interface Patience {
    /** Tries in all. */
    tries: number;
    /** Milliseconds before the second try. Each later wait is twice the last. */
    firstWait: number;
    /** The longest wait in milliseconds, whatever `Retry-After` asks for. */
    longestWait: number;
}

export const DEFAULT_PATIENCE: Patience = { tries: 5, firstWait: 400, longestWait: 60_000 };

/** Waits after the `tried`-th failure. The jitter keeps parallel calls from returning together. */
export function backOff(patience: Patience, tried: number, error: PandoraError): Promise<void> {
    const wait = patience.firstWait * 2 ** (tried - 1) * (0.75 + Math.random() / 2);
    return sleep(Math.min(Math.max(wait, error.retryAfter ?? 0), patience.longestWait));
}

/** Repeats `read` through passing faults. Never for a write, which may have happened. */
export async function retrying<T>(patience: Patience, read: () => Promise<T>): Promise<T> {
    for (let tried = 1; ; tried++) {
        try {
            return await read();
        } catch (error) {
            if (!isFault(error, "passing") || tried >= patience.tries) throw error;
            await backOff(patience, tried, error);
        }
    }
}
