import { addMinutes, hasEnded, isJobnet, statusClass, verbatim, YakanError } from '@yakan/core-model';
import fc from 'fast-check';
import { job, net, TestEngine, unit } from '../engine.fixture.ts';
import { ancestors } from '../state/flow-graph.ts';
import { createState, loadRun } from '../state/loading.ts';
import { startGate } from './flow/start-gate.ts';

/** Relations only run from an earlier child to a later one, and never from a recovery unit to an ordinary one. */
function jobnetParts(depth: number): fc.Arbitrary<string[]> {
  const child = fc.record({
    kind: fc.constantFrom(
      'job',
      'job',
      'job',
      'retried',
      'held',
      'recovery',
      'judged',
      ...(depth > 0 ? ['net', 'net'] : []),
    ),
    after: fc.uniqueArray(fc.nat(5), { maxLength: 3 }),
    inside: depth > 0 ? jobnetParts(depth - 1) : fc.constant([]),
  });
  return fc.array(child, { maxLength: 6 }).map((children) =>
    children.flatMap(({ kind, after, inside }, index) => {
      const name = `u${index}`;
      const before = after.filter(
        (other) => other < index && (kind === 'recovery' || children[other].kind !== 'recovery'),
      );
      const relations = before.slice(0, kind === 'judged' ? 1 : 3).map((other) => `u${other}>${name}`);
      const units = {
        job: [job(name, 'wth=0', 'tho=4', 'etm=5')],
        retried: [job(name, 'abr=y', 'rec=2')],
        held: [job(name, 'ha=y')],
        recovery: [unit(name, 'rj', 'te="x"')],
        judged: [unit(name, 'jdj', 'ej=eq', 'ejc=0'), job(`${name}then`), `${name}?${name}then`],
        net: [net(name, ...inside)],
      };
      return [...relations, ...units[kind]];
    }),
  );
}

const RESULTS = [
  0,
  0,
  0,
  0,
  4,
  8,
  { kind: 'lost', reason: verbatim('lost') },
  { kind: 'failed', reason: verbatim('failed') },
];
const RERUNS = ['top', 'abnormal-job', 'abnormal-next', 'abnormal-jobnet', 'warning', 'from', 'next', 'only'];
const ACTS = [
  'end',
  'end',
  'end',
  'end',
  'end',
  'start',
  'time',
  'rerun',
  'rerun',
  'rerun',
  'kill',
  'interrupt',
  'status',
  'plan',
  'plan',
  'service',
];
const acts = fc.array(fc.tuple(fc.constantFrom(...ACTS), fc.nat(999), fc.nat(999)), {
  minLength: 20,
  maxLength: 80,
});

function act(engine: TestEngine, [kind, first, second]: [string, number, number]): void {
  const pick = <T>(items: T[], number: number) => items[number % items.length];
  const paths = [...engine.view.graph('@A100').keys()];
  const unit = { execId: '@A100', path: pick(paths, first) };
  const root = { execId: '@A100', path: '/net' };
  const dispatch = pick([...engine.state.dispatches.values()], first);
  const mode = pick(RERUNS, second);
  const actions = {
    end: () =>
      dispatch &&
      engine.end(dispatch, dispatch.kill && second % 4 ? { kind: 'killed' } : pick(RESULTS, second)),
    start: () => dispatch && engine.start(dispatch.path),
    time: () => engine.passTo(addMinutes(engine.now, 1 + (second % 6))),
    rerun: () =>
      engine.step({
        kind: 'rerun',
        unit: second % 8 < 5 ? root : unit,
        mode,
        hold: first % 7 === 0,
        excusePredecessors: first % 3 === 0,
      }),
    kill: () => engine.step({ kind: 'kill', unit }),
    interrupt: () => engine.step({ kind: 'interrupt', unit: root }),
    status: () =>
      engine.step({
        kind: 'change-status',
        unit,
        to: pick(['normal', 'warning', 'abnormal', 'bypass'], second),
      }),
    plan: () =>
      engine.changePlan(
        unit.path,
        pick([{ hold: true }, { hold: false }, { hold: false }, { start: { kind: 'cancel' } }], second),
        '@A100',
      ),
    service: () =>
      engine.step(
        pick(
          [
            { kind: 'suppress', suppressed: first % 2 === 0 },
            { kind: 'suspend', path: '/net', evenIfRunning: true },
            { kind: 'resume', path: '/net', added: 'run' },
            { kind: 'resume', path: '/net', added: 'run' },
            { kind: 'start-service', mode: 'warm' },
          ],
          second,
        ),
      ),
  };
  try {
    actions[kind]();
  } catch (error) {
    if (!(error instanceof YakanError)) throw error;
  }
}

