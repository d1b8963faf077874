import { isTimeZone } from '@yakan/core-model';
import { z } from 'zod';
import { inputFault } from './errors.ts';

/** The caller's `TZ`: a name such as `Asia/Tokyo`, or a POSIX rule such as `JST-9`. */
export const timeZone = z
  .string()
  .max(100)
  .refine(
    isTimeZone,
    inputFault((input) => ({
      en: `TZ=${String(input)} is no time zone; expected one such as Asia/Tokyo or JST-9`,
      ja: `TZ=${String(input)} はタイムゾーンではありません。Asia/Tokyo や JST-9 のように指定してください`,
    })),
  );
