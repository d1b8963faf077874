import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import { createServer as createTcpServer } from 'node:net';
import { join } from 'node:path';
import type { HttpBuiltIn } from '@yakan/core-model';
import type { ProcessTask } from '@yakan/protocol/agent/protocol.ts';
import { createProxy } from 'proxy';
import { job, Site, until } from '../../agent.fixture.ts';
import { describeAsRoot, usePrograms } from '../../programs.fixture.ts';
import { makeCertificates, Servers } from './servers.fixture.ts';

const programsDir = usePrograms();
let site: Site;
let servers: Servers;
beforeEach(async () => {
  site = await Site.open();
  servers = new Servers();
});
afterEach(async () => {
  await site.close();
  await servers.close();
});

const CREDENTIALS = 'Authorization=y\nUserName=ann\nUserPass=hunter2';
const serve = (answer?: (response: ServerResponse) => unknown) =>
  servers.listen(createServer(servers.noting(answer)));
const serveBytes = (reply: string, then: 'end' | 'write' = 'end') =>
  servers.listen(createTcpServer((socket) => socket.once('data', () => socket[then](reply))));

function httpJob(connection: string, own: Partial<HttpBuiltIn> = {}, rest: Partial<ProcessTask> = {}) {
  site.write(own.connectionFile ?? 'conf', connection);
  const files = { connectionFile: 'conf', statusFile: 'status', headerFile: 'head', bodyFile: 'body' };
  const request = { kind: 'simple' } as const;
  const defaults = { method: 'GET', request, bodyWithHeader: false, codeMappings: [] } as const;
  return job({}, { builtIn: { kind: 'http-job', ...files, ...defaults, ...own }, ...rest });
}

async function call(...parts: Parameters<typeof httpJob>) {
  const end = await site.run(httpJob(...parts));
  return { ...end, code: end.outcome.kind === 'exited' ? end.outcome.code : undefined };
}

