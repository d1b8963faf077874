/** Unique for all time, and safe as a file name: letters, digits, `.`, `_` and `-`. */
export type AttemptId = string;
