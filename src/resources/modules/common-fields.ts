/** The fields that every kind of module has. */
import { parseJson, type Row } from "../../client/replies";
import { fromStored } from "../../client/text";
import { columnOf } from "../fields/cells";
import { mapOf, setCell, setOf, sortedJson } from "../fields/collections";
import { viaExtension } from "../fields/extended";
import type { Field } from "../fields/field";
import { mapValues } from "../fields/paths";
import {
    choice,
    decimal,
    flag,
    id,
    idOrZero,
    integer,
    line,
    LONG,
    name,
    notEmpty,
    prose,
    ruled,
    text,
} from "../fields/types";
import { defineFields, type FaultIn, type SomeValues, under } from "../fields/values";
import { extensionFields, percentage } from "./extension-fields";
import { tagLinkTable } from "./module-table";

/** A module's field in the column `name`. Reads give it as `module_` and that name, or `readAs` where they differ. */
export function column(name: string, readAs = name): { column: string; read: string } {
    return { column: name, read: `module_${readAs}` };
}

export const identity = defineFields({
    agentId: {
        type: id,
        doc: "The agent that holds the module.",
        required: true,
        change: "replace",
        ref: "Agent",
        ...column("id_agente", "id_agent"),
    },
    name: {
        type: name(LONG, (value) =>
            /^[¡¿÷ºª]|^pendingdelete$/i.test(value)
                ? 'starts with one of ¡ ¿ ÷ º ª or is "pendingdelete", which the console refuses; choose another'
                : undefined,
        ),
        doc: "The module's name, unique on its agent. Defaults to the Pulumi name.",
        required: true,
        change: "replace",
        ...column("nombre", "name"),
    },
});

export function typeField<Type extends string>(
    doc: string,
    types: Record<Type, number>,
    fallback?: NoInfer<Type>,
): Field<Type> {
    const omitted = fallback === undefined ? { required: true } : { default: fallback };
    const stored = column("id_tipo_modulo", "id_module_type");
    return { type: choice(types), doc, ...omitted, change: "replace", ...stored };
}

export const GENERIC = {
    generic_data: 1,
    generic_proc: 2,
    generic_data_string: 3,
    generic_data_inc: 4,
    generic_data_inc_abs: 5,
};

const bigInteger = integer(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);

type Threshold = {
    min: Field<number>;
    max: Field<number>;
    pattern: Field<string>;
    inverse: Field<boolean>;
    percentage: ReturnType<typeof percentage>;
};

function threshold(level: "warning" | "critical"): Threshold {
    return {
        min: {
            type: decimal(),
            doc: `The status is ${level} from this value up. Omitted, it is 0. Equal bounds are no threshold, so 0 or less [needs a \`max\`](../server.md#thresholds).`,
            ...column(`min_${level}`),
        },
        max: {
            type: decimal(),
            doc: `The status is ${level} below this value, down to \`min\`. One that is below \`min\`, as the omitted 0 is below a positive one, means no upper bound.`,
            ...column(`max_${level}`),
        },
        pattern: {
            type: text(LONG),
            doc: `For text data: the status is ${level} when the value matches this Perl regular expression, in which case counts.`,
            empty: "never",
            ...column(`str_${level}`),
        },
        inverse: {
            type: flag,
            doc: `The status is ${level} outside the range, or when the pattern does not match.`,
            ...column(`${level}_inverse`),
        },
        percentage: percentage(level),
    };
}

function flipFlopCount(status: string): Field<number> {
    return {
        type: integer(),
        doc: `With \`perStatus\`: the count before a change to ${status}.`,
        column: `min_ff_event_${status}`,
    };
}

/** The console keeps macros as JSON whose values are in stored form. */
export function macrosCell(json: string): string {
    return sortedJson(mapValues(parseJson(json), (value) => (value === null ? "" : fromStored(String(value)))));
}

/** {@link macrosCell} for the column itself, which has that JSON in base64. */
export function storedMacrosCell(base64: string): string {
    return base64 === "" ? "{}" : macrosCell(Buffer.from(base64, "base64").toString());
}

