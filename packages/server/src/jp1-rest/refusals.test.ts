import { jest } from '@jest/globals';
import { Passwords } from '../access/passwords.ts';
import {
  action,
  credentials,
  get,
  manager,
  names,
  OPERATOR,
  post,
  reaches,
  run,
  send,
  start,
  startEstate,
} from './web-api.fixture.ts';

beforeAll(async () => {
  await startEstate();
  await reaches('/g/売上', await start('/g/売上'), 'ABNORMAL');
});
afterAll(() => manager.stop());

describe('errors', () => {
  it('have the members and headers of JP1, in the language asked for', async () => {
    const { status, headers, body } = await get(
      'version',
      { manager: '' },
      { ...OPERATOR, 'accept-language': 'ja' },
    );
    expect([status, body]).toEqual([
      400,
      {
        errorSource: `${manager.url}/ajs/api/v1/version`,
        message: 'パラメーター manager の指定が必要です。',
        messageID: 'KNAK3201-E',
        application: 'ajs',
        extensions: [
          { key: 'error_type', value: 'PARAMETER' },
          { key: 'error_code', value: 'ERROR_PARAM_EMPTY' },
          { key: 'error_parameter', value: 'manager' },
          { key: 'yakan_code', value: 'bad-argument' },
        ],
      },
    ]);
    expect(Object.fromEntries(headers)).toMatchObject({
      'cache-control': 'no-store, no-cache, max-age=0',
      pragma: 'no-cache',
      expires: 'Thu, 01 Jan 1970 00:00:00 GMT',
    });
  });

  const search = (query: object) => get('objects/statuses', { mode: 'search', location: '/', ...query });
  const enter = (name: string, parameters: object) =>
    post(action('/g/boss', undefined, `register${name}Exec`), parameters);
  const operate = (name: string, parameters: object) => post(action('/g/売上', '@A100', name), parameters);
  const macro = { name: 'AJS2A', value: '' };

  it.each([
    ['3201 location', () => search({ location: '' })],
    ['3206 location', () => search({ location: 'g' })],
    ['3202 serviceName', () => search({ serviceName: 'S'.repeat(31) })],
    ['3206 status', () => search({ status: 'DONE' })],
    ['3207 unitName', () => search({ unitNameMatchMethods: 'EQ' })],
    ['3201 execID', () => search({ generation: 'EXECID' })],
    ['3206 periodBegin', () => search({ generation: 'PERIOD', periodBegin: '2027-02-30T00:00' })],
    ['3201 passedDaemonStarts', () => enter('Planned', {})],
    ['3203 futureGeneration', () => enter('Fixed', { futureGeneration: 100 })],
    ['3201 fixedScheduleTo', () => enter('Fixed', { fixedScheduleFrom: '2027-05-11' })],
    ['3209 startTime', () => enter('Fixed', { futureGeneration: 1, startTime: '2027-05-20T06:00' })],
    ['3204 macro.name', () => enter('Immediate', { macro: [{ name: '?AJS2A?', value: '' }] })],
    ['3208 macro', () => enter('Immediate', { macro: Array(33).fill(macro) })],
    ['3206 holdng', () => enter('Immediate', { holdng: true })],
    ['3201 startCondition.period', () => enter('Immediate', { startCondition: { periodType: 'ABSOLUTE' } })],
    ['3201 delayedEndTime', () => operate('changeDelayMonitor', { delayedEnd: 'OWN' })],
    ['3203 delayedEnd', () => operate('changeDelayMonitor', { delayedEnd: 'ROOT', delayedEndTime: '01:00' })],
    ['3203 delayedStart', () => operate('changeDelayMonitor', { delayedStart: 'TOP', delayedStartTime: 5 })],
    [
      '3206 delayedEndTime',
      () => operate('changeDelayMonitor', { delayedEnd: 'ABSOLUTE', delayedEndTime: '10' }),
    ],
    ['3206 relativeTime', () => operate('changeStartTime', { kindTime: 'RELATIVETIME', relativeTime: '10' })],
    [
      '3206 startCondition.period',
      () => enter('Immediate', { startCondition: { periodType: 'RELATIVE', period: '10' } }),
    ],
    ['3201 newStatus', () => operate('changeStatus', {})],
    ['3201 rerunMethod', () => operate('rerun', {})],
    [
      '3201 parameters',
      () => send(action('/g/boss', '@A100', 'kill'), { method: 'POST', headers: OPERATOR }),
    ],
  ])('name the parameter: %s', async (expected, request) => {
    const { status, body } = await request();
    expect(`${status} ${body.messageID.slice(4, 8)} ${body.extensions[2]?.value}`).toBe(`400 ${expected}`);
  });

  it.each([
    ['an unknown unit', () => search({ location: '/none' })],
    ['an unknown service', () => search({ serviceName: 'OTHER' })],
    ['the name of a peer', () => enter('Immediate', { manager: 'osaka' })],
    ['a wildcard', () => post(action('/g/*', undefined, 'registerImmediateExec'))],
    ['a bad execution ID', () => get(run('/g/売上', 'A100'))],
    ['an unknown generation', () => get(run('/g/売上', '@Z999'))],
    ["another jobnet's generation", () => get(run('/g/boss', '@A100'))],
    ['an unknown action', () => operate('constructor', {})],
    ['a URL that cannot be decoded', () => get('objects/statuses/%2Fg%zz:%40A100')],
    ['another version', () => get('../v2/version')],
    ['another method', () => send('version', { method: 'DELETE', headers: OPERATOR })],
    [
      'another method with a broken body',
      () => send('version', { method: 'PUT', headers: { 'content-type': 'application/json' }, body: '{' }),
    ],
    ['a change by GET', () => get(action('/g/売上', '@A100', 'kill'))],
  ])('are 404 for %s', async (_, request) => {
    expect(await request()).toMatchObject({ status: 404, body: { application: 'ajs' } });
  });

  it('do not come of how a path is encoded', async () => {
    for (const name of [encodeURIComponent('/g/売上:@A100'), '/g/売上:@A100'])
      expect((await get(`objects/statuses/${name}`)).body.unitStatus.execID).toBe('@A100');
  });
});

