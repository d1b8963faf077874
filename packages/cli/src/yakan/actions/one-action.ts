import type { OutputStream } from '@yakan/protocol/agent/protocol.ts';
import { createClient } from '@yakan/service/client/client.ts';
import { type Copy, copyAttempt, writeTo } from '../../terminal/job-output/copy-attempt.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines } from '../../terminal/output.ts';

/** Each stream goes to the command's own, as with `yakan logs`. */
export async function output(id: number, { follow }: { readonly follow?: true }): Promise<void> {
  const { call } = createClient();
  const copyOf = (stream: OutputStream): Copy => ({
    async read(offset, limit) {
      const { base64, ...piece } = await call('actions/output', { id, stream, offset, limit });
      return { bytes: Buffer.from(base64, 'base64'), ...piece };
    },
    write: (bytes) => writeTo(process[stream], bytes),
  });
  await copyAttempt([copyOf('stdout'), copyOf('stderr')], { follow });
}

export async function rerun(id: number, { json }: { readonly json?: true }): Promise<void> {
  const made = await createClient().call('actions/rerun', { id });
  if (json) printJson(made);
  else
    printLines([
      say({
        en: `The action ${id} is run again as ${made.id}. \`yakan actions results --id ${made.id}\` shows how it ends.`,
        ja: `アクション ${id} を ${made.id} として再実行します。結果は \`yakan actions results --id ${made.id}\` で確認できます。`,
      }),
    ]);
}
