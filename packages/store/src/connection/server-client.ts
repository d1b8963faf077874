import { Socket } from 'node:net';
import { type ConnectionOptions, type PeerCertificate, TLSSocket } from 'node:tls';
import { type Message, SECOND_MS, systemErrorCode, YakanError } from '@yakan/core-model';
import pg from 'pg';
import { databaseCauseOf, databaseUnavailable } from './database-errors.ts';
import { certificateHint, tlsOptions } from './database-tls.ts';
import { type DatabaseUrl, type Host, isSocket } from './database-url.ts';
import { passwordFor } from './password-file.ts';

const KEEP_ALIVE_SECONDS = 10;
/** The SQLSTATE class of a refusal by pg_hba.conf, which may depend on the encryption. */
const NOT_AUTHORIZED = '28';

export interface Attempt {
  readonly url: DatabaseUrl;
  readonly host: Host;
  readonly isEncrypted: boolean;
}

export class FailedAttempt extends Error {
  constructor(
    readonly attempt: Attempt,
    readonly reason: YakanError,
    /** `no-tls` says only that the server has none. After `host`, the other encryption would fare no better. */
    readonly blame: 'host' | 'encryption' | 'no-tls',
  ) {
    super(reason.message);
  }
}

/** One connection to one host, with TLS or without. */
export class ServerClient extends pg.Client {
  /** How to reach the same server again. */
  readonly config: pg.ClientConfig;
  /** Filled on connecting, since a pool can take no error before that. */
  private readonly tls: ConnectionOptions;
  private certificate?: PeerCertificate;

  constructor(
    readonly attempt: Attempt,
    shared: pg.ClientConfig,
  ) {
    const tls = {};
    const config = { ...shared, ...configFor(attempt), ssl: attempt.isEncrypted && tls };
    super(config);
    this.config = config;
    this.tls = tls;
    // Node forgets a certificate that it refuses, so it is looked at first.
    this.connection.once('sslconnect', () => {
      const socket = this.connection.stream;
      if (socket instanceof TLSSocket)
        socket.prependOnceListener('secure', () => (this.certificate = socket.getPeerCertificate()));
    });
  }

  /** Only the pool calls it, which gives a callback. */
  override connect(done?: unknown): never {
    const finish = done as (error?: FailedAttempt) => void;
    const socket = this.connection.stream;
    return void this.open().then(
      () => finish(),
      (error: unknown) => {
        const failure = new FailedAttempt(this.attempt, this.reasonFor(error), this.blameFor(error, socket));
        this.connection.stream.destroy();
        finish(failure);
      },
    ) as never;
  }

  private async open(): Promise<void> {
    const { url, host, isEncrypted } = this.attempt;
    const { hosts, parameters } = url;
    if (isEncrypted) Object.assign(this.tls, tlsOptions(host, parameters));
    const needsBinding = parameters.channel_binding === 'require' && !isSocket(host);
    await (needsBinding
      ? connectBound(this, () => super.connect(), databaseUnavailable(host, NOT_BOUND))
      : super.connect());
    // Yakan writes, so of several hosts it needs the primary whatever target_session_attrs says.
    if (hosts.length === 1 && (parameters.target_session_attrs ?? 'any') === 'any') return;
    this.on('error', () => undefined);
    const { rows } = await this.query<{ transaction_read_only: string }>('show transaction_read_only');
    if (rows[0]?.transaction_read_only === 'on') throw databaseUnavailable(host, READ_ONLY);
  }

  private reasonFor(error: unknown): YakanError {
    if (error instanceof YakanError) return error;
    const { url, host } = this.attempt;
    const code = systemErrorCode(error);
    // Node sets this for a certificate that passed unchecked too, so only the very error counts.
    const isRefused = code === String((this.connection.stream as Partial<TLSSocket>).authorizationError);
    const hint =
      isRefused && this.certificate
        ? certificateHint(host, url.parameters, this.certificate, code === 'ERR_TLS_CERT_ALTNAME_INVALID')
        : undefined;
    return databaseUnavailable(host, databaseCauseOf(error), hint);
  }

  private blameFor(error: unknown, socket: unknown): FailedAttempt['blame'] {
    if (error instanceof pg.DatabaseError)
      return error.code?.startsWith(NOT_AUTHORIZED) ? 'encryption' : 'host';
    if (error instanceof YakanError || !this.attempt.isEncrypted) return 'host';
    if (this.connection.stream instanceof TLSSocket) return 'encryption';
    return socket instanceof Socket && socket.bytesRead > 0 ? 'no-tls' : 'host';
  }
}

function configFor({ url: { parameters }, host, isEncrypted }: Attempt): pg.ClientConfig {
  const config = {
    host: host.address,
    port: host.port,
    user: parameters.user,
    database: parameters.dbname,
    password: () => passwordFor(host, parameters),
    options: parameters.options,
    application_name: parameters.application_name ?? parameters.fallback_application_name ?? 'yakan',
    keepAlive: parameters.keepalives !== '0',
    keepAliveInitialDelayMillis: (Number(parameters.keepalives_idle) || KEEP_ALIVE_SECONDS) * SECOND_MS,
    sslnegotiation: isEncrypted && parameters.sslnegotiation === 'direct' ? 'direct' : 'postgres',
    enableChannelBinding: isEncrypted && parameters.channel_binding !== 'disable',
  } as const;
  return config;
}

const READ_ONLY: Message = { en: 'it is read-only', ja: '読み取り専用です' };
const NOT_BOUND: Message = {
  en: 'channel_binding=require needs SCRAM over TLS, which the server does not offer',
  ja: 'channel_binding=require には TLS 上の SCRAM 認証が必要ですが、サーバーが対応していません',
};

/** pg only prefers channel binding. This hangs up on any other way to sign in, before a password is sent. */
async function connectBound(
  { connection }: pg.Client,
  connect: () => Promise<unknown>,
  refusal: YakanError,
): Promise<void> {
  let isProven = false;
  const refuse = (): void => void connection.stream.destroy(refusal);
  connection.on('authenticationCleartextPassword', refuse).on('authenticationMD5Password', refuse);
  connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
    if (!(connection.stream instanceof TLSSocket && mechanisms.includes('SCRAM-SHA-256-PLUS'))) refuse();
  });
  connection.on('authenticationSASLFinal', () => (isProven = true));
  await connect();
  if (!(isProven as boolean)) throw refusal;
}
