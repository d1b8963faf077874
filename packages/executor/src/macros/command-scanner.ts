import { EVALUATED, readsCode, takesCode } from './value-rules.ts';
import { WordScanner } from './word-scanner.ts';

const WORD_END = /^[ \t\n;&|()<>]/;
const DELIMITER = /^('[^']*'|"[^"]*"|\\[^]|[^ \t\n;&|()<>])*/;
/** After these, a command begins. */
const LEADING_KEYWORD = /^(!|\{|if|then|elif|else|while|until|do)$/;

interface HereDocument {
  /** Where its delimiter is in the output. */
  readonly index: number;
  readonly delimiter: string;
  readonly quoted: boolean;
  readonly stripsTabs: boolean;
  /** The commands of its pipeline, from its own on. */
  readonly readers: (readonly string[])[];
}

/** Reads as much of the shell's grammar as decides how a word is quoted. All else passes through as it is. */
export class CommandScanner extends WordScanner {
  script(): string {
    return this.commands(false);
  }

  protected substitutedCommands(): string {
    return this.commands(true);
  }

  protected nestedScript(source: string): string {
    return new CommandScanner(source, this.substitution, this.rule).script();
  }

  private commands(inSubstitution: boolean): string {
    const output: string[] = [];
    const hereDocuments: HereDocument[] = [];
    /** A `)` closes a `(`, but in a `case` it only ends a pattern. */
    const open: ('(' | 'case')[] = [];
    let words: string[] = [];

    while (!this.atEnd) {
      if (this.sees(/^([ \t#]|\\\n)/)) {
        output.push(this.take(/^([ \t]+|#[^\n]*|\\\n)/));
      } else if (this.sees(/^<<(?!<)/)) {
        const operator = this.take(/^<<-?[ \t]*/);
        // A macro variable in a delimiter stays as written, here and on the closing line.
        const written = this.take(DELIMITER);
        const index = output.push(operator, written) - 1;
        hereDocuments.push({
          index,
          ...unquote(written),
          stripsTabs: operator.includes('-'),
          readers: [words],
        });
      } else if (this.sees(/^\d*[<>](?!\()/)) {
        const operator = this.take(/^\d*(<<<|[<>][>&|]?)[ \t]*/);
        const isCode = operator.includes('<<<') && readsCode(words);
        output.push(operator, this.word(isCode, true));
      } else if (this.substitution.extended && this.sees(/^\(\(/)) {
        output.push(this.arithmetic(this.take(/^\(\(/)));
      } else if (this.sees(WORD_END)) {
        const operator = this.take(/^(\|\||[^])/);
        output.push(operator);
        words = [];
        if (operator === '|') hereDocuments.at(-1)?.readers.push(words);
        if (operator === '\n')
          for (const document of hereDocuments.splice(0)) this.hereDocument(document, output);
        if (operator === '(') open.push('(');
        if (operator === ')' && open.length === 0 && inSubstitution) break;
        if (operator === ')' && open.at(-1) === '(') open.pop();
      } else {
        const word = this.word(takesCode(words), false);
        output.push(word);
        if (words.length === 0 && word === 'case') open.push('case');
        if (words.length === 0 && word === 'esac' && open.at(-1) === 'case') open.pop();
        if (words.length > 0 || !LEADING_KEYWORD.test(word)) words.push(word);
      }
    }
    return output.join('');
  }

  private word(isCode: boolean, whole: boolean): string {
    return this.under(isCode ? EVALUATED : this.rule, () => {
      let text = '';
      while (!this.atEnd && !this.sees(WORD_END)) text += this.part('none', whole);
      return text;
    });
  }

  private hereDocument(document: HereDocument, output: string[]): void {
    const { body, closing } = this.hereDocumentLines(document);
    const rule = document.readers.some(readsCode) ? EVALUATED : this.rule;
    // A quoted here-document expands nothing, so it becomes an unquoted one with all else escaped.
    const unquoted = document.quoted ? body.replace(/[\\$`]/g, '\\$&') : body;
    const rewritten = new CommandScanner(unquoted, this.substitution, rule).hereDocumentBody();
    if (rewritten === unquoted) {
      output.push(body, closing);
      return;
    }
    let delimiter = 'YAKAN_END';
    while (rewritten.includes(delimiter)) delimiter += '_';
    output[document.index] = delimiter;
    output.push(rewritten, rewritten.endsWith('\n') ? '' : '\n', `${delimiter}\n`);
  }

  private hereDocumentLines({ delimiter, quoted, stripsTabs }: HereDocument): {
    body: string;
    closing: string;
  } {
    const delimits = (text: string): boolean => (stripsTabs ? text.replace(/^\t+/, '') : text) === delimiter;
    let body = '';
    while (!this.atEnd) {
      const line = this.take(quoted ? /^[^\n]*\n?/ : /^(\\[^]|[^\n])*\n?/);
      if (delimits(line.replace(/\n$/, ''))) return { body, closing: line };
      body += line;
    }
    return { body, closing: '' };
  }

  private hereDocumentBody(): string {
    let text = '';
    while (!this.atEnd) text += this.part('here-document');
    return text;
  }
}

function unquote(written: string): { delimiter: string; quoted: boolean } {
  const delimiter = written.replace(/'([^']*)'|"([^"]*)"|\\([^])/g, '$1$2$3');
  return { delimiter, quoted: delimiter !== written };
}
