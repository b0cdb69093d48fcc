/** No one call has a slot for every field of a module, so a create may need an update, and an update may take several. */
import { PandoraError } from "../../client/errors";
import { said } from "../../client/replies";
import { toStored } from "../../client/text";
import { entriesOf, omittedCell } from "../fields/cells";
import { without } from "../fields/collections";
import type { Cells, Field } from "../fields/field";
import { fromValues, only, type Path, type Values } from "../fields/values";
import type { TypedChange, TypedStep } from "../kind/recipe";
import type { Session } from "../session/session";
import { type Layout, LAYOUTS } from "./module-calls";
import type { ModuleFields } from "./module-fields";

type ModulePath = Path<ModuleFields>;
type ModuleValues = Values<ModuleFields>;
type ModuleChange = TypedChange<ModuleFields>;
type ModuleStep = TypedStep<ModuleFields>;

/** The SNMPv3 update demands these every time. */
const V3_CHOICES = ["version", "privacyMethod", "securityLevel", "authMethod"] as const;

/** The layout of slots for a module whose kind has the layout `own`. */
export function layoutOf(own: Layout, { version }: ModuleValues): Layout {
    return own === "snmp" && version === "3" ? "snmp3" : own;
}

/** The cells that a read would show right after the create, which leaves a field without a slot blank. */
export function storedByCreate(fields: ModuleFields, layout: Layout, values: ModuleValues): Cells {
    const sent = only(values, ["agentId", ...LAYOUTS[layout].create.carries]);
    // The create takes a description of "0" for none.
    if (sent.description === "0") sent.description = "";
    const cells = fromValues(fields, sent);
    const stored: Cells = {};
    for (const [path, { read, type }] of entriesOf(fields)) {
        if (read !== undefined && path in values) stored[path] = cells[path] ?? type.blank;
    }
    return stored;
}

/** The fields that no read shows and that the create does not set as declared. */
export function pendingAfterCreate(fields: ModuleFields, layout: Layout, values: ModuleValues): ModulePath[] {
    const cells = fromValues(fields, values);
    const pending = entriesOf(fields).filter(([path, field]) => {
        if (field.read !== undefined || LAYOUTS[layout].create.carries.includes(path)) return false;
        if (path !== "unknownEvents") return path in cells && cells[path] !== omittedCell(field);
        // The SNMP create turns the events on whenever slot 27 is filled: by the v3 user, or by this count.
        return !values.unknownEvents && (layout === "snmp3" || values["flipFlop.critical"] !== 0);
    });
    return pending.map(([path]) => path);
}

/** Sends what it can with the update of the module's own kind, and the rest with those of the other kinds. */
export function updateSteps(session: Session, fields: ModuleFields, own: Layout, change: ModuleChange): ModuleStep[] {
    const { found, desired, changed } = change;
    const left = new Set(changed);
    const steps: ModuleStep[] = [];

    // The updates cannot empty the custom id, but a call of its own can.
    if (desired.customId === "" && left.delete("customId")) {
        const run = (): Promise<true> =>
            session.write({ op2: "module_custom_id", id: found.id }, said(/"data":(""|null)/));
        steps.push({ key: "module_custom_id", fields: ["customId"], run });
    }
    if (left.delete("tagIds")) steps.push(...tagSteps(session, change));

    if (!session.created.has(`Module:${found.id}`) && mayBeEncodedTwice(change)) left.add("privacyPassword");

    // The SNMPv3 layout overwrites its choices, so it is used only for the fields that depend on the version.
    const ofVersion = (path: ModulePath): boolean => path === "version" || (fields[path] as Field).when !== undefined;
    const first = layoutOf(own, desired) === "snmp3" && [...left].some(ofVersion) ? "snmp3" : own;
    for (const layout of new Set<Layout>([first, "network", "data", "snmp"])) {
        const call = LAYOUTS[layout].update;
        const paths = call.among(left);
        if (paths.length === 0) continue;
        for (const path of paths) left.delete(path);
        const values = only(desired, [...paths, ...alsoNeeded(layout, paths, change)]);
        steps.push({ key: call.op2, fields: paths, run: () => call.send(session, values, found.id) });
    }
    return steps;
}

/**
 * An earlier release stored the privacy password encoded twice, so that a module whose password has a space or the like
 * gets no data. Only the extension shows it. Without that, every update sends such a password again, where that overwrites nothing.
 */
function mayBeEncodedTwice(change: ModuleChange): boolean {
    const { privacyPassword = "" } = change.desired;
    if (change.found.values.privacyPassword !== undefined) return false;
    return toStored(privacyPassword) !== privacyPassword && unknownChoices(change).length === 0;
}

/** The choices of SNMPv3 that can be neither read nor told from state, which happens on an adopted module. */
function unknownChoices({ found, previous, changed }: ModuleChange): ModulePath[] {
    return V3_CHOICES.filter((path) => !changed.has(path) && (found.values[path] ?? previous[path]) === undefined);
}

/** The fields that a call needs although they do not change. */
function alsoNeeded(layout: Layout, paths: ModulePath[], change: ModuleChange): readonly ModulePath[] {
    // The plugin update demands the plugin's id. When that changes, the console would keep the old plugin's fields.
    if (layout === "plugin") return paths.includes("pluginId") ? ["fields"] : ["pluginId"];
    if (layout !== "snmp3") return [];
    const unknown = unknownChoices(change);
    if (unknown.length === 0 || change.changed.has("version")) return V3_CHOICES;
    throw new PandoraError(
        `the API overwrites ${unknown.join(" and ")} with any SNMPv3 change and cannot tell what this adopted module ` +
            "has. Declare them.",
    );
}

/** Only the extension tells which tags a module has. Adding one twice is harmless, so without it every tag is added. */
function tagSteps(session: Session, { found, desired, previous }: ModuleChange): ModuleStep[] {
    const step = (op2: string, tagId: string): ModuleStep => ({
        key: `${op2} ${tagId}`,
        fields: ["tagIds"],
        run: () => session.write({ op2, id: found.id, id2: tagId }, said("0", "1")),
    });
    const held = found.values.tagIds;
    return [
        ...without(desired.tagIds, held ?? []).map((tagId) => step("add_tag_module", tagId)),
        ...without(held ?? previous.tagIds ?? [], desired.tagIds).map((tagId) => step("remove_tag_module", tagId)),
    ];
}
