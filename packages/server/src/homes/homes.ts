import { hostname } from 'node:os';
import { isDeepStrictEqual } from 'node:util';
import { type AttemptId, type Logger, YakanError } from '@yakan/core-model';
import type { ManagerEndpoint } from '@yakan/protocol/client/active-manager.ts';
import { type Database, deleteOwnerSessions, type HomeRow, loadHomes, saveHome } from '@yakan/store';
import { JobTokens } from '../access/job-tokens.ts';
import { hashOf } from '../access/secrets.ts';
import { KeyExchange, type KeyOffer } from '../secrets/key-exchange.ts';
import type { KeyFile } from '../secrets/secrets.ts';

export interface HomesOptions {
  /** Tells this home, and so its agent's spool, from those of the other managers. */
  readonly homeId: string;
  readonly services: readonly string[];
  readonly commandToken: string;
  readonly agentToken: string;
  readonly keyFile: KeyFile;
  readonly logger: Logger;
  /** This is told where the other managers of these services listen, at the start and whenever that changes. */
  readonly onOtherManagers?: (otherManagers: readonly ManagerEndpoint[]) => void;
}

export interface Addresses {
  /** For processes on the same machine. */
  readonly near: ManagerEndpoint;
  /** Absent if it listens on loopback only. */
  readonly far?: ManagerEndpoint;
}

/** Nothing in the record lets a reader of the database pass for the home. */
interface HomeRecord extends Addresses {
  readonly machine: string;
  readonly jobKey: string;
  readonly commandTokenHash: string;
  readonly agentTokenHash: string;
  readonly keys?: KeyOffer;
}

export type WithHomes = Readonly<{ homes: Homes }>;

/**
 * This manager's home and those of the managers that share its scheduler services. They have the database
 * in common, and so trust each other's tokens: the commands, the agent and the jobs of any home are
 * served by whichever manager is active.
 */
export class Homes {
  readonly ownId: string;
  readonly jobTokens: JobTokens;
  private readonly hashes: { readonly commandTokenHash: string; readonly agentTokenHash: string };
  private readonly keyExchange: KeyExchange;
  private addresses?: Addresses;
  private rows: readonly HomeRow<HomeRecord>[] = [];
  /** The homes whose managers have been alive beside this one. The owner of a retired home has no rights here. */
  private readonly met = new Set<string>();
  private otherManagers?: readonly ManagerEndpoint[];

  constructor(private readonly options: HomesOptions) {
    this.ownId = options.homeId;
    this.jobTokens = new JobTokens(options.commandToken);
    this.keyExchange = new KeyExchange(options);
    this.hashes = {
      commandTokenHash: hashOf(options.commandToken),
      agentTokenHash: hashOf(options.agentToken),
    };
  }

  get firstId(): string {
    return this.rows[0]?.id ?? this.ownId;
  }

  /** The host names of all the managers, whether or not they are up. */
  get machines(): string[] {
    return this.rows.map(({ body }) => body.machine);
  }

  get hasOtherManagers(): boolean {
    return this.others().some(({ isPresent }) => isPresent);
  }

  /** The other homes, each with the name of its machine. */
  otherMachines(): { id: string; machine: string }[] {
    return this.others().map(({ id, body }) => ({ id, machine: body.machine }));
  }

  isOwnerToken(hash: string): boolean {
    return (
      hash === this.hashes.commandTokenHash ||
      this.others().some(({ id, body }) => this.met.has(id) && body.commandTokenHash === hash)
    );
  }

  /** The ID of the home whose local agent has this token. */
  withAgentToken(hash: string): string | undefined {
    if (hash === this.hashes.agentTokenHash) return this.ownId;
    return this.others().find(({ body }) => body.agentTokenHash === hash)?.id;
  }

  /** The attempt that a job's token was made for, by any of the managers. */
  attemptOf(token: string): AttemptId | undefined {
    return this.jobTokens.attemptOf(token, () => this.others().map(({ body }) => body.jobKey));
  }

  async publish(db: Database, addresses: Addresses): Promise<void> {
    const before = this.rows.find(({ id }) => id === this.ownId)?.body.commandTokenHash;
    // The owner's console sessions were opened with the token that has been replaced.
    if (before !== undefined && before !== this.hashes.commandTokenHash) await deleteOwnerSessions(db);
    const jobKey = this.jobTokens.publicKey;
    const keys = this.keyExchange.offer;
    const record: HomeRecord = { ...addresses, ...this.hashes, jobKey, keys, machine: hostname() };
    await saveHome(db, this.ownId, this.options.services, record);
    this.addresses = addresses;
  }

  async refresh(db: Database): Promise<void> {
    this.rows = await loadHomes(db, this.options.services);
    // Only live sessions count, so a copy of the database never leads to the managers of the original.
    const present = this.others().filter(({ isPresent }) => isPresent);
    for (const { id } of present) this.met.add(id);
    const otherManagers = present.flatMap(
      ({ body }) => (body.machine === hostname() ? body.near : body.far) ?? [],
    );
    if (!isDeepStrictEqual(otherManagers, this.otherManagers)) this.options.onOtherManagers?.(otherManagers);
    this.otherManagers = otherManagers;
    if (this.addresses && (await this.keyExchange.meet(db))) await this.publish(db, this.addresses);
  }

  /** The agents of two such homes could not be told apart, and would run each other's jobs. */
  requireOwnAgentToken(): void {
    const isTwin = ({ isPresent, body }: HomeRow<HomeRecord>): boolean =>
      isPresent && body.agentTokenHash === this.hashes.agentTokenHash;
    if (!this.others().some(isTwin)) return;
    throw new YakanError(
      'bad-setting',
      {
        en: 'The home of another manager on this database has the same agent-token as this one.',
        ja: 'このデータベースを使用する別のマネージャーのホームに、同じ agent-token があります。',
      },
      {
        en: 'Delete the file agent-token in this home. The next start makes a new one.',
        ja: 'このホームのファイル agent-token を削除してください。次回の起動時に作り直されます。',
      },
    );
  }

  private others(): HomeRow<HomeRecord>[] {
    return this.rows.filter(({ id }) => id !== this.ownId);
  }
}