/** The console keeps the events that a module does not raise, as JSON. */
export function unknownEventsCell(json: string): string {
    return flag.toCell(!/"going_unknown":"?1/.test(json));
}

export const common = defineFields({
    description: {
        type: prose(LONG),
        doc: "Free text about the module.",
        empty: "space",
        ...column("descripcion", "description"),
    },
    interval: {
        type: integer(),
        doc: "Seconds between checks. 0 is the agent's interval. A new one takes effect when the old one has run out. After two without data, the module is unknown.",
        default: 300,
        ...column("module_interval", "interval"),
    },
    ...under("warning", threshold("warning")),
    ...under("critical", threshold("critical")),
    disabled: {
        type: flag,
        doc: "Stops the check.",
        default: false,
        ...column("disabled"),
    },
    history: {
        type: flag,
        doc: "Keeps past values. Those of an asynchronous type are kept in any case.",
        default: true,
        ...column("history_data"),
    },
    moduleGroupId: {
        type: idOrZero,
        doc: "The module group that it is listed under.",
        ref: "ModuleGroup",
        ...column("id_module_group"),
    },
    tagIds: {
        type: setOf(id),
        doc: "The module's tags. Without the extension, only those once declared here are ever removed.",
        ref: "Tag",
        stored: {
            table: tagLinkTable,
            link: "id_agente_modulo",
            columns: { id_tag: "read" },
            read: (rows: readonly Row[]) => setCell(rows.map((row) => columnOf(row, "id_tag"))),
        },
    },
    multiplier: {
        type: decimal(),
        doc: "Each value is multiplied by this (post process), before limits and thresholds apply. 0 leaves values as they are.",
        ...column("post_process"),
    },
    minValue: {
        type: bigInteger,
        doc: "Values below this are discarded. A negative one needs `maxValue` too, or all values above 0 are discarded.",
        ...column("min"),
    },
    maxValue: {
        type: bigInteger,
        doc: "Values above this are discarded, and so are those below `minValue`, which is 0 if omitted.",
        ...column("max"),
    },
    customId: {
        type: line(255),
        doc: "An identifier for other systems.",
        ...column("custom_id"),
    },
    macros: {
        type: mapOf(ruled(notEmpty), text(32_000)),
        doc: 'Custom macros for the text of alerts, such as `{ _runbook_: "https://example.com/web" }`. They do not reach a plugin.',
        column: "module_macros",
        read: (column) => macrosCell(column("module_macros")),
        stored: {
            columns: { module_macros: "read" },
            read: (row: Row) => storedMacrosCell(columnOf(row, "module_macros")),
        },
    },
    "flipFlop.count": {
        type: integer(),
        doc: "How many more times in a row a new status must be seen before it counts.",
        ...column("min_ff_event"),
    },
    "flipFlop.perStatus": {
        type: flag,
        doc: "Uses `normal`, `warning` and `critical` in place of `count`.",
        column: "each_ff",
    },
    "flipFlop.normal": flipFlopCount("normal"),
    "flipFlop.warning": flipFlopCount("warning"),
    "flipFlop.critical": flipFlopCount("critical"),
    "flipFlop.keepCounters": {
        type: flag,
        doc: "Counts each status on its own, so that the values need not come in a row.",
        column: "ff_type",
    },
    "flipFlop.timeout": {
        type: integer(),
        doc: "For asynchronous types: the seconds within which the count must be reached.",
        column: "ff_timeout",
    },
    "flipFlop.interval": {
        type: integer(),
        doc: "Seconds between checks while a new status is being counted. 0 keeps the module's interval.",
        column: "module_ff_interval",
        ...viaExtension,
    },
    unknownEvents: {
        type: flag,
        doc: "Raises an event when the module goes unknown.",
        default: true,
        column: "disabled_types_event",
        stored: {
            columns: { disabled_types_event: "read" },
            read: (row: Row) => unknownEventsCell(columnOf(row, "disabled_types_event")),
        },
    },
    ignoreUnknown: {
        type: flag,
        doc: "Keeps the last status when data stops coming.",
        needs: "modern",
        column: "ignore_unknown",
    },
    escalateAfter: {
        type: integer(),
        doc: "The status turns critical after this many intervals in warning. 0 is never.",
        needs: "modern",
        column: "warning_time",
        // The server and the form of 772 have it too. Only its API lacks the slot.
        extended: { needs: undefined, writes: true },
    },
    ...extensionFields,
});

export function moduleFaults({ minValue, maxValue }: SomeValues<typeof common>): FaultIn<typeof common>[] {
    if (!minValue || !maxValue || minValue <= maxValue) return [];
    return [{ path: "minValue", reason: "is above maxValue, so every value would be discarded; swap them" }];
}

export const moduleObjects = {
    warning: "When the status is warning.",
    critical:
        "When the status is critical. Without a range, a `_proc` or `keep_alive` type is critical at 0 and no other type ever is.",
    flipFlop: "Protection against a status that flaps.",
    instructions: "What operators should do. The console shows it with the module and with its events.",
    dynamicThresholds:
        "Thresholds that follow the module's history. Only Enterprise's server works them out, and it overwrites `warning` and `critical`, which is no drift.",
    proxy: "The proxy that its requests go through.",
};
