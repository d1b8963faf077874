import { hostname } from 'node:os';
import { YakanError } from '@yakan/core-model';
import { splitUrls } from '@yakan/protocol/client/active-manager.ts';
import { managerSettings } from '@yakan/service/client/manager-address.ts';
import { type Environment, resolveHome } from '@yakan/service/home/home.ts';
import { readSettings } from '@yakan/service/settings/settings.ts';

const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];
/** JP1's name for the host's own system, whatever that is called. */
const OWN_HOST = 'JP1_HOSTNAME_DEFAULT';

/**
 * Refuses a host other than that of the manager in use: what was meant for another host must not be done
 * here. `source` is the variable, option or operand that names it. An empty name is no name.
 */
export function requireOwnHost(host: string | undefined, source: string, env: Environment): void {
  if (!host || host === OWN_HOST) return;
  if (isManagerHost(host, env)) return;
  const managerHost = managerHosts(env).join(', ');
  throw new YakanError(
    'bad-argument',
    {
      en: `${source} names the host ${host}, but the manager in use is on ${managerHost}.`,
      ja: `${source} でホスト ${host} が指定されていますが、接続先のマネージャーは ${managerHost} にあります。`,
    },
    {
      en: `Leave the host out, or set YAKAN_URL and YAKAN_TOKEN to the manager on ${host}. If it is a logical name of this host, list it in YAKAN_LOGICAL_HOSTS.`,
      ja: `ホストの指定を外すか、YAKAN_URL と YAKAN_TOKEN に ${host} のマネージャーを設定してください。自ホストの論理ホスト名なら、YAKAN_LOGICAL_HOSTS に指定してください。`,
    },
  );
}

/** The same for a command that acts on this host's processes, whichever manager is in use. */
export function requireThisHost(host: string | undefined, source: string, env: Environment): void {
  if (!host || host === OWN_HOST || isThisHost(host, env)) return;
  throw new YakanError(
    'bad-argument',
    {
      en: `${source} names the host ${host}, but this is ${hostname()}.`,
      ja: `${source} でホスト ${host} が指定されていますが、このホストは ${hostname()} です。`,
    },
    {
      en: 'Leave the host out, or list it in YAKAN_LOGICAL_HOSTS if it means the service in YAKAN_HOME.',
      ja: 'ホストの指定を外してください。YAKAN_HOME のサービスを指す論理ホスト名なら、YAKAN_LOGICAL_HOSTS に指定してください。',
    },
  );
}

export function isManagerHost(host: string, env: Environment): boolean {
  return managerHosts(env).some((each) =>
    LOOPBACK.includes(each) ? isThisHost(host, env) : isAmong(host, [each]),
  );
}

function managerHosts(env: Environment): string[] {
  const { url } = managerSettings(env);
  return url === undefined ? ['localhost'] : splitUrls(url).map((each) => new URL(each).hostname);
}

/** Reading the settings is slow, so the physical names are tried first. */
export function isThisHost(given: string, env: Environment): boolean {
  if (isAmong(given, [...LOOPBACK, hostname().toLowerCase()])) return true;
  const { YAKAN_LOGICAL_HOSTS } = env;
  return isAmong(given, readSettings(resolveHome(env), { YAKAN_LOGICAL_HOSTS }).logicalHosts ?? []);
}

function isAmong(given: string, names: readonly string[]): boolean {
  const wanted = given.toLowerCase();
  return names.some((name) => name === wanted || name.split('.')[0] === wanted);
}
