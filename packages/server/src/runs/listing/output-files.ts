import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import { withCause, YakanError } from '@yakan/core-model';
import { outputFileName } from '@yakan/protocol/agent/protocol.ts';
import type { WithAgents } from '../../agents/agents.ts';
import type { WithHomes } from '../../homes/homes.ts';
import type { Manager } from '../../manager.ts';
import { bringOutputHere } from '../../output/kept-output.ts';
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

/**
 * Scripts open whatever name they are given, so output is fetched from other homes, and a stream that got
 * nothing is given an empty file. Output that is gone gets none: it must not pass for empty.
 */
export async function provideOutputs(
  manager: Manager & WithAgents & WithHomes,
  { generations }: Listing,
): Promise<void> {
  const started = generations
    .flatMap(({ units }) => units)
    .flatMap(({ outputs, attempts }) => {
      const last = attempts.at(-1);
      return outputs && (last?.startedAt ?? last?.endedAt) ? outputs : [];
    });
  if (started.length === 0) return;
  const missing = await bringOutputHere(
    manager,
    started.map(({ stdout }) => parse(stdout).name),
  );
  for (const { stdout, stderr } of started)
    await Promise.all([stdout, stderr].filter((file) => !missing.has(file)).map(createEmpty));
}

async function createEmpty(file: string): Promise<void> {
  if (existsSync(file)) return;
  try {
    await mkdir(dirname(file), { recursive: true, mode: 0o700 });
    // Appending nothing does no harm if the agent has created the file meanwhile.
    await writeFile(file, '', { flag: 'a', mode: 0o600 });
  } catch (error) {
    throw new YakanError(
      'bad-file',
      withCause(
        { en: `Cannot create the output file ${file}`, ja: `出力ファイル ${file} を作成できません` },
        error,
      ),
    );
  }
}
