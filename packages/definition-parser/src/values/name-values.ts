import { type Relation, verbatim } from '@yakan/core-model';
import { DEFINITION_LIMITS } from '../limits.ts';
import { choice, matchValue, readText, type KeySyntax, within } from './value-syntax.ts';

/** JP1 refuses all of these but the quote, which no `el` or `ar` line could carry. */
export const REFUSED_IN_NAME = /[\p{Cc} ,:;/()"]/u;

function isName(text: string | undefined): text is string {
  return text !== undefined && text !== '' && !REFUSED_IN_NAME.test(text);
}

export const TYPE_CODE: KeySyntax<string> = {
  expected: { en: 'a unit type code', ja: 'ユニット種別のコード' },
  example: 'j',
  parse: (value) => (/^\w+$/.test(value) ? value : undefined),
};

export const UNIT_NAME: KeySyntax<string> = {
  expected: { en: 'a unit name', ja: 'ユニット名' },
  example: 'monthly',
  maxBytes: DEFINITION_LIMITS.nameBytes,
  parse: (value) => {
    const name = readText(value);
    return isName(name) ? name : undefined;
  },
};

export const FULL_NAME: KeySyntax<string> = {
  expected: { en: 'the full name of a unit', ja: 'ユニット完全名' },
  example: '/sales/daily',
  maxBytes: DEFINITION_LIMITS.fullNameBytes,
  parse: (value) => {
    const path = readText(value);
    return path?.startsWith('/') && !REFUSED_IN_NAME.test(path.replaceAll('/', '')) ? path : undefined;
  },
};

/** `el`: a child and the place of its icon. */
export interface Element {
  readonly name: string;
  readonly type: string;
  readonly x: number;
  readonly y: number;
}

export const ELEMENT: KeySyntax<Element> = {
  expected: {
    en: 'name,type,+H+V with H to 16000 and V to 10000',
    ja: '名前,種別,+H+V (H は 16000、V は 10000 まで)',
  },
  example: 'load,j,+80+48',
  parse: (value) => {
    const [name, type, position = '+0+0', extra] = value.split(',', 4).map((field) => field.trim());
    const [x = NaN, y = NaN] = matchValue(/^\+(\d+)\+(\d+)$/, position)?.map(Number) ?? [];
    const valid = isName(name) && isName(type) && extra === undefined && x <= 16_000 && y <= 10_000;
    return valid ? { name, type, x, y } : undefined;
  },
};

export const MAP_SIZE: KeySyntax<{ readonly columns: number; readonly rows: number }> = {
  expected: { en: 'COLUMNSxROWS, each 1 to 100', ja: '横x縦 (それぞれ 1～100)' },
  example: '10x8',
  parse: (value) => {
    const [columns = 0, rows = 0] = matchValue(/^(\d+)\s*[xX×*]\s*(\d+)$/, value)?.map(Number) ?? [];
    return within(columns, 1, 100) && within(rows, 1, 100) ? { columns, rows } : undefined;
  },
};

export const RELATION_KIND = choice({ seq: 'sequential', con: 'conditional' });

export const RELATION: KeySyntax<Relation> = {
  expected: verbatim('(f=FROM,t=TO[,seq|con])'),
  example: '(f=extract,t=load,seq)',
  code: 'bad-relation',
  parse: (value) => {
    const fields = /^\(\s*f\s*=([^,]*),\s*t\s*=([^,]*)(?:,([^,]*))?\)$/.exec(value);
    const [from, to] = [fields?.[1]?.trim(), fields?.[2]?.trim()];
    const kind = RELATION_KIND.parse(fields?.[3]?.trim() ?? 'seq');
    return isName(from) && isName(to) && kind ? { from, to, kind } : undefined;
  },
};

/** Read as `AJS2NAME`. */
export const MACRO_NAME: KeySyntax<string> = {
  expected: { en: '?AJS2NAME?, where NAME has A-Z, 0-9, _ and .', ja: '?AJS2NAME? (NAME は A-Z、0-9、_、.)' },
  example: '?AJS2COUNT?',
  maxBytes: 64,
  parse: (value) => /^(\??)(AJS2[A-Z\d._]+)\1$/.exec(readText(value) ?? '')?.[2],
};
