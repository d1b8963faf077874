import { atOnce, type JobGroup, type Slices, type Unit, type UnitPath } from '@yakan/core-model';
import { type Definition, type Placement, placementUnder, readInSlices } from '@yakan/definition-parser';
import { z } from 'zod';
import type { GuardedService } from '../access/guarded-service.ts';
import { betweenTurns } from '../loop/between-turns.ts';

export const definitionFiles = z.array(z.strictObject({ name: z.string(), text: z.string() })).min(1);

/**
 * Reads files for their place in the tree. That can take seconds, so it is done ahead of the service's turn.
 * The function that it gives is for the turn, and reads them again only if what they depend on has changed.
 */
export async function readFilesAhead(
  service: Pick<GuardedService, 'read'>,
  parent: UnitPath,
  files: z.output<typeof definitionFiles>,
  laterReplaces = false,
): Promise<(definitions: JobGroup) => Definition> {
  const { before, patternDialect } = await service.read(({ definitions, rules }) => ({
    before: placementUnder(definitions, parent),
    patternDialect: rules.patternDialect,
  }));
  const read = (placement: Placement): Slices<Definition> =>
    readInSlices(
      files.map(({ name, text }) => ({ file: name, content: text })),
      { placement, laterReplaces, patternDialect },
    );
  const consulted = new Set<string>();
  const existing = (name: string): Unit | undefined => {
    consulted.add(name);
    return before.existing?.(name);
  };
  const definition = await betweenTurns(read({ ...before, existing }));

  return (definitions) => {
    const now = placementUnder(definitions, parent);
    const stillHolds =
      now.ancestors.join() === before.ancestors.join() &&
      [...consulted].every((name) => now.existing?.(name) === before.existing?.(name));
    return stillHolds ? definition : atOnce(read(now));
  };
}
