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
  private readonly doubts: LineFault[] = [];

  add(line: number, message: Message): void {
    this.found.push({ line, message });
  }

  /** For what can be loaded, but will not do what its author meant. */
  warn(line: number, message: Message): void {
    this.doubts.push({ line, message });
  }

  of(file: string): FileFault[] {
    return placed(this.found, file);
  }

  warningsOf(file: string): FileFault[] {
    return placed(this.doubts, file);
  }
}

function placed(faults: readonly LineFault[], file: string): FileFault[] {
  return faults.map((fault) => ({ file, ...fault })).sort((a, b) => a.line - b.line);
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
