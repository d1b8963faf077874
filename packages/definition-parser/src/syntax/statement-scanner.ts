import type { Fault } from '../diagnostic.ts';
import { closingQuote } from './quoting.ts';
import { missingSemicolon, UNCLOSED_COMMENT, UNCLOSED_QUOTE, unexpectedText } from './syntax-faults.ts';

export interface Statement {
  readonly kind: 'statement';
  readonly key: string;
  readonly value: string;
  readonly offset: number;
}

export type Token = Statement | { readonly kind: '{' | '}' | 'unreadable'; readonly offset: number };

// `\s` covers no-break and full-width spaces, and the byte-order marks of concatenated files.
const BLANKS = /\s*/y;
const KEY = /([A-Za-z][\w-]*)[^\S\n]*=/y;
const BARE_TEXT = /[^;"\n]*/y;
/** The one place where `;` or `"` stands outside a string. */
const RECORD_DELIMITER = /(?:[^\S\n]*v:[^\S\n]*'\\?[;"]')?/y;
const UNREADABLE = /[^;{}\n]*;?/y;
const REST_OF_LINE = /[^\n]*/y;
const DOS_END_OF_FILE = '\x1a';

/**
 * Cuts text with LF line ends into statements and braces. It reports what it cannot read and goes on,
 * and looks at no character more than a few times.
 */
export class StatementScanner {
  private at = 0;
  /** No string that starts before this index closes properly on a later line. */
  private unclosedUntil = 0;

  constructor(
    private readonly text: string,
    private readonly report: (fault: Fault, offset: number) => void,
  ) {}

  /** The index after the last token. */
  get position(): number {
    return this.at;
  }

  next(): Token | undefined {
    this.skipBlanksAndComments();
    const offset = this.at;
    const char = this.text[offset];
    if (char === undefined || (char === DOS_END_OF_FILE && offset === this.text.length - 1)) return undefined;
    if (char === '{' || char === '}') {
      this.at++;
      return { kind: char, offset };
    }
    KEY.lastIndex = offset;
    const key = KEY.exec(this.text)?.[1];
    if (key === undefined) {
      this.at = this.after(UNREADABLE, offset);
      this.report(unexpectedText(this.text.slice(offset, this.at).trim()), offset);
      return { kind: 'unreadable', offset };
    }
    this.at = KEY.lastIndex;
    return { kind: 'statement', key, value: this.value(key), offset };
  }

  // Comments are known only between statements: `sd=2027/05/*1` and `flwf="/in/*.csv"` hold none.
  private skipBlanksAndComments(): void {
    this.at = this.after(BLANKS, this.at);
    while (this.text.startsWith('/*', this.at)) {
      const close = this.text.indexOf('*/', this.at + 2);
      if (close < 0) this.report(UNCLOSED_COMMENT, this.at);
      this.at = close < 0 ? this.text.length : this.after(BLANKS, close + 2);
    }
  }

  private value(key: string): string {
    const start = this.at;
    if (key === 'lfrft') this.at = this.after(RECORD_DELIMITER, start);
    for (;;) {
      this.at = this.after(BARE_TEXT, this.at);
      const char = this.text[this.at];
      if (char === ';') return this.text.slice(start, this.at++).trim();
      if (char === '"') {
        if (!this.skipString()) return this.valueWithUnclosedQuote(start);
      } else if (!this.skipLineBreak()) return this.valueWithoutSemicolon(key, start);
    }
  }

  // A forgotten quote would pair with the one that opens the next string, and turn the rest of the file
  // inside out. So a string of several lines is believed only when a separator follows it.
  private skipString(): boolean {
    const open = this.at;
    const end = open < this.unclosedUntil ? this.after(REST_OF_LINE, open) : this.text.length;
    const close = closingQuote(this.text, open, end);
    const closed =
      close >= 0 && (!this.text.slice(open, close).includes('\n') || /[;:]/.test(this.charAfter(close + 1)));
    if (closed) this.at = close + 1;
    else this.unclosedUntil = Math.max(this.unclosedUntil, close < 0 ? end : close);
    return closed;
  }

  /** A value goes on over a line break only next to a separator. */
  private skipLineBreak(): boolean {
    let last = this.at - 1;
    while (/\s/.test(this.text.charAt(last))) last--;
    const around = this.text.charAt(last) + this.charAfter(this.at);
    const continues = /^(?:[,:(].|.[;,:)]|=")$/.test(around);
    if (continues) this.at = this.after(BLANKS, this.at);
    return continues;
  }

  private valueWithUnclosedQuote(start: number): string {
    this.report(UNCLOSED_QUOTE, this.at);
    const before = this.text.slice(start, this.at).trimStart();
    const open = this.at;
    this.at = this.after(REST_OF_LINE, open);
    // Mended, so that the one fault is not reported again as a bad value.
    return `${before}"${this.text.slice(open, this.at).replace(/["#]/g, '').trim().replace(/;$/, '')}"`;
  }

  private valueWithoutSemicolon(key: string, start: number): string {
    while (this.at > start && /[\s{}]/.test(this.text.charAt(this.at - 1))) this.at--;
    this.report(missingSemicolon(key), this.at);
    return this.text.slice(start, this.at).trim();
  }

  private charAfter(from: number): string {
    return this.text.charAt(this.after(BLANKS, from));
  }

  /** The index after what the pattern, which matches at least nothing, takes at `from`. */
  private after(pattern: RegExp, from: number): number {
    pattern.lastIndex = from;
    pattern.test(this.text);
    return pattern.lastIndex;
  }
}
