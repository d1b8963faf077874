import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { withCause, YakanError } from '@yakan/core-model';
import { splitUrls } from '@yakan/protocol/client/active-manager.ts';
import type { Home } from '@yakan/service/home/home.ts';
import { readLine, replaceFile } from '@yakan/system/files/state-files.ts';

/** What a host has from joining. */
export interface Membership {
  /** Several are separated by commas. */
  readonly url: string;
  readonly host: string;
  readonly credential: string;
  /** The manager's, in PEM, where no authority vouches for it. */
  readonly certificate?: string;
}

const JOIN_HINT = {
  en: 'Run `yakan agent token NAME` on the manager, and `yakan agent join URL --token-stdin` here.',
  ja: 'マネージャーで `yakan agent token 名前` を実行し、このホストで `yakan agent join URL --token-stdin` を実行してください。',
};

function fileOf(home: Home): string {
  return join(home.agentDir, 'membership.json');
}

/** The home serves a manager elsewhere, and has never had one of its own. */
export function isAgentHome(home: Home): boolean {
  return existsSync(fileOf(home)) && !existsSync(home.commandTokenFile);
}

export function saveMembership(home: Home, membership: Membership): void {
  mkdirSync(home.agentDir, { recursive: true, mode: 0o700 });
  replaceFile(fileOf(home), `${JSON.stringify(membership, undefined, 2)}\n`);
}

/** `YAKAN_URL` adds standbys, if it names a manager that the host has joined. Otherwise it is only for commands. */
export function withStandbys(membership: Membership, setting: string | undefined): Membership {
  const hrefs = (urls: string): string[] => splitUrls(urls).map((url) => new URL(url).href);
  const [joined, named] = [hrefs(membership.url), setting === undefined ? [] : hrefs(setting)];
  if (!named.some((url) => joined.includes(url))) return membership;
  return { ...membership, url: [...new Set([...joined, ...named])].join(',') };
}

export function readMembership(home: Home): Membership {
  let saved: Partial<Membership> | null;
  try {
    saved = JSON.parse(readLine(fileOf(home)) ?? 'null') as Partial<Membership> | null;
  } catch (error) {
    // The parser's own message would quote the credential.
    const text = withCause(
      { en: `Cannot read ${fileOf(home)}`, ja: `${fileOf(home)} を読み込めません` },
      error instanceof SyntaxError ? 'not JSON' : error,
    );
    throw new YakanError('bad-file', text, JOIN_HINT);
  }
  const { url, host, credential, certificate } = saved ?? {};
  if (url && host && credential) return { url, host, credential, certificate };
  throw new YakanError(
    'bad-setting',
    {
      en: `The home ${home.dir} has not joined a manager.`,
      ja: `ホーム ${home.dir} はマネージャーに参加していません。`,
    },
    JOIN_HINT,
  );
}

export function noLongerMember({ url, host }: Membership): YakanError {
  return new YakanError(
    'not-authenticated',
    {
      en: `The manager at ${url} no longer accepts the host ${host}: it was revoked, or has joined anew elsewhere.`,
      ja: `マネージャー ${url} はホスト ${host} を受け付けません。登録が取り消されたか、別の場所で再参加しています。`,
    },
    JOIN_HINT,
  );
}
