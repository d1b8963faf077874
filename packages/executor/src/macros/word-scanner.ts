import { macroAt, type Macros, type Reference } from '@yakan/core-model';
import { ARITHMETIC, NAME, type ValueRule } from './value-rules.ts';

export interface Substitution {
  readonly macros: Macros;
  /** Whether the shell has `$'...'`, `$[...]` and `((...))`. */
  readonly extended: boolean;
  /** Returns the value if the rule allows it, and throws if not. */
  check(reference: Reference, rule: ValueRule): string;
  /** The `${...}` that gives the value. */
  expansion(reference: Reference): string;
  /** Reads an expansion, and throws if expansions are nested too deeply. */
  inside(read: () => string): string;
}

type Quoting = 'none' | 'double' | 'here-document';

/** Unquoted, these would be matched against file names. */
const PATTERN_CHARACTERS = /[*?[\\]|[@+!]\(/;

/** Reads the quotes and expansions of shell words. Each method returns what it has read, rewritten. */
export abstract class WordScanner {
  protected position = 0;

  constructor(
    protected readonly source: string,
    protected readonly substitution: Substitution,
    /** Binds every value in what is being read. */
    protected rule?: ValueRule,
  ) {}

  /** Reads commands up to and including the `)` of a `$(`. */
  protected abstract substitutedCommands(): string;

  /** Rewrites a text that is a script in its own right. */
  protected abstract nestedScript(source: string): string;

  protected get atEnd(): boolean {
    return this.position >= this.source.length;
  }

  protected sees(pattern: RegExp): boolean {
    return pattern.test(this.source.slice(this.position));
  }

  /** Takes what the anchored pattern matches here, or nothing. */
  protected take(pattern: RegExp): string {
    const text = pattern.exec(this.source.slice(this.position))?.[0] ?? '';
    this.position += text.length;
    return text;
  }

  protected takeCharacter(): string {
    return this.source.charAt(this.position++);
  }

  protected takeReference(): Reference | undefined {
    const reference = macroAt(this.source, this.position, this.substitution.macros);
    this.position += reference?.written.length ?? 0;
    return reference;
  }

  protected expand(reference: Reference): string {
    if (this.rule !== undefined) this.substitution.check(reference, this.rule);
    return this.substitution.expansion(reference);
  }

  protected under(rule: ValueRule | undefined, read: () => string): string {
    const outer = this.rule;
    this.rule = rule;
    const text = read();
    this.rule = outer;
    return text;
  }

  /** Reads up to and including the closing pattern. */
  protected until(closing: RegExp, readPart: () => string): string {
    let text = '';
    while (!this.atEnd && !this.sees(closing)) text += readPart();
    return text + this.take(closing);
  }

  /** One character, quoted string or expansion. `whole` keeps an unquoted value in one word. */
  protected part(quoting: Quoting, whole = false): string {
    const reference = this.takeReference();
    if (reference !== undefined) {
      const quote = whole || (quoting === 'none' && PATTERN_CHARACTERS.test(reference.value));
      return quote ? `"${this.expand(reference)}"` : this.expand(reference);
    }
    const character = this.takeCharacter();
    if (character === '\\') {
      // The backslash must not escape the `$` that is about to be written.
      if (this.seesReference()) return quoting === 'none' ? '' : '\\\\';
      return character + this.takeCharacter();
    }
    if (character === '$') return this.substitution.inside(() => this.afterDollar(quoting));
    if (character === '`') return this.backquoted(quoting);
    if (quoting !== 'none') return character;
    if (character === "'") return this.singleQuoted("'");
    return character === '"' ? this.doubleQuoted() : character;
  }

  /** Reads up to the bracket that closes those just opened. */
  protected arithmetic(opened: string): string {
    const [opener, closer] = opened === '[' ? ['[', ']'] : ['(', ')'];
    return this.under(ARITHMETIC, () => {
      let text = opened;
      for (let depth = opened.length; depth > 0 && !this.atEnd;) {
        const part = this.part('double');
        if (part === opener) depth++;
        if (part === closer) depth--;
        text += part;
      }
      return text;
    });
  }

  private seesReference(): boolean {
    return macroAt(this.source, this.position, this.substitution.macros) !== undefined;
  }

  private doubleQuoted(): string {
    return `"${this.until(/^"/, () => this.part('double'))}`;
  }

  /** Leaves the quotes for the value, and enters them again. */
  private singleQuoted(opening: "'" | "$'"): string {
    const body = this.until(/^'/, () => {
      const reference = this.takeReference();
      if (reference !== undefined) return `'"${this.expand(reference)}"${opening}`;
      const character = this.takeCharacter();
      if (character !== '\\' || opening === "'") return character;
      return character + (this.seesReference() ? '\\' : this.takeCharacter());
    });
    return opening + body;
  }

  private afterDollar(quoting: Quoting): string {
    if (this.seesReference()) return '\\$';
    const { extended } = this.substitution;
    const opened = this.take(extended ? /^(\(\(|\[)/ : /^\(\(/);
    if (opened !== '') return `$${this.arithmetic(opened)}`;
    if (this.take(/^\(/) !== '')
      return `$(${this.under(this.commandRule(), () => this.substitutedCommands())}`;
    if (this.take(/^\{/) !== '') return `\${${this.parameter(quoting)}`;
    if (extended && quoting === 'none' && this.take(/^'/) !== '') return this.singleQuoted("$'");
    return `$${this.take(/^\$/)}`;
  }

  /** A command within arithmetic may well take a file name: only its output is a number. */
  private commandRule(): ValueRule | undefined {
    return this.rule === ARITHMETIC ? undefined : this.rule;
  }

  /** What follows `${`. */
  private parameter(quoting: Quoting): string {
    let text = this.take(/^[#!]?\w*/);
    for (let reference = this.takeReference(); reference !== undefined; reference = this.takeReference()) {
      text += this.substitution.check(reference, NAME) + this.take(/^\w*/);
    }
    if (this.take(/^\[/) !== '') text += this.arithmetic('[');
    if (this.sees(/^:[^-=?+]/) || this.sees(/^:\?AJS2/)) {
      return text + this.under(ARITHMETIC, () => this.until(/^\}/, () => this.part('double')));
    }
    // Quotes work in a pattern even where the whole expansion is quoted.
    const inner = this.sees(/^[#%/^,]/) ? 'none' : quoting;
    const readPart = (): string =>
      this.take(/^"/) === '' ? this.part(inner, inner === 'none') : this.doubleQuoted();
    return text + this.until(/^\}/, readPart);
  }

  /** The shell takes one layer of backslashes off the text between backquotes, and reads it as a script. */
  private backquoted(quoting: Quoting): string {
    const written = this.take(/^(\\[^]|[^\\`])*/);
    const closing = this.take(/^`/);
    const script = written.replace(quoting === 'double' ? /\\([\\`$"])/g : /\\([\\`$])/g, '$1');
    const rewritten = this.under(this.commandRule(), () => this.nestedScript(script));
    if (rewritten === script) return `\`${written}${closing}`;
    return `\`${rewritten.replace(quoting === 'double' ? /[\\`"]/g : /[\\`]/g, '\\$&')}${closing}`;
  }
}
