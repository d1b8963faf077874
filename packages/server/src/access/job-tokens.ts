import { createHmac, createPrivateKey, createPublicKey, type KeyObject, sign, verify } from 'node:crypto';
import type { AttemptId } from '@yakan/core-model';
import type { Assignment } from '@yakan/protocol/agent/protocol.ts';

const PREFIX = 'job:';
/** With 32 bytes of seed after it, this is an Ed25519 private key in PKCS #8 (RFC 8410). */
const ED25519_HEADER = Buffer.from('302e020100300506032b657004220420', 'hex');

/**
 * The credential of one attempt of a job. It is signed with a key that is worked out from the home's token, so
 * the manager stores no secret, and after a restart or a takeover those that were given out are still recognised.
 */
export class JobTokens {
  /** PEM. */
  readonly publicKey: string;
  private readonly privateKey: KeyObject;

  constructor(homeToken: string) {
    const key = Buffer.concat([
      ED25519_HEADER,
      createHmac('sha256', homeToken).update('job-signing-key').digest(),
    ]);
    this.privateKey = createPrivateKey({ key, format: 'der', type: 'pkcs8' });
    this.publicKey = createPublicKey(this.privateKey).export({ format: 'pem', type: 'spki' }).toString();
  }

  /** The token is added as the task leaves for its host, so the task that the database keeps has none. */
  addTo(assignment: Assignment): Assignment {
    const { attemptId, task } = assignment;
    if (task.kind !== 'process') return assignment;
    const name = PREFIX + attemptId;
    const token = `${name}:${sign(null, Buffer.from(name), this.privateKey).toString('base64url')}`;
    return { ...assignment, task: { ...task, variables: { ...task.variables, YAKAN_JOB_TOKEN: token } } };
  }

  /** The attempt that a token was made for. Whether that is still open is another question. */
  attemptOf(token: string, otherKeys: () => readonly string[]): AttemptId | undefined {
    if (!token.startsWith(PREFIX)) return undefined;
    const name = token.slice(0, token.lastIndexOf(':'));
    const proof = token.slice(name.length + 1);
    const signature = Buffer.from(proof, 'base64url');
    const isSigned = (key: string): boolean => verify(null, Buffer.from(name), key, signature);
    const isGenuine =
      signature.toString('base64url') === proof && [this.publicKey, ...otherKeys()].some(isSigned);
    return isGenuine ? name.slice(PREFIX.length) : undefined;
  }
}
