import type { X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import { hostname as machineName } from 'node:os';
import { connect } from 'node:tls';
import { type Message, SECOND_MS, YakanError } from '@yakan/core-model';
import { certificateFingerprint, type JoinToken, parseJoinToken } from '@yakan/protocol/agent/join-token.ts';
import { AGENT_JOIN_ROUTE, type JoinRequest, type JoinResponse } from '@yakan/protocol/agent/protocol.ts';
import { splitUrls } from '@yakan/protocol/client/active-manager.ts';
import { readAnswer } from '@yakan/protocol/client/api-client.ts';
import { postToActive } from '@yakan/protocol/client/post-to-active.ts';
import { endpointsOf } from '@yakan/service/client/manager-address.ts';
import { resolveHome } from '@yakan/service/home/home.ts';
import { prepareHome } from '@yakan/service/home/prepare-home.ts';
import { isLoopback } from '@yakan/service/settings/listen-address.ts';
import { readPemFile } from '@yakan/service/settings/pem-file.ts';
import { readSettings, type Settings } from '@yakan/service/settings/settings.ts';
import { saveMembership } from '../../files/membership.ts';
import { readTextFile } from '../../files/text-file.ts';
import { say } from '../../terminal/language.ts';
import { printNote } from '../../terminal/output.ts';

const LONGEST_TOKEN_BYTES = 1024;
const HANDSHAKE_MS = 10 * SECOND_MS;
const UNAUTHORIZED = 401;

export async function joinManager(address: string): Promise<void> {
  const home = resolveHome(process.env);
  const settings = readSettings(home, process.env);
  const urls = splitUrls(address).map((each) => managerUrl(each, settings));
  const token = parseJoinToken((await readTextFile('-', undefined, LONGEST_TOKEN_BYTES)).text);
  if (!token)
    throw badToken({
      en: 'Standard input does not hold a token.',
      ja: '標準入力の内容がトークンではありません。',
    });
  // The token works once, so a home that cannot be written must be found out first.
  prepareHome(home);

  const ca = settings.caFile && readPemFile(settings.caFile, 'YAKAN_CA_FILE');
  const certificate = ca ? undefined : await certificateToTrust(urls, token);
  const url = urls.map(({ href }) => href).join(',');
  const { host, credential } = await handIn(url, token, ca ?? certificate);
  saveMembership(home, { url, host, credential, certificate });
  const origins = urls.map(({ origin }) => origin).join(', ');
  printNote(
    say({
      en: `Joined ${origins} as the host ${host}. \`yakan agent\` now runs its jobs.`,
      ja: `ホスト ${host} として ${origins} に参加しました。\`yakan agent\` でジョブの実行を開始できます。`,
    }),
  );
}

function managerUrl(address: string, { allowPlainHttp }: Settings): URL {
  const example = {
    en: 'Give one such as https://batch01:22252.',
    ja: 'https://batch01:22252 のように指定してください。',
  };
  if (!/^https?:\/\//.test(address) || !URL.canParse(address)) {
    const text = {
      en: `"${address}" is not a manager's URL.`,
      ja: `"${address}" はマネージャーの URL ではありません。`,
    };
    throw new YakanError('bad-argument', text, example);
  }
  const url = new URL(address);
  if (url.protocol === 'https:' || allowPlainHttp === 'yes' || isLoopback(hostOf(url))) return url;
  throw new YakanError(
    'bad-argument',
    {
      en: `${url.origin} would carry the credential and job commands over the network unencrypted.`,
      ja: `${url.origin} では、資格情報やジョブのコマンドが暗号化されずにネットワークを流れます。`,
    },
    {
      en: 'Use https, or set YAKAN_ALLOW_PLAIN_HTTP=yes if you trust the network.',
      ja: 'https を使うか、信頼できるネットワークであれば YAKAN_ALLOW_PLAIN_HTTP=yes を設定してください。',
    },
  );
}

/** The manager's certificate if only the token vouches for it. Otherwise the usual authorities decide. */
async function certificateToTrust(urls: URL[], { fingerprint }: JoinToken): Promise<string | undefined> {
  const secure = urls.filter(({ protocol }) => protocol === 'https:');
  const offered = await Promise.all(secure.map(unvouchedCertificate));
  const url = secure.find((_, at) => offered[at]);
  if (!url || fingerprint === undefined) return undefined;
  const vouched = offered.find((each) => each && certificateFingerprint(each) === fingerprint);
  if (vouched) return vouched.toString();
  throw badToken({
    en: `${url.origin} does not have the certificate of the manager that made this token. The token was not sent.`,
    ja: `${url.origin} の証明書は、このトークンを発行したマネージャーのものではありません。トークンは送信していません。`,
  });
}

/** Notes the certificate of a handshake that the usual checks then reject. Nothing is sent on the connection. */
function unvouchedCertificate(url: URL): Promise<X509Certificate | undefined> {
  const host = hostOf(url);
  return new Promise((resolve) => {
    let offered: X509Certificate | undefined;
    const socket = connect({
      host,
      port: Number(url.port || 443),
      servername: isIP(host) ? undefined : host,
    });
    socket.setTimeout(HANDSHAKE_MS, () => socket.destroy());
    socket.prependOnceListener('secure', () => (offered = socket.getPeerX509Certificate()));
    socket.once('secureConnect', () => socket.destroy());
    // The request that follows meets the same fault, and reports it.
    socket.on('error', () => undefined);
    socket.once('close', () => resolve(socket.authorized ? undefined : offered));
  });
}

async function handIn(urls: string, { secret }: JoinToken, ca: string | undefined): Promise<JoinResponse> {
  const headers = { authorization: `Bearer ${secret}`, 'content-type': 'application/json' };
  const body = JSON.stringify({ machine: machineName() } satisfies JoinRequest);
  const { url, exchange } = await postToActive(endpointsOf(urls, ca), {
    route: AGENT_JOIN_ROUTE,
    headers,
    body,
  });
  if (exchange.kind !== 'answered') {
    throw new YakanError(
      exchange.kind === 'lost' ? 'connection-lost' : 'not-running',
      {
        en: `Cannot join the manager at ${url.origin}: ${exchange.cause.en}`,
        ja: `マネージャー ${url.origin} に参加できません: ${exchange.cause.ja}`,
      },
      {
        en: "Check the manager's YAKAN_LISTEN, and that its certificate has the name in the URL.",
        ja: 'マネージャーの YAKAN_LISTEN と、URL の名前が証明書に含まれていることを確認してください。',
      },
    );
  }
  if (exchange.status !== UNAUTHORIZED)
    return readAnswer(url, exchange.status, exchange.body) as JoinResponse;
  throw badToken({
    en: 'The manager does not accept this token: it has been used or replaced, or has expired.',
    ja: 'マネージャーがトークンを受け付けませんでした。使用済み、再発行済み、または期限切れです。',
  });
}

function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[(.*)\]$/, '$1');
}

function badToken(text: Message): YakanError {
  return new YakanError('not-authenticated', text, {
    en: '`yakan agent token NAME` on the manager makes one.',
    ja: 'マネージャーで `yakan agent token 名前` を実行すると発行できます。',
  });
}
