import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { YakanError } from '@yakan/core-model';
import PQueue from 'p-queue';

interface Cost {
  /** The base-2 logarithm of N. */
  readonly ln: number;
  readonly r: number;
  readonly p: number;
}

/** 32 MiB a hash. Each hash records its own cost, so raising this locks nobody out. */
const COST: Cost = { ln: 15, r: 8, p: 3 };
const SALT_BYTES = 16;
const KEY_BYTES = 32;

/** Node's thread pool has four threads, and reading files needs some of them. */
const HASHES_AT_ONCE = 2;
const MOST_WAITING = 50;

const STORED = /^\$scrypt\$ln=(\d+),r=(\d+),p=(\d+)\$([\w-]+)\$([\w-]+)$/;

/** Takes as long to try as a real hash, and fits no password. */
const NOBODYS_HASH = formatHash(COST, randomBytes(SALT_BYTES), randomBytes(KEY_BYTES));

export class Passwords {
  private readonly queue = new PQueue({ concurrency: HASHES_AT_ONCE });

  async hash(password: string): Promise<string> {
    const salt = randomBytes(SALT_BYTES);
    return formatHash(COST, salt, await this.derive(password, salt, COST, KEY_BYTES));
  }

  /** The work is the same for a user who does not exist. */
  async fits(password: string, hash = NOBODYS_HASH): Promise<boolean> {
    const [, ln, r, p, salt, key] = STORED.exec(hash) ?? [];
    if (salt === undefined || key === undefined) return false;
    const cost = { ln: Number(ln), r: Number(r), p: Number(p) };
    const expected = Buffer.from(key, 'base64url');
    const derived = await this.derive(password, Buffer.from(salt, 'base64url'), cost, expected.length);
    return timingSafeEqual(derived, expected);
  }

  private derive(password: string, salt: Buffer, { ln, r, p }: Cost, bytes: number): Promise<Buffer> {
    if (this.queue.size >= MOST_WAITING) throw busy();
    const options = { N: 2 ** ln, r, p, maxmem: 256 * 2 ** ln * r };
    return this.queue.add(
      () =>
        new Promise<Buffer>((resolve, reject) => {
          // Keyboards and systems differ in whether が is one code point or two.
          scrypt(password.normalize('NFC'), salt, bytes, options, (error, key) =>
            error ? reject(error) : resolve(key),
          );
        }),
    );
  }
}

function formatHash({ ln, r, p }: Cost, salt: Buffer, key: Buffer): string {
  return `$scrypt$ln=${ln},r=${r},p=${p}$${salt.toString('base64url')}$${key.toString('base64url')}`;
}

function busy(): YakanError {
  return new YakanError('too-many-attempts', {
    en: 'The manager is checking too many passwords. Try again in a moment.',
    ja: 'パスワードの照合が混み合っています。しばらくしてから再実行してください。',
  });
}
