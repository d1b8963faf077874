import { type JobGroup, type UnitPath } from '@yakan/core-model';
import { type Definition, placementUnder, readDefinitions } from '@yakan/definition-parser';
import { z } from 'zod';

export const definitionFiles = z.array(z.strictObject({ name: z.string(), text: z.string() })).min(1);

/** Reads files for their place in the tree. */
export function readFiles(
  definitions: JobGroup,
  parent: UnitPath,
  files: z.output<typeof definitionFiles>,
  laterReplaces = false,
): Definition {
  return readDefinitions(
    files.map(({ name, text }) => ({ file: name, content: text })),
    { placement: placementUnder(definitions, parent), laterReplaces },
  );
}
