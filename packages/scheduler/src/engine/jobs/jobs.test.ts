import { job, jobs, net, running, TestEngine, unit } from '../../engine.fixture.ts';
import { execIdOf } from '../../state/run.ts';

describe('end judgment', () => {
  const file = (exists: boolean, updated: boolean) => ({
    kind: 'exited',
    code: 9,
    file: { exists, updated },
  });

  it.each([
    [[], 0, 'normal'],
    [[], 1, 'abnormal'],
    [['tho=4'], 4, 'normal'],
    [['tho=4'], -1, 'abnormal'],
    [['wth=2', 'tho=4'], 2, 'normal'],
    [['wth=2', 'tho=4'], 3, 'warning'],
    [['wth=2', 'tho=4'], 4, 'warning'],
    [['wth=2', 'tho=4'], 5, 'abnormal'],
    [['jd=nm'], 99, 'normal'],
    [['jd=nm'], { kind: 'killed' }, 'kill'],
    [['jd=ab'], 0, 'abnormal'],
    [['jd=exf', 'jdf="/f"'], file(true, false), 'normal'],
    [['jd=exf', 'jdf="/f"'], file(false, false), 'abnormal'],
    [['jd=mdf', 'jdf="/f"'], file(true, true), 'normal'],
    [['jd=mdf', 'jdf="/f"'], file(true, false), 'abnormal'],
  ])('%j makes %j %s', (keys, result, status) => {
    const engine = running(job('a', ...keys));
    engine.end('/net/a', result);
    expect(engine.unit('/net/a').status).toBe(status);
  });
});

describe('an attempt', () => {
  it('is told about its run and its predecessors', () => {
    const engine = running('pr=4', 'a>c', 'b>c', job('a', 'wth=0', 'tho=9'), job('b', 'tho=9'), job('c'));
    engine.end('/net/a', 1);
    engine.end('/net/b', 4);
    expect(engine.dispatch('/net/c').task).toMatchObject({
      priority: 4,
      variables: {
        AJSENV: 'YES',
        AJSPRE_ST: 'w',
        AJSPRE_RC: '5',
        AJSNETNAME: '/net',
        AJSJOBNAME: '/net/c',
        AJSHOST: 'manager',
        AJS_AJSCONF: 'AJSROOT1',
        AJSEXDATE: '2027/05/10',
        AJSEXECID: '@A100',
        AJSEXECPID: '@A100',
        JP1JobID: '3',
      },
    });
  });

  it('counts once, however often it is reported', () => {
    const engine = running('a>b', ...jobs('a b'));
    const dispatch = engine.dispatch('/net/a');
    engine.end(dispatch);
    expect(engine.end(dispatch, 1).effects).toEqual([]);
    expect(engine.launched).toEqual(['/net/a', '/net/b']);
    expect(engine.unit('/net/a').code).toBe(0);
  });

  it('is killed when etm has passed since it started, not since it was queued', () => {
    const engine = running(job('a', 'etm=10', 'abr=y'));
    engine.passTo('05-10 09:30');
    engine.start('/net/a');
    engine.passTo('05-10 09:39');
    expect(engine.dispatch('/net/a').kill).toBeUndefined();
    engine.passTo('05-10 09:40');
    engine.finish();
    expect(engine.unit('/net/a')).toMatchObject({
      status: 'kill',
      code: -1,
      reason: { en: expect.stringContaining('etm') },
    });
  });

  it('keeps its real code when it had ended before the kill reached it', () => {
    const engine = running(job('a'));
    engine.step({ kind: 'kill', unit: engine.ref('/net/a') });
    engine.end('/net/a', 0);
    expect(engine.statuses('/net')).toEqual({ net: 'normal', a: 'normal' });
  });

  it.each([
    [0, '@A100'],
    [9899, '@A9999'],
    [9900, '@B100'],
    [9900 * 26, '@1A100'],
  ])('of run %i has the execution ID %s', (serial, id) => {
    expect(execIdOf(serial)).toBe(id);
  });
});

describe('automatic retry', () => {
  const retried = () =>
    running('a>r', job('a', 'abr=y', 'rec=2', 'rei=3', 'rjs=2', 'rje=5'), unit('r', 'rj', 'te="true"'));

  it('waits its interval without counting as a failure, and records each attempt', () => {
    const engine = retried();
    engine.end('/net/a', 2);
    engine.passTo('05-10 09:02');
    expect(engine.statuses('/net')).toEqual({ net: 'running', a: 'term-wait', r: 'term-wait' });
    engine.passTo('05-10 09:03');
    engine.end('/net/a', 5);
    engine.passTo('05-10 09:06');
    engine.end('/net/a', 3);
    expect(engine.unit('/net/a')).toMatchObject({
      status: 'abnormal',
      retries: 2,
      attempts: [{ code: 2 }, { code: 5 }, { code: 3 }],
    });
    expect(engine.open).toEqual(['/net/r']);
  });

  it.each([1, 6, { kind: 'killed' }, { kind: 'lost', reason: { en: '', ja: '' } }])(
    'does not follow %j',
    (result) => {
      const engine = retried();
      engine.end('/net/a', result);
      engine.passTo('05-10 10:00');
      expect(engine.unit('/net/a').attempts).toHaveLength(1);
    },
  );

  it('ends with an interrupt, as the failure that it was', () => {
    const engine = retried();
    engine.end('/net/a', 2);
    engine.step({ kind: 'interrupt', unit: engine.ref('/net') });
    expect(engine.statuses('/net')).toEqual({ net: 'interrupt', a: 'abnormal', r: 'unexec' });
    expect(engine.unit('/net/a').code).toBe(2);
  });
});

