import { basename } from 'node:path';
import { causeOf, plainText, statementLines, YakanError } from '@yakan/core-model';
import { lineFault } from '../../failure.ts';
import { readInput } from '../input-files.ts';
import type { MailParameters } from './parameters.ts';

/** For the body and the attachments together, which are held in memory. */
const MOST_BYTES = 100 * 1024 * 1024;
const MOST_ATTACHMENTS = 1000;

export interface MailContent {
  readonly text: string;
  readonly attachments: { readonly filename: string; readonly content: Buffer }[];
}

/** Reads everything before a connection is made, so that no mail goes out with a part missing. */
export async function readMailContent(job: MailParameters): Promise<MailContent> {
  let bytesLeft = MOST_BYTES;
  async function read<T>(key: string, path: string, convert: (bytes: Buffer) => T): Promise<T> {
    try {
      const bytes = await readInput(path, bytesLeft);
      bytesLeft -= bytes.length;
      return convert(bytes);
    } catch (error) {
      const { en, ja } = causeOf(error);
      throw new YakanError('bad-file', { en: `${key}: ${path}: ${en}`, ja: `${key}: ${path}: ${ja}` });
    }
  }

  const { body, bodyFile, attachmentListFile: listFile } = job;
  const texts = [body, bodyFile === undefined ? '' : await read('mlftx', bodyFile, textOf)];
  const list = listFile === undefined ? '' : await read('mlafl', listFile, textOf);
  const listed = statementLines(list, '').map(({ text }) => text);
  const count = job.attachments.length + listed.length;
  if (count > MOST_ATTACHMENTS) {
    const place = listFile === undefined ? 'mlatf' : `mlafl: ${listFile}`;
    throw new YakanError('bad-file', {
      en: `${place}: ${count} attachments are more than the ${MOST_ATTACHMENTS} that a mail may have. Put them in an archive`,
      ja: `${place}: 添付ファイルが ${count} 個あり、上限の ${MOST_ATTACHMENTS} 個を超えています。アーカイブにまとめてください`,
    });
  }
  const attachments = [];
  for (const [key, paths] of Object.entries({ mlatf: job.attachments, mlafl: listed })) {
    for (const path of paths)
      attachments.push(await read(key, path, (content) => ({ filename: basename(path), content })));
  }
  return { text: texts.filter((text) => text !== '').join('\n'), attachments };
}

function textOf(bytes: Buffer): string {
  return plainText(bytes, lineFault).text;
}
