/** Any call of the API, with the guards that hold without knowing the call. */
import { listUsers } from "./account";
import type { Api, Request } from "./api";
import { checkChoice, checkKeys, checkText, invalid } from "./arguments";
import { PandoraError } from "./errors";
import { SEPARATOR, sentenceOf } from "./replies";
import { forUpdate, type Slot } from "./text";
import type { CallOptions } from "./types";

/** How the console words a failure. */
const ERROR_SENTENCES = [
    /^(Parameter error|Missing parameters|No data to show|Wrong date format|GIS not activated)\.$/,
    /^(The user has not enough permissions|This console is not the environment administrator|License not allowed)/,
    /^(Could not|Does not exist|There is not?|There was a problem|Failed switching|Not created\.|Exception:) /,
    /^(For security reasons,|Alias does not match|Each [\w ]+ must have|PandoraFMS\\\w+\S*) /,
    /^(The|This|Agent|Special Day|Cluster|User profile|Trap|XML file) [\w /]*\b(could not|cannot|can not) /,
    /^No [\w ]+ (retrieved|located|found|specified|taken)\.?$/,
    /^Error\b.*\.$/,
    /^[\w ]+ (does not exists?|doesn.t exists?|already exists?)( in (database|DB))?\.$/,
    /^[\w ]+ (required|cannot be empty|cannot be left blank|must have a name|was not retrieved)\.?$/,
    /^(id does not exist|Auth error)$/,
];

/** See {@link PandoraClient.call}. */
export async function call(api: Api, op: "get" | "set", op2: string, options: CallOptions): Promise<string> {
    const request = requestOf(op, op2, options);
    const name = `${op} ${request.op2}`;
    if (name === "get users") return users(api, request);
    if (name === "get user_info") {
        throw new PandoraError('get user_info takes and gives a password hash. Use call("get", "users").');
    }

    const body = await api[op](request, (text) => text);
    if (body.trim() === "") {
        const meaning = op === "set" ? "Read the object to see whether it changed." : "Check the parameters.";
        throw new PandoraError(`${name}: the reply was empty, which is how many calls fail. ${meaning}`, "refused");
    }
    if (/[{,]"api_token":/.test(body)) {
        throw new PandoraError(`${name}: the reply holds users' credentials, so it is withheld.`, "refused");
    }
    // Only lists end in a line break.
    const sentence = body.endsWith("\n") ? undefined : sentenceOf(body);
    if (sentence && ERROR_SENTENCES.some((pattern) => pattern.test(sentence))) throw api.refused(name, sentence);
    return body;
}

/** The console sends every hash and token along, and only in JSON can they be told from the rest. */
async function users(api: Api, { format = "json" }: Request): Promise<string> {
    if (format !== "json") throw invalid("format", "must be json for get users");
    const entries = (await listUsers(api)).map(({ self, ...user }) => [user.id_user, user]);
    return JSON.stringify({ data: Object.fromEntries(entries) });
}

function requestOf(op: string, op2: string, options: CallOptions): Request {
    checkChoice("op", op, ["get", "set"]);
    if (typeof op2 !== "string" || !/^\w+$/.test(op2)) throw invalid("op2", "must be the name of a call");
    checkKeys("options", options, ["id", "id2", "slots", "other", "format"]);
    const { id, id2, slots, other, format } = options;
    if (format !== undefined) checkChoice("format", format, ["json", "csv", "csv_head", "string"]);
    if (slots !== undefined && !Array.isArray(slots)) throw invalid("slots", "must be a list");
    if (slots !== undefined && other !== undefined) throw invalid("other", "cannot go with slots; give one of them");
    // The console ignores the case of a call's name.
    const name = op2.toLowerCase();
    return {
        op2: name,
        id: id === undefined ? undefined : valueOf("id", id),
        id2: id2 === undefined ? undefined : valueOf("id2", id2),
        other: other === undefined ? undefined : valueOf("other", other),
        slots: slots?.map((slot: Slot, at) => slotOf(`slots[${at}]`, slot, name.startsWith("update_"))),
        format,
    };
}

function slotOf(argument: string, slot: Slot, updates: boolean): Slot {
    if (typeof slot === "object" && typeof slot?.wire === "string") return slot;
    const text = valueOf(argument, slot);
    return updates ? forUpdate(text) : text;
}

function valueOf(argument: string, value: unknown): string {
    if (Number.isFinite(value) || value === SEPARATOR) return String(value);
    if (typeof value !== "string") throw invalid(argument, "must be a string or a finite number");
    if (!checkText(argument, value).startsWith("%")) return value;
    throw invalid(argument, 'starts with "%", which in a name is a pattern that matches other objects; reword it');
}
