import { whyNotRunnable } from '@yakan/core-model';
import { excerpt } from '../diagnostic.ts';
import type { UnitCheck } from './unit-check.ts';

/** What is valid for JP1 but beyond Yakan. An unknown type has a warning of its own. */
export function checkRunnable({ unit, report }: UnitCheck): void {
  const reason = unit.kind === 'unknown' ? undefined : whyNotRunnable(unit);
  if (!reason) return;
  const name = excerpt(unit.name);
  report({
    code: 'not-runnable',
    message: { en: `${name}: ${reason.en}`, ja: `${name}: ${reason.ja}` },
    hint: {
      en: 'The definition is kept. A run that needs this unit fails.',
      ja: '定義は保存されますが、このユニットを必要とする実行は失敗します。',
    },
  });
}
