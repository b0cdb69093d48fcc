/** The numbered texts that templates and actions hand to a command, one set for firing and one for recovery. */
import { columnOf } from "../fields/cells";
import type { Cells, Field } from "../fields/field";
import { LONG, paragraphs } from "../fields/types";
import { holdsCredential } from "../shared/credentials";

/** The API's calls reach these. */
export const FIRST_FIELDS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15] as const;
export const LAST_FIELDS = [16, 17, 18, 19, 20] as const;
export const ALL_FIELDS = [...FIRST_FIELDS, ...LAST_FIELDS] as const;

export type AlertEvent = "fires" | "recovers";

/** A field for each number. `reader` is who gets the text, and `more` adds to the declaration of a column. */
export function messageFields<N extends number, More extends Partial<Field<string>>>(
    numbers: readonly N[],
    reader: string,
    event: AlertEvent,
    more: (column: string) => More,
): Record<`field${N}`, Field<string> & More> {
    const entries = numbers.map((n) => {
        const column = `field${n}${event === "recovers" ? "_recovery" : ""}`;
        const doc = `What ${reader} gets as \`_field${n}_\` when the alert ${event}.`;
        return [`field${n}`, { type: paragraphs(LONG), doc, column, mayBeSecret: true, ...more(column) }];
    });
    return Object.fromEntries(entries) as Record<`field${N}`, Field<string> & More>;
}

/** The paths of the texts that look like credentials, or that fill one of the fields in `secretNumbers`. */
export function secretMessages(cells: Cells, secretNumbers: readonly number[] = []): string[] {
    return ALL_FIELDS.flatMap((n) =>
        [`firing.field${n}`, `recovery.field${n}`].filter((path) => {
            const text = columnOf(cells, path);
            return text !== "" && (secretNumbers.includes(n) || holdsCredential(text));
        }),
    );
}

export const RECOVERY_FALLBACK =
    "For an omitted field the server takes the firing one, and from field 2 on puts `[RECOVER]` before it. So repeat an address or a token here.";
