import {
  type EventLevel,
  type EventOutcome,
  type ExtendedAttribute,
  type JobPlatform,
  type LogFilter,
  type LogRecordFormat,
  verbatim,
} from '@yakan/core-model';
import { splitAtQuotes, unescapeQuoted } from '../syntax/quoting.ts';
import { MACRO_NAME } from './name-values.ts';
import {
  allRead,
  choice,
  HEXADECIMAL,
  matchValue,
  readText,
  type KeySyntax,
  within,
} from './value-syntax.ts';

export const PLATFORM = choice<JobPlatform>({ p: 'windows', u: 'unix' });

// prettier-ignore
export const LEVEL = choice<EventLevel>({
  em: 'emergency', al: 'alert', cr: 'critical', er: 'error', wr: 'warning', no: 'notice', in: 'information', db: 'debug',
});

export function colonList<T>(item: KeySyntax<T>): KeySyntax<T[]> {
  return {
    expected: {
      en: `any of ${item.expected.en}, joined by :`,
      ja: `${item.expected.ja} を : でつないだもの`,
    },
    example: item.example,
    parse: (value) => allRead(value.split(':').map((part) => item.parse(part.trim()))),
  };
}

/** What stands before the first colon, and the text after it. */
export function readLabelledText(value: string): ExtendedAttribute | undefined {
  const [prefix = '', name = ''] = /^([^:";\n]+):/.exec(value) ?? [];
  const text = readText(value.slice(prefix.length).trim());
  return prefix === '' || text === undefined ? undefined : { name: name.trim(), value: text };
}

export function attribute(maxBytes: number): KeySyntax<ExtendedAttribute> {
  return {
    expected: {
      en: `NAME:"text" of up to ${maxBytes} bytes`,
      ja: `${maxBytes} バイト以内の 属性名:"文字列"`,
    },
    example: 'SYSTEM:"sales"',
    maxBytes,
    parse: readLabelledText,
  };
}

export const PASSED_ITEM: KeySyntax<{ readonly macro: string; readonly item: string }> = {
  expected: { en: '?AJS2NAME?:item', ja: '?AJS2NAME?:引き継ぎ情報名' },
  example: '?AJS2FILE?:FLFNAME',
  maxBytes: 2048,
  parse: (value) => {
    const parts = readLabelledText(value);
    const macro = MACRO_NAME.parse(parts?.name ?? '');
    return macro && parts?.value ? { macro, item: parts.value } : undefined;
  },
};

export const EVENT_ID: KeySyntax<{ readonly basic: number; readonly extended: number }> = {
  expected: { en: 'basic:extended, in hexadecimal', ja: '16 進数の 基本部:拡張部' },
  example: '00001000:00000000',
  parse: (value) => {
    const [basic, extended = 0, extra] = colonList(HEXADECIMAL).parse(value) ?? [];
    return basic === undefined || extra !== undefined ? undefined : { basic, extended };
  },
};

export const IP_ADDRESS: KeySyntax<string> = {
  expected: { en: 'an IPv4 address', ja: 'IPv4 アドレス' },
  example: '192.0.2.1',
  parse: (value) => {
    const address = readText(value) ?? '';
    const valid = /^\d+(?:\.\d+){3}$/.test(address) && address.split('.').every((part) => +part <= 255);
    return valid ? address : undefined;
  },
};

const PLAIN_OUTCOME = choice({ n: 'normal', a: 'abnormal' });
const COMPARED_OUTCOME = choice({
  n: ['normal', 'message'],
  a: ['abnormal', 'message'],
  d: ['normal', 'detail'],
  b: ['abnormal', 'detail'],
});

export const EVENT_OUTCOME: KeySyntax<EventOutcome> = {
  expected: verbatim('n | a | n:"file" | a:"file" | d:"file" | b:"file"'),
  example: 'n:"/etc/expected"',
  parse: (value) => {
    const status = PLAIN_OUTCOME.parse(value);
    if (status) return { status };
    const parts = readLabelledText(value);
    const outcome = COMPARED_OUTCOME.parse(parts?.name ?? '');
    return parts && outcome && { status: outcome[0], when: { part: outcome[1], equalsFile: parts.value } };
  },
};

export function logFilter(maxBytes: number): KeySyntax<LogFilter> {
  return {
    expected: {
      en: '[!]"pattern", or several joined by :',
      ja: '[!]"正規表現"、またはそれを : でつないだもの',
    },
    example: '"ERROR":!"retrying"',
    maxBytes,
    parse: (value) => {
      const parts = splitAtQuotes(value);
      if (parts.length === 1 || parts.at(-1) !== '') return undefined;
      const terms = parts.flatMap((quoted, index) => {
        if (index % 2 === 0) return [];
        const before = (parts[index - 1] ?? '').replace(/\s/g, '');
        const valid = (index === 1 ? /^!?$/ : /^:!?$/).test(before);
        return [valid ? { pattern: unescapeQuoted(quoted), negated: before.endsWith('!') } : undefined];
      });
      return allRead(terms);
    },
  };
}

const CONTROL_CHARACTER = choice({ n: '\n', r: '\r', t: '\t' });
const LONGEST_RECORD = 9_999_999;

export const LOG_RECORD: KeySyntax<LogRecordFormat> = {
  expected: { en: "v:'[\\]delimiter', or f:bytes", ja: "v:'[\\]区切り文字'、または f:レコード長" },
  example: 'f:80',
  parse: (value) => {
    const [, escaped, char] = /^v:\s*'(\\?)([^\n])'$/.exec(value) ?? [];
    if (char) return { kind: 'delimited', delimiter: (escaped && CONTROL_CHARACTER.parse(char)) || char };
    const bytes = Number(matchValue(/^f:(\d+)$/, value)?.[0]);
    return within(bytes, 1, LONGEST_RECORD) ? { kind: 'fixed', bytes } : undefined;
  },
};

export const LOG_HEADER: KeySyntax<{ readonly size: number; readonly unit: 'lines' | 'bytes' }> = {
  expected: {
    en: 'l:lines, to 99999, or s:bytes, to 9999999',
    ja: 'l:行数 (99999 まで)、または s:バイト数 (9999999 まで)',
  },
  example: 'l:1',
  parse: (value) => {
    const [letter, size] = matchValue(/^([ls]):(\d+)$/, value) ?? [];
    const [unit, largest] =
      letter === 'l' ? (['lines', 99_999] as const) : (['bytes', LONGEST_RECORD] as const);
    return Number(size) <= largest ? { size: Number(size), unit } : undefined;
  },
};
