import { YakanError } from '@yakan/core-model';
import { splitUrls } from '@yakan/protocol/client/active-manager.ts';
import { connectPeer, isNamed, readPeers, writePeers } from '@yakan/service/client/peer-file.ts';
import { resolveHome } from '@yakan/service/home/home.ts';
import { prepareHome } from '@yakan/service/home/prepare-home.ts';
import { isLoopback } from '@yakan/service/settings/listen-address.ts';
import { readPemFile } from '@yakan/service/settings/pem-file.ts';
import { readSettings } from '@yakan/service/settings/settings.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../terminal/output.ts';
import { formatTable } from '../../terminal/table.ts';
import { readSecrets } from '../users/read-secrets.ts';

export interface PeerOptions {
  readonly ca?: string;
  readonly service?: string;
  readonly for?: readonly string[];
  readonly replace?: true;
  readonly tokenStdin?: true;
}

const TOKEN = { name: { en: 'API token', ja: 'API トークン' } };

const TITLES = [
  { en: 'Peer', ja: 'ピア' },
  { en: 'URL', ja: 'URL' },
  { en: 'Service', ja: 'サービス' },
  { en: 'Users', ja: 'ユーザー' },
];

/** The peer is asked first: a wrong address or token should show now, and not tonight. */
export async function addPeer(name: string, url: string, options: PeerOptions): Promise<void> {
  const home = resolveHome(process.env);
  prepareHome(home);
  const { allowPlainHttp } = readSettings(home, process.env);
  for (const each of splitUrls(url)) checkUrl(each, allowPlainHttp === 'yes');
  if (!options.replace && readPeers(home).some(isNamed(name))) throw peerExists(name);
  const ca = options.ca === undefined ? undefined : readPemFile(options.ca, '--ca');
  const [token = ''] = await readSecrets([TOKEN], options.tokenStdin, '--token-stdin');
  const peer = { name, url, token: token.trim(), ca, service: options.service, users: options.for ?? [] };

  const { call, service } = connectPeer(peer);
  const { user } = await call('users/me', {});
  await call('services/status', { service });
  writePeers(home, [...readPeers(home).filter((each) => !isNamed(name)(each)), peer]);
  printNote(
    say({
      en: `Remote jobnets with rh="${name}" run at ${url}, as the JP1 user ${user}.`,
      ja: `rh="${name}" のリモートジョブネットは、${url} で JP1 ユーザー ${user} として実行されます。`,
    }),
  );
}

export function removePeer(name: string): void {
  const home = resolveHome(process.env);
  const peers = readPeers(home);
  const others = peers.filter((each) => !isNamed(name)(each));
  if (others.length === peers.length)
    throw new YakanError('bad-argument', {
      en: `There is no peer ${name}.`,
      ja: `ピア ${name} はありません。`,
    });
  writePeers(home, others);
}

export function listPeers(json: boolean): void {
  const peers = readPeers(resolveHome(process.env)).map(({ name, url, service = null, users }) => ({
    name,
    url,
    service,
    users,
  }));
  const rows = peers.map(({ name, url, service, users }) => [
    name,
    url,
    service ?? '-',
    users.join(',') || '-',
  ]);
  if (json) printJson({ peers });
  else if (rows.length > 0) printLines(formatTable([TITLES.map(say), ...rows]));
  else printNote(say({ en: 'There are no peers.', ja: 'ピアはありません。' }));
}

function checkUrl(text: string, allowsPlainHttp: boolean): void {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const isNear = url && (allowsPlainHttp || isLoopback(url.hostname.replace(/^\[|\]$/g, '')));
  if (url?.protocol === 'https:' || (url?.protocol === 'http:' && isNear)) return;
  throw new YakanError(
    'bad-argument',
    {
      en: `A peer's address is written https://host:22252, not ${text}`,
      ja: `ピアのアドレスは https://ホスト名:22252 の形式で指定してください: ${text}`,
    },
    {
      en: 'http:// to another host needs YAKAN_ALLOW_PLAIN_HTTP=yes, since it shows the token to the network.',
      ja: '他のホストへの http:// はトークンが暗号化されないため、YAKAN_ALLOW_PLAIN_HTTP=yes が必要です。',
    },
  );
}

function peerExists(name: string): YakanError {
  return new YakanError(
    'bad-argument',
    { en: `The peer ${name} already exists.`, ja: `ピア ${name} はすでに存在します。` },
    { en: '--replace replaces it.', ja: '置き換えるには --replace を指定してください。' },
  );
}