/** Read from the relations themselves, not from the engine's tallies. */
function expectAllowedToStart(engine: TestEngine, path: string): void {
  const { view } = engine;
  const unitAt = (each: string) => view.unit({ execId: '@A100', path: each });
  const node = view.node({ execId: '@A100', path });
  expect(
    view.control.suppressed || view.registrations.get('/net').suspended || view.run('@A100').stopped,
  ).toBeFalsy();
  for (const jobnet of ancestors(node)) expect(statusClass(unitAt(jobnet.path).status)).toBe('running');
  if (unitAt(path).rerun?.forced || unitAt(path).retries) return;
  for (const { from, to, kind } of node.parent.unit.relations) {
    if (to !== node.unit.name) continue;
    const { status } = unitAt(`${node.parent.path}/${from}`);
    const guards =
      node.unit.recovery && !node.parent.unit.children.find(({ name }) => name === from).recovery;
    const allowed =
      kind === 'conditional'
        ? /^normal$/
        : guards
          ? /^(abnormal|kill|fail|interrupt)/
          : /^(normal|warning|bypass)/;
    expect(status).toMatch(allowed);
  }
}

/** Nothing is left undecided, and no job has two attempts that count. */
function expectSettled(engine: TestEngine): void {
  const { view, state } = engine;
  for (const node of view.graph('@A100').values()) {
    const ref = { execId: '@A100', path: node.path };
    const { status, attempts = [] } = view.unit(ref);
    const open = attempts.filter(({ id, overruled }) => state.dispatches.has(id) && !overruled);
    const children = node.children.map(({ path }) => view.unit({ execId: '@A100', path }).status);
    if (isJobnet(node.unit) && statusClass(status) !== 'waiting')
      expect(children.every(hasEnded)).toBe(hasEnded(status));
    if (!isJobnet(node.unit)) expect(open).toHaveLength(statusClass(status) === 'running' ? 1 : 0);
    if (statusClass(status) !== 'waiting') continue;
    const gate = startGate(view, ref);
    expect(gate).toMatchObject({ kind: 'wait', status });
    expect(gate.reason().en).not.toBe('');
  }
}

/** What a restarted manager derives from the stored records is what this one kept up step by step. */
function expectSameAfterRestart({ state }: TestEngine): void {
  const run = state.runs.get('@A100');
  const restarted = createState(state.name, state.rules, { definitions: state.definitions, runs: [run] });
  loadRun(restarted, run, {
    keptDefinition: state.keptDefinitions.get('@A100'),
    units: new Map(state.units.get('@A100')),
  });
  const counted = ({ tallies }) =>
    Object.fromEntries(
      [...(tallies.get('@A100') ?? [])].filter(([, tally]) => Object.values(tally).some(Boolean)),
    );
  expect(counted(restarted)).toEqual(counted(state));
  expect(restarted.parked).toEqual(state.parked);
}

it('starts no job early or twice, and always ends or can say what it waits for', () => {
  const property = fc.property(jobnetParts(2), acts, (parts, script) => {
    const engine = new TestEngine(net('net', ...parts));
    engine.register('/net');
    for (const next of script) {
      const known = engine.launched.length;
      act(engine, next);
      for (const path of engine.launched.slice(known)) expectAllowedToStart(engine, path);
      expectSettled(engine);
    }
    expectSameAfterRestart(engine);

    // Once the operators stand back, it ends.
    engine.step({ kind: 'suppress', suppressed: false });
    if (engine.state.registrations.get('/net').suspended)
      engine.step({ kind: 'resume', path: '/net', added: 'run' });
    for (const [path, { unit }] of engine.view.graph('@A100'))
      if ('hold' in unit) engine.changePlan(path, { hold: false }, '@A100');
    engine.passTo(addMinutes(engine.now, 60), { finish: true });
    expect(hasEnded(engine.unit('/net').status)).toBe(true);
    expect([engine.state.timers.size, engine.state.parked.size]).toEqual([0, 0]);
  });
  fc.assert(property, {
    seed: Number(process.env['SEED'] ?? 20270501),
    numRuns: Number(process.env['RUNS'] ?? 150),
  });
});