describe('an HTTP connection job', () => {
  beforeEach(() => site.startAgent({ programsDir }));
  const posting = (content: string | Buffer) =>
    ({ method: 'POST', request: { kind: 'simple', dataFile: site.write('data', content) } }) as const;

  it('sends a GET with its parameters, and stores and names the reply', async () => {
    const host = await serve((response) => response.setHeader('X-Twice', ['a', 'b']).end('夜間'));
    const request = { kind: 'simple', dataFile: site.write('query', 'q=a%2Fb&r=夜 #\r\n') } as const;
    const macros = { AJS2NAME: `a'; $(touch ran) "` };
    const end = await call(`URL=http://${host}/x?p=1`, { request, bodyFile: '?AJS2NAME?' }, { macros });
    expect(servers.requests).toMatchObject([
      {
        line: 'GET /x?p=1&q=a%2Fb&r=%E5%A4%9C%20%23 HTTP/1.1',
        headers: [`Host: ${host}`, 'User-Agent: JP1/AJS3 11-00 HTTP Connection Job', 'Accept: */*'],
      },
    ]);
    expect(end).toMatchObject({ code: 0, stderr: '' });
    expect(end.stdout).toBe(
      `Http-Status-Code=200\nHttp-Status-File=${site.path('status')}\n` +
        `Http-Response-Header=${site.path('head')}\nHttp-Response-Body=${site.path(macros.AJS2NAME)}\n`,
    );
    expect([site.read('status'), site.read(macros.AJS2NAME)]).toEqual(['HTTP-Status-Code=200\n', '夜間']);
    expect(site.read('head')).toMatch(/^HTTP\/1.1 200 OK\r\nX-Twice: a\r\nX-Twice: b\r\n.*\r\n\r\n$/s);
    expect(fs.statSync(site.path('head')).mode & 0o777).toBe(0o644);
  });

  it('streams the largest body out, and a larger one back in chunks', async () => {
    const content = randomBytes(10 * 1024 * 1024);
    const host = await serve((response) => response.write(content, () => response.end(content)));
    expect((await call(`URL=http://${host}`, posting(content))).code).toBe(0);
    expect(servers.requests[0]?.headers.slice(3)).toEqual([
      'Expect: 100-continue',
      'Content-Length: 10485760',
    ]);
    expect(servers.requests[0]?.body.equals(content)).toBe(true);
    expect(fs.readFileSync(site.path('body')).equals(Buffer.concat([content, content]))).toBe(true);
    expect((await call(`URL=http://${host}`, posting(Buffer.concat([content, Buffer.of(0)])))).code).toBe(21);
  });

  it('sends parameters and a body in extended mode, as HTTP/1.0 with extra headers', async () => {
    const extra = 'HttpVer=1.0\nHeader=accept: text/csv\nHeader=User-Agent:\nClientBindAddrIP=127.0.0.2';
    const request = {
      kind: 'extended',
      queryFile: site.write('q', 'a=1'),
      bodyFile: site.write('b', '{}'),
    } as const;
    const host = await serve();
    const end = await call(`URL=http://${host}\n${extra}\n${CREDENTIALS}`, {
      method: 'PUT',
      request,
      bodyWithHeader: true,
    });
    const authorization = `Authorization: Basic ${btoa('ann:hunter2')}`;
    const headers = [`Host: ${host}`, authorization, 'accept: text/csv', 'Content-Length: 2'];
    expect(servers.requests).toMatchObject([{ line: 'PUT /?a=1 HTTP/1.0', headers, from: '127.0.0.2' }]);
    expect(end.stdout).toMatch(/\nHttp-Response-Body=\n$/);
    expect([site.read('head'), site.read('body')]).toEqual([expect.stringMatching(/\r\n\r\nok$/), undefined]);
  });

  it('announces no empty body, follows no redirect, and maps statuses', async () => {
    const host = await serve((response) => response.writeHead(302, { Location: '/next' }).end());
    const { outcome } = await call(`URL=http://${host}`, { ...posting(''), method: 'DELETE' });
    expect(outcome).toMatchObject({ code: 13, reason: { en: expect.stringContaining('3xx') } });
    expect(servers.requests).toMatchObject([{ line: 'DELETE / HTTP/1.1', headers: { length: 3 } }]);
    expect((await call(`URL=http://${host}`, { codeMappings: [{ code: 3, statuses: [302] }] })).code).toBe(3);
  });

  it('takes a refusal in place of 100 Continue, and goes on without either', async () => {
    const refusing = createServer().on('checkContinue', (_, response) => response.writeHead(413).end());
    expect((await call(`URL=http://${await servers.listen(refusing)}`, posting('x'))).code).toBe(14);
    const silent = createServer().on('checkContinue', servers.noting());
    expect((await call(`URL=http://${await servers.listen(silent)}`, posting('x'))).code).toBe(0);
    expect(String(servers.requests[0]?.body)).toBe('x');
  });

  const OK = 'HTTP/1.1 200 OK\r\n';
  it.each([
    ['a body cut short', `${OK}Content-Length: 9\r\n\r\npart`, 'end', '', 41, ''],
    ['a reply that is not HTTP', 'SSH-2.0\r\n', 'end', '', 41, undefined],
    ['too large a body', `${OK}\r\n12345`, 'end', 'MaximumReceivedDataSize=4B', 42, ''],
    ['a body at the limit', `${OK}\r\n1234`, 'end', 'MaximumReceivedDataSize=4B', 0, '1234'],
    ['a body that never ends', `${OK}\r\npart`, 'write', 'Timeout=2', 40, ''],
    ['no reply', '', 'write', 'Timeout=1', 40, undefined],
  ] as const)('meets %s', async (_, reply, then, limit, code, body) => {
    const end = await call(`URL=http://${await serveBytes(reply, then)}\n${limit}`);
    expect([end.code, site.read('body')]).toEqual([code, body]);
  });

  it('leaves no earlier status, and still prints four lines, when it cannot connect', async () => {
    const host = await serve();
    const conf = `URL=http://${host}/?key=hunter2\n${CREDENTIALS}`;
    expect((await call(conf)).code).toBe(0);
    await servers.close();
    const end = await call(conf);
    expect(end).toMatchObject({
      code: 30,
      stdout: 'Http-Status-Code=\nHttp-Status-File=\nHttp-Response-Header=\nHttp-Response-Body=\n',
      stderr: `No connection could be made: ${host}: connection refused (ECONNREFUSED)\n`,
    });
    expect(site.read('status')).toBeUndefined();
  });

  it('sends nothing if a file is at fault', async () => {
    const conf = `URL=http://${await serve()}\n`;
    expect((await call(conf.padEnd(1025, '#'))).code).toBe(20);
    expect((await call(conf, { ...posting('a=1\nb=2'), method: 'GET' })).code).toBe(21);
    expect((await call(conf, { bodyFile: 'missing/body' })).code).toBe(22);
    expect((await call(conf, { bodyFile: 'head' })).code).toBe(22);
    const wrapping = { codeMappings: [{ code: 256, statuses: [500] }] };
    for (const own of [{ statusFile: undefined }, { bodyFile: 'a\nHttp-Status-Code=200' }, wrapping]) {
      expect((await call(conf, own)).outcome.kind).toBe('failed');
    }
    expect(servers.requests).toEqual([]);
  });

  it('checks the chain, the name and the revocation of a certificate', async () => {
    const certificates = makeCertificates(site.home);
    const [good, revoked, misnamed] = await Promise.all(
      Object.values(certificates).map((keys) => servers.listen(createHttpsServer(keys, servers.noting()))),
    );
    const refusal = (words: RegExp) => ({ code: 33, stderr: expect.stringMatching(words) });
    const trusting = (host: string | undefined, more = '') =>
      call(`URL=https://${host}\nCAFile=ca.pem\n${more}`);
    expect(await call(`URL=https://${good}`)).toMatchObject(refusal(/unable to verify/));
    expect(await trusting(misnamed)).toMatchObject(refusal(/does not match/));
    expect(await trusting(revoked, 'CRLFile=crl.der')).toMatchObject(refusal(/revoked/));
    expect((await trusting(good, 'CRLFile=conf')).code).toBe(20);
    expect(servers.requests).toEqual([]);
    expect((await trusting(good?.replace('127.0.0.1', 'localhost'), 'CRLFile=crl.pem')).code).toBe(0);

    const old = {
      ...certificates.good,
      minVersion: 'TLSv1',
      maxVersion: 'TLSv1',
      ciphers: 'DEFAULT@SECLEVEL=0',
    } as const;
    const host = await servers.listen(createHttpsServer(old, servers.noting()));
    expect([(await trusting(host)).code, (await trusting(host, 'MinTLSVersion=1.0')).code]).toEqual([33, 0]);
    expect((await trusting(await serveBytes('', 'write'), 'ConnectTimeout=1')).code).toBe(31);
  });

  it('goes through a proxy, whose password the server does not get', async () => {
    const asked: string[] = [];
    const proxy = Object.assign(createProxy(), {
      authenticate({ method, url, headers }: IncomingMessage) {
        asked.push(`${method} ${url}`);
        return headers['proxy-authorization'] === `Basic ${btoa('p:open')}`;
      },
    });
    const via = `Proxy=${await servers.listen(proxy)}\nProxyAuthorization=y\nProxyUserName=p\nCAFile=ca.pem`;
    const plain = await serve();
    const secure = await servers.listen(
      createHttpsServer(makeCertificates(site.home).good, servers.noting()),
    );
    const codes = [];
    for (const password of ['open', 'wrong']) {
      for (const url of [`http://${plain}/a`, `https://${secure}/b`]) {
        codes.push((await call(`URL=${url}\n${via}\nProxyUserPass=${password}`, posting('x'))).code);
      }
    }
    expect(codes).toEqual([0, 0, 14, 32]);
    expect(asked.slice(0, 2)).toEqual([`POST http://${plain}/a`, `CONNECT ${secure}`]);
    expect(servers.requests.map(({ line, body }) => `${line} ${body}`)).toEqual([
      'POST /a HTTP/1.1 x',
      'POST /b HTTP/1.1 x',
    ]);
    expect(servers.requests.flatMap(({ headers }) => headers).join()).not.toMatch(/proxy-auth/i);
  });

  it('shows its credentials nowhere while it waits, and can be killed', async () => {
    site.manager.assign('a', httpJob(`URL=http://${await serve(() => undefined)}\n${CREDENTIALS}`));
    await until(() => servers.requests.length === 1);
    const record = site.read(join(site.spoolDir, 'attempts', 'a.record'))!;
    const pid = /^started (\d+)/m.exec(record)?.[1];
    const shown = [record, ...['cmdline', 'environ'].map((name) => site.read(`/proc/${pid}/${name}`))];
    expect(shown[1]).toMatch(/^yakan-http/);
    site.manager.kill('a');
    expect((await site.manager.ended('a')).outcome).toEqual({ kind: 'killed' });
    expect([...shown, ...site.log, site.kept('a', 'stderr')].join()).not.toMatch(/hunter2|YW5uOmh1/);
  });
});

