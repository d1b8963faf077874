import { childPath, findUnit } from '@yakan/core-model';
import { z } from 'zod';
import { visibilityOf } from '../../access/visibility.ts';
import { serviceOperation } from '../../operation/operation.ts';
import { unitPath } from '../../operation/request-parts.ts';
import { definitionFiles, readFilesAhead } from '../definition-files.ts';
import { treeVersion } from '../tree-version.ts';

/** What `units/define` would find in the files. Errors are part of the answer, and nothing is stored. */
export const checkUnits = serviceOperation(
  { name: 'units/check', need: 'view' },
  { parent: unitPath, files: definitionFiles, onExisting: z.enum(['fail', 'replace']).optional() },
  async ({ service }, { parent, files, onExisting }) => {
    const readFor = await readFilesAhead(service, parent, files, onExisting === 'replace');
    return service.read((view) => {
      const { definitions } = view;
      const { units, diagnostics } = readFor(definitions);
      return {
        units: units.map(({ name, type }) => {
          const path = childPath(parent, name);
          const existing = findUnit(definitions, path);
          /** As in `units/text`, of the unit that this one would replace, if the caller may view all of it. */
          const unitVersion = existing && visibilityOf(view).seesWhole(path) ? treeVersion(existing) : null;
          return { path, type, exists: existing !== undefined, unitVersion };
        }),
        diagnostics,
      };
    });
  },
);
