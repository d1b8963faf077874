import { statementLines } from '@yakan/core-model';
import { parseDefinitionFile, type PlacedRule } from './definition-file.ts';
import { Faults, type FileFault } from './faults.ts';
import { parseJson } from './json-text.ts';
import { type Notices, parseNoticeFile } from './notice-file.ts';
import { parseResponseFile } from './response-file.ts';
import { type ActionState, isResponseNoticeFile, parseResponseNoticeFile } from './response-notice-file.ts';

type Content =
  | { readonly kind: 'automated' | 'response'; readonly rules: readonly PlacedRule[] }
  | { readonly kind: 'notices'; readonly notices: Notices }
  | { readonly kind: 'response-notices'; readonly states: readonly ActionState[] };

export type ActionFile = Content & {
  readonly name: string;
  readonly faults: readonly FileFault[];
  readonly warnings: readonly FileFault[];
};

/** Which kind a file is shows in what it holds. With any fault, the rest is not to be used. */
export function parseActionFile(name: string, text: string): ActionFile {
  const faults = new Faults();
  const content = contentOf(name, text, faults);
  return { ...content, name, faults: faults.of(name), warnings: faults.warningsOf(name) };
}

function contentOf(name: string, text: string, faults: Faults): Content {
  const first = statementLines(text)[0]?.text ?? '';
  if (first === '') {
    faults.add(1, {
      en: 'the file is empty; one that is meant to define no action holds DESC_VERSION=4',
      ja: 'ファイルが空です。アクションを定義しない場合は DESC_VERSION=4 とだけ記述してください',
    });
  }
  if (/^\[\w/.test(first)) return { kind: 'notices', notices: parseNoticeFile(text, faults) };
  if (!/^[{[]/.test(first)) return { kind: 'automated', rules: parseDefinitionFile(text, faults) };
  const root = parseJson(text, faults);
  if (root && isResponseNoticeFile(name, root))
    return { kind: 'response-notices', states: parseResponseNoticeFile(root, faults) };
  return { kind: 'response', rules: root ? parseResponseFile(root, faults) : [] };
}
