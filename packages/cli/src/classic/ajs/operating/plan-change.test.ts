import { parseArguments } from '../../../arguments/parse-arguments.ts';
import { shellWords } from '../../../arguments/shell-words.ts';
import ajsplan from '../ajsplan.ts';
import { planChangeOf, planWords } from './plan-change.ts';
import { changeScript } from './plan-listing.ts';

function changeOf(line: string) {
  const parsed = parseArguments(ajsplan, [...shellWords(line), '/net']);
  if (parsed === 'help') throw new Error('not a change');
  return planChangeOf(parsed.options as Parameters<typeof planChangeOf>[0], (name) => name);
}

it.each([
  [
    '-d 2027/05/01 -t 25:30 -p -i',
    { start: { kind: 'move', date: '2027-05-01', time: '25:30', replace: true, withNested: true } },
  ],
  ['-t 00:00', { start: { kind: 'move', time: '00:00' } }],
  ['-b -1 -c -30', { start: { kind: 'shift', minutes: -1470 } }],
  ['-q -p', { start: { kind: 'now', replace: true } }],
  ['-p', { start: { kind: 'cancel' } }],
  ['-u -r', { start: { kind: 'undo' }, hold: false }],
  ['-j', { monitoring: 'none' }],
  ['-m M30 -k 2', { monitoring: { until: { kind: 'minutes', minutes: 30 }, count: 2 } }],
  [
    '-m 25:00 -k unlimited',
    { monitoring: { until: { kind: 'time-of-day', minutes: 1500 }, count: 'unlimited' } },
  ],
  ['-h -n 3', { hold: true, priority: 3 }],
  ['-n none -s none -f none', { priority: 'none', startDeadline: 'none', expectedMinutes: 'none' }],
  [
    '-s 06:00 -e U90',
    { startDeadline: { from: 'midnight', minutes: 360 }, endDeadline: { from: 'parent', minutes: 90 } },
  ],
  ['-l n -xw disable -xn /other', { synchronous: false, wait: { target: '/other', enabled: false } }],
])('reads and writes %s', (line, change) => {
  expect(changeOf(line)).toEqual(change);
  expect(planWords(changeOf(line)).join(' ')).toBe(line);
});

it.each([
  ['-R', 'No change was given'],
  ['-j -m M30 -k 1', 'cannot be given'],
  ['-m M30', 'needs -k'],
  ['-q -p -w', 'cannot be given together'],
  ['-i -h', 'needs -d or -t'],
])('refuses %s', (line, why) => {
  expect(() => changeOf(line)).toThrow(why);
});

describe('the script of ajsplanout -c', () => {
  const listed = {
    at: '2027-05-10T09:00:00.000+09:00',
    user: 'sato',
    path: '/net',
    change: { hold: true },
    registrationNumber: null,
    execId: '@A100',
    executionDate: '2027-05-10',
    status: 'time-wait' as const,
    pending: true,
  };
  const lineFor = (change: object) => changeScript({ service: 'S', changes: [{ ...listed, ...change }] })[0];

  it('keeps a name one word, whatever is in it', () => {
    expect(lineFor({ path: "/it's $(x) *" })).toBe(String.raw`ajsplan -F S -h '/it'\''s $(x) *'`);
  });

  it('never starts a jobnet a second time', () => {
    expect(lineFor({ change: { start: { kind: 'now' } } })).toBe('# ajsplan -F S -q /net');
    expect(lineFor({ pending: false, path: '/a\nb' })).toBe(String.raw`# ajsplan -F S -h '/a\u000ab'`);
  });
});
