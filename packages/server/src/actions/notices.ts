import { randomUUID } from 'node:crypto';
import {
  ACTION_DEPTH,
  formatEventId,
  formatWallTime,
  type Instant,
  LOCAL_AGENT,
  type Message,
  type NewEvent,
} from '@yakan/core-model';
import {
  type ActionState,
  CUT_OFF_EVENT_ID,
  CUT_OFF_OCCASION,
  DEFAULT_NOTICES,
  FLOOD_EVENT_ID,
  FLOOD_OCCASION,
  FLOOD_REASON,
  LOOP_LIMITS,
  type Values,
  type Watch,
} from '@yakan/events';
import { type Database, insertEvents } from '@yakan/store';
import { type ActionDependencies, type Configuration, type Result, resultsIn } from './records.ts';

const WATCHES = {
  state: { id: 0x2011, section: 'STATE_WATCH', words: 'has failed' },
  delay: { id: 0x2010, section: 'DELAY_WATCH', words: 'is delayed' },
} as const;

/** JP1's IDs for these events are not known, so this one is Yakan's own. */
export const STATE_EVENT_ID = 0x20f2;

const STATES: Partial<Record<Result['status'], ActionState>> = {
  running: 'RUNNING',
  ended: 'ENDED',
  fail: 'ERROR',
  error: 'ERROR',
  kill: 'ERROR',
  unknown: 'ERROR',
};

/** What `responseactionnotice.conf` asks to be told of an action's step from `before` to `after`. */
export function stateEvents(deps: ActionDependencies, before: Result, after: Result): NewEvent[] {
  const { id, name, status, body } = after;
  const isHandedOver = before.status === 'wait' && (status === 'running' || status === 'ended');
  return (body.toldStates ?? [])
    .filter((state) => state === STATES[status] || (state === 'SENDED' && isHandedOver))
    .map((state) => {
      const message = `The action "${name}" has reached the state ${state}. (serial number: ${id}, status: ${status})`;
      const news = { id: STATE_EVENT_ID, name, message, depth: body.depth + 1, reason: body.reason };
      const event = actionEvent(deps, news, 'action-progress');
      const SEVERITY = state === 'ERROR' ? 'Error' : 'Information';
      return { ...event, attributes: { ...event.attributes, SEVERITY, OCCURRENCE: state } };
    });
}

/** Makes a failed or delayed action known as `actnotice.conf` says, in the transaction that records it. */
export async function giveNotice(
  deps: ActionDependencies,
  tx: Database,
  { notices }: Configuration,
  watch: Watch,
  result: Result,
): Promise<void> {
  const { id, section, words } = WATCHES[watch];
  const { event, command } = (notices ?? DEFAULT_NOTICES)[watch];
  const { name, service, status, body } = result;
  const at = deps.clock.now();
  if (notices && command) {
    const { owner } = notices;
    const work = {
      action: { kind: 'command', command },
      values: noticeValues(deps, watch, result),
      owner,
    } as const;
    const notice = {
      kind: 'command',
      idempotencyId: randomUUID(),
      event: body.event,
      depth: body.depth + 1,
      target: LOCAL_AGENT,
      user: owner.name,
      watchState: false,
      work,
      tries: 0,
    } as const;
    await resultsIn(tx, deps).insert([
      {
        service,
        ruleKey: section,
        name: section,
        event: body.event.serial,
        status: 'wait',
        at,
        dueAt: at,
        body: notice,
      },
    ]);
  }
  if (!event) return;
  const message = `The action "${name}" ${words}. (serial number: ${result.id}, status: ${status})`;
  const issued = actionEvent(
    deps,
    { id, name, message, depth: body.depth + 1, reason: body.reason },
    `action-${watch}`,
  );
  await insertEvents(tx, [{ ...issued, arrivedAt: at }]);
}

export function floodEvent(deps: ActionDependencies, name: string, depth: number): NewEvent {
  const message = `The action "${name}" is flooded: ${FLOOD_REASON.en}.`;
  return actionEvent(
    deps,
    { id: FLOOD_EVENT_ID, name, message, depth, reason: FLOOD_REASON },
    FLOOD_OCCASION,
  );
}

export function cutOffEvent(deps: ActionDependencies, name: string, reason: Message): NewEvent {
  const message = `The action "${name}" was cut off: ${reason.en}.`;
  return actionEvent(
    deps,
    { id: CUT_OFF_EVENT_ID, name, message, depth: LOOP_LIMITS.depth, reason },
    CUT_OFF_OCCASION,
  );
}

interface News {
  readonly id: number;
  readonly name: string;
  readonly message: string;
  readonly depth: number;
  readonly reason?: Message;
}

function actionEvent(
  { clock, rules }: ActionDependencies,
  { id, name, message, depth, reason }: News,
  occasion: string,
): NewEvent {
  return {
    id,
    message,
    issuedAt: clock.now(),
    source: { host: rules.hostName },
    attributes: {
      SEVERITY: 'Error',
      PRODUCT_NAME: '/HITACHI/JP1/IM',
      OBJECT_TYPE: 'ACTION',
      OBJECT_NAME: name,
      YAKAN_OCCASION: occasion,
      [ACTION_DEPTH]: String(depth),
      ...(reason && { YAKAN_REASON: reason.en, YAKAN_REASON_JA: reason.ja }),
    },
  };
}

function noticeValues({ rules }: ActionDependencies, watch: Watch, { id, status, body }: Result): Values {
  const time = (at: Instant | undefined): string =>
    at === undefined ? '----/--/-- --:--:--' : formatWallTime(at, rules.zone).replaceAll('-', '/');
  return {
    ACTSEQNO: String(id),
    EVID: `${formatEventId(body.event.id)}:${formatEventId(body.event.extendedId ?? 0)}`,
    EVARVTIME: time(body.event.arrivedAt),
    ACTSTAT: status,
    ACTSTARTTIME: time(watch === 'delay' ? body.startedAt : undefined),
    ACTENDTIME: time(watch === 'state' ? body.endedAt : undefined),
    ACTHOST: body.target,
    ACTUSR: body.user,
  };
}
