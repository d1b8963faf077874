import { type Message, statementLines } from '@yakan/core-model';

export interface ConfLine {
  /** Without the white space around it. */
  readonly text: string;
  readonly words: readonly string[];
  /** Reports this line. */
  readonly fault: (message: Message) => void;
  /** `file:line` */
  readonly place: string;
}

/** The lines of a file that are neither empty nor comments. Their faults gather in `faults`. */
export function confLines(file: string, content: string, faults: Message[]): ConfLine[] {
  return statementLines(content).map(({ line, text }) => {
    const place = `${file}:${line}`;
    return {
      text,
      words: text.split(/\s+/),
      place,
      fault: (message) => void faults.push(at(place, message)),
    };
  });
}

export function at(place: string, { en, ja }: Message): Message {
  return { en: `${place}: ${en}`, ja: `${place}: ${ja}` };
}

export function expected(form: string): Message {
  return { en: `expected ${form}`, ja: `${form} の形式で指定してください` };
}
