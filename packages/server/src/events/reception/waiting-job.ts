import {
  type AttemptId,
  DEFAULT_PATTERN_DIALECT,
  type EventReceptionJob,
  expandMacros,
  formatEventId,
  type Instant,
  type Jp1Event,
  type Macros,
  SEVERITIES,
} from '@yakan/core-model';
import {
  type AttributeKey,
  type Comparison,
  compileFilter,
  type EventCondition,
  eventFacts,
  type EventMatcher,
} from '@yakan/events';
import type { Report } from '@yakan/protocol/agent/protocol.ts';
import type { Watch, WatchTask } from '@yakan/protocol/agent/watches.ts';
import type { Dispatch, UnitRef } from '@yakan/scheduler';
import { judgeByOutcome } from './outcome.ts';

type Reception = Extract<Watch, Pick<EventReceptionJob, 'kind'>>;

/** What a dispatch for the event database asks for. */
export interface ReceptionOrder extends WatchTask {
  readonly dispatch: Dispatch;
  readonly watch: Reception;
}

export function receptionOrder(dispatch: Dispatch | undefined): ReceptionOrder | undefined {
  if (dispatch?.task.kind !== 'watch') return undefined;
  const { watch } = dispatch.task;
  return watch.kind === 'event-reception-job' ? { ...dispatch.task, dispatch, watch } : undefined;
}

/** One JP1 event reception job that waits. */
export class WaitingJob {
  readonly attemptId: AttemptId;
  readonly repeats: boolean;
  readonly matcher: EventMatcher;
  readonly unit: UnitRef & { readonly service: string; readonly groups: readonly string[] };
  /** Those whose event it has ignored, which is recorded once. */
  readonly refusedSenders = new Set<string>();

  /** Throws if a pattern cannot be used. `after` is the last event that it has seen or is not to see. A sender must operate all of `groups`. */
  constructor(
    private readonly order: ReceptionOrder,
    public after: number,
    private readonly site: { readonly service: string; readonly zone: string },
    groups: readonly string[],
  ) {
    const { path, execId } = order.dispatch;
    this.unit = { service: site.service, path, execId, groups };
    this.attemptId = order.dispatch.attemptId;
    this.repeats = order.repeats;
    this.matcher = compileFilter(
      { include: [conditionsOf(order.watch, order.macros)] },
      order.dialect ?? DEFAULT_PATTERN_DIALECT,
    );
  }

  /** For an event that fires the job, the parts that its patterns took. An event may be offered twice. */
  offer(event: Jp1Event): string[] | undefined {
    if (event.serial <= this.after) return undefined;
    this.after = event.serial;
    return this.cameTooEarly(event) ? undefined : this.matcher.match(event);
  }

  async report(event: Jp1Event, parts: readonly string[], now: Instant): Promise<Report> {
    const { attemptId, order } = this;
    const facts = eventFacts(event, parts, this.site.zone);
    if (this.repeats) return { kind: 'fired', attemptId, sequence: event.serial, facts };
    const end = await judgeByOutcome(order.watch.outcome, event, order.macros);
    return { kind: 'ended', attemptId, endedAt: now, outcome: { kind: 'exited', ...end, facts } };
  }

  /** The commit that opened the watch may also hold events from before it, such as its predecessor's. */
  private cameTooEarly({ origin }: Jp1Event): boolean {
    const { watch, dispatch } = this.order;
    return (
      watch.lookBackMinutes === 0 &&
      origin?.service === this.site.service &&
      origin.attempts < dispatch.serial
    );
  }
}

/** The message comes first among the patterns, so that its groups are EVENV1 and on. */
function conditionsOf(watch: Reception, macros: Macros): EventCondition[] {
  const when = (key: AttributeKey, comparison: Comparison, operands?: readonly string[]): EventCondition[] =>
    operands ? [{ key, comparison, operands }] : [];
  const is = (key: AttributeKey, value?: string | number): EventCondition[] =>
    when(key, 'IN', value === undefined ? undefined : [String(value)]);
  const matches = (key: AttributeKey, pattern?: string): EventCondition[] =>
    when(key, 'REGEX', pattern === undefined ? undefined : [expandMacros(pattern, macros)]);
  const { eventId } = watch;
  return [
    is('B.ID', eventId && formatEventId(eventId.basic)),
    is('B.IDEXT', eventId && formatEventId(eventId.extended)),
    is('B.SOURCEIPADDR', watch.address),
    is('B.USERID', watch.userId),
    is('B.GROUPID', watch.groupId),
    is('B.PROCESSID', watch.processId),
    when(
      'E.SEVERITY',
      'IN',
      watch.levels?.map((level) => SEVERITIES[level]),
    ),
    matches('B.MESSAGE', watch.message),
    matches('B.DETAIL', watch.detail),
    ...watch.attributes.map(({ name, value }) => matches(`E.${name}`, value)),
    matches('B.USERNAME', watch.user),
    matches('B.GROUPNAME', watch.group),
    matches('B.SOURCESERVER', watch.host),
  ].flat();
}
