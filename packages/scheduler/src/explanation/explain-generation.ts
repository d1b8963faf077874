import { hasEnded, type Message, statusClass, type UnitPath } from '@yakan/core-model';
import { ancestors } from '../flow/flow-graph.ts';
import { isPending, type Run, type UnitRef } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';
import type { Cause, Finding, Verdict } from './explanation.ts';
import { finding } from './finding.ts';
import { hasRun, traceCauses } from './trace-causes.ts';

/** What has become of a unit in a generation that is still kept. */
export function explainGeneration(view: ServiceView, run: Run, path: UnitPath): Finding {
  const { execId, executionDay } = run;
  if (!view.graph(execId).has(path)) {
    const why = {
      en: 'it is not part of the flow that this run started with',
      ja: 'この世代が開始した時点のフローに含まれていません',
    };
    return finding('left-out', executionDay, why, { execId });
  }
  const ref = { execId, path };
  const causes = traceCauses(view, ref);
  const facts = { execId, status: view.unit(ref).status, causes };
  return finding(verdictOf(view, run, ref), executionDay, inShort(causes), facts);
}

/** The unit's own reason, and the last of the chain. */
export function inShort(causes: readonly Cause[]): Message {
  const [own, ...behind] = causes;
  const { en, ja } = own?.reason ?? { en: '', ja: '' };
  const last = behind.at(-1);
  if (!last) return { en, ja };
  const name = last.execId === own?.execId ? last.path : `${last.path} (${last.execId})`;
  return {
    en: `${en}; behind that is ${name}: ${last.reason.en}`,
    ja: `${ja}。原因は ${name} です: ${last.reason.ja}`,
  };
}

function verdictOf(view: ServiceView, run: Run, ref: UnitRef): Verdict {
  const unit = view.unit(ref);
  const { status } = unit;
  if (status === 'exec-deffer') return 'skipped';
  if (hasEnded(status) && hasRun(unit) && (status !== 'shutdown' || unit.startedAt)) return 'ran';
  if (statusClass(status) === 'running') return status === 'queuing' ? 'waiting' : 'running';

  const node = view.node(ref);
  const line = [node, ...ancestors(node)].map(({ path }) => view.unit({ execId: ref.execId, path }));
  if (line.some(({ change }) => change?.cancelled)) return 'cancelled';
  if (status === 'bypass' || line.some((each) => each.status === 'no plan')) return 'left-out';
  if (hasEnded(status)) return 'not-executed';
  return isPending(run) && (run.root.scheduledAt ?? 0) > view.now ? 'planned' : 'waiting';
}
