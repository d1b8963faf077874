import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseJoinToken } from '@yakan/protocol/agent/join-token.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { TestManager } from '../manager.fixture.ts';

// Written out by hand, and on purpose not derived from the product's own table.
const VIEW = 'owner admin manager editor operator guest group-admin job';
const VIEW_ALL = 'owner admin manager editor operator guest job';
const EDIT = 'owner admin manager editor group-admin';
const OPERATE = 'owner admin manager operator group-admin job';
const ADMINISTER = 'owner admin';
const JPQ_ADMINISTER = 'owner jpq-admin';
const JPQ_OPERATE = `${JPQ_ADMINISTER} jpq-operator`;
const JPQ_USE = `${JPQ_OPERATE} jpq-user`;
const SIGNED_IN = `${VIEW} jpq-admin jpq-operator jpq-user`;
const AGENTS = 'agent remote-agent';
const ANYBODY = `${SIGNED_IN} ${AGENTS} invitation nobody forged`;

/** Who gets past the door of each route. `job` is a running job of the Operator. */
const ADMITTED: Record<string, string> = {
  '/agent/v1/poll': AGENTS,
  '/agent/v1/reports': AGENTS,
  '/agent/v1/output': AGENTS,
  '/agent/v1/events': AGENTS,
  '/agent/v1/transfer': AGENTS,
  '/agent/v1/precheck': AGENTS,
  '/agent/v1/losses': AGENTS,
  '/agent/v1/kept-output': AGENTS,
  '/agent/v1/leave': AGENTS,
  '/agent/v1/join': 'invitation',
  '/agent/v1/leave': AGENTS,
  // These take a password, and no token.
  'GET /ajs/api/v1/*': '',
  '/ajs/api/v1/*': '',
  'GET /metrics': VIEW_ALL,
  'GET /api/v1/openapi.json': SIGNED_IN,
  'manager/status': SIGNED_IN,
  'manager/diagnose': ADMINISTER,
  'manager/gather-output': ADMINISTER,
  'troubles/list': VIEW,
  'manager/locked-secrets': ADMINISTER,
  'users/me': SIGNED_IN,
  'users/list': ADMINISTER,
  'users/add': ADMINISTER,
  'users/remove': ADMINISTER,
  'users/grant': ADMINISTER,
  'users/revoke': ADMINISTER,
  'users/set-password': SIGNED_IN,
  'tokens/sign-in': ANYBODY,
  'tokens/create': SIGNED_IN,
  'tokens/list': SIGNED_IN,
  'tokens/revoke': SIGNED_IN,
  'agents/list': JPQ_USE,
  'agents/jobs': JPQ_USE,
  'agents/add': JPQ_ADMINISTER,
  'agents/change': JPQ_ADMINISTER,
  'agents/add-group': JPQ_ADMINISTER,
  'agents/change-group': JPQ_ADMINISTER,
  'agents/delete': JPQ_ADMINISTER,
  'hosts/list': JPQ_USE,
  'hosts/invite': ADMINISTER,
  'hosts/revoke': ADMINISTER,
  'pools/list': JPQ_USE,
  'pools/invite': ADMINISTER,
  'pools/revoke': ADMINISTER,
  'snmp/reload': ADMINISTER,
  'pools/delete': ADMINISTER,
  'queues/list': JPQ_USE,
  'queues/add': JPQ_ADMINISTER,
  'queues/change': JPQ_ADMINISTER,
  'queues/remove': JPQ_ADMINISTER,
  'queues/set-gates': JPQ_OPERATE,
  'queued-jobs/submit': JPQ_USE,
  'queued-jobs/list': JPQ_USE,
  'queued-jobs/get': JPQ_USE,
  'queued-jobs/output': JPQ_USE,
  'queued-jobs/operate': JPQ_USE,
  'GET /': ANYBODY,
  'GET /s/*': ANYBODY,
  'GET /assets/:name': ANYBODY,
  // No token opens these: only the console's own page does.
  '/console/sign-in': '',
  '/console/sign-out': '',
  'console/session': SIGNED_IN,
  'console/link': SIGNED_IN,
  'console/changes': VIEW,
  'console/month': VIEW,
  'console/day': VIEW,
  'console/calendar-preview': EDIT,
  'console/unit': VIEW,
  'console/children': VIEW,
  'console/decode': EDIT,
  'console/tonight': VIEW,
  'console/run': VIEW,
  'console/map': VIEW,
  'console/results': VIEW,
  'console/timeline': VIEW,
  'console/history': VIEW,
  'console/histories': VIEW,
  'console/job': VIEW,
  'console/action-output': VIEW,
  'console/output': VIEW,
  'console/preview': OPERATE,
  'console/possible': VIEW,
  'units/rights': VIEW,
  'units/list': VIEW,
  'units/check': VIEW,
  'units/define': EDIT,
  'units/export': VIEW,
  'units/describe': VIEW,
  'units/macros': VIEW,
  'units/calendar': VIEW,
  'units/edit': EDIT,
  'units/copy': EDIT,
  'units/delete': EDIT,
  'units/explain': VIEW,
  'units/text': VIEW,
  'units/plan': VIEW,
  'units/apply': EDIT,
  'units/find': VIEW,
  'units/impact': VIEW,
  'units/precheck': ADMINISTER,
  'rehearsal/snapshot': VIEW_ALL,
  'calendars/list': VIEW,
  'calendars/change': EDIT,
  'calendars/close-holidays': EDIT,
  'calendars/running-out': VIEW,
  'registrations/enter': OPERATE,
  'registrations/leave': OPERATE,
  'registrations/schedule': VIEW,
  'registrations/export': VIEW,
  'registrations/suspend': OPERATE,
  'registrations/resume': OPERATE,
  'runs/get': VIEW,
  'runs/output': VIEW,
  'runs/show': VIEW,
  'runs/wait': VIEW,
  'runs/watch': VIEW,
  'runs/rerun': OPERATE,
  'runs/kill': OPERATE,
  'runs/interrupt': OPERATE,
  'runs/change-status': OPERATE,
  'plans/change': OPERATE,
  'plans/list': VIEW,
  'actions/load': ADMINISTER,
  'actions/list': ADMINISTER,
  'actions/results': VIEW,
  'actions/output': VIEW,
  'actions/rerun': OPERATE,
  'alerts/add': ADMINISTER,
  'alerts/list': ADMINISTER,
  'alerts/remove': ADMINISTER,
  'alerts/test': ADMINISTER,
  'alerts/heartbeat': ADMINISTER,
  'alerts/set-heartbeat': ADMINISTER,
  'alerts/remove-heartbeat': ADMINISTER,
  'releases/book': EDIT,
  'releases/cancel': EDIT,
  'releases/list': VIEW,
  'services/list': VIEW,
  'services/status': VIEW,
  'services/start': ADMINISTER,
  'services/stop': ADMINISTER,
  'services/withdraw-stop': ADMINISTER,
  'services/wait': VIEW,
  'services/suppress': ADMINISTER,
  'services/rotate-log': ADMINISTER,
  'events/send': OPERATE,
  'events/search': VIEW,
  'history/audit': VIEW,
  'history/runs': VIEW,
  'history/scheduler-log': VIEW,
};

