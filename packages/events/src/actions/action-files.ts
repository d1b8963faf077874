import { statementLines } from '@yakan/core-model';
import { parseDefinitionFile, type PlacedRule } from './definition-file.ts';
import { Faults, type FileFault } from './faults.ts';
import { type Notices, parseNoticeFile } from './notice-file.ts';
import { parseResponseFile } from './response-file.ts';

export type ActionFile = {
  readonly name: string;
  readonly faults: readonly FileFault[];
  readonly warnings: readonly FileFault[];
} & (
  | { readonly kind: 'automated' | 'response'; readonly rules: readonly PlacedRule[] }
  | { readonly kind: 'notices'; readonly notices: Notices }
);

/** Which of the three kinds a file is shows in its first statement. With any fault, the rest is not to be used. */
export function parseActionFile(name: string, text: string): ActionFile {
  const faults = new Faults();
  const first = statementLines(text)[0]?.text;
  if (first === undefined) {
    faults.add(1, {
      en: 'the file is empty; one that is meant to define no action holds DESC_VERSION=4',
      ja: 'ファイルが空です。アクションを定義しない場合は DESC_VERSION=4 とだけ記述してください',
    });
  }
  if (/^\[\w/.test(first ?? '')) {
    const notices = parseNoticeFile(text, faults);
    return { kind: 'notices', name, notices, faults: faults.of(name), warnings: [] };
  }
  const kind = /^[{[]/.test(first ?? '') ? 'response' : 'automated';
  const rules = (kind === 'response' ? parseResponseFile : parseDefinitionFile)(text, faults);
  return { kind, name, rules, faults: faults.of(name), warnings: faults.warningsOf(name) };
}
