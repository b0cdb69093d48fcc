/** Grouping and ordering lists. */

export type NonEmpty<T> = [T, ...T[]];

/** The items by their keys, in the order in which each key first comes. */
export function grouped<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, NonEmpty<T>> {
    const groups = new Map<Key, NonEmpty<T>>();
    for (const item of items) {
        const key = keyOf(item);
        const group = groups.get(key);
        if (group) group.push(item);
        else groups.set(key, [item]);
    }
    return groups;
}

/** The largest group of items that have the same key. Of equally large ones, it is the first. */
export function commonest<T>(items: Readonly<NonEmpty<T>>, keyOf: (item: T) => unknown): NonEmpty<T> {
    return [...grouped(items, keyOf).values()].reduce((most, group) => (group.length > most.length ? group : most));
}

/** Each item after those that it needs, and otherwise as they come. A circle is cut where it closes. */
export function dependenciesFirst<T>(items: Iterable<T>, needs: (item: T) => T[]): T[] {
    const [seen, ordered] = [new Set<T>(), [] as T[]];
    // A chain of parents can be longer than the call stack is deep.
    const path: { item: T; open: T[] }[] = [];
    const enter = (item: T): void => {
        if (seen.has(item)) return;
        seen.add(item);
        path.push({ item, open: needs(item).toReversed() });
    };
    for (const item of items) {
        enter(item);
        for (let step = path.at(-1); step; step = path.at(-1)) {
            const next = step.open.pop();
            if (next !== undefined) enter(next);
            else ordered.push(path.pop()?.item as T);
        }
    }
    return ordered;
}
