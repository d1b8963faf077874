/** The members of a listed unit that cost more than reading its state, and are given only when asked for. */
export const SHOWN_DETAILS = [
  'waitsFor',
  'settings',
  'next',
  'connection',
  'wait',
  'outputs',
  'normalEnds',
  'estimate',
  'rerunEstimate',
] as const;
