import { writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { unit, withElements } from '../../../../test/support/definitions.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { TestManager } from '../manager.fixture.ts';

export const job = (name: string, keys = 'te="true"') => unit(name, 'j', keys);
export const net = (name: string, ...parts: string[]) => withElements(name, 'n', 'rg=5', ...parts);
const group = (header: string, ...parts: string[]) => withElements(header, 'g', ...parts);
export const DAILY = 'sd=1,2027/05/01;st=1,22:00;cy=1,(1,d);';

const DEFINITIONS = [
  group(
    'g,,,',
    net(
      '売上',
      'cm="日次 [売上]";ar=(f=load,t=send);',
      'unit=load,,jp1admin,;{ty=j;sc="/bin/sh";prm="$DIR/load.sh ?AJS2DAY?";cm="load";}',
      job('send'),
    ),
    net('daily', `${DAILY}ey=1,23:00;`, net('sub', 'sd=1,2027/05/01;st=1,22:30;cy=1,(1,d);', job('a'))),
    net('long', 'ar=(f=a,t=b);', job('a', 'te="sleep 600";'), job('b')),
    net('waits', 'eun=/g/long;mm=or;', job('a')),
    net('loud', '', job('a', 'te="yes あ | head -c 6000000 >&2";'), job('lost', 'te="true";ex="nowhere";')),
    net('ordered', `${DAILY}ncl=y;ncn=/g/boss/nc;`, job('a')),
    net('boss', DAILY, 'unit=nc,,,;{ty=nc;ncr=/g/ordered;}'),
    net('cond', '', 'unit=.CONDITION,,,;{ty=rc;el=t,tmwj,+0+0;unit=t,,,;{ty=tmwj;tmitv=10;}}', job('a')),
  ),
  group('hr,,,HR', net('pay,,,HR', job('a'))),
  group('many,,,', net('wide', '', ...Array.from({ length: 1001 }, (_, index) => job(`j${index}`)))),
].join('\n');

export let manager: TestManager;

export const credentials = (user: string, password = `${user}-password`) => ({
  'x-ajs-authorization': Buffer.from(`${user}:${password}`).toString('base64'),
});
export const OPERATOR = credentials('operator');
const TARGET = { manager: 'jp1host', serviceName: 'AJSROOT1' };

export async function send(path: string, init: RequestInit) {
  const response = await fetch(`${manager.url}/ajs/api/v1/${path}`, init);
  const text = await response.text();
  return { status: response.status, headers: response.headers, body: text && JSON.parse(text) };
}
export const get = (path: string, query: object = {}, headers: object = OPERATOR) =>
  send(`${path}?${new URLSearchParams({ ...TARGET, ...query })}`, { headers: { ...headers } });
export const post = (path: string, parameters: object = {}, headers: object = OPERATOR) =>
  send(path, {
    method: 'POST',
    headers: { ...headers, 'content-type': 'application/json' },
    body: JSON.stringify({ parameters: { ...TARGET, ...parameters } }),
  });
export const run = (unit: string, id: string) =>
  `objects/statuses/${encodeURIComponent(unit)}:${encodeURIComponent(id)}`;
export const action = (unit: string, id: string | undefined, name: string) =>
  `${id ? run(unit, id) : `objects/definitions/${encodeURIComponent(unit)}`}/actions/${name}/invoke`;

export async function invoke(unit: string, id: string | undefined, name: string, parameters?: object) {
  const { status, body } = await post(action(unit, id, name), parameters);
  expect({ status, body }).toMatchObject({ status: 200 });
  return body;
}
export const start = async (unit: string, parameters?: object) =>
  (await invoke(unit, undefined, 'registerImmediateExec', parameters)).execID;
export const statusOf = async (unit: string, id: string) => (await get(run(unit, id))).body.unitStatus;
export const reaches = (unit: string, id: string, status: string) =>
  waitFor(async () => (await statusOf(unit, id)).status === status);
export const list = async (location: string, query: object = {}, headers?: object) =>
  (await get('objects/statuses', { mode: 'search', location, ...query }, headers)).body;
export const names = async (...query: Parameters<typeof list>) =>
  (await list(...query)).statuses.map(({ definition }) => definition.simpleUnitName).join(' ');
export const generations = async (name: string, query: object = { generation: 'NO' }) =>
  (await list('/g', { unitName: name, unitNameMatchMethods: 'EQ', ...query })).statuses.map(
    ({ unitStatus }) => unitStatus,
  );
export const PLANNED = { passedDaemonStarts: 'IMMEDIATE', passedRegForExe: 'NEXTTIME' };

export async function startEstate() {
  manager = await TestManager.start({
    findPeer: (name) =>
      name === 'osaka' ? { users: [], call: () => Promise.reject(new Error()) } : undefined,
  });
  await Promise.all([
    manager.addUser('operator', 'Operator', 'JPQ_User'),
    manager.addUser('guest', 'Guest:SALES'),
    manager.define(DEFINITIONS),
  ]);
  writeFileSync(join(manager.dir, 'user-mapping'), `operator:*:${userInfo().username}\n`, { mode: 0o600 });
  writeFileSync(
    join(manager.dir, 'load.sh'),
    `printf '開始します\\n\\223\\372\\216\\237 %s' "$1" >&2; test -e "$DIR/mended"`,
  );
}
