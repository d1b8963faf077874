import { jest } from '@jest/globals';
import { DAY_MS, instant } from '@yakan/core-model';
import { systemClock } from './system-clock.ts';

describe('the system clock', () => {
  let woken: string[];
  const wakeIn = (ms: number, name: string) =>
    systemClock.wakeAt(instant(Date.now() + ms), () => woken.push(name));

  beforeEach(() => {
    woken = [];
    jest.useFakeTimers();
  });
  afterEach(() => jest.useRealTimers());

  it('wakes each sleeper on time, with one timer, and then keeps none', () => {
    wakeIn(2500, 'late');
    wakeIn(30, 'soon');
    wakeIn(20, 'cancelled')();
    expect(jest.getTimerCount()).toBe(1);
    jest.advanceTimersByTime(30);
    expect(woken).toEqual(['soon']);
    jest.advanceTimersByTime(2469);
    expect(woken).toEqual(['soon']);
    jest.advanceTimersByTime(1);
    expect(woken).toEqual(['soon', 'late']);
    expect(jest.getTimerCount()).toBe(0);
  });

  it('waits longer than a timer can, and follows a jump forward', () => {
    wakeIn(41 * DAY_MS, 'second');
    wakeIn(40 * DAY_MS, 'first');
    jest.advanceTimersByTime(5000);
    expect(woken).toEqual([]);
    jest.setSystemTime(Date.now() + 50 * DAY_MS);
    jest.advanceTimersByTime(1000);
    expect(woken).toEqual(['first', 'second']);
  });

  it('follows a jump back', () => {
    wakeIn(500, 'before');
    jest.setSystemTime(Date.now() - 60_000);
    wakeIn(100, 'after');
    jest.advanceTimersByTime(60_499);
    expect(woken).toEqual(['after']);
    jest.advanceTimersByTime(1);
    expect(woken).toEqual(['after', 'before']);
  });
});