let manager: TestManager;
const tokens: Record<string, string | undefined> = {};

const routeOf = (name: string) =>
  name.startsWith('GET ') ? name : `POST ${name.startsWith('/') ? name : `/api/v1/${name}`}`;

/** The body is one that no route takes, so whoever is let in changes nothing. */
function knock(route: string, token: string | undefined, body = '[]') {
  const [method, path] = route.split(' ');
  const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) };
  return fetch(`${manager.url}${path}`, { method, headers, body: method === 'GET' ? undefined : body });
}

beforeAll(async () => {
  manager = await TestManager.start();
  const levels = {
    admin: 'Admin',
    manager: 'Manager',
    editor: 'Editor',
    operator: 'Operator',
    guest: 'Guest',
    'group-admin': 'Admin:SALES',
    'jpq-admin': 'JPQ_Admin',
    'jpq-operator': 'JPQ_Operator',
    'jpq-user': 'JPQ_User',
  };
  await Promise.all(
    Object.entries(levels).map(async ([name, level]) => (tokens[name] = await manager.addUser(name, level))),
  );
  const invite = async (host: string) =>
    parseJoinToken((await manager.call('hosts/invite', { host })).token)?.secret;
  const joined = await knock('POST /agent/v1/join', await invite('joined'), '{}');

  await manager.define(
    'unit=net,,,;{ty=n;el=job,j,+0+0;unit=job,,,;{ty=j;te="echo $YAKAN_JOB_TOKEN >t; mv t token; sleep 600";}}',
  );
  await manager.call('registrations/enter', { unit: '/net', timing: { kind: 'immediate' } }, 'operator');
  const file = join(manager.dir, 'token');
  await waitFor(() => existsSync(file));
  const job = readFileSync(file, 'utf8').trim();
  Object.assign(tokens, {
    nobody: undefined,
    owner: 'command-token',
    agent: 'agent-token',
    'remote-agent': (await joined.json()).credential,
    invitation: await invite('invited'),
    job,
    forged: `${job.slice(0, job.lastIndexOf(':'))}:${'A'.repeat(43)}`,
  });
});
afterAll(() => manager.stop());

it('lists every route that the server has', () => {
  expect([...manager.routes].sort()).toEqual(Object.keys(ADMITTED).map(routeOf).sort());
});

it.each(Object.entries(ADMITTED))('%s admits %s', async (name, expected) => {
  const answers = await Promise.all(
    Object.entries(tokens).map(async ([who, token]) => {
      const response = await knock(routeOf(name), token);
      await response.arrayBuffer();
      return response.status === 401 || response.status === 403 ? [] : [who];
    }),
  );
  expect(answers.flat().sort()).toEqual(expected.split(' ').filter(Boolean).sort());
});
