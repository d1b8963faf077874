/**
 * Calls every operation as a user of SALES, and fails if anything of HR shows. All of HR has MARK in its
 * name or text, and no request does. An operation that is added is covered by itself; if it refuses every
 * request made here, add to `samples`.
 */
import { awaitFile, net, shellJob, unit } from '../../../../test/support/definitions.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { OPERATIONS } from '../api.ts';
import { TestManager } from '../manager.fixture.ts';
import { hasNeed } from './needs.ts';
import { requestsFor } from './requests.fixture.ts';
import { Rights } from './rights.ts';

const MARK = 'x_hr';

const of = (group: string) => (text: string) => text.replace(',,,;', `,,,${group};`);
const [sales, hr] = [of('SALES'), of('HR')];
const DAILY = ['sd=2027/05/01', 'st=23:00', 'cy=(1,d)'];
const hrJob = (name: string, text = 'true', ...keys: string[]) =>
  shellJob(`${MARK}${name}`, `echo ${MARK} ?AJS2${MARK.toUpperCase()}?; ${text}`, `cm="${MARK}"`, ...keys);
const hrNet = (name: string, ...parts: string[]) => hr(net(`${MARK}${name}`, ...parts));

/** Jobnets that fail, run, wait, are held and are planned, and that refer to those of SALES. */
const hrNets = (n: number) => [
  hrNet(`failed${n}`, unit(`${MARK}send`, 'evsj', 'evsid=1', `evsms="${MARK}"`), hrJob('j', 'exit 1')),
  hrNet(`runs${n}`, hrJob('j', awaitFile('never'))),
  hrNet(`held${n}`, hrJob('j', 'true', 'ha=y')),
  hrNet(`waits${n}`, hrJob('j', 'true', 'eun=/sales/planned')),
  hrNet(`planned${n}`, ...DAILY, 'sh=af', 'jc=/sales', hrJob('j')),
];

const SALES_GROUP = sales(
  unit(
    'sales',
    'g',
    sales(net('done', shellJob('a', 'echo own; exit 1'))),
    sales(net('planned', ...DAILY, shellJob('a', 'true'))),
    sales(net('waits', shellJob('a', 'true', 'eun=/shared/named'))),
    sales(net('calls', unit('a', 'nc', 'ncr=/shared/called'))),
    sales(net('spare', shellJob('a', 'true'))),
  ),
);
const ESTATE = [
  SALES_GROUP,
  unit(
    'shared',
    'g',
    `el=${MARK}mixed,n,+0+0`,
    sales(net('own', ...DAILY, shellJob('a', 'true'))),
    // SALES knows these two by name, from its own definitions.
    hr(net('named', hrJob('j', awaitFile('never')))),
    hr(net('called', 'ncl=y', 'ncn=/sales/calls/a', hrJob('j', 'true', 'ha=y'))),
    sales(net(`${MARK}mixed`, hr(hrJob('j')))),
    ...hrNets(1),
  ),
  unit('plan', 'g', 'gty=p', hrNet('v1', ...DAILY, shellJob('a', 'true'))),
  hr(unit(`${MARK}group`, 'g', 'cl=2027/01/01', 'cl=2027/03/01', 'cl=2027/05/12', hrNet('in', hrJob('j')))),
].join('');

const UNITS = [
  '/sales/done',
  '/sales/done/a',
  '/sales/planned',
  '/sales/waits',
  '/sales/calls',
  '/sales/spare',
  '/sales',
  '/',
  '/*',
  '/shared',
  '/shared/*',
  '/shared/named',
  '/plan',
  '/plan/a',
];
const file = (text: string) => [{ name: 'own.def', text }];
const [from, to] = ['2027-05-10', '2027-05-12'];
const trial = {
  operation: 'registrations/enter',
  request: { unit: '/shared/*', timing: { kind: 'immediate' } },
};

let manager: TestManager;
let samples;
const callers = [];

