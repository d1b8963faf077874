import {
  existingDay,
  isUserEventId,
  type MailRecipient,
  type NextPowerOn,
  verbatim,
} from '@yakan/core-model';
import { readLabelledText } from './event-values.ts';
import { A_LEAP_YEAR, clockTime } from './time-values.ts';
import { choice, HEXADECIMAL, oneOf, refine, type KeySyntax } from './value-syntax.ts';

export const USER_EVENT_ID: KeySyntax<number> = {
  ...refine(HEXADECIMAL, (id) => (isUserEventId(id) ? id : undefined)),
  expected: {
    en: 'hexadecimal, 0 to 1FFF or 7FFF8000 to 7FFFFFFF',
    ja: '16 進数の 0～1FFF または 7FFF8000～7FFFFFFF',
  },
};

const RECIPIENT_FIELD = oneOf('to', 'cc', 'bcc');

export const RECIPIENT: KeySyntax<MailRecipient> = {
  expected: verbatim('to:"address" | cc:"address" | bcc:"address"'),
  example: 'to:"ops@example.com"',
  parse: (value) => {
    const parts = readLabelledText(value);
    const field = RECIPIENT_FIELD.parse(parts?.name.toLowerCase() ?? '');
    return parts && field && { field, address: parts.value };
  },
};

const UNTIMED_POWER_ON = choice({ n: 'none', a: 'as-set' });
const TIME_OF_DAY = clockTime(23);

export const NEXT_POWER_ON: KeySyntax<NextPowerOn> = {
  expected: verbatim('n | a | c:[mm/dd.]hh:mm'),
  example: 'c:04/01.06:00',
  parse: (value) => {
    const kind = UNTIMED_POWER_ON.parse(value);
    if (kind) return { kind };
    const [, month, day, clock = ''] = /^c:(?:(\d\d?)\/(\d\d?)\.)?(.*)$/.exec(value) ?? [];
    const time = TIME_OF_DAY.parse(clock);
    if (time === undefined) return undefined;
    if (month === undefined || day === undefined) return { kind: 'at', time };
    const exists = existingDay(A_LEAP_YEAR, +month, +day) !== undefined;
    return exists ? { kind: 'at', month: +month, day: +day, time } : undefined;
  },
};
