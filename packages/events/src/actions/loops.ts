import { ACTION_DEPTH, type Jp1Event, type Message } from '@yakan/core-model';

/**
 * An event that an action sends knows how many actions led to it. Where that is lost, as when the action
 * starts a jobnet that fails, a loop shows only in how often its rule acts.
 */
export const LOOP_LIMITS = { depth: 10, actions: 300, minutes: 10 } as const;

/** Yakan's own: JP1 has no such event. It lies outside the IDs that users may send. */
export const CUT_OFF_EVENT_ID = 0x20f0;
export const CUT_OFF_OCCASION = 'action-cut-off';

export const CUT_OFF_REASONS: Readonly<Record<'too-deep' | 'too-often', Message>> = {
  'too-deep': {
    en: `${LOOP_LIMITS.depth} actions in a row have each caused the next, which looks like a loop`,
    ja: `アクションが次のアクションを引き起こす連鎖が ${LOOP_LIMITS.depth} 回続いたため、ループとみなしました`,
  },
  'too-often': {
    en: `it has acted ${LOOP_LIMITS.actions} times within ${LOOP_LIMITS.minutes} minutes, which looks like a loop`,
    ja: `${LOOP_LIMITS.minutes} 分以内に ${LOOP_LIMITS.actions} 回実行されたため、ループとみなしました`,
  },
};

export function depthOf({ attributes }: Jp1Event): number {
  const text = attributes[ACTION_DEPTH] ?? '';
  return /^\d{1,9}$/.test(text) ? Number(text) : 0;
}
