import { type Message } from '@yakan/core-model';
import type { Destination } from '@yakan/scheduler';
import { type Directory, findAgent, isRevoked } from '../directory/records.ts';
import { revokedHost } from '../rules/host-waits.ts';
import { notDefined } from './agent-router.ts';
import type { Router } from './router.ts';

/** An event job watches one host's files, so it goes to that host at once and never to a group. */
export const watcherRouter: Router<Extract<Destination, { kind: 'watcher' }>> = {
  line: ({ name }) => name,

  refusal: () => undefined,

  next({ name }, [ticket], { directory }) {
    if (!ticket) return undefined;
    const host = watcherHost(name, directory);
    return typeof host === 'string'
      ? { kind: 'place', ticket, on: { host, agent: name } }
      : { kind: 'fail', ticket, reason: host };
  },
};

/** The host of an event job's agent, or why it has none. */
export function watcherHost(name: string, directory: Directory): string | Message {
  const found = findAgent(directory, name);
  if (!found) return notDefined(name);
  if (found.kind === 'agent') return isRevoked(directory, found.host) ? revokedHost(found.host) : found.host;
  return {
    en: `"${name}" is a group, and an event job needs one execution agent`,
    ja: `"${name}" はグループです。イベントジョブには実行エージェントを指定してください`,
  };
}
