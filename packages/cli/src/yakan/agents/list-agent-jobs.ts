import { statusWord } from '@yakan/core-model';
import { createClient } from '@yakan/service/client/client.ts';
import { oneLine } from '@yakan/system/text/one-line.ts';
import { currentLanguage, say } from '../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../terminal/output.ts';
import { formatTable } from '../../terminal/table.ts';
import { toTheSecond } from '../../terminal/times.ts';

const HEADING = {
  en: 'NUMBER,STATUS,SUBMITTED,JOB,VIA,REASON',
  ja: 'ジョブ番号,状態,登録日時,ジョブ,経由,理由',
};

export async function listAgentJobs(name: string, { json }: { json?: true }): Promise<void> {
  const list = await createClient().call('agents/jobs', { name });
  const rows = list.jobs.map(({ jobNumber, status, submittedAt, unit, via, reason, ...job }) =>
    [
      String(jobNumber),
      statusWord(status, currentLanguage()),
      toTheSecond(submittedAt),
      unit ? `${unit.service}:${unit.path}:${unit.execId}` : job.name,
      via ?? '-',
      reason ? say(reason) : '',
    ].map(oneLine),
  );
  if (json) printJson(list);
  else if (rows.length > 0) printLines(formatTable([say(HEADING).split(','), ...rows], { alignRight: [0] }));
  else
    printNote(
      say({
        en: `No job runs on ${name} or waits for it.`,
        ja: `${name} で実行中・待機中のジョブはありません。`,
      }),
    );
}
