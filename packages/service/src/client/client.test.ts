import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { AWAIT_ACTIVE_ROUTE } from '@yakan/protocol/client/active-manager.ts';
import { createTestFolder } from '../../../../test/support/folders.ts';
import { homeAt } from '../home/home.ts';
import { createClient } from './client.ts';

let server: Server;
let url: string;
let received: { request: IncomingMessage; body: string }[];
let answer: (response: ServerResponse) => void;

beforeEach(async () => {
  received = [];
  answer = (response) => response.end('{"units":[]}');
  server = createServer(async (request, response) => {
    received.push({ request, body: await text(request) });
    answer(response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
});

afterEach(() => {
  server.close().closeAllConnections();
});

function runningHome() {
  const home = homeAt(createTestFolder());
  mkdirSync(home.runDir);
  writeFileSync(home.urlFile, `${url}\n`);
  writeFileSync(home.commandTokenFile, 'home-token\n');
  return home;
}

const list = (env: Record<string, string>, signal?: AbortSignal) =>
  createClient(env).call('units/list', { unit: '/夜間' }, signal);

it('posts to the manager of the home, as the JP1 user', async () => {
  expect(await list({ YAKAN_HOME: runningHome().dir, JP1_USERNAME: '運用\r\n1' })).toEqual({ units: [] });
  expect(received).toMatchObject([
    {
      body: '{"unit":"/夜間"}',
      request: {
        method: 'POST',
        url: '/api/v1/units/list',
        headers: { authorization: 'Bearer home-token', 'x-yakan-user': '%E9%81%8B%E7%94%A8%0D%0A1' },
      },
    },
  ]);
});

it('takes another manager from the environment or the config file', async () => {
  const home = homeAt(createTestFolder());
  await list({ YAKAN_HOME: home.dir, YAKAN_URL: `${url}/batch/`, YAKAN_TOKEN: 'a' });
  writeFileSync(home.configFile, `\uFEFFYAKAN_URL=${url}\nYAKAN_TOKEN=b\n`, 'utf16le');
  await list({ YAKAN_HOME: home.dir });
  expect(received.map(({ request }) => [request.url, request.headers.authorization])).toEqual([
    ['/batch/api/v1/units/list', 'Bearer a'],
    ['/api/v1/units/list', 'Bearer b'],
  ]);
});

it("never sends the home's token to YAKAN_URL", async () => {
  await expect(list({ YAKAN_HOME: runningHome().dir, YAKAN_URL: url })).rejects.toMatchObject({
    code: 'bad-setting',
  });
  expect(received).toEqual([]);
});

it('says to start a service that never ran or was killed', async () => {
  const killed = runningHome();
  await once(server.close(), 'close');
  for (const YAKAN_HOME of [createTestFolder(), killed.dir]) {
    await expect(list({ YAKAN_HOME })).rejects.toMatchObject({
      code: 'not-running',
      hint: { en: expect.stringContaining('yakan start') },
    });
  }
});

it("throws the manager's error in both languages", async () => {
  const error = {
    code: 'unit-not-found',
    text: { en: 'No.', ja: 'なし。' },
    hint: { en: 'Look.', ja: '確認。' },
  };
  answer = (response) => response.writeHead(404).end(JSON.stringify({ error }));
  await expect(list({ YAKAN_HOME: runningHome().dir })).rejects.toMatchObject(error);
});

it.each<[string, typeof answer]>([
  ['no answer', (response) => response.destroy()],
  ['half an answer', (response) => response.write('{"units":', () => response.destroy())],
  ["a proxy's page", (response) => response.writeHead(502).end('<html>')],
])('does not send again after %s', async (_, fault) => {
  answer = fault;
  await expect(list({ YAKAN_HOME: runningHome().dir })).rejects.toMatchObject({ code: 'connection-lost' });
  expect(received).toHaveLength(1);
});

describe('a change whose answer is lost', () => {
  function enter(status: object) {
    answer = (response) => {
      if (received.length === 1) response.destroy();
      else response.end(JSON.stringify(received.length === 2 ? status : { done: [] }));
    };
    const client = createClient({ YAKAN_HOME: runningHome().dir });
    return client.call('registrations/enter', { unit: '/net', timing: { kind: 'immediate' } });
  }
  const keys = () => received.flatMap(({ request }) => request.headers['idempotency-key'] ?? []);

  it('is sent again with the same key', async () => {
    expect(await enter({ keepsRequestKeys: true })).toEqual({ done: [] });
    expect(keys()).toEqual([expect.any(String), keys()[0]]);
  });

  it('is not sent again to a manager that knows no keys', async () => {
    await expect(enter({})).rejects.toMatchObject({ code: 'connection-lost' });
    expect(keys()).toHaveLength(1);
  });
});

it('stops waiting when it is aborted', async () => {
  const controller = new AbortController();
  answer = () => controller.abort(new Error('enough'));
  await expect(list({ YAKAN_HOME: runningHome().dir }, controller.signal)).rejects.toThrow('enough');
});

describe('with several managers', () => {
  const started: Server[] = [];
  afterEach(() => started.splice(0).forEach((each) => each.close().closeAllConnections()));

  /** It says that it is active while `isActive` does, and otherwise nothing. `requests` leaves those questions out. */
  async function manager(isActive: () => boolean, serve: typeof answer) {
    const requests: string[] = [];
    const own = createServer((request, response) => {
      if (request.url === AWAIT_ACTIVE_ROUTE) return void (isActive() && response.end('{}'));
      requests.push(request.url ?? '');
      serve(response);
    }).listen(0, '127.0.0.1');
    started.push(own);
    await once(own, 'listening');
    return { own, requests, url: `http://127.0.0.1:${(own.address() as AddressInfo).port}` };
  }
  const listAt = (...managers: { url: string }[]) =>
    list({
      YAKAN_HOME: createTestFolder(),
      YAKAN_TOKEN: 'a',
      YAKAN_URL: managers.map((each) => each.url).join(', '),
    });
  const listed: typeof answer = (response) => response.end('{"units":[]}');

  it('sends nothing to one that accepts connections and never answers', async () => {
    const [mute, active] = [await manager(() => false, listed), await manager(() => true, listed)];
    expect(await listAt(mute, active)).toEqual({ units: [] });
    expect([mute.requests.length, active.requests.length]).toEqual([0, 1]);
  });

  it('sends again what a standby has turned away', async () => {
    const first = await manager(
      () => first.requests.length === 0,
      (response) => response.writeHead(503).end('{"role":"standby"}'),
    );
    const second = await manager(() => first.requests.length > 0, listed);
    expect(await listAt(first, second)).toEqual({ units: [] });
  });

  it.each<[string, typeof answer]>([
    ['one that was replaced while it had the request', () => undefined],
    ['a broken connection', (response) => response.destroy()],
    ["a proxy's 503", (response) => response.writeHead(503).end('<html>')],
  ])('does not send again after %s', async (_, fault) => {
    const first = await manager(() => first.requests.length === 0, fault);
    const second = await manager(() => first.requests.length > 0, listed);
    await expect(listAt(first, second)).rejects.toMatchObject({ code: 'connection-lost' });
    expect([first.requests.length, second.requests.length]).toEqual([1, 0]);
  });

  it('names each when none can be reached', async () => {
    const both = [await manager(() => true, listed), await manager(() => true, listed)];
    for (const { own } of both) await once(own.close(), 'close');
    await expect(listAt(...both)).rejects.toThrow(
      new RegExp(`${both[0].url} .*ECONNREFUSED.*${both[1].url} `),
    );
  });
});
