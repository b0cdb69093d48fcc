/** A message names a few of many things, and counts the rest. */

/** The first `most` of `items`, and the words that follow their names: " and 3 more", or none. */
export function firstFew<T>(items: readonly T[], most: number): [few: T[], more: string] {
    return [items.slice(0, most), items.length > most ? ` and ${items.length - most} more` : ""];
}
