import { statementLines } from '@yakan/core-model';
import type { Faults } from './faults.ts';
import { splitTemplate, type Template } from './template.ts';

/** How an action that has failed (`state`) or is late (`delay`) is made known. */
export type Notices = Readonly<Record<Watch, { readonly event: boolean; readonly command?: Template }>>;
export type Watch = 'state' | 'delay';

export const DEFAULT_NOTICES: Notices = { state: { event: true }, delay: { event: true } };

const SECTIONS = new Map<string, Watch>([
  ['[STATE_WATCH]', 'state'],
  ['[DELAY_WATCH]', 'delay'],
]);
const VARIABLE = /\$(?:\$|(ACTSEQNO|EVID|EVARVTIME|ACTSTAT|ACTSTARTTIME|ACTENDTIME|ACTHOST|ACTUSR)\b)/g;

/** Reads `actnotice.conf`. */
export function parseNoticeFile(source: string, faults: Faults): Notices {
  const notices = { ...DEFAULT_NOTICES };
  let open: { readonly watch: Watch; readonly line: number } | undefined;
  const requireClosed = (): void => {
    if (open)
      faults.add(open.line, { en: 'this section has no [End]', ja: 'このセクションに [End] がありません' });
  };
  for (const { line, text } of statementLines(source)) {
    const watch = SECTIONS.get(text);
    const [, key, value = ''] = /^(EVENT|COMMAND)\s*=\s*(.*)$/s.exec(text) ?? [];
    if (watch) {
      requireClosed();
      open = { watch, line };
    } else if (open && text.toLowerCase() === '[end]') open = undefined;
    else if (open && key === 'EVENT' && /^(true|false)$/i.test(value))
      notices[open.watch] = { ...notices[open.watch], event: value.toLowerCase() === 'true' };
    else if (open && key === 'COMMAND')
      notices[open.watch] = { ...notices[open.watch], command: value === '' ? undefined : commandOf(value) };
    else {
      const expected = open ? 'EVENT=true, EVENT=false, COMMAND=..., [End]' : [...SECTIONS.keys()].join(', ');
      faults.add(line, { en: `expected one of ${expected}`, ja: `${expected} のいずれかを指定してください` });
    }
  }
  requireClosed();
  return notices;
}

function commandOf(text: string): Template {
  return splitTemplate(text, VARIABLE, ([, name]) => (name === undefined ? '$' : { name, encodings: [] }));
}
