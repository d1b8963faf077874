import { addMinutes, YakanError } from '@yakan/core-model';
import fc from 'fast-check';
import { job, net, TestEngine } from '../../engine.fixture.ts';
import { isPending, type StartChange } from '../../state/run.ts';
import { finish, may } from './planned.fixture.ts';

const hour = fc.integer({ min: 0, max: 30 });
const act = fc.oneof(
  fc.record({ kind: fc.constant('pass'), hours: hour }),
  fc.record({ kind: fc.constant('edit'), rule: fc.constantFrom(0, 1), hours: hour }),
  fc.record({ kind: fc.constant('move'), hours: hour }),
  fc.record({ kind: fc.constantFrom('cancel', 'undo', 'register-again', 'restart') }),
);

/** The rules start at different minutes, so that no edit joins or swaps them. */
const daily = (hours: number[]) =>
  net(
    'net',
    'ms=mlt',
    'mp=y',
    'cd=un',
    ...hours.flatMap((each, at) => [
      `sd=${at + 1},2027/05/01`,
      `st=${at + 1},${each}:${at}0`,
      `cy=${at + 1},(1,d)`,
    ]),
    job('a'),
  );

it('starts no occurrence twice, and loses none, whatever is edited, moved or registered', () => {
  fc.assert(
    fc.property(fc.array(act, { maxLength: 25 }), (acts) => {
      const hours = [10, 22];
      const engine = new TestEngine(daily(hours));
      engine.plan('/net');
      const accountedFor = new Set<string>();
      const keyOf = ({ occurrence }) => `${occurrence.executionDay - may(10)}/${occurrence.rule}`;
      const change = (start: StartChange) => {
        const next = engine.runs('/net').find(isPending);
        try {
          engine.changePlan('/net', { start }, next.execId);
        } catch (error) {
          if (!(error instanceof YakanError)) throw error;
        }
        if (start.kind === 'cancel') accountedFor.add(keyOf(next));
      };

      for (const each of acts) {
        if (each.kind === 'pass') engine.passTo(addMinutes(engine.now, each.hours * 60), finish);
        if (each.kind === 'move')
          change({ kind: 'move', to: { byMinutes: each.hours * 60 }, replace: true, withNested: false });
        if (each.kind === 'cancel' || each.kind === 'undo') change({ kind: each.kind });
        if (each.kind === 'restart') engine.step({ kind: 'take-over' });
        if (each.kind === 'edit') {
          hours[each.rule] = each.hours;
          engine.define(daily(hours));
        }
        if (each.kind === 'register-again') {
          // A new plan begins with today, so what was left of earlier days goes with the old one.
          const today = Math.floor((engine.now / 3_600_000 + 9) / 24) - may(10);
          for (let day = 0; day < today; day++) for (const rule of [1, 2]) accountedFor.add(`${day}/${rule}`);
          engine.step({ kind: 'leave', path: '/net', scope: 'all' });
          engine.plan('/net');
        }
        engine.finish();
      }
      engine.passTo(addMinutes(engine.now, 30 * 24 * 60), finish);

      const ended = engine.effects.flatMap((effect) => (effect.kind === 'run-ended' ? effect.run : []));
      const started = ended.filter(({ root }) => root.startedAt).map(keyOf);
      expect(started.filter((key, at) => started.indexOf(key) !== at)).toEqual([]);
      for (const run of ended) accountedFor.add(keyOf(run));
      const due = Array.from({ length: 30 }, (_, at) => `${at >> 1}/${(at % 2) + 1}`);
      expect(due.filter((key) => !accountedFor.has(key))).toEqual([]);
    }),
    { seed: 1, numRuns: 25 },
  );
});
