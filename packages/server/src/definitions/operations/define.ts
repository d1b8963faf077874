import { childPath, findUnit } from '@yakan/core-model';
import { z } from 'zod';
import { serviceOperation } from '../../operation/operation.ts';
import { unitPath } from '../../operation/request-parts.ts';
import { definitionFiles, readFilesAhead } from '../definition-files.ts';
import { commitEdits } from '../edit-definitions.ts';
import { refuseErrors, unitExists } from '../faults.ts';

const REPLACE_HINT = { en: '-f replaces it.', ja: '上書きするには -f を指定してください。' };

/** Stores the top-level units of the files under `parent`: all of them, or none. */
export const defineUnits = serviceOperation(
  { name: 'units/define', need: 'edit' },
  {
    parent: unitPath,
    files: definitionFiles,
    /** The third form answers for each existing unit by its full name. One that it leaves out is an error. */
    onExisting: z
      .union([z.enum(['fail', 'replace']), z.record(z.string(), z.enum(['replace', 'keep']))])
      .default('fail'),
    suspended: z.boolean().optional(),
  },
  async (call, { parent, files, onExisting, suspended }) => {
    const audit = { files: files.map(({ name }) => name), units: [] as string[], onExisting, suspended };
    const readFor = await readFilesAhead(call.service, parent, files, onExisting === 'replace');
    const { units, diagnostics, warnings } = await commitEdits(
      call,
      parent,
      ({ definitions }) => {
        const definition = readFor(definitions);
        refuseErrors(definition.diagnostics);
        const stored = definition.units.flatMap((unit) => {
          const path = childPath(parent, unit.name);
          const replaced = findUnit(definitions, path) !== undefined;
          const answer = typeof onExisting === 'string' ? onExisting : (onExisting[path] ?? 'fail');
          if (replaced && answer === 'fail') throw unitExists(path, REPLACE_HINT);
          return replaced && answer === 'keep' ? [] : [{ unit, path, replaced }];
        });
        // The names are known only once the files are read, which is before the record is written.
        audit.units = stored.map(({ path }) => path);
        return {
          edits: stored.map(({ unit }) => ({ kind: 'put', parent, unit, checked: true }) as const),
          units: stored.map(({ unit: { type }, path, replaced }) => ({ path, type, replaced })),
          diagnostics: definition.diagnostics,
        };
      },
      { suspended, audit },
    );
    return { units, diagnostics, warnings };
  },
);
