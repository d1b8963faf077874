import { causeOf, expandPath, factsOf, systemErrorCode, YakanError } from '@yakan/core-model';
import type { FileTestTask, Outcome } from '@yakan/protocol/agent/protocol.ts';
import { pathFrom } from '../files/input-files.ts';
import type { LaunchSettings } from '../launch/plan-launch.ts';
import { chooseAccount } from '../launch/user/choose-user.ts';

/** A file that cannot be looked at is not taken to be absent: that would send the jobnet down the wrong branch. */
export async function testFile(task: FileTestTask, settings: LaunchSettings): Promise<Outcome> {
  const account = await chooseAccount(settings, task.user);
  const files = settings.fileHelpers.filesOf(account.identity);
  const path = pathFrom(account.home, expandPath(task.file, settings.variables, task.macros));
  const exists = await files.stat(path).then(
    () => true,
    (error: unknown) => {
      if (['ENOENT', 'ENOTDIR'].includes(systemErrorCode(error) ?? '')) return false;
      const cause = causeOf(error);
      throw new YakanError(
        'bad-file',
        {
          en: `Cannot tell whether ${path} exists: ${cause.en}`,
          ja: `${path} の有無を確認できません: ${cause.ja}`,
        },
        undefined,
        { ...factsOf(error), path },
      );
    },
  );
  return { kind: 'exited', code: 0, file: { exists, updated: false } };
}
