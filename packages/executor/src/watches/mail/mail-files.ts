import { randomUUID } from 'node:crypto';
import { dirname } from 'node:path';
import { causeOf, YakanError } from '@yakan/core-model';
import { EVENT_CODES, type EventFacts } from '@yakan/protocol/agent/watches.ts';
import type { Files } from '../../files/files.ts';
import { WatchFault } from '../watcher.ts';
import type { ReceivedMail } from './received-mail.ts';

/** At four bytes each, they leave room for a number within the 255 bytes of a name. */
const MOST_NAME_CHARACTERS = 60;
const MOST_NAME_BYTES = 240;
const FILE_MODE = 0o644;

/** Full paths. */
export interface MailPlaces {
  readonly bodyFile: string | undefined;
  readonly attachmentFolder: string | undefined;
  readonly attachmentListFile: string | undefined;
  readonly mailListFile: string | undefined;
}

/** Writes what the job asks for, but for the mail list, and gives the passing information. It may be repeated. */
export async function saveMail(
  files: Files,
  places: MailPlaces,
  mail: ReceivedMail,
  date: string,
): Promise<EventFacts> {
  const { bodyFile, attachmentFolder, attachmentListFile } = places;
  const paths: string[] = [];
  if (attachmentFolder !== undefined) {
    const taken = new Set<string>();
    for (const { name, content } of mail.attachments) {
      const path = `${attachmentFolder}/${takeName(name, taken)}`;
      await replaceFile(files, 'mlsfd', path, content);
      paths.push(path);
    }
  }
  if (bodyFile !== undefined) await replaceFile(files, 'mlstx', bodyFile, Buffer.from(mail.body));
  if (attachmentListFile !== undefined) {
    const list = lines(`From: ${mail.sender}`, `Date: ${date}`, `Files: ${paths.length}`, ...paths);
    await replaceFile(files, 'mlafl', attachmentListFile, list);
  }
  return {
    MLRCVADDRESS: mail.sender,
    MLRCVSUBJECT: mail.subject,
    MLRCVBODY: bodyFile ?? '',
    MLRCVMAILBODY: bodyFile ?? '',
    MLRCVATTACHLIST: attachmentListFile ?? '',
    ...Object.fromEntries(
      paths.map((path, at) => [`MLRCVATTACHFILE${String(at + 1).padStart(2, '0')}`, path]),
    ),
  };
}

export function addToMailList(files: Files, path: string, facts: EventFacts, date: string): Promise<void> {
  return writing('mllst', path, async () => {
    await files.create(path);
    const entry = lines(
      `SENDER:${facts.MLRCVADDRESS ?? ''}`,
      `DATE:${date}`,
      `SUBJECT:${facts.MLRCVSUBJECT ?? ''}`,
    );
    await files.append(await files.realpath(path), entry);
  });
}

/** The sender chose the name: it must not leave the folder, hide, pass for an option or replace its sibling. */
function takeName(given: string, taken: Set<string>): string {
  const plain = given.replace(/^.*[/\\]/s, '').replace(/^[.-]|\p{C}/gu, '_') || 'attachment';
  const name =
    Buffer.byteLength(plain) > MOST_NAME_BYTES
      ? `_${Array.from(plain).slice(-MOST_NAME_CHARACTERS).join('')}`
      : plain;
  let free = name;
  for (let number = 2; taken.has(free); number++) free = name.replace(/(\.[^.]*)?$/, `-${number}$1`);
  taken.add(free);
  return free;
}

/** By a rename, so that nobody reads half a file, and a link of that name leads nowhere else. */
function replaceFile(files: Files, key: string, path: string, content: Buffer): Promise<void> {
  return writing(key, path, async () => {
    const existing = await files.stat(path).catch(() => undefined);
    if (existing && existing.kind !== 'file')
      throw new YakanError('bad-file', { en: 'it is not a regular file', ja: '通常ファイルではありません' });
    const partial = `${dirname(path)}/.yakan-${randomUUID()}.part`;
    await files.createNew(partial, existing?.mode ?? FILE_MODE);
    try {
      await files.append(partial, content);
      await files.replace(partial, path);
    } catch (error) {
      await files.remove(partial).catch(() => undefined);
      throw error;
    }
  });
}

function writing(key: string, path: string, write: () => Promise<void>): Promise<void> {
  return write().catch((error: unknown) => {
    const { en, ja } = causeOf(error);
    throw new WatchFault(EVENT_CODES.inaccessible, {
      en: `${key}: cannot write ${path}: ${en}`,
      ja: `${key}: ${path} に書き込めません: ${ja}`,
    });
  });
}

function lines(...texts: string[]): Buffer {
  return Buffer.from(`${texts.join('\n')}\n`);
}
