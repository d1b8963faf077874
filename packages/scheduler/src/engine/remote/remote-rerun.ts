import { statusClass } from '@yakan/core-model';
import type { FlowNode } from '../../state/flow-graph.ts';
import type { ExecId } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { refusal } from '../operations/refusal.ts';
import { runsElsewhere } from './remote-jobnet.ts';

/**
 * A remote jobnet is sent whole, so a rerun takes all of it or nothing. One that asks for less is refused:
 * widening it would run again, unasked, the jobs that had ended well.
 */
export function requireWholeRemotes(
  view: ServiceView,
  execId: ExecId,
  reset: ReadonlySet<FlowNode>,
  touched: readonly FlowNode[],
): void {
  for (const node of [...reset, ...touched]) {
    if (!node.remote || !runsElsewhere(view, execId, node)) continue;
    const ref = { execId, path: node.remote.path };
    if (statusClass(view.unit(ref).status) === 'running')
      throw refusal(view, ref, { en: 'it is running on its peer', ja: '転送先のマネージャーで実行中です' });
    if (reset.has(node.remote)) continue;
    const option = node.remote.parent ? '-f' : '-t';
    throw refusal(view, ref, {
      en: `a remote jobnet is rerun only from its top: ajsrerun ${option} ${ref.path}`,
      ja: `リモートジョブネットは先頭からだけ再実行できます: ajsrerun ${option} ${ref.path}`,
    });
  }
}
