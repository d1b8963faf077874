import { formatWallTime, isJob } from '@yakan/core-model';
import { HOLD_MINUTES, overdueHolds, type Run, type ServiceView } from '@yakan/scheduler';
import { surveyRuns } from '../../runs/shared-survey.ts';
import type { TroubleKind, TroubleReport } from '../trouble.ts';

export const runHeld: TroubleKind = {
  eventId: 0x41f3,
  level: 'warning',
  title: { en: 'is held past its deadline', ja: '保留のまま期限超過' },
  advice: {
    en: 'Release the hold with `ajsplan -r`, or give the run up with `ajskill` or `ajsplan -p`.',
    ja: '保留は `ajsplan -r` で解除し、実行しない場合は `ajskill` か `ajsplan -p` を使います。',
  },
  after: ['jobnet-start-delayed', 'jobnet-end-delayed'],

  async find({ services }) {
    const found = await Promise.all(
      services.map(async (service) => {
        const { failed, late, held } = await surveyRuns(service);
        return service.read((view) =>
          [...failed, ...late, ...held].flatMap(({ execId }) => reportOf(view, view.runs.get(execId))),
        );
      }),
    );
    return found.flat();
  },
};

/** A run has one, however many of its units are held. */
function reportOf(view: ServiceView, run: Run | undefined): TroubleReport[] {
  const [hold] = run ? overdueHolds(view, run) : [];
  if (!run || !hold) return [];
  const { execId, path, deadline, isDefined, reason } = hold;
  const time = formatWallTime(deadline, view.rules.zone);
  const passed = isDefined
    ? { en: `the deadline was ${time}`, ja: `期限は ${time} でした` }
    : {
        en: `it has no deadline, and was due over ${HOLD_MINUTES} minutes ago`,
        ja: `期限の指定はなく、開始できる時刻から ${HOLD_MINUTES} 分を過ぎました`,
      };
  return [
    {
      key: execId,
      unit: { service: view.name, path, root: run.path, execId, isJob: isJob(view.node(hold).unit) },
      since: deadline,
      reason: reason ? { en: `${reason.en}; ${passed.en}`, ja: `${reason.ja}。${passed.ja}` } : passed,
    },
  ];
}
