import { dayOf, type Jobnet, UNIT_TYPES, unitType } from '@yakan/core-model';
import { inJobnet, parse, unit, valid } from '../definition.fixture.ts';
import { buildUnit } from './build-unit.ts';
import { KEY_TABLE } from './key-table.ts';

const schedule = (parameters: string) => (valid(unit('n', 'n', parameters)) as Jobnet).schedule;

describe('schedules', () => {
  it.each([
    ['en', { kind: 'registration-day' }],
    ['2999/2/28', { kind: 'day', year: 2999, month: 2, counting: 'absolute', day: 28 }],
    ['02/29', { kind: 'day', month: 2, counting: 'absolute', day: 29 }],
    ['@35', { kind: 'day', counting: 'closed', day: 35 }],
    ['b', { kind: 'month-end', counting: 'absolute', daysBefore: 0 }],
    ['2027/05/*b-2', { kind: 'month-end', year: 2027, month: 5, counting: 'open', daysBefore: 2 }],
    ['th', { kind: 'weekday', counting: 'absolute', weekday: 'th' }],
    ['+fri:b', { kind: 'weekday', counting: 'relative', weekday: 'fr', nth: 'last' }],
    ['12/mo:2', { kind: 'weekday', month: 12, counting: 'absolute', weekday: 'mo', nth: 2 }],
  ])('reads sd=%s', (value, startDate) => {
    expect(schedule(`sd=${value};`).rules[0]?.startDate).toEqual(startDate);
  });

  it('gathers the lines of each rule in any order, and fills in the defaults', () => {
    const { rules } = schedule(
      'shd=5,9;sd=5,en;shd=7;sd=1;st=25:30;sh=af;cftd=be,3;sy=U10;ey=5,9:00;wc=5,un;wt=5,30;',
    );
    expect(rules).toEqual([
      {
        number: 1,
        startDate: { kind: 'day', counting: 'absolute', day: 1 },
        startTime: { relative: false, minutes: 1530 },
        substitution: 'after',
        shiftDays: 7,
        daysFromStart: { direction: 'before', counting: 'open', days: 3, limit: 10 },
        startDeadline: { from: 'parent', minutes: 10 },
        parentRule: 1,
      },
      {
        number: 5,
        startDate: { kind: 'registration-day' },
        startTime: { relative: true, minutes: 0 },
        substitution: 'cancel',
        shiftDays: 9,
        endDeadline: { from: 'midnight', minutes: 540 },
        parentRule: 5,
        startCondition: { count: 'unlimited', until: { kind: 'minutes', minutes: 30 } },
      },
    ]);
  });

  it.each([
    ['', { followsParent: true, undefined: false, rules: [{ number: 1 }] }],
    ['de=n;', { followsParent: false }],
    ['sd=en;', { followsParent: false }],
    ['sd=0,ud;sd=1,en;st=3,1:00;', { followsParent: false, undefined: true, rules: [] }],
    [
      'ed=2040/1/2;jc=/cal;ejn=m;',
      { expiresOn: dayOf(2040, 1, 2), calendarGroup: '/cal', exclusiveJobnet: 'm' },
    ],
  ])('reads a jobnet with %j', (parameters, expected) => {
    expect(schedule(parameters)).toMatchObject(expected);
  });
});

