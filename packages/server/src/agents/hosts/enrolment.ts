import { randomBytes, X509Certificate } from 'node:crypto';
import { addMinutes, type Clock, type Instant, isOwnHost, YakanError } from '@yakan/core-model';
import { certificateFingerprint, formatJoinToken } from '@yakan/protocol/agent/join-token.ts';
import type { JoinRequest, JoinResponse } from '@yakan/protocol/agent/protocol.ts';
import { hashOf, newSecret } from '../../access/secrets.ts';
import type { Audit } from '../../loop/scheduler-service.ts';
import type { AgentDirectory } from '../directory/agent-directory.ts';
import { invite, invitedHost, join, notAccepted } from '../directory/edit-hosts.ts';
import { forgetMembers, joinPool, openPool, poolWith } from '../directory/edit-pools.ts';

const LONGEST_LABEL = 63;

export interface EnrolmentOptions {
  readonly directory: AgentDirectory;
  readonly clock: Clock;
  readonly hostName: string;
  /** PEM. */
  readonly certificate?: string;
}

/** How a host gets its credential: by handing in a token that works once, or that of a pool. */
export class Enrolment {
  constructor(private readonly options: EnrolmentOptions) {}

  async invite(host: string, minutes: number, audit: Audit): Promise<{ token: string; expiresAt: Instant }> {
    const { directory, clock, hostName } = this.options;
    if (isOwnHost(host, hostName)) throw ownHost(host);
    const secret = newSecret();
    const expiresAt = addMinutes(clock.now(), minutes);
    await directory.change(audit, (current) => invite(current, host, { hash: hashOf(secret), expiresAt }));
    return { token: this.tokenWith(secret), expiresAt };
  }

  async openPool(pool: string, maxJobs: number | undefined, audit: Audit): Promise<string> {
    const { directory, hostName } = this.options;
    if (isOwnHost(pool, hostName)) throw ownHost(pool);
    const secret = newSecret();
    await directory.change(audit, (current) => openPool(current, pool, hashOf(secret), maxJobs));
    return this.tokenWith(secret);
  }

  isInvitation(secret: string): boolean {
    return (this.hostInvitedBy(secret) ?? this.poolOpenedBy(secret)) !== undefined;
  }

  async join(secret: string, { machine }: JoinRequest): Promise<JoinResponse> {
    const { directory, clock } = this.options;
    const pool = this.poolOpenedBy(secret);
    const host = pool === undefined ? this.hostInvitedBy(secret) : memberName(pool, machine);
    if (host === undefined) throw notAccepted();
    const credential = newSecret();
    const [tokenHash, credentialHash] = [hashOf(secret), hashOf(credential)];
    await directory.change({ user: host, operation: 'hosts/join', details: { host, pool } }, (current) =>
      pool === undefined
        ? join(current, tokenHash, credentialHash, clock.now())
        : joinPool(current, tokenHash, { name: host, credentialHash, joinedAt: clock.now() }),
    );
    return { host, credential };
  }

  async leave(host: string): Promise<void> {
    const { directory, clock } = this.options;
    if (directory.current.hosts.get(host)?.pool === undefined) throw notInPool(host);
    await directory.change({ user: host, operation: 'hosts/leave', details: { host } }, (current) =>
      forgetMembers(current, new Map([[host, clock.now()]])),
    );
  }

  private tokenWith(secret: string): string {
    const { certificate } = this.options;
    const fingerprint = certificate && certificateFingerprint(new X509Certificate(certificate));
    return formatJoinToken({ secret, fingerprint });
  }

  private poolOpenedBy(secret: string): string | undefined {
    return poolWith(this.options.directory.current, hashOf(secret))?.name;
  }

  private hostInvitedBy(secret: string): string | undefined {
    return invitedHost(this.options.directory.current, hashOf(secret), this.options.clock.now())?.name;
  }
}

/** Machines of one image may share a name, and none may take over another's jobs. */
function memberName(pool: string, machine = ''): string {
  const label = machine.replace(/[^\w.-]/g, '').slice(0, LONGEST_LABEL);
  return `${pool}/${label && `${label}-`}${randomBytes(5).toString('hex')}`;
}

function notInPool(host: string): YakanError {
  return new YakanError(
    'wrong-state',
    {
      en: `The host ${host} is not a member of a pool.`,
      ja: `ホスト ${host} はプールのメンバーではありません。`,
    },
    {
      en: `To end its credential, run \`yakan agent revoke ${host}\` on the manager.`,
      ja: `資格情報を無効にするには、マネージャーで \`yakan agent revoke ${host}\` を実行してください。`,
    },
  );
}

function ownHost(host: string): YakanError {
  return new YakanError(
    'bad-argument',
    {
      en: `"${host}" means the manager's own host, which needs no token.`,
      ja: `"${host}" はマネージャーホストを指すため、トークンは不要です。`,
    },
    {
      en: `To use it in ex, run ajsagtadd -a ${host}.`,
      ja: `ex に指定するには ajsagtadd -a ${host} を実行してください。`,
    },
  );
}
