import { YakanError } from '@yakan/core-model';
import { AGENT_LEAVE_ROUTE } from '@yakan/protocol/agent/protocol.ts';
import { readAnswer } from '@yakan/protocol/client/api-client.ts';
import { postToActive } from '@yakan/protocol/client/post-to-active.ts';
import { endpointsOf } from '@yakan/service/client/manager-address.ts';
import { resolveHome } from '@yakan/service/home/home.ts';
import { readPemFile } from '@yakan/service/settings/pem-file.ts';
import { readSettings } from '@yakan/service/settings/settings.ts';
import { readMembership, withStandbys } from '../../files/membership.ts';
import { say } from '../../terminal/language.ts';
import { printNote } from '../../terminal/output.ts';

const UNAUTHORIZED = 401;

export async function leavePool(): Promise<void> {
  const home = resolveHome(process.env);
  const { caFile, url: named } = readSettings(home, process.env);
  const { url, host, credential, certificate } = withStandbys(readMembership(home), named);
  const headers = { authorization: `Bearer ${credential}`, 'content-type': 'application/json' };
  const ca = caFile ? readPemFile(caFile, 'YAKAN_CA_FILE') : certificate;
  const letter = { route: AGENT_LEAVE_ROUTE, headers, body: '{}' };
  const { url: route, exchange } = await postToActive(endpointsOf(url, ca), letter);
  if (exchange.kind !== 'answered') {
    throw new YakanError(
      exchange.kind === 'lost' ? 'connection-lost' : 'not-running',
      {
        en: `Cannot reach the manager at ${route.origin}: ${exchange.cause.en}`,
        ja: `マネージャー ${route.origin} に接続できません: ${exchange.cause.ja}`,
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
