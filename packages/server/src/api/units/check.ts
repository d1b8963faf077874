import { childPath, findUnit } from '@yakan/core-model';
import { z } from 'zod';
import { definitionFiles, readFiles } from '../../definitions/definition-files.ts';
import { serviceOperation } from '../operation.ts';
import { unitPath } from '../request-parts.ts';

/** What `units/define` would find in the files. Errors are part of the answer, and nothing is stored. */
export const checkUnits = serviceOperation(
  { parent: unitPath, files: definitionFiles, onExisting: z.enum(['fail', 'replace']).optional() },
  ({ service }, { parent, files, onExisting }) =>
    service.read(({ definitions }) => {
      const { units, diagnostics } = readFiles(definitions, parent, files, onExisting === 'replace');
      return {
        units: units.map(({ name, type }) => {
          const path = childPath(parent, name);
          return { path, type, exists: findUnit(definitions, path) !== undefined };
        }),
        diagnostics,
      };
    }),
);
