import type { AttributeKey } from './attributes.ts';
import { anEvent } from './event.fixture.ts';
import { eventFacts } from './facts.ts';
import { type Comparison, compileFilter, type EventFilter } from './matcher.ts';

const when = (key: AttributeKey, comparison: Comparison, ...operands: string[]) => ({
  key,
  comparison,
  operands,
});
const match = (filter: EventFilter) => compileFilter(filter, 'extended').match(anEvent());
const yes = when('B.ID', 'IN', '1a');
const no = when('B.ID', 'IN', '2');

it.each([
  [when('B.ID', 'IN', '5', '0000001A'), true],
  [when('B.ID', 'NOTIN', '5', '1a'), false],
  [when('B.GROUPID', 'IN', '-1'), true],
  [when('B.MESSAGE', 'BEGIN', 'sales'), false],
  [when('B.MESSAGE', 'BEGIN', 'file'), true],
  [when('B.MESSAGE', 'IN', 'file'), false],
  [when('B.MESSAGE', 'SUBSTR', 'x', 'sales'), true],
  [when('B.MESSAGE', 'NOTSUBSTR', 'x', 'sales'), false],
  [when('E.SEVERITY', 'IN', 'warning'), false],
  [when('E.OBJECT_NAME', 'REGEX', '^売.$'), true],
  [when('E.ABSENT', 'REGEX', '.*'), false],
  [when('E.ABSENT', 'NOTIN', 'x'), true],
  [when('B.TIME', 'TRANGE', '2027-05-01T02:00:00+09:00', '2027-04-30T17:00:00Z'), true],
  [when('B.ARRIVEDTIME', 'TRANGE', '2027-05-01T00:00:00+09:00', '2027-05-01T02:00:00+09:00'), false],
])('tests %j', (condition, passes) => {
  expect(match({ include: [[condition]] }) !== undefined).toBe(passes);
});

it('joins conditions with AND and groups with OR, and lets an exclusion win', () => {
  expect(match({ include: [] })).toEqual([]);
  expect(match({ include: [[yes, no]] })).toBeUndefined();
  expect(match({ include: [[no], [yes]] })).toEqual([]);
  expect(match({ include: [[yes]], exclude: [[yes, no], []] })).toEqual([]);
  expect(match({ include: [[yes]], exclude: [[no], [yes]] })).toBeUndefined();
});

it('names the IDs that can pass only when every group does', () => {
  expect(compileFilter({ include: [[yes], [no, yes]] }, 'basic').ids).toEqual([0x1a, 2]);
  expect(compileFilter({ include: [[yes], [when('B.ID', 'NOTIN', '1')]] }, 'basic').ids).toBeUndefined();
});

it('refuses operands that can never match', () => {
  expect(() => match({ include: [[when('B.ID', 'IN', 'xyz')]] })).toThrow('not an event ID');
  expect(() => match({ include: [[when('B.TIME', 'TRANGE', 'today')]] })).toThrow('a start and an end');
});

it('passes on the facts of the event and the parts that its patterns took', () => {
  const parts = match({ include: [[when('B.MESSAGE', 'REGEX', '([a-z]+)_([0-9]+)'), yes]] }) ?? [];
  expect(eventFacts(anEvent(), parts, 'Asia/Tokyo')).toMatchObject({
    EVID: '0000001A:00000000',
    EVDATE: '2027/05/01',
    EVTIME: '02:00:00',
    EVGRP: '',
    EVSEV: 'Warning',
    'EV:OBJECT_NAME': '売上',
    EVENV1: 'sales',
    EVENV2: '0501',
  });
});
