import type { Store } from "../store/store";
import type { Cells } from "../store/table";
import type { Row } from "../types";
import type { Call, Handler } from "../wire/call";
import { refuse } from "../wire/reply";

/** The queue entries that the server has not finished. */
export function unfinished(db: Store, where: Cells = {}): Row[] {
    return db.all("tpolicy_queue", { ...where, end_utimestamp: 0 });
}

/** Ends a call the way most Enterprise writes fail: with 0. */
export function fail(call: Call): never {
    return refuse(call.scalar(0));
}

/**
 * The policy that a write is about to change, now marked as needing an apply. The call fails if the policy is
 * missing or has an unfinished queue entry; `failure` replaces the usual 0.
 */
export function editable(call: Call, id: Cells[string], failure?: string): Row {
    call.require("AW", 0, call.format);
    call.requireStandalone();
    const policy = call.db.first("tpolicies", { id: id ?? 0 });
    if (!policy || unfinished(call.db, { id_policy: id }).length > 0) return failure ? refuse(failure) : fail(call);
    call.require("AW", policy.id_group, call.format);
    call.db.update("tpolicies", { id }, { status: 1 });
    return policy;
}

/** A getter that lists whole rows, only those whose `column` equals `id` if one is given. */
export function lister(table: string, column?: string): Handler {
    return (call) => {
        call.require("AW", 0, call.format);
        return call.list(call.db.all(table, column && call.id ? { [column]: call.id } : {}));
    };
}
