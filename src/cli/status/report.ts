/** What `status` finds. `checked` and `problems` are also its JSON output, so their members are only ever added. */

/** Why one resource does not do its job. Neither text names the resource, so that a report can list many under one. */
export interface Finding {
    problem: string;
    advice: string;
    /** The next value of a module may end it, so `--wait` waits for that. */
    awaitsData?: boolean;
}

export interface Problem extends Omit<Finding, "awaitsData"> {
    urn: string;
    kind: string;
    /** Its own name, after those of its owners: `web1 / Latency`. */
    name: string;
    /** The same with an agent's alias and a template's name. */
    displayName: string;
    id: string;
}

export interface Report {
    /** How many of the stack's resources were examined. */
    checked: number;
    problems: Problem[];
    /** What the user should know, but what cannot be told to be a problem. It changes no exit code. */
    notices: string[];
}
