import { type Status, statusClass, type StatusClass } from '@yakan/core-model';

/** The jobnet could not be run, or could not be followed to its end. */
export const NO_RESULT_EXIT_CODE = 3;

const EXIT_CODES: Record<StatusClass, number> = {
  normal: 0,
  warning: 1,
  abnormal: 2,
  'not-run': 2,
  waiting: NO_RESULT_EXIT_CODE,
  running: NO_RESULT_EXIT_CODE,
};

/** The exit code of a command that answers with a unit's result. */
export function resultCode(status: Status): number {
  return EXIT_CODES[statusClass(status)];
}
