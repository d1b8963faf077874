import { decodeText, splitLines } from '@yakan/core-model';
import type { Connection } from './connection-file.ts';
import type { Header } from './connection-keys.ts';
import { openInput, readInput, type InputFile } from '../input-files.ts';
import { FILE_LIMITS } from './file-limits.ts';
import type { HttpParameters } from './parameters.ts';
import { HttpFault, step } from './return-codes.ts';

/** JP1's own, since servers and gateways may have rules for it. */
const USER_AGENT = 'JP1/AJS3 11-00 HTTP Connection Job';

export interface Request {
  readonly head: Buffer;
  /** Absent if there is none, or it is empty. */
  readonly content?: InputFile;
  readonly expectsContinue: boolean;
}

/** The head is made here because no client for Node sends HTTP/1.0, or these headers and no others. */
export async function prepareRequest(job: HttpParameters, connection: Connection): Promise<Request> {
  const { url, version, proxy } = connection;
  const query = job.queryFile === undefined ? '' : await readQuery(job.queryFile);
  const content = job.contentFile === undefined ? undefined : await openContent(job.contentFile);
  const forwarded = proxy !== undefined && url.protocol === 'http:';

  const automatic = Object.entries({
    Host: url.host,
    Authorization: connection.authorization,
    'Proxy-Authorization': forwarded ? proxy.authorization : undefined,
    'User-Agent': USER_AGENT,
    Accept: '*/*',
    'Content-Length': content && String(content.size),
    Expect: content && version === '1.1' ? '100-continue' : undefined,
  });
  const replaced = new Set(connection.headers.map(([name]) => name.toLowerCase()));
  const headers = [
    ...automatic.filter(([name]) => !replaced.has(name.toLowerCase())),
    ...connection.headers,
  ].flatMap(([name, value]): Header[] => (value ? [[name, value]] : []));

  const search = [url.search.slice(1), query].filter((part) => part !== '').join('&');
  const target = `${forwarded ? url.origin : ''}${url.pathname}${search && `?${search}`}`;
  return {
    head: messageHead(`${job.method} ${target} HTTP/${version}`, headers),
    content,
    expectsContinue: headers.some((header) => /^expect,100-continue$/i.test(header.join())),
  };
}

export function messageHead(startLine: string, headers: readonly Header[]): Buffer {
  const lines = [startLine, ...headers.map(([name, value]) => `${name}: ${value}`), '', ''];
  return Buffer.from(lines.join('\r\n'), 'latin1');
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