async function addToHr(n: number) {
  const at = (name: string) => `/shared/${MARK}${name}${n}`;
  const asHr = (name, request) => manager.call(name, request, `${MARK}user`);
  const macros = { [`AJS2${MARK.toUpperCase()}`]: MARK };
  await asHr('registrations/enter', { unit: at('planned'), timing: { kind: 'planned' } });
  await asHr('plans/change', { unit: at('planned'), change: { hold: true } });
  await asHr('releases/book', {
    unit: at('planned'),
    source: `/${MARK}group/${MARK}in`,
    id: MARK,
    date: '2027-06-01',
  });
  await asHr('events/send', { events: [{ id: '1', message: MARK }] });
  await asHr('queued-jobs/submit', {
    to: { agent: '@SYSTEM' },
    command: { script: `/${MARK}` },
    name: MARK,
    held: true,
  });
  for (const name of ['runs', 'held', 'waits']) await manager.enter(at(name), { macros });
  const execId = await manager.enter(at('failed'));
  await manager.call('runs/wait', { execId });
  // Each failure has an action, which fails and is reported.
  await waitFor(async () => (await manager.call('actions/results', { status: 'fail' })).results.length === n);
  await waitFor(async () => (await manager.call('manager/status', {})).runningJobs === n + 1);
  return execId;
}

beforeAll(async () => {
  manager = await TestManager.start({ maxJobs: 9 });
  for (const level of ['Operator', 'Admin']) {
    const grants = [
      { level: `JP1_AJS_${level}`, group: 'SALES' },
      { level: 'JP1_JPQ_User', group: '*' },
    ];
    const token = await manager.addUser(level, `${level}:SALES`, 'JPQ_User');
    callers.push({ token, rights: new Rights(level, grants) });
  }
  await manager.addUser(`${MARK}user`, 'Manager:HR', 'JPQ_User');
  const rule = `DESC_VERSION=3\ncmn\nsta true\nend-cmn\nact ${MARK}\neid 4107\ncnd\nE.OBJECT_NAME SUBSTR ${MARK}\nend-cnd\nhst nowhere\ncmd true\nend-act\n`;
  const ownRule = 'act own\neid 4107\ncnd\nE.OBJECT_NAME SUBSTR /sales/\nend-cnd\ncmd echo own\nend-act\n';
  await manager.call('actions/load', { files: [{ name: 'actdef.conf', text: rule + ownRule }] });
  const files = [{ name: `${MARK}.def`, text: ESTATE }];
  const { version } = await manager.call('units/plan', { parent: '/', files });
  await manager.call('units/apply', { parent: '/', files, version });
  const own = await manager.enter('/sales/done');
  await waitFor(async () => (await manager.call('actions/results', { status: 'ended' })).results.length > 0);
  for (const path of ['/sales/planned', '/shared/own'])
    await manager.enter(path, { timing: { kind: 'planned' } });
  await manager.enter(`/plan/${MARK}v1`, { timing: { kind: 'fixed', period: { from, to } } });
  for (const path of ['/shared/named', '/shared/called', '/sales/calls']) await manager.enter(path);
  const waiting = await manager.enter('/sales/waits');
  const other = await addToHr(1);
  const submitted = { to: { agent: '@SYSTEM' }, command: { script: '/bin/true' }, held: true };
  await manager.callWith(callers[0].token, 'queued-jobs/submit', submitted);
  samples = {
    unit: UNITS,
    parent: ['/sales', '/', '/shared'],
    select: [{ recursive: true }],
    execId: [own, other, waiting],
    generation: [{ execId: other }],
    files: [file(sales(net('new'))), file(SALES_GROUP), file(unit('shared', 'g')), file(sales(net('named')))],
    onExisting: ['replace'],
    source: ['/shared/own', '/shared/named'],
    to: [to, 'normal', '/sales/copy', '/shared', '/shared/named', { agent: '@SYSTEM' }],
    from: [from],
    date: [to],
    dates: [[to]],
    period: [{ from, to }],
    entries: [[{ day: to, state: 'closed' }]],
    change: [{ hold: true }],
    changes: [[{ key: 'cm', value: 'changed' }]],
    keys: [['el', 'cm'], [{ key: 'el' }]],
    text: ['hr'],
    search: ['hr'],
    open: ['all'],
    zone: ['UTC'],
    number: (await manager.call('queued-jobs/list', {})).jobs.map(({ number }) => number),
    id: ['own', ...(await manager.call('actions/results', {})).results.map(({ id }) => id)],
    name: ['@SYSTEM'],
    base64: [''],
    wait: [],
    command: [{ script: '/bin/true' }],
    events: [[{ id: '2' }]],
    operation: [trial.operation],
    request: [trial.request, { ...trial.request, unit: '/sales/spare' }],
    trials: [[trial]],
  };
});
afterAll(() => manager.stop());

