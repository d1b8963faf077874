import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { errorText, outputFileName, YakanError } from '@yakan/core-model';
import type { ChosenGeneration } from './choose-generations.ts';
import type { ListedUnit } from './listed-units.ts';
import type { Listing, ShownUnit } from './records.ts';

export function outputsOf(
  outputDir: string,
  { view, run, number }: ChosenGeneration,
  { state }: ListedUnit,
): ShownUnit['outputs'] {
  if (number === undefined) return null;
  const id = state.attempts?.at(-1)?.id ?? `${view.name}.${run.execId.slice(1)}.not-run`;
  return {
    stdout: join(outputDir, outputFileName(id, 'stdout')),
    stderr: join(outputDir, outputFileName(id, 'stderr')),
  };
}

/** A stream that got nothing may have no file, but scripts open whatever name they are given. */
export async function createMissingOutputs({ generations }: Listing): Promise<void> {
  for (const { outputs, attempts } of generations.flatMap(({ units }) => units)) {
    const last = attempts.at(-1);
    if (outputs && (last?.startedAt ?? last?.endedAt))
      await Promise.all(Object.values(outputs).map(createEmpty));
  }
}

async function createEmpty(file: string): Promise<void> {
  if (existsSync(file)) return;
  try {
    await mkdir(dirname(file), { recursive: true, mode: 0o700 });
    // Appending nothing does no harm if the agent has created the file meanwhile.
    await writeFile(file, '', { flag: 'a', mode: 0o600 });
  } catch (error) {
    throw new YakanError('bad-file', {
      en: `Cannot create the output file ${file}: ${errorText(error)}`,
      ja: `出力ファイル ${file} を作成できません: ${errorText(error)}`,
    });
  }
}
