import { leafName } from '@yakan/core-model';
import { owedUnits, type Run, type ServiceView } from '@yakan/scheduler';
import { surveyRuns } from '../../runs/shared-survey.ts';
import type { TroubleKind, TroubleReport } from '../trouble.ts';

const NAMED_UNITS = 5;

export const runOwes: TroubleKind = {
  eventId: 0x41f5,
  level: 'error',
  title: { en: 'has ended with units that never ran', ja: '未実行のユニットを残して終了' },
  advice: {
    en: 'Run them with `ajsrerun` on the root jobnet, or leave them out with `ajsplan -p`.',
    ja: 'ルートジョブネットを `ajsrerun` で再実行するか、`ajsplan -p` で実行対象から外してください。',
  },
  after: ['jobnet-abnormal'],

  async find({ services }, known) {
    const found = await Promise.all(
      services.map(async (service) => {
        const unfinished = (await surveyRuns(service)).failed.filter(({ root }) => root.unfinished);
        const told = new Map(
          known.filter(({ unit }) => unit?.service === service.name).map((each) => [each.key, each]),
        );
        // The units of an ended run would be loaded again at each look.
        return service.read((view) =>
          unfinished.flatMap((run) => told.get(keyOf(run)) ?? reportOf(view, run)),
        );
      }),
    );
    return found.flat();
  },
};

/** A rerun that leaves it unfinished once more is a new occurrence. */
function keyOf({ execId, root }: Run): string {
  return `${execId} ${root.rerunAt ?? 0}`;
}

function reportOf(view: ServiceView, run: Run): TroubleReport[] {
  const { execId, path } = run;
  const owed = view.runs.get(execId)?.root.unfinished ? owedUnits(view, execId) : [];
  if (owed.length === 0) return [];
  const names = owed.slice(0, NAMED_UNITS).map(leafName).join(', ');
  const rest = owed.length - NAMED_UNITS;
  const reason = {
    en: `no failure is left in it, but it owes ${names}${rest > 0 ? ` and ${rest} more` : ''}`,
    ja: `異常終了したユニットは残っていませんが、${names}${rest > 0 ? ` ほか ${rest} 件` : ''} が未実行です`,
  };
  return [{ key: keyOf(run), unit: { service: view.name, path, root: path, execId }, reason }];
}
