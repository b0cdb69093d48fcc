/**
 * What generated code keeps out beyond the usual signs of a credential. A doubt counts as one here, since a value in
 * config costs one command and a token in Git cannot be taken back.
 */
import { asksForCredential, holdsCredential } from "../../resources/shared/credentials";

export const isNamedLikeCredential = (label: string): boolean =>
    asksForCredential(label) || /\b(pass|pwd|pin|auth)\b|community/i.test(label);

/** Mail addresses, macros, a mail's content type, phone numbers, small numbers and IP addresses. */
const PLAIN_WORDS = [
    /^[^\s@:]+@[^\s@:]+\.[a-z]{2,}([,;][^\s@:]+@[^\s@:]+)*$/i,
    /^(_[a-z\d]\w*_[:/,-]?)+$/,
    /^text\/(html|plain)$/,
    /^\+\d+$|^\d{1,3}$|^\d+(\.\d+){3}$/,
];

/** Whether the text in a field of an action may be a credential. `label` is what its command calls the field. */
export function mayBeCredential(text: string, label: string): boolean {
    const value = text.trim();
    if (isNamedLikeCredential(label)) return true;
    if (value === "" || /\s/.test(value) || PLAIN_WORDS.some((pattern) => pattern.test(value))) return false;
    // The address of a webhook is itself the credential. A lone word can be a password, unless its label says otherwise.
    return /^https?:\/\/[^/]+[/?]./.test(value) || label === "";
}

/** Whether a web check's script logs in or sends anything, by a header, a form or its address. */
export function scriptHoldsCredential(script: string): boolean {
    const sends = /^\s*((http_auth_\w+|variable_value|header|raw_content)\b|(get|post|head|put|delete)\s+\S*\?)/im;
    return sends.test(script) || holdsCredential(script);
}
