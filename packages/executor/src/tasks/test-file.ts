import { stat } from 'node:fs/promises';
import { expandPath, type FileTestTask, type Outcome, systemErrorCode, YakanError } from '@yakan/core-model';
import { causeOf } from '../failure.ts';
import { pathFrom } from '../launch/input-files.ts';
import type { LaunchSettings } from '../launch/plan-launch.ts';

/** A file that cannot be looked at is not taken to be absent: that would send the jobnet down the wrong branch. */
export async function testFile(task: FileTestTask, { account, variables }: LaunchSettings): Promise<Outcome> {
  const path = pathFrom(account.home, expandPath(task.file, variables, task.macros));
  const exists = await stat(path).then(
    () => true,
    (error: unknown) => {
      if (['ENOENT', 'ENOTDIR'].includes(systemErrorCode(error) ?? '')) return false;
      const cause = causeOf(error);
      throw new YakanError('bad-file', {
        en: `Cannot tell whether ${path} exists: ${cause.en}`,
        ja: `${path} の有無を確認できません: ${cause.ja}`,
      });
    },
  );
  return { kind: 'exited', code: 0, file: { exists, updated: false } };
}
