/** Puts a symbol in place of each id and each secret among an entry's inputs. */
import { parseJson } from "../../client/replies";
import { entriesOf } from "../../resources/fields/cells";
import type { Field, Fields, Inputs } from "../../resources/fields/field";
import { isObject, mapValues, valueAt, withValue } from "../../resources/fields/paths";
import { NO_ID } from "../../resources/fields/types";
import { fieldsOf } from "../../resources/policies/policy-modules";
import type { Found } from "../../resources/session/found";
import { holdsCredential } from "../../resources/shared/credentials";
import type { Catalog } from "./catalog";
import { isNamedLikeCredential, mayBeCredential, scriptHoldsCredential } from "./credentials";
import type { Entry } from "./entry";
import type { Place, Secrets } from "./secrets";
import { Link } from "./source";

/** One text among an entry's inputs. */
interface Spot {
    path: string;
    field: Field;
    /** Its key, if it is in a map. */
    key: string;
    /** The object that has the field: the inputs, or an item of a list. */
    record: Inputs;
}

export class Symbols {
    constructor(
        private readonly secrets: Secrets,
        private readonly catalog: Catalog,
    ) {}

    of(entry: Entry): Inputs {
        return this.withUnreadSecrets(entry, this.inFields(entry.kind.fields, entry.inputs, entry));
    }

    /** No read gives these, and a copy needs them. Each is an optional key, so that adoption does not write it. */
    private withUnreadSecrets(entry: Entry, inputs: Inputs): Inputs {
        const { kind, found, inputs: plain } = entry;
        if (kind.name === "User") {
            const place = { noun: "password", text: "password" };
            return { ...inputs, password: this.secrets.unknown(`user ${found.id}`, place, entry) };
        }
        if (plain.version !== "3" || !plain.authPassword || found.cells.securityLevel !== undefined) return inputs;
        const place = { noun: "privacyPassword", text: "privacyPassword" };
        const login = JSON.stringify([plain.user, plain.authPassword]);
        return { ...inputs, privacyPassword: this.secrets.unknown(login, place, entry) };
    }

    private inFields(fields: Fields, record: Inputs, entry: Entry): Inputs {
        let result = record;
        for (const [path, field] of entriesOf(fields)) {
            const value = valueAt(record, path);
            const symbol = value === undefined ? value : this.inValue({ path, field, key: "", record }, value, entry);
            if (symbol !== value) result = withValue(result, path, symbol);
        }
        return result;
    }

    private inValue(spot: Spot, value: unknown, entry: Entry): unknown {
        const each = (convert: (member: unknown, key: string) => unknown): unknown => {
            if (Array.isArray(value)) return value.map((member) => convert(member, ""));
            return isObject(value) ? mapValues(value, convert) : convert(value, "");
        };
        const { type, ref } = spot.field;
        const { item } = type;
        if (item) return each((record) => this.inFields(item.fields, record as Inputs, entry));
        if (type.nested)
            return each((module) => this.inFields(fieldsOf(module as { kind: string }), module as Inputs, entry));
        if (ref) return each((id) => (String(id) === NO_ID ? 0 : new Link(ref, String(id))));
        return each((text, key) => {
            const place =
                typeof text !== "string" || text === ""
                    ? undefined
                    : this.secretAt({ ...spot, key }, String(text), entry);
            return place ? this.secrets.known(String(text), place, entry) : text;
        });
    }

    private isDoubtful(path: string, text: string, action: Found): boolean {
        const number = /\.field(\d+)$/.exec(path)?.[1];
        const labels = parseJson(
            this.catalog.get("AlertCommand", action.cells.commandId ?? "")?.cells.fieldLabels ?? "",
        );
        return number !== undefined && mayBeCredential(text, String(valueAt(labels, [number]) ?? ""));
    }

    /** Says where a text stands, if it must stay out of the code. */
    private secretAt({ path, field, key, record }: Spot, text: string, { kind, found }: Entry): Place | undefined {
        if (kind.name === "Agent" && record.fieldId !== undefined) {
            const label = this.catalog.get("CustomField", String(record.fieldId))?.names[0] ?? "";
            const secret = field.secret ?? (isNamedLikeCredential(label) || holdsCredential(text));
            return secret ? { noun: `${label} ${path}`, text: `${path} of the field ${label}` } : undefined;
        }
        if (!field.secret) {
            // What the API alone reads has always been written as it is, and a new key would stop an existing stack.
            const isNew = (kind.requires?.extension ?? field.needsExtension) && path !== "name";
            const secret =
                found.secretPaths?.includes(path) ||
                (isNew && holdsCredential(text)) ||
                (kind.name === "AlertAction" && this.isDoubtful(path, text, found));
            return secret ? { noun: path, text: path } : undefined;
        }
        // These are secret as a whole in state, since any part may be a credential. In code the others stay readable.
        if (path === "script" && !scriptHoldsCredential(text)) return undefined;
        if (!key) return { noun: path === "community" ? "snmp community" : path, text: path };
        const credentials = (found.extra as { secretFields?: string[] } | undefined)?.secretFields ?? [key];
        const secret = credentials.includes(key) || (kind.name === "Plugin" && holdsCredential(text));
        return secret ? { noun: "plugin field", text: `field ${key}` } : undefined;
    }
}
