import {
  ACTION_DEPTH,
  addMinutes,
  type Instant,
  isUserEventId,
  type Jp1Event,
  type Message,
  MINUTE_MS,
} from '@yakan/core-model';

/**
 * An event that follows from an action knows how many actions led to it. Where that is lost, as when the
 * action writes to a watched log, a loop shows only in that its events stop when its actions do.
 */
export const LOOP_LIMITS = { depth: 10, actions: 300, minutes: 10 } as const;

/** Yakan's own: JP1 has no such events. They lie outside the IDs that users may send. */
export const CUT_OFF_EVENT_ID = 0x20f0;
export const CUT_OFF_OCCASION = 'action-cut-off';
export const FLOOD_EVENT_ID = 0x20f1;
export const FLOOD_OCCASION = 'action-flood';

export type LoopVerdict = 'too-deep' | 'too-often';

export const CUT_OFF_REASONS: Readonly<Record<LoopVerdict, Message>> = {
  'too-deep': {
    en: `${LOOP_LIMITS.depth} actions in a row have each caused the next, and the same event has come round again`,
    ja: `アクションが次のアクションを引き起こす連鎖が ${LOOP_LIMITS.depth} 回続き、同じイベントが再び発生しました`,
  },
  'too-often': {
    en: 'the same event stopped coming while the action was put off, and came again as soon as it ran',
    ja: 'アクションを延期している間は止まっていた同じイベントが、実行を再開した直後に再び続きました',
  },
};

export const FLOOD_REASON: Message = {
  en: `it has had ${LOOP_LIMITS.actions} events within ${LOOP_LIMITS.minutes} minutes; they are queued, and none is dropped`,
  ja: `${LOOP_LIMITS.minutes} 分以内に ${LOOP_LIMITS.actions} 件のイベントが発生しました。破棄せず、順に実行します`,
};

/** What a rule remembers of `LOOP_LIMITS.minutes`. */
export interface LoopWindow {
  readonly until: Instant;
  readonly count: number;
  /** A cut-off has been reported. */
  readonly isReported: boolean;
  /** The latest different events, each with the least depth at which it came. */
  readonly seen?: readonly (readonly [likeness: string, depth: number])[];
  readonly putOff?: { readonly count: number; readonly lastAt: Instant };
  /** Its events paused while actions were put off in the window before, and went on as soon as those ran. */
  readonly hasResumed?: boolean;
}

export interface LoopJudgment {
  readonly verdict: 'run' | LoopVerdict;
  /** The action is put off until then, to see whether its events stop. */
  readonly notBefore?: Instant;
  /** It is the first of its kind in the window. The rest are only listed. */
  readonly reports?: 'loop' | 'flood';
  readonly window: LoopWindow;
}

const EVENTS_REMEMBERED = 20;
const LIKENESS_CHARACTERS = 200;
/** A loop has only a few events under way when its actions are put off. A burst has many. */
const MOST_UNDER_WAY = 5;

export function depthOf({ attributes }: Jp1Event): number {
  const text = attributes[ACTION_DEPTH] ?? '';
  return /^\d{1,9}$/.test(text) ? Number(text) : 0;
}

export function judgeLoop(event: Jp1Event, before: LoopWindow | undefined): LoopJudgment {
  const at = event.arrivedAt;
  const current = before && at < before.until ? before : nextWindow(at, before);
  const depth = depthOf(event);
  const likeness = likenessOf(event, depth);
  const { seen = [] } = current;
  const earlierDepth = seen.find(([each]) => each === likeness)?.[1];
  const others = seen.filter(([each]) => each !== likeness).slice(1 - EVENTS_REMEMBERED);
  const window = {
    ...current,
    seen: [...others, [likeness, Math.min(depth, earlierDepth ?? depth)] as const],
  };
  const repeats = earlierDepth !== undefined && window.count >= LOOP_LIMITS.actions;

  const isTooDeep = depth >= LOOP_LIMITS.depth && depth > (earlierDepth ?? depth);
  if (isTooDeep || (repeats && window.hasResumed)) {
    return {
      verdict: isTooDeep ? 'too-deep' : 'too-often',
      reports: window.isReported ? undefined : 'loop',
      window: { ...window, isReported: true },
    };
  }
  const putOff = repeats ? { count: (window.putOff?.count ?? 0) + 1, lastAt: at } : window.putOff;
  return {
    verdict: 'run',
    notBefore: repeats ? window.until : undefined,
    reports: window.count === LOOP_LIMITS.actions ? 'flood' : undefined,
    window: { ...window, count: window.count + 1, putOff },
  };
}

function nextWindow(at: Instant, before: LoopWindow | undefined): LoopWindow {
  const hasResumed =
    before?.putOff !== undefined &&
    before.putOff.count <= MOST_UNDER_WAY &&
    before.until - before.putOff.lastAt >= MINUTE_MS &&
    at - before.until < MINUTE_MS;
  return { until: addMinutes(at, LOOP_LIMITS.minutes), count: 0, isReported: false, hasResumed };
}

/** The same for events that tell of the same thing. Within a chain the message does not count: a loop may number its rounds. */
function likenessOf({ id, message, source, attributes }: Jp1Event, depth: number): string {
  const object = attributes['OBJECT_NAME'];
  const about =
    depth > 0 || (object && !isUserEventId(id)) ? object : `${source.host} ${object ?? ''} ${message}`;
  const text = `${id} ${about ?? ''}`;
  const half = LIKENESS_CHARACTERS / 2;
  return text.length > LIKENESS_CHARACTERS
    ? `${text.slice(0, half)}${text.length}${text.slice(-half)}`
    : text;
}
