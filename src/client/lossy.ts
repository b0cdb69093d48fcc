/**
 * What becomes of `text` in the lists that the console offers only as plain CSV: line breaks and `;` turn into
 * spaces, and whatever looks like a tag is dropped. A value read from such a list is compared after the same loss.
 */
export function throughCsv(text: string): string {
    return withoutTags(text.replace(/[\r\n]/g, " ")).replaceAll(";", " ");
}

type Place = "text" | "tag" | "code" | "declaration" | "comment";

/** Drops what PHP's `strip_tags` drops, including an unclosed tag to the end of the text. */
function withoutTags(text: string): string {
    if (!text.includes("<")) return text;
    let kept = "";
    let place: Place = "text";
    let quote = "";
    let nested = 0;
    let brackets = 0;
    let codeQuote = "";
    let xml = false;
    for (let at = 0; at < text.length; at++) {
        const c = text.charAt(at);
        const follows = (before: string): boolean =>
            at >= before.length && text.slice(at - before.length, at).toLowerCase() === before;
        const opens = c === "<" && !/[ \t\v\f]/.test(text.charAt(at + 1));
        const isQuote = c === '"' || c === "'";

        if (place === "text") {
            if (opens) [place, codeQuote] = ["tag", ""];
            else if (c === ">" && nested > 0) nested--;
            else kept += c;
        } else if (place === "comment") {
            if (c === ">" && !quote && follows("--")) place = "text";
        } else if (isQuote) {
            if (place !== "tag" && follows("\\")) continue;
            if (place === "code") codeQuote = codeQuote === c ? "" : c;
            if (!quote || quote === c) quote = quote ? "" : c;
        } else if (c === ">") {
            const closes = place === "code" ? !brackets && codeQuote !== '"' && follows("?") : !(xml && follows("-"));
            if (nested > 0) nested--;
            else if (!quote && (closes || place === "declaration")) {
                if (place === "tag") xml = false;
                place = "text";
            }
        } else if (place === "tag") {
            if (opens && !quote) nested++;
            else if (c === "!" && follows("<")) place = "declaration";
            else if (c === "?" && follows("<")) [place, brackets] = ["code", 0];
        } else if (place === "code") {
            if ((c === "(" || c === ")") && !codeQuote) brackets += c === "(" ? 1 : -1;
            else if (/l/i.test(c) && at > 4 && follows("<?xm")) [place, xml] = ["tag", true];
        } else if (c === "-" && follows("!-")) place = "comment";
        else if (/e/i.test(c) && at > 6 && follows("doctyp")) place = "tag";
    }
    return kept;
}
