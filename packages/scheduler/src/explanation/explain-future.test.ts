import { addDays } from '@yakan/core-model';
import fc from 'fast-check';
import { at, job, net, TestEngine, unit } from '../engine.fixture.ts';
import { day } from '../schedule/timetable.fixture.ts';
import { explainUnit, questionAbout } from './explain-unit.ts';

const rules = fc
  .record({
    first: fc.integer({ min: 8, max: 12 }),
    cycle: fc.constantFrom(1, 1, 2, 3),
    time: fc.constantFrom('08:00', '13:00', '22:00', '26:00'),
    more: fc.constantFrom('sh=ca', 'sh=af', 'sh=no', 'cd=un', 'ms=mlt'),
  })
  .map(({ first, cycle, time, more }) => [`sd=2027/05/${first}`, `cy=(${cycle},d)`, `st=${time}`, more]);

it('promises a unit for a day just when the engine then starts it', () => {
  const scenario = fc.record({
    feed: rules,
    own: rules,
    released: fc.option(rules),
    closed: fc.integer({ min: 10, max: 16 }),
    onRoot: fc.constantFrom('rg=1', 'rg=1', 'eun=/g/feed', 'ha=y'),
    onJob: fc.constantFrom('ha=n', 'ha=n', 'eun=/g/feed/a', 'ha=y'),
    isFixed: fc.boolean(),
    ahead: fc.integer({ min: 1, max: 7 }),
  });
  fc.assert(
    fc.property(scenario, ({ feed, own, released, closed, onRoot, onJob, isFixed, ahead }) => {
      const jobnets = [
        net('feed', ...feed, job('a')),
        net('net', ...own, onRoot, job('a'), job('b', onJob), 'a>b'),
        net('next', ...(released ?? []), job('b')),
      ];
      const engine = new TestEngine(unit('g', 'g', `cl=2027/05/${closed}`, ...jobnets));
      engine.plan('/g/feed');
      engine.plan('/g/net', isFixed ? { timing: { kind: 'fixed', futureGenerations: 2 } } : {});
      if (released)
        engine.step({
          kind: 'book-release',
          path: '/g/net',
          id: 'R',
          source: '/g/next',
          at: at('05-12 12:00'),
        });
      engine.passTo('05-10 23:00', { finish: true });

      const asked = addDays(day('2027-05-10'), ahead);
      const { view } = engine;
      const { findings } = explainUnit(view, questionAbout(view, '/g/net/b', asked), {
        ofDay: [],
        lastEvents: [],
      });
      engine.passTo(`05-${13 + ahead} 23:59`, { finish: true });
      const started = engine.log.filter(
        ({ occasion, path, executionDay }) =>
          occasion === 'job-normal' && path === '/g/net/b' && executionDay === asked,
      );
      expect(findings.filter(({ verdict }) => verdict === 'planned')).toHaveLength(started.length);
    }),
    { seed: 14, numRuns: 60 },
  );
});
