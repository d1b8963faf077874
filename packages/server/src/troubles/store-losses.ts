import { YakanError } from '@yakan/core-model';
import type { LossRequest } from '@yakan/protocol/agent/watches.ts';
import { loadTroubles } from '@yakan/store';
import type { TroubleReport, TroubleSources } from './trouble.ts';
import type { WithTroubles } from './troubles.ts';
import { watchReport } from './watch-report.ts';

/** Resolves once the losses are stored, each with its event. Until then the agent keeps them. */
export async function storeLosses(
  manager: TroubleSources & WithTroubles,
  host: string,
  request: LossRequest,
): Promise<void> {
  const { troubles, db, services } = manager;
  const reports: TroubleReport[] = [];
  for (const { id, reason } of request.losses) {
    const report = await watchReport(manager, host, { watch: request.watch, reason });
    if (report) reports.push({ ...report, key: `${report.key} ${id}` });
  }
  for (const report of reports) troubles.losses.add(report);
  await troubles.look();
  for (const report of reports) troubles.losses.delete(report);

  const stored = await loadTroubles(
    db,
    services.map(({ name }) => name),
  );
  const keys = new Set(stored.map(({ key }) => key));
  if (reports.every(({ key }) => keys.has(key))) return;
  throw new YakanError('wrong-state', {
    en: 'The loss cannot be stored just now.',
    ja: '見落としの記録を現在は保存できません。',
  });
}
