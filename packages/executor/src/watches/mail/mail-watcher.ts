/**
 * A mail is taken in two looks. The first finds it, writes its files, and saves a claim to it. The
 * second marks it on the server, and fires. Either can be repeated after a crash, so a mail is never
 * marked without firing, and the next run of the job never finds it again.
 */
import { causeOf, expandMacros, formatWallTime, instant, type Message, YakanError } from '@yakan/core-model';
import type { EventFacts, Watch } from '@yakan/protocol/agent/watches.ts';
import { mailSetting } from '@yakan/protocol/mail/mail-settings.ts';
import type { ImapFlow, MailboxObject } from 'imapflow';
import { type PathContext, pathPieces } from '../files/watched-path.ts';
import { type Look, missingKey, type WatchContext, type Watcher } from '../watcher.ts';
import { addToMailList, type MailPlaces, saveMail } from './mail-files.ts';
import { answered, Mailbox } from './mailbox.ts';
import {
  bodyMatches,
  headerMatches,
  type MailFilter,
  parseMail,
  type ReceivedMail,
} from './received-mail.ts';

const MOST_MAIL_BYTES = 64 * 1024 * 1024;
/** Then the other watches of the mailbox get a turn. */
const MAILS_A_LOOK = 100;
const BY_UID = { uid: true };

type MailWatch = Extract<Watch, { kind: 'mail-reception-job' }>;

interface Cursor {
  /** UIDVALIDITY. When it changes, the numbers mean nothing any more. */
  readonly validity: string;
  /** Mail from this UID on came during the watch. Earlier mail counts only while it is unread. */
  readonly firstNew: number;
  readonly next: number;
}

interface MailState {
  readonly cursor?: Cursor;
  readonly claim?: { readonly uid: number; readonly facts: EventFacts; readonly date: string };
}

interface Found {
  readonly cursor: Cursor;
  readonly hasMore: boolean;
  readonly match?: { readonly uid: number; readonly mail: ReceivedMail; readonly date: string };
}

export class MailWatcher implements Watcher<MailState> {
  readonly intervalSeconds = 10;
  private readonly filter: MailFilter;
  private readonly places: MailPlaces;
  private readonly mailbox: Mailbox;

  constructor(
    private readonly watch: MailWatch,
    private readonly context: WatchContext,
  ) {
    const text = (written: string): string => expandMacros(written, context.task.macros);
    const [senders = [], subjects = [], bodies = []] = [watch.senders, watch.subjects, watch.bodies].map(
      (lines) => lines.filter((line) => line !== '').map(text),
    );
    if (senders.length + subjects.length + bodies.length === 0) throw missingKey('mladr, mlsbj, mltxt');
    this.filter = { senders, subjects, bodies, platform: watch.platform };
    this.places = mailPlaces(watch, context);
    const { mail } = context.settings;
    this.mailbox = Mailbox.share(mailSetting(mail, 'imap', text(watch.profile ?? '')), mail.ca);
  }

  async look(state: MailState = {}): Promise<Look<MailState>> {
    const { files, logger } = this.context;
    const { cursor, claim } = state;
    if (claim) {
      const isTaken = await this.mailbox.use(logger, async (client, { uidValidity }) =>
        String(uidValidity) === cursor?.validity ? this.mark(client, claim.uid) : false,
      );
      if (isTaken === undefined) return { state, events: [], blind: this.mailbox.outage };
      // Under its new number the mail is still unread, and will be found again.
      if (!isTaken) return { state: {}, events: [], hasMore: true };
      const { mailListFile } = this.places;
      if (mailListFile !== undefined) await addToMailList(files, mailListFile, claim.facts, claim.date);
      return { state: { cursor }, events: [claim.facts], hasMore: this.context.task.repeats };
    }

    const losses: Message[] = [];
    const found = await this.mailbox.use(logger, (client, box) => this.find(client, box, cursor, losses));
    if (found === undefined) return { state, events: [], blind: this.mailbox.outage };
    if (found.cursor === cursor) return { state, events: [] };
    if (!found.match) return { state: { cursor: found.cursor }, events: [], hasMore: found.hasMore, losses };
    const { uid, mail, date } = found.match;
    const facts = await saveMail(files, this.places, mail, date);
    return {
      state: { cursor: found.cursor, claim: { uid, facts, date } },
      events: [],
      hasMore: true,
      losses,
    };
  }

