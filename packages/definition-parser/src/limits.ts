/** Byte counts of names and texts are those of Shift_JIS, whatever the file's encoding. */
export const DEFINITION_LIMITS = {
  fileBytes: 128 * 1024 * 1024,
  /** In one file. With `findings`, they bound the memory that short statements could otherwise take. */
  units: 250_000,
  parameters: 2_500_000,
  /** Errors and warnings of the checks together. */
  findings: 250_000,
  /** Job groups and jobnets inside each other, counted from `/`. */
  levels: 30,
  /** Open braces at which the reading of a file stops. */
  nesting: 64,
  /** Errors in the syntax of one file, after which it is evidently not a definition. */
  syntaxErrors: 1000,
  nameBytes: 30,
  fullNameBytes: 930,
  jobnetChildren: 10_000,
  startConditionEvents: 32,
  scheduleRules: 144,
  firstYear: 1994,
  lastYear: 2999,
} as const;
