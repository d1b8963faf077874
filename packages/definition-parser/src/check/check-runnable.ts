import { LOCAL_AGENT, whyNotRunnable } from '@yakan/core-model';
import { excerpt } from '../diagnostic.ts';
import { FLOW_KEYS } from '../keys/common-keys.ts';
import { reportAt, type UnitCheck } from './unit-check.ts';

/** What is valid for JP1 but beyond Yakan. An unknown type has a warning of its own. */
export function checkRunnable(check: UnitCheck): void {
  const { unit, values, report } = check;
  if (unit.kind === 'unknown') return;
  const reason = whyNotRunnable(unit);
  const name = excerpt(unit.name);
  if (reason) {
    report({
      code: 'not-runnable',
      message: { en: `${name}: ${reason.en}`, ja: `${name}: ${reason.ja}` },
      hint: {
        en: 'The definition is kept. A run that needs this unit fails.',
        ja: '定義は保存されますが、このユニットを必要とする実行は失敗します。',
      },
    });
    return;
  }

  const agent = values.get(FLOW_KEYS.ex);
  if (agent === undefined || agent === LOCAL_AGENT) return;
  reportAt(check, FLOW_KEYS.ex, {
    code: 'not-runnable',
    message: {
      en: `${name}: Yakan has only the local agent, so a job for ${excerpt(agent)} fails. It is never run locally instead.`,
      ja: `${name}: Yakan にはローカルエージェントしかないため、${excerpt(agent)} 向けのジョブは起動失敗になります。代わりにローカルで実行されることはありません。`,
    },
    hint: {
      en: `To run on this host, remove ex or write ex="${LOCAL_AGENT}";`,
      ja: `このホストで実行するには、ex を削除するか ex="${LOCAL_AGENT}"; と記述してください。`,
    },
  });
}
