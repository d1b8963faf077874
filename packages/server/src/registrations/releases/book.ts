import { wallClock, zoneOf } from '@yakan/scheduler';
import { serviceOperation } from '../../operation/operation.ts';
import { clockTime, day, plainText, unitPath } from '../../operation/request-parts.ts';
import { timeZone } from '../../operation/time-zone.ts';

/** Books a switch of `unit` to the definition that `source` has now. */
export const bookRelease = serviceOperation(
  { name: 'releases/book', need: 'edit' },
  {
    unit: unitPath,
    source: unitPath,
    id: plainText(30),
    comment: plainText(80).optional(),
    date: day,
    time: clockTime.default(0),
    /** Of the date and the time. Absent: the registration's. */
    zone: timeZone.optional(),
  },
  async (call, { unit: path, date, time, zone, ...release }) => {
    await call.change(path, (view) => ({
      kind: 'book-release',
      path,
      at: wallClock(date, time, zone ?? zoneOf(view, path)),
      ...release,
    }));
    return { path };
  },
);
