import { anEvent } from '../event.fixture.ts';
import { parseActionFile } from './action-files.ts';
import { RuleBook } from './evaluate.ts';
import { CUT_OFF_EVENT_ID } from './loops.ts';

const act = (name, ...lines) => [`act ${name}`, ...lines, 'cmd x', 'end-act\n'].join('\n');

/** Gives a function that sends an event at a second, and says what it fired. The memory goes through JSON, as when stored. */
function sender(text) {
  const { rules, faults } = parseActionFile('f', text);
  expect(faults).toEqual([]);
  const book = new RuleBook(
    rules.map(({ rule }) => ({ ...rule, key: rule.name, source: 'f' })),
    'Asia/Tokyo',
  );
  let stored = '[]';
  return (id, second = 0, more = {}) => {
    const memory = new Map(JSON.parse(stored));
    const firings = book.evaluate(anEvent({ id, arrivedAt: second * 1000, ...more }), memory);
    stored = JSON.stringify([...memory]);
    return firings.map(
      ({ rule, verdict, event, reports, notBefore }) =>
        `${rule.name} ${verdict} ${event.arrivedAt / 1000}${reports ? '!' : ''}${notBefore ? ` at ${notBefore / 1000}` : ''}`,
    );
  };
}

it('gives an event to the first enabled rule of each parameter group that it matches', () => {
  const send = sender(
    act('off', 'eid 1', 'valid false') +
      act('one', 'eid 1') +
      act('any', 'eid *') +
      act('other', 'prm 1', 'eid 1'),
  );
  expect(send(1)).toEqual(['one run 0', 'other run 0']);
  expect(send(2)).toEqual(['any run 0']);
});

it('suppresses from the last action that ran, and passes a suppressed event to no later rule', () => {
  const send = sender(act('a', 'eid 1', 'det 60') + act('later', 'eid 1'));
  expect([0, 59, 60, 61].flatMap((second) => send(1, second))).toEqual([
    'a run 0',
    'a suppressed 59',
    'a run 60',
    'a suppressed 61',
  ]);
});

describe('an AND condition', () => {
  const BOTH = act('a', 'eid 1') + act('', 'prm &', 'eid 2');

  it('runs each part with its own latest event once all have come, and starts afresh', () => {
    const send = sender(BOTH);
    expect([send(2, 1), send(2, 2), send(1, 3), send(1, 4)]).toEqual([[], [], ['a run 3', 'a run 2'], []]);
  });

  it('forgets an event after an hour', () => {
    const send = sender(BOTH);
    expect([send(1, 0), send(2, 3600), send(1, 7199)]).toEqual([[], [], ['a run 7199', 'a run 3600']]);
  });

  it('takes one event for one part', () => {
    const send = sender(act('a', 'eid 1') + act('', 'prm &', 'eid *'));
    expect([send(1, 0), send(1, 1)]).toEqual([[], ['a run 0', 'a run 1']]);
  });
});

describe('a loop', () => {
  const deep = (depth) => ({ attributes: { YAKAN_ACTION_DEPTH: String(depth) } });

  it('is cut off at a depth of 10, and reported once', () => {
    const send = sender(act('a', 'eid *'));
    expect(
      [send(1, 0, deep(9)), send(1, 1, deep(10)), send(CUT_OFF_EVENT_ID, 2, deep(10)), send(1, 3)].flat(),
    ).toEqual(['a run 0', 'a too-deep 1!', 'a too-deep 2', 'a run 3']);
  });

  it('is not a long chain of different steps', () => {
    const send = sender(act('a', 'eid *'));
    const firings = Array.from({ length: 30 }, (_, step) => send(step, step, deep(step))).flat();
    expect(firings.filter((firing) => !firing.includes('run'))).toEqual([]);
  });

  it('is not a flood of different events, which is reported and all run at once', () => {
    const send = sender(act('a', 'eid 1'));
    const firings = Array.from({ length: 400 }, (_, n) => send(1, 0, { message: `file ${n}` })).flat();
    expect(firings.toSpliced(300, 1)).toEqual(Array(399).fill('a run 0'));
    expect(firings[300]).toBe('a run 0!');
  });

  it('that cannot be traced is put off, and cut off if its event paused with it', () => {
    const send = sender(act('a', 'eid 1'));
    const burst = (second, length) => Array.from({ length }, () => send(1, second)).flat();
    expect(burst(0, 301).slice(299)).toEqual(['a run 0', 'a run 0! at 600']);
    expect(burst(601, 301).slice(299)).toEqual(['a run 601', 'a too-often 601!']);
  });

  it('is not a burst of one event that comes every ten minutes', () => {
    const send = sender(act('a', 'eid 1'));
    const firings = [0, 601, 1202].flatMap((second) =>
      Array.from({ length: 320 }, () => send(1, second)).flat(),
    );
    expect(firings.filter((firing) => firing.startsWith('a run'))).toHaveLength(960);
  });

  it('is still told to a webhook', () => {
    const action = { type: 'restapi', params: { url: 'http://127.0.0.1/' } };
    const send = sender(JSON.stringify({ actions: [{ label: 'a', conditions: [], action }] }));
    expect(send(CUT_OFF_EVENT_ID, 0, deep(10))).toEqual(['a run 0']);
  });
});
