import {
  formatDay,
  formatInstant,
  type Instant,
  type Message,
  type Status,
  statusClass,
  type UnitPath,
} from '@yakan/core-model';
import { startGate } from '../engine/flow/start-gate.ts';
import { subtree } from '../state/flow-graph.ts';
import type { Attempt, Delay, ExecId, UnitRef, UnitRun } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';

// Users' scripts read these forms: members may be added, and are never removed or renamed.
// Instants are ISO 8601 with offset and milliseconds.

/** How a unit, or one attempt of a job, stands. */
export interface Standing {
  readonly status: Status;
  readonly code: number | null;
  readonly startedAt: string | null;
  readonly endedAt: string | null;
  /** Why it has this status, where the status alone does not say. */
  readonly reason: Message | null;
}

export interface AttemptSummary extends Standing {
  /** From 1, through retries and reruns. */
  readonly number: number;
  readonly agent: string;
  /** `null` until it is placed. */
  readonly host: string | null;
  /** The execution agent that relayed a flexible job. */
  readonly relay?: string;
  /** Shared by the attempts of one broadcast: the `number` of the first. */
  readonly broadcast?: number;
}

export interface UnitSummary extends Standing {
  readonly path: UnitPath;
  /** The `ty` code. */
  readonly type: string;
  /** What keeps a waiting unit from starting. */
  readonly waitsFor: Message | null;
  readonly delays: readonly Delay[];
  readonly attempts: readonly AttemptSummary[];
}

export interface RunSummary extends Omit<UnitSummary, 'code' | 'attempts'> {
  readonly execId: ExecId;
  readonly executionDate: string;
  readonly scheduledAt: string | null;
  /** Everything below the root: parents first, in the order of definition. */
  readonly units: readonly UnitSummary[];
}

/** A generation as `yakan run`, `yakan rehearse` and the API show it. `within` keeps `units` to one unit and its contents. */
export function summarizeRun(view: ServiceView, execId: ExecId, within?: UnitPath): RunSummary {
  const { path, executionDay, root } = view.run(execId);
  const { type, status, startedAt, endedAt, reason, waitsFor, delays } = summarizeUnit(view, {
    execId,
    path,
  });
  const top = { execId, path: within ?? path };
  const below = view.unit(top).formerType
    ? [top]
    : [...subtree(view.node(top))].filter(({ parent }) => parent);
  return {
    execId,
    path,
    type,
    status,
    executionDate: formatDay(executionDay),
    scheduledAt: instantText(view, root.scheduledAt),
    startedAt,
    endedAt,
    reason,
    waitsFor,
    delays,
    units: below.map((node) => summarizeUnit(view, { execId, path: node.path })),
  };
}

function summarizeUnit(view: ServiceView, ref: UnitRef): UnitSummary {
  const unit = view.unit(ref);
  return {
    path: ref.path,
    type: unit.formerType ?? view.node(ref).unit.type,
    ...standingOf(view, unit, unit.status),
    waitsFor: whatItWaitsFor(view, ref),
    delays: unit.delays ?? [],
    attempts: (unit.attempts ?? []).map((attempt, index, all) => summarizeAttempt(view, attempt, index, all)),
  };
}

export function whatItWaitsFor(view: ServiceView, ref: UnitRef): Message | null {
  const gate = statusClass(view.unit(ref).status) === 'waiting' ? startGate(view, ref) : undefined;
  return gate?.kind === 'wait' ? gate.reason() : null;
}

export function summarizeAttempt(
  view: ServiceView,
  attempt: Attempt,
  index: number,
  all: readonly Attempt[],
): AttemptSummary {
  const { relay, broadcast } = attempt;
  return {
    number: index + 1,
    agent: attempt.agent,
    host: attempt.host ?? null,
    ...(relay !== undefined && { relay }),
    ...(broadcast !== undefined && { broadcast: all.findIndex(({ id }) => id === broadcast) + 1 }),
    ...standingOf(view, attempt, attempt.status ?? (attempt.startedAt ? 'running' : 'queuing')),
  };
}

export function standingOf(view: ServiceView, record: UnitRun | Attempt, status: Status): Standing {
  return {
    status,
    code: record.code ?? null,
    startedAt: instantText(view, record.startedAt),
    endedAt: instantText(view, record.endedAt),
    reason: record.reason ?? null,
  };
}

export function instantText(view: ServiceView, at: Instant | undefined): string | null {
  return at === undefined ? null : formatInstant(at, view.rules.zone);
}
