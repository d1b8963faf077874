import { wallClock } from '@yakan/scheduler';
import { serviceOperation } from '../operation.ts';
import { clockTime, day, plainText, unitPath } from '../request-parts.ts';

/** Books a switch of `unit` to the definition that `source` has now. */
export const bookRelease = serviceOperation(
  {
    unit: unitPath,
    source: unitPath,
    id: plainText(30),
    comment: plainText(80).optional(),
    date: day,
    time: clockTime.default(0),
  },
  async (call, { unit: path, date, time, ...release }) => {
    await call.change(path, ({ rules }) => ({
      kind: 'book-release',
      path,
      at: wallClock(date, time, rules.zone),
      ...release,
    }));
    return { path };
  },
);
