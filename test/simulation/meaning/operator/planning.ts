import { hasEnded } from '../../../../packages/core-model/src/index.ts';
import {
  isPending,
  type LeaveScope,
  type Run,
  type StartChange,
} from '../../../../packages/scheduler/src/index.ts';
import { dateText, dayOf, instantOf, timeText, zoneOf } from '../blueprint.ts';
import { Broken } from '../broken.ts';
import type { Intent } from '../model/model.ts';
import type { RunRecord } from '../model/run-record.ts';
import { type Act, type Operator, USER } from './operator.ts';

const isToCome = (run: Run): boolean => isPending(run) && run.root.scheduledAt !== undefined;

function changeStart(
  operator: Operator,
  run: RunRecord | undefined,
  command: string,
  operands: string,
  start: StartChange,
  intent: Intent,
): boolean {
  const { path } = operator;
  const input = { kind: 'change-plan', path, execId: run?.execId, change: { start }, user: USER } as const;
  return operator.request(command, `${operands}${path}${run ? `:${run.execId}` : ''}`, input, intent);
}

export function leave(operator: Operator, scope: LeaveScope): boolean {
  const { path, model } = operator;
  const { occurrences } = model;
  const isChosen = ({ execId, phase, monitor }: RunRecord): boolean =>
    typeof scope === 'string'
      ? scope === 'all' || (phase === 'pending' && !monitor) === (scope === 'schedule')
      : scope.includes(execId);
  const chosen = model.runs.filter((run) => run.path === path && !run.isRemoved && isChosen(run));
  return operator.request(
    typeof scope === 'string' ? `ajsleave -B ${scope}` : 'ajsleave',
    typeof scope === 'string' ? path : `${path}:${scope[0]}`,
    { kind: 'leave', path, scope },
    {
      removes: (run) => chosen.includes(run),
      accepted() {
        // Removing the last generation that is listed ends the registration, so the request means more under rg=1.
        if (scope !== 'all' && scope !== 'result' && operator.runs.length === 0)
          operator.stage.twin = undefined;
        if (scope === 'all' || scope === 'schedule') occurrences.unregistered(path);
        else for (const run of chosen) if (run.phase === 'pending') occurrences.passed(run, 'cancelled');
      },
    },
  );
}

/** What an operator does to registrations and to the runs that are to come. */
export const PLANNING: Record<string, Act> = {
  register(operator) {
    const { dice, path, model, stage } = operator;
    const from = dayOf(stage.now) + dice.pick([0, 0, 1]);
    const to = from + dice.between(0, 2);
    const count = dice.between(1, 2);
    const [command, operands, timing] = dice.pick([
      ['ajsentry -s', '', { kind: 'planned' }],
      ['ajsentry -s', '', { kind: 'planned' }],
      ['ajsentry -f', '', { kind: 'planned' }],
      ['ajsentry -g', `${count} `, { kind: 'fixed', futureGenerations: count }],
      ['ajsentry -b -e', `${dateText(from)} ${dateText(to)} `, { kind: 'fixed', period: { from, to } }],
    ]);
    const input = {
      kind: 'register',
      path,
      timing,
      skipPast: command === 'ajsentry -f',
      zone: zoneOf(model.root(path)),
      user: USER,
    } as const;
    operator.request(command, operands + path, input, {
      accepted() {
        model.occurrences.allowCancelled(path);
        if (!timing.period) model.occurrences.registered(path, timing.kind, model.runs);
      },
    });
  },

  runNow(operator) {
    const { path, model, dice } = operator;
    const { condition } = model.root(path);
    const monitoring = condition && {
      count: condition.files,
      until: { kind: 'minutes', minutes: condition.minutes },
    };
    if (dice.chance(operator.runs.some(({ method }) => method === 'planned') ? 0.1 : 0.8)) {
      const input = {
        kind: 'register',
        path,
        timing: { kind: 'immediate' },
        monitoring,
        zone: zoneOf(model.root(path)),
        user: USER,
      } as const;
      operator.request(monitoring ? 'ajsentry -n -m -k' : 'ajsentry -n', path, input, { addsRun: true });
    } else {
      const replace = dice.chance(0.3);
      const run = operator.pickRun(isToCome);
      const start = { kind: 'move', to: 'now', replace, withNested: false } as const;
      changeStart(operator, run, replace ? 'ajsplan -q -p' : 'ajsplan -q', '', start, {
        addsRun: !replace || run?.at === undefined,
      });
    }
  },

  move(operator) {
    const { dice, stage } = operator;
    const run = operator.pickRun(isToCome);
    if (!run) return;
    const day = dice.chance(0.5) ? run.day + dice.between(-1, 2) : undefined;
    const minutes = dice.pick([3, 12, 20, 22, 27]) * 60;
    const replace = dice.chance(0.5);
    const at = instantOf(day ?? run.day, minutes, run.root);
    const addsRun = run.at === undefined || (!replace && at < run.at);
    const operands = `${replace ? '-p ' : ''}${day ? `-d ${dateText(day)} ` : ''}`;
    changeStart(
      operator,
      run,
      'ajsplan -t',
      `${timeText(minutes)} ${operands}`,
      { kind: 'move', to: { day, minutes }, replace, withNested: false },
      {
        addsRun,
        accepted() {
          if (at < stage.now) throw new Broken('once', `a time that has passed starts a run of ${run.path}`);
        },
      },
    );
  },

  skip(operator) {
    const run = operator.pickRun(isToCome);
    if (!run) return;
    const dropChanges = operator.dice.chance(0.4);
    changeStart(
      operator,
      run,
      dropChanges ? 'Skip in the console' : 'ajsplan -p ROOT',
      '',
      { kind: 'cancel', dropChanges },
      {
        removes: (each) => each === run,
        movesChangesIn: dropChanges ? undefined : run.path,
        accepted: () => operator.model.occurrences.passed(run, 'cancelled'),
      },
    );
  },

  undo(operator) {
    const run = operator.pickRun(isPending);
    if (!run) return;
    changeStart(
      operator,
      run,
      'ajsplan -u ROOT',
      '',
      { kind: 'undo' },
      {
        movesChangesIn: run.path,
        accepted: () => operator.model.occurrences.allowCancelled(run.path),
      },
    );
  },

  leave(operator) {
    const { dice } = operator;
    const run = operator.pickRun((each) => isToCome(each) || hasEnded(each.root.status));
    leave(operator, run && dice.chance(0.5) ? [run.execId] : dice.pick(['all', 'schedule', 'result']));
  },
};
