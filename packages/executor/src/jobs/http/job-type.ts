import type { HttpBuiltIn } from '@yakan/core-model';
import { mirroring, optionalText } from '@yakan/protocol/agent/schemas/parts.ts';
import { z } from 'zod';
import { type Files, readStart } from '../../files/files.ts';
import { checkWritable, tryFile } from '../../files/input-files.ts';
import type { BuiltInType } from '../built-in.ts';
import { parseConnectionFile } from './connection-file.ts';
import { prepareHttpJob } from './parameters.ts';

const CONNECTION_FILE_BYTES = 1024 * 1024;

const schema = z.object({
  kind: z.literal('http-job'),
  connectionFile: optionalText,
  method: z.enum(['GET', 'POST', 'PUT', 'DELETE']),
  request: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('simple'), dataFile: optionalText }),
    z.object({ kind: z.literal('extended'), queryFile: optionalText, bodyFile: optionalText }),
  ]),
  statusFile: optionalText,
  headerFile: optionalText,
  bodyFile: optionalText,
  bodyWithHeader: z.boolean(),
  codeMappings: z.array(z.object({ code: z.int().nonnegative(), statuses: z.array(z.int()) })),
});

export const HTTP_JOB: BuiltInType<HttpBuiltIn> = {
  schema: mirroring<HttpBuiltIn>()(schema),
  prepare: prepareHttpJob,
  checkDefinition: prepareHttpJob,
  checkFiles,
};

async function checkFiles(job: HttpBuiltIn, files: Files, locate: (path: string) => string): Promise<void> {
  const file = locate(job.connectionFile ?? '');
  const bytes = await tryFile('htcfl', file, () => readStart(files, file, CONNECTION_FILE_BYTES));
  parseConnectionFile(bytes, file, () => undefined);
  const results = {
    htstf: job.statusFile,
    htrhf: job.headerFile,
    htrbf: job.bodyWithHeader ? '' : job.bodyFile,
  };
  for (const [key, name] of Object.entries(results))
    if (name) await tryFile(key, locate(name), (path) => checkWritable(files, path));
}