describe('buildUnit', () => {
  it('reads a calendar, where the later line wins', () => {
    expect(
      valid(unit('g', 'g', 'gty=p;cl=su;op=2027/5/2;cl=2027/05/02;sdd=mo:2;md=ne;stt=8:00;')),
    ).toMatchObject({
      planning: true,
      calendar: {
        dates: new Map([[dayOf(2027, 5, 2), 'closed']]),
        weekdays: { su: 'closed' },
        baseDay: { kind: 'weekday', weekday: 'mo', nth: 2 },
        baseMonth: 'next',
        baseTime: 480,
      },
    });
  });

  // prettier-ignore
  it.each<[string, string, object]>([
    ['n', 'pr=1;ni=11;cd=un;ha=w;', { priority: 5, timeoutDays: 'unlimited', hold: 'after-warning', keptGenerations: 1 }],
    ['n', 'ni=-11;pr=2;ncl=y;ncn=/a/c;ncs=y;', { priority: 2, orderControl: { connector: '/a/c', synchronous: true } }],
    ['nc', 'ncr=/b;ncex=y;nchn="h";ncsv=S2;', { target: '/b', elsewhere: { host: 'h', service: 'S2' } }],
    ['rj', 'te="a";cm="";', { recovery: true, comment: undefined, hold: 'never', runAs: 'registrant', endJudgment: { kind: 'threshold', abnormal: 0 } }],
    ['j', 'env="A=b=c";env="B=";so="o";soa=add;se="e";', { command: { environment: [{ name: 'A', value: 'b=c' }, { name: 'B', value: '' }], stdout: { path: 'o', append: true }, stderr: { append: false } } }],
    ['j', 'sc="#"/opt/my app/run.sh#"";', { command: { script: '/opt/my app/run.sh' } }],
    ['qj', 'sc="#"a b#" #"c#"";', { command: { script: '"a b" "c"' } }],
    ['j', 'wth=0;tho=4;abr=y;rec=3;', { endJudgment: { warning: 0, abnormal: 4 }, retry: { lowestCode: 5, highestCode: 4294967295, count: 3, intervalMinutes: 1 } }],
    ['pj', 'jd=mdf;jdf="c:\\f";eun=/a;eun=/b;mm=or;', { endJudgment: { kind: 'file-updated', file: 'c:\\f' }, wait: { targets: ['/a', '/b'], method: 'or', onAbnormalExecution: 'wait' } }],
    ['j', 'ts1="a";ts3="b";td3="c";', { transfers: [{ number: 1, keep: false }, { number: 3, destination: 'c', keep: true }] }],
    ['cpj', 'cty="AJSVAR";prm=" -o N";env="AJS2SO_RE_N=n=(.*)";', { kind: 'passing-information-job', extractions: [{ macro: 'AJS2N', pattern: 'n=(.*)' }] }],
    ['jdj', '', { judgment: { kind: 'return-code', test: { kind: 'compare', comparison: 'gt', value: 0 } } }],
    ['jdj', 'ej=vro;ejv=?AJS2N?;ejs=0;ejg=9;eju=lt;', { judgment: { macro: 'AJS2N', test: { kind: 'outside', lower: { value: 0, included: true }, upper: { value: 9, included: false } } } }],
    ['jdj', 'ej=nf;ejf="/f";', { judgment: { kind: 'file', file: '/f', exists: false } }],
    ['jdj', 'ej=spn;ejv=?AJS2N?;ejt="x";', { judgment: { kind: 'macro-text', test: { kind: 'lacks', text: 'x' } } }],
    ['qj', 'qu="q";sc="s";', { queue: 'q', command: { script: 's' } }],
    ['fxj', 'da="d";fxg=async;', { destination: 'd', broadcast: 'no-wait' }],
    ['htpj', 'htexm=y;htrqu="u";htcdm=4:404, 410;', { method: 'GET', request: { queryFile: 'u' }, codeMappings: [{ code: 4, statuses: [404, 410] }] }],
    ['evwj', 'evwid=1A:0;evwsv=er:wr;evwfr=K:"a;b";evtmc=b:"f";', { eventId: { basic: 26 }, levels: ['error', 'warning'], attributes: [{ name: 'K', value: 'a;b' }], outcome: { status: 'abnormal', when: { part: 'detail' } }, lookBackMinutes: 0 }],
    ['flwj', 'flwf="/in/*.csv";flwc=m;jpoif=?AJS2F?:FLFNAME;', { file: '/in/*.csv', changes: ['modified'], passes: [{ macro: 'AJS2F', item: 'FLFNAME' }], onTimeout: 'killed' }],
    ['lfwj', 'lftpd="a:#"":\n !"b";lfhds=l:2;', { traps: [[{ pattern: 'a:"', negated: false }, { pattern: 'b', negated: true }]], record: { delimiter: '\n' }, header: { size: 2, unit: 'lines' } }],
    ['mlwj', 'mltx="a";', { bodies: ['a'] }],
    ['ntwj', 'nteid=7;ntnei=n;', { eventId: { value: 7, matches: false } }],
    ['evsj', 'evsid=7FFF8000;evhst="h";evsrt=y;', { eventId: 0x7fff8000, level: 'notice', arrivalCheck: { intervalSeconds: 10, count: 10 } }],
    ['mlsj', 'mladr=to:"a";mladr=BCC:"b";', { recipients: [{ field: 'to', address: 'a' }, { field: 'bcc', address: 'b' }] }],
    ['pwrj', 'pwrp=u;pwrn=c:04/01.06:00;', { action: 'monitored', nextPowerOn: { month: 4, day: 1, time: 360 } }],
    ['zzj', 'a=1;', { kind: 'unknown', type: 'zzj' }],
  ])('reads ty=%s with %j', (type, parameters, expected) => {
    expect(inJobnet(type, parameters)).toMatchObject(expected);
  });

  it('lets the mode choose the user, unless eu does', () => {
    expect(valid('unit=a,4000;{ty=j;}')).toMatchObject({ runAs: 'owner' });
    expect(valid('unit=a,4000;{ty=j;eu=ent;}')).toMatchObject({ runAs: 'registrant' });
  });

  it('gives the default for a bad value, and nothing for a key of another type', () => {
    expect(
      parse(unit('n', 'n', 'rg=0;ha=constructor;cy=9;') + unit('q', 'qj', 'te="a";')).units,
    ).toMatchObject([
      { keptGenerations: 1, hold: 'never', schedule: { rules: [{ cycle: undefined }] } },
      { command: { text: undefined } },
    ]);
  });

  it.each(Object.values(UNIT_TYPES).map((row) => row.normal[0]))('builds ty=%s from any values', (type) => {
    for (const valueOf of [(example: string) => example, () => '"']) {
      const lines = KEY_TABLE.map(({ name, syntax }) => ({ key: name, value: valueOf(syntax.example) }));
      const parameters = [{ key: 'ty', value: type }, ...lines];
      const built = buildUnit({ name: 'a', mode: '', owner: '', resourceGroup: '', parameters }, []);
      expect(built.kind).toBe(unitType(type)?.kind);
    }
  });
});
