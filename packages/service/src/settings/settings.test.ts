import { writeFileSync } from 'node:fs';
import { createTestFolder } from '../../../../test/support/folders.ts';
import { type Environment, homeAt, resolveHome } from '../home/home.ts';
import { readSettings } from './settings.ts';

function settingsOf(config: string | Buffer | undefined, env: Environment = {}) {
  const home = homeAt(createTestFolder());
  if (config !== undefined) writeFileSync(home.configFile, config);
  return readSettings(home, env);
}

describe('settings', () => {
  it('have defaults', () => {
    expect(settingsOf(undefined)).toEqual({
      listen: '127.0.0.1',
      port: 22252,
      allowPlainHttp: 'no',
      transferDecoding: 'yes',
      leaseSeconds: 6,
      logLevel: 'info',
      maxJobs: 5,
      maxOutputMb: 2048,
      services: ['AJSROOT1'],
      scheduleHours: 48,
      timeoutDays: 1,
      defaultPriority: 1,
      logDays: 90,
      historyDays: 400,
      snmpListen: '127.0.0.1',
      eventDays: 30,
      variables: {},
    });
  });

  it('hold mail profiles, and never echo a mail password', () => {
    const { mailProfiles } = settingsOf('YAKAN_MAIL_FROM_経理=a@b', { YAKAN_SMTP_URL_night: 'smtp://relay' });
    expect(mailProfiles).toMatchObject({ 経理: { from: 'a@b' }, NIGHT: { smtp: { host: 'relay' } } });
    expect(() => settingsOf('YAKAN_IMAP_URL_X=pop3://a:secret@h')).toThrow(
      /config:1: YAKAN_IMAP_URL_X is not valid/,
    );
  });

  it('are refused from a file with bytes that are no text', () => {
    const config = Buffer.from('YAKAN_PORT=1\n# \xff\xff\n', 'latin1');
    expect(() => settingsOf(config)).toThrow(/config:2: the line has bytes/);
  });

  it('come from the file, unless the environment has a value', () => {
    const config = [
      '\uFEFF# 本番',
      'YAKAN_PORT=1',
      ' YAKAN_MAX_JOBS = 8 ',
      'YAKAN_SERVICES=AJSROOT2, AJSROOT1',
      'YAKAN_TIMEOUT_DAYS=unlimited',
      'YAKAN_VAR_DATA="/データ/a=b # c"',
      'YAKAN_VAR_BIN=/old',
    ].join('\r\n');
    expect(settingsOf(config, { YAKAN_PORT: '0', YAKAN_MAX_JOBS: '', YAKAN_VAR_BIN: '/new' })).toMatchObject({
      port: 0,
      maxJobs: 8,
      services: ['AJSROOT2', 'AJSROOT1'],
      timeoutDays: 'unlimited',
      variables: { DATA: '/データ/a=b # c', BIN: '/new' },
    });
  });

  it.each([
    ['YAKAN_PROT=1', 'config:2: YAKAN_PROT is not a setting'],
    ['YAKAN_HOME=/srv', 'config:2: YAKAN_HOME is not a setting'],
    ['YAKAN_PORT 1', 'config:2: Expected NAME=value'],
    ['YAKAN_PORT=65536', 'config:2: YAKAN_PORT=65536 is not valid'],
    ['YAKAN_MAX_JOBS=1e3', 'config:2: YAKAN_MAX_JOBS=1e3 is not valid'],
    ['YAKAN_SERVICES=A,A', 'config:2: YAKAN_SERVICES=A,A is not valid'],
    ['TZ=Asia/Tokio', 'config:2: TZ=Asia/Tokio is not valid'],
    ['TZ=UTC\nTZ=UTC', 'config:3: TZ is set twice'],
    ['YAKAN_DATABASE_URL=mysql://me:s3cret@db/jobs', /config:2: YAKAN_DATABASE_URL is not valid\.$/],
  ])('refuse %j', (line, message) => {
    expect(() => settingsOf(`\n${line}\n`)).toThrow(message);
  });

  it('name the environment as the place of its bad value', () => {
    expect(() => settingsOf('', { YAKAN_SCHEDULE_HOURS: '36' })).toThrow(
      'Environment: YAKAN_SCHEDULE_HOURS=36',
    );
  });

  it.each([
    [':Asia/Tokyo', 'Asia/Tokyo'],
    ['/usr/share/zoneinfo/Asia/Tokyo', 'Asia/Tokyo'],
    ['JST-9', 'Etc/GMT-9'],
    ['UTC0', 'Etc/GMT+0'],
    ['EST5EDT', 'EST5EDT'],
    ['IST-5:30', 'IST-5:30'],
    ['CET-1CEST,M3.5.0,M10.5.0/3', 'CET-1CEST,M3.5.0,M10.5.0/3'],
  ])('read TZ=%s as the C library does', (TZ, zone) => {
    expect(settingsOf('', { TZ }).zone).toBe(zone);
  });
});

describe('the home', () => {
  it('is absolute', () => {
    expect(resolveHome({ YAKAN_HOME: 'here' }).configFile).toBe(`${process.cwd()}/here/config`);
  });

  it.each([
    [{ HOME: '/h', XDG_DATA_HOME: '/data' }, '/data/yakan'],
    [{ HOME: '/h', XDG_DATA_HOME: 'relative', YAKAN_HOME: '' }, '/h/.local/share/yakan'],
  ])('defaults by %j, except for root', (env, dir) => {
    expect(resolveHome(env).dir).toBe(process.geteuid?.() === 0 ? '/var/lib/yakan' : dir);
  });
});
