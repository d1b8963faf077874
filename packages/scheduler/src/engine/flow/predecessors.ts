import { hasEnded, type Message, type Status, statusClass, statusWord } from '@yakan/core-model';
import { EVENT_CODES } from '@yakan/protocol/agent/watches.ts';
import type { FlowNode } from '../../state/flow-graph.ts';
import type { ExecId, UnitRun } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import type { Gate } from './gate.ts';

/** An unknown end is left out: nobody knows that there is anything to recover from. */
const STARTS_RECOVERY: ReadonlySet<Status> = new Set<Status>([
  'abnormal',
  'invalid-seq',
  'interrupt',
  'kill',
  'fail',
  'abnormal-WR',
  'kill-WR',
  'fail-WR',
]);

const NAMES_SHOWN = 5;

/** Whether ordinary successors, and units that wait for it, may go on. */
export function endedWell(status: Status): boolean {
  return statusClass(status) === 'normal' || status === 'warning';
}

/** The status that others go by: an end that a unit shows before its turn lets nothing pass. */
export function statusInTurn({ status, turn }: UnitRun): Status {
  if (!turn) return status;
  return turn === 'pending' ? 'term-wait' : 'unexec';
}

/** What the unit's predecessors have against its start, if anything. */
export function predecessorGate(
  view: ServiceView,
  execId: ExecId,
  node: FlowNode,
  waiting: Status,
): Gate | undefined {
  const statusOf = ({ path }: FlowNode): Status => statusInTurn(view.unit({ execId, path }));
  if (node.unit.kind === 'or-job') {
    if (orWinner(view, execId, node)) return undefined;
    const failed = node.inputs.find((input) => statusClass(statusOf(input)) === 'abnormal');
    if (failed) return blockedBy(view, execId, failed, false);
  }
  const open = (): FlowNode[] => node.predecessors.filter((before) => !hasEnded(statusOf(before)));
  // The count spares a wide join a scan at the end of each predecessor.
  if (
    view.tally({ execId, path: node.path }).endedPredecessors < node.predecessors.length ||
    open().length > 0
  ) {
    return {
      kind: 'wait',
      status: waiting,
      reason: () => waitingFor(open()),
      causes: () => open().map(({ path }) => ({ execId, path })),
    };
  }

  if (node.unit.recovery && node.predecessors.length === 0) {
    const reason = {
      en: 'it is a recovery unit without a predecessor',
      ja: '先行ユニットのないリカバリーユニットです',
    };
    return { kind: 'end', status: 'unexec', reason };
  }
  for (const before of node.predecessors) {
    const status = statusOf(before);
    const guards = node.unit.recovery && !before.unit.recovery;
    if (guards ? STARTS_RECOVERY.has(status) : endedWell(status)) continue;
    return blockedBy(view, execId, before, guards);
  }

  if (node.judgedBy && statusOf(node.judgedBy) !== 'normal') {
    const { path } = node.judgedBy;
    const reason = {
      en: `the judgment of ${path} was not true`,
      ja: `判定ジョブ ${path} の条件が成立しませんでした`,
    };
    return { kind: 'end', status: 'bypass', reason, causes: () => [{ execId, path }] };
  }
  return undefined;
}

/** What a job learns of its predecessors: the OR of their codes, and the worst of their ends. */
export function predecessorResult(
  view: ServiceView,
  execId: ExecId,
  node: FlowNode,
): { readonly code: number; readonly end: 'n' | 'w' | 'a' } {
  const inputs = node.inputs.map(({ path }) => view.unit({ execId, path }));
  const any = (kind: string): boolean => inputs.some(({ status }) => statusClass(status) === kind);
  return {
    code: inputs.reduce((code, input) => code | (input.code ?? 0), 0),
    end: any('abnormal') ? 'a' : any('warning') ? 'w' : 'n',
  };
}

function waitingFor(nodes: readonly FlowNode[]): Message {
  const shown = nodes.slice(0, NAMES_SHOWN).map(({ path }) => path);
  const more = nodes.length - shown.length;
  return {
    en: `it waits for ${shown.join(', ')}${more > 0 ? ` and ${more} more` : ''} to end`,
    ja: `${shown.join('、')}${more > 0 ? ` ほか ${more} 件` : ''} の終了を待っています`,
  };
}

/** The event job that an OR job goes on with. A cancelled one counts; one that lost an earlier race does not. */
export function orWinner(view: ServiceView, execId: ExecId, node: FlowNode): UnitRun | undefined {
  return node.inputs
    .map(({ path }) => view.unit({ execId, path }))
    .find((input) => endedWell(statusInTurn(input)) && input.code !== EVENT_CODES.notMet);
}

function blockedBy(view: ServiceView, execId: ExecId, { path }: FlowNode, guards: boolean): Gate {
  const { status, turn } = view.unit({ execId, path });
  const reason = turn
    ? {
        en: `what comes before its predecessor ${path} did not end well`,
        ja: `先行ユニット ${path} より前のユニットが正常に終了していません`,
      }
    : {
        en: `its predecessor ${path} ended ${status}${guards ? ', which starts no recovery' : ''}`,
        ja: `先行ユニット ${path} が${statusWord(status, 'ja')}でした${guards ? '（リカバリーの対象外）' : ''}`,
      };
  return { kind: 'end', status: 'unexec', reason, causes: () => [{ execId, path }] };
}
