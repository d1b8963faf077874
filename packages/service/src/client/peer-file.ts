import { join } from 'node:path';
import { withCause, YakanError } from '@yakan/core-model';
import type { Peer } from '@yakan/server';
import { readLine, replaceFile } from '@yakan/system/files/state-files.ts';
import type { Home } from '../home/home.ts';
import { createClient } from './client.ts';
import { endpointsOf } from './manager-address.ts';

export interface StoredPeer {
  /** What `rh` says. */
  readonly name: string;
  readonly url: string;
  readonly token: string;
  /** PEM. */
  readonly ca?: string;
  readonly service?: string;
  readonly users: readonly string[];
}

export function readPeers(home: Home): StoredPeer[] {
  const file = peersFile(home);
  try {
    return (JSON.parse(readLine(file) ?? '{"peers":[]}') as { peers: StoredPeer[] }).peers.slice();
  } catch (error) {
    // A syntax error quotes the text, which holds tokens.
    throw new YakanError(
      'bad-setting',
      withCause(
        { en: `Cannot read ${file}`, ja: `${file} を読み込めません` },
        error instanceof SyntaxError ? 'not JSON' : error,
      ),
    );
  }
}

/** With mode 600. */
export function writePeers(home: Home, peers: readonly StoredPeer[]): void {
  replaceFile(peersFile(home), `${JSON.stringify({ peers }, undefined, 2)}\n`);
}

/** Names stand for hosts, and so have no case. */
export function isNamed(name: string): (peer: StoredPeer) => boolean {
  return (peer) => peer.name.toLowerCase() === name.toLowerCase();
}

export function findPeer(home: Home, name: string): Peer | undefined {
  const stored = readPeers(home).find(isNamed(name));
  return stored && connectPeer(stored);
}

export function connectPeer({ url, token, ca, service, users }: StoredPeer): Peer {
  return { call: createClient({}, { endpoints: endpointsOf(url, ca), token }).call, service, users };
}

export function peersFile({ dir }: Home): string {
  return join(dir, 'peers.json');
}
