/** What cannot be known of the kinds in a program, and how much of that the extension would reach. */
import { kinds as allKinds } from "../../resources";
import { entriesOf } from "../../resources/fields/cells";
import { inputsWhere } from "../../resources/fields/extended";
import type { Kind } from "../../resources/kind/kind";
import { plural } from "../terminal";
import { grouped } from "./collections";
import type { Survey } from "./entry";

/** The inputs that no read gives. */
function unread({ fields, storage }: Kind): string[] {
    return inputsWhere(fields, ({ read, local, needsExtension }, inItem) =>
        needsExtension ? !storage : !inItem && read === undefined && !local,
    );
}

export interface BlindSpot {
    kind: string;
    /** The inputs that no read gives. */
    unread: string[];
    /** Its text comes from a list that drops characters. */
    lossy: boolean;
    /** The settings that no input covers. */
    noInput: readonly string[];
}

const kindsIn = ({ entries }: Survey): Kind[] => [...new Set(entries.map(({ kind }) => kind))];

export function blindSpots(survey: Survey): BlindSpot[] {
    const spots = kindsIn(survey).map((kind) => ({
        kind: kind.name,
        unread: [...unread(kind), ...(kind.fields.grants?.lossy ? ["grants[].noHierarchy"] : [])],
        lossy: entriesOf(kind.fields).some(([, { lossy, type }]) => lossy && (type.width ?? type.nested)),
        noInput: kind.docs.noInput ?? [],
    }));
    return spots.filter(({ unread: paths, lossy, noInput }) => paths.length > 0 || lossy || noInput.length > 0);
}

/** What cannot be known without the extension and changes what is watched or who is told, as sentences. */
export function graveUnknowns(survey: Survey): string[] {
    const plain = new Set(kindsIn(survey).flatMap(({ storage, family, name }) => (storage ? [] : [family ?? name])));
    const sentences = {
        Agent: "Agents: whether one is quiet.",
        Module: "Modules: whether one is quiet, its schedule, its tags, and its percentage, dynamic and per-status thresholds.",
        ModuleAlert: "Alerts: whether one is on standby, and the threshold of each of its actions.",
        AlertTemplate: "Alert templates: the HTML in a field past the third, or in a template that no alert uses.",
    };
    return Object.entries(sentences).flatMap(([family, sentence]) => (plain.has(family) ? [sentence] : []));
}

/** What a run with the extension would add, such as "534 WMI modules". `outside` has the class of each lookup. */
export function reachOfExtension(survey: Survey, outside: readonly string[]): string[] {
    const own = allKinds.filter(({ requires }) => requires?.extension);
    const leftOut = grouped(survey.skipped, ({ kind }) => kind);
    const used = grouped(outside, String);
    const objects = own.flatMap(({ name, noun }) => {
        const count = leftOut.get(noun)?.length ?? used.get(name)?.length;
        return count ? [plural(count, noun)] : [];
    });
    const settings = kindsIn(survey).flatMap((kind) => {
        const still = new Set(unread(kind.extended ?? kind));
        const gained = unread(kind).filter((path) => !still.has(path));
        return gained.map((path) => `${kind.family ?? kind.name} ${path}`);
    });
    const count = new Set(settings).size;
    return [...objects, ...(count > 0 ? [`${plural(count, "more setting")} of the objects above`] : [])];
}
