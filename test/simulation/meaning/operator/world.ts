import { nextTimer } from '../../../../packages/scheduler/src/index.ts';
import type { Dice } from '../../world/dice.ts';
import { DAY, dayOf, HOUR, MINUTE, placesOf } from '../blueprint.ts';
import { askWhy } from '../previews/why.ts';
import type { Result } from '../stage.ts';
import type { Act } from './operator.ts';

const drawResult = (dice: Dice): Result =>
  dice.chance(0.7) ? 'well' : dice.pick(['failed', 'failed', 'failed', 'failed', 'warning', 'lost']);

/** What goes on in every story, whatever the operator does. */
export const WORLD: Record<string, Act> = {
  jobEnds({ stage, dice }) {
    const dispatch = dice.pick(stage.dispatches.filter(({ task, kill }) => task.kind === 'process' || kill));
    if (!dispatch) return;
    const { attemptId, started } = dispatch;
    if (started || dice.chance(0.8)) stage.endJob(dispatch, drawResult(dice));
    else stage.take({ kind: 'report', report: { kind: 'started', attemptId, startedAt: stage.now } });
  },

  jobsEnd({ stage, dice }) {
    stage.endJobs(() => drawResult(dice));
  },

  timePasses({ stage, dice }) {
    const next = nextTimer(stage.service.state)?.dueAt ?? Infinity;
    const until = dice.chance(0.6)
      ? Math.min(next, stage.now + DAY)
      : stage.now + dice.spread(1, 20 * 60) * MINUTE;
    stage.passTo(until, dice.chance(0.4) ? () => drawResult(dice) : undefined);
  },

  fileComes(operator) {
    const { stage, dice, model } = operator;
    const watch = dice.pick(stage.dispatches.filter(({ task, kill }) => task.kind === 'watch' && !kill));
    if (!watch) return;
    const { monitoring } = model.run(watch.execId);
    operator.tell(`a file comes for ${watch.execId}`);
    operator.count('a file comes');
    stage.take({
      kind: 'report',
      report: { kind: 'fired', attemptId: watch.attemptId, sequence: ++monitoring.files, facts: {} },
    });
  },

  why(operator) {
    const { stage, dice, path, model } = operator;
    if (dice.chance(0.6)) return;
    operator.count('yakan why');
    askWhy(
      stage,
      dice.chance(0.5) ? path : dice.pick([...placesOf(model.root(path)).keys()]),
      dayOf(stage.now) + dice.between(-1, 2),
    );
  },
};

/** What happens to the service as a whole. */
export const UPSETS: Record<string, Act> = {
  restart(operator) {
    const { stage, dice } = operator;
    stage.setClock(stage.now + dice.pick([0, 0, 1, 14, 50]) * HOUR);
    operator.tell('the manager starts from what is stored');
    operator.count('restart');
    stage.restart();
  },

  wrongClock(operator) {
    const { stage, dice } = operator;
    const { now } = stage;
    stage.predictions.withdraw();
    stage.setClock(now + dice.pick([3 * HOUR, DAY, 4 * DAY]));
    operator.tell('the manager starts, with its clock too far on');
    operator.count('wrong clock');
    stage.restart();
    stage.passTo(stage.now, dice.chance(0.7) ? () => drawResult(dice) : undefined);
    stage.setClock(now + MINUTE);
    operator.tell('the clock is put right');
    if (dice.chance(0.5)) stage.restart();
    else stage.take({ kind: 'clock-set-back' }, { bringsBack: true });
  },

  suppress(operator) {
    const { stage, dice } = operator;
    operator.request('ajsalter -s EXEC', '', { kind: 'suppress', suppressed: true });
    stage.passTo(stage.now + dice.pick([0, 1, 14]) * HOUR, () => drawResult(dice));
    operator.request('ajsalter -s none', '', { kind: 'suppress', suppressed: false });
  },

  stopAndStart(operator) {
    const { stage, dice } = operator;
    const [option, mode] = dice.pick([
      ['-c', 'now'],
      ['-j', 'jobs'],
      ['-k', 'kill'],
    ]);
    operator.request(`ajsstop ${option}`, '', { kind: 'stop-service', mode });
    if (mode !== 'now') stage.endJobs(() => drawResult(dice));
    stage.passTo(stage.now + dice.pick([0, 1, 14]) * HOUR);
    const isWarm = dice.chance(0.5);
    operator.request(isWarm ? 'ajsstart' : 'ajsstart -R', '', {
      kind: 'start-service',
      mode: isWarm ? 'warm' : 'hot',
    });
  },
};
