import { type Status, type StatusClass, statusClass, statusWord } from '@yakan/core-model';
import type { ReactNode } from 'react';
import { useLanguage, useSay } from '../words/language.ts';

export type Tone = StatusClass | 'held';

const SPECIAL_TONES: Partial<Record<Status, Tone>> = {
  holding: 'held',
  'AB-cont': 'abnormal',
  'WA-cont': 'warning',
  bypass: 'not-run',
};

const CIRCLE = 'M8 1.500a6.500 6.500 0 1 0 0 13a6.500 6.500 0 1 0 0-13z';
const RING = 'M8 2.200a5.800 5.800 0 1 0 0 11.600a5.800 5.800 0 1 0 0-11.600z';

/** Paths in a square of 16: a filled `body` with a `cut` through it, or an `outline`. No two tones share a shape. */
const SHAPES: Record<Tone, { body?: string; cut?: string; outline?: string }> = {
  normal: { body: CIRCLE, cut: 'M5.200 8.200l2 2l3.600-4.200' },
  warning: {
    body: 'M7 1.800q1-1.400 2 0l6.300 11q.7 1.700-1 1.700h-12.600q-1.700 0-1-1.700z',
    cut: 'M8 5.500v3.500M8 11.800v.1',
  },
  abnormal: {
    body: 'M3.500 1.500h9q2 0 2 2v9q0 2-2 2h-9q-2 0-2-2v-9q0-2 2-2z',
    cut: 'M5.500 5.500l5 5M10.500 5.500l-5 5',
  },
  running: { body: 'M3 2.600q0-1.600 1.500-.8l9.300 5.400q1.200.8 0 1.600l-9.300 5.400q-1.500.8-1.500-.8z' },
  held: { body: 'M3 2h3.800v12h-3.800zM9.200 2h3.800v12h-3.800z' },
  waiting: { outline: RING },
  'not-run': { outline: `${RING}M4 12l8-8` },
};

export function toneOf(status: Status): Tone {
  return SPECIAL_TONES[status] ?? statusClass(status);
}

/** The shape alone, which may also stand within another SVG. Without a `label` it is decoration. */
export function StatusMark(props: {
  tone: Tone;
  label?: string;
  size?: number;
  x?: number;
  y?: number;
}): ReactNode {
  const { tone, label, size = 16, x, y } = props;
  const { body, cut, outline } = SHAPES[tone];
  const role = label ? { role: 'img', 'aria-label': label } : { 'aria-hidden': true };
  return (
    <svg
      className="status-mark"
      data-tone={tone}
      viewBox="0 0 16 16"
      width={size}
      height={size}
      x={x}
      y={y}
      fill="none"
      strokeWidth={1.6}
      strokeLinecap="round"
      strokeLinejoin="round"
      {...role}
    >
      {body && <path d={body} fill="currentColor" />}
      {cut && <path d={cut} className="cut" />}
      {outline && <path d={outline} stroke="currentColor" />}
    </svg>
  );
}

/** The shape with JP1's word for the status. */
export function StatusLabel({ status }: { status: Status }): ReactNode {
  const language = useLanguage();
  return (
    <span className="status" data-tone={toneOf(status)}>
      <StatusMark tone={toneOf(status)} />
      {statusWord(status, language)}
    </span>
  );
}

export function LateTag({ delays }: { delays: readonly string[] }): ReactNode {
  const say = useSay();
  if (delays.length === 0) return null;
  const isEnd = delays.some((delay) => delay.endsWith('end'));
  return (
    <span className="tag" data-tone="late">
      {say(isEnd ? { en: 'late to end', ja: '終了遅延' } : { en: 'late to start', ja: '開始遅延' })}
    </span>
  );
}
