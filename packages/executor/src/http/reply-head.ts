export type Header = readonly [name: string, value: string];

export interface ReplyHead {
  readonly status: number;
  /** Unfolded. Each character stands for one byte. */
  readonly headers: readonly Header[];
  /** The status line and the headers as they came, with the empty line after them. */
  readonly bytes: Buffer;
}

const STATUS_LINE = /^HTTP\/(?:1\.\d|[23]) +([1-9]\d\d)(?:[ \t\r]|$)/i;

/**
 * Reads a head as leniently as curl does. Node's parser is made for servers, and refuses much that old
 * systems send: folded lines, bare line feeds, a length that is given twice.
 */
export function readHead(text: string): ReplyHead {
  const [first = '', ...lines] = text.replace(/\r?\n[ \t]+/g, ' ').split(/\r?\n/);
  const status = STATUS_LINE.exec(first)?.[1];
  if (status === undefined) throw notHttp();
  const headers = lines.flatMap((line): Header[] => {
    const colon = line.indexOf(':');
    return colon > 0
      ? [[line.slice(0, colon).trimEnd(), line.slice(colon + 1).replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, '')]]
      : [];
  });
  return { status: Number(status), headers, bytes: Buffer.from(text, 'latin1') };
}

/** A head that tells Node's parser where the body ends, and nothing else. */
export function framingOf(head: ReplyHead): string {
  const start = `HTTP/1.1 ${head.status} -\r\n`;
  if (isChunked(head)) return `${start}Transfer-Encoding: chunked\r\n\r\n`;
  const [length, ...others] = new Set(
    valuesOf(head, 'content-length').map((value) => (/^\+?\d+$/.test(value) ? Number(value) : NaN)),
  );
  if (length === undefined) return `${start}\r\n`;
  // A guess could pass a part of the body for the whole.
  if (others.length > 0 || !Number.isSafeInteger(length)) throw new Error('Content-Length is not one number');
  return `${start}Content-Length: ${length}\r\n\r\n`;
}

export function isChunked(head: ReplyHead): boolean {
  return valuesOf(head, 'transfer-encoding').some((coding) => coding.toLowerCase() === 'chunked');
}

function valuesOf({ headers }: ReplyHead, wanted: string): string[] {
  return headers
    .flatMap(([name, value]) => (name.toLowerCase() === wanted ? value.split(',') : []))
    .map((value) => value.trim());
}

export function notHttp(): Error {
  return new Error('the reply has no HTTP status line');
}
