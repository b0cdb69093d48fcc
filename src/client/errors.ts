/**
 * What went wrong, in the terms that decide what may be done next.
 *
 * - `invalid`: the caller's input or settings. Nothing was sent.
 * - `login`: the console refused the credentials. Never retried.
 * - `passing`: the network or a proxy got in the way. Worth another try, but a write may have happened.
 * - `crash`: HTTP 500 from the console, which can come before or after a write.
 * - `refused`: an answer that is not the call's success, usually a sentence.
 */
export type Fault = "invalid" | "login" | "passing" | "crash" | "refused";

/** An error whose message is meant for the user and holds no secret. */
export class PandoraError extends Error {
    override readonly name: string = "PandoraError";
    /** The console's own sentence, where it gave one. */
    readonly words?: string;
    /** Milliseconds that the server asked to wait before the next try. */
    readonly retryAfter?: number;

    constructor(
        message: string,
        readonly fault: Fault = "invalid",
        details: { words?: string; retryAfter?: number } = {},
    ) {
        super(message);
        this.words = details.words;
        this.retryAfter = details.retryAfter;
    }
}

export function isFault(error: unknown, fault: Fault): error is PandoraError {
    return error instanceof PandoraError && error.fault === fault;
}

export function messageOf(error: unknown): string {
    return error instanceof Error ? error.message : String(error);
}