/** Where the other members are varied: at the widest selection, and at a jobnet that waits for HR. */
const focus = ({ unit, parent, select, execId }) =>
  [undefined, samples.execId[0]].includes(execId) &&
  (parent !== undefined ||
    unit === undefined ||
    (select ? unit === '/' : ['/shared', '/plan', '/sales/waits'].includes(unit)));

/** Each operation that the operator may call, and as the group's administrator those that only that one may. */
async function sweep(isWanted: (name: string) => boolean, skips?: (key: string) => boolean) {
  const answers = new Map<string, { name: string; answer: unknown; isRefused: boolean }>();
  for (const [name, { schema }] of Object.entries(OPERATIONS)) {
    const caller = callers.find(({ rights }) => hasNeed(rights, OPERATIONS[name].need));
    if (!caller || !isWanted(name)) continue;
    const requests = requestsFor(schema, samples, focus).filter(
      // It would wait for the end of the run.
      ({ execId }) => name !== 'runs/wait' || execId !== samples.execId[2],
    );
    const ask = async (request) => {
      const outcome = await manager.callWith(caller.token, name, request).then(
        (answer) => ({ answer, isRefused: false }),
        ({ code, text, hint }) => ({ answer: { code, text, hint }, isRefused: true }),
      );
      answers.set(`${name} ${JSON.stringify(request)}`, { name, ...outcome });
    };
    await Promise.all(requests.filter((request) => !skips?.(`${name} ${JSON.stringify(request)}`)).map(ask));
  }
  return answers;
}

function leaksIn(answers): string[] {
  const text = (answer) =>
    JSON.stringify(answer, (key, value) => (key === 'base64' ? atob(value) : value)) ?? '';
  const around = new RegExp(`.{0,100}${MARK}.{0,40}|"code":"internal".{0,200}`, 'i');
  return [...answers].flatMap(([request, { answer }]) => {
    const [shown] = around.exec(text(answer)) ?? [];
    return shown ? `${request}: ${shown}` : [];
  });
}

function neverAnswered(answers): string[] {
  const all = [...answers.values()];
  const answered = new Set(all.flatMap(({ name, isRefused }) => (isRefused ? [] : name)));
  return [...new Set(all.map(({ name }) => name))].filter((name) => !answered.has(name));
}

const isReading = (name: string) =>
  OPERATIONS[name].need === 'view' || ['manager/status', 'console/session'].includes(name);

/** Positions and versions are the service's own. `hidden` warns that other groups depend on a unit. */
const MOVES_ON = ['version', 'updatedAt', 'latest', 'cursor', 'hidden'];

it('shows nothing of another group, and the same when that group has more', async () => {
  const before = await sweep(isReading);
  await manager.call('units/define', { parent: '/shared', files: file(hrNets(2).join('')) });
  await addToHr(2);
  const after = await sweep(isReading, (key) => before.get(key).isRefused);
  const linesOf = ({ answer }) =>
    JSON.stringify(answer, (key, value) => (MOVES_ON.includes(key) ? undefined : value), 1).split('\n');
  const differences = [...after].flatMap(([request, outcome]) => {
    const [was, is] = [before.get(request), outcome].map(linesOf);
    const at = is.findIndex((line, index) => line !== was[index]);
    return at === -1 ? [] : `${request}: ${was[at]} became ${is[at]}`;
  });
  expect(neverAnswered(before)).toEqual([]);
  expect(leaksIn(before)).toEqual([]);
  expect(differences).toEqual([]);
});

/** These take a password, an ID or a version that no sample can know. Their refusals are still read. */
const NEVER_ANSWERED = ['users/set-password', 'tokens/sign-in', 'tokens/revoke', 'units/apply'];

it('shows nothing of another group in changes and their refusals, or in the history of them', async () => {
  const answers = await sweep((name) => !isReading(name));
  const history = await sweep((name) => /^(history|events)\//.test(name));
  expect(neverAnswered(answers).toSorted()).toEqual(NEVER_ANSWERED.toSorted());
  expect([...leaksIn(answers), ...leaksIn(history)]).toEqual([]);
});
