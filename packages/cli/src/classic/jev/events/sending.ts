import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import type { Api } from '@yakan/server';
import { userName } from '@yakan/service/client/client.ts';
import type { OptionDeclarations, OptionValues } from '../../../arguments/declaration.ts';
import { matching, nonEmpty, text } from '../../../arguments/values.ts';

export const SENDING_OPTIONS = {
  i: {
    value: matching('event-ID', /^[0-9a-f]{1,8}$/i, {
      en: 'up to eight hexadecimal digits',
      ja: '8 桁以内の 16 進数',
    }),
    about: {
      en: 'The event ID: 0 to 1FFF, or 7FFF8000 to 7FFFFFFF (default: 0)',
      ja: 'イベント ID（0～1FFF または 7FFF8000～7FFFFFFF。省略時は 0）',
    },
  },
  m: {
    value: text('message'),
    about: { en: 'The message, up to 1,023 bytes', ja: 'メッセージ（1,023 バイトまで）' },
  },
  e: {
    value: matching('NAME=value', /^[^=]+=/, { en: 'NAME=value', ja: '拡張属性名=値' }),
    repeatable: 100,
    about: { en: 'An extended attribute, such as SEVERITY=Error', ja: '拡張属性（例: SEVERITY=Error）' },
  },
  d: {
    value: nonEmpty('server'),
    about: {
      en: 'The destination. An event for a peer goes there, and any other to the manager in use',
      ja: '送信先。ピアならそのピアに、それ以外は接続先のマネージャーに登録します',
    },
  },
  s: {
    value: nonEmpty('server'),
    about: {
      en: 'Recorded as the source (default: this host)',
      ja: '発行元として記録します（省略時は自ホスト）',
    },
  },
} as const satisfies OptionDeclarations;

export function sendRequest(
  { i, m, e, d, s }: OptionValues<typeof SENDING_OPTIONS>,
  key?: string,
): Api['events/send']['request'] {
  const attributes = e.map(
    (pair) => [pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1)] as const,
  );
  const groupId = process.getegid?.();
  return {
    events: [{ id: i, message: m, attributes: Object.fromEntries(attributes), destination: d, key }],
    source: {
      host: s ?? hostname(),
      user: userName({}),
      group: groupName(groupId),
      userId: process.geteuid?.(),
      groupId,
      processId: process.pid,
    },
  };
}

/** Node cannot ask the name service for a group, so one that is not local goes by its number. */
function groupName(id: number | undefined): string | undefined {
  try {
    const groups = readFileSync('/etc/group', 'utf8')
      .split('\n')
      .map((line) => line.split(':'));
    return groups.find(([, , number]) => number === String(id))?.[0] ?? id?.toString();
  } catch {
    return id?.toString();
  }
}
