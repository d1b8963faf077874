import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { shellJob, withElements } from '../../../../test/support/definitions.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { OPERATIONS } from '../api.ts';
import { TestManager } from '../manager.fixture.ts';

const net = (name: string, command = 'true', keys = '') =>
  withElements(name, 'n', keys, shellJob('a', command));

let manager: TestManager;
let document;
const logged: object[] = [];

const get = (path: string, token?: string, from = manager) =>
  fetch(`${from.url}${path}`, { headers: token ? { authorization: `Bearer ${token}` } : {} });

beforeAll(async () => {
  const at = (level: string) => (facts: object, msg: string) => void logged.push({ level, msg, ...facts });
  manager = await TestManager.start({ logger: { info: at('info'), warn: at('warn'), error: at('error') } });
  const daily = 'sd=1,2027/05/01;st=1,10:00;cy=1,(1,d);';
  await manager.define(
    net('ok') + net('bad', 'false') + net('long', 'sleep 600') + net('daily', 'true', daily),
  );
  for (const unit of ['/ok', '/bad']) await manager.call('runs/wait', { execId: await manager.enter(unit) });
  await manager.enter('/daily', { timing: { kind: 'planned' } });
  await manager.call('agents/add', { name: 'far' });
  await manager.call('agents/add-group', { name: 'all', members: [{ agent: 'far' }] });
  document = await (await get('/api/v1/openapi.json', 'command-token')).json();
});
afterAll(() => manager.stop());

const described = (name: string) => document.paths[`/api/v1/${name}`]?.post;
const responseOf = (name: string) => {
  const schema = described(name)?.responses[200].content['application/json'].schema ?? {};
  return schema.$ref ? document.components.schemas[schema.$ref.split('/').at(-1)] : schema;
};
const EVERYTHING = { unit: '/', select: { recursive: true } };

describe('paging', () => {
  /** Their arrays describe one thing, of which a part would mislead. */
  const WHOLE = [
    'users/me',
    'units/check',
    'units/explain',
    'units/impact',
    'units/plan',
    'units/precheck',
    'runs/watch',
    'rehearsal/snapshot',
  ];

  it('is offered by every operation that reads a list', () => {
    const reads = (name: string) =>
      ['signed-in', 'view', 'view-all', 'jpq-use'].includes(OPERATIONS[name].need);
    const hasArray = (name: string) =>
      Object.values(responseOf(name).properties ?? {}).some(({ type }) => type === 'array');
    const unpaged = Object.keys(OPERATIONS)
      .filter((name) => /\/(list|search|find|results)$/.test(name) || (reads(name) && hasArray(name)))
      .filter((name) => !('page' in OPERATIONS[name].schema.shape));
    // Each of the console's operations is what one page draws, and `events/send` reads nothing.
    expect(
      unpaged.filter((name) => !WHOLE.includes(name) && !/^console\/|^events\/send$/.test(name)),
    ).toEqual([]);
  });

  it.each([
    ['units/list', EVERYTHING, ['units']],
    ['runs/show', EVERYTHING, ['generations']],
    ['agents/list', {}, ['agents', 'groups']],
    ['history/scheduler-log', {}, ['entries']],
    ['events/search', {}, ['events']],
    ['history/audit', {}, ['records']],
  ])('gives all of %s, once each', async (name, request, members) => {
    const itemsOf = (response) => members.flatMap((member) => response[member]);
    const pages = [];
    let token = null;
    do {
      const response = await manager.call(name, { ...request, page: { size: 2, token } });
      pages.push(itemsOf(response));
      token = response.nextPage;
    } while (token !== null);
    const whole = await manager.call(name, request);
    expect(whole).not.toHaveProperty('nextPage');
    expect([pages.length > 1, pages[0].length]).toEqual([true, 2]);
    expect((name === 'history/audit' ? pages.reverse() : pages).flat()).toEqual(itemsOf(whole));
  });

  it('goes on from the same place when the list changes, or says that it cannot', async () => {
    const list = (token?: string | null) => manager.call('queues/list', { page: { size: 2, token } });
    const change = async (verb: 'add' | 'remove', names: string) => {
      for (const name of names) await manager.call(`queues/${verb}`, { name });
    };
    await change('add', 'bcde');
    const { nextPage } = await list();
    await change('add', 'a');
    await change('remove', 'bc');
    expect(await list(nextPage)).toMatchObject({ queues: [{ name: 'd' }, { name: 'e' }], nextPage: null });
    await change('remove', 'd');
    await expect(list(nextPage)).rejects.toMatchObject({ code: 'wrong-state' });
  });

  it.each([
    ['queues/list', { page: { token: '12' } }],
    ['queues/list', { page: { size: 0 } }],
    ['history/audit', { page: { token: 'x' } }],
    ['history/audit', { page: {}, limit: 5 }],
  ])('refuses %s %j', async (name, request) => {
    await expect(manager.call(name, request)).rejects.toMatchObject({ code: 'bad-argument' });
  });
});

