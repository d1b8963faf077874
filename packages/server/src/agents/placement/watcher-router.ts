import type { Destination } from '@yakan/scheduler';
import { findAgent, isRevoked } from '../directory/records.ts';
import { revokedHost } from '../rules/patience.ts';
import { notDefined } from './agent-router.ts';
import type { Router } from './router.ts';

/** An event job watches one host's files, so it goes to that host at once and never to a group. */
export const watcherRouter: Router<Extract<Destination, { kind: 'watcher' }>> = {
  line: ({ name }) => name,

  refusal: () => undefined,

  next({ name }, [ticket], { directory }) {
    if (!ticket) return undefined;
    const found = findAgent(directory, name);
    if (!found) return { kind: 'fail', ticket, reason: notDefined(name) };
    if (found.kind === 'group') {
      const reason = {
        en: `"${name}" is a group, and an event job needs one execution agent`,
        ja: `"${name}" はグループです。イベントジョブには実行エージェントを指定してください`,
      };
      return { kind: 'fail', ticket, reason };
    }
    if (isRevoked(directory, found.host)) return { kind: 'fail', ticket, reason: revokedHost(found.host) };
    return { kind: 'place', ticket, on: { host: found.host, agent: name } };
  },
};
