import { readFileSync } from 'node:fs';
import { type Message, systemErrorCode, withCause, YakanError } from '@yakan/core-model';
import { type ManagerEndpoint, splitUrls } from '@yakan/protocol/client/active-manager.ts';
import { type Environment, type Home, resolveHome } from '../home/home.ts';
import { readPemFile } from '../settings/pem-file.ts';
import { readSettings } from '../settings/settings.ts';

export interface ManagerAddress {
  /** The manager, and those that may have taken over from it. */
  readonly endpoints: readonly ManagerEndpoint[];
  readonly token: string;
  /** The home that gave the address. A manager named by `YAKAN_URL` has none. */
  readonly home?: Home;
}

/** What the file that `YAKAN_JOB_MANAGER` names tells a job. */
export interface JobNotice {
  readonly home: string;
  /** Absent while the manager is stopped. */
  readonly url?: string;
  readonly ca?: string;
  readonly fellows?: readonly ManagerEndpoint[];
}

/** The manager that `YAKAN_URL` names, or else that of the job which the command is in, or else the home's. */
export function findManager(env: Environment): ManagerAddress {
  const home = resolveHome(env);
  const ofJob = env.YAKAN_URL ? undefined : managerOfJob(env, home);
  if (ofJob) return ofJob;
  const { url, token, caFile } = managerSettings(env);
  if (url !== undefined) {
    // The home's token is never offered in its place: it would be given away to another host.
    if (token === undefined) throw missingToken();
    return { endpoints: endpointsOf(url, caFile && readPemFile(caFile, 'YAKAN_CA_FILE')), token };
  }
  const homeUrl = readHomeFile(home.urlFile);
  const homeToken = token ?? readHomeFile(home.commandTokenFile);
  const own = homeUrl !== undefined && URL.canParse(homeUrl) ? endpointsOf(homeUrl) : [];
  const endpoints = [...own, ...readOtherManagers(home)];
  if (endpoints.length === 0 || homeToken === undefined) throw notRunning(home);
  return { endpoints, token: homeToken, home };
}

/** Of URLs that are separated by commas. */
export function endpointsOf(urls: string | undefined, ca?: string): ManagerEndpoint[] {
  return urls === undefined ? [] : splitUrls(urls).map((url) => ({ url, ca }));
}

/** The managers that stand by for the home's, or that it stands by for, as it last knew them. */
export function readOtherManagers(home: Home): ManagerEndpoint[] {
  return JSON.parse(readHomeFile(home.otherManagersFile) || '[]') as ManagerEndpoint[];
}

/** The home is not read: it may be closed to the job's user. A script that names another home means that one. */
function managerOfJob(env: Environment, home: Home): ManagerAddress | undefined {
  const { YAKAN_JOB_MANAGER: file, YAKAN_JOB_TOKEN: token } = env;
  if (!file || !token) return undefined;
  const text = readHomeFile(file);
  if (text === undefined) throw notRunning(home);
  const {
    home: dir,
    url,
    ca,
    fellows = [],
  } = JSON.parse(Buffer.from(text, 'latin1').toString()) as JobNotice;
  if (dir !== home.dir) return undefined;
  const endpoints = [...endpointsOf(url, ca), ...fellows];
  if (endpoints.length === 0) throw notRunning(home);
  return { endpoints, token: env.YAKAN_TOKEN || token };
}

/** `YAKAN_URL` and `YAKAN_TOKEN`. Checking all the settings is slow, so a home that sets neither is spared it. */
export function managerSettings(env: Environment): { url?: string; token?: string; caFile?: string } {
  const home = resolveHome(env);
  const { YAKAN_URL, YAKAN_TOKEN, YAKAN_CA_FILE } = env;
  const named = (config = ''): boolean => /^\W*YAKAN_(URL|TOKEN)/m.test(config.replace(/\0|#.*/g, ''));
  if (!YAKAN_URL && !YAKAN_TOKEN && !named(readHomeFile(home.configFile))) return {};
  return readSettings(home, { YAKAN_URL, YAKAN_TOKEN, YAKAN_CA_FILE });
}

export function notRunning({ dir }: Home): YakanError {
  return new YakanError(
    'not-running',
    { en: `Yakan is not running in ${dir}.`, ja: `Yakan は起動していません（ホーム: ${dir}）。` },
    {
      en: 'Run `yakan start`, or set YAKAN_HOME to the home of the running service.',
      ja: '`yakan start` で起動するか、起動中のサービスのホームを YAKAN_HOME に設定してください。',
    },
  );
}

const OTHER_USERS_HOME: Message = {
  en: 'Run the command as the user who owns the home, or set YAKAN_URL and YAKAN_TOKEN.',
  ja: 'ホームを所有するユーザーで実行するか、YAKAN_URL と YAKAN_TOKEN を設定してください。',
};

function readHomeFile(file: string): string | undefined {
  try {
    return readFileSync(file, 'latin1').trim();
  } catch (error) {
    if (systemErrorCode(error) === 'ENOENT') return undefined;
    const text = withCause({ en: `Cannot read ${file}`, ja: `${file} を読み込めません` }, error);
    throw systemErrorCode(error) === 'EACCES'
      ? new YakanError('not-authenticated', text, OTHER_USERS_HOME)
      : new YakanError('bad-setting', text);
  }
}

function missingToken(): YakanError {
  return new YakanError(
    'bad-setting',
    {
      en: 'YAKAN_URL is set, but YAKAN_TOKEN is not.',
      ja: 'YAKAN_URL が設定されていますが、YAKAN_TOKEN が設定されていません。',
    },
    {
      en: 'Get a token with `yakan login NAME`, and set YAKAN_TOKEN to it.',
      ja: '`yakan login ユーザー名` でトークンを取得し、YAKAN_TOKEN に設定してください。',
    },
  );
}