describe('the OpenAPI document', () => {
  it('is valid OpenAPI 3.1', async () => {
    const validator = new Validator();
    expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
    expect(validator.version).toBe('3.1');
  });

  it('has a summary for each operation, which is the first sentence of its comment', () => {
    expect(Object.keys(document.paths).filter((path) => !document.paths[path].post.summary)).toEqual([]);
  });

  it('describes real requests and their answers', async () => {
    const ajv = new Ajv2020({ strict: false, validateFormats: false });
    const faultsOf = ({ content }, value: unknown) => {
      const validate = ajv.compile({
        ...content['application/json'].schema,
        components: document.components,
      });
      return validate(value) ? [] : validate.errors;
    };
    const details = ['settings', 'wait', 'next', 'estimate', 'waitsFor'];
    const requests = {
      'runs/show': { ...EVERYTHING, details, page: { size: 9 } },
      'runs/get': { unit: '/bad' },
      'runs/kill': { unit: '/ok' },
      'units/describe': EVERYTHING,
      'units/explain': { unit: '/daily' },
      'agents/list': {},
      'agents/change': { name: 'far', description: 'away' },
      'history/audit': {},
    };
    for (const [name, request] of Object.entries(requests)) {
      const { requestBody, responses } = described(name);
      const response = await manager.call(name, request);
      expect([name, ...faultsOf(requestBody, request), ...faultsOf(responses[200], response)]).toEqual([
        name,
      ]);
    }
    expect(faultsOf(described('runs/get').requestBody, {})).not.toEqual([]);
    expect(faultsOf(described('runs/get').responses[200], { unit: '/bad', run: {} })).not.toEqual([]);
    const refusal = await (await get('/api/v1/openapi.json')).json();
    expect(faultsOf(document.components.responses.Error, refusal)).toEqual([]);
  });
});

describe('monitoring', () => {
  const scrape = async (from = manager) => {
    const lines = (await (await get('/metrics', 'command-token', from)).text()).split('\n');
    const samples = lines.filter((line) => /^\w/.test(line)).map((line) => /^(.*) (\S+)$/.exec(line)!);
    return Object.fromEntries(
      samples.map(([, name, value]) => [
        name.replace(/service="AJSROOT1",?|"/g, '').replace('{}', ''),
        Number(value),
      ]),
    );
  };

  it('names only counters with _total, as promtool demands', async () => {
    const types = (await (await get('/metrics', 'command-token')).text()).match(/^# TYPE \w+_total \w+$/gm)!;
    expect(new Set(types.map((line) => line.split(' ').at(-1)))).toEqual(new Set(['counter']));
  });

  it('counts runs, jobs, agents and latencies, and finds the statuses again after a restart', async () => {
    await manager.enter('/long');
    manager.clock.advance(3_603_000);
    await waitFor(async () => (await scrape())['yakan_runs_ended_total{result=normal}'] === 2);
    await waitFor(async () => (await scrape())['yakan_jobs{status=running}'] === 1);
    const statuses = {
      'yakan_runs{status=normal}': 2,
      'yakan_runs{status=time-wait}': 1,
      'yakan_jobs{status=running}': 1,
      'yakan_agent_jobs{agent=@SYSTEM,state=running}': 1,
      'yakan_agent_connected{agent=far}': 0,
      'yakan_queue_jobs{queue=a,state=queued}': 0,
      yakan_manager_active: 1,
      yakan_service_owned: 1,
      yakan_service_running: 1,
      yakan_timer_overdue_seconds: 0,
    };
    const metrics = await scrape();
    expect(metrics).toMatchObject({
      ...statuses,
      'yakan_jobs_ended_total{result=warning}': 0,
      'yakan_http_requests_total{route=/api/v1/runs/wait,status=200}': 2,
      yakan_hosts_connected: 1,
      yakan_dispatch_latency_seconds_count: 4,
      yakan_timer_lag_seconds_sum: 3,
    });
    expect(metrics['yakan_jobs_ended_total{result=abnormal}']).toBe(1);
    expect(metrics.yakan_commit_duration_seconds_count).toBeGreaterThan(5);
    expect(metrics.process_resident_memory_bytes).toBeGreaterThan(0);

    await manager.stopManager();
    await manager.startManager();
    expect(await scrape()).toMatchObject(statuses);
    await manager.call('runs/kill', { unit: '/long' });
    await waitFor(async () => (await scrape())['yakan_runs{status=kill}'] === 1);
    expect((await scrape())['yakan_jobs{status=running}']).toBe(0);
  });

  it('logs a failed request with nothing that was sent', async () => {
    logged.length = 0;
    await manager.call('units/list', { unit: '/secret' }).catch(() => undefined);
    await get('/metrics?secret', 'secret');
    await waitFor(() => logged.length === 2);
    const failed = { msg: 'a request failed', address: '127.0.0.1' };
    const route = '/api/v1/units/list';
    expect(logged).toEqual([
      {
        ...failed,
        level: 'info',
        method: 'POST',
        route,
        status: 404,
        code: 'unit-not-found',
        user: 'tester',
      },
      { ...failed, level: 'warn', method: 'GET', route: '/metrics', status: 401, code: 'not-authenticated' },
    ]);
  });

  it('is alive as a standby, and ready only once it has taken over', async () => {
    const standby = await TestManager.start({
      databaseUrl: manager.databaseUrl,
      agent: false,
      homeId: 'second',
      agentToken: 'second',
      leaseMs: 1000,
    });
    const probe = async (path: string, from: TestManager) => {
      const response = await get(path, undefined, from);
      return [response.status, await response.json()];
    };
    try {
      expect(await probe('/readyz', manager)).toEqual([200, { ready: true, role: 'active' }]);
      expect(await probe('/healthz', standby)).toEqual([200, { alive: true }]);
      expect(await probe('/readyz', standby)).toEqual([503, { ready: false, role: 'standby' }]);
      expect(await scrape(standby)).toEqual({ yakan_manager_active: 0 });
      await manager.stopManager();
      await waitFor(async () => (await probe('/readyz', standby))[0] === 200);
    } finally {
      await standby.stop();
    }
  });
});
