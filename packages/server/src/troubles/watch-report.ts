import type { BlindWatch } from '@yakan/protocol/agent/watches.ts';
import { isHomeHost } from '../agents/hosts/home-hosts.ts';
import type { TroubleReport, TroubleSources } from './trouble.ts';

export function shownHost(host: string, { rules }: Pick<TroubleSources, 'rules'>): string {
  return isHomeHost(host) ? rules.hostName : host;
}

/** What a host says of one of its watches. It is believed only about the attempts that were placed on it. */
export async function watchReport(
  sources: TroubleSources,
  from: string,
  { watch, reason }: BlindWatch,
): Promise<TroubleReport | undefined> {
  const host = shownHost(from, sources);
  if (watch.kind === 'trap') {
    const named = {
      en: `the log file trap ${watch.name}: ${reason.en}`,
      ja: `ログファイルトラップ ${watch.name}: ${reason.ja}`,
    };
    return { key: `${host} ${watch.id}`, host, reason: named };
  }
  const order = sources.agents.connections.orderOn(from, watch.id);
  if (!order) return undefined;
  const { execId, path } = order.dispatch;
  const root = await order.service.read((view) => view.runs.get(execId)?.path);
  if (root === undefined) return undefined;
  return {
    key: watch.id,
    host,
    reason,
    unit: { service: order.service.name, path, root, execId, isJob: true },
  };
}
