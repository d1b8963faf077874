export type * from './schemas/watches.ts';

/** Where an agent tells what a watch has missed. */
export const AGENT_LOSS_ROUTE = '/agent/v1/losses';

/** JP1's return codes for event jobs. Those of 20 and more are abnormal ends. */
export const EVENT_CODES = {
  fired: 0,
  messageMatched: 1,
  detailMatched: 2,
  messageDiffered: 3,
  detailDiffered: 4,
  factsTooLarge: 5,
  timedOutNormal: 7,
  timedOutWarning: 12,
  notMet: 16,
  timedOutKilled: 17,
  killed: 18,
  /** Alone, or added to one of the four codes for the message and the detail. */
  abnormal: 20,
  timedOutAbnormal: 25,
  communicationError: 50,
  inaccessible: 55,
  ioError: 64,
  badParameter: 90,
  itemMissing: 91,
} as const;
