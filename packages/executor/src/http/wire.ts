import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { ChunkLines } from './chunk-lines.ts';
import { framingOf, isChunked, notHttp, readHead, type ReplyHead } from './reply-head.ts';

const HEAD_LIMIT_BYTES = 1024 * 1024;
const OPENING = 'HTTP/';

/** Stands between node:http and the socket of one exchange, for what Node cannot do: HTTP/1.0, and lenient reading. */
export class Wire extends Duplex {
  /** That of the final reply, once it has come. */
  head?: ReplyHead;
  /** If asked for: the bytes after it, which the reader takes away. */
  readonly framedBody: Buffer[] = [];
  private chunkLines?: ChunkLines;
  private unread = '';
  private headBytes = 0;

  constructor(
    private readonly socket: Socket,
    private readonly options: { readonly version: string; readonly keepsFraming: boolean },
  ) {
    super({ decodeStrings: false });
    socket
      .on('data', (chunk: Buffer) => {
        try {
          this.receive(chunk);
        } catch (error) {
          this.destroy(error as Error);
        }
      })
      .on('end', () => this.push(null))
      .on('error', (error) => this.destroy(error));
  }

  override _read(): void {
    this.socket.resume();
  }

  /** Only the head comes as text. Node would send it as UTF-8 if it has `Expect`. */
  override _write(chunk: Buffer | string, _encoding: string, done: () => void): void {
    const version = ` HTTP/${this.options.version}\r\n`;
    const bytes =
      typeof chunk === 'string' ? Buffer.from(chunk.replace(' HTTP/1.1\r\n', version), 'latin1') : chunk;
    // A server that has answered early may have hung up, and its reply is still to be read.
    if (this.socket.writable) this.socket.write(bytes, () => done());
    else done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.socket.destroy();
    done(error);
  }

  private receive(chunk: Buffer): void {
    const body = this.head ? chunk : this.takeHeads(chunk);
    if (body.length === 0) return;
    if (this.options.keepsFraming) this.framedBody.push(body);
    if (!this.push(this.chunkLines?.mend(body) ?? body)) this.socket.pause();
  }

  /** Gives what follows the final head. */
  private takeHeads(chunk: Buffer): Buffer {
    const blankLine = /\n\r?\n/g;
    blankLine.lastIndex = Math.max(0, this.unread.length - 2);
    this.unread += chunk.toString('latin1');
    while (!this.head) {
      if (!OPENING.startsWith(this.unread.slice(0, OPENING.length).toUpperCase())) throw notHttp();
      const end = blankLine.test(this.unread) ? blankLine.lastIndex : undefined;
      if (this.headBytes + (end ?? this.unread.length) > HEAD_LIMIT_BYTES)
        throw new Error(`the headers are longer than ${HEAD_LIMIT_BYTES} bytes`);
      if (end === undefined) return Buffer.alloc(0);
      const head = readHead(this.unread.slice(0, end));
      this.unread = this.unread.slice(end);
      this.headBytes += end;
      blankLine.lastIndex = 0;
      if (head.status >= 200 || head.status === 101) this.head = head;
      this.push(framingOf(head), 'latin1');
    }
    if (isChunked(this.head)) this.chunkLines = new ChunkLines();
    return Buffer.from(this.unread, 'latin1');
  }
}
