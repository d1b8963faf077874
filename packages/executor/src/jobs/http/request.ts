import { decodeText, splitLines } from '@yakan/core-model';
import { type Request, withDefaults } from '../../http/exchange.ts';
import type { Connection } from './connection-file.ts';
import { openInput, readInput, type InputFile } from '../input-files.ts';
import { FILE_LIMITS } from './file-limits.ts';
import type { HttpParameters } from './parameters.ts';
import { faultOf, HttpFault, step } from './return-codes.ts';

/** JP1's own, since servers and gateways may have rules for it. */
const USER_AGENT = 'JP1/AJS3 11-00 HTTP Connection Job';

export async function prepareRequest(job: HttpParameters, connection: Connection): Promise<Request> {
  const { version, authorization, headers } = connection;
  const query = job.queryFile === undefined ? '' : await readQuery(job.queryFile);
  const content = job.contentFile === undefined ? undefined : await openContent(job.contentFile);
  const automatic = {
    Authorization: authorization,
    'User-Agent': USER_AGENT,
    Accept: '*/*',
    Expect: content && version === '1.1' ? '100-continue' : undefined,
  };
  return {
    method: job.method,
    version,
    query,
    headers: withDefaults(automatic, headers),
    body: content && { size: content.size, read: () => readContent(content) },
    keepsFraming: !job.decodesChunks,
  };
}

/** The user encodes the values. A byte that cannot stand in a URL is escaped, whatever its charset. UTF-16 goes as UTF-8. */
async function readQuery(path: string): Promise<string> {
  const bytes = await step('request-file', path, () => readInput(path, FILE_LIMITS.query));
  const { text, encoding } = decodeText(bytes);
  const sent = (encoding.startsWith('utf-16') ? Buffer.from(text) : bytes).toString('latin1');
  const [line = '', ...others] = splitLines(sent.endsWith('\x1a') ? sent.slice(0, -1) : sent);
  if (others.some((other) => other.trim() !== '')) {
    throw new HttpFault('request-file', {
      en: `${path}: URL parameters must be on one line`,
      ja: `${path}: URL パラメーターは改行せずに記述してください`,
    });
  }
  return line
    .replace(/^(\xef\xbb\xbf)?\??/, '')
    .replace(/[^!"$-~]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`);
}

async function openContent(path: string): Promise<InputFile | undefined> {
  const content = await step('request-file', path, () => openInput(path, FILE_LIMITS.content));
  if (content.size > 0) return content;
  await content.handle.close();
  return undefined;
}

async function* readContent({ path, handle, size }: InputFile): AsyncGenerator<Buffer> {
  const stream = handle.createReadStream({ start: 0, end: size - 1 });
  try {
    yield* stream as AsyncIterable<Buffer>;
  } catch (error) {
    throw faultOf('broken-off', path, error);
  }
  if (stream.bytesRead === size) return;
  throw new HttpFault('broken-off', {
    en: `${path} shrank while it was being sent`,
    ja: `送信中に ${path} のサイズが小さくなりました`,
  });
}