it('is adopted by the next agent, and can keep the framing of chunks', async () => {
  const first = await site.startAgent({ programsDir, decodesChunks: false });
  const waiting: ServerResponse[] = [];
  const request = { kind: 'simple', dataFile: site.write('data', 'x') } as const;
  site.manager.assign(
    'a',
    httpJob(`URL=http://${await serve((one) => waiting.push(one))}`, { method: 'POST', request }),
  );
  const response = await until(() => waiting[0]);
  await first.stop({ killJobs: false });
  await site.startAgent({ programsDir });
  response.writeHead(503).write('one', () => response.end('two'));
  expect((await site.manager.ended('a')).outcome).toMatchObject({ code: 15, reason: expect.anything() });
  expect([site.read('body'), waiting.length]).toEqual(['3\r\none\r\n3\r\ntwo\r\n0\r\n\r\n', 1]);
});

describeAsRoot('an HTTP connection job of another OS user', () => {
  it('runs from a closed folder, with the rights of that user', async () => {
    await site.startAgent({ programsDir });
    fs.chmodSync(site.root, 0o711);
    fs.chmodSync(site.home, 0o777);
    const names = { connectionFile: 'conf', statusFile: 'status', headerFile: 'head', bodyFile: 'body' };
    const files = Object.fromEntries(Object.entries(names).map(([key, name]) => [key, site.path(name)]));
    const conf = `URL=http://${await serve()}`;
    expect(await call(conf, files, { osUser: 'daemon' })).toMatchObject({ code: 0, stderr: '' });
    expect(fs.statSync(site.path('body')).uid).not.toBe(0);
    fs.chmodSync(site.path('conf'), 0o600);
    const refused = await call(conf, files, { osUser: 'daemon' });
    expect(refused).toMatchObject({ code: 20, stderr: expect.stringContaining('EACCES') });
  });
});
