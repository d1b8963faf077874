import type { Message } from '@yakan/core-model';

export const RESTRICTION_NAMES = ['effective', 'ineffective', 'hold', 'blockade'] as const;
export type Restriction = (typeof RESTRICTION_NAMES)[number];

interface Effect {
  /** New jobs are queued. Otherwise they fail. */
  readonly accepts: boolean;
  /** Queued jobs start. Otherwise they stay queued. */
  readonly sends: boolean;
  readonly label: Message;
}

export const RESTRICTIONS: Record<Restriction, Effect> = {
  effective: { accepts: true, sends: true, label: { en: 'effective', ja: '有効' } },
  ineffective: { accepts: false, sends: true, label: { en: 'ineffective', ja: '無効' } },
  hold: { accepts: true, sends: false, label: { en: 'on hold', ja: '保留' } },
  blockade: { accepts: false, sends: false, label: { en: 'blocked', ja: '閉塞' } },
};
