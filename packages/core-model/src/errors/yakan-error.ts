import type { Message } from './message.ts';

/** Stable names for what went wrong. Programs may match them, so they are never renamed. */
export type ErrorCode =
  | 'bad-argument'
  | 'bad-definition'
  | 'bad-file'
  | 'bad-setting'
  | 'unit-not-found'
  | 'unit-exists'
  | 'run-not-found'
  | 'service-not-found'
  | 'agent-not-found'
  | 'agent-exists'
  | 'queue-not-found'
  | 'queue-exists'
  | 'job-not-found'
  | 'output-not-found'
  | 'action-not-found'
  | 'alert-not-found'
  | 'alert-exists'
  | 'trap-not-found'
  | 'trap-exists'
  | 'already-registered'
  | 'not-registered'
  | 'wrong-state'
  | 'stale-version'
  | 'wrong-unit-type'
  | 'limit-exceeded'
  | 'not-authenticated'
  | 'not-permitted'
  | 'too-many-attempts'
  | 'user-not-found'
  | 'user-exists'
  | 'token-not-found'
  | 'key-not-found'
  | 'not-running'
  | 'connection-lost'
  | 'port-in-use'
  | 'database-unavailable'
  | 'database-full'
  | 'schema-too-new'
  | 'internal';

/** What a failure is about. Code decides by these and by the error's code, never by its words. */
export interface ErrorFacts {
  /** The key of the definition, such as `sc`. */
  readonly key?: string;
  readonly path?: string;
  /** What was refused, when that is not a file. */
  readonly value?: string;
  /** The system's reason, such as `EACCES`. */
  readonly errno?: string;
}

/** A failure that a user can act on. It is printed as its message and hint, never as a stack trace. */
export class YakanError extends Error {
  override readonly name = 'YakanError';

  constructor(
    readonly code: ErrorCode,
    readonly text: Message,
    readonly hint?: Message,
    readonly facts: ErrorFacts = {},
  ) {
    super(text.en);
  }
}

export function errorText(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error
    ? String(error.message)
    : String(error);
}

/** The `code` of an error from Node or PostgreSQL, such as `ENOENT`. */
export function systemErrorCode(error: unknown): string | undefined {
  return typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : undefined;
}

/** Of whatever was thrown. */
export function factsOf(error: unknown): ErrorFacts {
  return error instanceof YakanError ? error.facts : { errno: systemErrorCode(error) };
}