  close(): Promise<void> {
    this.mailbox.release();
    return Promise.resolve();
  }

  private async find(
    client: ImapFlow,
    box: MailboxObject,
    saved: Cursor | undefined,
    losses: Message[],
  ): Promise<Found> {
    const validity = String(box.uidValidity);
    const cursor = saved?.validity === validity ? saved : { validity, firstNew: box.uidNext, next: 1 };
    if (cursor.next >= box.uidNext) return { cursor, hasMore: false };

    const search = async (from: number, until: number, more: { seen?: false }): Promise<number[]> =>
      from >= until
        ? []
        : answered(
            client,
            'SEARCH',
            await client.search({ uid: `${from}:${until - 1}`, deleted: false, ...more }, BY_UID),
          );
    const uids = [
      ...(await search(cursor.next, cursor.firstNew, { seen: false })),
      ...(await search(Math.max(cursor.next, cursor.firstNew), box.uidNext, {})),
    ].sort((a, b) => a - b);
    for (const uid of uids.slice(0, MAILS_A_LOOK)) {
      const match = await this.examine(client, uid, losses);
      if (match) return { cursor: { ...cursor, next: uid + 1 }, hasMore: true, match };
    }
    const next = uids[MAILS_A_LOOK];
    return { cursor: { ...cursor, next: next ?? box.uidNext }, hasMore: next !== undefined };
  }

  /** Fetching leaves a mail unread. One that cannot be read must not hold up those behind it. */
  private async examine(client: ImapFlow, uid: number, losses: Message[]): Promise<Found['match']> {
    const passOver = (error: unknown): undefined => {
      const { en, ja } = causeOf(error);
      losses.push({
        en: `the mail with the UID ${uid} is passed over, and left unread: ${en}`,
        ja: `UID ${uid} のメールは処理せず、未読のまま残します: ${ja}`,
      });
    };
    const [outline] = await client.fetchAll([uid], { headers: true, size: true, internalDate: true }, BY_UID);
    const header = outline?.headers && (await parseMail(outline.headers).catch(passOver));
    if (!header || !headerMatches(this.filter, header)) return undefined;
    if ((outline.size ?? 0) > MOST_MAIL_BYTES) {
      passOver(new YakanError('bad-file', { en: 'it is larger than 64 MiB', ja: '64 MiB を超えています' }));
      return undefined;
    }

    const [whole] = await client.fetchAll([uid], { source: true }, BY_UID);
    const mail = whole?.source && (await parseMail(whole.source).catch(passOver));
    if (!mail || !bodyMatches(this.filter, mail)) return undefined;
    const receivedAt = instant(
      outline.internalDate instanceof Date ? outline.internalDate.getTime() : Date.now(),
    );
    return { uid, mail, date: formatWallTime(receivedAt, 'system').replaceAll('-', '/') };
  }

  /** Without UIDPLUS, expunging would also remove what others have marked as deleted. */
  private async mark(client: ImapFlow, uid: number): Promise<true> {
    const { keepsMail } = this.watch;
    const flags = keepsMail ? ['\\Seen'] : ['\\Seen', '\\Deleted'];
    answered(client, 'STORE', await client.messageFlagsAdd([uid], flags, BY_UID));
    if (!keepsMail && client.capabilities.has('UIDPLUS'))
      answered(client, 'EXPUNGE', await client.messageDelete([uid], BY_UID));
    return true;
  }
}

export function mailPlaces(watch: MailWatch, context: PathContext): MailPlaces {
  const path = (key: string, written = ''): string | undefined =>
    written === '' ? undefined : pathPieces(key, written, context).join('*');
  return {
    bodyFile: path('mlstx', watch.bodyFile),
    attachmentFolder: path('mlsfd', watch.attachmentFolder?.replace(/(?<=.)\/+$/, '')),
    attachmentListFile: path('mlafl', watch.attachmentListFile),
    mailListFile: path('mllst', watch.mailListFile),
  };
}
