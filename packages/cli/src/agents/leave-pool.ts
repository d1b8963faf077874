import { AGENT_LEAVE_ROUTE, YakanError } from '@yakan/core-model';
import { readAnswer } from '../client/client.ts';
import { post } from '../client/post.ts';
import { resolveHome } from '../home/home.ts';
import { readPemFile } from '../home/pem-file.ts';
import { readSettings } from '../home/settings.ts';
import { say } from '../terminal/language.ts';
import { printNote } from '../terminal/output.ts';
import { readMembership } from './membership.ts';

const UNAUTHORIZED = 401;

export async function leavePool(): Promise<void> {
  const home = resolveHome(process.env);
  const { caFile } = readSettings(home, process.env);
  const { url, host, credential, certificate } = readMembership(home);
  const route = new URL(url.replace(/\/+$/, '') + AGENT_LEAVE_ROUTE);
  const headers = { authorization: `Bearer ${credential}`, 'content-type': 'application/json' };
  const ca = caFile ? readPemFile(caFile, 'YAKAN_CA_FILE') : certificate;
  const exchange = await post(route, headers, '{}', { ca });
  if (exchange.kind !== 'answered') {
    throw new YakanError(
      exchange.kind === 'lost' ? 'connection-lost' : 'not-running',
      {
        en: `Cannot reach the manager at ${route.origin}: ${exchange.cause}`,
        ja: `マネージャー ${route.origin} に接続できません: ${exchange.cause}`,
      },
      {
        en: 'It forgets a member that stays silent all the same.',
        ja: '接続のないメンバーは、この操作をしなくてもプールから外れます。',
      },
    );
  }
  // A credential that is no longer known has left already.
  if (exchange.status !== UNAUTHORIZED) readAnswer(route, exchange.status, exchange.body);
  printNote(say({ en: `${host} has left its pool.`, ja: `${host} はプールから外れました。` }));
}
