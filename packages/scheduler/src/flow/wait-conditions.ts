import {
  joinMessages,
  type Message,
  type Status,
  statusWord,
  type UnitPath,
  type WaitCondition,
} from '@yakan/core-model';
import type { ExecId, UnitRef } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';
import type { Wait } from './gate.ts';
import { candidatesFor, pairedRun } from './paired-run.ts';
import { endedWell } from './predecessors.ts';

export interface WaitTarget {
  readonly target: UnitPath;
  readonly met: boolean;
  /** An operator switched this target off, or on again. */
  readonly manual: boolean;
  readonly found?: { readonly execId: ExecId; readonly path: UnitPath; readonly status: Status };
  readonly state: Message;
  /** The paths whose changes could alter this. */
  readonly watch: readonly UnitPath[];
}

export function waitConditionOf(view: ServiceView, ref: UnitRef): WaitCondition | undefined {
  const { unit } = view.node(ref);
  return 'hold' in unit ? unit.wait : undefined;
}

/** How each unit that this one waits for stands. */
export function waitTargets(view: ServiceView, ref: UnitRef, condition: WaitCondition): WaitTarget[] {
  const switches = view.unit(ref).change?.waits;
  return condition.targets.map((target) => {
    const enabled = switches?.[target];
    const standing = targetStanding(view, ref, target, condition);
    return { ...standing, target, manual: enabled !== undefined, met: enabled === false || standing.met };
  });
}

/** A target that has failed is waited for all the same, since a rerun may mend it. */
export function waitConditionGate(view: ServiceView, ref: UnitRef, waiting: Status): Wait | undefined {
  const condition = waitConditionOf(view, ref);
  const { waitMet, change } = view.unit(ref);
  if (!condition || waitMet) return undefined;
  const targets = waitTargets(view, ref, condition).filter(({ target }) => change?.waits?.[target] !== false);
  const open = targets.filter(({ met }) => !met);
  if (open.length === 0 || (condition.method === 'or' && open.length < targets.length)) return undefined;

  const reason = (): Message =>
    joinMessages(
      open.map(({ target, state }) => ({
        en: `it waits for ${target}, which ${state.en}`,
        ja: `${target} を待ち合わせています（${state.ja}）`,
      })),
      condition.method === 'and' ? { en: '; and ', ja: '。かつ、' } : { en: '; or ', ja: '。または、' },
    );
  return {
    kind: 'wait',
    status: waiting,
    reason,
    causes: () => open.flatMap(({ found }) => found ?? []),
    parkedOn: [...new Set(open.flatMap(({ watch }) => watch))],
  };
}

function targetStanding(
  view: ServiceView,
  ref: UnitRef,
  target: UnitPath,
  condition: WaitCondition,
): Omit<WaitTarget, 'target' | 'manual'> {
  const candidates = candidatesFor(view.definitions, target);
  const watch = [target, ...candidates.flatMap(({ root, path }) => [root, path])];
  const unmet = (en: string, ja: string): ReturnType<typeof targetStanding> => ({
    met: false,
    state: { en, ja },
    watch,
  });
  if (candidates.length === 0)
    return unmet('is not a defined jobnet or job', '定義されたジョブネット・ジョブではありません');

  const pairing = pairedRun(view, candidates, view.run(ref.execId));
  switch (pairing.kind) {
    case 'unregistered':
      return unmet('is not registered', '実行登録されていません');
    case 'later':
      return unmet('has earlier runs to make first', '先の世代がまだ開始していません');
    case 'no-run':
      return {
        ...unmet('has no run on this execution day', 'この実行日の世代がありません'),
        met: condition.startWithoutGeneration,
      };
    case 'run': {
      const { run, path } = pairing;
      const { status } = view.unit({ execId: run.execId, path });
      const found = { execId: run.execId, path, status };
      if (view.registrations.get(run.path)?.suspended)
        return { ...unmet('is suspended', 'サスペンド中です'), found };
      const state = {
        en: `is ${status} in ${run.execId}`,
        ja: `${run.execId} で${statusWord(status, 'ja')}`,
      };
      return { met: endedWell(status), found, state, watch };
    }
  }
}
