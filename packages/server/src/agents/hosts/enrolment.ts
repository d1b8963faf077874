import { X509Certificate } from 'node:crypto';
import {
  addMinutes,
  certificateFingerprint,
  type Clock,
  formatJoinToken,
  type Instant,
  type JoinResponse,
  YakanError,
} from '@yakan/core-model';
import type { Audit } from '../../engine/scheduler-service.ts';
import type { AgentDirectory } from '../directory/agent-directory.ts';
import { invite, invitedHost, isOwnHost, join, notAccepted } from '../directory/edit-hosts.ts';
import { hashOf, newSecret } from '../directory/secrets.ts';

export interface EnrolmentOptions {
  readonly directory: AgentDirectory;
  readonly clock: Clock;
  readonly hostName: string;
  /** PEM. */
  readonly certificate?: string;
}

/** How a host gets its credential: by handing in a token that works once. */
export class Enrolment {
  constructor(private readonly options: EnrolmentOptions) {}

  async invite(host: string, minutes: number, audit: Audit): Promise<{ token: string; expiresAt: Instant }> {
    const { directory, clock, hostName, certificate } = this.options;
    if (isOwnHost(host, hostName)) throw ownHost(host);
    const secret = newSecret();
    const expiresAt = addMinutes(clock.now(), minutes);
    await directory.change(audit, (current) => invite(current, host, { hash: hashOf(secret), expiresAt }));
    const fingerprint = certificate && certificateFingerprint(new X509Certificate(certificate));
    return { token: formatJoinToken({ secret, fingerprint }), expiresAt };
  }

  isInvitation(secret: string): boolean {
    return this.hostInvitedBy(secret) !== undefined;
  }

  async join(secret: string): Promise<JoinResponse> {
    const { directory, clock } = this.options;
    const host = this.hostInvitedBy(secret);
    if (host === undefined) throw notAccepted();
    const credential = newSecret();
    await directory.change({ user: host, operation: 'hosts/join', details: { host } }, (current) =>
      join(current, hashOf(secret), hashOf(credential), clock.now()),
    );
    return { host, credential };
  }

  private hostInvitedBy(secret: string): string | undefined {
    return invitedHost(this.options.directory.current, hashOf(secret), this.options.clock.now())?.name;
  }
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
