import { StatementScanner, type Token } from '../syntax/statement-scanner.ts';

export interface PlacedToken {
  /** The blanks and comments before it. */
  readonly gap: string;
  /** Absent at the end of the text. */
  readonly token?: Token;
  readonly written: string;
}

/** All of a text with LF line ends, so that what is not changed can be written back. Faults are the parser's to report. */
export function* placedTokens(text: string): Generator<PlacedToken> {
  const scanner = new StatementScanner(text, () => undefined);
  let end = 0;
  for (let token = scanner.next(); token; token = scanner.next()) {
    const gap = text.slice(end, token.offset);
    end = scanner.position;
    yield { gap, token, written: text.slice(token.offset, end) };
  }
  yield { gap: text.slice(end), written: '' };
}
