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
  const names = LOOPBACK.includes(managerHost) ? [...LOOPBACK, hostname().toLowerCase()] : [managerHost];
  const wanted = host.toLowerCase();
  if (names.some((name) => name === wanted || name.split('.')[0] === wanted)) return;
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
