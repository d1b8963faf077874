import { YakanError } from '../../../../packages/core-model/src/index.ts';
import { isPending, orFault } from '../../../../packages/scheduler/src/index.ts';
import { enterRegistration } from '../../../../packages/server/src/registrations/enter.ts';
import { saveRegistration } from '../../../../packages/server/src/registrations/export.ts';
import { timingFor } from '../../../../packages/server/src/registrations/timing.ts';
import type { Stage } from '../stage.ts';
import { type Act, type Operator, USER } from './operator.ts';
import { leave } from './planning.ts';

/** By root jobnet: how to load the file that was last written for it. */
const files = new WeakMap<Stage, Map<string, Act>>();

function exportRegistration(operator: Operator): void {
  const { stage, path, model } = operator;
  const { registrations } = saveRegistration(stage.view, path, undefined);
  if (registrations.length === 0) return;
  const saved = operator.runs.filter(isPending).map(({ execId }) => {
    const { occurrence, at, day, firstDay, units } = model.run(execId);
    return {
      path,
      occurrence,
      at,
      day,
      firstDay,
      units: new Map([...units].map(([each, { isLeftOut }]) => [each, { isLeftOut }])),
    };
  });
  operator.tell(`$ ajsrgexport ${path}`);
  if (!files.has(stage)) files.set(stage, new Map());
  files.get(stage).set(path, (later) => {
    if (stage.view.registrations.get(path) && !leave(later, 'all')) return;
    for (const registration of registrations) {
      const { timing: asked, ...options } = enterRegistration.schema.parse(
        JSON.parse(JSON.stringify(registration)),
      );
      const timing = orFault(() => timingFor(stage.view, path, asked, options.zone));
      // The file may name a job that an edit has removed since.
      if (timing instanceof YakanError) return;
      delete options.unit;
      later.request(
        'ajsrgimport',
        path,
        { kind: 'register', path, user: USER, timing, ...options },
        {
          saved,
          accepted() {
            model.occurrences.allowCancelled(path);
            if (timing.kind === 'planned' || timing.futureGenerations)
              model.occurrences.registered(path, timing.kind === 'planned' ? 'planned' : 'fixed', model.runs);
          },
        },
      );
    }
  });
}

/** The file is loaded at once, or at any later turn, by when its runs may have been made. */
export const IMPORTING: Record<string, Act> = {
  exportOrImport(operator) {
    const { stage, path, dice } = operator;
    const isFresh = !files.get(stage)?.has(path) || dice.chance(0.3);
    if (isFresh) exportRegistration(operator);
    if (!isFresh || dice.chance(0.3)) files.get(stage)?.get(path)?.(operator);
  },
};
