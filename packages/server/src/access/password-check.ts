import { createHmac, randomBytes } from 'node:crypto';
import { isIPv6 } from 'node:net';
import { type Clock, type Logger, MINUTE_MS, SECOND_MS, YakanError } from '@yakan/core-model';
import { type Database, lockPasswordHash, readPasswordHash } from '@yakan/store';
import { AttemptLimit } from './attempt-limit.ts';
import type { Passwords } from './passwords.ts';

const BY_USER = { burst: 5, intervalMs: MINUTE_MS };
const BY_ADDRESS = { burst: 20, intervalMs: 15 * SECOND_MS };

export interface PasswordAttempt {
  readonly user: string;
  readonly password: string;
  readonly address: string;
}

/** The only place where a password is tried. Neither its answers nor its limits tell whether a user exists. */
export class PasswordCheck {
  private readonly byUser: AttemptLimit;
  private readonly byAddress: AttemptLimit;
  private readonly secret = randomBytes(32);
  /** By user: a keyed digest of the password that last fitted, and the stored hash that it fitted. */
  private readonly proven = new Map<string, { readonly digest: string; readonly hash: string }>();
  private readonly underWay = new Map<string, Promise<string>>();

  constructor(
    private readonly passwords: Passwords,
    private readonly world: {
      readonly db: Database;
      readonly clock: Clock;
      readonly logger: Logger;
      readonly onWrongPassword?: () => void;
    },
  ) {
    this.byUser = new AttemptLimit(world.clock, BY_USER.burst, BY_USER.intervalMs);
    this.byAddress = new AttemptLimit(world.clock, BY_ADDRESS.burst, BY_ADDRESS.intervalMs);
  }

  /** Gives the hash that the password fits. */
  async require({ user, password, address }: PasswordAttempt): Promise<string> {
    const network = networkOf(address);
    this.requireWithinLimits(user, network);
    const counted = [this.byUser.count(user), this.byAddress.count(network)];
    let isWrong = false;
    try {
      const hash = await lockPasswordHash(this.world.db, user);
      if ((await this.passwords.fits(password, hash)) && hash !== undefined) return hash;
      isWrong = true;
      // A name that is no user's may be a password typed into the wrong field.
      this.world.logger.warn({ user: hash && user, address }, 'a sign-in failed');
      this.world.onWrongPassword?.();
      throw wrongPassword();
    } finally {
      if (!isWrong) for (const takeBack of counted) takeBack();
    }
  }

  /**
   * For clients that send their password with every request: it is hashed once, and again when the stored hash
   * has changed. The limits hold for a proven password too, or they would tell a right guess from a wrong one.
   */
  async requireRepeated(attempt: PasswordAttempt): Promise<void> {
    const { user, password, address } = attempt;
    const digest = createHmac('sha256', this.secret)
      .update(JSON.stringify([user, password]))
      .digest('hex');
    // Requests that come together are one attempt, so a busy client does not use up its own burst.
    const key = `${digest} ${address}`;
    const check =
      this.underWay.get(key) ?? this.recall(attempt, digest).finally(() => this.underWay.delete(key));
    this.underWay.set(key, check);
    this.proven.set(user, { digest, hash: await check });
  }

  private async recall(attempt: PasswordAttempt, digest: string): Promise<string> {
    const { user, address } = attempt;
    const known = this.proven.get(user);
    this.requireWithinLimits(user, networkOf(address));
    if (known?.digest === digest && known.hash === (await readPasswordHash(this.world.db, user)))
      return known.hash;
    return this.require(attempt);
  }

  private requireWithinLimits(user: string, network: string): void {
    const waitMs = Math.max(this.byUser.waitMs(user), this.byAddress.waitMs(network));
    if (waitMs > 0) throw tooManyAttempts(Math.ceil(waitMs / SECOND_MS));
  }
}

/** An IPv6 host chooses freely among the addresses of its /64. */
export function networkOf(address: string): string {
  if (!isIPv6(address) || address.includes('.')) return address.replace(/^::ffff:/i, '');
  const [head = [], tail = []] = address.split('::').map((part) => (part === '' ? [] : part.split(':')));
  const zeros = Array.from({ length: 8 - head.length - tail.length }, () => '0');
  return [...head, ...zeros, ...tail].slice(0, 4).join(':');
}

export function wrongPassword(): YakanError {
  return new YakanError('not-authenticated', {
    en: 'The user name or the password is wrong.',
    ja: 'ユーザー名またはパスワードが違います。',
  });
}

function tooManyAttempts(seconds: number): YakanError {
  return new YakanError('too-many-attempts', {
    en: `Too many sign-ins have failed. Try again in ${seconds} s.`,
    ja: `サインインの失敗が続いています。${seconds} 秒後に再実行してください。`,
  });
}