describe('rights', () => {
  const GUEST = credentials('guest');

  it('hide what the user may not view, and refuse what the user may not do', async () => {
    const id = await start('/hr/pay');
    expect(await names('/', { unitType: 'GROUP' }, GUEST)).toBe('g many');
    expect(await names('/hr', {}, GUEST)).toBe('');
    const statuses = await Promise.all([
      get(run('/hr/pay', id), {}, GUEST),
      get(action('/hr/pay/a', id, 'execResultDetails'), {}, GUEST),
      get('objects/statuses', { mode: 'search', location: '/hr/pay' }, GUEST),
      post(action('/hr/pay', id, 'kill'), {}, GUEST),
      post(action('/g/boss', undefined, 'registerImmediateExec'), {}, GUEST),
      post(action('/g/売上', '@A100', 'rerun'), { rerunMethod: 'TOP' }, GUEST),
      get('objects/execAgents/statuses', { mode: 'agent' }, GUEST),
    ]);
    expect(statuses.map(({ status }) => status)).toEqual([404, 404, 404, 404, 403, 403, 403]);
  });

  it('take no token in place of a password', async () => {
    expect((await get('version', {}, { authorization: 'Bearer command-token' })).status).toBe(401);
  });

  it('hash a password once, until it changes, and count failures with those of signing in', async () => {
    const fits = jest.spyOn(Passwords.prototype, 'fits');
    await manager.call('users/set-password', { name: 'guest', password: 'another:password' });
    expect((await get('version', {}, GUEST)).status).toBe(401);
    const changed = credentials('guest', 'another:password');
    const answers = await Promise.all(Array.from({ length: 12 }, () => get('version', {}, changed)));
    expect(answers.map(({ body }) => body.productVersionNumber)).toEqual(Array(12).fill(125000));
    expect((await get('protocolVersion', {}, changed)).body).toEqual({ protocolVersionNumber: 1250 });
    expect(fits).toHaveBeenCalledTimes(2);

    await Promise.all([1, 2, 3, 4].map((guess) => get('version', {}, credentials('guest', `guess${guess}`))));
    expect((await get('version', {}, changed)).status).toBe(429);
    await expect(manager.call('tokens/sign-in', { user: 'guest', password: 'x' })).rejects.toMatchObject({
      code: 'too-many-attempts',
    });
  });
});
