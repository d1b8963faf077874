import { YakanError } from '../../../../packages/core-model/src/index.ts';
import {
  type Consequence,
  consequencesOf,
  type Input,
  tryOut,
} from '../../../../packages/scheduler/src/index.ts';
import { Broken } from '../broken.ts';
import type { Taken } from '../service.ts';
import type { Stage } from '../stage.ts';

/** What the console's confirmation would show. Nothing if it would show a refusal. */
export function confirmationOf({ view }: Stage, input: Input): Consequence[] | undefined {
  try {
    return consequencesOf(view, tryOut(view, input));
  } catch (error) {
    if (error instanceof YakanError) return undefined;
    throw error;
  }
}

/** The jobs that it marked have started, no others have, and each unit has the status that it gave. */
export function checkConfirmation(
  { view }: Stage,
  shown: Consequence[] | undefined,
  taken: Taken | undefined,
): void {
  if (!shown !== !taken)
    throw new Broken('preview', 'only one of the confirmation and the request was refused');
  if (!shown) return;
  const [said, started] = [
    shown.filter(({ mark }) => mark === 'starts'),
    taken.started.filter(({ task }) => task.kind === 'process'),
  ].map((jobs) =>
    jobs
      .map(({ path }) => path)
      .sort()
      .join(', '),
  );
  if (said !== started)
    throw new Broken('preview', `the confirmation starts [${said}], and the request [${started}]`);
  for (const { execId, path, to } of shown) {
    if (execId === null) continue;
    const status = view.runs.get(execId) ? view.unit({ execId, path }).status : null;
    if (status !== to)
      throw new Broken(
        'preview',
        `the confirmation makes ${path} of ${execId} ${to}, and the request ${status}`,
      );
  }
}
