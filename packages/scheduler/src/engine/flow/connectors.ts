import {
  type Connector,
  findUnit,
  hasEnded,
  isOwnHost,
  type JobGroup,
  type Message,
  type Status,
  statusClass,
  type UnitPath,
} from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import type { ConnectorAnswer, ServiceMessage } from '../../state/effects.ts';
import { type ExecId, rootRef, type UnitRef } from '../../state/run.ts';
import { callKey, type ConnectorCall } from '../../state/service-state.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { endUnit } from './end-unit.ts';
import { candidatesFor, pairedRun } from './paired-run.ts';
import { endedWell } from './predecessors.ts';
import { orderControlOf } from './root-gates.ts';

// A connector and its target may be in different scheduler services, so they only ever talk by
// message. The connector calls; the target's service answers now and at each change of the target.

const NO_RUN_YET: Message = {
  en: 'it waits for its target to get a run on this execution day',
  ja: '接続先にこの実行日の世代ができるのを待っています',
};

export function startConnector(draft: Draft, ref: UnitRef, connector: Connector): void {
  draft.log('jobnet-started', ref);
  const end = endOutOfReach(draft, connector);
  if (end) endUnit(draft, ref, end);
  else tellTarget(draft, ref, connector, 'call');
}

/** How a connector ends whose target's service cannot be called. */
export function endOutOfReach(
  { name, rules }: ServiceView,
  { elsewhere }: Pick<Connector, 'elsewhere'>,
): { readonly status: 'fail' | 'abnormal'; readonly reason: Message } | undefined {
  const { host, service = name } = elsewhere ?? {};
  if (host !== undefined && !isOwnHost(host, rules.hostName)) {
    const reason = {
      en: `its target is on the host ${host}, and Yakan connects only within one manager`,
      ja: `接続先ホスト ${host} には接続できません（同じマネージャー内だけ接続できます）`,
    };
    return { status: 'fail', reason };
  }
  if (rules.services.includes(service)) return undefined;
  const reason = {
    en: `its target is in the scheduler service ${service}, which does not exist`,
    ja: `接続先のスケジューラーサービス ${service} がありません`,
  };
  return { status: 'abnormal', reason };
}

/** Why a connector cannot be tied to this target, which is to be among these definitions. */
export function whyNoTarget(
  definitions: JobGroup,
  connector: UnitPath,
  target: UnitPath,
): Message | undefined {
  if (!target || !findUnit(definitions, target))
    return { en: `its target "${target}" does not exist`, ja: `接続先 "${target}" が存在しません` };
  if (orderControlOf(definitions, target)?.connector === connector) return undefined;
  return {
    en: `its target ${target} is not a root jobnet or planning group that names it with ncl=y and ncn`,
    ja: `接続先 ${target} は、ncl=y と ncn でこのコネクタを指定したルートジョブネット・プランニンググループではありません`,
  };
}

/** For a connector that is being ended without its target's word. */
export function hangUp(draft: Draft, ref: UnitRef): void {
  const { unit } = draft.node(ref);
  if (unit.kind === 'connector') tellTarget(draft, ref, unit, 'hang-up');
}

export function receiveMessage(draft: Draft, message: ServiceMessage): void {
  if (message.kind === 'answer') {
    hearAnswer(draft, message.connector, message.answer);
    return;
  }
  const { call } = message;
  if (message.kind === 'hang-up') {
    draft.calls.of(call.target).delete(callKey(call));
  } else {
    draft.calls.of(call.target).set(callKey(call), call);
    answerCall(draft, call);
  }
}

export function answerCalls(draft: Draft, target: UnitPath): void {
  for (const call of draft.calls.of(target).values()) answerCall(draft, call);
}

function tellTarget(draft: Draft, ref: UnitRef, connector: Connector, kind: 'call' | 'hang-up'): void {
  const { executionDay, numberInDay } = draft.run(ref.execId);
  const call = {
    service: draft.name,
    connector: ref,
    target: connector.target ?? '',
    executionDay,
    numberInDay,
  };
  draft.send(connector.elsewhere?.service ?? draft.name, { kind, call });
}

function answerCall(draft: Draft, call: ConnectorCall): void {
  const answer = answerTo(draft, call);
  if (answer.kind === 'run' ? endedWell(answer.status) : answer.kind !== 'unregistered') {
    draft.calls.of(call.target).delete(callKey(call));
  }
  draft.send(call.service, { kind: 'answer', connector: call.connector, answer });
}

function answerTo(draft: Draft, call: ConnectorCall): ConnectorAnswer {
  const { target, connector } = call;
  const reason = whyNoTarget(draft.definitions, connector.path, target);
  if (reason) return { kind: 'invalid', reason };

  const candidates = candidatesFor(draft.definitions, target);
  const pairing = pairedRun(draft, candidates, call);
  if (pairing.kind === 'run') {
    const { run } = pairing;
    if (run.root.connectedTo !== connector.execId) {
      draft.updateUnit(rootRef(run), { connectedTo: connector.execId });
      if (!hasEnded(run.root.status)) draft.visit(rootRef(run));
    }
    return { kind: 'run', execId: run.execId, status: run.root.status };
  }
  if (pairing.kind === 'remembered') return { kind: 'run', status: pairing.runs.status };
  // Only a schedule can say that no run will come today. A jobnet that is started by hand may yet be.
  const scheduled = candidates.some(
    ({ root }) =>
      draft.runsOf(root).some(({ method }) => method !== 'immediate') ||
      draft.registrations.get(root)?.dropped?.some(({ isScheduled }) => isScheduled),
  );
  return { kind: pairing.kind === 'no-run' && scheduled ? 'no-run' : 'unregistered' };
}

function hearAnswer(draft: Draft, ref: UnitRef, answer: ConnectorAnswer): void {
  const run = draft.runs.get(ref.execId);
  if (!run || hasEnded(run.root.status) || statusClass(draft.unit(ref).status) !== 'running') return;
  switch (answer.kind) {
    case 'invalid':
      return endUnit(draft, ref, { status: 'abnormal', reason: answer.reason });
    case 'no-run':
      return endUnit(draft, ref, {
        status: 'bypass',
        reason: {
          en: 'its target has no run on this execution day',
          ja: '接続先にこの実行日の世代がありません',
        },
      });
    case 'unregistered':
      return showWaiting(draft, ref, 'running', NO_RUN_YET);
    case 'run': {
      const { status, execId } = answer;
      const run = execId ? `${execId} ` : '';
      const reason = {
        en: `it waits for the run ${run}of its target to end well`,
        ja: `接続先の世代${run && ` ${run}`}の正常な終了を待っています`,
      };
      showWaiting(draft, ref, whileTargetIs(status), reason, execId);
      if (endedWell(status)) endUnit(draft, ref, { status });
    }
  }
}

/** A failed target keeps its connector waiting, for the target's rerun. */
function whileTargetIs(status: Status): Status {
  if (status === 'AB-cont' || statusClass(status) === 'abnormal') return 'AB-cont';
  return status === 'WA-cont' ? status : 'running';
}

function showWaiting(
  draft: Draft,
  ref: UnitRef,
  status: Status,
  reason: Message,
  connectedTo?: ExecId,
): void {
  draft.updateUnit(ref, { status, connectedTo, reason });
  const { parent } = draft.node(ref);
  if (parent) draft.visit({ execId: ref.execId, path: parent.path });
}
