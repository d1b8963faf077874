import { decodeOutput, requireUnit, unitNotFound, YakanError } from '@yakan/core-model';
import { candidatesFor, type Delay, type ServiceView } from '@yakan/scheduler';
import { visibilityOf } from '../access/visibility.ts';
import { waitOf } from '../runs/listing/unit-links.ts';
import { delayFlags, STATUSES } from './constants.ts';
import { callOperation, onRun, readService, type RunTarget } from './endpoint.ts';
import { statusResource } from './status-resource.ts';
import { asChosen, type Generation, generationOf } from './unit-status.ts';

const LONGEST_DETAILS_BYTES = 5 * 1024 * 1024;

function requireGeneration(view: ServiceView, { unit, generation: { execId } }: RunTarget): Generation {
  const generation = generationOf(view, view.run(execId), unit);
  if (!generation) throw unitNotFound(unit);
  return generation;
}

export const getStatus = onRun({}, (request, target) =>
  readService(request, target.service, (view) => {
    const placed = { path: target.unit, unit: requireUnit(view.definitions, target.unit) };
    return statusResource(view, placed, requireGeneration(view, target));
  }),
);

/** The standard error of the last attempt. A job that could not start has its reason there, as in JP1. */
export const execResultDetails = onRun({}, async (request, target) => {
  const { service, unit, generation } = target;
  const { state } = await readService(request, service, (view) => requireGeneration(view, target));
  const attempt = state.attempts?.length ?? 0;
  const pieces: Buffer[] = [];
  let [offset, size] = [0, attempt > 0 ? Infinity : 0];
  while (offset < Math.min(size, LONGEST_DETAILS_BYTES)) {
    const asked = { service, unit, ...generation, attempt, stream: 'stderr', offset } as const;
    const piece = await callOperation(request, 'runs/output', asked);
    const bytes = Buffer.from(piece.base64, 'base64');
    pieces.push(bytes);
    offset += bytes.length;
    size = bytes.length > 0 ? piece.size : offset;
  }
  const all = size <= LONGEST_DETAILS_BYTES;
  const { text } = decodeOutput(Buffer.concat(pieces).subarray(0, LONGEST_DETAILS_BYTES));
  const reason = STATUSES[state.status] === 'FAIL' ? state.reason?.[request.language] : undefined;
  // The cut may have gone through a character.
  return { execResultDetails: (all ? text : text.replace(/\ufffd$/, '')) || (reason ?? ''), all };
});

const ON_ABNORMAL = { start: 'EXEC', 'start-if-skipped': 'EXECDEFFER', wait: 'NONE' };

export const getWaiting = onRun({}, (request, target) =>
  readService(request, target.service, (view) => {
    const generation = requireGeneration(view, target);
    const { run, path, unit, state } = generation;
    const wait = waitOf(asChosen(view, generation), generation, visibilityOf(view));
    if (!wait) throw noWaitCondition(path);
    const starts = (does: boolean): string => (does ? 'EXEC' : 'NONE');
    return {
      unitName: path,
      unitComment: unit.comment ?? '',
      status: STATUSES[state.status],
      execId: run.execId,
      ...delayFlags(state.delays ?? []),
      waitMethod: wait.method.toUpperCase(),
      noGenerationAction: starts(wait.startWithoutGeneration),
      unmonitoredEndedAction: starts(wait.startWhenUnmonitored),
      // The spelling is JP1's.
      abnomalEndedAction: ON_ABNORMAL[wait.onAbnormalExecution],
      waitingTargetUnits: wait.targets.map((awaited) => ({
        unitName: awaited.path,
        unitComment: awaited.comment ?? '',
        status: awaited.status ? STATUSES[awaited.status] : 'NONE',
        execId: awaited.execId ?? '',
        ...delayFlags(awaited.execId === null ? undefined : delaysOf(view, awaited.execId, awaited.path)),
        waitStatus: (awaited.met ? 'COMPLETE' : 'INCOMPLETE') + (awaited.manual ? '_MANUAL' : ''),
      })),
    };
  }),
);

function delaysOf(view: ServiceView, execId: string, path: string): readonly Delay[] {
  const run = view.run(execId);
  // A name through a planning group leaves out the root jobnet.
  const found = candidatesFor(view.definitions, path).find(({ root }) => root === run.path);
  return (found && generationOf(view, run, found.path)?.state.delays) ?? [];
}

function noWaitCondition(path: string): YakanError {
  return new YakanError('unit-not-found', {
    en: `${path} has no wait condition.`,
    ja: `${path} には待ち合わせ条件がありません。`,
  });
}
