import { type TextEncoding, YakanError } from '@yakan/core-model';
import {
  decodeDefinition,
  DEFINITION_LIMITS,
  type Diagnostic,
  type DiagnosticCode,
} from '@yakan/definition-parser';
import type { Api } from '@yakan/server';
import type { Client } from '../client/client.ts';
import { confirmReplacing } from './confirm.ts';
import { requireNoErrors } from './definition-files.ts';
import { readInput } from './read-input.ts';
import { printWarnings } from './warnings.ts';

type DefineRequest = Api['units/define']['request'];
type Files = Api['units/check']['request'];

/** Scripts take any output for a failure, so what changes nothing about a run is left to `yakan check`. */
const HARMLESS: readonly DiagnosticCode[] = ['element-mismatch', 'duplicate-relation', 'stray-hash'];

/** The files as text. `-` is standard input. */
export async function readTexts(names: readonly string[], encoding?: TextEncoding): Promise<Files['files']> {
  const files: Files['files'] = [];
  const faults: Diagnostic[] = [];
  for (const name of names) {
    const content = await readInput(name, DEFINITION_LIMITS.fileBytes);
    const { text, diagnostics } = decodeDefinition({ file: name, content }, encoding);
    files.push({ name, text });
    faults.push(...diagnostics);
  }
  requireNoErrors(faults);
  return files;
}

/** Prints what the manager finds in the files, and throws if there is an error. */
export async function checkFiles(client: Client, files: Files): Promise<void> {
  requireNoErrors((await client.call('units/check', files)).diagnostics);
}

/** Defines all that the files hold, or nothing. */
export async function defineFiles(
  client: Client,
  files: Files,
  { onExisting, suspended }: { readonly onExisting: 'ask' | 'fail' | 'replace'; readonly suspended: boolean },
): Promise<void> {
  try {
    const answers = onExisting === 'ask' ? await askAboutExisting(client, files) : onExisting;
    const { diagnostics, warnings } = await client.call('units/define', {
      ...files,
      onExisting: answers,
      suspended,
    });
    requireNoErrors(diagnostics.filter(({ code }) => !HARMLESS.includes(code)));
    printWarnings(warnings.filter(({ code }) => !HARMLESS.includes(code)));
  } catch (error) {
    // The refusal is only a summary. The check has each fault with its line.
    if (error instanceof YakanError && error.code === 'bad-definition') await checkFiles(client, files);
    throw error;
  }
}

async function askAboutExisting(client: Client, files: Files): Promise<DefineRequest['onExisting']> {
  const { units, diagnostics } = await client.call('units/check', files);
  if (diagnostics.some(({ severity }) => severity === 'error')) return 'fail';
  const existing = units.filter(({ exists }) => exists).map(({ path }) => path);
  const agreed = await confirmReplacing(existing);
  return Object.fromEntries(existing.map((path) => [path, agreed.has(path) ? 'replace' : 'keep']));
}
