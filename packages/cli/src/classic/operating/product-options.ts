import type { OptionDeclarations } from '../framework/declaration.ts';
import { requireThisHost } from '../framework/own-host.ts';
import { nonEmpty, text } from '../framework/values.ts';

export const HOST_OPTION = {
  h: {
    value: text('host'),
    about: {
      en: 'A name of this host, or one in YAKAN_LOGICAL_HOSTS',
      ja: '自ホストの名前、または YAKAN_LOGICAL_HOSTS にある論理ホスト名',
    },
  },
} as const satisfies OptionDeclarations;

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
