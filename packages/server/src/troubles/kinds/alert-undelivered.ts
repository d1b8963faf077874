import { DAY_MS, instant } from '@yakan/core-model';
import { ActionResults } from '@yakan/store';
import type { TroubleKind, TroubleReport } from '../trouble.ts';

const FAILURES_READ = 100;

export const alertUndelivered: TroubleKind = {
  eventId: 0x41f9,
  level: 'error',
  title: { en: 'cannot deliver an alert', ja: '通知を送信できません' },
  advice: {
    en: 'Whoever relies on it hears of nothing. `yakan actions results --status error` says why; mend it, and send it again with `yakan actions rerun`.',
    ja: 'この通知先には何も届きません。`yakan actions results --status error` で原因を確認して直し、`yakan actions rerun` で再送してください。',
  },

  /** One for each webhook or mail that has failed for good, until a later one of the same name arrives. */
  async find({ db, services, clock, rules }) {
    const results = new ActionResults<{ readonly kind: string }, string>(
      db,
      services.map(({ name }) => name),
    );
    const failures = await results.list(
      { status: 'error', from: instant(clock.now() - DAY_MS) },
      FAILURES_READ,
    );
    const sent = failures.filter(({ body }) => body.kind === 'webhook' || body.kind === 'mail');
    const found: TroubleReport[] = [];
    for (const { name, id } of new Map(sent.toReversed().map((each) => [each.name, each])).values()) {
      const [delivered] = await results.list({ name, status: 'ended' }, 1);
      if (delivered && delivered.id > id) continue;
      // Its name may tell of another group's work, so only the number is given.
      const reason = {
        en: `the action result ${id} was refused or never answered`,
        ja: `アクション結果 ${id} が拒否されたか、応答がありませんでした`,
      };
      found.push({ key: name, host: rules.hostName, reason });
    }
    return found;
  },
};
