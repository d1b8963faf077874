import { asYakanError, type Message } from '@yakan/core-model';

export const CHECKS = [
  'service',
  'database',
  'schema',
  'secrets',
  'disk',
  'clock',
  'agents',
  'calendars',
  'runs',
  'troubles',
] as const;
export type Check = (typeof CHECKS)[number];

export type Finding = { readonly check: Check; readonly message: Message } & (
  | { readonly level: 'ok' | 'skipped'; readonly advice?: undefined }
  | { readonly level: 'warning' | 'error'; readonly advice: Message }
);

export function ok(check: Check, en: string, ja: string): Finding {
  return { check, level: 'ok', message: { en, ja } };
}

/** The failure of a look is itself a finding, and stops no other. */
export function failed(check: Check, error: unknown, advice: Message): Finding {
  const { text, hint = advice } = asYakanError(error);
  return { check, level: 'error', message: text, advice: hint };
}

/** Above the delay of a busy request, and well below the minute by which runs are scheduled. */
const TOLERATED_SKEW_MS = 5000;

export function clockFinding(whose: Message, aheadMs: number): Finding {
  if (Math.abs(aheadMs) <= TOLERATED_SKEW_MS)
    return ok(
      'clock',
      `The clock of ${whose.en} agrees with this host's.`,
      `${whose.ja}の時刻はこのホストと一致しています。`,
    );
  const seconds = Math.round(Math.abs(aheadMs) / 1000);
  return {
    check: 'clock',
    level: 'warning',
    message: {
      en: `The clock of ${whose.en} is ${seconds} s ${aheadMs > 0 ? 'ahead of' : 'behind'} this host's.`,
      ja: `${whose.ja}の時刻がこのホストより ${seconds} 秒${aheadMs > 0 ? '進んで' : '遅れて'}います。`,
    },
    advice: {
      en: 'Synchronise both hosts with NTP. Until then, the times that they record do not fit together.',
      ja: '両方のホストを NTP で同期してください。それまでは、記録される時刻にずれが生じます。',
    },
  };
}
