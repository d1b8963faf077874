import {
  databaseFull,
  type ErrorCode,
  errorText,
  joinMessages,
  type Message,
  pathAndCauseOf,
  SQL_DISK_FULL,
  systemErrorCode,
  verbatim,
  YakanError,
} from '@yakan/core-model';
import { z } from 'zod';

export interface ErrorBody {
  readonly code: ErrorCode;
  readonly message: string;
  readonly text: Message;
  readonly hint?: Message;
}

export const HTTP_STATUSES: Record<ErrorCode, number> = {
  'bad-argument': 400,
  'bad-definition': 400,
  'bad-file': 400,
  'bad-setting': 400,
  'wrong-unit-type': 400,
  'not-authenticated': 401,
  'not-permitted': 403,
  'user-not-found': 404,
  'token-not-found': 404,
  'key-not-found': 409,
  'unit-not-found': 404,
  'run-not-found': 404,
  'service-not-found': 404,
  'agent-not-found': 404,
  'queue-not-found': 404,
  'job-not-found': 404,
  'output-not-found': 404,
  'action-not-found': 404,
  'agent-exists': 409,
  'queue-exists': 409,
  'unit-exists': 409,
  'alert-not-found': 404,
  'alert-exists': 409,
  'trap-not-found': 404,
  'trap-exists': 409,
  'already-registered': 409,
  'not-registered': 409,
  'wrong-state': 409,
  'stale-version': 409,
  'user-exists': 409,
  'limit-exceeded': 413,
  'too-many-attempts': 429,
  'port-in-use': 500,
  'schema-too-new': 500,
  internal: 500,
  'not-running': 503,
  'connection-lost': 503,
  'database-unavailable': 503,
  'database-full': 507,
};

export function errorBody({ code, message, text, hint }: YakanError): ErrorBody {
  return { code, message, text, hint };
}

export function toYakanError(error: unknown): YakanError {
  if (error instanceof YakanError) return error;
  const cause = errorText(error);
  if (systemErrorCode(error) === SQL_DISK_FULL) return databaseFull(verbatim(cause));
  // Fastify marks what it refuses in a request itself, such as broken JSON.
  const status =
    typeof error === 'object' && error !== null && 'statusCode' in error ? Number(error.statusCode) : 500;
  if (status < 500)
    return new YakanError(status === 413 ? 'limit-exceeded' : 'bad-argument', verbatim(cause));
  return new YakanError(
    'internal',
    joinMessages(
      [
        { en: 'Internal error in the manager', ja: 'マネージャーで内部エラーが発生しました' },
        pathAndCauseOf(error),
      ],
      verbatim(': '),
    ),
    { en: "The manager's log has the details.", ja: '詳細はマネージャーのログを参照してください。' },
  );
}

/** The words of one of our own checks, for `regex`, `refine` and the like. zod keeps one message, so the Japanese goes beside it. */
export function fault(en: string, ja: string): ReturnType<typeof inputFault> {
  return inputFault(() => ({ en, ja }));
}

/** The same as `fault`, for words that quote what was given. */
export function inputFault(wordsFor: (input: unknown) => Message): {
  error: (issue: { input?: unknown }) => string;
} {
  return {
    error(issue) {
      const { en, ja } = wordsFor(issue.input);
      Object.assign(issue, { params: { ja } });
      return en;
    },
  };
}

/** The same as `fault`, for `addIssue` in a transform. */
export function faultIssue(
  en: string,
  ja: string,
): { code: 'custom'; message: string; params: { ja: string } } {
  return { code: 'custom', message: en, params: { ja } };
}

export function parseRequest<T>(schema: z.ZodType<T>, body: unknown): T {
  const result = schema.safeParse(body, { reportInput: true });
  if (result.success) return result.data;
  const faults = (whole: string, wordsOf: (issue: z.core.$ZodIssue) => string): string =>
    result.error.issues.map((issue) => `${issue.path.join('.') || whole}: ${wordsOf(issue)}`).join('; ');
  throw new YakanError('bad-argument', {
    en: `The request is not valid. ${faults('request', ({ message }) => message)}`,
    ja: `要求が不正です。${faults('要求', inJapanese)}`,
  });
}

function inJapanese(issue: z.core.$ZodIssue): string {
  const own: unknown = 'params' in issue ? issue.params?.['ja'] : undefined;
  const words = own ?? z.locales.ja().localeError(issue as z.core.$ZodRawIssue);
  return typeof words === 'string' ? words : issue.message;
}
