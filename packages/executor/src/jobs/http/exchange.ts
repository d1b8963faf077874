import { once } from 'node:events';
import { request as nodeRequest, type ClientRequest, type IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { SECOND_MS } from '@yakan/core-model';
import type { Header } from './connection-keys.ts';
import type { InputFile } from '../input-files.ts';
import { messageHead, type Request } from './request.ts';
import { faultOf, HttpFault } from './return-codes.ts';

/** A server may not know `Expect`, so the body follows after this time in any case. */
const CONTINUE_WAIT_MS = SECOND_MS;
const HEAD_LIMIT_BYTES = 1024 * 1024;
const ALL_HEADS = /^(?:HTTP\/\S+ 1\d\d.*?\r\n\r\n)*.*?\r\n\r\n/s;

export interface Reply {
  readonly status: number;
  /** The status line and the headers, with the empty line after them. */
  readonly head: Buffer;
  /** Throws if it ends before its announced end. */
  readonly body: AsyncIterable<Buffer>;
}

/** Sends the request once, and resolves when the head of the final reply has come. */
export async function exchange(socket: Socket, request: Request, decodesChunks: boolean): Promise<Reply> {
  const received: Buffer[] = [];
  const reader = replyReader(socket, decodesChunks ? undefined : received);
  const replied = new Promise<IncomingMessage>((resolve, reject) => {
    reader.on('error', reject).once('response', (response) => {
      // Left to itself, Node calls every cut "aborted", or takes it for the end of a reply that has no length.
      response.on('error', () => undefined);
      socket.on('error', (error) => response.complete || response.destroy(error));
      resolve(response);
    });
    reader.once('close', () => reject(new Error('the connection was closed')));
  });

  socket.write(request.head);
  const send = async (file: InputFile): Promise<void> => {
    if (request.expectsContinue) {
      const waits = [replied, once(reader, 'continue'), setTimeout(CONTINUE_WAIT_MS)];
      const refused = await Promise.race(waits.map((wait) => wait.then(() => wait === replied)));
      if (refused) return;
    }
    await upload(file, socket);
  };
  const { content } = request;
  if (content)
    send(content).catch((error: unknown) => socket.destroy(faultOf('broken-off', content.path, error)));

  const response = await replied;
  const { httpVersion, statusCode = 0, statusMessage = '', rawHeaders } = response;
  const headers = rawHeaders.flatMap((name, at): Header[] =>
    at % 2 ? [] : [[name, rawHeaders[at + 1] ?? '']],
  );
  return {
    status: statusCode,
    head: messageHead(`HTTP/${httpVersion} ${statusCode} ${statusMessage}`, headers),
    body: decodesChunks ? response : asReceived(response, received),
  };
}

/** Node's parser of replies is had only through a request of its own, whose bytes therefore go nowhere. */
function replyReader(socket: Socket, received: Buffer[] | undefined): ClientRequest {
  const wire = new Duplex({
    write: (_chunk, _encoding, done) => done(),
    read: () => socket.resume(),
  });
  socket
    .on('data', (chunk: Buffer) => {
      received?.push(chunk);
      if (!wire.push(chunk)) socket.pause();
    })
    .on('end', () => wire.push(null))
    .on('error', (error) => wire.destroy(error));
  const reader = nodeRequest({ createConnection: () => wire, maxHeaderSize: HEAD_LIMIT_BYTES });
  reader.maxHeadersCount = 0;
  return reader.end();
}

async function upload({ path, handle, size }: InputFile, socket: Socket): Promise<void> {
  const stream = handle.createReadStream({ start: 0, end: size - 1 });
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    // A server that has answered early may have hung up, and its reply is still to be read.
    if (!socket.writable) return;
    if (!socket.write(chunk)) await once(socket, 'drain');
  }
  if (stream.bytesRead === size) return;
  throw new HttpFault('broken-off', {
    en: `${path} shrank while it was being sent`,
    ja: `送信中に ${path} のサイズが小さくなりました`,
  });
}

/** The body with the framing of its chunks. The parser still sets the pace, and finds the end. */
async function* asReceived(response: IncomingMessage, received: Buffer[]): AsyncGenerator<Buffer> {
  const start = Buffer.concat(received.splice(0));
  yield start.subarray(ALL_HEADS.exec(start.toString('latin1'))?.[0].length);
  const decoded = response[Symbol.asyncIterator]();
  for (let done = false; !done;) {
    done = (await decoded.next()).done === true;
    yield* received.splice(0);
  }
}
