import { createHmac } from 'node:crypto';
import type { AttemptId } from '@yakan/core-model';
import { hashOf } from '../agents/directory/secrets.ts';

const PREFIX = 'job:';

/**
 * The credential of one attempt of a job. It is worked out from the home's token whenever it is needed, so
 * the manager stores nothing, and after a restart it still recognises those that it gave out.
 */
export function jobToken(homeToken: string, attemptId: AttemptId): string {
  const name = PREFIX + attemptId;
  return `${name}:${createHmac('sha256', homeToken).update(name).digest('base64url')}`;
}

/** The attempt that a token was made for. Whether that is still open is another question. */
export function attemptOf(homeToken: string, token: string): AttemptId | undefined {
  if (!token.startsWith(PREFIX)) return undefined;
  const attemptId = token.slice(PREFIX.length, token.lastIndexOf(':'));
  return hashOf(token) === hashOf(jobToken(homeToken, attemptId)) ? attemptId : undefined;
}
