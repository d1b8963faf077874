import { anEvent } from '../event.fixture.ts';
import { parseActionFile } from './action-files.ts';
import { RuleBook } from './evaluate.ts';
import { eventValues } from './variables.ts';

const withCondition = (condition) => `act a\neid *\ncnd\n${condition}\nend-cnd\ncmd x\nend-act`;

function fired(text, event = anEvent(), zone = 'Asia/Tokyo') {
  const { rules, faults } = parseActionFile('f', text);
  expect(faults).toEqual([]);
  const book = new RuleBook(
    rules.map(({ rule }) => ({ ...rule, key: rule.name, source: 'f' })),
    zone,
  );
  return book.evaluate(event, new Map()).map(({ rule }) => rule.name);
}

describe('a condition', () => {
  it.each([
    ['B.TIME REGEX ^20270501020000$', true],
    ['B.ARRIVEDTIME REGEX ^.{8}(2[2-3]|0[0-5])0001$', true],
    ['B.TIME REGEX ^.{8}(09|1[0-7])', false],
    ['B.TIME BEGIN 202705', true],
    ['B.ID REGEX ^1A$', true],
    ['B.ID REGEX ^0000001A$', true],
    ['B.ID REGEX ^1B$', false],
    ['B.BASIC REGEX ^1A:0%20batch%20500%20.*db01', true],
    ['B.SOURCESEQNO IN 7', true],
    ['E.JP1_SOURCEHOST IN db01', true],
    ['E.@JP1IM_CORRELATE IN 0', true],
    ['E.@JP1IM_DEALT NOTIN 0', false],
    ['E.@JP1IM_SEVERE IN 1', false],
  ])('%s holds: %s', (condition, holds) => {
    expect(fired(withCondition(condition))).toEqual(holds ? ['a'] : []);
  });

  it("sees times in the manager's zone, and a start time as seconds", () => {
    const event = anEvent({ attributes: { START_TIME: '1809104400' } });
    expect(fired(withCondition('B.TIME REGEX ^2027043017'), event, 'UTC')).toEqual(['a']);
    expect(fired(withCondition('E.START_TIME REGEX ^1809104400$'), event)).toEqual(['a']);
  });

  it('takes an error for severe, and prefers the source host that an event states', () => {
    const event = anEvent({ attributes: { SEVERITY: 'Error', JP1_SOURCEHOST: 'web01' } });
    expect(fired(withCondition('E.@JP1IM_SEVERE IN 1\nE.JP1_SOURCEHOST IN web01'), event)).toEqual(['a']);
  });

  it('has the same attributes as the variables', () => {
    const trigger = {
      event: anEvent(),
      parts: [],
      zone: 'UTC',
      managerHost: 'm',
      language: 'en',
      stderr: '',
    };
    expect(eventValues(trigger)).toMatchObject({ 'EV#JP1_SOURCEHOST': 'db01', 'EV#@JP1IM_CORRELATE': '0' });
  });

  it('that no event can meet is warned of', () => {
    const warned = (condition) =>
      parseActionFile('f', withCondition(condition)).warnings.map(({ line }) => line);
    expect(warned('E.@JP1IM_CORRELATE IN 1 2')).toEqual([4]);
    expect(warned('E.@JP1IM_DISPLAY_MESSAGE SUBSTR disk')).toEqual([4]);
    expect(warned('E.@JP1IM_CORRELATE IN 0\nE.@JP1IM_SEVERE IN 1')).toEqual([]);
  });
});

describe('a definition file of version 1 or 2', () => {
  const OLD = String.raw`DESC_VERSION=2
:state_watch=true
# ディスク
+2 $1A:0 /100% of \/var: full/,/batch/,,/---EW---/ A=/x,y/, B=/z/ : u=ops e="/etc/my env" d=$EVHOST dt=30 rt=60 \
clean.sh a:b d=1
& * :two.sh
$4107:`;
  const NEW = `cmn\nsta true\nend-cmn
act action-1\nprm 2\ncmt ディスク\neid 1A:0\ncnd
B.MESSAGE REGEX 100%25%20of%20/var:%20full\nB.BASIC REGEX batch\nE.SEVERITY IN Error Warning
E.A REGEX x,y\nE.B REGEX z\nend-cnd
usr ops\nvar /etc/my env\nhst $EVHOST\ndet 30\nret 60\ncmd clean.sh a:b d=1\nend-act
act\nprm &\neid *\ncmd two.sh\nend-act
act action-2\neid 4107\nend-act`;

  it('means what its conversion means', () => {
    const [old, converted] = [OLD, NEW].map((text) => parseActionFile('f', text));
    expect([old.faults, converted.faults]).toEqual([[], []]);
    expect(old.rules.map(({ rule }) => rule)).toEqual(converted.rules.map(({ rule }) => rule));
    expect(old.rules.map(({ line }) => line)).toEqual([4, 7]);
  });

  it('needs no version line, and does not take a command for the extended ID', () => {
    expect(fired('$1A /sales_[0-9]+/,,,/Warning Error/ : x')).toEqual(['action-1']);
    expect(fired('$1A:date')).toEqual(['action-1']);
    expect(fired('* /nothing/ : x')).toEqual([]);
  });

  it.each([
    ['DESC_VERSION=1\nact a', '2: expected one of these in column 1: $ID, *'],
    ['* /open : x', '1: expected one of these in column 3'],
    ['* /a/ x', '1: expected one of these in column 7'],
    ['* ,,,/Fatal/ : x', '1: /Fatal/ is no list of severities'],
    ['* : d=a d=b x', '1: d= is given twice'],
    ['* : dt=0 x', '1: det: must be from 1 to 3600'],
    ['+10 * : x', '1: prm: must be from 0 to 9'],
    ['* : <RULE>', '1: rul: Yakan has no'],
  ])('reports the fault in %j', (text, fault) => {
    const { faults } = parseActionFile('f', text);
    expect(faults.map(({ line, message }) => `${line}: ${message.en}`)).toEqual([
      expect.stringContaining(fault),
    ]);
  });
});
