import { DAY_MS, type Message, MINUTE_MS, SECOND_MS, statusWord } from '@yakan/core-model';
import type { CSSProperties, ReactNode } from 'react';
import { toneOf } from '../parts/status.tsx';
import { useLanguage } from '../words/language.ts';
import { type Times, useTimes } from '../words/times.ts';
import { type Bar, type Span, ticksOf } from './timeline-rows.ts';

const KINDS: Record<'waiting' | 'expected', Message> = {
  waiting: { en: 'waiting', ja: '待ち' },
  expected: { en: 'expected', ja: '見込み' },
};

export interface Scale {
  readonly place: (span: Span) => CSSProperties;
  readonly ticks: readonly { readonly at: number; readonly words: string }[];
  /** If it falls within the span. */
  readonly now: number | undefined;
}

/** Undefined if there is nothing to draw. */
export function scaleOf(bars: readonly Bar[], now: number, times: Times): Scale | undefined {
  if (bars.length === 0) return undefined;
  const from = bars.reduce((least, bar) => Math.min(least, bar.from), Infinity);
  const to = bars.reduce((most, bar) => Math.max(most, bar.to), from + SECOND_MS);
  const offset = Date.parse(`${times.full(from).replace(' ', 'T')}Z`) - (from - (from % SECOND_MS));
  const { step, at } = ticksOf({ from, to }, offset);
  const wordsOf = (tick: number): string => {
    if (step < MINUTE_MS) return times.full(tick).slice(11);
    return step >= DAY_MS || times.clock(tick) === '00:00' ? times.day(times.date(tick)) : times.clock(tick);
  };
  const percent = (ms: number): string => `${((100 * ms) / (to - from)).toFixed(3)}%`;
  return {
    place: (span) => ({ left: percent(span.from - from), width: percent(span.to - span.from) }),
    ticks: at.map((tick) => ({ at: tick, words: wordsOf(tick) })),
    now: now >= from && now <= to ? now : undefined,
  };
}

export function Axis({ scale: { place, ticks } }: { scale: Scale }): ReactNode {
  return (
    <div className="lane axis" aria-hidden>
      {ticks.map(({ at, words }) => (
        <span key={at} style={place({ from: at, to: at })}>
          {words}
        </span>
      ))}
    </div>
  );
}

export function Lane(props: {
  scale: Scale;
  bars: readonly Bar[];
  isJobnet: boolean;
  isCritical: boolean;
}): ReactNode {
  const {
    scale: { place, ticks, now },
    bars,
    isJobnet,
    isCritical,
  } = props;
  const language = useLanguage();
  const times = useTimes();
  return (
    <div className="lane" data-jobnet={isJobnet || undefined} data-critical={isCritical || undefined}>
      {ticks.map(({ at }) => (
        <i key={at} className="tick" style={place({ from: at, to: at })} />
      ))}
      {now !== undefined && <i className="tick now" style={place({ from: now, to: now })} />}
      {bars.map((bar, at) => {
        const what = bar.kind === 'running' ? statusWord(bar.status, language) : KINDS[bar.kind][language];
        const words = `${what}: ${times.exact(bar.from)} – ${times.exact(bar.to)} (${times.duration(bar.to - bar.from)})`;
        const tone = bar.kind === 'running' ? toneOf(bar.status) : undefined;
        return (
          <i
            key={at}
            className="lane-bar"
            role="img"
            title={words}
            data-kind={bar.kind}
            data-tone={tone}
            style={place(bar)}
          />
        );
      })}
    </div>
  );
}
