import { causeOf, type Message } from '@yakan/core-model';
import type { LaunchSettings } from '../launch/plan-launch.ts';
import { keptOutput } from '../output/kept-output.ts';
import { OutputCopy } from '../output/output-copy.ts';
import { OutputLimit } from '../output/output-limit.ts';
import type { LaunchNote, Notes } from '../spool/record.ts';
import type { Attempt } from './attempt.ts';

/** Follows all the files that one attempt writes to, into its kept output, and holds that to the limit. */
export class OutputCopies {
  private readonly copies: readonly OutputCopy[];
  private readonly limit: OutputLimit;

  constructor(
    { outputDir, maxOutputBytes, fileHelpers }: LaunchSettings,
    { id, leave }: Attempt,
    { identity, copies }: Pick<LaunchNote, 'identity' | 'copies'>,
  ) {
    const kept = keptOutput(outputDir, id);
    const files = fileHelpers.filesOf(identity);
    this.copies = copies.map(
      (source) => new OutputCopy(source, files, kept[source.stream], maxOutputBytes, leave),
    );
    this.limit = new OutputLimit(kept, maxOutputBytes);
  }

  async opened(): Promise<void> {
    for (const copy of this.copies) await copy.opened;
  }

  /** `notes` may say where the files ended. Resolves with a word on the kept output if it is incomplete. */
  async finish(notes?: Notes): Promise<Message | undefined> {
    const faults = await Promise.all(
      this.copies.map(async (copy) => {
        const error = await copy.finish(notes?.get(copy.source.stream));
        return error === undefined ? undefined : copyFault(copy.source.path, causeOf(error));
      }),
    );
    const cut = await this.limit.finish();
    return faults.find((fault) => fault !== undefined) ?? cut;
  }
}

function copyFault(path: string, cause: Message): Message {
  return {
    en: `The kept output is incomplete, since ${path} could not be copied: ${cause.en}`,
    ja: `${path} を複写できなかったため、保存された出力は不完全です: ${cause.ja}`,
  };
}
