import {
  errorText,
  type Logger,
  type Message,
  MINUTE_MS,
  SECOND_MS,
  systemErrorCode,
  withCause,
} from '@yakan/core-model';
import { EVENT_CODES } from '@yakan/protocol/agent/watches.ts';
import { type MailServer, mailServerName } from '@yakan/protocol/mail/mail-server.ts';
import { backOffMs } from '@yakan/system/retry/retry.ts';
import type { ImapFlow, MailboxObject } from 'imapflow';
import PQueue from 'p-queue';
import { WatchFault } from '../watcher.ts';

const BACK_OFF = { firstMs: 10 * SECOND_MS, longestMs: 5 * MINUTE_MS };
const ANSWER_LIMIT_MS = MINUTE_MS;
/** The codes of Node and imapflow for a server that is away, as against one that says no. */
const OUTAGE = /^(ECONN|EHOST|ENET|EPIPE|EAI_AGAIN|ETIME|NoConnection|ClosedAfter)|_TIMEOUT$/i;

const mailboxes = new WeakMap<MailServer, Mailbox>();

/** Servers allow a user few connections, so all the watches of a mailbox take turns on one. */
export class Mailbox {
  private readonly turns = new PQueue({ concurrency: 1 });
  private client: ImapFlow | undefined;
  private watches = 0;
  private trouble: { failures: number; until: number; fault: WatchFault; isOutage: boolean } | undefined;

  private constructor(
    private readonly server: MailServer,
    private readonly ca: string | undefined,
  ) {}

  static share(server: MailServer, ca: string | undefined): Mailbox {
    const mailbox = mailboxes.get(server) ?? new Mailbox(server, ca);
    mailboxes.set(server, mailbox);
    mailbox.watches++;
    return mailbox;
  }

  /** Why `use` gives nothing. */
  get outage(): Message[] {
    return this.trouble ? [this.trouble.fault.text] : [];
  }

  release(): void {
    if (--this.watches > 0) return;
    this.client?.close();
    mailboxes.delete(this.server);
  }

  /** Gives nothing while the server is away, however long that is. Throws while it refuses. */
  use<T>(logger: Logger, work: (client: ImapFlow, box: MailboxObject) => Promise<T>): Promise<T | undefined> {
    return this.turns.add(async () => {
      if (this.trouble === undefined || performance.now() >= this.trouble.until) {
        try {
          const client = this.client?.usable ? this.client : await this.connect();
          const result = await work(client, await client.mailboxOpen(this.server.mailbox ?? 'INBOX'));
          if (this.trouble) logger.info({ server: mailServerName(this.server) }, 'The mail server is back');
          this.trouble = undefined;
          return result;
        } catch (error) {
          this.backOff(error, logger);
        }
      }
      if (this.trouble?.isOutage === false) throw this.trouble.fault;
      return undefined;
    });
  }

  private async connect(): Promise<ImapFlow> {
    const { ImapFlow } = await import('imapflow');
    const { host, port, tls, login } = this.server;
    this.client = new ImapFlow({
      host,
      port,
      secure: tls === 'implicit',
      doSTARTTLS: tls === 'required',
      auth: login,
      tls: { ca: this.ca },
      logger: false,
      disableAutoIdle: true,
      connectionTimeout: ANSWER_LIMIT_MS,
      socketTimeout: ANSWER_LIMIT_MS,
    });
    // The command under way fails as well, and tells of it.
    await this.client.on('error', () => undefined).connect();
    return this.client;
  }

  /** A refusal waits too, since a wrong password that is tried again and again locks the account. */
  private backOff(error: unknown, logger: Logger): void {
    this.client?.close();
    const server = mailServerName(this.server);
    const { responseText, serverResponseCode } = error as {
      responseText?: string;
      serverResponseCode?: string;
    };
    const cause = responseText ?? error;
    const isOutage = serverResponseCode === 'UNAVAILABLE' || OUTAGE.test(systemErrorCode(error) ?? '');
    const failures = (this.trouble?.failures ?? 0) + 1;
    const pauseMs = failures === 1 ? 0 : backOffMs(BACK_OFF, failures - 2);
    const text = withCause(
      { en: `cannot read mail at ${server}`, ja: `${server} のメールを読めません` },
      cause,
    );
    const fault = new WatchFault(EVENT_CODES.communicationError, text);
    this.trouble = { failures, until: performance.now() + pauseMs, fault, isOutage };
    if (isOutage)
      logger.warn({ server, cause: errorText(cause) }, 'The mail server is away, and is tried again');
  }
}

/** imapflow answers `false` both when the server refuses and when the connection has gone. */
export function answered<T>(client: ImapFlow, command: string, answer: T | false | undefined): T {
  if (answer !== false && answer !== undefined) return answer;
  throw Object.assign(new Error(`${command} failed`), { code: client.usable ? 'refused' : 'NoConnection' });
}
