import { type Message, YakanError } from '@yakan/core-model';

interface LineFault {
  /** From 1. */
  readonly line: number;
  readonly message: Message;
}

export interface FileFault extends LineFault {
  readonly file: string;
}

export interface Statement {
  readonly line: number;
  readonly text: string;
}

const MOST_FAULTS_SHOWN = 50;

/** Gathers what is wrong with a file, so that one reading reports it all. */
export class Faults {
  private readonly found: LineFault[] = [];

  add(line: number, message: Message): void {
    this.found.push({ line, message });
  }

  of(file: string): FileFault[] {
    return this.found.map((fault) => ({ file, ...fault })).sort((a, b) => a.line - b.line);
  }
}

export function faultsError(faults: readonly FileFault[], hint?: Message): YakanError {
  const more = faults.length - MOST_FAULTS_SHOWN;
  const lines = (language: keyof Message, rest: string): string =>
    faults
      .slice(0, MOST_FAULTS_SHOWN)
      .map(({ file, line, message }) => `${file}:${line}: ${message[language]}`)
      .concat(more > 0 ? rest : [])
      .join('\n');
  return new YakanError(
    'bad-file',
    { en: lines('en', `and ${more} more`), ja: lines('ja', `ほか ${more} 件`) },
    hint,
  );
}
