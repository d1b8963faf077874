import { formatWallTime, MINUTE_MS } from '@yakan/core-model';
import type { Dispatch } from '@yakan/scheduler';
import { findAgent, isRevoked } from '../../agents/directory/records.ts';
import { hostOfPlacement } from '../../agents/hosts/home-hosts.ts';
import { groupMembers } from '../../agents/placement/agent-router.ts';
import { membersFor } from '../../agents/placement/candidates.ts';
import type { PlacementState, Ticket } from '../../agents/placement/router.ts';
import { RESTRICTIONS } from '../../agents/rules/restrictions.ts';
import type { ServiceUnit, TroubleKind, TroubleReport, TroubleSources } from '../trouble.ts';

/** Longer than a restart of an agent takes, and well within the time after which its jobs are given up. */
const SILENCE_MS = MINUTE_MS;

export const agentGone: TroubleKind = {
  eventId: 0x41f2,
  level: 'error',
  title: { en: 'has work, and its agent is gone', ja: 'ジョブを残したままエージェントが切断' },
  advice: {
    en: 'Start its agent (`yakan agent`, or `yakan start` for @SYSTEM) and read its log. If the host is gone for good, run `yakan agent revoke`.',
    ja: 'エージェントを起動（`yakan agent`、@SYSTEM は `yakan start`）し、ログを確認してください。廃止したホストには `yakan agent revoke` を実行します。',
  },

  /** It lasts until the host is back or revoked, also once its jobs have been given up. */
  async find(state, known) {
    const { agents, rules } = state;
    const placing = agents.placementState();
    const stranded = new Map<string, Ticket[]>();
    for (const ticket of agents.placer.dispatches.tickets.values()) {
      for (const host of awaitedHosts(ticket.dispatch, placing, state)) {
        const tickets = stranded.get(host) ?? [];
        stranded.set(host, tickets);
        tickets.push(ticket);
      }
    }
    const lasting = known.filter(
      ({ key: host }) =>
        !agents.connections.isConnected(host) &&
        !isRevoked(placing.directory, host) &&
        (stranded.has(host) || placing.directory.hosts.has(host)),
    );
    const found = new Map(lasting.map((report) => [report.key, report]));
    for (const [host, tickets] of stranded) {
      const since = placing.silentSince(host);
      if (since === undefined || placing.now - since < SILENCE_MS) continue;
      const time = formatWallTime(since, rules.zone);
      const report: TroubleReport = found.get(host) ?? {
        key: host,
        host,
        since,
        reason: {
          en: `it has not been connected since ${time}, so its jobs and watches cannot start or report`,
          ja: `${time} から接続がなく、ジョブや監視の開始と結果の報告ができません`,
        },
      };
      found.set(host, { ...report, affects: await jobnetsOf(tickets, state) });
    }
    return [...found.values()];
  },
};

/** The silent hosts that an attempt waits for. One that any connected host may still take waits for none. */
function awaitedHosts(dispatch: Dispatch, placing: PlacementState, { homes }: TroubleSources): string[] {
  const { placement, started, abandoned, deferred } = dispatch;
  const { directory } = placing;
  if (abandoned || deferred) return [];
  let hosts: string[];
  if (placement) {
    // An operator holds an agent in order to take its host down.
    const { sends } = RESTRICTIONS[findAgent(directory, placement.agent)?.restriction ?? 'effective'];
    hosts = started || sends ? [hostOfPlacement(placement, homes)] : [];
  } else {
    hosts = groupMembers({ members: membersFor(dispatch.destination, directory) }, directory)
      .filter(({ restriction }) => restriction === 'effective')
      .map(({ host }) => host);
  }
  const isAway = (host: string): boolean =>
    placing.silentSince(host) !== undefined && !isRevoked(directory, host);
  return hosts.every(isAway) ? hosts : [];
}

async function jobnetsOf(tickets: readonly Ticket[], { services }: TroubleSources): Promise<ServiceUnit[]> {
  const found = await Promise.all(
    services.map((service) =>
      service.read((view) => {
        const own = tickets.filter((ticket) => ticket.service === view.name);
        const paths = new Set(own.flatMap(({ dispatch }) => view.runs.get(dispatch.execId)?.path ?? []));
        return [...paths].map((path) => ({ service: view.name, path }));
      }),
    ),
  );
  return found.flat();
}
