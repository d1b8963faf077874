import { statementLines } from '@yakan/core-model';
import type { Faults, Statement } from './faults.ts';

/** `cmn` ... `end-cmn`, or `act` ... `end-act`. */
export interface Block {
  readonly kind: 'cmn' | 'act';
  readonly line: number;
  readonly name: string;
  readonly parameters: Map<string, Statement>;
  readonly conditions: Statement[];
}

const PARAMETERS: Readonly<Record<Block['kind'], readonly string[]>> = {
  cmn: ['sta'],
  act: ['prm', 'cmt', 'aid', 'valid', 'eid', 'cnd', 'usr', 'hst', 'cmd', 'rul', 'var', 'det', 'ret'],
};

/** The structure of an automated action definition file of version 3 or 4, before its values are looked at. */
export function readBlocks(source: string, faults: Faults): Block[] {
  const blocks: Block[] = [];
  let open: Block | undefined;
  let conditionsFrom: number | undefined;
  const unclosed = (line: number, word: string): void =>
    faults.add(line, { en: `${word} has no end-${word}`, ja: `${word} に対応する end-${word} がありません` });
  const close = (word: string): void => {
    if (conditionsFrom !== undefined) unclosed(conditionsFrom, 'cnd');
    if (open && word !== `end-${open.kind}`) unclosed(open.line, open.kind);
    [open, conditionsFrom] = [undefined, undefined];
  };

  for (const { line, text } of statementLines(source)) {
    const [, word = '', rest = ''] = /^(\S+)\s*(.*)$/s.exec(text) ?? [];
    const version = open ? undefined : /^DESC_VERSION\s*=\s*(.*)$/.exec(text)?.[1];
    if (version === '3' || version === '4') continue;
    if (version !== undefined) {
      faults.add(line, {
        en: 'DESC_VERSION must be 1, 2, 3 or 4, and the first statement of the file',
        ja: 'DESC_VERSION は 1、2、3、4 のどれかを、ファイルの先頭に指定してください',
      });
      return [];
    }
    if (word === 'act' || word === 'cmn') {
      close(word);
      open = { kind: word, line, name: rest, parameters: new Map(), conditions: [] };
      blocks.push(open);
    } else if (open && text === `end-${open.kind}`) close(text);
    else if (conditionsFrom !== undefined && text === 'end-cnd') conditionsFrom = undefined;
    else if (open && conditionsFrom !== undefined && !PARAMETERS.act.includes(word))
      open.conditions.push({ line, text });
    else if (open && PARAMETERS[open.kind].includes(word)) {
      if (open.parameters.has(word))
        faults.add(line, { en: `${word} is given twice`, ja: `${word} が重複しています` });
      if (conditionsFrom !== undefined) unclosed(conditionsFrom, 'cnd');
      conditionsFrom = word === 'cnd' ? line : undefined;
      if (word === 'cnd' && rest !== '') open.conditions.push({ line, text: rest });
      open.parameters.set(word, { line, text: rest });
    } else {
      const expected = (
        open ? [...PARAMETERS[open.kind], `end-${open.kind}`] : ['DESC_VERSION=', 'cmn', 'act']
      ).join(', ');
      faults.add(line, {
        en: `found ${word.slice(0, 40)} where one of these belongs: ${expected}`,
        ja: `${word.slice(0, 40)} は指定できません。指定できるのは ${expected} です`,
      });
    }
  }
  close('');
  return blocks;
}
