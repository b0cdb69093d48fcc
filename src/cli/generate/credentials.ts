/**
 * Tells credentials from plain values, in the inputs that can hold either. A doubt counts as a credential, since a value
 * in config costs one command and a token in Git cannot be taken back.
 */

const SECRET_WORD = /pass|pwd|secret|community|token|key|credential|auth|webhook|\bpin\b|bearer/i;

/** A word such as `password`, followed by a value that is no macro. */
const ASSIGNMENT =
    /(?:pass(?:word|wd|phrase)?|pwd|secret|community|token|[\w-]*key|credentials?|authorization)["']?\s*[:=]\s*["']?(?!_\w+_)[^\s"']|\b(?:bearer|basic)\s+(?!_\w+_)[\w+/=.-]{8}/i;
const LOGIN_IN_URL = /\/\/[^\s/@:]+:(?!_\w+_@)[^\s/@]+@/;

/** A long run of letters and digits that is no word, number or macro. */
function hasToken(text: string): boolean {
    const runs = text.replace(/\b_\w+_\b/g, " ").match(/[A-Za-z\d+]{16,}|[\da-f-]{32,}/g) ?? [];
    return runs.some((run) => (/\d/.test(run) && /[a-z]/i.test(run)) || (run.match(/[a-z][A-Z]/g) ?? []).length > 3);
}

/** Whether the text holds a credential, whatever it is for. */
export function holdsCredential(text: string): boolean {
    return ASSIGNMENT.test(text) || LOGIN_IN_URL.test(text) || hasToken(text);
}

export const isNamedLikeCredential = (label: string): boolean => SECRET_WORD.test(label);

/** Whether a web check's script logs in or sends anything, by a header, a form or its address. */
export function scriptHoldsCredential(script: string): boolean {
    const sends =
        /^\s*(http_auth_(user|pass)|variable_value|header|raw_content)\b|^\s*(get|post|head|put|delete)\s+\S*\?/im;
    return sends.test(script) || holdsCredential(script);
}
