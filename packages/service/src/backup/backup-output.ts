import { statSync } from 'node:fs';
import { join } from 'node:path';
import { YakanError } from '@yakan/core-model';
import { outputFileName } from '@yakan/protocol/agent/protocol.ts';
import type { SnapshotPart } from '@yakan/store';
import { homeClient } from '../client/home-client.ts';
import type { Home } from '../home/home.ts';

/** After a takeover, part of the output lies in another home. Only an active manager can fetch it. */
export async function gatherOutput(): Promise<void> {
  try {
    const { call } = homeClient(process.env);
    for (let after: string | null = ''; after !== null;)
      ({ next: after } = await call('manager/gather-output', { after }));
  } catch (error) {
    // Whatever was not fetched is counted as missing.
    if (!(error instanceof YakanError)) throw error;
  }
}

/** Passes the parts on, and calls `onMissing` for each output file that they tell of and that the home lacks. */
export async function* checkingOutput(
  parts: AsyncIterable<SnapshotPart>,
  { outputDir }: Home,
  onMissing: () => void,
): AsyncGenerator<SnapshotPart> {
  let columns: readonly string[] = [];
  for await (const part of parts) {
    yield part;
    if (part.kind === 'table') columns = part.name === 'outputs' ? part.columns : [];
    if (part.kind !== 'rows' || columns.length === 0) continue;
    for (const row of part.rows) {
      const value = (name: string): string => row[columns.indexOf(name)] ?? '';
      for (const stream of value('dropped') === 'true' ? [] : (['stdout', 'stderr'] as const)) {
        const written = Number(value(`${stream}_bytes`));
        const file = join(outputDir, outputFileName(value('attempt_id'), stream));
        if (written > 0 && (statSync(file, { throwIfNoEntry: false })?.size ?? 0) < written) onMissing();
      }
    }
  }
}
