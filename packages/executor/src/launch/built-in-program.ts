import { constants } from 'node:fs';
import { access, stat } from 'node:fs/promises';
import { type BuiltIn, causeOf, factsOf, YakanError } from '@yakan/core-model';
import { builtInType } from '../jobs/built-in-types.ts';
import { BUILT_IN_DESCRIPTORS, type BuiltInContext } from '../jobs/built-in.ts';
import { programPath } from '../program-path.ts';
import type { Account } from './account.ts';
import type { Program } from './program.ts';

export async function builtInProgram(
  job: BuiltIn,
  context: BuiltInContext,
  programsDir: string,
  account: Account,
): Promise<Program> {
  const { parameters, codeReasons } = builtInType(job).prepare(job, context);
  const runtime = process.execPath;
  const source = programPath(programsDir, job.kind);
  await needs(source, () => access(source, constants.R_OK));
  await needs(runtime, () => checkRuntime(runtime, account));
  return {
    argv: [account.identity ? `/proc/self/fd/${BUILT_IN_DESCRIPTORS.runtime}` : runtime, '-'],
    builtIn: { runtime, source, parameters: JSON.stringify(parameters) },
    codeReasons,
  };
}

/** A descriptor gets a user past the folders, but not past the mode of the file itself. */
async function checkRuntime(path: string, { name, identity }: Account): Promise<void> {
  const { mode, uid, gid } = await stat(path);
  if (identity === undefined) return;
  const { S_IXUSR, S_IXGRP, S_IXOTH } = constants;
  const bit = uid === identity.uid ? S_IXUSR : identity.groups.includes(gid) ? S_IXGRP : S_IXOTH;
  if ((mode & bit) !== 0) return;
  throw new YakanError('bad-file', {
    en: `its mode does not let ${name} run it`,
    ja: `ユーザー ${name} に実行権限がありません`,
  });
}

async function needs(path: string, check: () => Promise<void>): Promise<void> {
  await check().catch((error: unknown) => {
    const cause = causeOf(error);
    throw new YakanError(
      'bad-file',
      {
        en: `The job needs ${path}, which cannot be used: ${cause.en}`,
        ja: `ジョブの実行に必要な ${path} を使用できません: ${cause.ja}`,
      },
      undefined,
      { ...factsOf(error), path },
    );
  });
}
