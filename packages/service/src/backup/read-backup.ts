import { constants } from 'node:buffer';
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { causeOf, type Message, systemErrorCode, YakanError } from '@yakan/core-model';
import { BACKUP_FORMAT, type Header, type Part, type Trailer } from './backup-format.ts';

const NEWLINE = 0x0a;
const GZIP_MARK = '1f8b';
const OPENING = Buffer.from('{"kind":"yakan-backup"');

const CUT: Message = { en: 'it is cut short', ja: 'ファイルが途中で切れています' };
const DAMAGED: Message = { en: 'it is damaged', ja: 'ファイルが壊れています' };
const FOREIGN: Message = {
  en: '`yakan backup` did not write it',
  ja: '`yakan backup` で作成したファイルではありません',
};

/** The header, and then the parts. They can be trusted only once the last has come without an error. */
export async function* readBackup(file: string, knownSchema: number): AsyncGenerator<Header | Part> {
  const hash = createHash('sha256');
  let ended = false;
  try {
    for await (const line of linesOf(file)) {
      const record = JSON.parse(line.toString()) as Header | Part | Trailer;
      if (ended || (record.kind === 'end' && record.sha256 !== hash.digest('hex')))
        throw unusable(file, DAMAGED);
      ended = record.kind === 'end';
      if (record.kind === 'end') continue;
      if (record.kind === 'yakan-backup') checkVersions(file, record, knownSchema);
      hash.update(line);
      yield record;
    }
  } catch (error) {
    throw error instanceof YakanError ? error : unusable(file, faultOf(error));
  }
  if (!ended) throw unusable(file, CUT);
}

/** Each with its line end. */
async function* linesOf(file: string): AsyncGenerator<Buffer> {
  // A failure of either stream reaches the loop.
  const source = createReadStream(file);
  const text = pipeline(source, createGunzip({ chunkSize: 256 * 1024 }), () => undefined);
  source.once('data', (first) => {
    if (first.length >= 2 && first.toString('hex', 0, 2) !== GZIP_MARK) text.destroy(unusable(file, FOREIGN));
  });
  let pieces: Buffer[] = [];
  let [offset, lineBytes] = [0, 0];
  for await (const chunk of text as AsyncIterable<Buffer>) {
    // Some other large file is refused before it is read whole in search of a line end.
    const expected = OPENING.subarray(offset, offset + chunk.length);
    if (!chunk.subarray(0, expected.length).equals(expected)) throw unusable(file, FOREIGN);
    offset += chunk.length;
    let start = 0;
    for (let end; (end = chunk.indexOf(NEWLINE, start) + 1) > 0; start = end) {
      yield Buffer.concat([...pieces, chunk.subarray(start, end)]);
      [pieces, lineBytes] = [[], 0];
    }
    // Each line was a string when it was written.
    if ((lineBytes += chunk.length - start) > constants.MAX_STRING_LENGTH) throw unusable(file, DAMAGED);
    pieces.push(chunk.subarray(start));
  }
}

function faultOf(error: unknown): Message {
  const code = systemErrorCode(error);
  if (code === 'Z_BUF_ERROR') return CUT;
  return code?.startsWith('E') ? causeOf(error) : DAMAGED;
}

function checkVersions(file: string, header: Header, knownSchema: number): void {
  const { format, schemaVersion, yakanVersion } = header;
  if (format <= BACKUP_FORMAT && schemaVersion <= knownSchema) return;
  throw new YakanError(
    'schema-too-new',
    {
      en: `${file} was written by a newer Yakan (${yakanVersion}): it has format ${format} and schema ${schemaVersion}, and this program knows up to format ${BACKUP_FORMAT} and schema ${knownSchema}.`,
      ja: `${file} は新しい Yakan（${yakanVersion}）で作成されています。形式 ${format}・スキーマ ${schemaVersion} ですが、このプログラムが扱えるのは形式 ${BACKUP_FORMAT}・スキーマ ${knownSchema} までです。`,
    },
    { en: 'Upgrade Yakan on this host.', ja: 'このホストの Yakan をバージョンアップしてください。' },
  );
}

function unusable(file: string, cause: Message): YakanError {
  return new YakanError(
    'bad-file',
    {
      en: `Cannot use ${file} as a backup: ${cause.en}.`,
      ja: `${file} はバックアップとして使用できません: ${cause.ja}。`,
    },
    {
      en: 'Nothing was changed. Check the name, copy the file again, or use another backup.',
      ja: '何も変更していません。ファイル名を確認するか、コピーし直すか、別のバックアップを使用してください。',
    },
  );
}
