import { YakanError } from '@yakan/core-model';
import { isWorthSaying } from '@yakan/definition-parser';
import type { Api } from '@yakan/server';
import type { Client } from '@yakan/service/client/client.ts';
import { errorCount, requireNoErrors } from '../../../files/definition-files.ts';
import { confirmReplacing } from './confirm.ts';
import type { OnExisting } from './define-options.ts';
import { printWarnings } from './warnings.ts';

type DefineRequest = Api['units/define']['request'];
type Files = Api['units/check']['request'];

/** Prints what the manager finds in the files, and throws if there is an error. */
export async function checkFiles(client: Client, files: Files, onExisting: OnExisting): Promise<void> {
  const request = { ...files, onExisting: onExisting === 'ask' ? 'fail' : onExisting };
  requireNoErrors((await client.call('units/check', request)).diagnostics.filter(isWorthSaying));
}

/** Defines all that the files hold, or nothing. */
export async function defineFiles(
  client: Client,
  files: Files,
  { onExisting, suspended }: { readonly onExisting: OnExisting; readonly suspended: boolean },
): Promise<void> {
  try {
    const answers = onExisting === 'ask' ? await askAboutExisting(client, files) : onExisting;
    const defined = await client.call('units/define', { ...files, onExisting: answers, suspended });
    requireNoErrors(defined.diagnostics.filter(isWorthSaying));
    printWarnings(defined);
  } catch (error) {
    // The refusal is only a summary. The check has each fault with its line.
    if (error instanceof YakanError && error.code === 'bad-definition')
      await checkFiles(client, files, onExisting);
    throw error;
  }
}

async function askAboutExisting(client: Client, files: Files): Promise<DefineRequest['onExisting']> {
  const { units, diagnostics } = await client.call('units/check', files);
  if (errorCount(diagnostics) > 0) return 'fail';
  const answers: Record<string, 'replace' | 'keep'> = {};
  for (const { path, exists } of units)
    if (exists) answers[path] = (await confirmReplacing(path)) ? 'replace' : 'keep';
  return answers;
}
