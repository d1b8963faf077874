import fc from 'fast-check';
import { DateTime } from 'luxon';
import { instant } from './instant.ts';
import { formatInstant, formatWallTime } from './zone.ts';

describe('formatInstant', () => {
  it('agrees with luxon', () => {
    const zones = fc.constantFrom('UTC', 'Asia/Tokyo', 'America/St_Johns', 'Asia/Kathmandu', 'Europe/London');
    fc.assert(
      fc.property(fc.integer({ min: 0, max: Date.UTC(2100, 0) }), zones, (at, zone) => {
        const expected = DateTime.fromMillis(at, { zone }).toFormat("yyyy-MM-dd'T'HH:mm:ss.SSSZZ");
        expect(formatInstant(instant(at), zone)).toBe(expected);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it('has a short form for people', () => {
    expect(formatWallTime(instant(Date.UTC(2027, 3, 30, 17)), 'Asia/Tokyo')).toBe('2027-05-01 02:00:00');
  });
});
