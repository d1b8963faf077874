import { serviceOperation } from '../../operation/operation.ts';
import { type Generation, runSelection } from '../../operation/request-parts.ts';
import { chooseRun } from '../../selection/choose-run.ts';
import { operateOnRuns, type RunOperation } from '../../selection/operate-on-runs.ts';
import { outermost } from '../../selection/outermost.ts';

/**
 * Kills root jobnets or jobs. Answers once the request is committed. The statuses follow when the agent has
 * ended the processes.
 */
export const killUnits = serviceOperation(
  { name: 'runs/kill', need: 'operate' },
  runSelection,
  (call, request) => operateOnRuns(call, request, stopping('kill', request.generation)),
);

/** Interrupts root jobnets: running jobs go on, and no more start. */
export const interruptRuns = serviceOperation(
  { name: 'runs/interrupt', need: 'operate' },
  runSelection,
  (call, request) => operateOnRuns(call, request, stopping('interrupt', request.generation)),
);

function stopping(kind: 'kill' | 'interrupt', generation: Generation | undefined): RunOperation {
  return {
    narrow: outermost,
    decide: (view, target) => ({ kind, unit: chooseRun(view, target, generation, 'monitoring').ref }),
    // Of many units, those that are running are meant.
    passOver: ['wrong-state', 'not-registered', 'run-not-found'],
  };
}
