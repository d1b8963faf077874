import { createPublicKey, diffieHellman, generateKeyPairSync } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Logger } from '@yakan/core-model';
import { type Database, loadHomes } from '@yakan/store';
import { type Encrypted, type KeyFile, keyIdOf, Secrets } from './secrets.ts';

/** What a manager tells the others through the database. */
export interface KeyOffer {
  /** X25519, as PEM. Its private half ends with the process, so a backup of an offer is of no use. */
  readonly publicKey: string;
  readonly keyIds: readonly string[];
  /** Its keys, by the ID of each home that lacks one of them. */
  readonly handed: Readonly<Record<string, Encrypted<string[]>>>;
}

/**
 * Managers that run side by side on one database hand each other their keys, so a standby can read every
 * secret when it takes over. They trust whoever can write to the database already.
 */
export class KeyExchange {
  offer: KeyOffer;
  private readonly pair = generateKeyPairSync('x25519');
  private hasWarned = false;

  constructor(
    private readonly options: { readonly homeId: string; readonly keyFile: KeyFile; readonly logger: Logger },
  ) {
    const publicKey = this.pair.publicKey.export({ format: 'pem', type: 'spki' }).toString();
    this.offer = { publicKey, keyIds: options.keyFile.read().map(keyIdOf), handed: {} };
  }

  /** Takes what was handed to this home, and says whether its own offer is to be published again. */
  async meet(db: Database): Promise<boolean> {
    const { homeId, logger } = this.options;
    const homes = await loadHomes<{ keys?: KeyOffer }>(db);
    if (homes.length < 2) return false;
    const own = homes.findIndex(({ id }) => id === homeId);
    try {
      for (const [index, { body }] of homes.entries()) if (body.keys) this.take(body.keys, index < own);
      const present = homes.filter(({ id, isPresent }) => isPresent && id !== homeId);
      this.hand(present.flatMap(({ id, body }) => (body.keys ? [[id, body.keys] as const] : [])));
      this.hasWarned = false;
    } catch (err) {
      // The heartbeat calls this, and must go on.
      if (!this.hasWarned) logger.error({ err }, 'cannot exchange secret keys with the other managers');
      this.hasWarned = true;
    }
    return !isDeepStrictEqual(homes[own]?.body.keys, this.offer);
  }

  /** The keys of an older home go first, so that all encrypt with the one of which a copy was kept. */
  private take({ publicKey, handed }: KeyOffer, isOlder: boolean): void {
    const { homeId, keyFile } = this.options;
    const secret = handed[homeId];
    if (secret === undefined) return;
    const channel = this.channelTo(publicKey);
    if (!channel.hasKeyFor(secret)) return;
    const own = keyFile.read();
    const gained = channel
      .decrypt(secret)
      .map((key) => Buffer.from(key, 'base64'))
      .filter((key) => !own.some((each) => each.equals(key)));
    if (gained.length > 0) keyFile.write(isOlder ? [...gained, ...own] : [...own, ...gained]);
  }

  private hand(others: readonly (readonly [homeId: string, KeyOffer])[]): void {
    const keys = this.options.keyFile.read();
    const keyIds = keys.map(keyIdOf);
    const texts = keys.map((key) => key.toString('base64'));
    const handed = others
      .filter(([, theirs]) => keyIds.some((id) => !theirs.keyIds.includes(id)))
      .map(([homeId, { publicKey }]) => [homeId, this.channelTo(publicKey).encrypt(texts)] as const);
    this.offer = { ...this.offer, keyIds, handed: Object.fromEntries(handed) };
  }

  private channelTo(publicKey: string): Secrets {
    const key = diffieHellman({ privateKey: this.pair.privateKey, publicKey: createPublicKey(publicKey) });
    return new Secrets({ path: 'the key exchange', read: () => [key] });
  }
}
