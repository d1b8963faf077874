import { isIPv6 } from 'node:net';
import { type Clock, type Logger, MINUTE_MS, SECOND_MS, YakanError } from '@yakan/core-model';
import { type Database, lockPasswordHash } from '@yakan/store';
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

  constructor(
    private readonly passwords: Passwords,
    private readonly world: { readonly db: Database; readonly clock: Clock; readonly logger: Logger },
  ) {
    this.byUser = new AttemptLimit(world.clock, BY_USER.burst, BY_USER.intervalMs);
    this.byAddress = new AttemptLimit(world.clock, BY_ADDRESS.burst, BY_ADDRESS.intervalMs);
  }

  /** Gives the hash that the password fits. */
  async require({ user, password, address }: PasswordAttempt): Promise<string> {
    const network = networkOf(address);
    const waitMs = Math.max(this.byUser.waitMs(user), this.byAddress.waitMs(network));
    if (waitMs > 0) throw tooManyAttempts(Math.ceil(waitMs / SECOND_MS));

    const counted = [this.byUser.count(user), this.byAddress.count(network)];
    let isWrong = false;
    try {
      const hash = await lockPasswordHash(this.world.db, user);
      if ((await this.passwords.fits(password, hash)) && hash !== undefined) return hash;
      isWrong = true;
      // A name that is no user's may be a password typed into the wrong field.
      this.world.logger.warn({ user: hash && user, address }, 'a sign-in failed');
      throw wrongPassword();
    } finally {
      if (!isWrong) for (const takeBack of counted) takeBack();
    }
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
