import { instant, MINUTE_MS } from '@yakan/core-model';
import { allDay, limitAt } from './bands.ts';
import { chooseMember } from './choose-member.ts';
import { hasWaitedOut } from './host-waits.ts';

describe('limits by time of day', () => {
  const band = (from: number, to: number, maxJobs: number) => ({ from: from * 60, to: to * 60, maxJobs });

  it.each([
    ['all day', allDay(5), { 0: 5, 720: 5, 1439: 5 }],
    ['a band from its start to just before its end', [band(1, 2, 10)], { 59: 0, 60: 10, 119: 10, 120: 0 }],
    ['a band over midnight', [band(22, 6, 3)], { 1319: 0, 1320: 3, 0: 3, 359: 3, 360: 0 }],
    ['a band up to midnight', [band(22, 0, 3)], { 1439: 3, 0: 0 }],
    ['a whole day from any hour', [band(8, 8, 2)], { 479: 2, 480: 2 }],
    ['the later of two that overlap', [band(0, 0, 5), band(9, 17, 0)], { 539: 5, 540: 0, 1020: 5 }],
  ])('takes %s', (_name, bands, limits) => {
    for (const [minute, limit] of Object.entries(limits))
      expect([minute, limitAt(bands, +minute)]).toEqual([minute, limit]);
  });
});

describe('the choice in a group', () => {
  const member = (id: number, priority: number, jobs: number, maxJobs: number) => ({
    id,
    priority,
    jobs,
    maxJobs,
  });

  it.each([
    ['priority before usage', [member(1, 16, 4, 5), member(2, 15, 0, 5)], 1],
    ['a lower priority when the higher is full', [member(1, 16, 5, 5), member(2, 1, 4, 5)], 2],
    ['the lower usage, not the fewer jobs', [member(1, 16, 3, 10), member(2, 16, 1, 2)], 1],
    ['the one added last among equals', [member(1, 16, 1, 2), member(3, 16, 2, 4), member(2, 16, 1, 2)], 3],
    [
      'none that has a limit of 0 or is over its limit',
      [member(1, 16, 0, 0), member(2, 16, 3, 2)],
      undefined,
    ],
  ])('takes %s', (_name, members, id) => {
    expect(chooseMember(members)?.id).toBe(id);
  });
});

describe('waiting for a host', () => {
  it.each([
    ['queued', 0, 0, 9.9, false],
    ['queued', 0, 0, 10, true],
    ['queued', 100, 0, 109, false],
    ['running', 0, 100, 129, false],
    ['running', 0, 100, 130, true],
  ] as const)('a job %s at %d, on a host silent from %d, at %d: %s', (phase, since, silent, now, isOver) => {
    const at = (minutes: number) => instant(minutes * MINUTE_MS);
    expect(hasWaitedOut(phase, at(since), at(silent), at(now))).toBe(isOver);
  });
});
