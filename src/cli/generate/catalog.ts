/** The objects that a survey's ids refer to. */
import { isFault } from "../../client/errors";
import { nameKey } from "../../client/text";
import { directories } from "../../resources/directory";
import type { RefName } from "../../resources/fields/field";
import type { Found } from "../../resources/session/found";
import type { Session } from "../../resources/session/session";
import type { Entry } from "./entry";

const fullName = ({ names }: Found): string => nameKey(JSON.stringify(names));

export class Catalog {
    private readonly lists = new Map<RefName, { byId: Map<string, Found>; counts: Map<string, number> }>();

    static async of(session: Session, entries: readonly Entry[]): Promise<Catalog> {
        const refs = new Set<RefName>(["Group"]);
        for (const { references } of entries) for (const { ref } of references) refs.add(ref);
        if (refs.has("Module")) refs.add("Agent");

        const catalog = new Catalog();
        for (const ref of refs) {
            const all = await directories[ref].list(session).catch(async (error: unknown) => {
                // An account that may not list them gets their ids.
                if (isFault(error, "refused") && !(await session.account()).admin) return [];
                throw error;
            });
            const counts = new Map<string, number>();
            for (const name of all.map(fullName)) counts.set(name, (counts.get(name) ?? 0) + 1);
            catalog.lists.set(ref, { byId: new Map(all.map((found) => [found.id, found])), counts });
        }
        return catalog;
    }

    get(ref: RefName, id: string): Found | undefined {
        return this.lists.get(ref)?.byId.get(id);
    }

    /** The object, if a lookup by its name would find it and no other. */
    findable(ref: RefName, id: string): Found | undefined {
        const found = this.get(ref, id);
        const alone = found && this.lists.get(ref)?.counts.get(fullName(found)) === 1;
        return alone && ref !== "Server" && found.names.at(-1) ? found : undefined;
    }
}
