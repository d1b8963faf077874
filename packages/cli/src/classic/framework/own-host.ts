import { hostname } from 'node:os';
import { YakanError } from '@yakan/core-model';
import { managerSettings } from '../../client/manager-address.ts';
import type { Environment } from '../../home/home.ts';

const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];

/**
 * Refuses a host other than that of the manager in use: what was meant for another host must not be done
 * here. `source` is the variable, option or operand that names it. An empty name is no name.
 */
export function requireOwnHost(host: string | undefined, source: string, env: Environment): void {
  if (!host) return;
  const { url } = managerSettings(env);
  const managerHost = url === undefined ? 'localhost' : new URL(url).hostname;
  if (isNameOf(host, managerHost)) return;
  throw new YakanError(
    'bad-argument',
    {
      en: `${source} names the host ${host}, but the manager in use is on ${managerHost}.`,
      ja: `${source} でホスト ${host} が指定されていますが、接続先のマネージャーは ${managerHost} にあります。`,
    },
    {
      en: `Leave the host out, or set YAKAN_URL and YAKAN_TOKEN to the manager on ${host}.`,
      ja: `ホストの指定を外すか、YAKAN_URL と YAKAN_TOKEN に ${host} のマネージャーを設定してください。`,
    },
  );
}

/** The same for a command that acts on this host's processes, whichever manager is in use. */
export function requireThisHost(host: string | undefined, source: string): void {
  if (!host || isNameOf(host, 'localhost')) return;
  throw new YakanError(
    'bad-argument',
    {
      en: `${source} names the host ${host}, but this is ${hostname()}.`,
      ja: `${source} でホスト ${host} が指定されていますが、このホストは ${hostname()} です。`,
    },
    {
      en: 'Yakan has no logical hosts. Leave the host out, and choose the service with YAKAN_HOME.',
      ja: 'Yakan に論理ホストはありません。ホストの指定を外し、対象は YAKAN_HOME で選んでください。',
    },
  );
}

function isNameOf(given: string, host: string): boolean {
  const names = LOOPBACK.includes(host) ? [...LOOPBACK, hostname().toLowerCase()] : [host];
  const wanted = given.toLowerCase();
  return names.some((name) => name === wanted || name.split('.')[0] === wanted);
}
