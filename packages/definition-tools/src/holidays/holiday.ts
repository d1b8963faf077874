import type { Day, Message } from '@yakan/core-model';

export interface Holiday {
  readonly day: Day;
  readonly name: string;
}

export interface HolidayList {
  readonly holidays: readonly Holiday[];
  /** What the reader should know of the source, such as the parts that were left out. */
  readonly notes: readonly Message[];
}
