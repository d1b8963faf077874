import { createServer } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { Servers } from '../jobs/http/servers.fixture.ts';
import { connect } from './connect.ts';
import { exchange, type Request } from './exchange.ts';

const servers = new Servers();
afterAll(() => servers.close());

/** A server that notes the first packet, and answers with these pieces. */
async function serve(...pieces: string[]) {
  const asked: string[] = [];
  const server = createServer({ noDelay: true }, (socket) =>
    socket.once('data', async (bytes) => {
      asked.push(bytes.toString('latin1'));
      for (const piece of pieces)
        await new Promise((sent) => socket.write(piece, 'latin1', () => setImmediate(sent)));
      socket.end();
    }),
  );
  return { url: new URL(`http://${await servers.listen(server)}/`), asked };
}

async function ask(url: URL, request: Partial<Request> = {}) {
  const socket = await connect({ url }, { signal: new AbortController().signal });
  const reply = await exchange(socket, { url }, { method: 'GET', version: '1.1', headers: [], ...request });
  return { ...reply, body: String(await buffer(reply.body)) };
}

const OK = 'HTTP/1.1 200 OK\r\n';
const SIZED = 'Content-Length: 2\r\n\r\nok';
const CHUNKED = `${OK}Transfer-Encoding: chunked\r\n`;

it.each([
  ['a folded header', `${OK}X-A: one\r\n\ttwo\r\n${SIZED}`],
  ['a length given twice', `${OK}content-length: 2\r\n${SIZED}`],
  ['a list of equal lengths', `${OK}Content-Length: 2, 2\r\n\r\nok`],
  ['blanks around the length', `${OK}Content-Length:  02 \r\n\r\nok`],
  ['bare line feeds', 'HTTP/1.1 200 OK\nContent-Length: 2\n\nok'],
  ['no reason', `HTTP/1.0 200\r\n${SIZED}`],
  ['odd names and values', `${OK}X A : \x01\x7f\x82\xa0\r\n${SIZED}`],
  ['bytes after the body', `${OK}${SIZED}\r\nmore`],
  ['early hints', `HTTP/1.1 103 Hints\r\nLink: a\r\n\r\nHTTP/1.1 100 Continue\r\n\r\n${OK}${SIZED}`],
  ['an identity coding', `${OK}Transfer-Encoding: identity\r\n${SIZED}`],
  ['chunks and a length', `${CHUNKED}Content-Length: 99\r\n\r\n2\r\nok\r\n0\r\n\r\n`],
  [
    'chunks with extensions, blanks and a trailer',
    `${CHUNKED}\r\n1;a=b\r\no\r\n1 \r\nk\r\n0\r\nX-A: b\r\n\r\n`,
  ],
  ['chunks with bare line feeds', `${CHUNKED}\r\n1\no\n1\nk\n0\nAge: 1\n\n`],
])('takes %s, as curl does, in one piece or byte by byte', async (_, reply) => {
  for (const pieces of [[reply], [...reply]])
    expect(await ask((await serve(...pieces)).url)).toMatchObject({ status: 200, body: 'ok' });
});

it('leaves the line ends inside chunks as they are', async () => {
  const reply = `${CHUNKED}\r\n4\n\n1\n\r\n2\r\n\n\n\r\n0\n\n`;
  for (const pieces of [[reply], [...reply]])
    expect((await ask((await serve(...pieces)).url)).body).toBe('\n1\n\r\n\n');
});

it('gives the head as it came, and its headers unfolded', async () => {
  const head = `${OK}X-A: one\r\n two \r\n\r\n`;
  const reply = await ask((await serve(head)).url);
  expect([String(reply.bytes), reply.headers]).toEqual([head, [['X-A', 'one two']]]);
});

it.each([
  ['lengths that differ', `${OK}Content-Length: 1\r\n${SIZED}`, 'not one number'],
  ['a length that is no number', `${OK}Content-Length: -1\r\n\r\nok`, 'not one number'],
  ['a head without an end', `${OK}X: ${'x'.repeat(1024 * 1024)}`, 'longer than'],
  ['a head cut short', `${OK}X: y`, 'hang up'],
  ['chunks cut short', `${CHUNKED}\r\n2\r\nok\r\n`, 'aborted'],
  ['a chunk without a size', `${CHUNKED}\r\nok\r\n`, 'Parse Error'],
])('refuses %s', async (_, reply, words) => {
  await expect(ask((await serve(reply)).url)).rejects.toThrow(words);
});

it.each([
  ['POST', 'Content-Length: 0\r\n'],
  ['PUT', 'Content-Length: 0\r\n'],
  ['DELETE', ''],
  ['GET', ''],
])('announces the empty body of a %s only if servers want that', async (method, length) => {
  const { url, asked } = await serve(OK + SIZED);
  await ask(url, { method, headers: [['X-A', '\x96\xe9']] });
  expect(asked).toEqual([`${method} / HTTP/1.1\r\nHost: ${url.host}\r\nX-A: \x96\xe9\r\n${length}\r\n`]);
});

it('keeps the bytes of headers that are sent ahead of the body', async () => {
  const { url, asked } = await serve(OK + SIZED);
  const headers = [
    ['X-A', '\x96\xe9'],
    ['Expect', '100-continue'],
  ] as const;
  await ask(url, { method: 'POST', headers, body: { size: 1, read: () => [Buffer.from('x')] } });
  expect(asked[0]).toMatch(/X-A: \x96\xe9\r\nExpect: 100-continue\r\nContent-Length: 1\r\n\r\n$/);
});