describe('judgment jobs', () => {
  const judged = (keys: string[], macros = {}) => {
    const engine = new TestEngine(
      net('net', 'a>if>z', 'if?then', job('a', 'tho=99'), unit('if', 'jdj', ...keys), ...jobs('then z')),
    );
    engine.register('/net', { macros });
    return engine;
  };
  const number = (test: string, ...keys: string[]) => [`ej=${test}`, 'ejv=?AJS2N?', ...keys];
  const text = (test: string, value?: string) => [
    `ej=${test}`,
    'ejv=?AJS2T?',
    ...(value ? [`ejt="${value}"`] : []),
  ];

  // The predecessor exits 5; AJS2N is 5 and AJS2T is "abc". Each test is true of the first keys and false of the second.
  it.each([
    ...['', 'v'].flatMap((v) => {
      const keys = (test: string, value: number) =>
        v ? number(`v${test}`, `eji=${value}`) : [`ej=${test}`, `ejc=${value}`];
      const range = (test: string, ...ends: string[]) =>
        v ? number(`v${test}`, 'ejs=5', 'ejg=5', ...ends) : [`ej=${test}`, 'ejl=5', 'ejh=5', ...ends];
      return [
        [keys('gt', 4), keys('gt', 5)],
        [keys('ge', 5), keys('ge', 6)],
        [keys('lt', 6), keys('lt', 5)],
        [keys('le', 5), keys('le', 4)],
        [keys('eq', 5), keys('eq', 4)],
        [keys('ne', 4), keys('ne', 5)],
        [range('ri'), range('ro')],
      ];
    }),
    [
      ['ej=ri', 'ejl=4', 'ejh=9', 'ejm=gt'],
      ['ej=ri', 'ejl=5', 'ejh=9', 'ejm=gt'],
    ],
    [
      ['ej=ro', 'ejl=1', 'ejh=5', 'eju=lt'],
      ['ej=ro', 'ejl=1', 'ejh=6', 'eju=lt'],
    ],
    [text('sce', 'abc'), text('sce', 'ab')],
    [text('sne', 'ab'), text('sne', 'abc')],
    [text('spe', 'bc'), text('spe', 'x')],
    [text('spn', 'x'), text('spn', 'bc')],
    [text('snn'), text('snl')],
    [
      ['ej=snl', 'ejv=?AJS2UNSET?'],
      ['ej=snn', 'ejv=?AJS2UNSET?'],
    ],
    [
      ['ej=ef', 'ejf="/f"'],
      ['ej=nf', 'ejf="/f"'],
    ],
  ])('%j holds and %j does not', (holds, fails) => {
    const run = (keys: string[]) => {
      const engine = judged(keys, { AJS2N: '5', AJS2T: 'abc' });
      engine.finish({ a: 5, if: { kind: 'exited', code: 0, file: { exists: true, updated: false } } });
      return engine.statuses('/net');
    };
    expect(run(holds)).toMatchObject({ net: 'normal', if: 'normal', then: 'normal', z: 'normal' });
    expect(run(fails)).toMatchObject({ net: 'normal', if: 'normal-false', then: 'bypass', z: 'normal' });
  });

  it('run the dependent unit before the successor, which its failure blocks', () => {
    const engine = judged(['ej=gt', 'ejc=0']);
    engine.end('/net/a', 1);
    expect(engine.open).toEqual(['/net/then']);
    engine.end('/net/then', 1);
    expect(engine.statuses('/net')).toMatchObject({ net: 'abnormal', z: 'unexec' });
  });

  it("all see the original job's code in a chain", () => {
    const test = (name: string, code: number) => unit(name, 'jdj', 'ej=eq', `ejc=${code}`);
    const engine = running(
      'a>one>two',
      'one?x',
      'two?y',
      job('a', 'tho=9'),
      test('one', 1),
      test('two', 2),
      ...jobs('x y'),
    );
    engine.finish({ a: 2 });
    expect(engine.launched).toEqual(['/net/a', '/net/y']);
  });

  it('do not guess a branch for a value that is not a number', () => {
    const engine = judged(number('vgt', 'eji=0'), { AJS2N: 'many' });
    engine.finish();
    expect(engine.statuses('/net')).toMatchObject({ if: 'abnormal', then: 'unexec', z: 'unexec' });
  });
});

describe('a passing-information job', () => {
  const passing = unit(
    'set',
    'cpj',
    'cty="AJSVAR"',
    'sc="$JP1AJS2_JPOEXEPATH$/jpqpinfoset"',
    'prm=" -o N"',
    'env="AJS2SO_RE_N=n=(.*)"',
  );

  it("reads its predecessor's output, and outranks the registration's value", () => {
    const engine = new TestEngine(net('net', 'a>set>sub', job('a'), passing, net('sub', job('b'))));
    engine.register('/net', { macros: { AJS2N: 'old', AJS2KEPT: 'kept' } });
    const source = engine.dispatch('/net/a').attemptId;
    engine.end('/net/a');
    expect(engine.dispatch('/net/set').task).toMatchObject({
      source,
      extractions: [{ macro: 'AJS2N', pattern: 'n=(.*)' }],
    });
    engine.end('/net/set', { kind: 'exited', code: 0, macros: { AJS2N: 'new' } });
    expect(engine.dispatch('/net/sub/b').task.macros).toEqual({ AJS2N: 'new', AJS2KEPT: 'kept' });
  });

  it("takes on its predecessor's code", () => {
    const engine = running('a>set', job('a', 'tho=9'), passing);
    engine.finish({ a: 3 });
    expect(engine.unit('/net/set')).toMatchObject({ status: 'abnormal', code: 3 });
  });
});
