/**
 * Recognizes credentials in free text. The console keeps an action's token in the same plain columns as its mail
 * address, so for a value that the program has not marked as a secret, its look is all that there is to go by.
 */

const LABEL = /token|secret|passw|credential|webhook|\b(api.?)?key\b/i;

const SIGNS = [
    /:\/\/[^\s/:@]+:[^\s/@]+@/,
    /hooks\.slack\.com|chat\.googleapis\.com|webhook\.office\.com|\/webhooks?\/[\w-]{8}/i,
    /\b(bearer|basic) [\w.~+/=-]*\d[\w.~+/=-]{6}/i,
    // A value that starts with an underscore is a macro.
    /(token|key|secret|password|passwd|pwd|sig)["']?[=:] ?["']?[^\s_"'&][^\s"'&]{3}/i,
    /(--(token|password|secret|api-?key) ["']?|(-u|--user) ["']?[\w.@-]+:)[^\s_"']/,
];

/** A long run of letters and digits, outside a mail address. Markup is full of those, as in the names of images. */
function hasOpaqueWord(text: string): boolean {
    if (/<\w+[ >]/.test(text)) return false;
    const words = text.replace(/[\w.+-]+@[\w.-]+/g, " ").match(/[\w-]{20,}/g) ?? [];
    return words.some((word) => (word.match(/\d[a-z]|[a-z]\d/gi) ?? []).length >= 3);
}

/** Whether a field with this label is meant for a credential. */
export const asksForCredential = (label: string): boolean => LABEL.test(label);

export const holdsCredential = (text: string): boolean => SIGNS.some((sign) => sign.test(text)) || hasOpaqueWord(text);
