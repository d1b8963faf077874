import { randomBytes } from 'node:crypto';
import { addMinutes, type Clock, type Grant, type Logger, MINUTE_MS, YakanError } from '@yakan/core-model';
import {
  type Database,
  insertAudit,
  insertToken,
  listUsers,
  lockPasswordHash,
  type StoredToken,
} from '@yakan/store';
import type { Audit } from '../loop/scheduler-service.ts';
import { type PasswordAttempt, PasswordCheck, wrongPassword } from './password-check.ts';
import { Passwords } from './passwords.ts';
import { hashOf, newSecret } from './secrets.ts';

export interface UsersOptions {
  readonly db: Database;
  readonly clock: Clock;
  readonly logger: Logger;
  /** The first is the scheduler service in whose audit trail the changes appear. */
  readonly services: readonly string[];
  readonly onWrongPassword?: () => void;
}

/** Lets secret scanners, and the manager, tell a user's token from any other text. */
export const USER_TOKEN_PREFIX = 'yakan_';

export type NewToken = Omit<StoredToken, 'id' | 'createdAt'>;
export type IssuedToken = StoredToken & { readonly token: string };

export type WithUsers = Readonly<{ users: Users }>;

/** The JP1 users. Every change goes through here, and commits together with its audit record. */
export class Users {
  readonly passwords = new Passwords();
  readonly passwordCheck: PasswordCheck;
  private remembered?: { readonly at: number; readonly grants: Promise<Map<string, readonly Grant[]>> };

  constructor(private readonly options: UsersOptions) {
    this.passwordCheck = new PasswordCheck(this.passwords, options);
  }

  async change<T>(audit: Audit, work: (tx: Database) => Promise<T>): Promise<T> {
    const { db, clock, services } = this.options;
    try {
      return await db.transaction().execute(async (tx) => {
        const result = await work(tx);
        await insertAudit(tx, { ...audit, service: services[0] ?? '', at: clock.now() });
        return result;
      });
    } finally {
      this.remembered = undefined;
    }
  }

  /** Changes a user who exists, and whose password hash `work` is shown. */
  changeUser<T>(audit: Audit, name: string, work: (tx: Database, hash: string) => Promise<T>): Promise<T> {
    return this.change(audit, async (tx) => {
      const hash = await lockPasswordHash(tx, name);
      if (hash === undefined) throw userNotFound(name);
      return work(tx, hash);
    });
  }

  /** `confirm` may still refuse, with the user locked. The secret is in the answer and nowhere else. */
  issueToken(
    by: Omit<Audit, 'details'>,
    asked: NewToken,
    confirm?: (hash: string) => void,
  ): Promise<IssuedToken> {
    const stored = { ...asked, id: randomBytes(6).toString('hex'), createdAt: this.options.clock.now() };
    const token = USER_TOKEN_PREFIX + newSecret();
    const details = { user: asked.user, id: stored.id, label: asked.label };
    return this.changeUser({ ...by, details }, asked.user, async (tx, hash) => {
      confirm?.(hash);
      await insertToken(tx, stored, hashOf(token));
      return { ...stored, token };
    });
  }

  /** Exchanges a password for a token that expires. */
  async signIn(
    attempt: PasswordAttempt,
    operation: string,
    minutes: number,
    label?: string,
  ): Promise<IssuedToken> {
    const { user } = attempt;
    const checked = await this.passwordCheck.require(attempt);
    const expiresAt = addMinutes(this.options.clock.now(), minutes);
    return this.issueToken({ user, operation }, { user, label, fromSignIn: true, expiresAt }, (present) => {
      if (present !== checked) throw wrongPassword();
    });
  }

  async grantsOf(name: string): Promise<readonly Grant[] | undefined> {
    return (await listUsers(this.options.db, name))[0]?.grants;
  }

  /**
   * The same from memory, for the service owner, whose requests must not wait for the database. A change
   * through another manager shows within a minute, which harms nobody: the owner only chooses to have less.
   */
  async rememberedGrantsOf(name: string): Promise<readonly Grant[] | undefined> {
    const now = this.options.clock.now();
    if (!this.remembered || Math.abs(now - this.remembered.at) > MINUTE_MS) {
      const grants = listUsers(this.options.db).then(
        (all) => new Map(all.map((user) => [user.name, user.grants])),
      );
      this.remembered = { at: now, grants };
      grants.catch(() => (this.remembered = undefined));
    }
    return (await this.remembered.grants).get(name);
  }
}

function userNotFound(name: string): YakanError {
  return new YakanError(
    'user-not-found',
    { en: `There is no user ${name}.`, ja: `ユーザー ${name} は存在しません。` },
    { en: '`yakan user list` shows the users.', ja: 'ユーザーは `yakan user list` で確認できます。' },
  );
}
