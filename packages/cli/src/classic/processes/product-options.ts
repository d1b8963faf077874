import { SECOND_MS } from '@yakan/core-model';
import type { OptionDeclarations } from '../../arguments/declaration.ts';
import { requireThisHost } from '../../arguments/own-host.ts';
import { integer, nonEmpty, text } from '../../arguments/values.ts';

export const HOST_OPTION = {
  h: {
    value: text('host'),
    about: {
      en: 'A name of this host, or one in YAKAN_LOGICAL_HOSTS',
      ja: '自ホストの名前、または YAKAN_LOGICAL_HOSTS にある論理ホスト名',
    },
  },
} as const satisfies OptionDeclarations;

const DEFAULT_SECONDS = 60;

export const TIMEOUT_OPTION = {
  t: {
    value: integer('seconds', 0, 32767),
    about: {
      en: 'How long to wait for an answer (default, or 0: 60)',
      ja: '応答を待つ秒数（省略時と 0 は 60）',
    },
  },
} as const satisfies OptionDeclarations;

export function timeoutOf(seconds?: number): number {
  return (seconds || DEFAULT_SECONDS) * SECOND_MS;
}

/** Not the shared `-F`: `AJSCONF` must not narrow a start or a stop of everything. */
export const SCHEDULER_OPTION = {
  F: {
    value: nonEmpty('service'),
    about: {
      en: 'Only this scheduler service (default: all)',
      ja: 'このスケジューラーサービスだけを対象にします（省略時はすべて）',
    },
  },
} as const satisfies OptionDeclarations;

export function checkHost(host: string | undefined): void {
  requireThisHost(host, '-h', process.env);
  requireThisHost(process.env.JP1_HOSTNAME, 'JP1_HOSTNAME', process.env);
}
