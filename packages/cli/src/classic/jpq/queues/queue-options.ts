import type { OptionDeclarations } from '../../../arguments/declaration.ts';
import { requireOwnHost } from '../../../arguments/own-host.ts';
import { integer, nonEmpty } from '../../../arguments/values.ts';

export const QUEUE_OPTIONS = {
  mh: {
    value: nonEmpty('manager'),
    about: { en: 'The host of the manager in use', ja: '接続先のマネージャーホスト名' },
  },
  q: { value: nonEmpty('queue'), about: { en: 'The queue', ja: 'キュー名' } },
  ah: {
    value: nonEmpty('agent'),
    about: {
      en: 'The execution agent, in place of a queue',
      ja: 'キューの代わりに指定する実行エージェント名',
    },
  },
} as const satisfies OptionDeclarations;

export const JOB_OPTIONS = {
  ...QUEUE_OPTIONS,
  j: { value: integer('job-number', 1, 999_999), required: true, about: { en: 'The job', ja: 'ジョブ番号' } },
} as const satisfies OptionDeclarations;

export interface Scope {
  readonly queue?: string;
  readonly agent?: string;
}

export function scopeOf({ mh, q, ah }: Readonly<Record<'mh' | 'q' | 'ah', string | undefined>>): Scope {
  requireOwnHost(mh, '-mh', process.env);
  return { queue: q, agent: ah };
}
