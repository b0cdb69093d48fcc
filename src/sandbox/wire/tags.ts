/** Drops whatever looks like a tag, as PHP does: an unclosed one takes the rest of the text with it. */
export function stripTags(text: string): string {
    if (!text.includes("<")) return text;
    let kept = "";
    const markup = new Markup(text);
    for (let index = 0; index < text.length; index++) {
        if (opensTag(text, index)) index = markup.endOf(index);
        else if (text[index] !== ">" || !markup.unnest()) kept += text[index];
    }
    return kept;
}

function opensTag(text: string, index: number): boolean {
    return text[index] === "<" && !/[ \t-\r]/.test(text.charAt(index + 1));
}

/** Finds where each piece of markup ends. The depth and the XML flag carry over from one piece to the next. */
class Markup {
    private index = 0;
    private depth = 0;
    private quote = "";
    private xml = false;

    constructor(private readonly text: string) {}

    /** The index of the `>` that closes what opens at `start`, or the end of the text. */
    endOf(start: number): number {
        this.index = start;
        this.quote = "";
        this.tag();
        return this.index;
    }

    /** Spends a `>` on a `<` that was opened inside a tag, if there is one. */
    unnest(): boolean {
        if (this.depth === 0) return false;
        this.depth--;
        return true;
    }

    private tag(): void {
        for (let character; (character = this.next());) {
            if (this.reads(/<\?$/)) return this.code();
            if (this.reads(/<!$/)) return this.declaration();
            if (opensTag(this.text, this.index) && !this.quote) this.depth++;
            this.follow(character);
            if (this.closes(character) && !(this.xml && this.reads(/->$/))) {
                this.xml = false;
                return;
            }
        }
    }

    /** `<? ... ?>`, which does not end inside brackets or a string. */
    private code(): void {
        let brackets = 0;
        let string = "";
        for (let character; (character = this.next());) {
            if (this.reads(/.<\?xml$/is)) {
                this.xml = true;
                return this.tag();
            }
            if (this.reads(/[^\\]["']$/)) {
                string = string === character ? "" : character;
                this.follow(character);
            }
            if (!string) brackets += Number(character === "(") - Number(character === ")");
            if (this.closes(character) && brackets === 0 && string !== '"' && this.reads(/\?>$/)) return;
        }
    }

    /** `<! ... >`, which can turn out to be a comment or a document type. */
    private declaration(): void {
        for (let character; (character = this.next());) {
            if (this.reads(/!--$/)) return this.comment();
            if (this.reads(/doctype$/i)) return this.tag();
            if (!this.reads(/\\.$/)) this.follow(character);
            if (this.closes(character)) return;
        }
    }

    private comment(): void {
        while (this.next()) if (!this.quote && this.reads(/-->$/)) return;
    }

    private next(): string {
        return this.text.charAt(++this.index);
    }

    /** Whether the text up to the current character ends like `pattern`. */
    private reads(pattern: RegExp): boolean {
        return pattern.test(this.text.slice(Math.max(this.index - 7, 0), this.index + 1));
    }

    private follow(character: string): void {
        if (character === this.quote) this.quote = "";
        else if (!this.quote && (character === '"' || character === "'")) this.quote = character;
    }

    private closes(character: string): boolean {
        return character === ">" && !this.unnest() && !this.quote;
    }
}
