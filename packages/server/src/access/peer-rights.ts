import { type Jp1User, YakanError } from '@yakan/core-model';

export interface PeerUsers {
  /** The JP1 users here who may use the peer besides the service owner, or `*`. */
  readonly users: readonly string[];
}

export function requirePeer<Peer>(find: (name: string) => Peer | undefined, name: string): Peer {
  const peer = find(name);
  if (peer) return peer;
  throw new YakanError('bad-setting', {
    en: `This manager has no such peer. Add it with: yakan peer add ${name}`,
    ja: `このピアは登録されていません。yakan peer add ${name} で追加してください。`,
  });
}

/** Using a peer is acting as its user there. */
export function requireAllowed({ users }: PeerUsers, { name, isServiceOwner }: Jp1User): void {
  if (isServiceOwner || users.includes(name) || users.includes('*')) return;
  throw new YakanError('not-permitted', {
    en: `The JP1 user ${name} may not use this peer. \`yakan peer add --for\` names those who may.`,
    ja: `JP1 ユーザー ${name} はこのピアを使用できません。使用できるユーザーは \`yakan peer add --for\` で指定します。`,
  });
}
